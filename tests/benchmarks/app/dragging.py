"""A point is dragged among 200: until four panels are repainted, in the web page and in the app."""

import tempfile
import time
from pathlib import Path

import numpy as np

import wnn
from tests.benchmarks import report
from tests.benchmarks.app.repaint import wait_until_idle
from tests.browser.driving import Server, Visitor, chromium

STOPWATCH = Path(__file__).with_name("time_move.js").read_text().partition("export ")[2]
WARM_UP = 5
MOVES = 40


def median_move(user):
    mouse, board = user.page.mouse, user.page.locator(".board")
    left, top = user.pixel(*wnn.datasets.load("banana", 200).X[0])
    mouse.move(left, top)
    mouse.down()
    mouse.move(left, top + 10)
    user.settle()
    times = []
    for move in range(1, WARM_UP + MOVES + 1):
        board.evaluate(f"element => void (window.moveTime = ({STOPWATCH})(element))")
        mouse.move(left - 2 * move, top + 10 + move)
        times.append(user.page.evaluate("window.moveTime"))
        time.sleep(0.05)
    mouse.up()
    return np.median(times[WARM_UP:])


def main():
    with chromium() as browser, Server() as server, tempfile.TemporaryDirectory() as folder:
        user, file = Visitor(browser, server.url).settle(), Path(folder) / "page.html"
        size = user.download("Web page").stat().st_size
        user.page.keyboard.press("Escape")
        user.choose(3, "mss")
        file.write_bytes(user.settle().download("Web page").read_bytes())
        user.page.keyboard.press("Escape")
        reader = Visitor(browser, file.as_uri()).settle()
        wait_until_idle()
        served, alone = median_move(user), median_move(reader)
    figure = f"{alone / served:.2f}x ({alone:.0f} ms, {served:.0f} ms)"
    report("the web page, over the app", figure, "<= 0.5x", 2 * alone <= served)
    report("the first screen as a web page", f"{size / 1000:.0f} KB", "< 500 KB", size < 500_000)
