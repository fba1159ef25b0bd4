"""A real dask scheduler and real workers, all on loopback."""

import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from matchproof.errors import BadInput, MatchproofError
from matchproof.search import pools
from matchproof.search.runner import Settings, run
from matchproof.search.worst import worst_case

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def scheduler(start, until, tmp_path):
    """Return the scheduler's process and address, and a function that starts a worker."""
    pytest.importorskip("distributed")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    contact = tmp_path / "scheduler.json"
    arguments = ("-m", "distributed.cli.dask_scheduler", "--port", 0, "--scheduler-file", contact)
    process = start(*arguments, *LOOPBACK, **quiet)
    until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    assert address.startswith("tcp://127.0.0.1:")

    def add_worker():
        arguments = ("-m", "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", 1)
        return start(*arguments, "--local-directory", tmp_path, *LOOPBACK, **quiet)

    return process, address, add_worker


def test_a_cluster_gives_the_local_result_though_a_worker_is_killed(
    toy, scheduler, until, tmp_path
):
    _, address, add_worker = scheduler
    workers = [add_worker(), add_worker()]
    (folder := tmp_path / "tasks").mkdir()
    with ThreadPoolExecutor(1) as thread:
        settings = Settings(scheduler=address)
        remote = thread.submit(run, toy.Toy(folder=folder), settings, default_evaluations=400)
        try:
            until(lambda: all(any(folder.glob(f"task-2?-{worker.pid}")) for worker in workers))
            workers[0].kill()
        finally:
            (folder / "go").touch()
        outcome = remote.result()
    assert outcome.evaluations == 400
    assert outcome.best == run(toy.Toy(), Settings(workers=1), default_evaluations=400).best

    # The remaining worker can neither see this rule's file nor import it.
    (rule := folder / "my_rule.py").write_text(
        "def choose(view):\n    return min(view.options, default=None)\n"
    )
    shape = {"resources": 2, "arrivals": 2, "evaluations": 200}
    found = worst_case(f"{rule}:choose", scheduler=address, **shape)
    assert found == worst_case(f"{rule}:choose", workers=1, **shape)


def test_a_lost_scheduler_is_reported_and_the_work_is_kept(
    toy, scheduler, until, tmp_path, monkeypatch
):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 3)
    process, address, add_worker = scheduler
    add_worker()
    out = tmp_path / "out"
    with ThreadPoolExecutor(1) as thread:
        settings = Settings(scheduler=address, out=out)
        remote = thread.submit(run, toy.Toy(folder=tmp_path), settings, default_evaluations=400)
        try:
            until(lambda: out.exists() and any(tmp_path.glob("task-2?-*")))
        finally:
            process.kill()
        with pytest.raises(MatchproofError, match=f"lost the dask scheduler at {address}"):
            remote.result()
    assert run(toy.Toy(), Settings(workers=1, out=out), default_evaluations=400).resumed


def test_a_scheduler_that_does_not_answer_is_reported(toy, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(BadInput, match=f"no dask scheduler answered at {address}"):
            run(toy.Toy(), Settings(scheduler=address), default_evaluations=10)


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:port", "127.0.0.1:99999"])
def test_an_address_needs_a_host_and_a_port(toy, address):
    pytest.importorskip("distributed")
    with pytest.raises(BadInput, match="expected tcp://HOST:PORT"):
        run(toy.Toy(), Settings(scheduler=address), default_evaluations=10)


def test_a_missing_extra_is_named(toy, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BadInput, match="needs dask, which the cluster extra brings"):
        run(toy.Toy(), Settings(scheduler="tcp://127.0.0.1:1"), default_evaluations=10)
