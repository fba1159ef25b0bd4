"""Weights and probabilities as symbols, so that a value is a polynomial.

Every symbol stands for a positive number. A comparison is answered only if the answer is the
same for all of them, so a run on symbols is the real rule's run on every such instance.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from matchproof.base.symbolic import Symbolic
from matchproof.engine.seeds.cells import explore
from matchproof.errors import Undecided

T = TypeVar("T")


class Polynomial(Symbolic):
    """A polynomial with rational coefficients, which the engine can use in place of a number."""

    __slots__ = ("terms",)

    def __init__(self, terms: fmpq_mpoly) -> None:
        self.terms = terms

    def __add__(self, other: object) -> Polynomial:
        return Polynomial(self.terms + _terms(other))

    def __sub__(self, other: object) -> Polynomial:
        return Polynomial(self.terms - _terms(other))

    def __rsub__(self, other: object) -> Polynomial:
        return Polynomial(_terms(other) - self.terms)

    def __mul__(self, other: object) -> Polynomial:
        return Polynomial(self.terms * _terms(other))

    def __pow__(self, exponent: int) -> Polynomial:
        return Polynomial(self.terms**exponent)

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        """Return whether the two are the same polynomial."""
        return (self - other).terms.is_zero()

    def __lt__(self, other: object) -> bool:
        negative = {c < 0 for c in (self - other).terms.coeffs()}
        if len(negative) > 1:
            raise Undecided(f"whether {self} < {other} depends on the symbols")
        return negative == {True}

    def __repr__(self) -> str:
        return str(self.terms)


def _terms(value: object) -> Any:
    return value.terms if isinstance(value, Polynomial) else value


def symbols(**counts: int) -> list[list[Any]]:
    """Return lists of symbols that may be combined with each other.

    >>> (r1, r2), (p1,) = symbols(r=2, p=1)
    >>> p1 * (r1 + r2)
    r1*p1 + r2*p1
    """
    names = [f"{letter}{k + 1}" for letter, count in counts.items() for k in range(count)]
    made = map(Polynomial, fmpq_mpoly_ctx.get(tuple(names), "lex").gens())
    return [[next(made) for _ in range(count)] for count in counts.values()]


class _KeyedScore:
    """``factor``·g_i, where all that is known of g_i is how key_i·g_i ranks among the others."""

    def __init__(self, rank: Any, key: Any, factor: Any) -> None:
        self.rank, self.key, self.factor = rank, key, factor

    def __mul__(self, factor: Any) -> _KeyedScore:
        return _KeyedScore(self.rank, self.key, self.factor * factor)

    def __gt__(self, other: _KeyedScore) -> bool:
        if self.factor * other.key != other.factor * self.key:
            raise Undecided(
                f"the scores {self.factor} and {other.factor} are not in the proportion "
                f"of {self.key} to {other.key}, so no order of the resources compares them"
            )
        return bool(self.rank > other.rank)


def for_every_order(keys: Sequence[Any], run: Callable[[Sequence[Any]], T]) -> Iterator[T]:
    """Yield ``run`` on Perturbed Greedy's seeds, for every order of the products key_i·g_i."""

    def keyed(ranks: Sequence[Any]) -> T:
        return run([_KeyedScore(rank, key, 1) for rank, key in zip(ranks, keys, strict=True)])

    return (result for _, result in explore(len(keys), keyed))
