"""Whether the columns of what looks like a matrix are resources at all."""

from collections.abc import Sequence
from itertools import pairwise

from matchproof.formats.tables import vocabulary
from matchproof.formats.tables.labels import is_missing, number, patterns
from matchproof.formats.tables.summaries import Line
from matchproof.formats.tables.vocabulary import folded, starts_with, words_of

_MOST_COLUMNS = 4


def may_list_edges(corner: str, names: Sequence[str], rows: Sequence[Line]) -> bool:
    """Return whether these columns may be an edge list's, under headings not known here.

    ``corner`` heads the labels before them. If it is not empty, they may be one end of each edge.
    """
    if not (rows and 0 < len(names) <= _MOST_COLUMNS):
        return False
    columns = [[row.get(i, "") for row in rows] for i in range(len(names))]
    ends = [i for i, column in enumerate(columns) if all(map(_may_be_a_vertex, column))]
    wanted = 1 if corner else 2
    is_full = all(map(all, columns))  # an edge list has no empty cells
    if _in_one_series([corner, *names]) and corner.casefold() != "t":  # u, v, w or V1, V2, V3
        return is_full and len(names) < _MOST_COLUMNS and 0 in ends
    if folded(corner) + folded(names[0]) in vocabulary.PAIRS and not _in_one_series(names):
        return is_full and 0 in ends
    if _in_one_series(names):
        return False
    if chances := [name for name in names if starts_with(name, vocabulary.PROBABILITIES)]:
        others = [name for name in names if name not in chances]
        return len(ends) >= wanted or all(starts_with(x, vocabulary.WEIGHTS) for x in others)
    if not is_full or len(ends) < wanted or columns == [["1"] * len(rows)]:
        return False
    named = [i for i, name in enumerate(names) if _names_an_end(name)]
    if len(named) == wanted and set(named) <= set(ends):
        return True
    rest = [folded(name) for i, name in enumerate(names) if i not in ends[:wanted]]
    varies = len(set(columns[ends[wanted - 1]])) > 1
    if any(x == "p" or x in vocabulary.WEIGHTS | vocabulary.SCORES for x in rest):
        return True
    # With no word to go by: vertices numbered 0 and 1, then probabilities that are never 0.
    heads_rows = folded(corner) in ("", "arrival", "arrivals", "t", "time")
    if not ((varies or not heads_rows) and ends[:wanted] == list(range(wanted)) and len(rest) <= 2):
        return False
    if not rest:
        return bool(corner)
    fractions = [_is_a_fraction(cell) for cell in columns[wanted] if number(cell) != 0]
    is_telling = len(rows) > 2 or all(fractions) or folded(corner) != "arrival"
    return len(fractions) == len(rows) and any(fractions) and is_telling


def stray_column(names: Sequence[str], rows: Sequence[Line]) -> tuple[int, str] | None:
    """Return a column that stands among the resources but seems to be none, and why."""
    for i, name in enumerate(names):
        if folded(name) in vocabulary.COUNTERS:
            times = [time for row in rows if (time := number(row.get(i, ""))) is not None]
            rises = all(a < b for a, b in pairwise(times))
            counts = "time" in folded(name) or all(time == int(time) for time in times)
            if rises and counts and len(times) == len(rows) and (len(rows) > 1 or times == [0]):
                return i, "seems to number the rows"
        elif folded(name) in vocabulary.WEIGHTS and _in_one_series([*names[:i], *names[i + 1 :]]):
            return i, "seems to hold a number for each arrival, and no edges"
    return None


def _in_one_series(names: Sequence[str]) -> bool:
    series = patterns(names)
    return None not in series and len(set(series)) == 1


def _names_an_end(name: str) -> bool:
    is_an_id = len(words := words_of(name)) > 1 and words[-1] in ("id", "idx", "index", "nr")
    return is_an_id or starts_with(name, vocabulary.ENDS | vocabulary.RESOURCES)


def _may_be_a_vertex(cell: str) -> bool:
    if (value := number(cell)) is not None:
        return value == int(value)
    return bool(cell) and not (_is_a_fraction(cell) or is_missing(cell))


def _is_a_fraction(cell: str) -> bool:
    if (value := number(cell)) is not None:
        return 0 < value < 1
    return cell[0].isdigit() and ("/" in cell or "%" in cell)
