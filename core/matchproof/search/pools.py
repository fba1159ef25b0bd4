"""Where tasks run: in processes on this machine, or on a dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from matchproof.base.workers import Pool, WorkerDied
from matchproof.errors import BadInput, MatchproofError, printable, quoted
from matchproof.search.packing import pack
from matchproof.search.tasks import Finding, Search, Task
from matchproof.search.worker import perform

CONNECT_SECONDS = 10.0

Answer = Finding | MatchproofError | None


class Runners(NamedTuple):
    submit: Callable[[Task], Future[Answer]]
    size: Callable[[], int]
    """The number of workers now."""


@contextmanager
def local(search: Search, workers: int) -> Iterator[Runners]:
    """Yield a pool of processes, which start when needed and end with this block or process."""
    packed = pack(search)
    with Pool(workers) as pool:
        yield Runners(partial(pool.submit, perform, packed), lambda: workers)


@contextmanager
def cluster(search: Search, address: str) -> Iterator[Runners]:
    """Yield the workers of the dask scheduler at ``address``. They may come and go."""
    packed = pack(search)
    client = _connect(address)
    from distributed import KilledWorker

    def lost() -> MatchproofError:
        return MatchproofError(f"lost the dask scheduler at {printable(address)}")

    def submit(task: Task) -> Future[Answer]:
        if client.status != "running":
            raise lost()
        answer: Future[Answer] = Future()

        def pass_on(remote: Any) -> None:
            try:
                answer.set_result(remote.result())
            except KilledWorker:
                answer.set_exception(WorkerDied())
            except BaseException as error:  # a cancellation is no Exception
                answer.set_exception(RuntimeError(error) if remote.status == "error" else lost())

        client.submit(perform, packed, task, pure=False).add_done_callback(pass_on)
        return answer

    def size() -> int:
        try:
            return len(client.nthreads())
        except Exception:  # each stage of a broken connection raises another class
            raise lost() from None

    with client:
        yield Runners(submit, size)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise BadInput(
            "`scheduler` needs dask, which the cluster extra brings: "
            'run pip install ".[cluster]" in a clone of matchproof'
        ) from None
    host, _, port = address.rpartition("://")[2].rpartition(":")
    if not (host and port.isascii() and port.isdigit() and len(port) <= 5 and int(port) < 2**16):
        raise BadInput(f"`scheduler`: expected tcp://HOST:PORT, got {quoted(address)}")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except OSError:
        raise BadInput(
            f"no dask scheduler answered at {printable(address)} within {CONNECT_SECONDS:g} s"
        ) from None
    except (ValueError, TypeError) as error:
        raise BadInput(f"`scheduler` {printable(address)}: {quoted(error, 200)}") from None
