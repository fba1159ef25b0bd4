import os
import time

import pytest

from matchproof.base.numbers import rational
from matchproof.base.workers import Pool, WorkerDied
from matchproof.errors import BadInput


def test_results_and_errors_come_back_and_a_dead_worker_is_replaced():
    with Pool(1) as pool:
        assert pool.submit(os.getpid).result() != os.getpid()
        with pytest.raises(BadInput, match="divides by zero"):
            pool.submit(rational, "1/0").result()
        with pytest.raises(RuntimeError, match="ZeroDivisionError"):
            pool.submit(divmod, 1, 0).result()
        with pytest.raises(WorkerDied):
            pool.submit(os._exit, 1).result()
        assert pool.submit(divmod, 7, 2).result() == (3, 1)


def test_leaving_the_block_ends_the_workers_and_their_work():
    with Pool(1) as pool:
        worker = pool.submit(os.getpid).result()
        waiting = [pool.submit(time.sleep, 3600) for _ in range(2)]
    assert all(task.cancelled() or isinstance(task.exception(), WorkerDied) for task in waiting)
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)
