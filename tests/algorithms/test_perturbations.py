"""Squares and steps of unequal lengths, wherever a perturbation is taken."""

import re
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given, settings

import matchproof as mp
from matchproof import Algorithm, Instance, strategies
from matchproof.algorithms import squares
from matchproof.algorithms.perturbations import perturbation_of
from matchproof.base.enclosure import Enclosure
from matchproof.errors import BadInput

THREE = Instance(
    {"a": 3, "b": 2, "c": 1},
    [{"a": "1/2", "b": "1/3", "c": "9/10"}, {"a": "1/4", "b": "2/3"}, {"a": "3/4"}],
)
GAMMA = Fraction("0.5661237926845599")


def highest(view):
    scores = {i: view.seeds[i] * p * view.weights[i] for i, p in view.edges.items()}
    return max((i for i in scores if i in view.available), key=scores.get, default=None)


def two(weight):
    """Earns 1 + weight if b, listed second, wins the first arrival; else just 1."""
    return Instance({"a": 1, "b": weight}, [{"a": 1, "b": 1}, {"a": 1}])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("steps:1@1/2,2@1/2", "rises from 1 to 2 at step 2"),
        ("steps:1@1/2,-1@1/2", "is negative: step 2"),
        ("steps:0@1/2,0@1/2", "is 0 everywhere"),
        ("steps:2@0.5,1@0.4", "lengths sum to '0.9', not to 1"),
        ("steps:2@3/2,1@-1/2", "step 2 has the length -1/2"),
        ("steps:2@1,1@0", "step 2 has the length 0"),
        ("steps:2@1,1", "step 2 has no length"),
        ("steps:2,1@1", "step 2 has a length, and step 1 has none"),
        ("steps:2@", "the length of the perturbation's step 1"),
        ("squares:2", "unknown perturbation"),
    ],
)
def test_a_bad_perturbation_is_refused_with_its_fault(text, message):
    with pytest.raises(BadInput, match=re.escape(message)):
        perturbation_of(text)


def test_a_name_reads_back_as_the_same_perturbation():
    for text in ("squares", "steps:0.5321@0.5746,1/3@0.4254", "steps:1,0.5"):
        assert perturbation_of(perturbation_of(text).name) == perturbation_of(text)


@pytest.mark.parametrize("order", ["given", "random"])
@pytest.mark.parametrize(
    "algorithm", ["perturbed-greedy", Algorithm(highest, perturbation="linear")]
)
def test_unequal_steps_are_repeated_equal_steps(algorithm, order):
    uneven, even = (
        mp.value(THREE, algorithm, perturbation=g, order=order)
        for g in ("steps:3@1/2,2@1/3,0@1/6", "steps:3,3,3,2,2,0")
    )
    assert uneven == even != mp.value(THREE, algorithm, perturbation="steps:3,2,0", order=order)


def test_gamma_solves_its_equation():
    root = squares.gamma(300)
    assert root.width < fmpq(1, 2**300)
    assert sum(root.lo ** (2**k) for k in range(9)) + fmpq(1, 2**400) < 1
    assert sum(root.hi ** (2**k) for k in range(9)) > 1


@pytest.mark.parametrize("error", [fmpq(1, 2), fmpq(1, 10**4), fmpq(1, 10**15), fmpq(1, 10**70)])
def test_the_first_steps_are_as_close_as_asked(error):
    lengths = squares.first_lengths(error)
    assert sum(lengths) == 1
    assert min(lengths) > 0
    shared = sum(min(x, squares.power(2**k, 400).lo) for k, x in enumerate(lengths))
    assert 1 - shared <= error


def test_equal_seeds_of_squares_tie_and_the_first_resource_wins():
    # Both draw the same step with chance Γ² + Γ⁴ + … = 1 − Γ.
    found = mp.value(two(1), perturbation="squares", width=fmpq(1, 10**40))
    assert found.width <= fmpq(1, 10**40)
    assert 1 + squares.gamma(200) / 2 in found


def test_a_value_that_no_seed_of_squares_changes_is_exact():
    both = Instance({"a": 2, "b": 1}, [{"a": 1, "b": 1}] * 2)
    assert mp.value(both, perturbation="squares") == 3
    alone = Instance({"a": 1}, [{"a": "1/2"}] * 10)
    assert mp.value(alone, perturbation="squares") * 1024 == 1023


def test_a_weight_beside_gamma_falls_on_the_right_side():
    root = squares.gamma(400)
    below, above = (mp.value(two(x), perturbation="squares") for x in (root.lo, root.hi))
    assert abs(float(above - below) - GAMMA**4) < 1e-11  # b has Γ, a has Γ², and b's weight is Γ


@settings(max_examples=25)
@given(strategies.instances(max_resources=3, max_arrivals=3))
def test_squares_is_close_to_its_rounding_as_a_score_and_as_a_rule(nu):
    heights = [GAMMA ** (2**k) for k in range(6)]
    lengths = [*heights[:-1], 1 - sum(heights[:-1])]
    near = "steps:" + ",".join(f"{h}@{x}" for h, x in zip(heights, lengths, strict=True))
    expected = Enclosure.of(mp.value(nu, perturbation=near))
    for algorithm in ("perturbed-greedy", Algorithm(highest, perturbation="linear")):
        found = Enclosure.of(mp.value(nu, algorithm, perturbation="squares"))
        assert abs(found - expected) < fmpq(1, 10**10)


def test_the_seeds_that_stand_for_all_reach_as_deep_as_the_comparisons():
    def run(seeds):
        return seeds[0] > seeds[1], seeds[1] * 10**30 > seeds[0], seeds[1] * 10**30 > 1

    every = {run([squares.Height(j), squares.Height(k)]) for j in range(11) for k in range(11)}
    assert set(squares.for_every_seed(2, run)) == every
    assert len(every) == 5


def test_a_rule_that_adds_seeds_of_squares_is_refused():
    adding = Algorithm(
        lambda view: "a" if view.seeds["a"] + 1 > 1 else None, perturbation="squares"
    )
    with pytest.raises(BadInput, match="uses a seed of squares"):
        mp.value(two(1), adding)


def test_match_chances_under_squares():
    chances = mp.match_chances(two(1), perturbation="squares")
    assert squares.gamma() / 2 in chances[1, "b"]
    alone = Instance({"a": 1}, [{"a": "1/2"}, {"a": 1}])
    assert mp.match_chances(alone, perturbation="squares")[2, "a"] == Fraction(1, 2)


@pytest.mark.parametrize("g", ["squares", "steps:3@0.7,1@0.3"])
def test_a_reduction_is_decided(g):
    nu = Instance({"a": 3, "b": 2}, [{"a": "1/2", "b": "1/2"}, {"a": "1/3"}])
    assert mp.check_reduction("lemma-3.1", nu, perturbation=g)
    assert not mp.check_reduction(lambda _: [(1, two(1))], nu, perturbation=g)


@pytest.mark.parametrize("g", ["squares", "steps:3@0.9,1@0.1"])
@pytest.mark.parametrize(
    "algorithm", ["perturbed-greedy", Algorithm(highest, perturbation="linear")]
)
def test_an_estimate_holds_the_value(algorithm, g):
    found = mp.estimate(two(1), algorithm, perturbation=g, samples=4000, seed=1)
    assert found.low < float(mp.value(two(1), perturbation=g)) < found.high < found.low + 0.2
