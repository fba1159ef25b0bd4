from fractions import Fraction
from itertools import count
from unittest.mock import patch

import numpy as np
import pytest
from by_name import benchmark_of, ratio_of, value_of
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import estimate, strategies
from matchproof.algorithms import ALGORITHMS, Algorithm
from matchproof.engine import limits
from matchproof.engine.benchmarks import relaxation
from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard
from matchproof.errors import BadInput, TooLarge
from matchproof.model import Adwords, Instance, families

any_setting = (
    strategies.instances()
    | strategies.instances("time-correlated")
    | strategies.b_matchings()
    | strategies.adwords_instances()
)


def holds(result, value):
    return result.low <= float(value) <= result.high


@given(any_setting)
def test_the_interval_holds_the_exact_value(nu):
    for name in ALGORITHMS:
        assert holds(estimate(nu, name, samples=10_000), value_of(nu, name))


def test_a_long_shot_is_smoothed_for_a_rule_of_ones_own():
    def greedy(view):
        return max(view.options, key=lambda i: view.edges[i] * view.weights[i], default=None)

    nu = families.hard(2, fmpq(1, 10**30))
    result = estimate(nu, greedy, samples=1_000)
    assert holds(result, value_of(nu, "greedy"))
    assert result.high - result.low < 0.3


@settings(max_examples=100)
@given(any_setting)
def test_the_bounds_hold_opt_in_order_and_in_any_order(nu):
    bounds = relaxation.Relaxation(graph_of(nu, Guard("bounds", nu, 60)))
    lower, upper = bounds.lower(), bounds.upper()
    assert benchmark_of(nu, "opt-in-order") >= lower
    assert benchmark_of(nu) <= upper
    assert upper <= 3 * lower


@given(any_setting, st.sampled_from([-9, 60]))
def test_prices_enclose_the_lp_and_opt_even_without_time(nu, seconds):
    with patch.object(relaxation, "_SIMPLEX_VERTICES", 0):
        bounds = relaxation.Relaxation(graph_of(nu, Guard("bounds", nu, 60)), lambda: seconds)
    low, high = bounds.lower_on_lp(), bounds.upper()
    assert benchmark_of(nu, "opt-in-order") >= bounds.lower()
    assert low <= benchmark_of(nu, "lp").lo <= high
    if seconds > 0:
        assert not bounds.cut_short and high <= low * fmpq(101, 100)


def chain(n):
    rows = [{i: fmpq(1 + (t * i) % 9, 10) for i in range(t, t + 3)} for t in range(n)]
    return Instance.trusted([fmpq(1 + i % 7) for i in range(n + 2)], rows)


def test_a_large_lp_is_enclosed():
    nu = chain(1_300)
    result = estimate(nu, "greedy", "lp", samples=20)
    assert result.benchmark.lo <= benchmark_of(nu, "lp").lo <= result.benchmark.hi
    assert result.benchmark.width < result.benchmark.hi / 200 and not result.cut_short


def test_without_time_the_bounds_are_weaker_and_say_so(monkeypatch):
    nu = chain(1_300)
    full = estimate(nu, "greedy", samples=2)
    monkeypatch.setattr(limits.time, "thread_time", count(step=0.1).__next__)
    hurried = estimate(nu, "greedy", samples=2, max_seconds=1)
    assert hurried.opt_lower <= full.opt_upper < hurried.opt_upper
    assert hurried.cut_short and "time ran short" in str(hurried)


def test_a_benchmark_without_bounds_is_not_sent_back_to_estimate():
    with pytest.raises(TooLarge, match=r"needs the value of omniscient.*opt has bounds"):
        estimate(families.random_square(40), "greedy", "omniscient")


@given(any_setting, st.lists(st.integers(0, 8), min_size=4, max_size=4))
def test_any_prices_give_an_upper_bound(nu, eighths):
    graph = graph_of(nu, Guard("bounds", nu, 60))
    assert benchmark_of(nu) <= relaxation.dual_value(graph, [k << 45 for k in eighths[: nu.n]])


def test_a_long_shot_gets_a_narrow_interval_and_tight_bounds():
    nu = families.hard(12, fmpq(1, 10**30))
    result = estimate(nu, samples=20_000)
    assert holds(result, value_of(nu))
    assert result.high - result.low < 0.1
    assert (result.opt_upper - result.opt_lower) * 10**6 < 1
    assert result.ratio[0] <= float(ratio_of(nu)) <= result.ratio[1]


