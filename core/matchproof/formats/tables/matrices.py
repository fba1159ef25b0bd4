"""An instance from a table with a row for each arrival and a column for each resource."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from flint import fmpq

from matchproof.base.numbers import ONE
from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import headings, labels, vocabulary
from matchproof.formats.tables.cells import BY_HEADER, Table, refuse_headings
from matchproof.formats.tables.labels import Labels
from matchproof.formats.tables.layout import REMARKS, is_corner, is_numeral, word
from matchproof.formats.tables.numbers import TableNumbers
from matchproof.formats.tables.rows import Row
from matchproof.formats.tables.summaries import Line, require_no_summaries
from matchproof.model import Instance

_OTHER_PROBABILITIES = re.compile(
    r"|[01][.,][0-9]+|.*[0-9]\s?[/%].*|[¼-¾⅐-⅞]|(?i:true|false)|[0-9.,]+ ?(?:[dD][+-]|[×x*·] ?10).+"
)
_NO_ARRIVALS = ("total", "totals", "sum", "budget", "budgets")


def read_matrix(table: Table, numbers: TableNumbers) -> Instance:
    """Return the instance in a matrix."""
    header = table.header
    start = _label_column(header.cells)
    corner = header.cells[start]
    named = [k for k, name in enumerate(header.cells) if k > start and name]
    named = [k for k in named if not _holds_remarks(table, k)]
    unnamed = [k for k, name in enumerate(header.cells) if k != start and not name]
    resources = Labels(
        "resource", [header.cells[k] for k in named], lambda _: f"line {header.line}"
    )
    _require_header(table, corner, resources.texts)
    weights: list[fmpq] | None = None
    texts, lines, rows = [], [], []
    for row in table.rows:
        if row is table.rows[0] and [word(cell) for cell in row.cells] == ["arrival"]:
            continue  # pandas gives the name of the rows a line of its own
        cells = table.cells(row, unnamed)
        filled = {i: cells[k] for i, k in enumerate(named) if cells[k]}
        if word(cells[start]) != "weight":
            _require_arrival(cells[start], row, table)
            texts.append(cells[start])
            lines.append(row.line)
            rows.append(filled)
        elif weights is None:
            weights = _weights(filled, row.line, resources.texts, numbers)
        else:
            raise BadInput(f"line {row.line}: two rows of weights, the second {table.shown(row)}")
    arrivals = Labels("arrival", texts, lambda t: f"line {lines[t]}")
    if weights is None:
        _require_a_matrix(table, corner, arrivals, resources, rows)
    require_no_summaries(arrivals, resources, rows)
    may_weigh = [weights is None and len(row) == len(named) for row in rows]
    edges = []
    for line, filled in zip(lines, rows, strict=True):
        try:
            edges.append(
                {i: numbers.probability(p, line, resources.texts[i]) for i, p in filled.items()}
            )
        except BadInput as error:
            if "" not in texts:  # weights under another name are the likelier cause
                labels.require_rows_of_arrivals(arrivals, may_weigh)
            if is_corner(corner) or weights is not None or edges:
                raise
            raise BadInput(f"{error} (read as a matrix: {BY_HEADER})") from None
    labels.require_names(resources, heading=True)
    labels.require_distinct(resources)
    _require_labels(arrivals, may_weigh)
    return Instance.trusted(weights or [ONE] * len(named), edges, names=resources.texts)


def _label_column(cells: Sequence[str]) -> int:
    """Return the column of the labels: the last before the first name, after any margin."""
    first = next(k for k, cell in enumerate(cells) if cell)
    heads_labels = first == 0 or word(cells[first]).startswith("arrival")
    return first if heads_labels else first - 1


def _holds_remarks(table: Table, k: int) -> bool:
    """Return whether a column is headed as remarks are, and has text but no number."""
    if word(table.header.cells[k]) not in REMARKS:
        return False
    cells = [row.cells[k] for row in table.rows if k < len(row.cells) and row.cells[k]]
    return bool(cells) and not any(map(is_numeral, cells))


def _weights(cells: Line, line: int, names: Sequence[str], numbers: TableNumbers) -> list[fmpq]:
    for i, name in enumerate(names):
        if i not in cells:
            raise BadInput(f"line {line}: resource {quoted(name)} has no weight")
    return [numbers.weight(cells[i], line, name) for i, name in enumerate(names)]


def _require_header(table: Table, corner: str, names: Sequence[str]) -> None:
    if not is_corner(corner) and (
        is_numeral(corner)
        or word(corner) == "weight"
        or _like_probabilities(names)
        or not table.rows
        or _starts_the_series(corner, table.rows)
    ):
        raise BadInput(
            f"line {table.header.line}: expected a header, got {table.shown(table.header)}; "
            f"a matrix has 'arrival' and the resources' names across the top, and {BY_HEADER}"
        )


def _starts_the_series(corner: str, rows: Sequence[Row]) -> bool:
    """Return whether the corner is a label like those under it, as t1 above t2 and t3."""
    series = set(labels.patterns([corner, *(row.cells[0] for row in rows)]))
    return any(map(str.isdigit, corner)) and len(series) == 1 and None not in series


def _require_arrival(label: str, row: Row, table: Table) -> None:
    folded = word(label)
    if folded.startswith("weight") or (
        folded.startswith("w") and get_close_matches(folded, ["weight"], cutoff=0.8)
    ):
        raise BadInput(f"line {row.line}: a row named {quoted(label)}; did you mean 'weight'?")
    if folded in _NO_ARRIVALS or (row.width == 1 and labels.number(label) is None):
        raise BadInput(
            f"line {row.line}: {table.shown(row)} does not look like an arrival; remove totals and "
            "remarks, as a matrix has only a row for each arrival and a row named 'weight'"
        )
    if row.cells == table.header.cells and not is_numeral(row.cells[-1]):
        raise BadInput(f"line {row.line}: the header stands here again; remove the line")


def _require_a_matrix(
    table: Table, corner: str, arrivals: Labels, resources: Labels, rows: Sequence[Line]
) -> None:
    """Refuse a table that may be meant otherwise. A row of weights would have settled that."""
    where = f"line {table.header.line}"
    if headings.may_list_edges(corner, resources.texts, rows):
        raise refuse_headings(table, way_out=" If it is a matrix, add a row named 'weight'.")
    if stray := headings.stray_column(resources.texts, rows):
        way_out = "remove that column, or add a row named 'weight'"
        raise BadInput(f"{resources.fault(*stray)}; {way_out}")
    values = [x for x in arrivals.texts if not labels.is_missing(x)]
    inside = sum(0 < (labels.number(x) or 0) < 1 for x in values)
    if not is_corner(corner) and (_like_probabilities(values) or 2 * inside > len(values)):
        raise BadInput(
            f"{where}: it is ambiguous whether {quoted(corner)} is a resource or heads "
            "the arrivals' labels; start a matrix with a column named 'arrival'"
        )
    rows_are_arrivals = _numbered(arrivals.texts) and not _numbered(resources.texts)
    of_resources = word(corner).startswith("resource")
    if (
        of_resources or vocabulary.folded(corner) in vocabulary.RESOURCES
    ) and not rows_are_arrivals:
        raise BadInput(
            f"{where}: it is ambiguous whether {quoted(corner)} heads the rows or "
            "the columns; a matrix has a row for each arrival, under a cell named 'arrival'"
        )


def _require_labels(arrivals: Labels, may_weigh: Sequence[bool]) -> None:
    if "" in arrivals.texts:
        place = arrivals.place(arrivals.texts.index(""))
        raise BadInput(f"{place}: the arrival has no label in the first column")
    labels.require_names(arrivals)
    labels.require_rows_of_arrivals(arrivals, may_weigh)
    labels.require_distinct(arrivals)
    labels.require_order(arrivals)


def _like_probabilities(cells: Iterable[str]) -> bool:
    def like_one(cell: str) -> bool:
        value = labels.number(cell)
        # 00 and 01 are labels.
        if value is not None and 0 <= value <= 1 and not (cell.isdigit() and len(cell) > 1):
            return True
        return _OTHER_PROBABILITIES.fullmatch(cell[:50]) is not None

    verdicts = list(map(like_one, cells))
    return bool(verdicts) and all(verdicts)


def _numbered(texts: Iterable[str]) -> bool:
    return all(text[-1:].isdigit() for text in texts)
