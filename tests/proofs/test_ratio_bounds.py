"""Bounds on the ratio: false ones are rejected and true ones accepted, as the engine judges."""

import json
import math
from fractions import Fraction as F

import numpy as np
import pytest
from by_name import ratio_of
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from matchproof.model import Instance

NOT_ESTABLISHED = "is not established"
TINY = F(1, 10**9)


def tenths(least, most):
    return st.integers(least, most).map(lambda k: F(k, 10))


def falling(elements, least, most):
    return st.lists(elements, min_size=least, max_size=most).map(lambda x: sorted(x, reverse=True))


@st.composite
def instances(draw):
    names = "abcd"[: draw(st.integers(1, 4))]
    edges = st.fixed_dictionaries({name: tenths(0, 10) for name in names})
    return {
        "resources": {name: draw(st.integers(0, 5)) for name in names},
        "arrivals": draw(st.lists(edges, min_size=1, max_size=4)),
    }


def truth(instance):
    """Return the engine's enclosure of the ratio, widened to short ends; None where OPT is 0."""
    found = ratio_of(Instance(**instance), "perturbed-greedy", "opt")
    if found is None:
        return None
    lower, upper = F(str(found.lower)), F(str(found.upper))
    return math.floor(lower / TINY) * TINY, math.ceil(upper / TINY) * TINY


@pytest.fixture(scope="module")
def by_ladders(load_checker):
    """Return a checker that sends even the smallest instances to the method for ladders."""
    module = load_checker()
    module.MAX_SMALL = 0
    return module


@pytest.fixture(scope="module")
def pinned(ratio_bound):
    def pin(checker, false, true, **subject):
        with pytest.raises(checker.Rejected, match=NOT_ESTABLISHED):
            checker.check(ratio_bound(false, **subject))
        assert f"at most {true} times OPT" in checker.check(ratio_bound(true, **subject))

    return pin


@settings(max_examples=30)
@given(instance=instances())
def test_general_instances(checker, pinned, instance):
    known = truth(instance)
    assume(known)
    pinned(checker, known[0] - TINY, known[1] + F(1, 10**5), instance=instance)


def test_four_resources_by_five_arrivals(checker, ratio_bound):
    rows = ["9 2 7 4", "3 8 5 6", "7 1 9 2", "4 6 3 8", "5 7 2 0"]
    instance = {
        "resources": {"a": 5, "b": 7, "c": 6, "d": 8},
        "arrivals": [{i: F(p) / 10 for i, p in zip("abcd", r.split(), strict=True)} for r in rows],
    }
    lower, upper = truth(instance)
    weights, arrivals = checker.read_instance(
        checker.parse(ratio_bound(1, instance=instance))["instance"], 9
    )
    assert lower <= checker.general_ratio(weights, arrivals) <= upper + F(1, 10**5)


@settings(max_examples=15)
@given(
    weights=st.lists(st.sampled_from([F(1), F(1), F(7, 10), F(1, 3)]), min_size=1, max_size=3),
    bids=falling(tenths(1, 20), 1, 4),
    p=st.sampled_from([F(1, 2), F(1, 10), F(1, 10**30)]),
)
def test_finite_ladders(by_ladders, pinned, finite_ladder, weights, bids, p):
    instance = finite_ladder(weights, bids, p)
    lower, upper = truth(instance)
    pinned(by_ladders, lower - F(1, 10**4), upper + F(3, 10**4), instance=instance)


@settings(max_examples=10)
@given(weights=st.lists(tenths(5, 10), min_size=2, max_size=3), bids=falling(tenths(1, 15), 1, 4))
def test_ladders_with_a_triangle(by_ladders, pinned, finite_ladder, weights, bids):
    instance = finite_ladder(weights, bids, F(1, 10**6), triangle=True)
    lower, upper = truth(instance)
    pinned(by_ladders, lower - F(3, 10**4), upper + F(1, 10**3), instance=instance)


def test_a_long_shot_that_succeeds_spares_the_triangle(by_ladders, pinned, finite_ladder):
    instance = finite_ladder([1, 1, 1], [1, 1, 1], F(9, 10), triangle=True)
    pinned(by_ladders, truth(instance)[0] - TINY, 1, instance=instance)


