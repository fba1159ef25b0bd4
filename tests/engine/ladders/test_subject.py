import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.engine.ladders import finite, hard, subject
from matchproof.errors import BadInput, TooLarge
from matchproof.model import Instance, families
from matchproof.model.ladder import Ladder

WIDTH = fmpq(1, 10**3)


@st.composite
def subjects(draw, n=6):
    shares = draw(st.sampled_from([[1], ["1/2", "1/2"], ["1/6", 0, "5/6"]]))
    weights = [fmpq(draw(st.integers(0, 8)), 4) for _ in shares]
    stretches = draw(st.sampled_from([1, 2, 3, 6]))
    bids = [draw(st.integers(0 if j else 1, 12)) for j in range(stretches)]
    bids = [fmpq(bid, 4) for bid in sorted(bids, reverse=True)]
    return Ladder(weights, shares, bids, n, 1 / bids[0] / draw(st.sampled_from([1, 10, 10**9])))


@given(subjects())
def test_the_limit_agrees_with_a_plain_midpoint_rule(ladder):
    r, shares, bids = (np.array(x, float) for x in (ladder.weights, ladder.shares, ladder.bids))
    g = 1 - np.exp((np.arange(2000) + 0.5) / 2000 - 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        z = np.fmin(g[:, None, None] * bids[:, None] / r, 1 - np.exp(-1))
    lead = np.arange(1, len(bids) + 1) / len(bids) - (1 + np.log1p(-z)) @ shares
    got = np.diff(np.maximum.accumulate(np.maximum(lead, 0), axis=1), prepend=0)
    plain = (r @ shares + (got @ bids).mean()) / (r @ shares + bids.mean())
    limit = subject.limit_ratio(ladder, WIDTH)
    assert limit.width <= WIDTH
    assert float(limit.lo) - 1e-6 <= plain <= float(limit.hi) + 1e-6


@settings(max_examples=30)
@given(subjects().filter(lambda ladder: min(ladder.weights) > 0))
def test_the_error_terms_cover_a_small_n(ladder):
    written = finite.recognise(ladder.instance())
    true = finite.perturbed_greedy(written, fmpq(1, 10**7)) / finite.opt(written)
    stated = subject.ratio(ladder, WIDTH)
    assert stated.lo <= true.hi
    assert true.lo <= stated.hi


def test_the_overshoot_of_chords_is_accounted_for(monkeypatch):
    table = subject._outscored_table
    monkeypatch.setattr(subject, "_outscored_table", lambda *given: table(*given[:2], fmpq(1, 50)))
    assert fmpq(3, 4) in subject.limit_ratio(Ladder([1], [1], [1], 1, 1))


def test_both_error_terms_are_needed():
    def true_limit_stated(p):
        ladder = Ladder([1], [1], [fmpq(12 - j, 10) for j in range(12)], 60, p)
        written = finite.recognise(ladder.instance())
        gain = finite.perturbed_greedy(written, WIDTH) - 60
        limit_gain = (subject.limit_ratio(ladder) * fmpq(33, 20) - 1) * 60
        assert (gain + 60) / finite.opt(written) in subject.ratio(ladder)
        return gain - limit_gain

    assert true_limit_stated("1e-9") > 0 > true_limit_stated("1/2")


@pytest.mark.parametrize("scale", ["1", "1e-900", "1e900"])
def test_one_bid_equal_to_the_weight_gives_three_quarters(scale):
    ladder = Ladder([scale], [1], [scale], 10**14, "1e-930")
    for ratio in (subject.limit_ratio(ladder), subject.ratio(ladder)):
        assert fmpq(3, 4) in ratio
        assert ratio.width <= subject.WIDTH


def test_numbers_far_apart():
    ladder = Ladder([1, "1e-900"], ["1/2", "1/2"], [1, "1e-900"], 2, 1)
    # The long shot gets the first stretch but for what the heavier half takes, y/2 on average.
    assert fmpq(3, 4) in subject.limit_ratio(ladder)


def test_the_papers_bids_in_steps_come_near_its_limit():
    ladder = Ladder([1], [1], families.rounded_bids(1000), 10**14, "1e-24")
    gap = subject.ratio(ladder) - hard.limit_ratio()
    assert -2 * subject.WIDTH < gap < 2 * subject.WIDTH


def test_a_width_out_of_reach_is_refused():
    with pytest.raises(TooLarge, match="ask for a larger width"):
        subject.limit_ratio(Ladder([1], [1], [1], 1, 1), fmpq(1, 10**12))


def test_a_subject_written_out():
    sure = {"a": 1, "b": 1}
    assert Ladder([3, 2], ["1/2", 0.5], [2, 0], 2, "1/4").instance() == Instance(
        {"a": 3, "b": 2, "long-shot": 4}, [sure | {"long-shot": "1/2"}, sure, sure, sure]
    )
    with pytest.raises(TooLarge, match="past the limit of 2,000"):
        Ladder([1], [1], [1], 10**14, 1).instance()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"weights": [2, -1]}, "weight 2: the weight -1 is negative"),
        ({"weights": [2]}, "shares: 2 are given for 1 weights"),
        ({"weights": "21"}, "weights: expected a list of numbers"),
        ({"shares": ["1/2", "1/3"]}, "shares: they sum to 5/6, not to 1"),
        ({"shares": ["1/3", "2/3"]}, "share 1: 1/3 of n = 4 is not a whole number"),
        ({"bids": []}, "bids: the list is empty"),
        ({"bids": [1, 2]}, "bid 2: 2 is above the bid before it"),
        ({"bids": [0, 0]}, "bids: all of them are 0"),
        ({"bids": [2, 1, 1]}, "n: 4 does not split into 3 stretches"),
        ({"n": "5/2"}, "n: '5/2' is not a whole number of 1 or more"),
        ({"n": 0}, "n: 0 is not a whole number of 1 or more"),
        ({"p": 0}, "p: 0 is not positive"),
        ({"p": 1}, "p times bid 1, is 2, above 1"),
    ],
)
def test_a_bad_subject_is_rejected(change, reason):
    good = {"weights": [2, 1], "shares": ["1/2", "1/2"], "bids": [2, 1], "n": 4, "p": "1/10"}
    with pytest.raises(BadInput, match=reason):
        Ladder(**good | change)
