"""The game's best algorithm as a table for people: the arrivals so far, who is free, its pick."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from matchproof.base.enclosure import Enclosure
from matchproof.errors import printable

HEADINGS = ("arrivals so far", "free", "picks")
_WIDEST_COLUMN = 60


class Move(NamedTuple):
    """What the algorithm does with the last of these arrivals, when these resources are free."""

    arrivals: tuple[dict[str, Fraction], ...]
    free: tuple[str, ...]
    """Of the resources that this arrival or a later one can see."""
    picks: dict[str | None, Fraction]
    """The chance of each choice. None passes the arrival by."""

    def cells(self) -> tuple[str, str, str]:
        """Return the row in words."""
        picks = (
            ("(passes)" if name is None else name) + ("" if q == 1 else f" {Enclosure.of(q)}")
            for name, q in self.picks.items()
        )
        free = printable(", ".join(self.free))
        return arrivals_text(self.arrivals), free, printable(", ".join(picks))


def arrivals_text(arrivals: Iterable[Mapping[str, Fraction]]) -> str:
    """Return arrivals on one line.

    >>> arrivals_text([{"a": 1, "b": Fraction(1, 2)}, {"a": 1}, {"a": 1}])
    '{a, b 1/2} 2×{a}'
    """
    parts = []
    for edges, run in groupby(arrivals):
        listed = (name + ("" if p == 1 else f" {Enclosure.of(p)}") for name, p in edges.items())
        count = len(list(run))
        parts.append(f"{count}×" * (count > 1) + "{" + ", ".join(listed) + "}")
    return printable(" ".join(parts))


def remarks(moves: Sequence[Move], shuffled: Sequence[Sequence[str]]) -> list[str]:
    """Return the sentences that complete the table."""
    greedy = "it picks a free neighbour of the largest p·r, at random among equals."
    if not moves:
        return [f"At every arrival {greedy}"]
    groups = printable(" and ".join(", ".join(names) for names in shuffled))
    return [
        "A row is for its last arrival. Resources that no longer matter are not listed as free.",
        *[f"The rows also hold after any renaming among {groups}."] * bool(groups),
        f"Anywhere else {greedy}",
    ]


def table_text(moves: Sequence[Move], shuffled: Sequence[Sequence[str]], most: int | None) -> str:
    """Return the table with its remarks, cut off after ``most`` rows."""
    rows = [HEADINGS, *(move.cells() for move in moves[:most])] if moves else []
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if most is not None and len(moves) > most:
        lines.append(f"and {len(moves) - most:,} more, which print() shows")
    return "\n".join([*lines, *remarks(moves, shuffled)])
