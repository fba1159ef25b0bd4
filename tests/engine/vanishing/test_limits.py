import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given, settings

from matchproof import (
    Algorithm,
    BMatching,
    Enclosure,
    Instance,
    NotApplicable,
    TooLarge,
    evaluate,
    family,
    load,
    ratio,
    strategies,
    value,
)
from matchproof.engine.vanishing import exponentials

E = sympy.E
SMALL = strategies.instances(min_resources=2, min_arrivals=2, max_resources=3, max_arrivals=3)


def split(nu, k):
    rows = [{i: p / k for i, p in row.items()} for row in nu.arrivals]
    return Instance(nu.resources, [row for row in rows for _ in range(k)])


def assert_is_the_limit(nu, algorithm, k=12, **options):
    """Richardson's extrapolation from three splits leaves an error of the order of 1/k³."""
    a, b, c = (float(value(split(nu, k * j), algorithm, **options)) for j in (1, 2, 4))
    limit = float(value(nu, algorithm, vanishing=True, **options))
    assert abs((a - 6 * b + 8 * c) / 3 - limit) <= 1e-4 * float(sum(nu.resources.values()))


def test_reference_values(samples):
    triangle, three = family("triangle", 3), load(samples / "three.json")
    known = 1 - 11 / (18 * E) - 5 / (6 * E**2) - 5 / (6 * E**3)
    assert ratio(triangle, "balance", "lp", vanishing=True) == known
    assert ratio(family("mehta-panigrahi", 3), "balance", "lp", vanishing=True) == known
    for nu, algorithm, digits in [
        (triangle, "greedy", "2.137408184700"),
        (triangle, "ranking", "1.862748478841"),
        (three, "greedy", "3.327250974941"),
        (three, "ranking", "3.052605611913"),
    ]:
        found = evaluate(nu, algorithm, None, vanishing=True)
        assert abs(found.algorithm - digits) < 1e-12 and found.algorithm.width * 10**12 <= 1
        assert Enclosure.of(found.closed_forms["algorithm"]) in found.algorithm
    assert value(three, "lp", vanishing=True) == value(split(three, 3), "lp") == Fraction(287, 60)


@pytest.mark.parametrize(
    ("algorithm", "g"),
    [
        ("greedy", None),
        ("ranking", None),
        ("perturbed-greedy", None),
        ("perturbed-greedy", "linear"),
        ("perturbed-greedy", "steps:2@0.5,1@0.25,0@0.25"),
        ("perturbed-greedy", "squares"),
        (Algorithm(worth=lambda p, r: r + p), None),
        (Algorithm(offers_used_up=True, perturbation="linear"), None),
    ],
)
@settings(max_examples=5)
@given(nu=SMALL)
def test_a_score_tends_to_its_limit(algorithm, g, nu):
    assume(
        not callable(getattr(algorithm, "worth", None))
        or all(r % 1 == 0 for r in nu.resources.values())
    )
    assert_is_the_limit(nu, algorithm, perturbation=g)


def test_a_worth_is_compared_as_its_probability_vanishes():
    nu = Instance({"a": 1, "b": 4}, [{"a": 1, "b": "1/2"}, {"a": 1}])
    capped = Algorithm(worth=lambda p, r: min(p * r, Fraction(1, 2)))
    assert value(nu, capped, vanishing=True) == value(nu, "greedy", vanishing=True)
    assert value(nu, capped) != value(nu, "greedy")


@pytest.mark.parametrize(
    "rows",
    [
        [{"a": 1, "b": "1/2", "c": "1/2"}, {"a": "1/2", "c": 1}, {"c": 1}],
        [{"a": 1}, {"b": "1/2"}, {"b": "1/2"}, {"a": 1, "b": 1}, {"c": 1}],
    ],
)
def test_balance_tends_to_its_limit(rows):
    nu = Instance({"a": 1, "b": 2, "c": 3}, rows)
    limit = float(value(nu, "balance", vanishing=True))
    coarse, fine = (float(value(split(nu, k), "balance")) for k in (60, 120))
    assert abs(2 * fine - coarse - limit) < 1e-3 < abs(coarse - limit)


