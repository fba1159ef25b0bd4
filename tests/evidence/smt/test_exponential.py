"""The laws that the solvers are given are true of exp, and the bounds are decided rigorously."""

import math
from itertools import product as tuples

import pytest

from matchproof.evidence.smt import OBLIGATIONS
from matchproof.evidence.smt.exponential import Exp, ExpBound, at_zero, increasing, tangent
from matchproof.evidence.smt.solvers import Z3


def power_of_e(k):
    return f"(/ (* 1 1 {'e ' * max(k, 0)}) (* 1 1 {'e ' * max(-k, 0)}))"


@pytest.mark.parametrize(("law", "arity"), [(at_zero, 1), (increasing, 2), (tangent, 2)])
def test_a_law_holds_at_whole_arguments_for_every_number_near_e(law, arity):
    instances = [
        law(*(Exp(power_of_e(k), f"(- {k + 1} 1)") for k in arguments)).formula
        for arguments in tuples((-1, 0, 1, 2), repeat=arity)
    ]
    script = (
        f"(set-logic QF_NRA) (declare-const e Real) (assert (< {math.e:.3f} e {math.e + 1e-3:.3f}))"
        f"(assert (not (and {' '.join(instances)}))) (check-sat)"
    )
    assert Z3.ask(script) == "unsat"


def test_a_bound_is_decided_past_the_precision_of_floats():
    below, above = "2.71828182845904523536028", "2.71828182845904523536029"
    assert ExpBound("e", "1", below, above).certified()
    assert not ExpBound("e", "1", above, "3").certified()
    assert not ExpBound("e", "1", "2", below).certified()


def test_no_obligation_declares_an_exponential_of_its_own():
    for obligation in OBLIGATIONS:
        assert "(declare-const e." not in obligation.symbols
