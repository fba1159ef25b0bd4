"""An instance from a table with a row for each arrival and a column for each resource."""

import re
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq

from matchproof.base.in_p.text import is_multiple_of_p, mentions_p
from matchproof.base.numbers import ONE
from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import labels, vocabulary
from matchproof.formats.tables.cells import BY_HEADER, Table, refuse_headings
from matchproof.formats.tables.grids import Grid
from matchproof.formats.tables.labels import Labels
from matchproof.formats.tables.layout import REMARKS, is_corner, is_numeral, word
from matchproof.formats.tables.numbers import DATE, TableNumbers
from matchproof.formats.tables.rows import Row
from matchproof.formats.tables.vocabulary import folded
from matchproof.model import Instance

_OTHER_PROBABILITIES = re.compile(
    r"|[01][.,][0-9]+|.*[0-9]\s?[/%].*|[¼-¾⅐-⅞]|(?i:true|false)|[0-9.,]+ ?(?:[dD][+-]|[×x*·] ?10).+"
)


def read_matrix(table: Table, numbers: TableNumbers) -> tuple[Instance, str]:
    """Return the instance in a matrix, and a sentence on what was read."""
    header = table.header
    start = _label_column(header.cells)
    named = [k for k, name in enumerate(header.cells) if k != start and name]
    named = [k for k in named if not _holds_remarks(table, k)]
    unnamed = [k for k, name in enumerate(header.cells) if k != start and not name]
    names = [header.cells[k] for k in named]
    _require_header(table, header.cells[start], names)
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
            weights = _weights(filled, row.line, names, numbers)
        else:
            raise BadInput(f"line {row.line}: two rows of weights, the second {table.shown(row)}")
    arrivals = Labels("arrival", texts, lambda t: f"line {lines[t]}")
    resources = Labels("resource", names, lambda _: f"line {header.line}")
    grid = Grid(header.cells[start], arrivals, resources, rows, has_weights=weights is not None)
    _require_one_header_line(table, grid)
    if weights is None:
        _require_a_matrix(table, grid)
    if "" in texts:
        raise BadInput(f"line {lines[texts.index('')]}: the arrival has no label")
    grid.require_plain()
    edges = _edges(grid, lines, numbers)
    labels.require_distinct(arrivals)
    nu = Instance.trusted(weights or [ONE] * len(names), edges, names=names)
    grid.warn_of_doubts(nu.edges)
    return nu, f"Read as a matrix: {resources.span()}, {arrivals.span()}"


def _label_column(cells: Sequence[str]) -> int:
    """Return the column named 'arrival', or else the last before the first name."""
    if "arrival" in (words := list(map(word, cells))):
        return words.index("arrival")
    first = next(k for k, cell in enumerate(cells) if cell)
    return first if first == 0 or words[first].startswith("arrival") else first - 1


def _edges(grid: Grid, lines: Sequence[int], numbers: TableNumbers) -> list[dict[int, fmpq]]:
    names, edges = grid.resources.texts, []
    for line, row in zip(lines, grid.rows, strict=True):
        try:
            edges.append({i: numbers.probability(p, line, names[i]) for i, p in row.items()})
        except BadInput as error:
            if grid.has_weights or edges:
                raise
            shapes = f"read as a matrix, whose weights stand in a row named 'weight'; {BY_HEADER}"
            raise BadInput(f"{error} ({shapes})") from None
    return edges


def _holds_remarks(table: Table, k: int) -> bool:
    """Return whether a column is headed as remarks are, and has text but no number."""
    if word(table.header.cells[k]) not in REMARKS:
        return False
    cells = [row.cells[k] for row in table.rows if k < len(row.cells) and row.cells[k]]
    return bool(cells) and not any(map(is_numeral, cells))


def _weights(
    cells: Mapping[int, str], line: int, names: Sequence[str], numbers: TableNumbers
) -> list[fmpq]:
    for i, name in enumerate(names):
        if i not in cells:
            raise BadInput(f"line {line}: resource {quoted(name)} has no weight")
    return [numbers.weight(cells[i], line, name) for i, name in enumerate(names)]


