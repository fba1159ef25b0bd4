from fractions import Fraction
from math import inf

import pytest
from engine_helpers import overlap
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.algorithms import PERTURBED_GREEDY
from matchproof.engine.definitions import paths
from matchproof.engine.ladders import finite
from matchproof.engine.online import states
from matchproof.engine.seeds import cells, integrals
from matchproof.errors import BadInput, TooLarge
from matchproof.model import Adwords, Instance, families

WIDTH = fmpq(1, 10**10)


def by_cells(nu):
    values = cells.explore(nu.n, lambda seed: states.value(nu, PERTURBED_GREEDY, seed))
    return integrals.expectation(values, WIDTH)


@st.composite
def ladders(draw, most_sure=3, most_bids=4, spare=1):
    """Ladders in any listing order, with ties, probability 1, and closing arrivals that differ."""
    n = draw(st.integers(1, most_sure))
    weights = [fmpq(draw(st.integers(1, 5)), 2) for _ in range(n)]
    chances = draw(st.lists(st.integers(1, 6), min_size=1, max_size=most_bids))
    reaches = [draw(st.integers(k, n + spare)) for k in range(1, n + 1)]
    listed = draw(st.permutations([*enumerate(weights), ("L", draw(st.integers(1, 9)))]))
    sure = dict.fromkeys(range(n), 1)
    opening = [sure | {"L": fmpq(p, 6)} for p in sorted(chances, reverse=True)]
    closing = [{i: 1 for i in sure if j < reaches[i]} for j in range(max(reaches))]
    return Instance(dict(listed), opening + closing)


@given(ladders())
def test_perturbed_greedy_agrees_with_seed_cells(nu):
    value = finite.perturbed_greedy(finite.recognise(nu), WIDTH)
    assert value.width <= WIDTH
    assert value.method.startswith("ladder")
    assert overlap(value, by_cells(nu))


@given(ladders(most_bids=3), st.sampled_from([-1, 0, 1]))
def test_an_adwords_twin_is_a_ladder_if_the_long_shots_budget_lasts(nu, spare):
    bids = [{name: p * nu.resources[name] for name, p in row.items()} for row in nu.arrivals]
    offered = [row["L"] for row in bids if "L" in row]
    twin = Adwords(nu.resources | {"L": sum(offered) + Fraction(spare, 12)}, bids)
    ladder = finite.recognise(twin)
    if spare < 0 or (spare == 0 and len(offered) == 1):
        assert ladder is None
    else:
        assert overlap(finite.perturbed_greedy(ladder, WIDTH), by_cells(twin))
        assert finite.opt(ladder).lo == paths.opt(twin, in_order=True)


@settings(max_examples=20)
@given(ladders(), st.integers(0, 4))
def test_a_wide_enclosure_holds_the_tight_one(nu, places):
    ladder, width = finite.recognise(nu), fmpq(1, 10**places)
    wide = finite.perturbed_greedy(ladder, width)
    assert wide.width <= width
    assert overlap(wide, finite.perturbed_greedy(ladder, WIDTH))


@settings(max_examples=25)
@given(ladders(most_sure=2, most_bids=2, spare=0))
def test_the_formula_gives_every_benchmark(nu):
    best = finite.opt(finite.recognise(nu))
    assert best.is_exact
    assert best.lo == paths.opt(nu) == paths.opt(nu, in_order=True)
    if sum(map(len, nu.edges)) <= 7:
        assert best.lo == paths.omniscient(nu)


@settings(max_examples=150)
@given(ladders(most_sure=2, most_bids=3), st.data())
def test_a_changed_ladder_is_refused_or_still_valued_rightly(nu, data):
    rows = nu.arrivals
    t = data.draw(st.integers(0, nu.m - 1))
    if data.draw(st.booleans()):
        rows[t][data.draw(st.sampled_from(nu.names))] = data.draw(st.sampled_from([0, "1/2", 1]))
    else:
        rows.insert(data.draw(st.integers(0, nu.m - 1)), rows.pop(t))
    changed = Instance(nu.resources, rows)
    if (ladder := finite.recognise(changed)) is not None:
        assert overlap(finite.perturbed_greedy(ladder, WIDTH), by_cells(changed))
        assert finite.opt(ladder).lo == paths.opt(changed, in_order=True)


