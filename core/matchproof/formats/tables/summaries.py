"""Totals, means and the like among a table's rows and columns, which must not become vertices.

An honest instance may have a row that is the sum of the others. So three things are weighed: how
far its label stands out, its place, and how unlikely its numbers are to agree by chance. Floats
serve here, as the outcome is a refusal or a warning and never a value.
"""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from math import fsum, prod, sqrt
from typing import NamedTuple

from matchproof.base.numbers import callers_level, rational
from matchproof.errors import BadInput
from matchproof.formats.tables import vocabulary
from matchproof.formats.tables.labels import Labels, patterns

Line = Mapping[int, str]
"""The cells of a row or a column that are not empty, by position."""

# How far a label stands out. A break in a series adds 1 to what its words give.
_IN_A_SERIES, _PLAIN, _ODD, _NAMED, _NAMED_AND_ODD = -1, 0, 1, 2, 3
# Agreement earns 3 points where numbers combine into a new one, and 1 where one is repeated,
# or 2 if that is no round number.
_COMBINED = 3
_ENOUGH_IF_ODD, _ENOUGH_IF_LAST, _ENOUGH_IF_FIRST, _ENOUGH_TO_WARN = 2, 4, 6, 9
_MOST_SUSPECTS = 10
_EXACT = 1e-9


class _Statistic(NamedTuple):
    name: str
    of: Callable[[Sequence[float], int], float]
    """Its value on the cells that are filled, given how many there could be."""
    picks: bool = False
    needs_a_name: bool = False


