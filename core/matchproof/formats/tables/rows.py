"""From text to rows of cells, for one delimiter."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from matchproof.errors import BadInput, printable
from matchproof.formats.tables.labels import COMMENT_MARK, is_missing

MAX_COLUMNS = 100_000
SPACES = " "
"""The delimiter that stands for any run of spaces and tabs."""

_LINE = re.compile(r".*\n|.+")
_GAP = re.compile(r'("[^"]*")|[\t\xa0\u2000-\u200a\u3000]')


class Row(NamedTuple):
    """A row that is not empty: its first line, its trimmed cells, and how many it had."""

    line: int
    cells: list[str]
    """Without the empty cells at the end."""
    width: int
    opening: str
    """The line's first character, which shows an indent or a quotation mark."""

    @property
    def is_marked(self) -> bool:
        """Whether it starts as a comment does. Quotation marks make a name of that."""
        if self.opening == '"' or not COMMENT_MARK.match(self.cells[0]):
            return False
        return not (len(self.cells) > 1 and is_missing(self.cells[0]))  # as #N/A is

    def unmarked(self) -> "Row":
        """Return a header without the mark that numpy and others put before it."""
        first = self.cells[0].lstrip("#%").removeprefix("//").strip()
        return self._replace(cells=[first, *self.cells[1:]])


def rows_of(text: str, delimiter: str, start: int = 1, *, strict: bool) -> Iterator[Row]:
    """Yield the rows from line ``start`` on. Unless ``strict``, bad quoting is let pass."""
    openings: list[str] = []
    texts: dict[str, str] = {}  # a large table repeats a few, so each is held once

    def lines() -> Iterator[str]:
        for match in islice(_LINE.finditer(text), start - 1, None):
            openings.append(match[0][0])
            if delimiter == SPACES:
                yield _GAP.sub(lambda gap: gap[1] or " ", match[0]).strip() + "\n"
            else:
                yield match[0]

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = start
    try:
        for raw in reader:
            if len(raw) > MAX_COLUMNS:
                if delimiter == SPACES and not strict:
                    return
                raise BadInput(f"line {line}: more columns than the limit of {MAX_COLUMNS:,}")
            cells = [texts.setdefault(cell, cell) for cell in map(str.strip, raw)]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells, len(raw), openings[0])
            line = start + reader.line_num
            openings.clear()
    except csv.Error as error:
        if strict:
            why = printable(str(error))
            raise BadInput(f"line {line}: look for a stray quotation mark ({why})") from None
