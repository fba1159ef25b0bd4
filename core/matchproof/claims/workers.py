"""Processes on which the checks of ``verify/`` run side by side."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager


def _start_worker() -> None:
    """Keep to one core, and end with the parent."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def pool(size: int) -> Iterator[Executor]:
    """Yield worker processes. Work that has not begun when the block ends is dropped."""
    context = multiprocessing.get_context("spawn")
    executor = ProcessPoolExecutor(size, context, initializer=_start_worker)
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)
