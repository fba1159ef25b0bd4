import math
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import (
    Algorithm,
    Enclosure,
    Instance,
    NotApplicable,
    TooLarge,
    evaluate,
    family,
    ratio,
    strategies,
    value,
)
from matchproof.arguments.values import read_options, read_target
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import rational_between
from matchproof.base.in_p.functions import FunctionOfP
from matchproof.engine import values
from matchproof.engine.in_p import policies
from matchproof.engine.in_p import values as in_p
from matchproof.engine.limits import MAX_SECONDS, Guard

p = sympy.Symbol("p")
JUMP = Instance({"a": 3, "b": 1}, [{"a": "p", "b": 1}, {"b": 1}])
MIXED = st.sampled_from(["p", "p/2", "3p/4", "1/2", "1/3", 1, 0])
ALL_IN_P = st.sampled_from(["p", "p/2", "3p/4", 0])


def instances(kind="general", probabilities=MIXED, size=3):
    return strategies.instances(
        kind,
        min_resources=2,
        min_arrivals=2,
        max_resources=size,
        max_arrivals=size + 1,
        probabilities=probabilities,
    ).filter(lambda nu: nu.is_in_p)


def points(function):
    """Yield each rational end, a point within 1e-30 of each end on each side, and one between."""
    for piece in function.pieces:
        low, high = (x.enclosure(fmpq(1, 10**30)) for x in (piece.start, piece.end))
        yield from (x.lo for x in (low, high) if x.is_exact and x.lo > 0)
        if piece.start != piece.end:
            yield rational_between(piece.start, piece.end)
            yield from (low.hi + fmpq(1, 10**30), high.lo - fmpq(1, 10**30))


def assert_agrees(nu, target, order="given", perturbation=None):
    options = read_options(order, None, MAX_SECONDS)
    target = read_target(target, perturbation, options)
    valuer = in_p.Valuer(target, options)
    function = FunctionOfP.of(lambda: valuer(nu))
    for x in points(function):
        own, direct = function.enclosure_at(x), values.value(target, nu.at(x), options)
        assert own.lo <= direct.hi and direct.lo <= own.hi and own.width < fmpq(1, 10**10), x
        assert own.is_exact or not function.is_exact


def likeliest(view):
    best = max((view.edges[i] for i in view.options), default=None)
    tied = [i for i in view.options if view.edges[i] == best]
    return {i: Fraction(1, len(tied)) for i in tied} or None


def test_reference_values():
    triangle = family("triangle", 3, p="p")
    assert value(triangle, "ranking") == 3 * p - 5 * p**2 / 6 and value(triangle, "opt") == 3 * p
    assert ratio(triangle, "ranking") == 1 - 5 * p / 18
    assert value(JUMP, "greedy") == sympy.Piecewise((1, p < Fraction(1, 3)), (1 + 3 * p, True))
    found = evaluate(JUMP, "greedy")
    assert found.benchmark.exact == 1 + 3 * p and found.at("1/3").ratio == 1
    least = found.least
    assert (least.ratio, least.at, least.reached) == (Fraction(1, 2), Fraction(1, 3), False)


@pytest.mark.parametrize(
    "target",
    [
        "greedy", "ranking", "balance", "opt", "opt-in-order", "lp", "omniscient", likeliest,
        Algorithm(worth=lambda p, r: min(2 * p**2 * r, 1)),
        Algorithm(discount=lambda load: 1 - load / 5),
        Algorithm(discount="inverse", offers_used_up=True),
    ],
)  # fmt: skip
@settings(max_examples=12)
@given(nu=instances())
def test_each_piece_equals_the_numeric_engine(target, nu):
    assert_agrees(nu, target)


@pytest.mark.parametrize("target", ["greedy", "balance", "opt", "opt-in-order", "lp"])
@settings(max_examples=5)
@given(nu=instances("time-correlated", size=2))
def test_under_a_joint_law(target, nu):
    assert_agrees(nu, target)


@pytest.mark.parametrize("target", ["greedy", "balance"])
@settings(max_examples=5)
@given(nu=instances(size=2))
def test_in_random_order(target, nu):
    assert_agrees(nu, target, "random")


