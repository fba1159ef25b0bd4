"""Bounds on ladders under other perturbations than the paper's, as the engine judges them."""

import math
from fractions import Fraction as F

import pytest
from by_name import ratio_of
from hypothesis import example, given, settings
from hypothesis import strategies as st

from matchproof.algorithms import Algorithm
from matchproof.model import Instance

CURVES = [
    ("linear", False),
    ("linear", True),
    ("exp:1/1000", False),
    ("exp:3", True),
    ("exp:20", False),
]
STEPS = ["steps:1", "steps:3,3,2", "steps:2@1/5,1@1/2,0@3/10", "squares"]
TIED = st.sampled_from([F(1), F(1), F(2, 3), F(1, 2), F(3, 2)])
"""Quotients of the steps' heights, so that most instances have ties."""
TINY = F(1, 10**9)


def truth(instance, text, width=None):
    found = ratio_of(Instance(**instance), Algorithm(perturbation=text), width=width)
    return math.floor(F(str(found.lower)) / TINY) * TINY


def turns(checker, ratio_bound, at, within, **subject):
    with pytest.raises(checker.Rejected, match="is not established"):
        checker.check(ratio_bound(at - TINY, **subject))
    statement = checker.check(ratio_bound(at + within, **subject))
    assert statement.startswith(
        f"Perturbed Greedy with the perturbation {subject['perturbation']} "
    )


@pytest.mark.parametrize("text", STEPS)
@settings(max_examples=20)
@given(
    weights=st.lists(TIED, min_size=1, max_size=3),
    bids=st.lists(TIED, min_size=1, max_size=3),
    listing=st.permutations(range(3)),
    triangle=st.booleans(),
)
@example(weights=[1, 1, 1], bids=[1, 1], listing=[2, 0, 1], triangle=True)
def test_on_steps_the_verdict_turns_at_the_ratio(
    checker, ratio_bound, finite_ladder, text, weights, bids, listing, triangle
):
    p = F(1, 10**12) if triangle else F(1, 3)
    instance = finite_ladder(weights, sorted(bids, reverse=True), p, triangle)
    names = [f"s{i}" for i in listing if i < len(weights)] + ["shot"]
    instance["resources"] = {name: instance["resources"][name] for name in names}
    at = truth(instance, text)
    turns(checker, ratio_bound, at, 2 * TINY, instance=instance, perturbation=text)


@pytest.mark.parametrize(("text", "triangle"), CURVES)
def test_on_curves_it_turns_near_the_ratio(checker, ratio_bound, finite_ladder, text, triangle):
    instance = finite_ladder([1, F(9, 10)], [F(6, 5), 1, F(1, 2)], F(1, 10**6), triangle)
    at = truth(instance, text, "1e-6")
    turns(checker, ratio_bound, at, F(2, 1000), instance=instance, perturbation=text)


def test_a_tie_goes_to_the_sure_resources_of_a_subject(checker, ratio_bound):
    ladder = {"weights": [1], "shares": [1], "bids": [1, 1, F(2, 3)]}
    subject = {"n": 3 * 10**18, "p": "1e-40", "perturbation": "steps:3,3,2"}
    turns(checker, ratio_bound, F(9, 17), TINY, ladder=ladder, **subject)
    ladder["bids"][0] += F(1, 10**30)
    with pytest.raises(checker.Rejected, match="is not established"):
        checker.check(ratio_bound("0.6", ladder=ladder, **subject))


@pytest.mark.parametrize("explicit", [False, True])
def test_scores_that_the_digits_of_squares_cannot_rank(
    checker, ratio_bound, finite_ladder, explicit
):
    bid = checker.squares()[0].low  # times the first height, it seems to tie with the second
    ladder = {"ladder": {"weights": [1], "shares": [1], "bids": [bid]}, "n": 9, "p": "1e-9"}
    subject = {"instance": finite_ladder([1], [bid], "1e-9")} if explicit else ladder
    with pytest.raises(checker.Rejected, match="too close to tell"):
        checker.check(ratio_bound(2, perturbation="squares", **subject))


def test_many_steps_are_refused_and_do_not_exhaust_the_stack(checker, ratio_bound, finite_ladder):
    text = "steps:" + ",".join(map(str, range(300, 0, -1)))
    instance = finite_ladder([1, 1], [1], "1e-9", triangle=True)
    with pytest.raises(checker.Rejected, match="too large"):
        checker.check(ratio_bound(1, instance=instance, perturbation=text))
