import numpy as np
from by_name import benchmark_of
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from matchproof import strategies
from matchproof.engine.benchmarks import omniscient
from matchproof.engine.definitions import paths
from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard
from matchproof.model import families


def few_edges(kind, n, m):
    return strategies.instances(kind, max_resources=n, max_arrivals=m)


@given(
    few_edges("general", 2, 3)
    | few_edges("general", 3, 2)
    | few_edges("time-correlated", 3, 2)
    | few_edges("time-correlated", 2, 3)
)
def test_omniscient_equals_enumeration(nu):
    guard = Guard("test", nu, 60)
    graph, expected = graph_of(nu, guard), paths.omniscient(nu)
    assert omniscient.by_bases(graph, guard) == expected
    assert omniscient.by_outcomes(graph, guard) == expected
    assert benchmark_of(nu, "omniscient") == expected


@given(strategies.instances(min_resources=3, min_arrivals=3, max_arrivals=4))
def test_bases_agree_with_best_matchings_on_larger_graphs(nu):
    guard = Guard("test", nu, 60)
    graph = graph_of(nu, guard)
    assert omniscient.by_bases(graph, guard) == omniscient.by_outcomes(graph, guard)


def test_omniscient_on_a_large_star():
    assert benchmark_of(families.star(50), "omniscient") == 1 - fmpq(49, 50) ** 50


@given(strategies.b_matchings(max_resources=8, max_arrivals=12, weights=st.integers(0, 9)))
def test_b_matching_agrees_with_an_assignment_solver(nu):
    copies = [i for i in range(nu.n) for _ in range(int(nu.b[i]))]
    worth = np.array([[int(nu.r[i]) * (i in row) for i in copies] for row in nu.edges])
    assert benchmark_of(nu) == int(worth[linear_sum_assignment(worth, maximize=True)].sum())


@settings(max_examples=100)
@given(
    strategies.adwords_instances(
        max_resources=3, min_arrivals=4, budgets=st.integers(3, 5), bids=st.integers(2, 4)
    )
)
def test_adwords_with_tight_budgets_equals_enumeration(nu):
    assert benchmark_of(nu) == paths.opt(nu, in_order=True)


def test_the_adwords_twin_earns_all_of_its_budgets():
    twin = families.hard_adwords(25)
    assert benchmark_of(twin) == sum(twin.b)
