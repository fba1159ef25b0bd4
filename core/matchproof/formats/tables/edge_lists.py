"""An instance from a table with a line for each edge."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE
from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import labels, order, summaries
from matchproof.formats.tables.cells import BY_HEADER, Table, refuse_headings
from matchproof.formats.tables.labels import Labels
from matchproof.formats.tables.layout import COLUMNS, REMARKS, word
from matchproof.formats.tables.numbers import TableNumbers
from matchproof.model import Instance

_NO_LABEL = re.compile(r"[\W_]+|<.*>|.*:(?:\s.*)?")  # a rule, a column's type, or "Source: …"
_NAME_THE_COLUMN = "name it for what it holds, or 'note' if it does not matter"


class _Edge(NamedTuple):
    line: int
    arrival: str
    resource: str
    probability: str | None
    weight: str | None


def read_edge_list(table: Table, numbers: TableNumbers) -> tuple[Instance, str]:
    """Return the instance in an edge list, and a sentence on what was read."""
    columns = _columns(table)
    edges = _edges(table, columns)
    arrival_lines = {edge.arrival: edge.line for edge in reversed(edges)}
    resource_lines = {edge.resource: edge.line for edge in reversed(edges)}
    arrivals = _labels("arrival", arrival_lines, (edge.arrival for edge in edges))
    resources = _labels("resource", resource_lines, (edge.resource for edge in edges))
    labels.require_names(arrivals)
    labels.require_names(resources)
    labels.require_distinct(resources)
    if edges:
        last = arrivals.texts.index(edges[-1].arrival), resources.texts.index(edges[-1].resource)
        summaries.require_none(arrivals, resources, last)
    position = {name: i for i, name in enumerate(resources.texts)}
    time = dict(zip(arrivals.texts, _times(arrivals), strict=True))
    rows: dict[int, dict[int, fmpq]] = {t: {} for t in sorted(time.values())}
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
    nu = Instance.trusted(weights, in_order, names=resources.texts)
    label_at = {t: label for label, t in reversed(time.items())}
    arrivals = _labels("arrival", arrival_lines, [label_at[t] for t in rows])
    order.warn_of_doubts(arrivals)
    summaries.warn_of_doubts(arrivals, resources, nu.edges)
    return nu, f"Read as an edge list: {resources.span()}, {arrivals.span()}"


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
                raise refuse_headings(table)
            advice = f"did you mean {close[0]!r}?" if close else _NAME_THE_COLUMN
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


def _labels(what: str, first_lines: dict[str, int], found: Iterable[str]) -> Labels:
    texts = list(dict.fromkeys(found))
    return Labels(what, texts, lambda k: f"line {first_lines[texts[k]]}")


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


def _times(arrivals: Labels) -> Sequence[int]:
    """Return each arrival's number if all are plainly whole numbers, and else its position."""
    texts = arrivals.texts
    if whole := labels.whole_numbers(texts):
        return whole
    labels.require_distinct(arrivals, loosely=True)
    if 2 * labels.numbers(texts).count(None) <= len(texts):
        for k, text in enumerate(texts):
            if labels.COMMENT_MARK.match(text) or _NO_LABEL.fullmatch(text):
                why = "is no plain number; write one, or remove the line"
                raise BadInput(arrivals.fault(k, why))
    return range(len(texts))