@pytest.mark.parametrize("g", ["exp:1", "linear", "squares"])
@settings(max_examples=5)
@given(nu=instances(probabilities=ALL_IN_P))
def test_perturbed_greedy_where_p_divides_out(g, nu):
    assert_agrees(nu, "perturbed-greedy", perturbation=g)


@settings(max_examples=8)
@given(nu=instances())
def test_steps_need_not_divide_p_out(nu):
    assert_agrees(nu, "perturbed-greedy", perturbation="steps:3@0.75,1@0.25")


def test_a_rule_with_seeds():
    def choose(view):
        return max(view.options, key=lambda i: view.seeds[i] * view.edges[i], default=None)

    nu = Instance({"a": 1, "b": 2}, [{"a": "p", "b": "p/2"}, {"a": "p/3"}])
    assert_agrees(nu, Algorithm(choose, perturbation="exp:1"))
    with pytest.raises(NotApplicable, match="p does not divide out"):
        value(JUMP, Algorithm(choose, perturbation="exp:1"))


@settings(max_examples=10)
@given(nu=instances(), in_order=st.booleans())
def test_opt_equals_its_definition_at_irrational_ends_too(nu, in_order):
    guard = Guard("opt", nu, 60)
    quick = policies.independent(nu, guard, in_order=in_order)

    def same():
        return quick.on_this_stretch() == policies.on_this_stretch(nu, guard, in_order=in_order)

    assert sweep.first_failure(same) is None


def test_a_jump_at_an_irrational_p_belongs_to_the_right_piece():
    score = Algorithm(worth=lambda p, r: p * p * r)
    for weights, is_closed in (({"a": 2, "b": 1}, False), ({"b": 1, "a": 2}, True)):
        first, _ = evaluate(Instance(weights, JUMP.arrivals), score, None).algorithm.pieces
        assert first.end.as_sympy() == sympy.sqrt(2) / 2 and first.includes_end == is_closed


@settings(max_examples=10)
@given(
    nu=instances(probabilities=ALL_IN_P), algorithm=st.sampled_from(["greedy", "perturbed-greedy"])
)
def test_no_ratio_is_below_the_infimum_and_it_is_near_its_place(nu, algorithm):
    found = evaluate(nu, algorithm)
    if found.least is None:
        assert value(nu, "opt") == 0
        return
    least, at = found.least.ratio_enclosure, found.least.at_enclosure
    assert all(found.ratio.enclosure_at(fmpq(k, 40)).hi >= least.lo for k in range(1, 41))
    near = Enclosure.of(ratio(nu.at(max(at.hi, fmpq(1, 10**9))), algorithm))
    assert at.width > fmpq(1, 10**9) or abs(near - least) < 1e-6


def test_a_users_symbol_comes_back():
    q = sympy.Symbol("q", positive=True)
    nu = Instance({"a": 1}, [{"a": q / 2}, {"a": q}])
    assert value(nu, "opt") == 3 * q / 2 - q**2 / 2 and nu.arrivals == [{"a": q / 2}, {"a": q}]


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        (
            "perturbed-greedy",
            "does not divide out .* arrival 1, 'a' is worth 3p and 'b' is worth 1",
        ),
        (Algorithm(worth=lambda p, r: math.sqrt(p)), "can only be added"),
        (lambda view: view.options[0] if {*view.edges.values()} else None, "member of a set"),
        (lambda v: v.options[type(v.edges.get("a")) is Fraction] if v.time == 1 else None, "type"),
    ],
)
def test_what_cannot_be_served_is_refused_with_the_cause(target, cause):
    with pytest.raises(NotApplicable, match=cause):
        value(JUMP, target)


def test_an_lp_that_is_no_polynomial_is_refused():
    nu = Instance({"a": 3, "b": 1}, [{"a": "p", "b": "1/2"}, {"a": "3/4"}])
    with pytest.raises(NotApplicable, match="lp is no polynomial in p here"):
        value(nu, "lp")
    with pytest.raises(NotApplicable, match="no method for probabilities in p"):
        evaluate(nu, "greedy", lambda nu: 1)


def test_the_limit_on_time_holds():
    big = Instance(
        {i: i + 1 for i in range(14)}, [{i: "p" for i in range(14) if i != t} for t in range(14)]
    )
    with pytest.raises(TooLarge, match="opt in p"):
        value(big, "opt", max_seconds=0.2)
