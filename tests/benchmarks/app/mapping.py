"""How soon a file of many features shows its counts and map, and how true the map is."""

import time

import numpy as np
from scipy.spatial import KDTree

import wnn
from tests.benchmarks import data, report
from tests.benchmarks.app.repaint import wait_until_idle
from tests.browser.driving import Server, Visitor, chromium

LEAST_SHARE_ALIKE = 0.85
_HAS_COUNTS = """board => board.scene.all_features && board.panels.every(
    ({ element }) => element.querySelector(".outcome").textContent.includes(
        `of ${board.scene.points.classes.length.toLocaleString("en")}`))"""
_HAS_MAP = "board => board.scene.all_features && board.map.isShown"


def seconds_to_show(browser, choose):
    """Until the counts are there, and until the map is too. A new server has cached neither."""
    with Server() as server:
        user = Visitor(browser, server.url).settle()
        wait_until_idle()
        board = user.page.locator(".board").evaluate_handle("({ board }) => board")
        began = time.perf_counter()
        choose(user)
        seconds = []
        for sign in (_HAS_COUNTS, _HAS_MAP):
            user.page.wait_for_function(sign, arg=board, polling=50)
            seconds.append(time.perf_counter() - began)
        user.leave()
    return seconds


def share_alike(points):
    """Of the points that are laid out, those whose nearest neighbor on the map has their class."""
    rows, places = wnn.geometry.neighbor_map(points.X)
    two = KDTree(places).query(places, 2)[1]
    nearest = np.where(two[:, 0] == np.arange(len(rows)), two[:, 1], two[:, 0])
    return np.mean(points.y[rows][nearest] == points.y[rows]), len(rows)


def measure(browser, name, points, choose, most_seconds):
    counts, both = seconds_to_show(browser, choose)
    figure = f"{both:.1f} s, the counts after {counts:.1f} s"
    report(f"{name}: map and results", figure, f"<= {most_seconds} s", both <= most_seconds)
    share, count = share_alike(points)
    report(
        f"{name}: neighbors on the map of the same class",
        f"{share:.1%} of {count:,}",
        f">= {LEAST_SHARE_ALIKE:.0%}",
        share >= LEAST_SHARE_ALIKE,
    )


def choose_digits(user):
    user.pick("Example", "Digits")


def upload_letter(user):
    user.upload("letter.dat", data("keel/letter.dat").read_bytes())
    user.press("Load 20,000 points")


def main():
    with chromium() as browser:
        measure(browser, "digits", wnn.datasets.load("digits"), choose_digits, 5)
        measure(browser, "letter", wnn.read_points(data("keel/letter.dat")), upload_letter, 20)