def _require_header(table: Table, corner: str, names: Sequence[str]) -> None:
    # Above plain numbers, a lone p is a name.
    is_a_name = [*names] == ["p"] and not any(
        mentions_p(row.cells[-1]) for row in table.rows if row.cells[1:]
    )
    is_a_row = is_numeral(corner) or word(corner) == "weight" or not table.rows
    is_a_row |= _starts_the_series(corner, table.rows)
    is_a_row |= _like_probabilities(names) and not is_a_name
    if (is_a_row and not is_corner(corner)) or "weight" in map(word, names):
        raise BadInput(
            f"line {table.header.line}: expected a header, got {table.shown(table.header)}; "
            f"a matrix has 'arrival' and the resources' names across the top, and {BY_HEADER}"
        )


def _starts_the_series(corner: str, rows: Sequence[Row]) -> bool:
    """Return whether the corner is a label like those under it, as t1 above t2 and t3."""
    stems = {re.sub(r"\d+", "0", label) for label in (corner, *(row.cells[0] for row in rows))}
    return len(stems) == 1 and "0" in stems.pop()


def _require_one_header_line(table: Table, grid: Grid) -> None:
    """Refuse the header that pandas writes for columns with several levels."""
    if len(grid.rows) < 2:
        return
    names, first, last = grid.resources.texts, grid.rows[0].values(), grid.rows[-1].values()
    are_words = all(map(_is_a_word, first)) and not any(map(_is_a_word, last))
    repeats = len(set(names)) < len(names) and not grid.corner
    if len(first) == len(names) > 0 and (are_words or repeats):
        raise BadInput(
            f"line {table.header.line}: the header seems to have several lines; replace all lines "
            "above the first arrival with one, which has 'arrival' and a name for each resource"
        )


def _require_arrival(label: str, row: Row, table: Table) -> None:
    if row.width == 1 and labels.number(label) is None:
        raise BadInput(
            f"line {row.line}: {table.shown(row)} does not look like an arrival; remove remarks, "
            "as a matrix has only a row for each arrival and a row named 'weight'"
        )
    if row.cells == table.header.cells and not is_numeral(row.cells[-1]):
        raise BadInput(f"line {row.line}: the header stands here again; remove the line")


def _require_a_matrix(table: Table, grid: Grid) -> None:
    """Refuse a table that may be meant otherwise. A row of weights would have settled that."""
    corner = grid.corner
    doubt = f"line {table.header.line}: it is ambiguous whether {quoted(corner)}"
    if grid.is_headed_as_edges():
        raise BadInput(f"{refuse_headings(table)} If it is a matrix, add a row named 'weight'.")
    values = [x for x in grid.arrivals.texts if not labels.is_missing(x)]
    inside = sum(0 < (labels.number(x) or 0) < 1 for x in values)
    if not is_corner(corner) and (_like_probabilities(values) or 2 * inside > len(values)):
        raise BadInput(
            f"{doubt} is a resource or heads the arrivals' labels; if it is a resource, add a "
            "column named 'arrival' that numbers the rows, and if not, name it 'arrival'"
        )
    rows_are_arrivals = _numbered(grid.arrivals.texts) and not _numbered(grid.resources.texts)
    of_resources = word(corner).startswith("resource") or folded(corner) in vocabulary.RESOURCES
    if of_resources and not rows_are_arrivals:
        raise BadInput(
            f"{doubt} heads the rows or the columns; if the rows are resources, transpose the "
            "table. Once each row is an arrival, name that cell 'arrival'"
        )


def _is_a_word(cell: str) -> bool:
    is_a_number = is_numeral(cell) or _like_probabilities([cell]) or DATE.fullmatch(cell)
    return not (is_a_number or mentions_p(cell) or labels.is_missing(cell))


def _like_probabilities(cells: Iterable[str]) -> bool:
    def like_one(cell: str) -> bool:
        value = labels.number(cell)
        # 00 and 01 are labels.
        if value is not None and 0 <= value <= 1 and not (cell.isdigit() and len(cell) > 1):
            return True
        return is_multiple_of_p(cell) or _OTHER_PROBABILITIES.fullmatch(cell[:50]) is not None

    verdicts = list(map(like_one, cells))
    return bool(verdicts) and all(verdicts)


def _numbered(texts: Iterable[str]) -> bool:
    return all(text[-1:].isdigit() for text in texts)
