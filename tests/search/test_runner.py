import json
import os
import signal
from pathlib import Path

import pytest

from matchproof.base import progress
from matchproof.errors import BadInput, MatchproofError, Undecided
from matchproof.search import runner
from matchproof.search.runner import Settings


def run(search, **options):
    return runner.run(search, Settings(**{"workers": 1, **options}), default_evaluations=400)


def workers_of(folder, task="*"):
    return {int(path.name.split("-")[2]) for path in folder.glob(f"task-{task}-*")}


def is_running(pid):
    try:
        os.kill(pid, 0)
        stat = Path(f"/proc/{pid}/stat")
        return not stat.exists() or stat.read_text().rpartition(")")[2].split()[0] != "Z"
    except (ProcessLookupError, FileNotFoundError):
        return False


def test_the_result_depends_on_the_seed_and_not_on_the_workers(toy):
    one, three = (run(toy.Toy(), workers=k, evaluations=395) for k in (1, 3))
    assert one.best == three.best
    assert one.evaluations == three.evaluations == 395
    assert run(toy.Toy(), seed=1, evaluations=395).best != one.best


def test_a_time_budget_ends_the_search_and_counts_earlier_runs(toy, tmp_path):
    first = run(toy.Toy(), seconds=0.01, checkpoint=tmp_path / "kept")
    again = run(toy.Toy(), seconds=0.01, checkpoint=tmp_path / "kept")
    assert first.seconds >= 0.01
    assert first.evaluations > 0
    assert (again.best, again.evaluations, again.resumed) == (first.best, first.evaluations, True)


def test_a_larger_budget_continues_from_a_kept_checkpoint(toy, tmp_path):
    (tmp_path / "go").touch()
    run(toy.Toy(), evaluations=155, checkpoint=tmp_path / "kept")
    longer = run(toy.Toy(folder=tmp_path), checkpoint=tmp_path / "kept")
    assert longer.best == run(toy.Toy()).best
    assert not workers_of(tmp_path, 14)
    assert workers_of(tmp_path, 15)


def test_the_progress_line_has_the_best_ratio_and_the_budget(toy, monkeypatch):
    lines = []
    monkeypatch.setattr(progress, "say", lines.append)
    run(toy.Toy(), evaluations=50)
    assert lines[0].startswith("best ratio none yet; 0 of 50 evaluations")
    assert lines[-1].startswith("best ratio 0.")


@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_an_interrupted_search_resumes_and_leaves_no_worker(toy, start, until, tmp_path, how):
    process = start(toy.__file__, tmp_path)  # a script that workers could not run again
    until(lambda: len(workers_of(tmp_path, "2?")) == 2)
    so_far = run(toy.Toy(), evaluations=200).best.subject
    until(lambda: (tmp_path / "out").read_text() == so_far)
    os.killpg(process.pid, signal.Signals[how])
    process.wait()
    until(lambda: not any(map(is_running, workers_of(tmp_path))))
    state = json.loads((tmp_path / "out.checkpoint").read_text())["state"]
    assert state["findings"][0]["subject"] == so_far

    (tmp_path / "go").touch()
    printed, _ = start(toy.__file__, tmp_path).communicate()
    assert printed.strip() == (tmp_path / "out").read_text() == run(toy.Toy()).best.subject
    assert len(workers_of(tmp_path, 0)) == 1
    assert not (tmp_path / "out.checkpoint").exists()


def test_a_killed_worker_is_replaced(toy, start, until, tmp_path):
    process = start(toy.__file__, tmp_path)
    os.kill(until(lambda: workers_of(tmp_path, 20)).pop(), signal.SIGKILL)
    until(lambda: len(workers_of(tmp_path, 20)) == 2)
    (tmp_path / "go").touch()
    assert process.communicate()[0].strip() == run(toy.Toy()).best.subject


def test_a_better_output_file_is_kept_and_a_worse_one_replaced(toy, tmp_path):
    out = tmp_path / "out"
    run(toy.Toy(), evaluations=10, out=out)
    long = run(toy.Toy(), out=out)
    assert (out.read_text(), long.kept) == (long.best.subject, None)
    short = run(toy.Toy(), evaluations=10, seed=1, out=out)
    assert (out.read_text(), short.kept) == (long.best.subject, long.best.ratio)
    assert list(tmp_path.iterdir()) == [out]


def test_a_better_file_written_during_the_search_is_kept(toy, start, until, tmp_path):
    process = start(toy.__file__, tmp_path)
    so_far = run(toy.Toy(), evaluations=200).best.subject
    until(lambda: (tmp_path / "out").exists() and (tmp_path / "out").read_text() == so_far)
    (tmp_path / "out").write_text("1")
    (tmp_path / "go").touch()
    assert process.wait() == 0
    assert (tmp_path / "out").read_text() == "1"


def test_an_unrelated_file_is_refused_before_any_work(toy, tmp_path):
    (out := tmp_path / "thesis.tex").write_text("Chapter 1")
    with pytest.raises(BadInput, match=r"thesis\.tex exists and is not a result of this search"):
        run(toy.Toy(folder=tmp_path), out=out)
    assert out.read_text() == "Chapter 1"
    assert list(tmp_path.iterdir()) == [out]


def test_an_error_in_a_task_reaches_the_user_and_the_work_is_kept(toy, tmp_path):
    with pytest.raises(BadInput, match=r"^task 15 is bad$"):
        run(toy.Toy(fault="refuses"), out=tmp_path / "out")
    assert run(toy.Toy(), out=tmp_path / "out").resumed


@pytest.mark.parametrize(
    ("fault", "error", "message"),
    [
        ("dies", MatchproofError, "workers keep dying"),
        ("crashes", RuntimeError, "ZeroDivisionError: a bug"),
        ("barren", Undecided, "no candidate had a ratio after 10 evaluations"),
    ],
)
def test_a_search_that_cannot_work_says_why(toy, fault, error, message):
    with pytest.raises(error, match=message):
        run(toy.Toy(fault=fault), evaluations=10)


def test_a_task_may_print_and_read(toy, capfd):
    assert run(toy.Toy(fault="talks"), evaluations=20).evaluations == 20
    printed = capfd.readouterr()
    assert (printed.out, printed.err.count("hello")) == ("", 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"evaluations": 0}, "evaluations: expected a whole number of 1 or more, got 0"),
        ({"evaluations": 1.5}, "evaluations: expected a whole number"),
        ({"workers": 0}, "workers: expected a whole number of 1 or more"),
        ({"seed": -1}, "seed: expected a whole number of 0 or more"),
        ({"seconds": float("nan")}, "seconds: expected a positive number"),
        ({"scheduler": "tcp://127.0.0.1:1"}, "workers or a scheduler, not both"),
        ({"out": Path("a"), "checkpoint": Path("a")}, "must be different files"),
        ({"out": Path("no/such/folder")}, "its folder does not exist"),
    ],
)
def test_bad_settings_are_refused(toy, options, message):
    with pytest.raises(BadInput, match=message):
        run(toy.Toy(), **options)
