"""The floats only propose, but they must be floats of the right quantity."""

from random import Random

import pytest
from by_name import ratio_of
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.algorithms import ALGORITHMS, GREEDY
from matchproof.engine.choice.for_benchmarks import BENCHMARKS
from matchproof.model import Instance
from matchproof.search.proposals import float_ratio
from matchproof.search.space import CLASSES, FLOOR, Space, exactly

sizes = st.integers(1, 3)


def wander(space, rng):
    point = space.random(rng)
    for _ in range(rng.randrange(30)):
        there = space.nudged(space.jumped(point, rng), rng, 1)
        if not space.parts["s"] or there[space.parts["s"]].any():
            point = there
    return point


def instance(space, point):
    return space.instance([exactly(x) for x in point])


@pytest.mark.parametrize("benchmark", [name for name in BENCHMARKS if BENCHMARKS[name].kernel])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=25)
@given(sizes, sizes, st.sampled_from(["general", *CLASSES, "time-correlated"]), st.integers())
def test_the_float_ratio_is_close_to_the_exact_one(algorithm, benchmark, n, m, kind, seed):
    space, rng = Space(n, m, kind), Random(seed)
    point = wander(space, rng)
    estimate = float_ratio(space, ALGORITHMS[algorithm], BENCHMARKS[benchmark], 8192, rng)(point)
    exact = ratio_of(instance(space, point), algorithm, benchmark)
    error = 2e-3 if algorithm == "perturbed-greedy" else 1e-4
    assert estimate == pytest.approx(float("inf") if exact is None else float(exact), abs=error)


@pytest.mark.parametrize("n", [6, 7])
def test_the_omniscient_benchmark_on_both_sides_of_the_kernels_limit(n):
    space, rng = Space(n, 1, "per-resource"), Random(3)
    point = space.random(rng)
    exact = ratio_of(instance(space, point), GREEDY, "omniscient")
    assert float_ratio(space, GREEDY, BENCHMARKS["omniscient"], 1, rng)(point) == pytest.approx(
        float(exact)
    )


@pytest.mark.parametrize("kind", CLASSES)
@settings(max_examples=10)
@given(sizes, sizes, st.integers())
def test_rounding_gives_a_valid_instance_of_the_class_and_keeps_the_ratio(kind, n, m, seed):
    space, rng = Space(n, m, kind), Random(seed)
    ratio = float_ratio(space, ALGORITHMS["ranking"], BENCHMARKS["opt"], 512, rng)
    point = min(wander(space, rng), space.random(rng), key=ratio)
    rounded = space.rounded(point, ratio, slack=1e-6)
    nu = instance(space, rounded)
    assert nu == Instance(nu.resources, nu.arrivals, nu.joint)
    assert space.holds(nu)
    assert ratio(rounded) <= ratio(point) + 1e-3


@given(st.integers())
def test_rounding_keeps_a_ratio_that_jumps_at_ties_of_extreme_weights(seed):
    space, rng = Space(2, 2, "general"), Random(seed)

    def ratio(point):
        a, b = instance(space, point).r
        return float(a <= b)

    point = wander(space, rng)
    point[space.parts["e"]] = point[space.parts["e"]].clip(FLOOR)
    assert ratio(space.rounded(point, ratio, slack=1e-6)) <= ratio(point)


@pytest.mark.parametrize(
    ("rows", "joint", "classes"),
    [
        ([[1, 1], [1, 0]], None, set(CLASSES)),
        ([[0.5, 0.5], [0.5, 0]], None, set(CLASSES) - {"deterministic"}),
        ([[0.5, 0.5], [1, 1]], None, {"per-arrival", "decomposable", "general"}),
        (
            [[0.5, 1], [0.5, 1]],
            None,
            {"per-resource", "decomposable", "general", "time-correlated"},
        ),
        ([[1, 0.5], [0.5, 0.25]], None, {"decomposable", "general"}),
        ([[1, 0.5], [0.5, 1]], None, {"general"}),
        ([[1, 1], [1, 0]], {"01": 0.5, "10": 0.5}, {"time-correlated"}),
        ([[1, 1]], None, set()),
    ],
)
def test_a_space_holds_just_its_shape_and_class(rows, joint, classes):
    nu = Instance({"a": 1, "b": 1}, [dict(zip("ab", row, strict=True)) for row in rows], joint)
    assert {kind for kind in CLASSES if Space(2, 2, kind).holds(nu)} == classes
