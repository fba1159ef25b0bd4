"""OPT with independent rewards as tables of whole numbers, one for each count of waiting arrivals.

A row is a multiset of used resources and a column a multiset of waiting arrivals. No more resources
are used than arrivals have gone, so with the rows in order of size each table is shorter than the
one before.
"""

import itertools
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np
from flint import fmpq

from matchproof.engine.benchmarks import policies
from matchproof.engine.graph import Graph, arrival_classes, resource_classes
from matchproof.engine.lattice import Extension, Lattice, Table, in_blocks, strides
from matchproof.engine.limits import Guard

_PLACES = 31
"""Rounded tables hold values below 2^30 and probabilities in 2^-31, so products fit 63 bits."""
_COMPILED_BLOCKS = 16
"""The compiled loop needs no scratch space to match its block, so it takes this many at once."""

_Place = tuple[int, int, int]
"""A table, and a row and a column of it."""


class _TooManyTies(Exception):
    pass


class _Recurrence(NamedTuple):
    """A step is worth keep·lost + (max(0, gain + a·(won − lost)) >> shift). The arrays go by the
    class of arrivals, and then by the class of resources."""

    a: Table
    gain: Table
    keep: Table
    shift: int


class _Layout:
    """What the rows and the columns stand for."""

    def __init__(self, graph: Graph) -> None:
        resources, arrivals = resource_classes(graph), arrival_classes(graph)
        self.resources, self.arrivals = ([c[0] for c in side] for side in (resources, arrivals))
        self.columns = Lattice([len(like) for like in arrivals])
        rows = Lattice([len(like) for like in resources])
        layers = rows.layers[: graph.m + 1]
        ends = np.cumsum([len(layer) for layer in layers])
        self.heights = [int(ends[min(gone, graph.n)]) for gone in range(graph.m, -1, -1)]
        numbers, places = np.concatenate(layers), np.array(rows.strides[:-1])
        self.left = rows.counts - numbers[:, None] // places % np.add(rows.counts, 1)
        """For each row, how many of each class are free."""
        left = self.left[: self.heights[1]]
        self.free = np.argsort(left == 0, axis=1, kind="stable")
        """For each row, the classes with a free resource, and then the rest."""
        some = np.take_along_axis(left, self.free, 1) > 0
        rows.row[numbers] = np.arange(len(numbers))
        self.after = rows.row[numbers[: len(left), None] + places[self.free] * some]
        """The row that a success with each of those leads to; for the rest, the row itself."""
        self.choices = some.sum(axis=1)

    def by_edge(self, graph: Graph) -> Table:
        """Return each edge's probability times its arrival's denominator, by classes."""
        rows = [graph.rows[t] for t in self.arrivals]
        return np.array([[row.get(i, 0) for i in self.resources] for row in rows], object)


def _kind(bound: int) -> Any:
    return np.int32 if bound < 2**31 else np.int64 if bound < 2**63 else object


def _advance(
    old: Table,
    new: Table,
    layout: _Layout,
    recurrence: _Recurrence,
    steps: list[Extension],
    rows: slice,
) -> None:
    """Fill some rows of a table from the table before."""
    edges = layout.choices[rows].max()
    free, after = layout.free[rows, :edges].T, layout.after[rows, :edges].T
    lost = old[rows].astype(recurrence.a.dtype, copy=False)
    change = old[after] - lost
    a, scratch = recurrence.a[:, free, None], np.empty_like(change)
    if recurrence.shift:
        gain = (
            recurrence.gain[:, free, None] * (after != np.arange(rows.start, rows.stop))[..., None]
        )
    result = np.ascontiguousarray(new[rows].T)
    for t, source, target in steps:
        # Machine words are quicker to multiply than to pick out, and unbounded integers are not.
        early, late = (source, slice(None)) if new.dtype == object else (slice(None), source)
        worth = change[:, :, early]
        worth = np.multiply(worth, a[t], out=scratch[:, :, : worth.shape[2]])
        if recurrence.shift:
            worth += gain[t]
        best = worth.max(axis=0, initial=0)
        if recurrence.shift:
            best >>= recurrence.shift
        best += lost[:, early] * recurrence.keep[t]
        result[target] = np.maximum(result[target], best.T[late])
    new[rows] = result.T


