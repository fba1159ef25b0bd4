"""Finding a table's delimiter, header and shape, under whatever title stands above it."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import islice, pairwise
from typing import NamedTuple

from matchproof.errors import BadInput, quoted
from matchproof.formats.tables.labels import is_missing
from matchproof.formats.tables.rows import SPACES, Row, rows_of
from matchproof.formats.text import MAX_VALUES

COLUMNS = ("arrival", "resource", "probability", "weight")
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")

_DELIMITERS = "\t;,"  # on a tie the earlier wins, as a comma may be a decimal mark
_HEAD_ROWS = 100
_NUMERAL = re.compile(r"[+-]?[.,]?[0-9][-+0-9.,/eE% ]*")
_PLURALS = {f"{column}s": column for column in COLUMNS} | {"probabilities": "probability"}
_CORNER = re.compile(
    r"|t|time|(?:arrival|resource)s?(?:\W+(?:arrival|resource)s?)?|row labels|unnamed: 0"
)


class Layout(NamedTuple):
    """Where a table's header stands, and how to read it."""

    delimiter: str
    line: int
    is_edge_list: bool


def find_layout(text: str) -> Layout:
    """Return the layout of the table in ``text``."""
    if text.count("\n") + max(map(text.count, _DELIMITERS)) > MAX_VALUES:
        raise BadInput(f"has more cells than the limit of {MAX_VALUES:,}")
    heads = {
        d: list(islice(rows_of(text, d, strict=False), _HEAD_ROWS)) for d in _DELIMITERS + SPACES
    }
    spaced = heads.pop(SPACES)
    for delimiter, head in heads.items():
        for row in head:
            if _names_both_ends(row.cells) and not row.is_marked:
                return Layout(delimiter, row.line, is_edge_list=True)
    for delimiter, head in heads.items():
        for k, row in enumerate(head):
            if _names_both_ends(row.unmarked().cells) and _heads(row, head[k + 1 :]):
                return Layout(delimiter, row.line, is_edge_list=True)
    split = {row.line for head in heads.values() for row in head if row.width > 1}
    delimiter, header = SPACES, _spaced_header(spaced, split)
    if header is None:
        delimiter = max(heads, key=lambda d: _fit(heads[d]))
        header = _matrix_header(heads[delimiter])
    if header is None:
        first = text.lstrip().partition("\n")[0]
        raise BadInput(
            f"starts with {quoted(first)} and is neither JSON nor a table with a header and "
            "commas, semicolons, tabs or spaces between its cells"
        )
    return Layout(delimiter, header.line, _means_an_edge_list(header_cells(header, delimiter)))


def header_cells(header: Row, delimiter: str) -> list[str]:
    """Return a header's cells, without a comment mark before them."""
    cells = header.unmarked().cells
    if delimiter == SPACES and header.cells[0] and not cells[0]:
        del cells[0]
    return cells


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


def _names_both_ends(cells: Sequence[str]) -> bool:
    return {"arrival", "resource"} <= set(map(word, cells))


def _heads(comment: Row, below: Sequence[Row]) -> bool:
    """Return whether a comment is the header itself, and not a remark above one."""
    row = next((row for row in below if not row.is_marked), None)
    if row is None:
        return True
    first = row.cells[0]
    return (
        1 < len(row.cells) <= len(comment.cells)
        and not (first and is_corner(first))
        and (bool(first) or not comment.unmarked().cells[0])
    )


def _spaced_header(head: Sequence[Row], split: set[int]) -> Row | None:
    """Return the header of columns set apart by spaces, which a title must not pass for.

    ``split`` has the lines on which some other delimiter stands.
    """
    for k, row in enumerate(head):
        cells = header_cells(row, SPACES)
        below = [other for other in head[k + 1 :] if not other.is_marked]
        if below and below[0].cells == ["arrival"]:  # pandas names the rows on a line of its own
            del below[0]
        if len(cells) < 2 or row.line in split:
            continue
        lists_edges = _names_both_ends(cells) and word(cells[0]) in (*COLUMNS, "", "index")
        if not below:
            return row if lists_edges else None
        ends_in_numbers = not lists_edges and cells[-1] != "arrival"
        fits = [_fits_under(other, len(cells), numbers=ends_in_numbers) for other in below]
        doubtful = [fit for fit, other in zip(fits, below, strict=True) if other.line in split]
        if lists_edges and not doubtful:
            return row
        if doubtful and not (all(doubtful) and (lists_edges or word(cells[0]) == "arrival")):
            continue
        later = any(_is_plain_header(other) for other in head[k + 1 :] if other.line not in split)
        if _is_plain_header(row) or (fits[0] and 2 * sum(fits) > len(fits) and not later):
            return row
    return None


def _is_plain_header(row: Row) -> bool:
    cells = header_cells(row, SPACES)
    return len(cells) > 1 and (word(cells[0]) == "arrival" or _names_both_ends(cells[:4]))


def _fits_under(row: Row, width: int, *, numbers: bool) -> bool:
    """Return whether a row that is split at spaces could stand under so many headings."""
    if len(row.cells) not in (width, width + 1) or is_corner(row.cells[0]) or row.opening == "\t":
        return False
    if any(cell[-1:] in (",", ";") or cell[:1] in (",", ";") for cell in row.cells):
        return False
    return not numbers or is_numeral(row.cells[-1]) or is_missing(row.cells[-1])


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
        if "arrival" in map(word, row.cells[1:]) and _heads_numbers(row, rows[k + 1 :]):
            return row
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


def _heads_numbers(row: Row, below: Sequence[Row]) -> bool:
    """Return whether the next row, if any, is as wide as this one and holds a number."""
    return all(x.width == row.width and any(map(is_numeral, x.cells)) for x in below[:1])


def _plainer_header(row: Row, above: Row) -> bool:
    first = next(filter(None, row.cells))
    longer = not row.cells[0] and len(row.cells) > len(above.cells)
    return not _has_numbers(row) and (word(first) == "arrival" or longer)


def _has_numbers(row: Row) -> bool:
    return any(map(is_numeral, row.cells[1:]))


def _means_an_edge_list(header: Sequence[str]) -> bool:
    """Return whether a header is a faulty edge list's, which must not pass for a matrix's."""
    words = [word(cell) for cell in header if cell]
    if not words:
        return False
    if "arrival" in words and words[0] not in COLUMNS:
        words.remove("arrival")
    elif header[0] or words[0] == "arrival":
        del words[0]
    if set(words) & set(COLUMNS):
        return True
    others = [w for w in words if not w.startswith(COLUMNS)]
    return len(words) < len(COLUMNS) and any(
        get_close_matches(w, COLUMNS[:2], cutoff=0.85) for w in others
    )
