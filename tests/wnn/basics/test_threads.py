"""Ctrl-C is plain and prompt, and a call leaves the process as it found it."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import wnn
from wnn._basics import cores, interrupts
from wnn._basics.jit import kernel
from wnn._fit.annealing import Annealer


@pytest.fixture(autouse=True)
def ctrl_c_is_heeded():
    """A shell starts a background job with SIGINT ignored, and Python then leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def slow_pair(count):
    total = 0.0
    for step in range(count):
        total += np.sqrt(step + total)
    return np.full(1, total), np.zeros(1)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="It needs a timer's signal.")
def test_a_signal_during_a_loop_that_returns_arrays_raises_its_own_exception():
    loop = kernel(slow_pair)
    loop(1)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        for _ in range(5):
            with pytest.raises(KeyboardInterrupt) as caught:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.002)
                while True:
                    loop(2_000_000)
            assert caught.value.__context__ is None
    finally:
        signal.signal(signal.SIGVTALRM, before)


def test_ctrl_c_while_compiling_waits_for_the_next_pass_and_spoils_nothing():
    from numba.core import event

    passes = []

    class Presser(event.Listener):
        def on_start(self, started):
            passes.append(started)

        def on_end(self, ended):
            if len(passes) == 1:
                signal.raise_signal(signal.SIGINT)

    namespace = {"__name__": __name__}
    exec(compile("def loop(x): return x + 1", __file__, "exec"), namespace)
    loop = kernel(namespace["loop"])
    handler = signal.getsignal(signal.SIGINT)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("numba.core.dispatcher.Dispatcher.enable_caching", lambda _: None)
        with event.install_listener("numba:run_pass", Presser()), pytest.raises(KeyboardInterrupt):
            loop(1)
        assert len(passes) <= 2 and loop(1) == 2
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_held_ctrl_c_arrives_when_the_block_ends():
    reached = []
    with pytest.raises(KeyboardInterrupt), interrupts.held():
        signal.raise_signal(signal.SIGINT)
        reached.append(True)
    assert reached


@pytest.mark.parametrize("error", [KeyboardInterrupt, LookupError])
def test_an_exception_from_progress_stops_the_running_trials(monkeypatch, error):
    annealing = threading.Event()
    trial_threads = set()
    anneal = Annealer.anneal

    def watched(self, *arguments):
        if threading.current_thread() is not threading.main_thread():
            trial_threads.add(threading.current_thread())
            annealing.set()
        anneal(self, *arguments)

    def progress(*_):
        if annealing.is_set():
            raise error

    monkeypatch.setattr(Annealer, "anneal", watched)
    data = wnn.datasets.load("circle", 300, flipped=0.2)
    with pytest.raises(error):  # At this effort, one trial would take hours.
        wnn.condense(data.X, data.y, method="wnn-fit", effort=1e6, progress=progress)
    assert trial_threads and not any(thread.is_alive() for thread in trial_threads)


def test_overlapping_calls_leave_the_threads_of_blas_as_they_were():
    def counts():
        return {each["num_threads"] for each in cores._blas().select(user_api="blas").info()}

    if counts() <= {1}:
        pytest.skip("This BLAS has no threads to lose.")
    before = counts()
    first, second = cores.one_blas_thread(), cores.one_blas_thread()
    with ThreadPoolExecutor(1) as other:
        first.__enter__()
        other.submit(second.__enter__).result()
        while_both_run = counts()
        first.__exit__(None, None, None)
        other.submit(second.__exit__, None, None, None).result()
    assert while_both_run == {1} and counts() == before
