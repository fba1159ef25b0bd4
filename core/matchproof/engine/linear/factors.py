"""Sparse Gaussian elimination over the rationals."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ZERO

Vector = Mapping[int, fmpq]
"""An entry that is left out is 0."""


class _Elimination(NamedTuple):
    row: int
    column: int
    pivot: fmpq
    rest: Vector
    """The other entries of the pivot's row."""
    multiples: Vector
    """How much of that row was taken from each other row."""


class Factorisation:
    """The elimination of a matrix, given by its columns. ``pivots`` maps the rows of a largest
    regular part to its columns; the two solvers are for a matrix that is regular as a whole.

    >>> columns = {7: {0: fmpq(2), 1: fmpq(1)}, 8: {1: fmpq(3)}}
    >>> Factorisation(columns).solve({0: fmpq(1), 1: fmpq(1)})
    {7: 1/2, 8: 1/6}
    """

    def __init__(self, columns: Mapping[int, Vector], report: Callable[[], None] = lambda: None):
        self._steps, self._report = list(_eliminate(columns, report)), report
        self.pivots = {step.row: step.column for step in self._steps}

    def solve(self, sums: Vector) -> dict[int, fmpq]:
        """Return the multiples of the columns that add up to ``sums``."""
        left, found = dict(sums), dict[int, fmpq]()
        for step in self._steps:
            self._report()
            _subtract(left, left.get(step.row, ZERO), step.multiples)
        for step in reversed(self._steps):
            self._report()
            if x := left.get(step.row, ZERO) - dot(step.rest, found):
                found[step.column] = x / step.pivot
        return found

    def solve_rows(self, sums: Vector) -> dict[int, fmpq]:
        """Return the multiples of the rows that add up to ``sums``."""
        left, found = dict(sums), dict[int, fmpq]()
        for step in self._steps:
            self._report()
            if y := left.get(step.column):
                found[step.row] = y / step.pivot
                _subtract(left, found[step.row], step.rest)
        for step in reversed(self._steps):
            self._report()
            if y := found.pop(step.row, ZERO) - dot(step.multiples, found):
                found[step.row] = y
        return found


def dot(short: Vector, other: Vector) -> fmpq:
    """Return the scalar product."""
    total = ZERO
    for k, x in short.items():
        if k in other:
            total += x * other[k]
    return total


def _subtract(target: dict[int, fmpq], times: fmpq, vector: Vector) -> None:
    if times:
        for k, x in vector.items():
            target[k] = target.get(k, ZERO) - times * x


def _eliminate(given: Mapping[int, Vector], report: Callable[[], None]) -> Iterator[_Elimination]:
    """Pivot in the shortest row or column each time, which keeps a sparse matrix sparse."""
    rows: dict[int, dict[int, fmpq]] = defaultdict(dict)
    columns = {j: set(column) for j, column in given.items()}
    for j, column in given.items():
        for i, x in column.items():
            rows[i][j] = x
    queue = [(len(row), True, i) for i, row in rows.items()]
    queue += [(len(column), False, j) for j, column in columns.items()]
    heapify(queue)
    while queue:
        length, is_row, k = heappop(queue)
        if length == 0 or length != len(rows.get(k, ()) if is_row else columns.get(k, ())):
            continue  # the line has changed since, and stands in the queue again
        if is_row:
            i, j = k, min(rows[k], key=lambda j: len(columns[j]))
        else:
            i, j = min(columns[k], key=lambda i: len(rows[i])), k
        rest = rows.pop(i)
        pivot, multiples = rest.pop(j), {}
        for other in columns.pop(j) - {i}:
            report()
            row = rows[other]
            multiples[other] = times = row.pop(j) / pivot
            for at, x in rest.items():
                if entry := row.get(at, ZERO) - times * x:
                    row[at] = entry
                    columns[at].add(other)
                else:
                    del row[at]
                    columns[at].remove(other)
            heappush(queue, (len(row), True, other))
        for at in rest:
            columns[at].remove(i)
            heappush(queue, (len(columns[at]), False, at))
        yield _Elimination(i, j, pivot, rest, multiples)