WEIGHTS = {"a": 2, "b": 1, "L": 4}
SURE = {"a": 1, "b": 1}
HIGH, LOW = SURE | {"L": "1/2"}, SURE | {"L": "1/4"}
NEAR_LADDERS = {
    "bids rise": Instance(WEIGHTS, [LOW, HIGH, SURE, SURE]),
    "too few closing arrivals": Instance(WEIGHTS, [HIGH, LOW, SURE]),
    "no closing arrival": Instance(WEIGHTS, [HIGH, LOW]),
    "the long shot comes late": Instance(WEIGHTS, [SURE, HIGH, LOW, SURE, SURE]),
    "the long shot comes back": Instance(WEIGHTS, [HIGH, SURE, SURE, LOW]),
    "an opening edge is missing": Instance(WEIGHTS, [HIGH, {"a": 1, "L": "1/4"}, SURE, SURE]),
    "an opening edge can fail": Instance(WEIGHTS, [HIGH, SURE | {"a": "1/2", "L": 1}, SURE, SURE]),
    "a closing edge can fail": Instance(WEIGHTS, [HIGH, LOW, SURE, {"a": 1, "b": "1/2"}]),
    "closing arrivals are not nested": Instance(WEIGHTS, [HIGH, SURE, {"a": 1}, {"b": 1}]),
    "two long shots": Instance(WEIGHTS | {"M": 1}, [HIGH | {"M": 1}, SURE, SURE]),
    "no long shot": Instance(WEIGHTS, [SURE, SURE]),
    "no arrivals": Instance(WEIGHTS, []),
    "correlation": Instance(WEIGHTS, [HIGH, LOW, SURE, SURE], {"1111": "1/2", "0011": "1/2"}),
    "Adwords": Adwords(WEIGHTS, [HIGH, LOW, SURE, SURE]),
}


@pytest.mark.parametrize("flaw", NEAR_LADDERS)
def test_a_near_ladder_is_not_recognised(flaw):
    assert finite.recognise(Instance(WEIGHTS, [HIGH, LOW, SURE, SURE])) is not None
    assert finite.recognise(NEAR_LADDERS[flaw]) is None


def test_idle_vertices_and_weight_zero_are_passed_over():
    plain = Instance(WEIGHTS, [HIGH, LOW, SURE, SURE])
    padded = Instance(
        {"zero": 0, "alone": 7} | WEIGHTS,
        [{}, HIGH | {"zero": "1/3"}, {"zero": 1}, LOW, SURE, SURE],
    )
    assert finite.recognise(padded) == finite.recognise(plain)
    assert overlap(finite.perturbed_greedy(finite.recognise(padded)), by_cells(padded))


@pytest.mark.parametrize("last", [SURE, {"b": 1}])
def test_any_width_is_met(last):
    ladder = finite.recognise(Instance(WEIGHTS, [SURE | {"L": "2/3"}, LOW, SURE, last]))
    widths = [fmpq(1, 10**places) for places in (12, 15, 30)]
    values = [finite.perturbed_greedy(ladder, width) for width in widths]
    assert all(value.width <= width for value, width in zip(values, widths, strict=True))
    assert all(overlap(value, values[-1]) for value in values)


@pytest.mark.parametrize("last", [SURE, {"b": 1}])
@pytest.mark.parametrize("scale", [fmpq(10) ** 400, fmpq(10) ** -400])
def test_numbers_outside_the_range_of_floats(scale, last):
    rows = [SURE | {"L": "2/3"}, LOW, SURE, last]
    scaled = Instance({name: weight * scale for name, weight in WEIGHTS.items()}, rows)
    value = finite.perturbed_greedy(finite.recognise(scaled), WIDTH * scale)
    assert overlap(value / scale, by_cells(Instance(WEIGHTS, rows)))


def test_a_negligible_sure_resource_changes_nothing():
    tiny = Instance(WEIGHTS | {"b": "1e-400"}, [HIGH, LOW, SURE, {"b": 1}])
    without = Instance(WEIGHTS | {"b": 0}, [HIGH, LOW, SURE, {"b": 1}])
    assert overlap(finite.perturbed_greedy(finite.recognise(tiny), WIDTH), by_cells(without))


def test_the_hard_instance_at_100():
    ladder, width = finite.recognise(families.hard(100)), fmpq(1, 10**6)
    assert finite.perturbed_greedy(ladder, width).width <= width
    assert finite.seconds(ladder, width) < finite.seconds(ladder, width**3) < inf


def distinct_weights(n, triangle):
    sure = dict.fromkeys(range(n), 1)
    closing = [dict.fromkeys(range(j * triangle, n), 1) for j in range(n)]
    weights = {i: i + 1 for i in sure} | {"L": 4 * n}
    return finite.recognise(Instance(weights, [sure | {"L": "1/2"}] * n + closing))


@pytest.mark.parametrize(
    ("n", "triangle", "reason"), [(40, False, "more states than fit"), (17, True, "limit of 16")]
)
def test_too_many_states_are_refused(n, triangle, reason):
    ladder = distinct_weights(n, triangle)
    assert finite.seconds(ladder) == inf
    with pytest.raises(TooLarge, match=reason):
        finite.perturbed_greedy(ladder)


def test_a_width_must_be_positive():
    with pytest.raises(BadInput, match="width: 0 is not positive"):
        finite.perturbed_greedy(distinct_weights(2, False), fmpq(0))
