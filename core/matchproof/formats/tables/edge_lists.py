"""An instance from a table with a line for each edge."""

import re
import warnings
from collections.abc import Sequence
from decimal import Decimal
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE, callers_level
from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import labels, vocabulary
from matchproof.formats.tables.cells import BY_HEADER, Table, refuse_headings
from matchproof.formats.tables.labels import Labels
from matchproof.formats.tables.layout import COLUMNS, REMARKS, word
from matchproof.formats.tables.numbers import TableNumbers
from matchproof.formats.tables.summaries import require_no_summaries
from matchproof.model import Instance

_NO_LABEL = re.compile(r"[\W_]+|<.*>|.*:(?:\s.*)?")  # a rule, a column's type, or "Source: …"
_INSERTED = re.compile(r"\d+[-_. ]?(?:[^\W\d_]|bis|ter)")  # 2b comes after 2, and is not 2
_DIGITS = re.compile(r"\d{1,100}")


class _Edge(NamedTuple):
    line: int
    arrival: str
    resource: str
    probability: str | None
    weight: str | None


def read_edge_list(table: Table, numbers: TableNumbers) -> Instance:
    """Return the instance in an edge list."""
    columns = _columns(table)
    edges = _edges(table, columns)
    arrivals = _labels("arrival", {edge.arrival: edge.line for edge in reversed(edges)})
    resources = _labels("resource", {edge.resource: edge.line for edge in reversed(edges)})
    labels.require_names(arrivals)
    labels.require_names(resources)
    labels.require_distinct(resources)
    _require_no_count(edges, arrivals, resources)
    position = {name: i for i, name in enumerate(resources.texts)}
    if edges:
        _require_no_summaries(edges, arrivals, resources)
    time = dict(zip(arrivals.texts, _times(arrivals, numbers.usual_mark), strict=True))
    rows: dict[Decimal | int, dict[int, fmpq]] = {t: {} for t in sorted(time.values())}
    for edge in edges:
        line, label, name, p, _ = edge
        row = rows[time[label]]
        if position[name] in row:
            first = next(e for e in edges if e.resource == name and time[e.arrival] == time[label])
            raise BadInput(
                f"line {line}: the edge from arrival {quoted(label)} to resource {quoted(name)} "
                f"stands twice, here and on line {first.line}"
            )
        row[position[name]] = ONE if p is None else numbers.probability(p, line, name)
    weights = _weights(edges, resources, numbers) if "weight" in columns else [ONE] * len(position)
    in_order = (dict(sorted(row.items())) for row in rows.values())
    return Instance.trusted(weights, in_order, names=resources.texts)


def _columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    where = f"line {table.header.line}"
    words = [word(cell) for cell in table.header.cells]
    for k, cell in enumerate(table.header.cells):
        if not cell or words[k] in REMARKS:
            continue
        if words[k] not in COLUMNS:
            # In a graph's terms the source may be either side.
            unused = [x for x in (*COLUMNS, "note") if x not in words and words[k] != "source"]
            close = get_close_matches(words[k][:40], unused, n=1)
            if not close and not {"arrival", "resource"} <= set(words):
                is_late = "arrival" in words[1:]
                way_out = " If it is a matrix, make 'arrival' its first column." * is_late
                raise refuse_headings(table, way_out=way_out)
            advice = f"did you mean {close[0]!r}?" if close else "remove it, or name it 'note'"
            raise BadInput(
                f"{where}: unknown column {quoted(cell)}; {advice} (read as an edge list, which "
                f"has the columns {', '.join(map(repr, COLUMNS))})"
            )
        if columns.setdefault(words[k], k) != k:
            raise BadInput(f"{where}: the column {quoted(cell)} stands twice")
    for column in COLUMNS[:2]:
        if column not in columns:
            raise BadInput(f"{where}: the column {column!r} is missing; {BY_HEADER}")
    return columns


def _edges(table: Table, columns: dict[str, int]) -> list[_Edge]:
    unnamed = [k for k, cell in enumerate(table.header.cells) if not cell]
    t, i, p, r = map(columns.get, COLUMNS)
    edges = []
    for row in table.rows:
        cells = table.cells(row, unnamed)
        label, name = cells[t or 0], cells[i or 0]
        chance = None if p is None else cells[p]
        if not label or not name or chance == "":
            empty = COLUMNS[[label, name, chance].index("")]
            raise BadInput(
                f"line {row.line}: the {empty} is missing in {table.shown(row)}; fill it in, or "
                "remove the line if it is a total or a remark"
            )
        if name[0] in "rR" and word(name) == "resource" and word(label).endswith("arrival"):
            raise BadInput(f"line {row.line}: the header stands here again; remove the line")
        edges.append(_Edge(row.line, label, name, chance, None if r is None else cells[r]))
    return edges


def _labels(what: str, first_lines: dict[str, int]) -> Labels:
    texts = sorted(first_lines, key=first_lines.__getitem__)
    return Labels(what, texts, lambda k: f"line {first_lines[texts[k]]}")