def _tables(
    table: Table,
    layout: _Layout,
    recurrence: _Recurrence,
    bounds: Iterable[int],
    guard: Guard,
    compiled: bool,
) -> Iterator[Table]:
    """Yield the table for each count of waiting arrivals, given a bound on its entries."""
    with in_blocks(guard) as spread:
        for waiting, bound in enumerate(bounds, 1):
            kind, steps = _kind(bound), list(layout.columns.steps(waiting))
            shape = layout.heights[waiting], len(layout.columns.layers[waiting])
            old, table = table, np.empty(shape, kind)
            jitted = compiled and kind is not object
            work_kind = np.int64 if jitted or recurrence.shift else kind
            # An arrival whose numbers do not fit has made the bound too large for this kind.
            a, gain, keep = (x.astype(work_kind) for x in recurrence[:3])
            typed = _Recurrence(a, gain, keep, recurrence.shift)
            row_bytes = max(old.shape[1], shape[1]) * table.itemsize
            if jitted:
                work = _compiled(old, table, layout, typed, steps)
                row_bytes //= _COMPILED_BLOCKS
            else:
                work = partial(_advance, old, table, layout, typed, steps)
                row_bytes *= len(layout.resources) // 2 + 1

            def fill(
                rows: slice, work: Any = work, table: Table = table, low: int = -bound
            ) -> None:
                table[rows] = low
                work(rows)

            spread(f"layer {waiting:,}", fill, shape[0], table, row_bytes)
            del old, work, fill
            yield table


def _compiled(
    old: Table, new: Table, layout: _Layout, recurrence: _Recurrence, steps: list[Extension]
) -> Any:
    from matchproof.engine.benchmarks.opt_kernel import LANES, any_order

    marks = np.arange(0, old.shape[1] + LANES, LANES)
    starts = itertools.accumulate([len(source) for _, source, _ in steps], initial=0)
    cuts = np.array([k + np.searchsorted(s[1], marks) for k, s in zip(starts, steps, strict=False)])
    source, target = (np.concatenate([s[k] for s in steps]).astype(np.uint32) for k in (1, 2))
    data = old, new, layout.free, layout.after, *recurrence, source, target, cuts
    return lambda rows: cast(Any, any_order)(*data, rows.start, rows.stop)


def exact(graph: Graph, guard: Guard, *, compiled: bool = False) -> fmpq:
    """Return OPT from exact tables, each in the narrowest integers that cannot overflow.

    An entry is minus the weight that stays unmatched, times the waiting arrivals' denominators.
    """
    layout, total = _Layout(graph), sum(graph.r) or 1
    a = layout.by_edge(graph)
    recurrence = _Recurrence(a, 0 * a, np.array([graph.d[t] for t in layout.arrivals], object), 0)
    _, *bounds = itertools.accumulate(sorted(graph.d, reverse=True), int.__mul__, initial=total)
    weights = np.array([-graph.r[i] for i in layout.resources], _kind(total))
    last = (layout.left @ weights).astype(weights.dtype)[:, None]
    for table in _tables(last, layout, recurrence, bounds, guard, compiled):
        last = table
    return (sum(graph.r) + fmpq(int(last[0, 0]), graph.scale())) / graph.unit


