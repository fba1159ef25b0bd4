"""Worker processes, for searches, solvers and the checks of claims.

`multiprocessing` would not do: it runs the user's script again in each worker, unless the script
guards its main part, and it cannot end one worker that takes too long.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, BinaryIO, Self, TypeVar

from matchproof.errors import MatchproofError

T = TypeVar("T")

_ATTEMPTS = 3
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class WorkerDied(MatchproofError):
    """A worker ended before it answered."""

    def __init__(self, says: str = "workers keep dying on one task, perhaps for want of memory"):
        super().__init__(says)


class Worker:
    """One process, which starts with the first call and serves all later ones in turn."""

    def __init__(self, *, quiet: bool = False) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._errors = subprocess.DEVNULL if quiet else None
        self._turn = threading.Lock()

    def call(self, function: Callable[..., T], *arguments: object, seconds: float = 0) -> T:
        """Return what the function returns there, or raise what it raises.

        If ``seconds`` are given, the process is ended after that time.
        """
        request = pickle.dumps((function, arguments))
        with self._turn:
            process: Any = self._running()
            watchdog = threading.Timer(seconds, process.kill)
            try:
                if seconds:
                    watchdog.start()
                pickle.dump(request, process.stdin)
                process.stdin.flush()
                answer = pickle.load(process.stdout)
            except BaseException as error:
                self.close()  # a late answer must never be read as that to the next call
                if isinstance(error, OSError | EOFError | ValueError | pickle.UnpicklingError):
                    raise WorkerDied from None
                raise
            finally:
                watchdog.cancel()
        result: T
        result, raised = pickle.loads(answer)  # made by our own worker, never read from a file
        if raised is not None:
            raise raised
        return result

    def close(self) -> None:
        """End the process, if there is one."""
        process, self.process = self.process, None
        if process is not None:
            process.kill()
            with suppress(OSError), process:
                pass  # leaving the block closes its pipes, and waits for it

    def _running(self) -> subprocess.Popen[bytes]:
        if self.process is None or self.process.poll() is not None:
            self.close()
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                env=os.environ | _ONE_THREAD,
                process_group=0,  # Ctrl-C is for the parent alone
            )
        return self.process


class Pool:
    """Workers that end with a ``with`` block. Work that is unfinished by then is dropped."""

    def __init__(self, size: int) -> None:
        self._workers = [Worker() for _ in range(size)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(size)
        self._open = True

    def submit(self, function: Callable[..., T], *arguments: object) -> Future[T]:
        """Have a worker call the function. If it dies, another one tries again."""
        return self._threads.submit(self._call, function, arguments)

    def _call(self, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        worker = self._idle.get()
        try:
            for _ in range(_ATTEMPTS):
                if self._open:
                    with suppress(WorkerDied):
                        return worker.call(function, *arguments)
            raise WorkerDied
        finally:
            self._idle.put(worker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._open = False
        self._threads.shutdown(wait=False, cancel_futures=True)
        while self._workers:
            for worker in self._workers:  # again and again, as one may be starting just now
                worker.close()
            with suppress(queue.Empty):
                self._workers.remove(idle := self._idle.get(timeout=0.05))
                idle.close()


def serve() -> None:
    """Answer the requests on standard input until it closes. This is the worker's side."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A user's function that prints or reads must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    while True:
        answer = _answer(inbox.get())
        sys.stdout.flush()
        pickle.dump(answer, answers)
        answers.flush()


def _answer(request: bytes) -> bytes:
    try:
        function, arguments = pickle.loads(request)
        return pickle.dumps((function(*arguments), None))
    except MatchproofError as error:
        return pickle.dumps((None, error))
    except BaseException:  # its class may not exist in the parent, so it goes as text
        return pickle.dumps((None, RuntimeError(f"a worker failed:\n{traceback.format_exc()}")))


def _listen(requests: BinaryIO, inbox: queue.SimpleQueue[bytes]) -> None:
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)  # the pipe closes when the parent ends, even by kill -9, and even mid-task
