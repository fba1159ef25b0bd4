import subprocess
import sys
from itertools import permutations
from math import factorial

import pytest
from by_name import benchmark_of, ratio_of, value_of
from engine_helpers import overlap
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import evaluate, grid, strategies
from matchproof.algorithms import (
    ALGORITHMS,
    BALANCE,
    GREEDY,
    PERTURBED_GREEDY,
    RANKING,
    Algorithm,
)
from matchproof.engine.definitions import paths
from matchproof.engine.seeds import cells, integrals
from matchproof.errors import BadInput
from matchproof.model import Adwords, BMatching, Instance, families

OPTIMA = ["opt", "opt-in-order", "omniscient"]
SMALL = {"max_resources": 3, "max_arrivals": 4}
stochastic = st.sampled_from(["general", "identical", "deterministic", "time-correlated"]).flatmap(
    lambda kind: strategies.instances(kind, **SMALL)
)
any_setting = stochastic | strategies.b_matchings(**SMALL) | strategies.adwords_instances(**SMALL)
many = settings(max_examples=150)

THREE = Instance(
    {"a": 3, "b": 2, "c": 1},
    [{"a": "1/2", "b": "1/3", "c": "9/10"}, {"a": "1/4", "b": "2/3"}, {"a": "3/4"}],
)


def rounds_to(value, digits):
    """Return whether a 12-place decimal is the rounding of a number in the enclosure."""
    near = fmpq(int(digits.replace(".", "")), 10**12)
    return value.lo - fmpq(1, 2 * 10**12) <= near <= value.hi + fmpq(1, 2 * 10**12)


def enumerated_ranking(nu):
    runs = (paths.value(nu, RANKING, seed) for seed in permutations(range(1, nu.n + 1)))
    return sum(runs) / factorial(nu.n)


def test_reference_ranking_on_the_triangle():
    found = [value_of(families.triangle(n), "ranking") * factorial(n) for n in range(1, 8)]
    assert found == [1, 3, 13, 67, 411, 2921, 23633]


def test_reference_two_weights():
    nu = Instance({"a": 2, "b": 1}, [{"a": 1, "b": 1}, {"a": 1}])
    assert rounds_to(value_of(nu), "2.209328143539")


def test_reference_general_probabilities():
    assert rounds_to(value_of(THREE), "3.915157982136")
    assert value_of(THREE, "greedy") == "95/24"
    assert value_of(THREE, "ranking") == "4019/1080"
    assert benchmark_of(THREE) == "139/30"
    assert benchmark_of(THREE, "opt-in-order") == "269/60"


def test_reference_correlated_opt():
    both = {"a": 1, "b": "1/2"}
    nu = Instance({"a": 2, "b": 1}, [both, both, {"a": 1}], {"110": "1/2", "001": "1/2"})
    assert benchmark_of(nu) == "9/4"


def test_reference_hard_instance_of_size_2():
    result = evaluate(families.hard(2))
    assert rounds_to(result.algorithm, "2.288661671864")
    assert rounds_to(result.benchmark, "3.225577090223")


@many
@given(any_setting)
def test_opt_equals_enumeration(nu):
    assert benchmark_of(nu) == paths.opt(nu)
    assert benchmark_of(nu, "opt-in-order") == paths.opt(nu, in_order=True)


@pytest.mark.parametrize("kind", ["general", "time-correlated"])
def test_every_small_graph_equals_enumeration(kind):
    """Sampling can miss a shape, such as a resource that one arrival passes over."""
    for nu in grid(kind, max_resources=2, probabilities=["1/3", 1], up_to_order=True):
        assert benchmark_of(nu) == paths.opt(nu)
        assert benchmark_of(nu, "opt-in-order") == paths.opt(nu, in_order=True)
        assert value_of(nu, "greedy") == paths.value(nu, GREEDY)
        assert value_of(nu, "balance") == paths.value(nu, BALANCE)
        assert value_of(nu, "ranking") == enumerated_ranking(nu)


@given(strategies.b_matchings(**SMALL) | strategies.adwords_instances(**SMALL))
def test_every_best_policy_with_budgets_is_opt_star(nu):
    assert all(benchmark_of(nu, name) == paths.opt(nu) for name in OPTIMA)


@many
@given(any_setting)
def test_exact_algorithms_equal_enumeration(nu):
    assert value_of(nu, "greedy") == paths.value(nu, GREEDY)
    assert value_of(nu, "balance") == paths.value(nu, BALANCE)
    assert value_of(nu, "ranking") == enumerated_ranking(nu)


@many
@given(any_setting)
def test_perturbed_greedy_equals_enumeration_on_each_cell(nu):
    width = fmpq(1, 10**20)
    found = cells.explore(nu.n, lambda seed: paths.value(nu, PERTURBED_GREEDY, seed))
    expected, value = integrals.expectation(found, width), value_of(nu, width=width)
    assert overlap(value, expected)
    assert value.width <= width
    assert value.is_exact == expected.is_exact


@given(
    strategies.instances(min_resources=6, max_resources=8, min_arrivals=3)
    | strategies.instances("time-correlated", min_resources=6, max_resources=7)
    | strategies.adwords_instances(min_resources=6, max_resources=7)
)
def test_splitting_and_forgetting_change_no_value(nu):
    for rule in (GREEDY, BALANCE):
        assert value_of(nu, rule) == paths.value(nu, rule)


