"""Ladders under every built-in perturbation, held against methods that know nothing of ladders."""

from fractions import Fraction

import numpy as np
import pytest
from engine_helpers import overlap
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import matchproof
from matchproof.algorithms import Algorithm
from matchproof.algorithms.perturbations import perturbation_of
from matchproof.engine.choice import for_algorithms
from matchproof.engine.ladders import finite, steps, subject
from matchproof.engine.limits import Guard
from matchproof.errors import NotApplicable
from matchproof.model import Adwords, Instance, families
from matchproof.model.ladder import Ladder

WIDTH = fmpq(1, 10**10)
STEPS = ["steps:1", "steps:0", "steps:3,3,2", "steps:2@1/5,1@1/2,0@3/10"]


def in_general(nu, text):
    guard = Guard("the general method", nu, 120)
    return for_algorithms.general_plan(nu, Algorithm(perturbation=text), WIDTH, guard, False).run()


def by_ladder(nu, text, width=WIDTH):
    found = finite.perturbed_greedy(finite.recognise(nu), width, perturbation=text)
    assert found.width <= width
    assert found.method.startswith("ladder")
    return found


@st.composite
def ladders(draw, most_sure=3, most_bids=3):
    """Ladders in any listing order, whose weights and bids tie under the steps above."""
    n, tying = draw(st.integers(1, most_sure)), st.sampled_from([2, 3, 4, 6])
    bids = sorted(draw(st.lists(tying, min_size=1, max_size=most_bids)), reverse=True)
    reaches = [draw(st.integers(k, n)) for k in range(1, n + 1)]
    listed = draw(st.permutations([*((i, draw(tying)) for i in range(n)), ("L", 12)]))
    sure = dict.fromkeys(range(n), 1)
    opening = [sure | {"L": fmpq(bid, 12)} for bid in bids]
    closing = [{i: 1 for i in sure if j < reaches[i]} for j in range(n)]
    return Instance(dict(listed), opening + closing)


@settings(max_examples=100)
@given(ladders(most_sure=4), st.sampled_from(STEPS))
def test_steps_give_the_exact_value(nu, text):
    found = by_ladder(nu, text)
    assert found.is_exact
    assert found.lo == in_general(nu, text).lo


@settings(max_examples=25)
@given(ladders(), st.sampled_from(STEPS))
def test_steps_on_an_adwords_twin(nu, text):
    bids = [{name: p * nu.resources[name] for name, p in row.items()} for row in nu.arrivals]
    twin = Adwords(nu.resources | {"L": 99}, bids)
    assert by_ladder(twin, text).lo == in_general(twin, text).lo


