"""Statements about real numbers, decided by enclosures that are tightened as far as needed."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from flint import arb, fmpq

from matchproof.base.enclosure import WIDTHS, Enclosure, enclose
from matchproof.base.in_p.numbers import InP, depends_on_p, refusal
from matchproof.errors import BadInput, Undecided

_RELATIONS = {"≥": operator.ge, ">": operator.gt, "=": operator.eq}


@dataclass(frozen=True)
class Verdict:
    """Whether ``left relation right`` holds, with both sides."""

    holds: bool
    left: object
    relation: str
    right: object

    def __bool__(self) -> bool:
        return self.holds

    @property
    def margin(self) -> float | None:
        """The relative room in an inequality. It steers the sampling and decides nothing."""
        if not (isinstance(self.left, Enclosure) and isinstance(self.right, Enclosure)):
            return None
        scale = max(abs(self.left.lo), abs(self.right.lo))
        if scale == 0 or self.relation == "=":
            return None
        room = float((self.left.lo - self.right.lo) / scale)
        return abs(room) if self.holds else -abs(room)

    def __str__(self) -> str:
        return f"{self.left} {self.relation} {self.right} is {'true' if self.holds else 'false'}"


VACUOUS = Verdict(True, "a hypothesis", "=", "false")
"""The verdict on a case that does not meet the hypotheses. Such a case is not counted."""


def all_of(verdicts: Iterable[Verdict]) -> Verdict:
    """Return the first verdict that is false, or else the one with the least room."""
    true = []
    for verdict in verdicts:
        if not verdict:
            return verdict
        true.append(verdict)
    if not true:
        raise ValueError("all_of was given nothing to check")
    met = [verdict for verdict in true if verdict is not VACUOUS] or true
    return min(met, key=lambda v: 1.0 if (room := getattr(v, "margin", None)) is None else room)


def identical(left: object, right: object) -> Verdict:
    """Return whether two rationals, or two polynomials, are the same."""
    return Verdict(left == right, left, "=", right)


class Real:
    """A real number that can be enclosed to any width. Comparing gives a `Verdict`.

    On an instance in p, a number in p takes the place of the enclosure.
    """

    def __init__(self, within: Callable[[fmpq], Enclosure]) -> None:
        self.within = within

    @staticmethod
    def of(value: object) -> Real:
        """Return a number or an enclosure as a `Real` that cannot be tightened."""
        if isinstance(value, Real):
            return value
        enclosure: Any = value if isinstance(value, InP) else Enclosure.of(value)
        return Real(lambda _: enclosure)

    def _with(self, combine: Callable[[Enclosure, Enclosure], Enclosure], other: object) -> Real:
        right = Real.of(other)
        return Real(lambda width: combine(self.within(width), right.within(width)))

    def __add__(self, other: object) -> Real:
        return self._with(operator.add, other)

    def __sub__(self, other: object) -> Real:
        return self._with(operator.sub, other)

    def __rsub__(self, other: object) -> Real:
        return Real.of(other) - self

    def __rtruediv__(self, other: object) -> Real:
        return Real.of(other) / self

    def __mul__(self, other: object) -> Real:
        return self._with(operator.mul, other)

    def __truediv__(self, other: object) -> Real:
        return self._with(lambda x, y: y if _is_zero(y) else x / y, other)

    def __pow__(self, exponent: int) -> Real:
        return Real(lambda width: prod([self.within(width)] * exponent, start=Enclosure.of(1)))

    __radd__ = __add__
    __rmul__ = __mul__

    def _is(self, relation: str, other: object) -> Verdict:
        for width in WIDTHS:
            try:
                left, right = self.within(width), Real.of(other).within(width)
                return Verdict(_RELATIONS[relation](left, right), left, relation, right)
            except Undecided as error:
                reason = error
        raise reason

    def __ge__(self, other: object) -> Verdict:
        return self._is("≥", other)

    def __gt__(self, other: object) -> Verdict:
        return self._is(">", other)

    def __le__(self, other: object) -> Verdict:
        return _mirrored(Real.of(other)._is("≥", self), "≤")

    def __lt__(self, other: object) -> Verdict:
        return _mirrored(Real.of(other)._is(">", self), "<")

    def __eq__(self, other: object) -> Verdict:  # type: ignore[override]
        return self._is("=", other)


def _is_zero(x: Enclosure | InP) -> bool:
    return not x if isinstance(x, InP) else x.lo == x.hi == 0


def quotient(top: fmpq | Real, bottom: fmpq | Real) -> fmpq | Real:
    """Return top/bottom. As in Coq, that is 0 where the bottom is."""
    if isinstance(top, fmpq) and isinstance(bottom, fmpq):
        return top / bottom if bottom else bottom
    return Real.of(top) / bottom


def extreme(pick: Callable[[fmpq, fmpq], fmpq], left: object, right: object) -> fmpq | Real:
    """Return the `min` or the `max` of two numbers."""
    if isinstance(left, fmpq) and isinstance(right, fmpq):
        return pick(left, right)

    def picked(x: Any, y: Any) -> Any:
        if isinstance(x, InP) or isinstance(y, InP):
            return pick(x, y)
        return Enclosure(pick(x.lo, y.lo), pick(x.hi, y.hi))

    return Real.of(left)._with(picked, right)


def ball(compute: Callable[[], arb]) -> Real:
    """Return the real number that a computation in ball arithmetic stands for."""
    return Real(lambda width: enclose(compute, width))


def rising(function: Callable[[arb], arb], argument: object) -> Real:
    """Return the value of a function that never falls, such as exp, at a real number."""

    def within(width: fmpq) -> Enclosure:
        x = Real.of(argument).within(width)
        if isinstance(x, InP):
            raise refusal("a root or an exponential of a value")
        low = enclose(lambda: function(arb(x.lo)), width)
        return Enclosure(low.lo, enclose(lambda: function(arb(x.hi)), width).hi)

    return Real(within)


def enclosed(function: Callable[..., Enclosure], *arguments: object) -> Real:
    """Return the real number that ``function(*arguments, width=…)`` encloses."""
    return Real(lambda width: function(*arguments, width=width))


def _mirrored(verdict: Verdict, relation: str) -> Verdict:
    return replace(verdict, left=verdict.right, relation=relation, right=verdict.left)


def at_least(left: object, right: object) -> Verdict:
    """Return whether ``left`` ≥ ``right``, with the margin that sampling steers by.

    Values in p are compared for every p.

    >>> print(at_least("1/2", "2/3"))
    1/2 ≥ 2/3 is false
    """
    if left is None or right is None:
        raise BadInput(
            "at_least was given None, which is the ratio where the benchmark is 0; "
            "compare the two values instead, as in at_least(alg, opt / 2)"
        )
    if depends_on_p(left) or depends_on_p(right):
        from matchproof.claims import every_p

        return every_p.at_least(left, right)
    return Real.of(left) >= right
