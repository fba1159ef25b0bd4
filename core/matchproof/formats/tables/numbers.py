"""Numbers as spreadsheets write them: decimal commas, and the damage that must be refused."""

import re

from flint import fmpq

from matchproof.errors import BadInput, quoted
from matchproof.formats.floats import as_meant
from matchproof.formats.tables.labels import is_missing
from matchproof.model import checks

_MONTH = r"[^\W\d_]{3,4}\.?"
DATE = re.compile(
    rf"""
      \d{{1,4}} ([-/.]) \s? \d{{1,2}} \1 \s? (?:\d{{1,4}} (?:[\sT].*)?)?    # 2024-01-02, 1.2.
    | \d{{1,2}} [-/.\s]{{1,2}} {_MONTH} (?:[-/.\s]{{1,2}} \d{{2,4}})?       # 2-Jan, 01. Feb
    | {_MONTH} [-/.\s]{{1,2}} \d{{1,4}} (?:,?\s\d{{4}})?                    # Jan-02
    | 0[1-9] [-/.] \d\d | \d\d? / 0[1-9] | \d\d? - \d\d?                    # 01/02
    | .* \d\s?[月월] .*
    """,
    re.VERBOSE,
)
_DAY_NUMBER = re.compile(r"[34][0-9]{4}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[.,'’\s][0-9]{3})+(?:[.,][0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"\+?[1-9][0-9]{0,2}([.,])[0-9]{3}")


class TableNumbers:
    """Reads one table's numbers, each distinct text once. Call `finish` after the last."""

    def __init__(self, delimiter: str) -> None:
        self.usual_mark = "," if delimiter == ";" else "."
        self._marks: set[str] = set()
        self._doubts: dict[str, tuple[str, str]] = {}
        self._probabilities: dict[str, fmpq] = {}
        self._weights: dict[str, fmpq] = {}

    def probability(self, cell: str, line: int, name: str) -> fmpq:
        """Return the probability of an edge to the resource ``name``."""
        if cell not in self._probabilities:
            where = _place(line, name)
            if _DAY_NUMBER.fullmatch(cell):
                raise BadInput(
                    f"{where}: the probability {quoted(cell)} is above 1; it may be a fraction "
                    "that a spreadsheet turned into a date"
                )
            self._marks |= {".", ","} & set(cell)
            self._probabilities[cell] = _checked(cell, where, "probability")
        return self._probabilities[cell]

    def weight(self, cell: str, line: int, name: str) -> fmpq:
        """Return the weight of the resource ``name``."""
        if cell not in self._weights:
            where = _place(line, name)
            if doubt := _MAYBE_THOUSANDS.fullmatch(cell):
                self._doubts.setdefault(doubt[1], (cell, where))
            else:
                self._marks |= {".", ","} & set(cell)
            self._weights[cell] = _checked(cell, where, "weight")
        return self._weights[cell]

    def finish(self) -> None:
        """Refuse a weight such as 1,234 unless the table shows that its mark is the decimal one."""
        for mark, (cell, where) in self._doubts.items():
            if (self._marks or {self.usual_mark}) != {mark}:
                raise BadInput(
                    f"{where}: the weight {quoted(cell)} is ambiguous, as {mark!r} may mark "
                    f"thousands or decimals; write {cell.replace(mark, '')} or {cell}0"
                )


def _place(line: int, name: str) -> str:
    return f"line {line}, resource {quoted(name)}"


def _checked(cell: str, where: str, what: str) -> fmpq:
    if DATE.fullmatch(cell):
        raise BadInput(
            f"{where}: the {what} {quoted(cell)} looks like a date. Spreadsheets turn fractions "
            "into dates: type it again as a decimal, or in a cell formatted as text"
        )
    if _GROUPED.fullmatch(cell) and not _MAYBE_THOUSANDS.fullmatch(cell):
        raise BadInput(f"{where}: write the {what} {quoted(cell)} without thousands separators")
    plain = as_meant(cell.replace(",", ".").replace("−", "-"), where)
    try:
        if what == "weight":
            return checks.nonnegative(plain, where, what)
        probability: fmpq = checks.edge_probability(plain, where)
        return probability
    except BadInput as error:
        why = str(error).replace(quoted(plain), quoted(cell))
        if what == "probability" and is_missing(cell) and "inf" not in cell.lower():
            why += "; for no edge write 0, or in a matrix leave an empty cell"
        raise BadInput(why) from None
