"""Totals and means among a table's rows and columns, which must not become vertices.

Only a label refuses a table. An honest row may be the sum of the others, so numbers only warn.
"""

from collections.abc import Mapping, Sequence

from flint import fmpq

from matchproof.base.in_p.numbers import NumberInP
from matchproof.errors import BadInput
from matchproof.formats.tables.labels import Labels, number
from matchproof.formats.tables.vocabulary import STATISTICS, SUMMARIES, folded, words_of

Lines = Sequence[Mapping[int, fmpq]]

_WAY_OUT = "remove it if it is one, and rename it if it is not"


def require_none(arrivals: Labels, resources: Labels, last: tuple[int, int] = (-1, -1)) -> None:
    """Refuse a last row or column named as a total or a mean, or a word that these alone share."""
    ends = [
        (side, k % len(side.texts))
        for side, k in zip((arrivals, resources), last, strict=True)
        if len(side.texts) > 1
    ]
    shared = [x for x in set(arrivals.texts) & set(resources.texts) if number(x) is None]
    named = [(side, k) for side, k in ends if folded(side.texts[k]) in SUMMARIES]
    why = "is named like a total or a mean"
    if not named and [side.texts[k] for side, k in ends] == shared * 2:
        named, why = ends, "stands last on both sides, as a total does"
    if named:
        raise BadInput("; ".join([*(side.fault(k, why) for side, k in named), _WAY_OUT]))


def warn_of_doubts(arrivals: Labels, resources: Labels, rows: Lines) -> None:
    """Warn of a row or a column that may sum up the others, by its label or by its numbers."""
    columns: list[dict[int, fmpq]] = [{} for _ in resources.texts]
    for t, row in enumerate(rows):
        for i, p in row.items():
            columns[i][t] = p
    for side, lines in ((arrivals, columns), (resources, rows)):
        last = len(side.texts) - 1
        named = [k for k, label in enumerate(side.texts) if _hints_at_one(label, k == last)]
        if named:
            side.warn(named[0], f"may be a total or another summary; {_WAY_OUT}")
        elif last > 1 and (statistic := _statistic_in(last, lines, side.texts[last])):
            side.warn(last, f"is the {statistic} of the others; remove it if it is no {side.what}")


def _hints_at_one(label: str, is_last: bool) -> bool:
    words = words_of(label)
    if "".join(words) in SUMMARIES or "total" in words or "subtotal" in words:
        return True
    return is_last and ("".join(words) in STATISTICS or not SUMMARIES.isdisjoint(words))


def _size(p: fmpq | NumberInP | int) -> float:
    """Return a probability in floats. A sum in p is a sum at any p."""
    return float(p.value_at(fmpq(5, 7)) if isinstance(p, NumberInP) else p)


def _statistic_in(last: int, lines: Lines, label: str) -> str | None:
    """Return "sum" or "mean" if that is what every line holds at position ``last``, up to rounding.

    Two lines must show it by a new number, or three if the label is a letter or has a number.
    """
    enough = 3 if len(label) == 1 or any(map(str.isdigit, label)) else 2
    for name, count in (("sum", 1), ("mean", last), ("mean", None)):  # None: the edges alone
        telling = set()
        for line in filter(None, lines):
            held, parts = _size(line.get(last, 0)), [_size(p) for k, p in line.items() if k != last]
            if abs(held - sum(parts) / (count or len(parts) or 1)) > min(0.0051, held / 50):
                break
            if len(parts) > 1 and held not in parts:
                telling.add((held, *parts))
        else:
            if len(telling) >= enough:
                return name
    return None
