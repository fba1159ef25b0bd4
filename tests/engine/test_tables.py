from fractions import Fraction
from itertools import permutations
from math import factorial

import pytest
from by_name import benchmark_of
from engine_helpers import prepared
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import strategies
from matchproof.algorithms import RANKING
from matchproof.engine import lattice
from matchproof.engine.benchmarks import branching, opt_tables, policies
from matchproof.engine.definitions import paths
from matchproof.engine.graph import parts
from matchproof.engine.online import ranking_tables
from matchproof.model import Instance
from matchproof.model.families import random_square

HAIR = Fraction(1, 10**25)
near_ties = {
    "probabilities": st.sampled_from([Fraction(1, 3), Fraction(1, 3) + HAIR, 1 - HAIR, HAIR]),
    "weights": st.sampled_from([1, 1 + HAIR, 1 / HAIR]),
}
# Differences of about one unit in the rounded tables.
close_calls = {
    "probabilities": st.integers(-6, 6).map(lambda k: Fraction(1, 3) + Fraction(k, 2**32)),
    "weights": st.integers(0, 6).map(lambda k: 1 + Fraction(k, 2**31)),
}
SMALL = {"max_resources": 4, "max_arrivals": 4}


@st.composite
def with_twins(draw):
    nu = draw(strategies.instances(max_resources=2, max_arrivals=2))
    resources = draw(st.lists(st.integers(0, nu.n - 1), min_size=1, max_size=4))
    arrivals = draw(st.lists(st.sampled_from(nu.edges), min_size=1, max_size=4))
    rows = [{k: row[i] for k, i in enumerate(resources) if i in row} for row in arrivals]
    return Instance.trusted([nu.r[i] for i in resources], rows)


@st.composite
def near_overflow(draw):
    """Draw an instance whose tables' largest entry lies just below or above a power of two."""
    nu = draw(strategies.instances(weights=st.integers(1, 3), **SMALL))
    graph = prepared(nu)[0]
    largest = sum(graph.r) * graph.scale() * draw(st.sampled_from([1, factorial(nu.n)]))
    factor = 2 ** draw(st.sampled_from([31, 32, 63, 64])) // largest + draw(st.integers(0, 1))
    return Instance.trusted([r * max(1, factor) for r in nu.r], nu.edges)


instances = st.one_of(
    strategies.instances(**SMALL),
    strategies.instances("identical", weights=st.just(1), **SMALL),
    strategies.instances(**near_ties, **SMALL),
    strategies.instances(**close_calls, **SMALL),
    with_twins(),
    near_overflow(),
)


@settings(max_examples=150)
@given(instances)
def test_every_method_for_opt_equals_enumeration(nu):
    graph, guard = prepared(nu)
    best, best_in_order = paths.opt(nu), paths.opt(nu, in_order=True)
    assert branching.value(graph, guard) == best
    assert policies.in_order(graph, guard) == best_in_order
    pruned = branching.without_beaten_edges(graph)
    assert branching.value(pruned, guard) == best
    assert policies.in_order(pruned, guard) == best_in_order
    for compiled in (False, True):
        assert opt_tables.exact(graph, guard, compiled=compiled) == best
        assert opt_tables.in_order(graph, guard, compiled=compiled) == best_in_order
        shortlisted = (
            opt_tables.shortlisted(part, guard, patience=10**9, compiled=compiled)
            for part in parts(graph)
        )
        assert sum(shortlisted) == best


@settings(max_examples=40)
@given(strategies.instances(min_resources=4, min_arrivals=5, **close_calls))
def test_rounding_rules_out_no_best_move(nu):
    graph, guard = prepared(nu)
    for part in parts(graph):
        assert opt_tables.shortlisted(part, guard, patience=10**9) == branching.value(part, guard)


@settings(max_examples=100)
@given(instances | strategies.instances("time-correlated", **SMALL))
def test_ranking_tables_equal_enumeration(nu):
    runs = (paths.value(nu, RANKING, seed) for seed in permutations(range(1, nu.n + 1)))
    assert ranking_tables.value(*prepared(nu)) == sum(runs) / factorial(nu.n)


@pytest.mark.parametrize("compiled", [False, True])
def test_small_blocks_on_several_threads_change_nothing(monkeypatch, compiled):
    graph, guard = prepared(random_square(6))
    expected = branching.value(graph, guard), ranking_tables.value(graph, guard)
    monkeypatch.setattr(lattice, "BLOCK_BYTES", 1_000)
    monkeypatch.setattr(lattice, "_THREADED_BYTES", 0)
    assert opt_tables.exact(graph, guard, compiled=compiled) == expected[0]
    assert ranking_tables.value(graph, guard) == expected[1]


def test_long_numbers_go_by_rounded_tables_and_many_ties_by_exact_ones():
    plain = random_square(9)
    rows = [
        {i: p + fmpq(1, 100_003 + 9 * t + i) for i, p in row.items()}
        for t, row in enumerate(plain.edges)
    ]
    unlike = Instance.trusted(plain.r, rows)
    alike = [dict.fromkeys(row, fmpq(123_457, 1_000_003)) for row in plain.edges]
    tied = Instance.trusted([fmpq(1)] * 9, alike)
    for nu, method in ((unlike, "rounded tables, then exact induction"), (tied, "integer tables")):
        value = benchmark_of(nu)
        assert value.method == method
        assert value == branching.value(*prepared(nu))
