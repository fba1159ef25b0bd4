"""The weight that Perturbed Greedy leaves unmatched when the closing arrivals see ever less.

The sure resources, best score first, each take their earliest free arrival. So a state is the set
of those still to be placed, the first free arrival, and whether the long shot has succeeded.
Sweeping the score upward from 0 gives each state's loss as a series with no negative term.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE, ZERO, places_for
from matchproof.engine.ladders import quadrature
from matchproof.engine.ladders.arithmetic import AVAILABLE, Arithmetic, Array
from matchproof.engine.ladders.quadrature import Piece, top
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.errors import TooLarge, Undecided

MAX_RESOURCES = 16
_BATCH_ENTRIES = 30_000


class _Mark(NamedTuple):
    """The score G·(fixed + moving·x): the top of a weight's scores, or the bid of `arrival`."""

    fixed: fmpq
    moving: fmpq
    arrival: int | None


class _Move(NamedTuple):
    """Placing one resource: where each state leads, and the states that leave it unmatched."""

    after: Array
    unmatched: slice
    weight: Array


def expected(
    ladder: FiniteLadder, width: fmpq, watch: Callable[[str], None] = progress.say
) -> Enclosure:
    """Return the expected unmatched weight, no wider than ``width``."""
    if ladder.n > MAX_RESOURCES:
        raise TooLarge(
            f"a ladder whose closing arrivals differ has {ladder.n:,} sure resources, past the "
            f"limit of {MAX_RESOURCES}; use fewer, or let every closing arrival see them all"
        )
    for numbers in _arithmetics(ladder, width):
        result = integral(ladder, width, numbers, watch)
        if result.width <= width:
            return result
    raise Undecided(f"the ladder's unmatched weight stays at {result}, wider than {width}")


def seconds(ladder: FiniteLadder, width: fmpq) -> float:
    """Return about how long `expected` takes."""
    if ladder.n > MAX_RESOURCES:
        return math.inf
    numbers, n, m = next(_arithmetics(ladder, width)), ladder.n, len(ladder.bids)
    digits = places_for(width / ladder.sure_weight)
    pieces = 1 + sum(quadrature.firsts_below(ladder, ONE))
    seeds = pieces * (1 + digits * 0.4) + digits * 2
    moves = (n + m) * (2 + digits * 0.7) * n * 0.7
    return seeds * moves * (2.0 ** (n + 1) * _states(ladder) * numbers.entry_seconds + 1e-5)


def _arithmetics(ladder: FiniteLadder, width: fmpq) -> Iterator[Arithmetic]:
    """Yield those worth trying. The error is relative to the loss, which is seldom large."""
    return (x for x in AVAILABLE if x.roundings(12 * ladder.n) * ladder.sure_weight < width)


def _states(ladder: FiniteLadder) -> int:
    return 2 * len(ladder.bids) + ladder.n + 2


