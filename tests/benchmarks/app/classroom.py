"""Thirty visitors on loopback edit every five seconds for two minutes; two have hard problems.

Each sends what the board sends for the first screen, exact panel included, and drops its request
at its next edit. A reply is the time until the three heuristic panels have arrived.
"""

import http.client
import json
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from explorer.scenes import examples
from explorer.scenes.scene import Source
from tests.benchmarks import report
from tests.benchmarks.app.repaint import wait_until_idle
from tests.browser.driving import Server

VISITORS = 30  # a class
HARD_VISITORS = 2  # how many of the visitors pose hard problems
PERIOD_SECONDS = 5  # seconds between one visitor's edits
EDITS = 24  # for each visitor, which makes two minutes


def edit(port, scene, deadline):
    """The seconds until the reply, and whether the exact panel finished before the deadline."""
    began, done, reply = time.perf_counter(), set(), None
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
    connection.request(
        "POST",
        "/_explorer/panels",
        json.dumps({"scene": scene}),
        {"Content-Type": "application/json"},
    )
    with connection.getresponse() as response:
        assert response.status == 200
        for update in map(json.loads, response):
            assert update["state"] in ("working", "done"), update
            if update["state"] == "done":
                assert update["picture"]["n"] == len(scene["points"]["x"])
                done.add(update["panel"])
            reply = reply or (done >= {0, 1, 2} and time.perf_counter() - began)
            if reply and time.perf_counter() > deadline:
                break
    connection.close()
    return reply, 3 in done


def visit(port, number, hard=False, edits=EDITS, period=PERIOD_SECONDS):
    rng = np.random.default_rng(number)
    source = Source(dataset="circle", size=1000, seed=number) if hard else examples.FIRST
    scene, results = examples.scene_of(source).model_dump(mode="json"), []
    start = time.perf_counter() + rng.uniform(0, period)
    for turn in range(edits):
        time.sleep(max(0, start + turn * period - time.perf_counter()))
        for name, value in zip(("x", "y", "classes"), [*rng.uniform(-1, 1, 2), 0], strict=True):
            scene["points"][name].append(value)
        results.append(edit(port, scene, start + (turn + 1) * period - 0.3))
    return results


def megabytes(server):
    process = psutil.Process(server.process.pid)
    return sum(each.memory_info().rss for each in [process, *process.children()]) >> 20


def main():
    with Server() as server, ThreadPoolExecutor(VISITORS) as threads:
        wait_until_idle()
        lone = np.median([reply for reply, _ in visit(server.port, 99, edits=15, period=1)])
        visits = [
            threads.submit(visit, server.port, number, number < HARD_VISITORS)
            for number in range(VISITORS)
        ]
        memory = []
        for _ in range(6):
            time.sleep(PERIOD_SECONDS * EDITS / 6)
            memory.append(megabytes(server))
        results = [result for each in visits for result in each.result()]
        assert "Traceback" not in server.output()
    replies, answered = [reply for reply, _ in results], sum(bool(reply) for reply, _ in results)
    report(
        "edits answered, without error",
        f"{answered} of {VISITORS * EDITS}",
        "all",
        answered == VISITORS * EDITS,
    )
    slow = np.percentile(replies, 95)
    figure = f"{slow / lone:.1f}x ({1000 * slow:.0f} ms, {1000 * lone:.0f} ms)"
    report("95th percentile over a lone visitor's median", figure, "<= 5x", slow <= 5 * lone)
    proofs = np.mean([proved for _, proved in results[HARD_VISITORS * EDITS :]])
    report("ordinary visitors' exact panels done before their next edit", f"{proofs:.0%}")
    report(
        "MB in server and workers, every 20 s",
        str(memory),
        "levels off",
        memory[-1] < 1.05 * memory[-3],
    )
