"""A table's header and rows, without its comments and without the row numbers that tools add."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from matchproof.errors import BadInput, quoted
from matchproof.formats.tables.labels import COMMENT_MARK
from matchproof.formats.tables.layout import (
    COLUMNS,
    find_layout,
    header_cells,
    is_corner,
    is_numeral,
    word,
)
from matchproof.formats.tables.rows import SPACES, Row, rows_of
from matchproof.formats.text import MAX_VALUES

BY_HEADER = "an edge list needs the columns 'arrival' and 'resource'"

# What pandas, R, readr and polars call the column, when they write it or read it back.
_ROW_NUMBERS = re.compile(
    r"|unnamed:0(?:\.\d)?|index|level_0|x(?:\.?1)?|\.\.\.1|row(?:_?(?:id|nr|names?))?|n[or]\.?"
)
_PROSE = re.compile(r"(?:#+|%+|//)(?:\s.*|[^\w]*)")


class Table(NamedTuple):
    header: Row
    rows: list[Row]
    delimiter: str
    is_edge_list: bool

    def shown(self, row: Row) -> str:
        """Return a row for a message."""
        return quoted(self.delimiter.join(row.cells))

    def cells(self, row: Row, unnamed: Sequence[int]) -> list[str]:
        """Return a cell for each of the header's, if none stands under no name."""
        width = len(self.header.cells)
        if self.delimiter == SPACES and row.width < width:
            raise BadInput(
                f"line {row.line}: {self.shown(row)} has fewer cells than the header. Between "
                "spaces no cell can be empty: write 0 for no edge, and quote a name with a space"
            )
        cells = row.cells + [""] * (width - len(row.cells))
        for k in (*unnamed, *range(width, len(cells))):
            if cells[k]:
                split = self.delimiter == "," and k >= width and cells[k].isdigit()
                raise BadInput(
                    f"line {row.line}, column {k + 1}: {quoted(cells[k])} stands in a column that "
                    f"has no name on line {self.header.line}; name the column or remove it"
                    + ("; with decimal commas, put semicolons between the cells" if split else "")
                )
        return cells


def find_table(text: str) -> Table:
    """Return the table in ``text``."""
    delimiter, line, is_edge_list = find_layout(text)
    rows, count = [], 0
    for row in rows_of(text, delimiter, line, strict=True):
        if (count := count + len(row.cells)) > 2 * MAX_VALUES:  # spaces were not counted before
            raise BadInput(f"has more cells than the limit of {MAX_VALUES:,}")
        rows.append(row)
    header = rows[0]._replace(cells=header_cells(rows[0], delimiter))
    table = Table(header, rows[1:], delimiter, is_edge_list)
    table = table._replace(rows=_without_comments(table))
    if _header_lacks_a_corner(table):
        table = table._replace(header=header._replace(cells=["", *header.cells]))
    return _without_row_numbers(table)


def refuse_headings(table: Table) -> BadInput:
    """Return the refusal of what seems to be an edge list under other headings."""
    known = {"arrival", "resource"} & set(map(word, table.header.cells))
    question = "" if known else " Which side arrives? Name that column 'arrival'."
    return BadInput(
        f"line {table.header.line}: {table.shown(table.header)} seems to head a list of edges, so "
        f"it is not read as a matrix: {BY_HEADER}, and may have 'probability' and 'weight'."
        f"{question}"
    )


def _without_comments(table: Table) -> list[Row]:
    """Return the rows but for plain comments. A row that may be struck out is refused."""

    def is_prose(row: Row) -> bool:
        alone = table.delimiter == SPACES or len(row.cells) == 1
        return alone and _PROSE.fullmatch(row.cells[0]) is not None

    marked = [row for row in table.rows if row.is_marked]
    if not marked:
        return table.rows
    marks = {match[0] for row in marked if (match := COMMENT_MARK.match(row.cells[0]))}
    if len(marked) == len(table.rows) and len(marks) == 1 and not all(map(is_prose, marked)):
        return table.rows  # labels such as #1 and #2
    rows = [row for row in table.rows if not (row.is_marked and is_prose(row))]
    if rows != table.rows:
        return _without_comments(table._replace(rows=rows))
    raise BadInput(
        f"line {marked[0].line}: {table.shown(marked[0])} may be a comment or a row; remove the "
        "line, or else its mark, or put its first cell in quotation marks"
    )


def _header_lacks_a_corner(table: Table) -> bool:
    """Return whether each row starts with a name that has no heading, as R's write.table has it.

    A forgotten heading or a decimal comma also makes the rows too long, so more must speak for it.
    """
    header, rows = table.header, table.rows
    if not rows or not header.cells[0] or any(row.width != len(header.cells) + 1 for row in rows):
        return False
    if not any(len(row.cells) == row.width for row in rows):  # a delimiter ends each line
        return False
    names = [row.cells[0] for row in rows]
    if len(set(names)) < len(names):
        return False
    counted = any(names == [str(k + start) for k in range(len(rows))] for start in (0, 1))
    if all(row.opening == '"' for row in (header, *rows)):
        return all(map(str.isdigit, names)) or not table.is_edge_list
    if table.delimiter == "," and not any("." in cell for row in rows for cell in row.cells):
        return False
    if table.delimiter == SPACES and header.opening == " " and counted and rows[0].opening != " ":
        return True
    words = [word(cell) for cell in header.cells]
    if not table.is_edge_list:
        labels = (counted and len(rows) > 1) or not any(map(is_numeral, names))
        return labels and not is_corner(header.cells[0])
    if not (counted and words[:3] == list(COLUMNS[:3])):
        return False
    return all(
        len(r.cells) > 2 and r.cells[1].isdigit() and not is_numeral(r.cells[2]) for r in rows
    )


def _without_row_numbers(table: Table) -> Table:
    """Return the table with any columns of row numbers, left of the named ones, made empty."""
    cells = table.header.cells
    count = next((k for k, cell in enumerate(cells) if not _ROW_NUMBERS.fullmatch(word(cell))), 0)
    if not (table.is_edge_list or word(cells[count]) == "arrival"):
        # Before a resource, a heading such as 'x' may be another resource.
        count = int(not cells[0] and "arrival" in map(word, cells))
    for k in range(count):
        column = [row.cells[k] if k < len(row.cells) else "" for row in table.rows]
        # Sorting and filtering leave them distinct; joining frames starts again from 0.
        numbered = all(re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", x) for x in column) and (
            len({*column}) == len(column) or "0" in column
        )
        if any(column) and not numbered:
            return table
    for row in (table.header, *table.rows):
        row.cells[:count] = [""] * count
    return table