def _median(cells: Sequence[float], _: int) -> float:
    ordered = sorted(cells)
    return (ordered[len(cells) // 2] + ordered[(len(cells) - 1) // 2]) / 2


def _variance(cells: Sequence[float], lost: int) -> float:
    spread = fsum(x * x for x in cells) - fsum(cells) ** 2 / len(cells)
    return max(0, spread) / max(1, len(cells) - lost)


_STATISTICS = (
    _Statistic("sum", lambda xs, _: fsum(xs)),
    _Statistic("mean", lambda xs, _: fsum(xs) / len(xs)),
    _Statistic("mean", lambda xs, size: fsum(xs) / size),
    _Statistic("mean", lambda xs, _: fsum(xs) / max(1, sum(map(bool, xs)))),
    _Statistic("maximum", lambda xs, _: max(xs), picks=True),
    _Statistic("minimum", lambda xs, _: min(xs), picks=True),
    _Statistic("minimum", lambda xs, _: min(filter(None, xs), default=0), picks=True),
    _Statistic("median", _median, picks=True),
    _Statistic("deviation", lambda xs, _: sqrt(_variance(xs, 1)), needs_a_name=True),
    _Statistic("deviation", lambda xs, _: sqrt(_variance(xs, 0)), needs_a_name=True),
    _Statistic("variance", lambda xs, _: _variance(xs, 1), needs_a_name=True),
    _Statistic("count", lambda xs, _: sum(map(bool, xs)), needs_a_name=True),
    _Statistic("product", lambda xs, _: prod(xs), needs_a_name=True),
    _Statistic("chance of any", lambda xs, _: 1 - prod(1 - x for x in xs), needs_a_name=True),
)


def require_no_summaries(arrivals: Labels, resources: Labels, rows: Sequence[Line]) -> None:
    """Refuse a table in which an arrival or a resource seems to sum up the others."""
    if not (arrivals.texts and resources.texts):
        return
    columns: list[dict[int, str]] = [{} for _ in resources.texts]
    for t, row in enumerate(rows):
        for i, cell in row.items():
            columns[i][t] = cell
    down, across = _ranks(arrivals.texts), _ranks(resources.texts)
    shared = {x for x in set(arrivals.texts) & set(resources.texts) if not x.isdigit()}
    if shared == {arrivals.texts[-1]} == {resources.texts[-1]}:
        least = _NAMED if max(down[-1], across[-1]) >= _ODD else _ODD
        for ranks in (down, across):  # both margins of a pivot table have one name
            ranks[-1] = ranks[-1] if ranks[-1] == _IN_A_SERIES else max(ranks[-1], least)
    sides = [(arrivals, down, _plain(columns, across)), (resources, across, _plain(rows, down))]
    found = [
        (labels, *hit)
        for labels, ranks, lines in sides
        if (hit := _by_numbers(ranks, lines) or _by_name(labels, ranks))
    ]
    if not found and (hit := _grand_total(rows, columns, down, across)):
        found = [(arrivals, *hit)]
    if found:
        raise BadInput(
            "; ".join(labels.fault(k, why) for labels, k, why in found)
            + ". Remove totals and other summaries; if this is none, label it and the others "
            "in one series, such as 1, 2, 3"
        )
    for labels, ranks, lines in sides:
        last = len(ranks) - 1
        if ranks[last] == _IN_A_SERIES:
            points, name = _best(last, range(last), lines, _STATISTICS[:2])
            if points >= _ENOUGH_TO_WARN:
                doubt = f"is the {name} of the others; remove it if it is no {labels.what}"
                warnings.warn(labels.fault(last, doubt), stacklevel=callers_level())


def _ranks(labels: Sequence[str]) -> list[int]:
    """Return how far each label stands out."""
    series = patterns(labels)
    sizes = Counter(series)
    usual = max((p for p in sizes if p is not None), key=sizes.__getitem__, default=None)
    has_series = usual is not None and 2 * sizes[usual] >= len(labels)

    def rank(label: str, pattern: object) -> int:
        if has_series and pattern == usual:
            return _IN_A_SERIES
        words = vocabulary.words_of(label)
        if "".join(w for w in words if not w.isdigit()) in vocabulary.SUMMARIES:
            return _NAMED + has_series
        if label in ("Σ", "∑", "*") or vocabulary.TOTALS.intersection(words):
            return _NAMED
        if "".join(words) in vocabulary.STATISTICS or vocabulary.SUMMARIES.intersection(words):
            return _ODD + has_series
        return _IN_A_SERIES if pattern is not None and sizes[pattern] > 1 else _PLAIN + has_series

    ranks = list(map(rank, labels, series))
    if re.fullmatch("99+", labels[-1]) and all(len(x) < len(labels[-1]) for x in labels[:-1]):
        ranks[-1] = _ODD  # as statistical offices code a total
    return ranks


def _plain(lines: Sequence[Line], ranks: Sequence[int]) -> Sequence[Line]:
    """Return the lines that are no suspects themselves: a mean of means need not agree."""
    return [line for line, rank in zip(lines, ranks, strict=True) if rank <= _PLAIN] or lines


def _by_name(labels: Labels, ranks: Sequence[int]) -> tuple[int, str] | None:
    """Return a total whose numbers are stale, or of some other kind."""
    for k, rank in enumerate(ranks):
        if rank < _NAMED:
            continue
        word, odd = vocabulary.folded(labels.texts[k]), rank > _NAMED
        if labels.what == "arrival":
            is_summary = odd or word in vocabulary.TOTALS
        else:  # a resource may be the company Total
            is_last = k == len(ranks) - 1
            is_summary = odd and is_last and word in vocabulary.TOTALS | vocabulary.AVERAGES
        if is_summary:
            return k, "is named like a summary"
    return None


def _by_numbers(ranks: Sequence[int], lines: Sequence[Line]) -> tuple[int, str] | None:
    """Return a position whose cell sums up other cells in each of ``lines``."""
    usual = [statistic for statistic in _STATISTICS if not statistic.needs_a_name]
    suspects = [k for k, rank in enumerate(ranks) if rank >= _ODD]
    for k in dict.fromkeys(suspects[:_MOST_SUSPECTS] + suspects[-_MOST_SUSPECTS:]):
        named = ranks[k] >= _NAMED
        for body in _bodies(k, ranks):
            points, name = _best(k, body, lines, _STATISTICS if named else usual)
            if points >= (0 if named else _ENOUGH_IF_ODD):
                return k, f"holds the {name} of other cells"
    n = len(ranks)
    for size in range(1, min(4, n - 1)):  # a sum may have a mean under it
        for block, rest, enough in (
            (range(n - size, n), range(n - size), _ENOUGH_IF_LAST),
            (range(size), range(size, n), _ENOUGH_IF_FIRST),
        ):
            if all(ranks[k] == _PLAIN for k in block):
                fits = [(*_best(k, rest, lines, usual), k) for k in block]
                if min(fits)[0] >= 0 and max(fits)[0] >= enough:
                    _, name, k = max(fits)
                    return k, f"holds the {name} of other cells"
    return None


def _bodies(k: int, ranks: Sequence[int]) -> Iterator[Collection[int]]:
    """Yield what position ``k`` might sum up: all the rest, or a group as a subtotal does."""
    others = set(range(len(ranks))) - {k}
    suspects = {j for j in others if ranks[j] >= _ODD}
    yield others - suspects
    if suspects:
        yield others
        yield range(max((j for j in suspects if j < k), default=-1) + 1, k)
        yield range(k + 1, min((j for j in suspects if j > k), default=len(ranks)))
    elif 0 < k < len(others):
        yield range(k)


def _grand_total(
    rows: Sequence[Line], columns: Sequence[Line], down: Sequence[int], across: Sequence[int]
) -> tuple[int, str] | None:
    """Return an arrival whose one edge, to a resource of its own, sums up all other edges."""
    for t in (len(rows) - 1, 0):
        if len(rows[t]) == 1 and down[t] != _IN_A_SERIES:
            [(i, cell)] = rows[t].items()
            if len(columns[i]) == 1 and max(down[t], across[i]) >= _ODD:
                rest = [x for s, row in enumerate(rows) if s != t for x in row.values()]
                line = dict(enumerate([*rest, cell]))
                points, name = _best(len(rest), range(len(rest)), [line], _STATISTICS[:2])
                if points >= _COMBINED:
                    return t, f"holds the {name} of all other edges"
    return None


def _best(
    k: int, body: Collection[int], lines: Sequence[Line], statistics: Sequence[_Statistic]
) -> tuple[int, str]:
    """Return the points and the name of the statistic that fits best, or -1 if none fits."""
    units = [cell[1] for line in lines if k in line and (cell := _read(line[k]))]
    if not (body and units):
        return -1, ""
    unit = min(filter(None, units), default=0)
    fits = ((_points(k, body, lines, statistic, unit), statistic.name) for statistic in statistics)
    return max(fits, key=lambda fit: fit[0])


def _points(
    k: int, body: Collection[int], lines: Sequence[Line], statistic: _Statistic, unit: float
) -> int:
    """Return the evidence that position ``k``, rounded to ``unit``, holds this statistic."""
    points: dict[tuple[float, ...], int] = {}  # a line that repeats another is no more evidence
    twins: set[int] | None = None
    for line in lines:
        values = {j: cell[0] for j, text in line.items() if (cell := _read(text))}
        held = values.get(k, 0)
        parts = [x for j, x in values.items() if j in body]
        off = abs(held - (statistic.of(parts, len(body)) if parts else 0))
        slack = 0 if statistic.picks and statistic.name != "median" else unit / 2
        if statistic.name == "sum":  # the parts may have been rounded too
            slack = unit * sqrt(len(parts))
        if unit > 0.01 and statistic.name not in ("mean", "median"):
            slack = 0  # within a twentieth, nearly anything agrees
        if not off <= slack + _EXACT:
            return -1
        if held:
            equal = {j for j, x in values.items() if j in body and abs(x - held) <= _EXACT}
            twins = equal if twins is None else twins & equal
            edges = list(filter(None, parts))
            combined = not equal and len(edges) > 1 and (off <= _EXACT or unit <= 0.01)
            if held == 1 and len(set(edges)) == 1:  # a sure edge beside two of 1/2 is common
                combined = False
            telling = len(set(edges)) > 1 or not statistic.picks
            is_rare = statistic.picks and 0 < unit <= 0.01 and round(20 * held, 6) % 1 != 0
            points[held, *parts] = _COMBINED if combined else telling * (1 + is_rare)
    if not points:
        return -1
    if statistic.picks:
        return 0 if twins or len({key[0] for key in points}) == 1 else sum(points.values())
    return sum(points.values()) if _COMBINED in points.values() else 0


@lru_cache(maxsize=4096)
def _read(cell: str) -> tuple[float, float] | None:
    """Return a cell's number and the unit of its last decimal, which is 0 if it has none."""
    text = cell.replace(",", ".")
    try:
        value = rational(text)
    except BadInput:
        return None
    if not 0 <= value < 10**9:
        return None
    decimals = re.fullmatch(r"[0-9]*(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?\s*(%?)", text)
    if decimals is None:
        return float(value), 0
    places = len(decimals[1] or "") - int(decimals[2] or 0) + 2 * len(decimals[3])
    return float(value), 10.0**-places if places > 0 else 0
