"""Functions of several continuous seeds, as sums of products of functions of one seed.

Each term counts only on a cell, where some seeds exceed multiples of others. Integrating out a seed
keeps that form. On a forest every message is one term, whose cell is everything.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from operator import mul
from typing import Any, NamedTuple

from flint import arb, fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.graph import Row
from matchproof.engine.messages.piecewise import Piecewise
from matchproof.engine.messages.polynomials import Balls, Polynomials
from matchproof.engine.messages.products import without_each
from matchproof.engine.messages.smoothing import Smoother

Bounds = frozenset[tuple[int, int, int, int]]
"""A cell. (i, j, a, b) says that x_i > (a/b)·x_j, and all that follows from two bounds is there."""
Factors = frozenset[tuple[int, Piecewise]]
"""A function for each of some resources' seeds."""
Term = tuple[Bounds, Factors, Any]
"""The last is a constant factor."""

_NONE: frozenset[Any] = frozenset()


class Sum(NamedTuple):
    terms: list[Term]
    error: Any = 0
    """The most by which the function differs from the sum of its terms, at any seeds."""


class Continuous:
    """The `Functions` of seeds that have a density. ``spend`` is called for each term made."""

    def __init__(self, arithmetic: Polynomials, spend: Callable[[float], None]) -> None:
        self._arithmetic, self._spend, self._unit = arithmetic, spend, arithmetic.number(ONE)
        self._smoother = Smoother(arithmetic) if isinstance(arithmetic, Balls) else None
        self._constant = Piecewise.constant(arithmetic, 1)
        self.one = Sum([(_NONE, _NONE, self._unit)])

    def combination(self, parts: Sequence[tuple[fmpq, Sum]]) -> Sum:
        terms = [(cell, some, c * x) for x, part in parts for cell, some, c in part.terms]
        return self._collected(terms, sum([abs(x) * part.error for x, part in parts]))

    def simplified(self, function: Sum) -> Sum:
        if (smoother := self._smoother) is None:
            return function
        smoothed = cache(lambda f: f.smoothed(smoother))
        terms = [(x, frozenset([(i, smoothed(f)) for i, f in y]), c) for x, y, c in function.terms]
        return Sum(terms, function.error)

    def product(self, first: Sum, second: Sum) -> Sum:
        times, terms = cache(mul), []
        for cell, factors, c in first.terms:
            self._spend(0)
            for other, more, d in second.terms:
                if (both := _within(cell, other)) is not None:
                    terms.append((both, _multiplied(factors, more, times), c * d))
        return self._collected(terms, first.error + second.error + first.error * second.error)

    def where_beats(self, function: Sum, i: int, j: int, worth: Row) -> Sum:
        if not (worth[i] and worth[j]):
            return function if (worth[i], j) > (worth[j], i) else Sum([])
        bound = frozenset([_bound(i, j, fmpq(worth[j], worth[i]))])
        terms = [(_within(cell, bound), factors, c) for cell, factors, c in function.terms]
        return Sum([(cell, some, c) for cell, some, c in terms if cell is not None], function.error)

    def integral_beating(self, function: Sum, i: int, j: int, worth: Row) -> Sum:
        return self._integral(self.where_beats(function, i, j, worth), i)

    def unbeaten(self, free: dict[int, Sum], worth: Row) -> dict[int, Sum]:
        """The chances are multiplied as functions of the score, which all neighbours share."""
        top = max(worth.values(), default=0)
        integrals = {j: self._single(function).integrals for j, function in free.items()}
        below = {
            j: tail.squeezed(fmpq(top, worth[j])).affine(-1, 1)
            for j, (tail, _) in integrals.items()
            if worth[j]
        }
        found = {}
        for i, chance in without_each([i for i in worth if worth[i]], below, below, mul).items():
            if chance is None:
                found[i] = self.one
            else:
                factor = i, chance.squeezed(fmpq(worth[i], top))
                found[i] = Sum([(_NONE, frozenset([factor]), self._unit)])
        # A neighbour that is worth 0 waits for all that are worth more or are listed before it.
        none_free = self._unit
        for i in sorted(worth, key=lambda i: (not worth[i], i)):
            if not worth[i]:
                found[i] = Sum([(_NONE, _NONE, none_free)])
            if i in free and len(found) < len(worth):
                none_free = none_free * (1 - integrals[i][1])
        return found

    def mean(self, function: Sum, i: int) -> Any:
        return self._single(function).integrals[1]

    def size(self, function: Sum) -> float:
        distinct = {f for _, factors, _ in function.terms for _, f in factors}
        return 400 * len(function.terms) + 2 * sum([f.size for f in distinct])

    def _single(self, function: Sum) -> Piecewise:
        """Return a function of one seed."""
        whole = self._added(
            [(next((f for _, f in factors), None), c) for _, factors, c in function.terms]
        )
        return whole.affine(1, arb(0, function.error.abs_upper())) if function.error else whole

    def _added(self, parts: Sequence[tuple[Piecewise | None, Any]]) -> Piecewise:
        """Return a sum of multiples of functions, where None stands for 1."""
        shift = sum([c for f, c in parts if f is None])
        scaled = [f if c == 1 else f.affine(c) for f, c in parts if f is not None]
        if not scaled:
            return self._constant if shift == 1 else Piecewise.constant(self._arithmetic, shift)
        total = sum(scaled[1:], scaled[0])
        return total if shift == 0 else total.affine(1, shift)

    def _integral(self, function: Sum, i: int) -> Sum:
        """Return the integral over the seed of i."""
        times, squeezed, terms = cache(mul), cache(Piecewise.squeezed), list[Term]()
        for cell, factors, c in function.terms:
            others = dict(factors)
            tail, whole = others.pop(i, self._constant).integrals
            rest = frozenset(others.items())
            for sign, face, j, ratio in _limits(cell, i):
                if ratio:
                    at_limit = [(j, squeezed(tail, ratio))]
                    terms.append((face, _multiplied(rest, at_limit, times), sign * c))
                else:
                    terms.append((face, rest, c * whole))
        return self._collected(terms, function.error)

    def _collected(self, terms: list[Term], error: Any) -> Sum:
        """Return the sum in few terms. Those that differ in one factor alone become one."""
        constants: dict[tuple[Bounds, Factors], Any] = {}
        for cell, factors, c in terms:
            self._spend(0)
            constants[cell, factors] = constants.get((cell, factors), 0) + c
        terms = [(*key, c) for key, c in constants.items() if not _is_zero(c)]
        while len(terms) > 1:
            seeds = sorted({i for _, factors, _ in terms for i, _ in factors})
            choices = [(i, _alike(terms, i)) for i in seeds]
            i, classes = min(choices, key=lambda x: len(x[1]), default=(0, {}))
            if not 0 < len(classes) < len(terms):
                break
            terms = []
            for (cell, rest), parts in classes.items():
                f, c = parts[0] if len(parts) == 1 else (self._added(parts), self._unit)
                terms.append((cell, rest if f is None else rest | {(i, f)}, c))
        if len(terms) <= 1 or not isinstance(balls := self._arithmetic, Balls):
            return Sum(terms, error)
        kept = []
        for term in terms:
            most = term[2].abs_upper()
            for _, f in term[1]:
                most *= f.bound(balls)
            if most < balls.negligible:
                error += most
            else:
                kept.append(term)
        return Sum(kept, error)


