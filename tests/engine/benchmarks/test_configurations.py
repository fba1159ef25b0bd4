"""The configuration LPs against their definitions, and the order of all benchmarks."""

from itertools import combinations, permutations
from math import prod

import pytest
from by_name import benchmark_of
from flint import fmpq
from hypothesis import given

from matchproof import Adwords, BMatching, Instance, NotApplicable, TooLarge, ratio, strategies
from matchproof.engine.benchmarks.configurations import PLAIN, STOCHASTIC
from matchproof.engine.choice.for_benchmarks import BENCHMARKS
from matchproof.engine.linear.program import LinearProgram
from matchproof.engine.linear.simplex import maximise

AT_MOST = {
    ("opt-in-order", "opt"),
    ("opt-in-order", "omniscient"),
    ("opt-in-order", "lp"),
    ("opt-in-order", STOCHASTIC),
    ("opt", "omniscient"),
    ("opt", "lp"),
    (PLAIN, "lp"),
    (STOCHASTIC, "lp"),
}
WITNESSES = [
    Instance({"a": 1}, [{"a": "2/3"}, {"a": "1/2"}]),
    Instance({"a": 1, "b": 2}, [{"a": "1/2", "b": "1/2"}]),
    Instance({"a": 1, "b": 1}, [{"a": "2/3"}, {"a": "2/3", "b": "1/2"}]),
    Instance({"a": 2, "b": 1}, [{"a": "2/3", "b": 1}, {"a": "2/3", "b": "2/3"}]),
    Instance({"a": 2, "b": 1}, [{"b": "2/3"}, {"a": "1/2", "b": "2/3"}, {"a": "1/2", "b": 1}]),
]


def by_definition(nu, name):
    gains, columns = [], []
    for i in range(nu.n):
        p = {t: row[i] for t, row in enumerate(nu.marginals) if i in row}
        for members in (s for size in range(len(p)) for s in combinations(p, size + 1)):
            failing = [prod((1 - p[s] for s in members[:k]), start=fmpq(1)) for k in range(13)]
            worth = min(nu.b[i], sum(p[t] for t in members)) if name == PLAIN else 1 - failing[-1]
            charges = {t: fmpq(1) if name == PLAIN else failing[k] for k, t in enumerate(members)}
            gains.append(nu.r[i] * worth)
            columns.append({t: x for t, x in charges.items() if x} | {nu.m + i: fmpq(1)})
    return maximise(LinearProgram(gains, columns, [fmpq(1)] * (nu.m + nu.n))).value


def all_values(nu):
    return {name: benchmark_of(nu, name).lo for name in BENCHMARKS}


def test_the_reference_values():
    nu = Instance(
        {"a": 1, "b": 2}, [{"a": "2/3", "b": "2/3"}, {"a": "1/2", "b": "2/3"}, {"b": "1/2"}]
    )
    assert [str(benchmark_of(nu, x)) for x in (PLAIN, STOCHASTIC, "opt")] == [
        "8/3",
        "7/3",
        "91/36",
    ]
    arrivals = [{"a": "1/2", "b": "1/3", "c": "9/10"}, {"a": "1/4", "b": "2/3"}, {"a": "3/4"}]
    assert benchmark_of(Instance({"a": 3, "b": 2, "c": 1}, arrivals), PLAIN) == "269/60"


@pytest.mark.parametrize("name", [PLAIN, STOCHASTIC])
@given(strategies.instances(max_resources=4, max_arrivals=6))
def test_it_is_the_program_over_all_sets(name, nu):
    assert benchmark_of(nu, name) == by_definition(nu, name)


@given(
    strategies.instances("time-correlated")
    | strategies.b_matchings()
    | strategies.adwords_instances()
)
def test_the_configuration_lp_in_other_settings(nu):
    assert benchmark_of(nu, PLAIN) == by_definition(nu, PLAIN) <= benchmark_of(nu, "lp").lo


@given(strategies.instances())
def test_the_order_of_the_benchmarks(nu):
    found = all_values(nu)
    assert [(low, high) for low, high in AT_MOST if found[low] > found[high]] == []


def test_no_other_two_benchmarks_are_in_order():
    found = list(map(all_values, WITNESSES))
    pairs = permutations(BENCHMARKS, 2)
    assert {(a, b) for a, b in pairs if all(x[a] <= x[b] for x in found)} == AT_MOST


def test_twelve_neighbours_are_served_and_thirteen_refused():
    def star(m):
        return Instance({"a": 1}, [{"a": fmpq(1, 13 + t)} for t in range(m)])

    assert benchmark_of(star(12), PLAIN) == benchmark_of(star(12), "lp")
    with pytest.raises(TooLarge, match="at most 12 neighbours for each resource, and 'a' has 13"):
        benchmark_of(star(13), PLAIN)
    assert benchmark_of(star(40), STOCHASTIC) == benchmark_of(star(40), "opt")


@pytest.mark.parametrize(
    "nu",
    [
        Instance({"a": 1}, [{"a": "1/2"}], {"1": "1/3", "0": "2/3"}),
        Adwords({"a": 1}, [{"a": 1}]),
        BMatching({"a": 1}, [["a"]], {"a": 2}),
    ],
)
def test_the_stochastic_form_needs_independent_rewards(nu):
    with pytest.raises(NotApplicable, match="only for stochastic rewards that are independent"):
        benchmark_of(nu, STOCHASTIC)


def test_the_stochastic_form_depends_on_the_order():
    with pytest.raises(ValueError, match="is held to the given order"):
        ratio(WITNESSES[0], "greedy", STOCHASTIC, order="random")
    assert ratio(WITNESSES[0], "greedy", PLAIN, order="random") * 6 == 5
