"""Finite sets of cases that say what they are: every small graph, with a grid of values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, cycle, islice, product
from typing import Any

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.model import AnyInstance, BMatching, Instance, checks, classes
from matchproof.model.checks import Bits

Shape = tuple[int, int]
"""The most resources and the most arrivals."""


@dataclass(frozen=True)
class Cases:
    """A finite set, with the words that the ledger uses for it."""

    says: str
    generate: Callable[[], Iterable[Any]]
    larger: Callable[[], Cases] | None = None
    """What a thorough run checks instead."""

    def __iter__(self) -> Iterator[Any]:
        return iter(self.generate())


def listed(says: str, cases: Iterable[Any]) -> Cases:
    """Return the given cases under a description."""
    kept = list(cases)
    return Cases(says, lambda: kept)


def sizes(first: int, last: int) -> Cases:
    """Return the whole numbers from ``first`` to ``last``; a thorough run goes twice as far."""
    says = f"n = {first} to {last}"
    return Cases(says, lambda: range(first, last + 1), lambda: sizes(first, 2 * last))


def _braces(values: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, values)) + "}"


def _columns(
    shape: Shape, resources: Sequence[Any], edges: Sequence[fmpq], *, up_to_order: bool
) -> Iterator[tuple[list[Any], list[dict[int, fmpq]]]]:
    """Yield each resource's data and each arrival's edges, for all graphs, smallest first."""
    sizes = product(range(1, shape[0] + 1), range(1, shape[1] + 1))
    for n, m in sorted(sizes, key=sum):
        kinds = list(product(resources, product((ZERO, *edges), repeat=m)))
        chosen = (
            combinations_with_replacement(kinds, n) if up_to_order else product(kinds, repeat=n)
        )
        for columns in chosen:
            rows = [{i: column[t] for i, (_, column) in enumerate(columns)} for t in range(m)]
            yield [data for data, _ in columns], rows


def _graphs_text(shape: Shape, up_to_order: bool) -> str:
    order = " (resources in one listing order)" if up_to_order else ""
    return f"every graph up to {shape[0]} by {shape[1]}{order}"


def _longer(shape: Shape) -> Shape:
    return shape[0], shape[1] + 1


def graphs(shape: Shape = (3, 3)) -> Cases:
    """Return every graph up to ``shape``, as an instance in which every number is 1."""

    def generate() -> Iterator[AnyInstance]:
        return (Instance.trusted(*g) for g in _columns(shape, [ONE], [ONE], up_to_order=False))

    return Cases(_graphs_text(shape, False), generate, lambda: graphs(_longer(shape)))


def _laws(m: int) -> list[dict[Bits, fmpq]]:
    """Return three laws far from independent: all bits equal, alternating, and exactly one 1."""
    odd = tuple((t + 1) % 2 for t in range(m))
    return [
        {(0,) * m: fmpq(1, 3), (1,) * m: fmpq(2, 3)},
        {tuple(1 - bit for bit in odd): fmpq(1, 2), odd: fmpq(1, 2)},
        {tuple(int(t == k) for t in range(m)): fmpq(1, m) for k in reversed(range(m))},
    ]


def grid(
    kind: str = "general",
    *,
    max_resources: int = 3,
    max_arrivals: int = 3,
    weights: Iterable[object] = (1, 2),
    probabilities: Iterable[object] = ("1/2", 1),
    arrival_probabilities: Iterable[object] | None = None,
    up_to_order: bool = False,
) -> Cases:
    """Return every instance of a class up to a size, with its numbers from the lists given.

    ``arrival_probabilities`` fixes p_1, p_2, … (repeated as needed) instead of trying all.
    ``up_to_order`` keeps one listing order of the resources, which matters only for ties.

    >>> len(list(grid("identical", max_resources=1, max_arrivals=2, weights=[1])))
    12
    """
    varies = classes.varying(kind)
    r = [checks.nonnegative(x, "weights", "weight") for x in weights]
    p = [checks.edge_probability(x, "probabilities") for x in probabilities]
    fixed = [checks.probability(x, "arrival_probabilities") for x in arrival_probabilities or ()]

    def factor(level: str) -> list[fmpq]:
        return p if level in varies else [ONE]

    def timings(m: int) -> Iterable[Sequence[fmpq]]:
        if fixed and "arrival" in varies:
            return [list(islice(cycle(fixed), m))]
        return product(factor("arrival"), repeat=m)

    def generate(shape: Shape) -> Iterator[AnyInstance]:
        resources = list(product(r, factor("resource")))
        for data, rows in _columns(shape, resources, factor("edge"), up_to_order=up_to_order):
            laws = _laws(len(rows)) if "law" in varies else [None]
            for shared, timing, law in product(factor("instance"), timings(len(rows)), laws):
                edges = (
                    {i: shared * data[i][1] * p_t * p_it for i, p_it in row.items()}
                    for p_t, row in zip(timing, rows, strict=True)
                )
                yield Instance.trusted([weight for weight, _ in data], edges, law=law)

    letters = {"instance": "p", "resource": "p_i", "arrival": "p_t", "edge": "p_it"}
    parts = [f"weights in {_braces(r)}"]
    for level in varies:
        if level == "law":
            parts.append("the bits s_t all equal, alternating, or with exactly one 1")
        elif level == "arrival" and fixed:
            parts.append(f"p_t = {', '.join(map(str, fixed))} in turn")
        else:
            parts.append(f"{letters[level]} in {_braces(p)}")

    def up_to(shape: Shape) -> Cases:
        says = ", ".join([_graphs_text(shape, up_to_order), *parts])
        return Cases(says, lambda: generate(shape), lambda: up_to(_longer(shape)))

    return up_to((max_resources, max_arrivals))


def b_matching_grid(shape: Shape, weights: Sequence[int], budgets: Sequence[int]) -> Cases:
    """Return every b-matching up to ``shape`` and the order of the resources."""
    resources = list(product(map(fmpq, weights), map(fmpq, budgets)))

    def generate() -> Iterator[AnyInstance]:
        for data, rows in _columns(shape, resources, [ONE], up_to_order=True):
            yield BMatching.trusted([r for r, _ in data], rows, b=[b for _, b in data])

    says = f"{_graphs_text(shape, True)}, weights in {_braces(weights)}"
    says += f", budgets in {_braces(budgets)}"
    return Cases(says, generate, lambda: b_matching_grid(_longer(shape), weights, budgets))
