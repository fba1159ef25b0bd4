from functools import partial

import numpy as np
import pytest
from flint import acb, arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.algorithms.perturbations import perturbation_of
from matchproof.engine.ladders import counts, gain, loss, quadrature, renewal
from matchproof.engine.ladders.arithmetic import AVAILABLE, BALLS, DOUBLES
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.model.families import rounded_bids

FLOATS = [numbers for numbers in AVAILABLE if numbers.bits]
CURVES = ["exp:1", "exp:1", "exp:1/100", "exp:7/2", "linear"]


@st.composite
def shapes(draw, most_weights=3, most_size=3):
    weights = draw(st.sets(st.integers(1, 8), min_size=1, max_size=most_weights))
    sizes = [draw(st.integers(1, most_size)) for _ in weights]
    bids = draw(st.lists(st.integers(1, 12), min_size=1, max_size=9))
    return FiniteLadder(
        tuple(map(fmpq, sorted(weights, reverse=True))),
        tuple(sizes),
        tuple(map(fmpq, sorted(bids, reverse=True))),
        fmpq(draw(st.integers(0, 3)), 3 * max(bids)),
        g=perturbation_of(draw(st.sampled_from(CURVES))),
    )


@settings(max_examples=20)
@given(shapes(most_weights=2) | shapes(most_weights=1, most_size=8))
def test_every_method_gives_the_same_gain(ladder):
    width = fmpq(1, 10**9)
    values = [gain.expected(ladder, width, method) for method in gain.methods(ladder, width)]
    assert len({value.method for value in values}) >= 2
    assert max(value.lo for value in values) <= min(value.hi for value in values)


def test_runs_left_out_of_the_gain_are_accounted_for():
    ladder = FiniteLadder((fmpq(1),), (40,), tuple(rounded_bids(40)), fmpq(1, 99))
    piece = quadrature.pieces(ladder)[0]
    methods = [m for m in gain.methods(ladder, fmpq(1)) if m.numbers is DOUBLES]
    assert len(methods) == 2
    with ctx.workprec(128):
        tables = list(gain.chances(ladder, piece, [arb(piece.end)]))
        for method in methods:
            rough, tight = (
                next(gain.for_seeds(ladder, piece.firsts, iter(tables), slack, method))
                for slack in (fmpq(1), fmpq(0))
            )
            assert rough.contains(tight)


def test_terms_left_out_of_the_loss_are_accounted_for():
    weights = (fmpq(3), fmpq(2))
    reaches = ((weights[0], 2), (weights[1], 1))
    ladder = FiniteLadder(weights, (1, 1), (fmpq(4), fmpq(3)), fmpq(1, 9), reaches)
    with ctx.workprec(128):
        for piece in quadrature.pieces(ladder):
            nodes = [arb((piece.start + piece.end) / 2)]
            (rough,), (tight,) = (
                loss._losses(ladder, piece, nodes, slack, DOUBLES)
                for slack in (fmpq(1), fmpq(1, 10**12))
            )
            assert tight > 0
            assert rough.contains(tight)


@pytest.mark.parametrize("numbers", FLOATS, ids=lambda numbers: numbers.name)
@pytest.mark.parametrize("program", [counts, renewal])
def test_rounding_stays_within_its_bound(program, numbers):
    n = 30
    ladder = FiniteLadder((fmpq(2),), (n,), tuple(rounded_bids(n)), fmpq(1, 50))
    with ctx.workprec(200):
        q = [[[1 - ladder.curve.chance(arb(bid / 2)) for bid in ladder.bids]]]

        def run(program, numbers):
            bids = numbers.array([bid / ladder.bids[0] for bid in ladder.bids])
            fails = numbers.array([1 - ladder.p * bid for bid in ladder.bids])
            cut = numbers.array([fmpq(0)])
            (found,), _ = program.gains([n], [0], numbers.chances(q), bids, fails, cut, numbers)
            return numbers.ball(found) * ladder.bids[0]

        error = abs(run(program, numbers) - run(counts, BALLS))
        assert 0 < error < program.rounding_error(ladder, numbers)


@pytest.mark.parametrize("numbers", FLOATS, ids=lambda numbers: numbers.name)
@given(st.integers(0, 10**30), st.integers(1, 10**30))
def test_conversions_keep_their_bounds(numbers, top, bottom):
    x = fmpq(top, bottom)
    with ctx.workprec(300):
        (number,) = numbers.array([x])
        assert abs(fmpq(*number.as_integer_ratio()) - x) <= x * numbers.roundings(2)
        chance = x / (1 + x)
        near = fmpq(*numbers.chances([[[arb(chance)]]])[0, 0, 0].as_integer_ratio())
        assert abs(near - chance) <= numbers.chance_error
        assert (near * 2 ** (numbers.bits - 1)).q == 1


@given(shapes(most_size=30), st.integers(1, 10))
def test_the_bound_holds_on_the_ellipse(ladder, tenths):
    beta, (pole, height) = ladder.g.beta, ladder.curve.constants()

    def chance(x):
        return -(1 - pole * x).log() / beta if beta else x

    for piece in quadrature.pieces(ladder)[:: 1 + int(beta)][-3:]:
        half = (piece.end - piece.start) / 2
        stretch = arb(1 + piece.clearance * tenths / 10 / half)
        rho = stretch + (stretch**2 - 1).sqrt()
        bound = quadrature.gain_bound(ladder, piece, rho)
        for k in range(13):
            z = acb(fmpq(k, 12)).exp_pi_i() * rho
            x = (z + 1 / z) / 2 * half + piece.start + half
            size = abs(height / (1 - pole * x)) * ladder.gain_bound
            for r, count, first in zip(ladder.weights, ladder.sizes, piece.firsts, strict=True):
                q = [1 - chance(x * bid / r) for bid in ladder.bids[first:]]
                size *= sum(map(abs, np.diff([acb(0), *q, acb(1)]))) ** count
            assert not size > bound


@given(shapes(), st.integers(0, 8))
def test_the_rules_integrate_the_density_to_one(ladder, places):
    tolerance = fmpq(1, 10**places)
    with ctx.workprec(128):
        bound = partial(quadrature.gain_bound, ladder)
        rules = [
            quadrature.for_piece(ladder.curve, piece, bound, tolerance)
            for piece in quadrature.pieces(ladder)
        ]
        total = sum(rule.integral([arb(ladder.gain_bound)] * len(rule.nodes)) for rule in rules)
        assert total.contains(ladder.gain_bound)
        assert all(rule.remainder < tolerance * fmpq(101, 100) for rule in rules)
