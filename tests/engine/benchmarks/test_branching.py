import random

import pytest
from by_name import benchmark_of
from engine_helpers import prepared
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.engine.benchmarks import branching, opt_tables, policies
from matchproof.engine.benchmarks.branching_rounded import RoundedSearch
from matchproof.engine.choice import for_opt
from matchproof.engine.definitions import paths
from matchproof.errors import TooLarge
from matchproof.model import Instance
from matchproof.model.families import random_square


def on_graph(neighbours, seed=0):
    draw = random.Random(seed)
    weights = [fmpq(draw.randint(1, 9)) for _ in range(1 + max(map(max, neighbours)))]
    rows = [{i: fmpq(draw.randint(1, 9), 10) for i in sorted(near)} for near in neighbours]
    return Instance.trusted(weights, rows)


def band(n, width):
    return [range(t, min(n, t + width)) for t in range(n)]


@st.composite
def sparse(draw, most):
    """Draw two or three edges to an arrival, with twins, ties, sure edges and zero weights."""
    source = random.Random(draw(st.integers(0, 2**32)))
    n, m = source.randint(3, most), source.randint(3, most)
    tenths, weights = draw(
        st.sampled_from([(range(1, 10), range(1, 10)), ([5, 10], [0, 1, 2]), ([1, 2], [4, 5])])
    )
    rows = []
    for _ in range(m):
        near = sorted(source.sample(range(n), source.choice([1, 2, 2, 2, 3, 3])))
        row = {i: fmpq(source.choice(tenths), 10) for i in near}
        rows.append(source.choice(rows) if rows and source.random() < 0.15 else row)
    r = [fmpq(source.choice(weights)) for _ in range(n)]
    if draw(st.booleans()):
        rows, r = [row | {n: row[0]} if 0 in row else row for row in rows], [*r, r[0]]
    return Instance.trusted(r, rows)


@settings(max_examples=40)
@given(sparse(4))
def test_branching_equals_enumeration(nu):
    assert branching.value(*prepared(nu)) == paths.opt(nu)


@settings(max_examples=150)
@given(sparse(9))
def test_no_rule_drops_a_best_move_on_larger_graphs(nu):
    graph, guard = prepared(nu)
    best, search = opt_tables.exact(graph, guard), branching.BranchAndBound(graph)
    assert all(forecast.ahead >= 0 for forecast in search.growing())
    assert search.value == branching.value(graph, guard) == benchmark_of(nu) == best
    assert benchmark_of(nu, "opt-in-order") == policies.in_order(graph, guard)


@settings(max_examples=150)
@given(sparse(10))
def test_floats_rule_out_no_best_move(nu):
    graph, guard = prepared(nu)
    search = RoundedSearch(graph)
    assert all(forecast.ahead >= 0 for forecast in search.growing())
    assert search.value == branching.value(graph, guard)


@pytest.mark.parametrize("seed", range(5))
def test_moves_that_floats_cannot_tell_apart_are_decided_exactly(seed):
    draw, tiny = random.Random(seed), fmpq(1, 10**17)
    rows = [{i: fmpq(1, 3) + draw.randint(0, 99) * tiny for i in near} for near in band(8, 3)]
    graph, guard = prepared(Instance.trusted([1 + draw.randint(0, 99) * tiny for _ in rows], rows))
    search = RoundedSearch(graph)
    for _ in search.whole():
        pass
    assert search.value == branching.value(graph, guard)


def test_a_band_is_handed_to_the_compiled_search(monkeypatch):
    made, nu = [], on_graph(band(15, 3), seed=2)
    monkeypatch.setattr(for_opt, "NUMBA_SECONDS", 0.001)
    monkeypatch.setattr(RoundedSearch, "stage", property(made.append))
    assert benchmark_of(nu) == branching.value(*prepared(nu))
    assert made


def test_a_long_path_is_not_refused_and_reads_alike_from_either_end():
    nu = on_graph(band(50, 2))
    rows = [{49 - i: row[i] for i in reversed(row)} for row in reversed(nu.edges)]
    value = benchmark_of(nu)
    assert value == benchmark_of(Instance.trusted(nu.r[::-1], rows))
    assert value > benchmark_of(nu, "opt-in-order")


def test_a_large_tree_falls_apart():
    draw = random.Random(0)
    nu = on_graph([{draw.randint(0, 2 * t), 2 * t + 1, 2 * t + 2} for t in range(60)])
    assert benchmark_of(nu) > benchmark_of(nu, "opt-in-order")


def test_a_dense_gadget_with_a_long_tail_is_not_judged_by_the_gadget():
    nu = on_graph([range(5)] * 5 + [(t, t + 1) for t in range(4, 34)])
    assert benchmark_of(nu).method == "backward induction"


@pytest.mark.parametrize("neighbours", [band(60, 4), band(3_000, 2)], ids=["band", "path"])
def test_what_is_out_of_reach_is_refused_early(neighbours):
    with pytest.raises(TooLarge, match=r"would take (at least|longer)"):
        benchmark_of(on_graph(neighbours), max_seconds=10)


def test_a_trial_that_goes_badly_hands_over_to_the_tables(monkeypatch):
    def slower_than_it_looks(_):
        yield branching.Forecast(0.004, 0.001, 0)
        yield branching.Forecast(0.005, 1e9, 0)

    nu = random_square(6)
    expected = branching.value(*prepared(nu))
    monkeypatch.setattr(branching.BranchAndBound, "growing", slower_than_it_looks)
    value = benchmark_of(nu)
    assert (value, value.method) == (expected, "integer tables")
