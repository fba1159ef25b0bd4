"""Finding a table's delimiter, header and shape, under whatever title stands above it."""

import csv
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice, pairwise
from typing import NamedTuple

from matchproof.errors import BadInput, printable, quoted
from matchproof.formats.text import MAX_VALUES

COLUMNS = ("arrival", "resource", "probability", "weight")
MAX_COLUMNS = 100_000

_DELIMITERS = "\t;,"  # on a tie the earlier wins, as a comma may be a decimal mark
_HEAD_ROWS = 100
_LINE = re.compile(r".*\n|.+")
_NUMERAL = re.compile(r"[+-]?[.,]?[0-9][-+0-9.,/eE% ]*")
_PLURALS = {f"{column}s": column for column in COLUMNS} | {"probabilities": "probability"}
_CORNER = re.compile(r"|t|time|(?:arrival|resource)s?(?:\W+(?:arrival|resource)s?)?")


class Row(NamedTuple):
    """A row that is not empty: its first line, its trimmed cells, and how many it had."""

    line: int
    cells: list[str]
    """Without the empty cells at the end."""
    width: int


class Table(NamedTuple):
    header: Row
    rows: Iterator[Row]
    delimiter: str
    is_edge_list: bool


def find_table(text: str) -> Table:
    """Return the header and the rows under it."""
    if text.count("\n") + max(map(text.count, _DELIMITERS)) > MAX_VALUES:
        raise BadInput(f"has more cells than the limit of {MAX_VALUES:,}")
    heads = {d: list(islice(_rows(text, d, 1, strict=False), _HEAD_ROWS)) for d in _DELIMITERS}
    for delimiter, head in heads.items():
        for row in head:
            if {"arrival", "resource"} <= set(map(word, row.cells)):
                return _table(text, delimiter, row, is_edge_list=True)
    delimiter = max(heads, key=lambda d: _fit(heads[d]))
    header = _matrix_header(heads[delimiter])
    if header is None:
        first = text.lstrip().partition("\n")[0]
        raise BadInput(
            f"starts with {quoted(first)} and is neither JSON nor a table with a header and "
            "commas, semicolons or tabs between its cells"
        )
    return _table(text, delimiter, header, is_edge_list=_means_an_edge_list(header.cells))


def word(cell: str) -> str:
    """Return a header's word whatever its case, spaces and number."""
    folded = "".join(cell.casefold().split())
    return _PLURALS.get(folded, folded)


def is_numeral(cell: str) -> bool:
    """Return whether a cell looks like a number, be it a valid one or not."""
    return _NUMERAL.fullmatch(cell) is not None


def is_corner(cell: str) -> bool:
    """Return whether a header's first cell plainly stands above the arrivals' labels."""
    return _CORNER.fullmatch(cell.casefold()) is not None


def _table(text: str, delimiter: str, header: Row, *, is_edge_list: bool) -> Table:
    rows = _rows(text, delimiter, header.line, strict=True)
    return Table(next(rows), rows, delimiter, is_edge_list)


def _rows(text: str, delimiter: str, start: int, *, strict: bool) -> Iterator[Row]:
    """Yield the rows from line ``start`` on. Unless ``strict``, bad quoting is let pass."""
    lines = (match[0] for match in islice(_LINE.finditer(text), start - 1, None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = start
    try:
        for raw in reader:
            if len(raw) > MAX_COLUMNS:
                raise BadInput(f"line {line}: more columns than the limit of {MAX_COLUMNS:,}")
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells, len(raw))
            line = start + reader.line_num
    except csv.Error as error:
        if strict:
            why = printable(str(error))
            raise BadInput(f"line {line}: look for a stray quotation mark ({why})") from None


def _fit(head: Sequence[Row]) -> tuple[int, int]:
    """Return how well a delimiter splits rows into a label and numbers."""
    tails = [row.cells[1:] for row in head if not row.cells[0].casefold().startswith("sep=")]
    return sum(is_numeral(cell) for tail in tails for cell in tail), sum(map(bool, tails))


def _matrix_header(head: Sequence[Row]) -> Row | None:
    """Return the first row of several cells, but for those that can only be a title.

    A header taken for a title would lose data in silence; the reverse ends in a message.
    """
    rows = [row for row in head if len(row.cells) > 1]
    while len(rows) > 1 and _plainer_header(rows[1], rows[0]):
        del rows[0]
    for k, row in enumerate(rows):
        if is_corner(row.cells[0]):
            continues_above = k > 0 and not row.cells[0] and _has_numbers(row)
            if not (continues_above and row.width == rows[k - 1].width):
                return row
        if k > 0 and _has_numbers(row) and row.width == rows[k - 1].width:
            break
    for row, below in pairwise(rows):
        if len(below.cells) <= len(row.cells) or any(map(is_numeral, below.cells)):
            return row
    return rows[-1] if rows else None


def _plainer_header(row: Row, above: Row) -> bool:
    first = next(filter(None, row.cells))
    longer = not row.cells[0] and len(row.cells) > len(above.cells)
    return not _has_numbers(row) and (word(first) == "arrival" or longer)


def _has_numbers(row: Row) -> bool:
    return any(map(is_numeral, row.cells[1:]))


def _means_an_edge_list(header: Sequence[str]) -> bool:
    """Return whether a header is a faulty edge list's, which must not pass for a matrix's."""
    words = [word(cell) for cell in header if cell]
    if header[0] or words[0] == "arrival":
        del words[0]
    if set(words) & set(COLUMNS):
        return True
    others = [w for w in words if not w.startswith(COLUMNS)]
    return len(words) < len(COLUMNS) and any(
        get_close_matches(w, COLUMNS[:2], cutoff=0.85) for w in others
    )