@settings(max_examples=20)
@given(
    weights=st.lists(st.sampled_from([F(1), F(3, 4), F(1, 5)]), min_size=1, max_size=6),
    bids=falling(tenths(1, 15), 1, 6),
    seed=tenths(0, 6),
    text=st.sampled_from(["exp:1", "exp:4", "linear", "steps:0.6,0.3,0.3,0"]),
)
def test_the_two_methods_for_the_stakes_agree(checker, weights, bids, seed, text):
    sure = [(weight, len(bids), 0, 0) for weight in weights]
    steps = [(bid, bid / 4, checker.ONE // (t + 7)) for t, bid in enumerate(bids)]
    g = checker.read_perturbation(text)
    by_sets, by_scores = (f(g, sure, steps) for f in (checker.loss_by_sets, checker.loss_by_scores))
    assert abs(by_sets(seed) - by_scores(seed)) < checker.ONE // 10**5


def paper_bids(n):
    return [F(f"{math.expm1(t / (n + 1) - 1) / math.expm1(-0.867):.12f}") for t in range(1, n + 1)]


def test_the_hard_instance_under_any_names_and_order(checker, pinned, finite_ladder):
    instance = finite_ladder([1] * 10, paper_bids(10), F(1, 100))  # its ratio is 0.651608
    instance["resources"] = {"idle": 5, "free": 0} | dict(reversed(instance["resources"].items()))
    instance["arrivals"][3:3] = [{}, {"free": 1, "idle": 0}]
    pinned(checker, "0.6515", "0.6519", instance=instance)


def test_the_hard_instance_at_32(checker, ratio_bound, finite_ladder):
    instance = finite_ladder([1] * 32, paper_bids(32), F(1, 1024))  # its ratio is 0.631972
    assert checker.check(ratio_bound("0.635", instance=instance)) == (
        "Perturbed Greedy earns at most 0.635 times OPT, and OPT > 0, on this instance "
        "(33 resources, 64 arrivals)."
    )


@pytest.mark.parametrize(
    "change",
    [
        lambda arrivals: arrivals.pop(),
        lambda arrivals: arrivals.reverse(),
        lambda arrivals: arrivals[0].pop("s0"),
        lambda arrivals: arrivals[0].pop("shot"),
        lambda arrivals: arrivals[-1].update(s0="1/2"),
        lambda arrivals: arrivals[-1].update(shot="1/1000"),
        lambda arrivals: arrivals[2].update(shot="1/2"),
        lambda arrivals: [edges.pop(name) for edges in arrivals[6:] for name in ("s0", "s1")],
    ],
)
def test_what_is_nearly_a_ladder_is_not_taken_for_one(checker, ratio_bound, finite_ladder, change):
    instance = finite_ladder([1] * 5, paper_bids(5), F(1, 25))
    change(instance["arrivals"])
    with pytest.raises(checker.Rejected, match="not a ladder"):
        checker.check(ratio_bound(1, instance=instance))


def test_one_resource_earns_opt_however_many_arrive(checker, pinned):
    pinned(checker, "0.999999", 1, instance={"resources": {"a": 1}, "arrivals": [{"a": 0.1}] * 20})


@settings(max_examples=15)
@given(
    weights=st.lists(tenths(0, 10), min_size=1, max_size=2),
    bids=falling(tenths(0, 12), 1, 2),
    n=st.sampled_from([2, 4]),
    p=st.sampled_from([F(4, 5), F(1, 10), F(1, 10**20)]),
)
@example(weights=[F(1)], bids=[F(1), F(1, 2)], n=4, p=F(1, 10**20))
def test_a_subject_at_small_n_is_not_judged_by_its_limit(
    checker, ratio_bound, finite_ladder, weights, bids, n, p
):
    sure = [weight for weight in weights for _ in range(n // len(weights))]
    known = truth(finite_ladder(sure, [bid for bid in bids for _ in range(n // len(bids))], p))
    assume(known)
    ladder = {"weights": weights, "shares": [F(1, len(weights))] * len(weights), "bids": bids}
    with pytest.raises(checker.Rejected, match=NOT_ESTABLISHED):
        checker.check(ratio_bound(known[0] - TINY, ladder=ladder, n=n, p=p))


def limit_ratio(weights, shares, bids):
    """Return the ratio as n grows and n p vanishes, in floats, by the midpoint rule."""
    weights, shares, bids = (np.array(x, dtype=float) for x in (weights, shares, bids))
    g = 1 - np.exp((np.arange(4000) + 0.5) / 4000 - 1)
    used, gain = np.zeros_like(g), np.zeros_like(g)
    for bid in bids:
        x = np.minimum(np.outer(bid * g, 1 / weights), 1 - 1 / math.e)
        now = np.minimum(used + 1 / len(bids), (1 + np.log(1 - x)) @ shares)
        used, gain = now, gain + bid * (1 / len(bids) - (now - used))
    return (weights @ shares + gain.mean()) / (weights @ shares + bids.mean())


@settings(max_examples=12)
@given(
    weights=st.lists(st.integers(1, 1000).map(lambda k: F(k, 1000)), min_size=3, max_size=3),
    bids=falling(tenths(0, 12), 1, 6),
)
def test_a_subject_at_large_n_is_near_its_limit(checker, pinned, weights, bids):
    ladder = {"weights": weights, "shares": [F(1, 2), F(1, 3), F(1, 6)], "bids": bids}
    limit = F(f"{limit_ratio(**ladder):.9f}")
    false, true = limit - F(1, 10**5), limit + F(2, 10**4)
    pinned(checker, false, true, ladder=ladder, n=6 * 10**16, p="1e-30")


LADDER = {"weights": [1, F(1, 2)], "shares": [F(1, 2)] * 2, "bids": [F(6, 5), F(4, 5), F(1, 5)]}


def documented_bound(weights, shares, bids, n, p):
    """Return the bound on ALG over the bound on OPT of section 7, in floats."""
    sure, offered = n * np.dot(weights, shares), n * sum(bids) / len(bids)
    drops = np.array(bids) - [*bids[1:], 0]
    error = sum(drop * math.sqrt(j * n / 4) for j, drop in enumerate(drops, 1))
    earned = limit_ratio(weights, shares, bids) * (sure + offered) + error
    return F(f"{earned / (sure + offered / (1 + p * offered)):.9f}")


@pytest.mark.parametrize(
    ("n", "p"),
    [(60_000, F(1, 10**30)), (6 * 10**16, F(1, 10**17))],
    ids=["the spread of the counts", "the long shot is used up"],
)
def test_each_error_term_of_a_subject_decides_at_its_full_size(checker, pinned, n, p):
    bound = documented_bound(**LADDER, n=n, p=p)
    assert bound - limit_ratio(**LADDER) > 0.002  # so losing a hundredth of the term would show
    pinned(checker, bound - F(1, 10**5), bound + F(2, 10**4), ladder=LADDER, n=n, p=p)


@pytest.mark.parametrize("n", [6, 12, 30])
def test_the_square_roots_in_the_error_term_are_rounded_up(checker, ratio_bound, n):
    bound = documented_bound(**LADDER, n=n, p=0) - F(1, 10**5)
    with pytest.raises(checker.Rejected, match=NOT_ESTABLISHED):
        checker.check(ratio_bound(bound, ladder=LADDER, n=n, p="1e-30"))


def test_the_tail_of_the_density_decides_where_the_ratio_is_1(checker, pinned):
    instance = {"resources": {"a": 1}, "arrivals": [{"a": 1}]}
    pinned(checker, 1 - F(1, 10**15), 1 + F(1, 10**6), instance=instance)


def test_the_statement_identifies_the_ladder(checker, ratio_bound):
    def outline(**change):
        statement = checker.check(ratio_bound(2, ladder=LADDER | change, n=600, p="1e-9"))
        return statement.partition(" The ladder has ")[2]

    assert outline().startswith(
        "2 sure weights from 1 to 0.5 (mean 0.75) and 3 bids from 1.2 to 0.2 (mean 0.7333334); "
    )
    assert outline(weights=["0.50", "1e0"], bids=[1.2, "8/10", 0.2]) == outline()
    others = [
        outline(bids=[1.2, "0.800000000001", 0.2]),
        outline(weights=[1, "0.499999999999"]),
        outline(shares=["1/3", "2/3"]),
    ]
    assert len({outline(), *others}) == 4
    assert outline(weights=[0, 0], bids=[10]).startswith("the sure weight 0 and the bid 10; ")


@pytest.mark.parametrize(
    "change",
    [
        {"bound": 0.6179},
        {"n": 100},
        {"p": 1e-9},
        {"ladder": {"weights": [1], "shares": [1], "bids": [1]}},
        {"ladder": {"weights": [100], "shares": [1], "bids": [1, 0.5]}},
    ],
)
def test_theorem_3_4_changed_into_a_falsehood(checker, stored, change):
    with pytest.raises(checker.Rejected, match=NOT_ESTABLISHED):
        checker.check(json.dumps(stored("theorem-3.4") | change).encode())


@pytest.mark.parametrize(("bound", "below"), [("0.632120558828", True), ("0.632120558829", False)])
def test_the_statement_says_when_the_bound_is_below_1_minus_1_over_e(checker, stored, bound, below):
    statement = checker.check(json.dumps(stored("theorem-3.4") | {"bound": bound}).encode())
    assert statement.endswith("below 1 - 1/e, with 10000000001 resources.") == below


@pytest.mark.parametrize(
    "subject",
    [
        {"instance": {"resources": {}, "arrivals": []}},
        {"instance": {"resources": {"a": 0, "b": 1}, "arrivals": [{"a": 1, "b": 0}]}},
        {"ladder": {"weights": [0, 1], "shares": [1, 0], "bids": [0]}, "n": 1, "p": 1},
    ],
)
def test_no_ratio_where_opt_is_zero(checker, ratio_bound, subject):
    with pytest.raises(checker.Rejected, match="OPT is 0"):
        checker.check(ratio_bound(1, **subject))
