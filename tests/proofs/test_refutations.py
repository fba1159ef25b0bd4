"""Refutations: both sides are recomputed, and the lemma's hypothesis is required."""

import json
from fractions import Fraction as F

import pytest
from by_name import benchmark_of, value_of
from hypothesis import given
from hypothesis import strategies as st

from matchproof.model import Instance

OPT, BALANCE, BUDGET = "lemma-3.1-for-opt", "lemma-3.1-for-balance", "lemma-3.3-last-budget"
EDGES = st.dictionaries(st.integers(0, 2), st.sampled_from([F(1, 3), F(1, 2), F(1)]))


def instance(*arrivals, names="a"):
    return {"instance": {"resources": dict.fromkeys(names, 1), "arrivals": list(arrivals)}}


@given(
    weights=st.lists(st.integers(0, 3), min_size=3, max_size=3), rows=st.lists(EDGES, max_size=4)
)
def test_opt_and_balance_are_the_engines(checker, weights, rows):
    nu = Instance(
        dict(zip("abc", weights, strict=True)), [{"abc"[i]: p for i, p in r.items()} for r in rows]
    )
    assert checker.opt(weights, rows) == F(str(benchmark_of(nu, "opt").lower))
    assert checker.balance(weights, rows) == F(str(value_of(nu, "balance").lower))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            OPT,
            "value of OPT: on this instance, with p = 1/2 on every edge, it earns 29/8, but 15/4",
        ),
        (BALANCE, "Balance: on this instance, with p = 1/2 on every edge, it earns 5/4, but 9/8"),
        (BUDGET, "total mass 3/4"),
    ],
)
def test_the_statement_gives_the_values(checker, stored, name, words):
    assert words in checker.check(json.dumps(stored(name)).encode())


def test_the_total_is_that_of_all_the_budgets_together(checker, stored):
    change = instance({"a": "1/2", "b": "1/3"}, {"b": "1/3"}, names="ab") | {"total": "133/216"}
    assert "k = 1..3" in checker.check(json.dumps(stored(BUDGET) | change).encode())


@pytest.mark.parametrize(
    ("name", "change", "reason"),
    [
        (OPT, {"original": "7/2"}, "original is about 3.6250000, not exactly 7/2"),
        (OPT, {"reduced": "29/8"}, "reduced is about 3.7500000, not exactly 29/8"),
        (OPT, {"claim": BALANCE}, "original is about"),
        (OPT, {"claim": "lemma-3.2"}, "the claim 'lemma-3.2' is not one"),
        (OPT, {"total": 1}, "has the key 'total'"),
        (OPT, instance({"a": 0.5}) | {"original": 0.5, "reduced": 0.5}, "sides are equal"),
        (OPT, instance({"a": 0.5, "b": 0.25}, names="ab"), "all have the same probability"),
        (OPT, instance({"a": 0}), "all have the same probability"),
        (OPT, instance(*[{"a": 0.5}] * 12), "too large: 13 vertices"),
        (BALANCE, {"original": "9/8", "reduced": "5/4"}, "original is about 1.2500000"),
        (BUDGET, {"total": "7/8"}, "total is about 0.7500000, not exactly 7/8"),
        (BUDGET, instance({"a": 1}) | {"total": 1}, "the total is 1"),
        (BUDGET, instance({"a": 0.5}, {"a": 0.25}), "one probability at each resource"),
        (BUDGET, instance({"a": 0.5}, names="ab"), "one probability at each resource"),
    ],
)
def test_a_changed_refutation_is_rejected(checker, stored, name, change, reason):
    with pytest.raises(checker.Rejected, match=reason):
        checker.check(json.dumps(stored(name) | change).encode())