def _is_zero(number: Any) -> bool:
    """Return whether a number is surely 0. A ball that holds 0 is neither equal nor unequal."""
    return bool(number == 0)


def _alike(
    terms: Iterable[Term], i: int
) -> dict[tuple[Bounds, Factors], list[tuple[Piecewise | None, Any]]]:
    """Return the terms by all but their constant and their function of the seed of i."""
    classes: dict[tuple[Bounds, Factors], list[tuple[Piecewise | None, Any]]] = {}
    for cell, factors, c in terms:
        own = dict(factors).get(i)
        classes.setdefault((cell, factors - {(i, own)}), []).append((own, c))
    return classes


def _multiplied(
    factors: Factors,
    more: Iterable[tuple[int, Piecewise]],
    times: Callable[[Piecewise, Piecewise], Piecewise],
) -> Factors:
    found = dict(factors)
    for i, f in more:
        found[i] = times(found[i], f) if i in found else f
    return frozenset(found.items())


def _bound(i: int, j: int, ratio: fmpq) -> tuple[int, int, int, int]:
    return i, j, int(ratio.p), int(ratio.q)


@lru_cache(maxsize=1 << 10)
def _within(cell: Bounds, more: Bounds) -> Bounds | None:
    """Return the part of a cell within more bounds, or None if it has no volume."""
    ratios = {(i, j): fmpq(a, b) for i, j, a, b in cell}
    for i, j, a, b in more:
        ratio = fmpq(a, b)
        if ratios.get((j, i), ZERO) * ratio >= 1:
            return None
        above = [(i, ONE), *[(k, x) for (k, low), x in ratios.items() if low == i]]
        below = [(j, ONE), *[(k, x) for (high, k), x in ratios.items() if high == j]]
        for high, x in above:
            for low, y in below:
                if high != low:
                    ratios[high, low] = max(ratios.get((high, low), ZERO), x * ratio * y)
    return frozenset([_bound(i, j, ratio) for (i, j), ratio in ratios.items()])


def _limits(cell: Bounds, i: int) -> Iterator[tuple[int, Bounds, int, fmpq]]:
    """Yield each lower (+1) and upper (−1) limit ratio·x_j of x_i in a cell, with the cell of the
    other seeds on which it is the tightest. Without a lower limit, one has the ratio 0."""
    shadow = frozenset([bound for bound in cell if i not in bound[:2]])
    lower = [(low, fmpq(a, b)) for high, low, a, b in cell if high == i]
    upper = [(high, fmpq(b, a)) for high, low, a, b in cell if low == i]
    if not lower:
        yield 1, shadow, i, ZERO
    for sign, limits in ((1, lower), (-1, upper)):
        for j, x in limits:
            tightest = [
                _bound(j, k, y / x) if sign == 1 else _bound(k, j, x / y)
                for k, y in limits
                if k != j
            ]
            if (face := _within(shadow, frozenset(tightest))) is not None:
                yield sign, face, j, x
