"""A perturbation as finitely many pieces, on each of which rationals bound it."""

import heapq
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from matchproof.algorithms import squares
from matchproof.algorithms.perturbations import ZERO_EVERYWHERE, Perturbation, never_rising
from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE, ZERO
from matchproof.errors import BadInput

_SQUARES = 6
"""The later steps of Squares are 2e-16 long in all."""
_CUTS, _CUT_UNIT = 400, 10**7
_SLACK = fmpq(1, 10**22)
_SAMPLES, _SHORTEST = 8192, 2.0**-40


class Piece(NamedTuple):
    """From `start` to `end`, g lies from `low` to `high`, and its mean between the other two.

    Pieces are in order and do not overlap. They may leave gaps, since all that is integrated
    over them is at least 0.
    """

    start: fmpq
    end: fmpq
    low: fmpq
    mean_low: fmpq
    mean_high: fmpq
    high: fmpq


def cuts_for(g: Perturbation) -> list[fmpq] | None:
    """Return where to cut ``exp`` or ``linear``: evenly along its graph, and finely at its end."""
    if g.beta is None:
        return None
    y = np.linspace(0, 1, 4001)
    heights = g.at(y)
    along = y + 1 - heights / heights[0]
    even = np.interp(np.linspace(0, 2, _CUTS + 1), along, y)[1:-1]
    last = 1 - (1 - even[-1]) / 2.0 ** np.arange(1, 9)
    units = {round(x * _CUT_UNIT) for x in [*even.round(5).tolist(), *last.tolist()]}
    return [fmpq(k, _CUT_UNIT) for k in sorted(units)]


def pieces_of(g: Perturbation, cuts: Sequence[fmpq] | None = None) -> list[Piece]:
    """Return g in pieces. For a user's function they hold only if it never rises.

    >>> from matchproof.algorithms.perturbations import perturbation_of
    >>> [(piece.end, piece.low) for piece in pieces_of(perturbation_of("steps:3,3,2"))]
    [(2/3, 3), (1, 2)]
    """
    if g.beta is not None:
        found = _concave(g.beta, (cuts_for(g) or []) if cuts is None else cuts)
    elif g.is_squares:
        found = _squares()
    else:
        found = _steps(g) if g.heights else _sampled(g)
    if not found[0].high:
        raise BadInput(ZERO_EVERYWHERE)
    return found


def _steps(g: Perturbation) -> list[Piece]:
    found, start = [], ZERO
    for height, length in g.law().items():
        found.append(Piece(start, start + length, height, height, height, height))
        start += length
    return found


def _squares() -> list[Piece]:
    found, start, end = [], ZERO, ZERO
    for k in range(_SQUARES):
        height = squares.power(2**k).rounded(_SLACK**2)
        end += height.lo
        found.append(Piece(start, end, height.lo, height.lo, height.hi, height.hi))
        start += height.hi
    return found


def _concave(beta: fmpq, cuts: Sequence[fmpq]) -> list[Piece]:
    """Return the pieces of a concave g, whose mean lies between its chord's and its tangent's."""

    def at(y: fmpq) -> Enclosure:
        if not beta or y == 1:
            return Enclosure.of(1 - y)
        with precision(128):
            return Enclosure.of_ball(-arb(beta * (y - 1)).expm1()).rounded(_SLACK)

    found = []
    for (a, first), (b, last) in pairwise((y, at(y)) for y in (ZERO, *cuts, ONE)):
        middle = min(at((a + b) / 2).hi, first.hi)
        found.append(Piece(a, b, last.lo, (first.lo + last.lo) / 2, middle, first.hi))
    return found


def _sampled(g: Perturbation) -> list[Piece]:
    """Return the pieces between samples. The one with the largest area in doubt is halved next."""
    values = {y: g.sample(y) for y in (0.0, 1.0)}
    doubts = [(values[1.0] - values[0.0], 0.0, 1.0)]
    while doubts and len(values) <= _SAMPLES:
        _, a, b = heapq.heappop(doubts)
        middle = (a + b) / 2
        values[middle] = g.sample(middle)
        for start, end in ((a, middle), (middle, b)):
            if values[start] > values[end] and end - start > _SHORTEST:
                area = (values[end] - values[start]) * _exactly(end - start)
                heapq.heappush(doubts, (area, start, end))
    points = sorted(values)
    falling = never_rising(points, [values[y] for y in points])
    found = []
    stretches = zip(pairwise(points), pairwise(falling), strict=True)
    for (high, low), alike in groupby(stretches, key=lambda stretch: stretch[1]):
        ends = [_exactly(y) for stretch, _ in alike for y in stretch]
        found.append(Piece(ends[0], ends[-1], low, low, high, high))
    return found


def _exactly(y: float) -> fmpq:
    return fmpq(*y.as_integer_ratio())
