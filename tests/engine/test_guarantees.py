"""Both ends of the competitive ratio, against their definitions and figures computed apart."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import matchproof as mp
from matchproof import strategies
from matchproof.algorithms import squares
from matchproof.algorithms.perturbations import perturbation_of, steps_of
from matchproof.engine.guarantees import conditions
from matchproof.engine.guarantees.ends import ends
from matchproof.engine.guarantees.pieces import pieces_of
from matchproof.errors import BadInput


@st.composite
def steps(draw):
    heights = [draw(st.integers(1, 12))]
    heights += sorted(draw(st.lists(st.integers(0, heights[0]), max_size=7)), reverse=True)
    weights = [draw(st.integers(1, 9)) for _ in heights]
    return steps_of(list(map(fmpq, heights)), [fmpq(x, sum(weights)) for x in weights])


def left_side(g, scale, tau):
    scaled = [(scale * h, x) for h, x in zip(g.heights, g.lengths, strict=True)]
    return tau + sum(x * min(1 - h, 1 - tau / h) for h, x in scaled if h > tau)


def least_by_definition(g, scale):
    taus = [*(scale * h for h in g.heights), *(fmpq(k, 30) for k in range(31))]
    return min(left_side(g, scale, tau) for tau in taus)


@given(steps())
def test_steps_get_their_least_left_side_at_the_best_scale(g):
    found = ends(g, "opt")
    assert found.lower == least_by_definition(g, found.scale) <= found.upper
    largest = 1 / g.heights[0]
    for nudge in (fmpq(1, 10**30), fmpq(-1, 10**30)):  # it is concave, so a local best is the best
        assert least_by_definition(g, min(largest, found.scale + nudge)) <= found.lower
    assert conditions.holds(g, found.scale, found.lower, "opt")
    assert not conditions.holds(g, found.scale, found.lower + fmpq(1, 10**30), "opt")


def test_no_level_is_missed_at_any_scale():
    rng = random.Random(0)
    for _ in range(200):
        heights = sorted((fmpq(rng.randint(1, 60)) for _ in range(12)), reverse=True)
        weights = [rng.randint(1, 9) ** 3 for _ in heights]
        g = steps_of(heights, [fmpq(x, sum(weights)) for x in weights])
        scale = fmpq(rng.randint(1, 20), 20) / heights[0]
        found, tau = conditions.least(pieces_of(g), scale, "opt", exact=True)
        assert found == left_side(g, scale, tau) == least_by_definition(g, scale)


@given(steps())
def test_the_upper_end_of_steps_is_the_root_or_where_they_vanish(g):
    upper, start, integral = ends(g, "lp").upper, 0, 0
    for height, length in zip(g.heights, g.lengths, strict=True):
        integral += max(0, min(length, upper - start)) / height if height else 0
        start += length * bool(height)
    mean = sum(h * x for h, x in zip(g.heights, g.lengths, strict=True))
    assert mean * integral == 1 - upper or (upper == start and mean * integral < 1 - upper)


@settings(max_examples=30)
@given(steps(), strategies.instances(max_resources=3, max_arrivals=3))
def test_no_instance_falls_below_the_lower_end(g, nu):
    for benchmark in ("opt", "lp"):
        lower = mp.guarantee(g.name, benchmark).lower
        assert mp.value(nu, perturbation=g.name) >= lower * mp.value(nu, benchmark)


@pytest.mark.parametrize(
    ("g", "benchmark", "both"),
    [
        ("steps:1", "opt", "1/2"),
        ("steps:7,7", "lp", "1/2"),
        ("steps:3,3,2", "opt", "9/17"),
        ("steps:9,9,9,9,9,5,5,5,5", "opt", "81/146"),
    ],
)
def test_ends_that_meet(g, benchmark, both):
    found = ends(perturbation_of(g), benchmark)
    assert str(found.lower) == str(found.upper) == both


@pytest.mark.parametrize(
    ("g", "benchmark", "lower", "upper"),
    [
        ("exp:1", "opt", 0.5171, 0.5712),
        ("exp:1", "lp", 0.4864, 0.5712),
        ("exp:3", "opt", 0.5547, 0.5591),
        ("linear", "opt", 0.4762, 0.5737),
        ("exp:1e-6", "lp", 0.4483, 0.5737),
        ("steps:3,3,2", "lp", 0.5264, 0.5295),
    ],
)
def test_known_figures(g, benchmark, lower, upper):
    found = ends(perturbation_of(g), benchmark)
    assert 0 <= float(found.lower) - lower < 1e-4
    assert 0 <= upper - float(found.upper) < 1e-4


@pytest.mark.parametrize("benchmark", ["opt", "lp"])
@pytest.mark.parametrize("name", ["linear", "exp:2", "exp:20"])
def test_a_curves_lower_end_is_just_below_its_least_left_side(name, benchmark):
    found = ends(g := perturbation_of(name), benchmark)
    heights = float(found.scale) * g.at((np.arange(20_000) + 0.5) / 20_000)

    def side(tau):
        w = np.maximum(0, 1 - tau / heights)
        return tau + np.minimum(1 - heights, w if benchmark == "opt" else 1 - np.exp(-w)).mean()

    least = min(map(side, [*np.linspace(0, 0.6, 400), heights[0]]))
    assert 0 < least - float(found.lower) < 3e-5


def test_coarse_pieces_lose_but_stay_sound():
    g, scale = perturbation_of("exp:1"), fmpq(1076, 1000)
    cuts = ([fmpq(k, n) for k in range(1, n)] for n in (1, 3, 10, 100))
    found = [conditions.least(pieces_of(g, some), scale, "opt")[0] for some in cuts]
    assert found == sorted(found)
    assert 0.5169 < float(found[-1]) < 0.51718


def test_a_scale_that_lifts_g_above_1_is_refused():
    with pytest.raises(BadInput, match="does not bring the perturbation into"):
        conditions.holds(perturbation_of("steps:3,2"), fmpq(1, 2), fmpq(0), "opt")


def test_squares_has_gamma_at_both_ends():
    ratio = mp.guarantee("squares").ratio
    assert squares.gamma() in ratio
    assert ratio.width <= fmpq(1, 10**12)


@pytest.mark.parametrize(
    ("benchmark", "most", "least"),
    [("opt", None, "0.566123"), ("opt", 2, "0.5549"), ("lp", 3, "0.532"), ("lp", 1, "0.5")],
)
def test_the_best_steps(benchmark, most, least):
    found = mp.guarantee(benchmark=benchmark, best=True, steps=most)
    assert found.lower >= Fraction(least)
    assert found.perturbation.count("@") <= (most or 6)
    assert mp.guarantee(found.perturbation, benchmark).lower == found.lower


def test_a_function_is_sampled_and_says_so():
    found = mp.guarantee(lambda y: 3 if y < 2 / 3 else 2)
    assert found.lower <= Fraction(9, 17) <= found.upper <= found.lower + Fraction(1, 10**6)
    assert "never rises" in found.assumes
    assert found.assumes in repr(found)
    assert mp.guarantee("steps:1").assumes is None


def test_a_smooth_function_is_close_to_its_built_in():
    sampled, known = mp.guarantee(lambda y: 1 - math.exp(y - 1)), mp.guarantee()
    assert known.ratio in sampled.ratio
    assert sampled.ratio.width - known.ratio.width < fmpq(1, 10**4)


def test_many_steps_with_long_numbers_are_rounded_outward():
    g = steps_of([fmpq(10**30 + 1 - k * 10**27, 10**30 + k) for k in range(100)])
    found = ends(g, "opt")
    assert 0 <= least_by_definition(g, found.scale) - found.lower < fmpq(1, 10**11)