@settings(max_examples=25)
@given(ladders(most_sure=4), st.sampled_from(STEPS), st.sampled_from([6, 14, 40]))
def test_steps_in_floats_and_balls_hold_the_exact_value(nu, text, places):
    exact = by_ladder(nu, text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(steps, "_EXACT_SECONDS", -1)
        found = by_ladder(nu, text, fmpq(1, 10**places))
    assert "fractions" not in found.method
    assert exact.lo in found


def test_the_renewal_on_steps_holds_the_exact_value(monkeypatch):
    nu, text = families.hard(40), "steps:9,8,8,7,5,0"
    exact = by_ladder(nu, text)
    monkeypatch.setattr(steps, "_EXACT_SECONDS", -1)
    monkeypatch.setattr(steps.counts, "seconds", lambda *_: 10**6)
    found = by_ladder(nu, text, fmpq(1, 10**6))
    assert "renewal" in found.method
    assert exact.is_exact and exact.lo in found


@pytest.mark.parametrize("text", ["squares", "linear", "exp:1/1000000", "exp:1.01", "exp:5/2"])
@settings(max_examples=8)
@given(nu=ladders(most_sure=2))
def test_the_others_agree_with_the_general_method(nu, text):
    assert overlap(by_ladder(nu, text), in_general(nu, text))


@pytest.mark.parametrize("text", ["exp:6", "exp:20"])
def test_a_steep_curve_where_only_the_order_of_the_seeds_matters(text):
    sure = {"a": 1, "b": 1}
    nu = Instance(sure | {"L": 4}, [sure | {"L": "1/4"}] * 2 + [sure, {"b": 1}])
    assert in_general(nu, "linear").lo in by_ladder(nu, text)


def test_a_steep_curve_on_one_comparison():
    # The long shot wins if its seed is above 9/10 of the other's.
    nu = Instance({"a": 9, "L": 20}, [{"a": 1, "L": "1/2"}, {"a": 1}])
    other = -np.expm1(20 * ((np.arange(10**6) + 0.5) / 10**6 - 1))
    wins = (1 + np.log1p(-0.9 * other) / 20).mean()
    assert float(matchproof.value(nu, perturbation="exp:20")) == pytest.approx(
        9 + 10 * wins, abs=1e-7
    )


@pytest.mark.parametrize("text", ["exp:1.01", "exp:20", "linear", "squares", "steps:3@0.7,2@0.3"])
def test_the_hard_instance_lies_within_a_simulations_interval(text):
    nu = matchproof.family("hard", 32)
    found = matchproof.evaluate(nu, benchmark=None, perturbation=text, width="1e-4").algorithm
    assert found.method.startswith("ladder")
    seeds = perturbation_of(text).at(np.random.default_rng(0).random((100_000, 33)))
    used, gain, alive = 0, 0, 1
    for row in nu.arrivals[:32]:
        (p,) = (float(x) for x in row.values() if x < 1)
        loses = used < (seeds[:, :32] >= seeds[:, 32:] * p * 1024).sum(axis=1)
        used, gain, alive = used + loses, gain + ~loses * alive * p * 1024, alive * (1 - ~loses * p)
    assert float(found) == pytest.approx(32 + gain.mean(), abs=5 * gain.std() / 100_000**0.5)


def test_a_resource_of_weight_0_that_can_win_a_tie_is_not_passed_over():
    plain = families.hard(5)
    nu = Instance({"free": 0} | plain.resources, [row | {"free": 1} for row in plain.arrivals])
    assert by_ladder(nu, "steps:2,1").lo == in_general(nu, "steps:2,1").lo
    with pytest.raises(NotApplicable, match="ties with the resources of weight 0"):
        by_ladder(nu, "steps:1,0")
    assert Fraction(str(matchproof.value(nu, perturbation="steps:1,0"))) < Fraction(
        str(by_ladder(plain, "steps:1,0").lo)
    )


def test_a_function_is_refused():
    with pytest.raises(NotApplicable, match="a ladder needs a built-in one"):
        by_ladder(families.hard(5), lambda y: 1 - y)


@pytest.mark.parametrize("text", [*STEPS, "squares", "linear", "exp:1/1000", "exp:3", "exp:20"])
def test_a_subjects_limit_agrees_with_a_plain_midpoint_rule(text):
    ladder = Ladder([4, 2, 0], ["1/2", "1/3", "1/6"], [5, 4, 4, 3, 1, 0], 6, "1/100")
    r, shares, bids = (np.array(x, float) for x in (ladder.weights, ladder.shares, ladder.bids))
    g = perturbation_of(text).at((np.arange(30_000) + 0.5) / 30_000)[::-1]
    behind = sum(
        s * np.searchsorted(w * g, np.outer(g, bids)) for w, s in zip(r, shares, strict=True)
    )
    lead = np.arange(-5, 1) / 6 + behind / len(g)
    got = np.diff(np.maximum.accumulate(np.maximum(lead, 0), axis=1), prepend=0)
    plain = (r @ shares + (got @ bids).mean()) / (r @ shares + bids.mean())
    limit = subject.limit_ratio(ladder, perturbation=text)
    assert limit.width <= subject.WIDTH
    assert float(limit.lo) - 3e-5 <= plain <= float(limit.hi) + 3e-5


@pytest.mark.parametrize("text", ["linear", "exp:3", "exp:20"])
def test_one_bid_equal_to_the_weight_gives_three_quarters_on_any_curve(text):
    assert fmpq(3, 4) in subject.limit_ratio(Ladder([1], [1], [1], 1, 1), "1e-5", perturbation=text)


@pytest.mark.parametrize("text", ["steps:3,3,2", "squares", "exp:3"])
def test_a_subjects_error_terms_cover_the_instance_written_out(text):
    ladder = Ladder([1], [1], [1, 1, "2/3"], 60, "1e-4")
    written = finite.recognise(ladder.instance())
    true = finite.perturbed_greedy(written, "1e-6", perturbation=text) / finite.opt(written)
    assert true in subject.ratio(ladder, perturbation=text)


def test_a_linear_ladder_keeps_its_fraction_where_the_general_method_is_quick():
    sure = dict.fromkeys("abcdefg", 1)
    nu = Instance(sure | {"long": 100}, [sure | {"long": "1/125"}] + [sure] * 7)
    found = matchproof.evaluate(nu, benchmark=None, perturbation="linear").algorithm
    by_ladder = finite.perturbed_greedy(
        finite.recognise(nu), perturbation=perturbation_of("linear")
    )
    assert found.is_exact and found in by_ladder
