"""The infimum of a function of p, where it lies, and whether it is reached.

It lies at the end of a piece or where the derivative is 0. With enclosed coefficients, the places
where the derivative may be 0 are short intervals, and both answers are enclosures.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import Algebraic, quotient_at, rational_between
from matchproof.base.in_p.functions import FunctionOfP, Piece
from matchproof.base.in_p.numbers import Band, NumberInP


@dataclass(frozen=True, repr=False)
class Infimum:
    """The least ratio over 0 < p ≤ 1, and a p at or next to which it lies."""

    lowest: Algebraic
    highest: Algebraic
    """The ratio lies between these two. They are equal unless a coefficient is enclosed."""
    first: Algebraic
    last: Algebraic
    """The same for the p."""
    reached: bool | None
    """False if the ratio only tends to it; None if the enclosures leave that open."""

    @property
    def ratio(self) -> Any:
        """The infimum: a sympy number, or an `Enclosure`."""
        return _shown(self.lowest, self.highest)

    @property
    def at(self) -> Any:
        """Where it lies: a sympy number, or an `Enclosure`."""
        return _shown(self.first, self.last)

    @property
    def ratio_enclosure(self) -> Enclosure:
        return _enclosure(self.lowest, self.highest).by("ends of pieces and critical points")

    @property
    def at_enclosure(self) -> Enclosure:
        return _enclosure(self.first, self.last).by("ends of pieces and critical points")

    def as_json(self) -> dict[str, object]:
        """Return the object that ``--json`` prints."""
        ratio, at = self.ratio_enclosure.as_json(), self.at_enclosure.as_json()
        return {"ratio": ratio, "at": at, "reached": self.reached}

    def __repr__(self) -> str:
        is_one = self.first == self.last
        ratio, p = self.ratio_enclosure.with_decimal(), self.first if is_one else self.at_enclosure
        if self.lowest == self.highest and not self.lowest.is_rational:
            ratio = repr(self.lowest)
        if self.reached:
            return f"{ratio}, reached at " + (f"p = {p}" if is_one else f"a p in {p}")
        where = f"as p → {p}" if is_one else f"at or next to a p in {p}"
        return f"{ratio}, {where}" + ", and not reached" * (self.reached is False)


def _enclosure(low: Algebraic, high: Algebraic) -> Enclosure:
    if low == high:
        return low.enclosure()
    ends = low.enclosure(DEFAULT_WIDTH**2).lo, high.enclosure(DEFAULT_WIDTH**2).hi
    return Enclosure(*ends).rounded(ends[1] - ends[0])


def _shown(low: Algebraic, high: Algebraic) -> Any:
    return low.as_sympy() if low == high else _enclosure(low, high)


def infimum(function: FunctionOfP) -> Infimum:
    """Return the infimum of a bounded function whose denominators are exact.

    >>> from matchproof.base.in_p.numbers import P
    >>> infimum(FunctionOfP.of(lambda: 1 / (1 + 3 * P) if 3 * P < 1 else 1))
    1/2 = 0.5, as p → 1/3, and not reached
    """
    candidates = [found for piece in function.pieces for found in _candidates(piece)]
    highest = min(found.highest for found in candidates)
    best = [found for found in candidates if found.lowest <= highest]
    lowest = min(found.lowest for found in best)
    if lowest == highest:  # of places that tie, the last of those where it is reached
        sure = [found for found in best if found.highest == highest]
        chosen = max(sure, key=lambda found: (bool(found.reached), found.last))
        if chosen.reached or len(sure) == len(best):
            return chosen
    verdicts = {found.reached for found in best}
    first, last = min(found.first for found in best), max(found.last for found in best)
    return Infimum(lowest, highest, first, last, verdicts.pop() if len(verdicts) == 1 else None)


class _Bounds(NamedTuple):
    """Two exact functions that hold a piece between them."""

    lower: NumberInP
    upper: NumberInP

    def least(self, first: Algebraic, last: Algebraic, reached: bool | None) -> Infimum:
        ends = sorted(_least(bound, first, last) for bound in self)
        return Infimum(ends[0], ends[1], first, last, reached)


def _candidates(piece: Piece) -> Iterator[Infimum]:
    top, (bottom, _) = piece.formula.enclosed().parts
    bounds = _Bounds(NumberInP(top.lower, bottom), NumberInP(top.upper, bottom))
    start, end = piece.start, piece.end
    yield bounds.least(start, start, piece.includes_start)
    if start == end:
        return
    yield bounds.least(end, end, piece.includes_end)
    slope = _slope(top, bottom)
    if not (slope.middle or slope.radius):
        inside = Algebraic.of(rational_between(start, end))
        yield bounds.least(inside, inside, True)
        return
    for stretch, signs in sweep.sweep(slope.possible_signs):
        if 0 in signs and start < stretch.end and stretch.start < end:
            first, last = max(start, stretch.start), min(end, stretch.end)
            is_open = (first == start and not piece.includes_start) or (
                last == end and not piece.includes_end
            )
            yield bounds.least(first, last, None if is_open else True)


def _slope(top: Band, bottom: fmpq_poly) -> Band:
    """Return the numerator of the derivative of top/bottom, with each coefficient's error once."""

    def exact(polynomial: fmpq_poly) -> fmpq_poly:
        return polynomial.derivative() * bottom - polynomial * bottom.derivative()

    radius = fmpq_poly([])
    for k, error in enumerate(top.radius.coeffs()):
        radius += fmpq_poly([abs(c) * error for c in exact(fmpq_poly([0] * k + [1])).coeffs()])
    return Band(exact(top.middle), radius)


def _least(function: NumberInP, first: Algebraic, last: Algebraic) -> Algebraic:
    """Return the least value of an exact function from ``first`` to ``last``."""
    top, bottom, points = function.top, function.bottom, [first]
    if first != last:
        level = sweep.signs_of(_slope(Band(top, top * fmpq(0)), bottom).middle).roots
        points += [last, *(root for root in level if first < root < last)]
    return min(quotient_at(top, bottom, point) for point in points)