def _require_no_summaries(edges: Sequence[_Edge], arrivals: Labels, resources: Labels) -> None:
    """Refuse totals. They close each group of lines, so the last line's ends count as last."""

    def ending_in(last: str, side: Labels) -> Labels:
        order = sorted(range(len(side.texts)), key=lambda k: side.texts[k] == last)
        return Labels(side.what, [side.texts[k] for k in order], lambda k: side.place(order[k]))

    down, across = ending_in(edges[-1].arrival, arrivals), ending_in(edges[-1].resource, resources)
    position = {name: i for i, name in enumerate(across.texts)}
    cells: dict[str, dict[int, str]] = {label: {} for label in down.texts}
    for edge in edges:
        cells[edge.arrival][position[edge.resource]] = edge.probability or ""
    require_no_summaries(down, across, list(cells.values()))


def _require_no_count(edges: Sequence[_Edge], arrivals: Labels, resources: Labels) -> None:
    """Refuse a last line that counts the others, which makes the one resource named by a number."""
    if len(edges) < 3:
        return
    line, label, name, _, _ = edges[-1]
    counts = len(edges) - 1, len(arrivals.texts) - 1, len(resources.texts) - 1
    is_alone = [x for x in resources.texts if x.isdecimal()] == [name]
    is_new = {arrivals.place(-1), resources.place(-1)} == {f"line {line}"}
    if is_alone and is_new and name in map(str, counts) and not any(map(str.isdigit, label)):
        raise BadInput(arrivals.fault(-1, "seems to count the lines above it; remove the line"))


def _weights(edges: Sequence[_Edge], resources: Labels, numbers: TableNumbers) -> list[fmpq]:
    weights: dict[str, tuple[fmpq, str, int]] = {}
    for line, _, name, _, weight in edges:
        if weight:
            r = numbers.weight(weight, line, name)
            known, typed, known_line = weights.setdefault(name, (r, weight, line))
            if known is not r and known != r:
                raise BadInput(
                    f"line {line}: resource {quoted(name)} has two weights: {quoted(weight)} "
                    f"here and {quoted(typed)} on line {known_line}"
                )
    for k, name in enumerate(resources.texts):
        if name not in weights:
            raise BadInput(resources.fault(k, "has no weight on any line"))
    return [weights[name][0] for name in resources.texts]


def _times(arrivals: Labels, decimal_mark: str) -> Sequence[Decimal | int]:
    """Return each arrival's number if all are plainly whole numbers, and else its position."""
    texts = arrivals.texts
    values = labels.numbers(texts)
    known = [value for value in values if value is not None]
    alike = len(set(map(labels.may_be_thousands, texts))) < 2
    if alike and len(known) == len(texts) and all(value == int(value) for value in known):
        return known
    labels.require_distinct(arrivals, loosely=True)
    if known and 2 * len(known) >= len(texts):
        _require_order_of_lines(arrivals, values, decimal_mark)
    return range(len(texts))


def _require_order_of_lines(
    arrivals: Labels, values: Sequence[Decimal | None], decimal_mark: str
) -> None:
    """Refuse labels that are nearly all numbers, unless sorting them would change nothing."""
    texts = arrivals.texts
    times = [_time_within(arrivals, k, values) if x is None else x for k, x in enumerate(values)]
    if None in times:
        doubt = "is a word among numbers, so the arrivals come in the order of their first lines"
        warnings.warn(arrivals.fault(times.index(None), doubt), stacklevel=callers_level())
        return
    decimal = [time for time in times if time is not None]
    grouped = [labels.number(x, thousands=True) or t for x, t in zip(texts, decimal, strict=True)]
    if grouped == sorted(grouped):
        return
    may_be_whole = all(time == int(time) for time in grouped)
    is_grouped = any(labels.may_be_thousands(x) and decimal_mark not in x for x in texts)
    for k, (before, time) in enumerate(
        pairwise(grouped if may_be_whole and is_grouped else decimal)
    ):
        if time < before:
            spelt = (x for x in (texts[k + 1], texts[k], *texts) if not x.isdecimal())
            odd = next(spelt, max(texts, key=len))  # or else one is too long for a number
            raise BadInput(
                arrivals.fault(k + 1, f"stands below arrival {quoted(texts[k])}")
                + f", and {quoted(odd)} is not plainly a whole number, so their order is "
                "ambiguous; sort the lines, or number the arrivals 1, 2, 3"
            )


def _time_within(arrivals: Labels, k: int, values: Sequence[Decimal | None]) -> Decimal | None:
    """Return the number within a label such as 2b, or refuse one that seems to be no arrival's."""
    text = arrivals.texts[k]
    digits = list(map(Decimal, _DIGITS.findall(text)))
    is_marked = len(digits) == 1 and digits[0] in values and not _INSERTED.fullmatch(text)
    is_footer = k == len(values) - 1 and vocabulary.folded(text) in vocabulary.STATISTICS
    if is_marked or is_footer or labels.COMMENT_MARK.match(text) or _NO_LABEL.fullmatch(text):
        raise BadInput(arrivals.fault(k, "is no plain number; write one, or remove the line"))
    return digits[0] if digits else None