@settings(max_examples=15)
@given(
    strategies.b_matchings(min_resources=5, max_resources=5, min_arrivals=3)
    | strategies.instances(min_resources=5, max_resources=5, min_arrivals=3)
)
def test_ranking_on_five_resources_equals_enumeration(nu):
    assert value_of(nu, "ranking") == enumerated_ranking(nu)


@given(any_setting)
def test_a_lottery_with_full_memory_equals_enumeration(nu):
    def choose(view):
        fresh = [i for i in view.options if all(past.resource != i for past in view.history)]
        return {choice: fmpq(1, len(fresh) + 1) for choice in [None, *fresh]}

    rule = Algorithm(choose)
    assert value_of(nu, rule) == paths.value(nu, rule)


def test_equal_scores_give_an_exact_value_even_on_a_ladder():
    assert value_of(families.triangle(7)) == fmpq(23633, 5040)


def test_cells_of_one_value_give_an_exact_value():
    both = {"a": 1, "b": 1}
    assert value_of(Instance({"a": 2, "b": 1}, [both, both])) == 3


def test_a_large_ladder_is_recognised():
    result = evaluate(families.hard(32))
    assert "ladder" in result.algorithm.method
    assert abs(float(result.ratio) - 0.631972) < 1e-6
    assert result.ratio.width <= fmpq(1, 10**6)


@pytest.mark.parametrize("places", [1, 4, 12, 80])
@pytest.mark.parametrize("scale", [fmpq(1, 10**40), fmpq(1), fmpq(10**40)])
def test_the_value_and_the_ratio_meet_any_width_at_any_scale(places, scale):
    width = fmpq(1, 10**places)
    result = evaluate(Instance.trusted([r * scale for r in THREE.r], THREE.edges), width=width)
    assert max(result.algorithm.width, result.ratio.width) <= width
    assert overlap(result.ratio, ratio_of(THREE))


def test_a_long_shot_of_huge_weight_comes_near_its_adwords_twin():
    nu, twin = families.hard(2, fmpq(1, 10**30)), families.hard_adwords(2)
    assert abs(float(ratio_of(nu) - ratio_of(twin))) < 1e-11


@pytest.mark.parametrize(
    "nu",
    [
        Instance({}, []),
        Instance({"a": 1}, [{}]),
        Instance({"a": 0, "b": 0}, [{"a": 1, "b": 1}]),
        Instance({"a": 1}, [{"a": 1}], {"0": 1}),
        Instance({"a": 1}, [{}, {}], {"01": "1/2", "10": "1/2"}),
        BMatching({"a": 1}, [], {"a": 1}),
        Adwords({"a": 0}, [{"a": 1}]),
    ],
)
def test_a_benchmark_of_zero_has_no_ratio(nu):
    for name, benchmark in zip(ALGORITHMS, [*OPTIMA, "lp"], strict=True):
        result = evaluate(nu, name, benchmark)
        assert (result.algorithm, result.benchmark, result.ratio) == (0, 0, None)


def test_without_a_benchmark_there_is_only_the_value():
    result = evaluate(THREE, "greedy", None)
    assert (result.algorithm, result.benchmark, result.ratio) == ("95/24", None, None)


def test_one_resource_and_many_arrivals():
    nu = Instance.trusted([fmpq(3)], [{0: fmpq(1, 1000)}] * 3_000)
    expected = 3 * (1 - fmpq(999, 1000) ** 3_000)
    assert all(benchmark_of(nu, name) == expected for name in OPTIMA)
    assert all(value_of(nu, name) == expected for name in ALGORITHMS)


def test_two_resources_and_many_arrivals_need_no_recursion():
    m, miss = 1_200, fmpq(99, 100)
    nu = Instance.trusted([fmpq(1)] * 2, [dict.fromkeys(range(2), 1 - miss)] * m)
    expected = 2 - 2 * miss**m - m * (1 - miss) * miss ** (m - 1)  # the mean of min(successes, 2)
    assert benchmark_of(nu) == benchmark_of(nu, "opt-in-order") == expected
    assert all(value_of(nu, name) == expected for name in ("ranking", "greedy"))


def test_components_add_up():
    rows = [{3 * k + i: p for i, p in row.items()} for row in THREE.edges for k in range(20)]
    result = evaluate(Instance.trusted(THREE.r * 20, rows))
    assert result.benchmark == 20 * fmpq(139, 30)
    assert overlap(result.algorithm, 20 * value_of(THREE))
    assert result.algorithm.width <= fmpq(1, 10**12)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"benchmark": "best"}, "unknown benchmark 'best'"),
        ({"algorithm": "best"}, "unknown algorithm 'best'"),
        ({"width": fmpq(0)}, "width: 0 is not positive"),
        ({"max_seconds": float("nan")}, "max_seconds: expected a positive number"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(BadInput, match=message):
        evaluate(THREE, **options)


def test_small_instances_load_no_compiler():
    script = (
        "import sys\n"
        "from matchproof import evaluate\n"
        "from matchproof.model.families import random_square\n"
        "evaluate(random_square(3))\n"
        "print('numpy' in sys.modules)\n"
        "evaluate(random_square(8), 'ranking')\n"
        "print('numba' in sys.modules)\n"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "False"]
