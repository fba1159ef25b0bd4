"""The worker's side of a search, in a local process or on a dask worker."""

import os
import pickle
import queue
import sys
import threading
import traceback
from functools import lru_cache
from typing import BinaryIO

from matchproof.errors import BadInput, MatchproofError, TooLarge, quoted
from matchproof.search.tasks import Finding, Search, Task

# Ball arithmetic has one precision per process, so a dask worker's threads must take turns.
_ONE_AT_A_TIME = threading.Lock()


def perform(packed: bytes, task: Task) -> Finding | MatchproofError | None:
    """Return the task's finding, or the error that the user is to read."""
    with _ONE_AT_A_TIME:
        try:
            return _unpacked(packed).explore(task)
        except MatchproofError as error:
            return error
        except MemoryError:
            return TooLarge("a worker ran out of memory; try a smaller search")


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Search:
    try:
        search: Search = pickle.loads(packed)  # made by the parent process, never read from a file
    except ImportError as error:
        raise BadInput(f"a worker cannot import {quoted(error.name)}; install it there") from None
    except Exception as error:  # loading runs the user's code, and anything can come of that
        raise BadInput(f"a worker cannot load the search: {quoted(error, 200)}") from None
    return search


def serve() -> None:
    """Answer the requests on standard input until it closes."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A rule that prints or reads must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: queue.SimpleQueue[tuple[bytes, Task]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    while True:
        try:
            answer: object = perform(*inbox.get())
        except Exception:
            answer = RuntimeError(f"a worker failed:\n{traceback.format_exc()}")
        sys.stdout.flush()
        pickle.dump(answer, answers)
        answers.flush()


def _listen(requests: BinaryIO, inbox: "queue.SimpleQueue[tuple[bytes, Task]]") -> None:
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)  # the pipe closes when the parent ends, even by kill -9, and even mid-task
