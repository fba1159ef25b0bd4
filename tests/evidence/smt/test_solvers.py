"""The solvers' processes: what they are allowed to read, and what happens when one is too slow."""

from itertools import combinations

import pytest

from matchproof.evidence.smt.solvers import Solver, script_fault

SAT = "(set-logic ALL) (declare-const x Int) (assert (> x 0)) (check-sat)"
UNSAT = "(set-logic ALL) (declare-const x Int) (assert (> x x)) (check-sat)"


def pigeonhole(holes):
    """Return a script that takes either solver far longer than any test runs."""
    nests = [[f"p{pigeon}.{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    lines = [f"(declare-const {name} Bool)" for nest in nests for name in nest]
    lines += [f"(assert (or {' '.join(nest)}))" for nest in nests]
    for hole in zip(*nests, strict=True):
        lines += [f"(assert (not (and {a} {b})))" for a, b in combinations(hole, 2)]
    return f"(set-logic QF_UF) {' '.join(lines)} (check-sat)"


@pytest.fixture(params=["z3", "cvc5"])
def solver(request):
    solver = Solver(request.param)
    yield solver
    solver.worker.close()


def test_one_process_answers_each_script_afresh_and_outlives_an_error(solver):
    assert solver.ask(UNSAT) == "unsat"
    process = solver.worker.process
    assert solver.ask("(set-logic ALL) (assert (> x 0)) (check-sat)").startswith("error")
    assert solver.ask(SAT) == "sat"
    assert solver.worker.process is process


def test_a_slow_solver_is_ended_and_the_next_question_gets_its_own_answer(solver):
    assert solver.ask(UNSAT) == "unsat"
    process = solver.worker.process
    assert solver.ask(pigeonhole(20), 0.3) == "nothing: its process died or was ended after 0.3 s"
    assert process.returncode is not None
    assert solver.ask(SAT) == "sat"


def test_a_process_that_has_died_is_replaced(solver):
    assert solver.ask(SAT) == "sat"
    solver.worker.process.kill()
    solver.worker.process.wait()
    assert solver.ask(UNSAT) == "unsat"


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("(set-option x y) (check-sat)", "the command 'set-option'"),
        ("(reset) (check-sat)", "the command 'reset'"),
        ("(check-sat) (assert false) (check-sat)", "the command 'check-sat'"),
        ("(check-sat) (assert false)", "does not end with (check-sat)"),
        ("(assert true (check-sat)", "does not end with (check-sat)"),
        ("; (check-sat)", "does not end with (check-sat)"),
        ("", "does not end with (check-sat)"),
        ("(assert true)) (check-sat)", "')' outside a command"),
        ("unsat (check-sat)", "'unsat' outside a command"),
        ('(assert (= ")" "(")) (check-sat)', "the character '\"'"),
        ("(declare-const |;| Int) (check-sat)", "the character '|'"),
        ("; a comment\r(reset)\n(check-sat)", "a control character"),
    ],
)
def test_a_script_outside_the_fixed_commands_reaches_no_solver(script, reason):
    assert reason in script_fault(script)
    solver = Solver("z3")
    assert solver.ask(script).startswith("error: the script is refused")
    assert solver.worker.process is None
