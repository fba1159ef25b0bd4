"""Seed cells: the regions of continuous seeds on which a computation runs alike.

A run compares a·g_i with b·g_j. `explore` hands it symbolic seeds and splits on just the
comparisons that it makes. Equality of two positive scores has probability 0 and is left out.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from typing import Any, NoReturn, TypeVar

from flint import fmpq

from matchproof.algorithms import Algorithm, squares
from matchproof.algorithms.calls import Misuse, computed_number
from matchproof.base.numbers import ONE, ZERO

T = TypeVar("T")

Cell = tuple[tuple[fmpq, ...], ...]
"""The seeds with g_i ≥ cell[i][j]·g_j for all i, j. Every bound is tight, and 0 says nothing."""


def _refined(cell: Cell, i: int, j: int, ratio: fmpq) -> Cell:
    """Return the part of ``cell`` where g_i ≥ ratio·g_j."""
    return tuple(
        tuple([max(old, through * c) for old, c in zip(row, cell[j], strict=True)])
        if (through := row[i] * ratio) > row[j]
        else row
        for row in cell
    )


def everywhere(n: int) -> Cell:
    """Return the cell of all seeds."""
    return tuple([tuple([ONE if i == j else ZERO for j in range(n)]) for i in range(n)])


def intersection(cell: Cell, other: Cell) -> Cell | None:
    """Return the common part of two cells, or None if it has probability 0."""
    for i, row in enumerate(other):
        for j, ratio in enumerate(row):
            if ratio and ratio > cell[i][j]:
                if cell[j][i] * ratio >= 1:
                    return None
                cell = _refined(cell, i, j, ratio)
    return cell


class Explorer:
    """Splits cells of n seeds. A seed that a run keeps, as in a memory, stays valid in later runs.

    Without ``n``, a cell has a row only for each seed that was compared so far, as `places` says.
    """

    def __init__(self, n: int = 0) -> None:
        self.places = {i: i for i in range(n)}
        self._cell, self._pending = everywhere(n), list[Cell]()

    def explore(self, run: Callable[[], T], within: Cell | None = None) -> Iterator[tuple[Cell, T]]:
        """Yield cells that partition ``within``, with what ``run`` returns on each."""
        self._pending = [everywhere(len(self.places)) if within is None else within]
        while self._pending:
            self._cell = self._pending.pop()
            result = run()
            yield self._cell, result

    def seeds(self, n: int) -> list["Seed"]:
        """Return the seeds for ``run`` to compare."""
        return [Seed(self, i, ONE) for i in range(n)]

    def exceeds(self, i: int, j: int, ratio: fmpq) -> bool:
        """Return whether g_i > ratio·g_j, splitting the cell if both can happen."""
        places = self.places
        i, j = places.setdefault(i, len(places)), places.setdefault(j, len(places))
        if (old := len(cell := self._cell)) < len(places):
            more = (ZERO,) * (len(places) - old)
            cell = (*[row + more for row in cell], *everywhere(len(places))[old:])
        if cell[j][i] * ratio >= 1:
            return False
        if cell[i][j] < ratio:
            self._pending.append(_refined(cell, j, i, 1 / ratio))
            self._cell = _refined(cell, i, j, ratio)
        return True


class Seed:
    """A multiple of one resource's g. It can be scaled, and compared with another or with 0."""

    __slots__ = ("_explorer", "_factor", "_resource")

    def __init__(self, explorer: Explorer, resource: int, factor: fmpq) -> None:
        self._explorer, self._resource, self._factor = explorer, resource, factor

    def __mul__(self, factor: object) -> "Seed":
        return Seed(self._explorer, self._resource, self._factor * self._number(factor))

    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> "Seed":
        return self * (1 / self._number(divisor))

    def __neg__(self) -> "Seed":
        return self * -1

    def __abs__(self) -> "Seed":
        return -self if self._factor < 0 else self

    def __gt__(self, other: object) -> bool:
        rival = self._seed(other)
        a, b, i, j = self._factor, rival._factor, self._resource, rival._resource
        if i == j or a * b <= 0:
            return bool(a > b)
        return self._explorer.exceeds(i, j, b / a) if a > 0 else self._explorer.exceeds(j, i, a / b)

    def __lt__(self, other: object) -> bool:
        return self._seed(other) > self

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __le__(self, other: object) -> bool:
        return not self > other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Seed):
            return self._factor == 0 and other == 0
        alike = self._resource == other._resource or self._factor == 0
        return alike and self._factor == other._factor

    def __hash__(self) -> int:
        return hash(self._factor)

    def __bool__(self) -> bool:
        return self._factor != 0

    def __repr__(self) -> str:
        return f"{self._factor}·g{self._resource + 1}"

    def _number(self, value: object) -> fmpq:
        if isinstance(value, Seed):
            self._refuse()
        return value if isinstance(value, fmpq) else computed_number(value)

    def _seed(self, other: object) -> "Seed":
        if isinstance(other, Seed):
            return other
        if other in (inf, -inf):  # as the start of a search for the largest
            return Seed(self._explorer, self._resource, self._factor + (1 if other == inf else -1))
        if self._number(other) != 0:
            self._refuse()
        return self * 0

    def _refuse(self, *_: object) -> NoReturn:
        raise Misuse(
            "uses a continuous seed in a way that has no exact value here: seeds may be scaled by "
            "numbers, and compared with each other or with 0. For more, take a perturbation in "
            "steps, or use `estimate`"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __rtruediv__ = __pow__ = __rpow__ = _refuse
    __float__ = __int__ = __round__ = _refuse


def explore(n: int, run: Callable[[Sequence[Any]], T]) -> Iterator[tuple[Cell, T]]:
    """Yield cells that partition the seeds of n resources, with what ``run`` returns on each.

    Every cell has positive probability.
    """
    explorer = Explorer(n)
    return explorer.explore(partial(run, explorer.seeds(n)))


def for_every_seed(algorithm: Algorithm, n: int, run: Callable[[Sequence[Any]], T]) -> Iterator[T]:
    """Yield ``run`` on seeds that between them cover all of the algorithm's randomness."""
    if algorithm.beta is not None:
        return (result for _, result in explore(n, run))
    if (g := algorithm.g) is None:
        return map(run, [()])
    if g.is_squares:
        return squares.for_every_seed(n, run)
    return (run(seeds) for seeds, _ in g.every_choice(n))