def shortlisted(
    graph: Graph, guard: Guard, *, patience: float, compiled: bool = False
) -> fmpq | None:
    """Return OPT. Rounded tables rule out the moves that are surely not the best, and backward
    induction in exact numbers decides among the rest. Return None if ties keep more than
    ``patience`` states in play.

    A step is a convex combination of entries, so it passes on no more than their error.
    It adds under 2 units: 1/2 from rounding p, 2^-31 from the gain, and 1 from the shift. With k
    arrivals waiting every move is thus valued to within 2k, and the best one to within 4k of the
    move that looks best.
    """
    layout, scale = _Layout(graph), graph.scale()
    a = layout.by_edge(graph)
    d = np.array([[graph.d[t]] for t in layout.arrivals], object)
    worth = a * np.array([graph.r[i] for i in layout.resources], object)
    gains = int(-(-worth // d).min(axis=1) @ np.array(layout.columns.counts, object))
    most = min(sum(graph.r), gains) or 1  # at least OPT, from any state
    recurrence = _Recurrence(
        (a << _PLACES) // d, (worth << 2 * _PLACES - 1) // (d * most), d[:, 0] ** 0, _PLACES
    )
    tables = [np.zeros((layout.heights[0], 1), np.int32)]
    tables += _tables(tables[0], layout, recurrence, [2**31 - 1] * graph.m, guard, compiled)

    columns, visited = layout.columns, itertools.count()
    edges = [
        {i: edge for i, edge in enumerate(zip(*rows, strict=True)) if edge[0]}
        for rows in zip(a, worth * scale, recurrence.a, recurrence.gain, strict=True)
    ]

    def moves(place: _Place) -> list[policies.Gamble[_Place]]:
        if next(visited) > patience:
            raise _TooManyTies
        waiting, row, number = place
        if not waiting:
            return []
        free = list(zip(layout.free[row].tolist(), layout.after[row].tolist(), strict=True))
        table, found = tables[waiting - 1], list[tuple[int, policies.Gamble[_Place]]]()
        for t, (count, stride) in enumerate(zip(columns.counts, columns.strides, strict=False)):
            if not number // stride % (count + 1):
                continue
            lost, column = (waiting - 1, row, number - stride), columns.row.item(number - stride)
            near, whole = table.item(row, column), d.item(t)
            options = [(after, *edges[t][i]) for i, after in free if after != row and i in edges[t]]
            offers = [
                (
                    near + (near_gain + near_p * (table.item(after, column) - near) >> _PLACES),
                    (gain, chance, (waiting - 1, after, lost[2]), whole - chance, lost, whole),
                )
                for after, chance, gain, near_p, near_gain in options
            ]
            if len(offers) <= 1:  # an arrival without a choice goes first, which spares many ties
                return [offers[0][1] if offers else (0, 0, lost, 1, lost, 1)]
            found += offers
        enough = max([near for near, _ in found]) - 4 * waiting
        return [move for near, move in found if near >= enough]

    try:
        value = policies.induction((graph.m, 0, columns.strides[-1] - 1), moves, guard)
    except _TooManyTies:
        return None
    return fmpq(value, scale * graph.unit)


def in_order(graph: Graph, guard: Guard, *, compiled: bool = False) -> fmpq:
    """Return OPT in order, from one exact table over the multisets of free resources."""
    classes, bound = resource_classes(graph), sum(graph.r) or 1
    layout = list(zip(classes, strides([len(like) for like in classes]), strict=False))
    table = np.zeros(1, _kind(bound))
    for like, _ in layout:
        weights = np.array([-k * graph.r[like[0]] for k in range(len(like) + 1)], table.dtype)
        table = np.add.outer(weights, table).ravel()
    for t in reversed(range(graph.m)):
        row, d = graph.rows[t], graph.d[t]
        table = table.astype(_kind(bound := bound * d), copy=False)
        best, raise_best = np.zeros_like(table), _raise_best
        if compiled and table.dtype != object:
            from matchproof.engine.benchmarks.opt_kernel import in_order as raise_best
        for like, stride in layout:
            if like[0] in row:
                guard.watch(f"{graph.m - t:,} of {graph.m:,} arrivals")
                raise_best(table, best, stride, len(like), row[like[0]])
        table *= d
        table += best
    return (sum(graph.r) + fmpq(int(table[-1]), graph.scale())) / graph.unit


def _raise_best(lost: Table, best: Table, stride: int, count: int, a: int) -> None:
    """Raise ``best`` to what a match with one class of resources adds, wherever one is free."""
    values, having = lost.reshape(-1, count + 1, stride), best.reshape(-1, count + 1, stride)[:, 1:]
    worth = values[:, :-1] - values[:, 1:]
    worth *= a
    np.maximum(having, worth, out=having)
