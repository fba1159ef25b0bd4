"""The words of the guarantees have the values that define them, and the two lemmas can fail."""

import pytest
from flint import fmpq

from matchproof.claims.deficits import Argument, random_cases
from matchproof.errors import BadInput
from matchproof.notation import (
    Gamma,
    Squares,
    decimal,
    either,
    height,
    integral,
    left_side_against_lp,
    left_side_against_opt,
    perturbation,
    real,
)

g, tau = perturbation("g"), real("τ")


@pytest.mark.parametrize(
    ("at", "expected"), [(0, "9/17"), ("3/17", "67/102"), ("6/17", "88/153"), ("9/17", "9/17")]
)
def test_the_left_side_against_opt(at, expected):
    assert left_side_against_opt(g, tau)(("steps:9/17,9/17,6/17", fmpq(at))) == expected


def test_a_height_of_zero_gains_nothing():
    assert left_side_against_opt(g, tau)(("steps:1/2,0", fmpq(0))) == "1/4"


def test_the_left_side_against_the_lp():
    found = left_side_against_lp(g, tau)(("steps:1/2", fmpq(1, 4)))
    assert found > "0.64346" and found < "0.64347"  # 1/4 + 1 − e^(−1/2)


def test_the_left_side_of_squares_telescopes():
    miss = (left_side_against_opt(Squares, tau) - Gamma)(fmpq(1, 7))
    assert miss < "1e-25" and miss > "-1e-25"


def test_an_integral_may_end_within_a_step():
    assert integral(g, lambda h: 1 / h, decimal("0.6"))("steps:4,2,0") == "13/60"


def test_the_second_of_either_is_not_tried_without_need():
    assert either(height(g, 1) == 0, 1 / height(g, 1) > 0)("steps:1")


def test_a_height_may_be_a_seed():
    assert (height(g, height(g, 0)) == decimal("0.25"))("steps:0.75,0.25")


@pytest.mark.parametrize(
    ("formula", "case", "message"),
    [
        (integral(g, lambda h: h), "linear", "steps alone, not on linear"),
        (integral(g, lambda h: h, 2), "steps:1", "and 2 is none"),
        (integral(g, lambda h: h, decimal("0.5")), "squares", "over all of"),
        (left_side_against_opt(g, tau), ("steps:1", -1), "for τ ≥ 0, not for -1"),
    ],
)
def test_what_cannot_be_tried_is_refused(formula, case, message):
    with pytest.raises(BadInput, match=message):
        (formula > 0)(case)


class NoDeficit(Argument):
    def deficit(self, margins):
        return super().deficit(margins) if not any(margins) else fmpq(0)


@pytest.mark.parametrize("lemma", ["removal", "main"])
def test_each_lemma_needs_a_deficit(lemma):
    assert not all(getattr(NoDeficit(case), lemma)() for case in random_cases(50))
