"""A fresh server fills the Lemma's panels: beside two busy processes, and on a quiet machine."""

import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import numpy as np
from playwright.sync_api import expect

from tests.benchmarks import report
from tests.benchmarks.app.repaint import wait_until_idle
from tests.browser.driving import Server, Visitor, chromium

BUSY_PROCESSES = 2
ROUNDS = 3
MOST_TIMES_SLOWER = 2.5


@contextmanager
def busy_processes(count):
    with ExitStack() as stack:
        for _ in range(count):
            process = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while 1: pass"]))
            stack.callback(process.kill)
        yield


def seconds_to_fill(browser, busy):
    with busy_processes(busy), Server() as server:
        began = time.perf_counter()
        user = Visitor(browser, f"{server.url}/lemma").settle()
        # The page may still be adding panels below the first.
        expect(user.page.locator("[data-test-script-state=notRunning]")).to_be_attached()
        expect(user.page.locator(".panel:visible:not([data-state=done])")).to_have_count(0)
        seconds = time.perf_counter() - began
        user.leave()
    return seconds


def main():
    times = []
    with chromium() as browser:
        for _ in range(ROUNDS):
            wait_until_idle()
            times.append([seconds_to_fill(browser, busy) for busy in (0, BUSY_PROCESSES)])
    quiet, busy = np.median(times, axis=0)
    figure = f"{busy / quiet:.1f}x ({busy:.1f} s, {quiet:.1f} s)"
    met = busy <= MOST_TIMES_SLOWER * quiet
    report("the Lemma fills, busy over quiet", figure, f"<= {MOST_TIMES_SLOWER}x", met)
