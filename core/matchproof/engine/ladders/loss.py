"""The weight that Perturbed Greedy leaves unmatched when the closing arrivals see ever less.

The sure resources, best score first, each take their earliest free arrival. So a state is the set
of those still to be placed, the first free arrival, and whether the long shot has succeeded.
Sweeping the score upward from 0 gives each state's loss as a series with no negative term.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ZERO, places_for
from matchproof.engine.ladders import quadrature
from matchproof.engine.ladders.arithmetic import AVAILABLE, Arithmetic, Array
from matchproof.engine.ladders.curve import Curve
from matchproof.engine.ladders.quadrature import Piece
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.errors import TooLarge, Undecided

MAX_RESOURCES = 16
WITH_SWEEP = " with a sweep of scores"
_BATCH_ENTRIES = 30_000
_STEEPEST = fmpq(2, 3)
"""A range on which the series would converge more slowly than powers of this is cut."""


class Range(NamedTuple):
    """Scores that no bid divides. On τ in [0, 1], resource i has the density h/(1 − β·h·τ)."""

    heights: dict[int, Array]
    """Each h above 0, for each seed."""
    terms: int


Stage = Range | int
"""What the sweep meets: a range of scores, or the long shot's score at that arrival."""


class _Mark(NamedTuple):
    """The score g(0)·(fixed + moving·x): the top of a weight's scores, or the bid of `arrival`."""

    fixed: fmpq
    moving: fmpq
    arrival: int | None


class _Placement(NamedTuple):
    """Placing one resource: where each state leads, and the states that leave it unmatched."""

    after: Array
    unmatched: slice
    weight: Array


def expected(
    ladder: FiniteLadder, width: fmpq, watch: Callable[[str], None] = progress.say
) -> Enclosure:
    """Return the expected unmatched weight, no wider than ``width``."""
    require_few(ladder)
    for numbers in arithmetics(ladder, width):
        result = integral(ladder, width, numbers, watch)
        if result.width <= width:
            return result
    raise Undecided(f"the ladder's unmatched weight stays at {result}, wider than {width}")


def require_few(ladder: FiniteLadder) -> None:
    if ladder.n > MAX_RESOURCES:
        raise TooLarge(
            f"a ladder whose closing arrivals differ has {ladder.n:,} sure resources, past the "
            f"limit of {MAX_RESOURCES}; use fewer, or let every closing arrival see them all"
        )


def seconds(ladder: FiniteLadder, width: fmpq) -> float:
    """Return about how long `expected` takes."""
    if ladder.n > MAX_RESOURCES:
        return math.inf
    numbers, n, m = next(arithmetics(ladder, width)), ladder.n, len(ladder.bids)
    digits = places_for(width / ladder.sure_weight)
    seeds = quadrature.seed_count(ladder, digits) + digits * 2
    moves = (
        (n + m + len(ladder.curve.shortfalls) * len(ladder.sizes)) * (2 + digits * 0.7) * n * 0.7
    )
    return seeds * moves * (2.0 ** (n + 1) * states(ladder) * numbers.entry_seconds + 1e-5)


def arithmetics(ladder: FiniteLadder, width: fmpq) -> Iterator[Arithmetic]:
    """Yield those worth trying. The error is relative to the loss, which is seldom large."""
    return (x for x in AVAILABLE if x.roundings(12 * ladder.n) * ladder.sure_weight < width)


def states(ladder: FiniteLadder) -> int:
    return 2 * len(ladder.bids) + ladder.n + 2


