"""A process that runs the server's slow tasks, one at a time. It talks to its parent only."""

import os
import pickle
import queue
import signal
import sys
import threading
from typing import Any, BinaryIO

CANCEL = "cancel"
PROGRESS, DONE, FAILED, STOPPED = "progress", "done", "failed", "stopped"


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


def main() -> None:
    # A plug-in that prints or reads must not touch the pipes.
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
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
        send(PROGRESS, content)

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