def test_seeds_too_rare_to_come_up_are_allowed_for():
    nu = Instance({"a": 1, "b": "1/100000"}, [{"a": 1, "b": 1}])
    result = estimate(nu, samples=100)
    assert result.mean == pytest.approx(1, abs=1e-12)
    assert holds(result, value_of(nu))


def test_ties_and_budgets_stay_exact_past_a_word():
    tiny = Fraction(1, 10**30)
    bids = Adwords({"a": 1 + tiny, "b": 5}, [{"a": 1}, {"a": 2, "b": 1}])
    assert estimate(bids, "greedy", samples=10).mean == pytest.approx(1)
    near_tie = Instance({"a": 1, "b": 1 + tiny}, [{"a": 1, "b": 1}, {"a": 1}])
    assert estimate(near_tie, "greedy", samples=10).mean == pytest.approx(2)
    loads = Instance({"a": 1, "b": 9}, [{"a": 2 * tiny}, {"b": tiny}, {"a": 1, "b": 1}])
    assert estimate(loads, "balance", samples=10).mean == pytest.approx(9)


def test_a_large_instance_is_estimated_reproducibly():
    nu = families.random_square(60)
    result = estimate(nu, samples=500, seed=3)
    assert result == estimate(nu, samples=500, seed=3)
    assert result.mean != estimate(nu, samples=500, seed=4).mean
    assert 0.85 * float(result.opt_upper) < float(result.opt_lower)


def test_an_estimate_is_labelled_and_its_json_has_its_interval():
    result = estimate(families.random_square(3), samples=100)
    assert str(result).startswith("algorithm  estimate: ")
    low, mean, high = (float(result.as_json()[key]) for key in ("low", "mean", "high"))
    assert result.low == low < mean < high == result.high


def test_with_nothing_left_to_chance_one_run_gives_the_value():
    result = estimate(families.triangle(5), "greedy")
    assert result.samples == 1 and 5 - 1e-6 < result.low <= 5 <= result.high


def test_without_edges_there_is_no_ratio():
    result = estimate(Instance({"a": 1}, [{}]))
    assert (result.high, result.opt_upper, result.ratio) == (0, 0, None)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"samples": 1}, BadInput, "samples: expected a whole number of 2 or more"),
        ({"seed": -1}, BadInput, "seed: expected a whole number of 0 or more"),
        ({"samples": 10**400}, TooLarge, "fewer `samples`"),
        ({"benchmark": lambda nu: 10**400}, TooLarge, "needs a benchmark from 1e-300 to 1e300"),
        ({"benchmark": lambda nu: "1e-400"}, TooLarge, "needs a benchmark from 1e-300 to 1e300"),
        ({"algorithm": Algorithm(discount=lambda load: -(10**400))}, TooLarge, "needs discounts"),
    ],
)
def test_bad_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        estimate(families.random_square(3), **options)


def test_rewards_past_the_range_of_floats_are_refused():
    with pytest.raises(TooLarge, match="scale the weights"):
        estimate(Instance({"a": "1e400"}, [{"a": 1}]))


@pytest.mark.parametrize("perturbation", ["linear", "steps:2,1", None])
@pytest.mark.parametrize(
    "parts",
    [
        {"worth": lambda p, r: 10 ** (400 * r)},
        {"worth": lambda p, r: 10 ** (400 * r), "discount": lambda load: 10**290 / (1 + load)},
        {"worth": lambda p, r: 10 ** (9 * r), "discount": lambda load: Fraction(1, 10**400)},
    ],
)
def test_scores_too_small_for_a_float_keep_their_order(parts, perturbation):
    nu = Instance({"a": 3, "c": 1, "b": 2}, [{"a": 1}, {"a": 1, "b": 1, "c": 1}])
    result = estimate(nu, Algorithm(**parts, perturbation=perturbation), samples=50)
    assert result.mean == pytest.approx(5)


def test_the_flattest_perturbation_is_simulated_without_ties():
    flat, nu = Algorithm(perturbation="exp:20"), families.triangle(2)
    assert len(set(flat.g.at(np.linspace(0, 1e-3, 10**4)))) == 10**4
    assert holds(estimate(nu, flat, samples=20_000), value_of(nu, flat))
    with pytest.raises(BadInput, match="BETA must be from 1/1000000 to 20"):
        Algorithm(perturbation="exp:21")


def test_options_may_be_numpys_and_the_benchmark_none():
    nu = families.triangle(2)
    given = estimate(nu, benchmark=None, samples=np.int64(50), seed=np.int64(3))
    assert given.as_json() == estimate(nu, samples=50, seed=3).as_json()