def integral(
    ladder: FiniteLadder,
    width: fmpq,
    numbers: Arithmetic,
    watch: Callable[[str], None] = progress.say,
) -> Enclosure:
    """Return the expected unmatched weight, within ``width`` unless rounding prevents it."""
    room = min(width, ladder.sure_weight)
    pieces, bound = quadrature.pieces(ladder), partial(_bound, ladder)
    shortest = min(piece.end - piece.start for piece in pieces)
    batch = max(1, _BATCH_ENTRIES // (states(ladder) << ladder.n))
    with precision(128 + 4 * places_for(room / ladder.sure_weight * shortest)):
        total = arb(0)
        for done, piece in enumerate(pieces):
            gauss = quadrature.for_piece(ladder.curve, piece, bound, room / 4 / len(pieces))
            values: list[arb] = []
            for start in range(0, len(gauss.nodes), batch):
                watch(f"{done:,} of {len(pieces):,} ranges of the seed")
                values += _losses(
                    ladder, piece, gauss.nodes[start : start + batch], room / 4, numbers
                )
            total += gauss.integral(values)
        return Enclosure.of_ball(total)


def _bound(ladder: FiniteLadder, piece: Piece, rho: arb) -> arb:
    """Return a bound on |loss × density| in a disc around the piece's ellipse."""
    curve, centre = ladder.curve, arb((piece.start + piece.end) / 2)
    farthest = centre + (rho + 1 / rho) * (piece.end - piece.start) / 4
    bound = curve.density(farthest) * ladder.sure_weight
    for weight, size, first in zip(ladder.weights, ladder.sizes, piece.firsts, strict=True):
        slopes = [bid / weight for bid in ladder.bids[first:]]
        detours = sum(
            (curve.chance(s * farthest) - curve.chance(s * centre) for s in slopes), arb(0)
        )
        bound *= (1 + 2 * detours) ** size
    return bound


def _losses(
    ladder: FiniteLadder, piece: Piece, nodes: Sequence[arb], slack: fmpq, numbers: Arithmetic
) -> list[arb]:
    """Return the loss at each node, leaving out terms that are worth ``slack`` at most."""
    curve, centre = ladder.curve, (piece.start + piece.end) / 2
    marks = [_Mark(ZERO, ladder.bids[t], t) for t in reversed(range(len(ladder.bids)))]
    marks += [_Mark(weight, ZERO, None) for weight in ladder.weights]
    marks.sort(key=lambda mark: mark.fixed + mark.moving * centre)
    stages: list[list[dict[int, list[arb]]] | int] = []
    for below, mark in pairwise([_Mark(ZERO, ZERO, None), *marks]):
        top = mark.fixed + mark.moving * centre
        weights = {i: weight for i, (weight, _) in enumerate(ladder.reaches) if weight >= top}
        if weights and below[:2] != mark[:2]:
            stages.append(list(_heights(curve, weights, below, mark, nodes)))
        if mark.arrival is not None:
            stages.append(mark.arrival)

    count = sum(len(stage) for stage in stages if isinstance(stage, list))
    ready: list[Stage] = []
    left_out = arb(0)
    for stage in stages:
        if isinstance(stage, int):
            ready.append(stage)
            continue
        for heights in stage:
            terms, tail = _terms(curve, list(heights.values()), slack / ladder.sure_weight / count)
            ready.append(Range({i: numbers.near(h) for i, h in heights.items()}, terms))
            left_out += tail
    losses, roundings = sweep(ladder, ready, len(nodes), curve.beta, numbers)
    return [enclosed(ladder, loss, roundings, left_out, numbers) for loss in losses]


def _heights(
    curve: Curve, weights: dict[int, fmpq], below: _Mark, mark: _Mark, nodes: Sequence[arb]
) -> Iterator[dict[int, list[arb]]]:
    """Yield `Range.heights` for the scores between two marks, in parts if the curve is steep."""
    starts = [below.fixed + below.moving * x for x in nodes]
    lengths = [mark.fixed - below.fixed + (mark.moving - below.moving) * x for x in nodes]
    while True:
        whole = {
            i: [
                curve.density(a / r) * length / r for a, length in zip(starts, lengths, strict=True)
            ]
            for i, r in weights.items()
        }
        if all(h * curve.beta < _STEEPEST for row in whole.values() for h in row):
            yield whole
            return
        yield {i: [h * _STEEPEST for h in row] for i, row in whole.items()}
        starts = [a + length * _STEEPEST for a, length in zip(starts, lengths, strict=True)]
        lengths = [length * (1 - _STEEPEST) for length in lengths]


def sweep(
    ladder: FiniteLadder, stages: Iterable[Stage], seeds: int, beta: fmpq, numbers: Arithmetic
) -> tuple[Array, int]:
    """Return each seed's loss over the sure weight, and how many roundings it has been through.

    The stages come from the lowest score up.
    """
    n, m, whole = ladder.n, len(ladder.bids), ladder.sure_weight
    moves = [_move(ladder, weight / whole, reach, numbers) for weight, reach in ladder.reaches]
    decay = None if beta == 1 else numbers.array([beta])
    # Axes: seed, set still to be placed, state. The last state holds the set's chance itself.
    value = np.zeros((seeds, 1 << n, states(ladder)), numbers.dtype)
    value[:, 0, -1] = 1
    roundings = n * (n + 5) + 4 * m
    for stage in stages:
        if isinstance(stage, Range):
            value = _across(value, stage, decay, moves)
            roundings += (6 if decay is None else 9) * stage.terms + 1
        else:
            chance = ladder.p * ladder.bids[stage]
            odds = numbers.array([1 - chance, chance])
            failed, succeeded = value[..., _waiting(stage + 1, m)], value[..., m + stage + 1]
            value[..., stage] = failed * odds[:1] + succeeded * odds[1:]
    return value[:, -1, 0], roundings


def enclosed(
    ladder: FiniteLadder, loss: Any, roundings: int, left_out: arb, numbers: Arithmetic
) -> arb:
    """Return the weight lost, from a result of `sweep` and the chance of the runs left out."""
    relative = 1 + arb(0, 1) * numbers.roundings(2 * roundings)
    absolute = arb(0).union(left_out) + arb(0, 1) * numbers.underflow(ladder.n)
    return (numbers.ball(loss) * relative + absolute) * ladder.sure_weight


def _waiting(free: int, m: int) -> int:
    """Return the state with that first free arrival and no success. With one, it is m + free."""
    return free if free < m else m + free


def _move(ladder: FiniteLadder, weight: fmpq, reach: int, numbers: Arithmetic) -> _Placement:
    m = len(ladder.bids)
    after = [_waiting(free + 1, m) for free in range(m)]
    after += [m + free + (free < m + reach) for free in range(m + ladder.n + 1)]
    return _Placement(
        np.array([*after, len(after)]), slice(2 * m + reach, -1), numbers.array([weight])
    )


def _terms(curve: Curve, heights: Sequence[Sequence[arb]], tolerance: fmpq) -> tuple[int, arb]:
    """Return how many terms of the series to take, and a bound on the chance in the others."""
    if not curve.beta:  # each resource adds one to the degree of a polynomial
        return len(heights), arb(0)
    highest, beta = [max(h.upper() for h in row) for row in heights], curve.beta
    parts = [fmpq(1, 3), fmpq(2, 3), fmpq(9, 10)]
    parts += [beta * size for size in (1, 4, 16) if beta * size < parts[0]]
    options = []
    for part in parts:
        radius = part / (max(highest) * beta)
        if radius > 1:
            masses = (-(-h * beta * radius).log1p() / beta for h in highest)
            size = math.prod((1 + mass for mass in masses), start=arb(1))
            terms = max(0, math.floor(float((size / tolerance).log() / radius.log())))
            options.append((terms, size / radius ** (terms + 1)))
    return min(options, key=lambda option: option[0])


def _across(value: Array, scores: Range, decay: Array | None, moves: Sequence[_Placement]) -> Array:
    """Return the values one range higher. ``decay`` is β, or None for 1."""
    rates, terms = scores
    seeds, sets, size = value.shape
    total, term = value.copy(), value
    carried = {i: np.zeros((seeds, sets >> i + 1, size << i), value.dtype) for i in rates}
    for order in range(1, terms + 1):
        higher = np.zeros_like(value)
        for i, rate in rates.items():
            halves = (seeds, -1, 2, size << i)
            if decay is not None:
                carried[i] *= decay
            carried[i] += term.reshape(halves)[:, :, 0]
            carried[i] *= rate[:, None, None]
            after, unmatched, weight = moves[i]
            placed = carried[i].reshape(-1, size).take(after, axis=1)
            placed[:, unmatched] += placed[:, -1:] * weight
            higher.reshape(halves)[:, :, 1] += placed.reshape(carried[i].shape)
        term = higher / order if order > 1 else higher
        total += term
    return total
