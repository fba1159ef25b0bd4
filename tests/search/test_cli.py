import json
import os
import signal
from fractions import Fraction

import pytest

from matchproof import formats
from matchproof.claims import paper
from matchproof.claims.hunting import Hunt
from matchproof.claims.ledger import Counterexample
from matchproof.model import Instance

GREEDY = "search worst --algorithm greedy --resources 2 --arrivals 2 --workers 1"


@pytest.fixture
def matchproof(monkeypatch, matchproof_cli, tmp_path):
    """Run a command in an empty folder, and return what it printed."""
    monkeypatch.chdir(tmp_path)

    def matchproof(command, status=0):
        run = matchproof_cli(*command.split())
        assert run.status == status, run.err
        return run.err if status == 2 else run.out

    return matchproof


def test_worst_writes_a_file_that_eval_reads_and_a_drawing(matchproof, tmp_path):
    found = json.loads(matchproof(f"{GREEDY} --evaluations 3000 --out w.json --draw w.svg --json"))
    again = json.loads(matchproof("eval w.json --algorithm greedy --json"))
    assert found["ratio"] == again["ratio"]
    assert (found["ratio"]["exact"], found["evaluations"]) == ("1/2", "3000")
    assert formats.from_object(found["instance"], "output") == formats.load("w.json")
    assert b"<svg" in (tmp_path / "w.svg").read_bytes()
    assert sorted(os.listdir()) == ["w.json", "w.svg"]


def test_worst_says_when_the_file_is_better(matchproof):
    formats.save(Instance({"a": 1, "b": "0.7133"}, [{"a": 1, "b": 1}, {"a": 1}]), "w.json")
    printed = matchproof("search worst --resources 2 --arrivals 2 --evaluations 1 --out w.json")
    assert "not saved  w.json already holds the lower ratio [0.71668" in printed


def test_a_drawing_that_cannot_be_saved_is_refused_before_the_search(matchproof):
    assert "w.gif" in matchproof(f"{GREEDY} --out w.json --draw w.gif", 2)
    assert "also the name" in matchproof(f"{GREEDY} --out w.svg --draw w.svg", 2)
    assert not os.listdir()


def test_ctrl_c_names_the_checkpoint(start, until, tmp_path):
    command = f"-m matchproof {GREEDY} --seconds 600 --out w.json"
    process = start(*command.split(), cwd=tmp_path)
    until((tmp_path / "w.json").exists)
    os.killpg(process.pid, signal.SIGINT)
    message = "matchproof: interrupted; the same command resumes from w.json.checkpoint\n"
    assert process.communicate() == ("", message)
    assert process.returncode == 130


@pytest.mark.parametrize("size", ["--resources 3", "--weights 2 --stretches 10"])
def test_ladder_writes_a_certificate_that_is_accepted(matchproof, tmp_path, size):
    command = f"search ladder {size} --evaluations 60 --workers 1 --out c.json --draw c.svg --json"
    found = json.loads(matchproof(command))
    assert Fraction(found["ratio"]["upper"]) <= Fraction(found["bound"]) < 1
    assert found["certificate"] == json.loads((tmp_path / "c.json").read_text())
    assert b"<svg" in (tmp_path / "c.svg").read_bytes()
    matchproof("check c.json")


def test_a_counterexample_to_a_control_is_expected(matchproof):
    command = "search counterexample lemma-2.1 --control --out c.json"
    found = json.loads(matchproof(f"{command} --json"))
    assert (found["found"], found["expected_false"], found["saved"]) == (True, True, True)
    ratio = json.loads(matchproof("eval c.json --algorithm greedy --json"))["ratio"]
    assert Fraction(ratio["upper"]) < Fraction(632, 1000)
    assert "no counterexample to lemma-2.1" in matchproof(command.replace("--control", ""), 2)


def test_no_counterexample_is_called_sampled(matchproof):
    assert "sampled, not proved" in matchproof("search counterexample greedy-half --examples 10")


def test_a_counterexample_to_a_true_claim_fails_and_the_smallest_is_kept(matchproof, monkeypatch):
    small, large = (Instance({"a": 1}, [{"a": 1}] * m) for m in (1, 2))
    for nu, saying in ((large, "Saved"), (small, "Saved"), (large, "Not saved")):
        hunt = Hunt(1, nu, Counterexample(formats.dumps(nu), True))
        monkeypatch.setattr(paper, "counterexample", lambda *_, hunt=hunt, **__: (hunt, False))
        assert saying in matchproof("search counterexample greedy-half --out c.json", 1)
    assert formats.load("c.json") == small


def test_an_unknown_claim_is_bad_input(matchproof):
    assert "unknown claim 'lemma-9'" in matchproof("search counterexample lemma-9", 2)