def integral(
    ladder: FiniteLadder,
    width: fmpq,
    numbers: Arithmetic,
    watch: Callable[[str], None] = progress.say,
) -> Enclosure:
    """Return the expected unmatched weight, within ``width`` unless rounding prevents it."""
    room = min(width, ladder.sure_weight)
    pieces = quadrature.pieces(ladder)
    shortest = min(piece.end - piece.start for piece in pieces)
    batch = max(1, _BATCH_ENTRIES // (_states(ladder) << ladder.n))
    with precision(128 + 4 * places_for(room / ladder.sure_weight * shortest)):
        total = arb(0)
        for done, piece in enumerate(pieces):
            rule = quadrature.rule(piece, partial(_bound, ladder), room / 4 / len(pieces))
            values: list[arb] = []
            for start in range(0, len(rule.nodes), batch):
                watch(f"{done:,} of {len(pieces):,} ranges of the seed")
                values += _losses(
                    ladder, piece, rule.nodes[start : start + batch], room / 4, numbers
                )
            total += rule.integral(values)
        return Enclosure.of_ball(total)


def _bound(ladder: FiniteLadder, piece: Piece, rho: arb) -> arb:
    """Return a bound on |loss × density| in a disc around the piece's ellipse."""
    most, centre = top(), (piece.start + piece.end) / 2
    farthest = centre + (rho + 1 / rho) * (piece.end - piece.start) / 4
    bound = most / (1 - most * farthest) * ladder.sure_weight
    for weight, size, first in zip(ladder.weights, ladder.sizes, piece.firsts, strict=True):
        slopes = [most * (bid / weight) for bid in ladder.bids[first:]]
        detours = sum((((1 - s * centre) / (1 - s * farthest)).log() for s in slopes), arb(0))
        bound *= (1 + 2 * detours) ** size
    return bound


def _losses(
    ladder: FiniteLadder, piece: Piece, nodes: Sequence[arb], slack: fmpq, numbers: Arithmetic
) -> list[arb]:
    """Return the loss at each node, leaving out terms that are worth ``slack`` at most."""
    n, m, whole = ladder.n, len(ladder.bids), ladder.sure_weight
    centre, most = (piece.start + piece.end) / 2, top()
    marks = [_Mark(ZERO, ladder.bids[t], t) for t in reversed(range(m))]
    marks += [_Mark(weight, ZERO, None) for weight in ladder.weights]
    marks.sort(key=lambda mark: mark.fixed + mark.moving * centre)
    moves = [_move(ladder, weight / whole, reach, numbers) for weight, reach in ladder.reaches]

    # Axes: seed, set still to be placed, state. The last state holds the set's chance itself.
    value = np.zeros((len(nodes), 1 << n, _states(ladder)), numbers.dtype)
    value[:, 0, -1] = 1
    below, roundings, left_out = _Mark(ZERO, ZERO, None), n * (n + 5) + 4 * m, arb(0)
    for mark in marks:
        fixed, moving = mark.fixed - below.fixed, mark.moving - below.moving
        rates = {
            i: [
                most * (fixed + moving * x) / (weight - most * (below.fixed + below.moving * x))
                for x in nodes
            ]
            for i, (weight, _) in enumerate(ladder.reaches)
            if (fixed or moving) and weight >= mark.fixed + mark.moving * centre
        }
        if rates:
            terms, tail = _terms(list(rates.values()), slack / whole / len(marks))
            value = _sweep(value, {i: numbers.near(a) for i, a in rates.items()}, moves, terms)
            roundings, left_out = roundings + 6 * terms + 1, left_out + tail
        if (t := mark.arrival) is not None:
            chance = ladder.p * ladder.bids[t]
            odds = numbers.array([1 - chance, chance])
            value[..., t] = (
                value[..., _waiting(t + 1, m)] * odds[:1] + value[..., m + t + 1] * odds[1:]
            )
        below = mark

    relative = 1 + arb(0, 1) * numbers.roundings(2 * roundings)
    absolute = arb(0).union(left_out) + arb(0, 1) * numbers.underflow(n)
    return [(numbers.ball(loss) * relative + absolute) * whole for loss in value[:, -1, 0]]


def _waiting(free: int, m: int) -> int:
    """Return the state with that first free arrival and no success. With one, it is m + free."""
    return free if free < m else m + free


def _move(ladder: FiniteLadder, weight: fmpq, reach: int, numbers: Arithmetic) -> _Move:
    m = len(ladder.bids)
    after = [_waiting(free + 1, m) for free in range(m)]
    after += [m + free + (free < m + reach) for free in range(m + ladder.n + 1)]
    return _Move(np.array([*after, len(after)]), slice(2 * m + reach, -1), numbers.array([weight]))


def _terms(rates: Sequence[Sequence[arb]], tolerance: fmpq) -> tuple[int, arb]:
    """Return how many terms of the series to take, and a bound on the chance in the others."""
    highest = [max(a.upper() for a in row) for row in rates]
    options = []
    for part in (fmpq(1, 3), fmpq(2, 3), fmpq(9, 10)):
        radius = part / max(highest)
        if radius > 1:
            size = math.prod((1 - (-a * radius).log1p() for a in highest), start=arb(1))
            terms = max(0, math.floor(float((size / tolerance).log() / radius.log())))
            options.append((terms, size / radius ** (terms + 1)))
    return min(options, key=lambda option: option[0])


def _sweep(value: Array, rates: dict[int, Array], moves: Sequence[_Move], terms: int) -> Array:
    """Return the values one range higher, in which resource i has density a/(1 − a·τ) on [0, 1]."""
    seeds, sets, states = value.shape
    total, term = value.copy(), value
    carried = {i: np.zeros((seeds, sets >> i + 1, states << i), value.dtype) for i in rates}
    for order in range(1, terms + 1):
        higher = np.zeros_like(value)
        for i, rate in rates.items():
            halves = (seeds, -1, 2, states << i)
            carried[i] += term.reshape(halves)[:, :, 0]
            carried[i] *= rate[:, None, None]
            after, unmatched, weight = moves[i]
            placed = carried[i].reshape(-1, states).take(after, axis=1)
            placed[:, unmatched] += placed[:, -1:] * weight
            higher.reshape(halves)[:, :, 1] += placed.reshape(carried[i].shape)
        term = higher / order
        total += term
    return total
