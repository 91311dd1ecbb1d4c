"""From a press of Compare on the first screen to the first chart, and to the finished page."""

import time

import numpy as np

from tests.benchmarks import report
from tests.benchmarks.app.repaint import wait_until_idle
from tests.browser.driving import Server, Visitor, chromium

ROUNDS = 3
MOST_SECONDS = {"Compare's first chart": 2, "Compare is finished": 10}


def seconds_to_compare(browser):
    """Each round has a new server, which has cached no comparison."""
    with Server() as server:
        user = Visitor(browser, server.url).settle()
        wait_until_idle()
        began = time.perf_counter()
        user.press("Compare")
        seconds = []
        for sign in (".js-plotly-plot .point", "[data-testid=stDownloadButton]"):
            user.page.wait_for_function("sign => document.querySelector(sign)", arg=sign)
            seconds.append(time.perf_counter() - began)
        user.leave()
    return seconds


def main():
    with chromium() as browser:
        medians = np.median([seconds_to_compare(browser) for _ in range(ROUNDS)], axis=0)
    for (what, most), seconds in zip(MOST_SECONDS.items(), medians, strict=True):
        report(what, f"{seconds:.1f} s", f"<= {most} s", seconds <= most)
