"""Every stored obligation holds, and each way in which one can be wrong is caught."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from flint import fmpq

from matchproof.base import locations
from matchproof.evidence.smt import (
    OBLIGATIONS,
    Obligation,
    SolverVerdict,
    bids,
    checks,
    discharge,
    replay,
    stray_files,
)
from matchproof.evidence.smt.exponential import Exp, ExpBound, at_zero
from matchproof.evidence.smt.obligation import Premise
from matchproof.model import families
from matchproof.smt import rewrite

POSITIVE = Premise("x is positive.", "(> x 0)", needed=True)
SAMPLE = Obligation("sample", "Doubling.", "(declare-const x Real)", (POSITIVE,), "(> (+ x x) x)")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "smt").mkdir()
    monkeypatch.setattr(locations, "PROOFS", tmp_path)
    return tmp_path / "smt"


def outcome(obligation, **options):
    obligation.path.write_text(obligation.script(), encoding="utf-8")
    return discharge(obligation, **options)


@pytest.mark.parametrize("obligation", OBLIGATIONS, ids=lambda o: o.name)
def test_a_stored_obligation_holds(obligation):
    found, detail = discharge(obligation)
    assert found is SolverVerdict.HOLDS, detail


def test_each_stored_file_belongs_to_one_obligation():
    assert stray_files() == []
    assert len({o.name for o in OBLIGATIONS}) == len(OBLIGATIONS)


def test_the_obligations_and_the_engine_share_epsilon():
    assert fmpq(int(bids.EPSILON.removeprefix("0.")), 1000) == families.EPSILON


def test_a_file_of_an_earlier_release_goes_to_the_solvers_unless_it_was_changed(
    tmp_path, monkeypatch
):
    kept = Path(__file__).parents[2] / "compatibility" / "244993b" / "dominance.smt2"
    assert replay(kept)[0] is SolverVerdict.HOLDS
    (tmp_path / kept.name).write_text("(set-logic ALL) (assert false) (check-sat)")
    assert replay(tmp_path / kept.name) == (
        SolverVerdict.FAILED,
        "it differs from the obligation of this name",
    )
    monkeypatch.setattr(checks.CVC5, "ask", lambda script, seconds: "sat")
    assert replay(kept)[0] is SolverVerdict.FAILED


def test_the_sample_holds(scratch):
    assert outcome(SAMPLE)[0] is SolverVerdict.HOLDS


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"goal": "(> x 1)"}, "on the obligation, z3 should answer unsat, and answered sat"),
        (
            {"premises": (POSITIVE, Premise("x is negative.", "(< x 0)"))},
            "on the premises alone, z3 should answer sat, and answered unsat",
        ),
        ({"goal": "(>= (* x x) 0)"}, 'on the form without the premise "x is positive."'),
        ({"too_strong": "(>= x 0)"}, "on the form with the stronger goal"),
        ({"premises": (replace(POSITIVE, needed=False),)}, "it has no weakened form"),
        ({"given": (ExpBound("e", "1", "2.7", "2.718"),)}, "not certify 2.7 ≤ exp(1) ≤ 2.718"),
        ({"given": (ExpBound("e", "1", "2.719", "3"),)}, "not certify 2.719 ≤ exp(1) ≤ 3"),
        ({"given": (at_zero(Exp("e", "x")), at_zero(Exp("e", "1")))}, "already declared"),
        ({"premises": (POSITIVE, Premise("A slip.", "(> y 0)"))}, "unknown constant y"),
        ({"goal": "(and (> x 0) (iff true true))"}, "cvc5 should answer unsat, and answered error"),
        ({"symbols": "(declare-const x Real) (push 1)"}, "the command 'push'"),
    ],
)
def test_a_faulty_obligation_fails_for_its_reason(scratch, change, reason):
    found, detail = outcome(replace(SAMPLE, **change))
    assert found is SolverVerdict.FAILED
    assert reason in detail


@pytest.mark.parametrize(
    "content", [b"(check-sat)\n", b"\xff\xfe", SAMPLE.script().encode() + b" "]
)
def test_a_changed_file_fails(scratch, content):
    SAMPLE.path.write_bytes(content)
    found, detail = discharge(SAMPLE)
    assert found is SolverVerdict.FAILED
    assert "proofs/smt/sample.smt2 differs" in detail


def test_a_missing_file_fails(scratch):
    found, detail = discharge(SAMPLE)
    assert found is SolverVerdict.FAILED
    assert "proofs/smt/sample.smt2 cannot be read" in detail


def test_windows_line_ends_are_no_change(scratch):
    SAMPLE.path.write_text(SAMPLE.script(), encoding="utf-8", newline="\r\n")
    assert discharge(SAMPLE)[0] is SolverVerdict.HOLDS


@pytest.mark.parametrize(
    ("answer", "verdict"), [("unknown", SolverVerdict.UNDECIDED), ("sat", SolverVerdict.FAILED)]
)
def test_one_solver_is_not_enough(scratch, monkeypatch, answer, verdict):
    monkeypatch.setattr(checks.CVC5, "ask", lambda script, seconds: answer)
    found, detail = outcome(SAMPLE)
    assert found is verdict
    assert detail == f"on the obligation, cvc5 should answer unsat, and answered {answer}"


def test_a_solver_out_of_time_leaves_it_undecided(scratch):
    checks.Z3.worker.close()  # no process can start, let alone answer, within the limit
    found, detail = outcome(SAMPLE, seconds=1e-4)
    assert found is SolverVerdict.UNDECIDED
    assert "ended after 0.0001 s" in detail


def test_rewriting_restores_the_files_and_removes_strays(scratch):
    (scratch / "old.smt2").write_text("(check-sat)")
    (scratch / "notes.txt").write_text("kept")
    assert stray_files() == [scratch / "old.smt2"]
    rewrite()
    assert stray_files() == []
    assert (scratch / "notes.txt").exists()
    assert all(o.path.read_text(encoding="utf-8") == o.script() for o in OBLIGATIONS)


def test_discharging_imports_no_solver_and_writes_nothing(tmp_path):
    program = (
        "import sys; from matchproof.evidence.smt import OBLIGATIONS, discharge;"
        "print(discharge(OBLIGATIONS[0])[0].value, {'z3', 'cvc5'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("holds set()\n", "")
    assert list(tmp_path.iterdir()) == []