@pytest.mark.parametrize("rows", [["a", "ab"], ["ab", "cd", "abcd"]])
def test_balance_refuses_loads_that_are_not_level(rows):
    nu = Instance(dict.fromkeys("abcd", 1), [dict.fromkeys(row, 1) for row in rows])
    with pytest.raises(NotApplicable, match="loads of its free neighbours level"):
        value(nu, "balance", vanishing=True)


def test_a_closed_form_that_is_too_long_leaves_the_enclosure(samples, monkeypatch):
    nu = load(samples / "three.json")
    closed = value(nu, "ranking", vanishing=True)
    monkeypatch.setattr(exponentials, "MOST_TERMS", 1)
    found = value(nu, "ranking", vanishing=True, width="1e-20")
    assert isinstance(found, Enclosure) and closed in found and found.width * 10**20 <= 1


@pytest.mark.parametrize("benchmark", ["opt", "opt-in-order"])
@settings(max_examples=5)
@given(nu=strategies.instances(min_resources=2, min_arrivals=2, max_resources=2, max_arrivals=2))
def test_the_bounds_hold_opt(benchmark, nu):
    bounds = Enclosure.of(value(nu, benchmark, vanishing=True))
    coarse, fine = (float(value(split(nu, k), benchmark)) for k in (20, 40))
    slack = 2e-3 * fine
    assert bounds.lower - slack <= 2 * fine - coarse <= bounds.upper + slack
    assert bounds.upper <= value(nu, "lp") + Fraction(1, 10**8)


def test_the_bounds_keep_their_digits_at_any_scale():
    tiny = Instance({"a": "1e-15", "b": "2e-15"}, [{"a": "1e-12", "b": "1e-12"}])
    assert ratio(tiny, "greedy", vanishing=True).lower > Fraction(999_999, 10**6)


def test_the_bounds_meet_where_the_limit_is_plain():
    nu = Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}] * 2)
    bounds = value(nu, "opt", vanishing=True)
    assert 2 - 4 / E**2 in bounds and bounds.width * 10**8 < 1 and bounds.method == "bounds"


@pytest.mark.parametrize(
    ("nu", "target", "options", "cause"),
    [
        (BMatching({"a": 1}, [["a"]], {"a": 2}), "greedy", {}, "not for b-matching"),
        (Instance({"a": 1}, [{"a": 1}], {"1": 1}), "greedy", {}, "not for time-correlated"),
        (family("triangle", 2), "greedy", {"order": "random"}, "no random"),
        (family("triangle", 2), "omniscient", {}, "no method for the vanishing limit"),
        (family("triangle", 2), lambda view: None, {}, "a function that chooses"),
        (family("triangle", 2), Algorithm(discount=lambda x: -x), {}, "with a discount"),
        (family("triangle", 2), Algorithm(worth=lambda p, r: math.sqrt(p)), {}, "only be added"),
    ],
)
def test_refusals(nu, target, options, cause):
    with pytest.raises(NotApplicable, match=cause):
        value(nu, target, vanishing=True, **options)


def test_too_many_orders_are_refused_at_once():
    with pytest.raises(TooLarge, match="the limit of ranking"):
        value(family("triangle", 14), "ranking", vanishing=True)


def test_the_command(matchproof_cli, samples):
    words = "eval", samples / "three.json", "--algorithm", "greedy", "--vanishing"
    found = matchproof_cli(*words, "--json").json
    assert found["algorithm"]["closed_form"].startswith("6 - 9/4*exp(-1/2)")
    assert [found[key]["bounds"] for key in ("algorithm", "benchmark", "ratio")] == [
        False,
        True,
        True,
    ]
    assert matchproof_cli(*words).out.count("(bounds)") == 2
