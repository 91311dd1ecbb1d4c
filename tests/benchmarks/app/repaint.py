"""From a click until four heuristic panels are repainted, in Chromium: the median of 15 edits."""

import time
from pathlib import Path

import numpy as np
import psutil

from tests.benchmarks import report
from tests.browser.driving import Server, Visitor, chromium

STOPWATCH = (Path(__file__).parents[1] / "time_edit.js").read_text()
BASELINE = ["-m", "streamlit", "run", str(Path(__file__).with_name("baseline_page.py"))]
WARM_UP = 3  # edits that fill the caches, and are not counted
EDITS = 15  # edits whose median time is taken


def wait_until_idle():
    while psutil.cpu_percent(2) > 20:
        pass


def median_edit(user, selector, count, edit):
    times = []
    wait_until_idle()
    for number in range(1, WARM_UP + EDITS + 1):
        user.page.evaluate(STOPWATCH, [selector, f"{count + number:,}"])
        edit()
        times.append(user.page.evaluate("window.editTime"))
        time.sleep(0.3)
    return np.median(times[WARM_UP:])


def ours(browser, server, count):
    user, spots = Visitor(browser, server.url).settle(), np.random.default_rng(0)
    user.choose(3, "mss")
    user.type_number("Points", count)
    user.expect_points(count)
    median = median_edit(
        user,
        ".panel[data-state=done] .outcome",
        count,
        lambda: user.add(*spots.uniform(-2, 2, 2)),
    )
    user.leave()
    return median


def baseline(browser):
    server = Server()
    options = [
        "--server.headless=true",
        "--server.address=127.0.0.1",
        f"--server.port={server.port}",
    ]
    quick = [
        "--runner.postScriptGC=false",
        "--browser.gatherUsageStats=false",
        "--server.fileWatcherType=none",
    ]
    server.command[1:] = [*BASELINE, *options, *quick]
    with server:
        user = Visitor(browser, server.url)
        user.page.locator(".gtitle").nth(3).wait_for()
        median = median_edit(user, ".gtitle", 500, lambda: user.press("Add a point"))
        user.leave()
    return median


def main():
    with chromium() as browser:
        with Server() as server:
            small, large = ours(browser, server, 500), ours(browser, server, 5300)
        usual = baseline(browser)
    figure = f"{small / usual:.2f}x ({small:.0f} ms, {usual:.0f} ms)"
    report("500 points, over st.plotly_chart", figure, "<= 0.33x", 3 * small <= usual)
    report(
        "all of banana, over 500 points",
        f"{large / small:.1f}x ({large:.0f} ms)",
        "<= 3x",
        large <= 3 * small,
    )
