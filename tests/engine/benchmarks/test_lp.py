import random

import pytest
from by_name import benchmark_of
from flint import fmpq
from hypothesis import given
from scipy.optimize import linprog

from matchproof import Adwords, Instance, TooLarge, strategies
from matchproof.engine.benchmarks import lp
from matchproof.engine.limits import Guard


def test_the_reference_value():
    arrivals = [{"a": "1/2", "b": "1/3", "c": "9/10"}, {"a": "1/4", "b": "2/3"}, {"a": "3/4"}]
    assert lp.value(Instance({"a": 3, "b": 2, "c": 1}, arrivals)) == fmpq(287, 60)


@given(strategies.instances())
def test_it_is_the_program_of_the_definition(nu):
    edges = [(t, i, p) for t, row in enumerate(nu.edges) for i, p in row.items()]
    value, x = lp.solve(nu)
    assert value == sum(nu.r[i] * p * x[t].get(i, 0) for t, i, p in edges)
    assert all(sum(row.values()) <= 1 for row in x)
    assert all(sum(p * x[t].get(i, 0) for t, i, p in edges if i == k) <= 1 for k in range(nu.n))
    if edges:
        rows = [[t == k for t, _, _ in edges] for k in range(nu.m)]
        rows += [[float(p) * (i == k) for _, i, p in edges] for k in range(nu.n)]
        peer = linprog([-float(nu.r[i] * p) for _, i, p in edges], rows, [1] * len(rows))
        assert float(value) == pytest.approx(-peer.fun)


@given(
    strategies.instances()
    | strategies.instances("time-correlated")
    | strategies.adwords_instances()
)
def test_it_is_at_least_opt(nu):
    assert lp.value(nu) >= benchmark_of(nu).lo


@given(strategies.b_matchings())
def test_on_b_matching_it_is_opt(nu):
    assert lp.value(nu) == benchmark_of(nu).lo


def test_a_joint_law_counts_by_its_marginals():
    nu = Instance({"a": 6}, [{"a": "1/2"}, {"a": "1/2"}], {"11": "1/3", "00": "2/3"})
    assert lp.value(nu) == 2


def test_a_bid_counts_up_to_the_budget():
    assert lp.value(Adwords({"a": 1, "b": 1}, [{"a": 2, "b": 2}])) == 1


def test_weights_that_no_float_holds_together_on_a_large_instance():
    rng, n = random.Random(0), 300
    weights = [fmpq(1, 10 ** rng.randint(0, 400)) for _ in range(n)]
    arrivals = [{t // 2: "1/2", rng.randrange(n): "1/2"} for t in range(2 * n)]
    assert lp.value(Instance(dict(enumerate(weights)), arrivals)) == sum(weights)


def test_it_keeps_the_time_limit():
    nu = Instance(dict.fromkeys(range(100), 1), [dict.fromkeys(range(100), "1/2")] * 100)
    with pytest.raises(TooLarge, match=r"lp on 100 by 100 .* would take"):
        lp.value(nu, Guard("lp", nu, 0.01))
