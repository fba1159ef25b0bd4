"""The worker's side of a search, in a local process or on a dask worker."""

import pickle
import threading
from functools import lru_cache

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
