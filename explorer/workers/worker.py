"""A process that runs the server's slow tasks, one at a time. It talks to its parent only."""

import os
import pickle
import queue
import signal
import sys
import threading
from pathlib import Path
from typing import Any, BinaryIO

# The server's one order besides a task.
CANCEL = "cancel"

# The kinds of reply, and what comes with each.
REPORT = "report"  # how far the task has come
DONE = "done"  # its result
FAILED = "failed"  # a message for the user
STOPPED = "stopped"  # nothing, since it was cancelled

# File descriptors.
_STANDARD_INPUT = 0
_STANDARD_OUTPUT = 1
_STANDARD_ERROR = 2


class Cancelled(BaseException):
    """Not an `Exception`, so that no task's own error handling swallows it."""


def _listen(orders: BinaryIO, tasks: "queue.Queue[Any]", cancelled: threading.Event) -> None:
    try:
        while True:
            order = pickle.load(orders)
            if order == CANCEL:
                cancelled.set()
            else:
                cancelled.clear()
                tasks.put(order)
    finally:
        os._exit(0)  # The server is gone.


def take_standard_input() -> BinaryIO:
    """The input, for the caller alone. Whoever else reads it finds it empty.

    On Windows, a thread that waits on the standard input itself keeps SciPy's libraries from
    loading (NumPy's issue 24290).
    """
    taken = os.fdopen(os.dup(_STANDARD_INPUT), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), _STANDARD_INPUT)
    return taken


def main() -> None:
    # A plug-in that prints or reads must not touch the pipes.
    orders = take_standard_input()
    replies = os.fdopen(os.dup(_STANDARD_OUTPUT), "wb")
    os.dup2(_STANDARD_ERROR, _STANDARD_OUTPUT)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(int(sys.argv[1]))
    tasks: queue.Queue[Any] = queue.Queue()
    cancelled = threading.Event()
    threading.Thread(target=_listen, args=(orders, tasks, cancelled), daemon=True).start()

    def send(kind: str, content: Any) -> None:
        replies.write(pickle.dumps((kind, content)))
        replies.flush()

    def report(content: Any) -> None:
        if cancelled.is_set():
            raise Cancelled
        send(REPORT, content)

    while True:
        task, arguments = tasks.get()
        try:
            send(DONE, task(report, *arguments))
        except Cancelled:
            send(STOPPED, None)
        except ValueError as error:
            send(FAILED, str(error))
        except Exception as error:
            send(FAILED, f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    main()
