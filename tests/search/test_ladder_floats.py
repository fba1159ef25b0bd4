"""The floats that propose ladders, held against the rigorous engine."""

import numpy as np
import pytest

from matchproof.engine.ladders import subject
from matchproof.search.ladder import finite_floats, ladder_search, limit_floats
from matchproof.search.ladder.certifying import short
from matchproof.search.ladder.finite_floats import Rungs
from matchproof.search.ladder.limit_floats import FloatLadder
from matchproof.search.runner import Settings


def uneven_shape(weights, stretches, rng):
    def falling(size):
        return np.sort(rng.integers(5, 200, size))[::-1] / 100

    shares = (1 + rng.multinomial(100 - weights, np.ones(weights) / weights)) / 100
    return FloatLadder(falling(weights), shares, falling(stretches))


def as_subject(floats):
    return {key: short(row, 6) for key, row in floats._asdict().items()}


@pytest.mark.parametrize(("weights", "stretches"), [(1, 1), (1, 30), (4, 3), (6, 50)])
def test_the_limit_is_the_engines(weights, stretches):
    shape = uneven_shape(weights, stretches, np.random.default_rng(stretches))
    ladder = ladder_search(Settings()).build(as_subject(shape))
    ratio, _ = limit_floats.ratio_and_slopes(shape)
    assert ratio == pytest.approx(float(subject.limit_ratio(ladder)), abs=1e-4)


@pytest.mark.parametrize("part", FloatLadder._fields)
def test_slopes_are_difference_quotients(part):
    rng = np.random.default_rng(3)
    shape = limit_floats.random_shape(5, 40, rng)
    ratio, slopes = limit_floats.ratio_and_slopes(shape)
    step = 1e-6 * rng.normal(size=len(getattr(shape, part)))
    moved = shape._replace(**{part: getattr(shape, part) * np.exp(step)})
    change = limit_floats.ratio_and_slopes(moved)[0] - ratio
    assert change == pytest.approx(getattr(slopes, part) @ step, rel=0.05)


@pytest.mark.parametrize("evaluations", [1, 2, 25])
def test_descent_keeps_its_budget_and_returns_a_ladder(monkeypatch, evaluations):
    real, met = limit_floats.ratio_and_slopes, []
    monkeypatch.setattr(
        limit_floats, "ratio_and_slopes", lambda *x: met.append(real(*x)) or met[-1]
    )
    start = limit_floats.random_shape(4, 30, np.random.default_rng(0))
    ratio, end = limit_floats.descend(start, 6, evaluations)
    assert len(met) == evaluations
    assert ratio == real(end)[0] == min(value for value, _ in met)
    assert (np.diff(end.weights) <= 0).all() and (np.diff(end.bids) <= 0).all()
    assert end.shares.sum() == pytest.approx(1)


@pytest.mark.parametrize(("resources", "weights"), [(2, 1), (4, 3), (6, 5), (6, 2), (12, 2)])
def test_a_finite_estimate_is_near_the_engines(resources, weights):
    rng = np.random.default_rng(resources)
    search = ladder_search(Settings(), resources=resources, weights=weights)
    rungs = finite_floats.random_rungs(resources - 1, weights, rng)
    g = finite_floats.sample(resources - 1, 2**14, rng)
    estimate = finite_floats.ratio(rungs, g, triangle=search.triangle)
    assert estimate == pytest.approx(float(search.judge(as_subject(rungs))), abs=2e-4)


@pytest.mark.parametrize("weights", [1, 2, 5])
def test_annealing_lowers_the_ratio_and_keeps_the_number_of_weights(weights):
    rng = np.random.default_rng(1)
    start = Rungs(finite_floats.random_rungs(5, weights, rng).weights, np.ones(5))
    g = finite_floats.sample(5, 256, rng)
    end = finite_floats.anneal(start, g, 300, rng, triangle=True)
    before, after = (finite_floats.ratio(rungs, g, triangle=True) for rungs in (start, end))
    assert after < before - 0.02
    assert len(set(end.weights)) == weights
    assert (np.diff(end.bids) <= 0).all()
