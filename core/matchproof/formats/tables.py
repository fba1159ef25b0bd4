"""An instance from CSV or TSV: an edge list, or a matrix of resources by arrivals."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from itertools import pairwise

from flint import fmpq

from matchproof.errors import BadInput, quoted
from matchproof.formats.strict_json import suggestion
from matchproof.formats.table_layout import (
    COLUMNS,
    Row,
    Table,
    find_table,
    is_corner,
    is_numeral,
    word,
)
from matchproof.formats.table_numbers import TableNumbers
from matchproof.model import Instance
from matchproof.numbers import ONE

# Tools that hold labels as floats write 1.0; 1.000 may be a thousand.
_WHOLE = re.compile(r"([+-]?\d{1,100})(?:[.,]00?)?")
_LIKE_A_PROBABILITY = re.compile(r"|[01]|[01]?[.,][0-9]+|.*[0-9]\s?[/%].*")
_NO_ARRIVALS = ("total", "totals", "sum", "budget", "budgets")
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_NO_VALUE = re.compile(r"nan|[+-]?inf(?:inity)?|#?n/a|null|#[a-z/0]+[!?]", re.IGNORECASE)
_BY_HEADER = "an edge list needs the columns 'arrival' and 'resource'"


def parse_table(text: str) -> Instance:
    """Return the instance in a table.

    >>> parse_table("Arrival;Resource;Probability\\n1;a;0,25")
    Instance({'a': '1'}, [{'a': '1/4'}])
    """
    table = find_table(text)
    numbers = TableNumbers(table.delimiter)
    nu = (_edge_list if table.is_edge_list else _matrix)(table, numbers)
    numbers.finish()
    return nu


def _edge_list(table: Table, numbers: TableNumbers) -> Instance:
    columns = _edge_columns(table.header)
    places = [columns.get(column) for column in COLUMNS]
    unnamed = [k for k, cell in enumerate(table.header.cells) if not cell]
    first_lines: dict[str, int] = {}
    weights: dict[str, tuple[fmpq, str, int]] = {}
    edges: dict[str, dict[str, tuple[fmpq, int]]] = {}
    for row in table.rows:
        line, cells = row.line, _cells(row, table, unnamed)
        label, name, p, weight = (None if k is None else cells[k] for k in places)
        if not label or not name or p == "":
            empty = COLUMNS[[label, name, p].index("")]
            raise BadInput(f"line {line}: the {empty} is missing in {_shown(row, table)}")
        first_lines.setdefault(name, line)
        if weight:
            r = numbers.weight(weight, line, name)
            known, typed, known_line = weights.setdefault(name, (r, weight, line))
            if known is not r and known != r:
                raise BadInput(
                    f"line {line}: resource {quoted(name)} has two weights: {quoted(weight)} "
                    f"here and {quoted(typed)} on line {known_line}"
                )
        chance = ONE if p is None else numbers.probability(p, line, name)
        _add_edge(edges.setdefault(label, {}), label, name, (chance, line))
    _require_distinct(first_lines.items(), "resource")
    for name, line in first_lines.items():
        if "weight" in columns and name not in weights:
            raise BadInput(f"line {line}: resource {quoted(name)} has no weight on any line")
    position = {name: i for i, name in enumerate(first_lines)}
    return Instance.trusted(
        [weights[name][0] if weights else ONE for name in position],
        (dict(sorted((position[k], e[0]) for k, e in row.items())) for row in _in_order(edges)),
        names=list(position),
    )


def _edge_columns(header: Row) -> dict[str, int]:
    columns: dict[str, int] = {}
    where = f"line {header.line}"
    for k, cell in enumerate(header.cells):
        if not cell or word(cell) in _REMARKS:
            continue
        if word(cell) not in COLUMNS:
            raise BadInput(
                f"{where}: unknown column {quoted(cell)}; {suggestion(cell, (*COLUMNS, 'note'))} "
                "(read as an edge list: a matrix has 'arrival' and 'weight' in its first column)"
            )
        if columns.setdefault(word(cell), k) != k:
            raise BadInput(f"{where}: the column {quoted(cell)} stands twice")
    for column in COLUMNS[:2]:
        if column not in columns:
            raise BadInput(f"{where}: the column {column!r} is missing; {_BY_HEADER}")
    return columns


def _add_edge(
    row: dict[str, tuple[fmpq, int]], label: str, name: str, edge: tuple[fmpq, int]
) -> None:
    if name in row:
        earlier, later = sorted((row[name][1], edge[1]))
        raise BadInput(
            f"line {later}: the edge from arrival {quoted(label)} to resource {quoted(name)} "
            f"stands twice, here and on line {earlier}"
        )
    row[name] = edge


def _in_order(
    edges: Mapping[str, dict[str, tuple[fmpq, int]]],
) -> list[dict[str, tuple[fmpq, int]]]:
    """Return the arrivals by number if all labels are whole numbers, else as they came."""
    numbered: dict[int, dict[str, tuple[fmpq, int]]] = {}
    times = [time for label in edges if (time := _whole(label)) is not None]
    if len(times) < len(edges):
        lines = [(label, next(iter(row.values()))[1]) for label, row in edges.items()]
        for label, line in lines:
            if _NO_VALUE.fullmatch(label):
                raise BadInput(f"line {line}: the arrival is {quoted(label)}, a missing value")
        _require_distinct(lines, "arrival", _loosely)
        return list(edges.values())
    for time, (label, row) in zip(times, edges.items(), strict=True):
        if numbered.setdefault(time, row) is not row:  # 01 after 1
            for name, edge in row.items():
                _add_edge(numbered[time], label, name, edge)
    return [numbered[time] for time in sorted(numbered)]


def _matrix(table: Table, numbers: TableNumbers) -> Instance:
    header = table.header
    start = _label_column(table)
    corner = header.cells[start]
    named = [(k, name) for k, name in enumerate(header.cells) if k > start and name]
    unnamed = [k for k, name in enumerate(header.cells) if k != start and not name]
    _require_header(table, corner, [name for _, name in named])
    _require_distinct(((name, header.line) for _, name in named), "resource")
    weights: list[fmpq] | None = None
    labels: list[tuple[str, int]] = []
    edges = []
    for row in table.rows:
        line, cells = row.line, _cells(row, table, unnamed)
        label = cells[start]
        if word(label) == "weight":
            if weights is not None:
                raise BadInput(f"line {line}: two rows of weights, the second {_shown(row, table)}")
            if missing := [name for k, name in named if not cells[k]]:
                raise BadInput(f"line {line}: resource {quoted(missing[0])} has no weight")
            weights = [numbers.weight(cells[k], line, name) for k, name in named]
            continue
        _require_arrival(label, row, table)
        labels.append((label, line))
        try:
            present = ((i, cells[k], name) for i, (k, name) in enumerate(named) if cells[k])
            edges.append({i: numbers.probability(p, line, name) for i, p, name in present})
        except BadInput as error:
            if is_corner(corner) or weights is not None or len(labels) > 1:
                raise
            raise BadInput(f"{error} (read as a matrix: {_BY_HEADER})") from None
    if weights is None and not is_corner(corner) and _like_probabilities(x for x, _ in labels):
        raise BadInput(
            f"line {header.line}: it is ambiguous whether {quoted(corner)} is a resource or heads "
            "the arrivals' labels; start a matrix with a column named 'arrival'"
        )
    rows_are_arrivals = _numbered(x for x, _ in labels) and not _numbered(x for _, x in named)
    if weights is None and word(corner).startswith("resource") and not rows_are_arrivals:
        raise BadInput(
            f"line {header.line}: it is ambiguous whether {quoted(corner)} heads the rows or "
            "the columns; a matrix has a row for each arrival, under a cell named 'arrival'"
        )
    _require_labels(labels)
    return Instance.trusted(weights or [ONE] * len(named), edges, names=[x for _, x in named])


def _label_column(table: Table) -> int:
    """Return the column of the labels: the last before the first name, after any margin."""
    cells = table.header.cells
    first = next(k for k, cell in enumerate(cells) if cell)
    heads_labels = first == 0 or word(cells[first]).startswith("arrival")
    return first if heads_labels else first - 1


def _require_header(table: Table, corner: str, names: Sequence[str]) -> None:
    if not is_corner(corner) and (
        is_numeral(corner) or word(corner) == "weight" or _like_probabilities(names)
    ):
        raise BadInput(
            f"line {table.header.line}: expected a header, got {_shown(table.header, table)}; "
            f"a matrix has the resources' names across the top, and {_BY_HEADER}"
        )


def _require_arrival(label: str, row: Row, table: Table) -> None:
    folded = word(label)
    if folded.startswith("weight") or (
        folded.startswith("w") and get_close_matches(folded, ["weight"], cutoff=0.8)
    ):
        raise BadInput(f"line {row.line}: a row named {quoted(label)}; did you mean 'weight'?")
    if folded in _NO_ARRIVALS or (row.width == 1 and _whole(label) is None):
        raise BadInput(
            f"line {row.line}: {_shown(row, table)} does not look like an arrival; under its "
            "header a matrix has only a row of cells for each arrival and a row named 'weight'"
        )


def _require_labels(labels: Sequence[tuple[str, int]]) -> None:
    for label, line in labels:
        if not label:
            raise BadInput(f"line {line}: the arrival has no label in the first column")
    _require_distinct(labels, "arrival")
    times = [(time, line) for label, line in labels if (time := _whole(label)) is not None]
    for (before, _), (time, line) in pairwise(times):
        if time <= before:
            raise BadInput(
                f"line {line}: arrival {time} stands below arrival {before}, so their order is "
                "ambiguous; sort or renumber the rows"
            )


def _like_probabilities(cells: Iterable[str]) -> bool:
    verdicts = [_LIKE_A_PROBABILITY.fullmatch(cell[:50]) for cell in cells]
    return bool(verdicts) and all(verdicts)


def _numbered(labels: Iterable[str]) -> bool:
    return all(label[-1:].isdigit() for label in labels)


def _as_seen(name: str) -> str:
    """Return the same text for names that no reader could tell apart."""
    if name.isascii():
        return name
    return "".join(c for c in unicodedata.normalize("NFC", name) if unicodedata.category(c) != "Cf")


def _loosely(label: str) -> str:
    """Return the same text for labels that are likely one arrival typed in two ways."""
    return "".join(unicodedata.normalize("NFKC", _as_seen(label)).casefold().split()).rstrip(".")


def _require_distinct(
    names: Iterable[tuple[str, int]], what: str, looks: Callable[[str], str] = _as_seen
) -> None:
    seen: dict[str, tuple[str, int]] = {}
    for name, line in names:
        if (look := looks(name)) in seen:
            other, other_line = seen[look]
            also = "" if other_line == line else f", here and on line {other_line}"
            spelling = "" if other == name else f", spelt {name[:30]!a} and {other[:30]!a}"
            raise BadInput(f"line {line}: {what} {quoted(name)} stands twice{also}{spelling}")
        seen[look] = name, line


def _cells(row: Row, table: Table, unnamed: Sequence[int]) -> list[str]:
    """Return a cell for each of the header's, if none stands under no name."""
    width = len(table.header.cells)
    cells = row.cells + [""] * (width - len(row.cells))
    for k in (*unnamed, *range(width, len(cells))):
        if cells[k]:
            split = table.delimiter == "," and k >= width and cells[k].isdigit()
            raise BadInput(
                f"line {row.line}, column {k + 1}: {quoted(cells[k])} stands in a column that has "
                f"no name on line {table.header.line}"
                + ("; with decimal commas, put semicolons between the cells" if split else "")
            )
    return cells


def _whole(label: str) -> int | None:
    match = _WHOLE.fullmatch(label)
    return None if match is None else int(match[1])


def _shown(row: Row, table: Table) -> str:
    return quoted(table.delimiter.join(row.cells))
