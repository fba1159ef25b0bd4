"""The rules for the labels of a matrix, be it in a file or in a data frame."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from matchproof.errors import BadInput
from matchproof.formats.tables import labels, order, summaries, vocabulary
from matchproof.formats.tables.labels import Labels
from matchproof.formats.tables.layout import is_corner, is_numeral
from matchproof.formats.tables.vocabulary import folded

_IF_WEIGHTS = "name it 'weight' if it holds the weights, and rename it if it is an arrival"


class Grid(NamedTuple):
    """A matrix as text, without its row of weights."""

    corner: str
    """The heading of the arrivals' labels."""
    arrivals: Labels
    resources: Labels
    rows: Sequence[Mapping[int, str]]
    """The cells that are not empty, by column."""
    has_weights: bool

    def is_headed_as_edges(self) -> bool:
        """Return whether the headings are an edge list's, as user, item and score are."""
        if not (headings := self._headings_of_edges()):
            return False
        words = list(map(folded, headings))
        ends = [k for k, x in enumerate(words) if x.removesuffix("id") in vocabulary.ENDS]
        if not vocabulary.PROBABILITIES.isdisjoint(words[2:]):
            return True
        if "p" in words[2:] and not {"o", "q"} & set(words):
            return True
        is_a_pair = words[0] + words[1] in vocabulary.PAIRS and len(words) <= 3
        return (is_a_pair or ends == [1]) if self.corner else words[:2] == ["source", "target"]

    def require_plain(self) -> None:
        """Refuse labels that are no vertices', and arrivals that are numbered out of order."""
        summaries.require_none(self.arrivals, self.resources)
        if not self.has_weights:
            for t in self._rows_like_weights():
                if t in (0, len(self.rows) - 1):
                    raise BadInput(self.arrivals.fault(t, f"is named like weights; {_IF_WEIGHTS}"))
            for i, name in enumerate(self.resources.texts):
                if folded(name) in vocabulary.COUNTERS and self._counts_rows(i):
                    why = "seems to number the rows; remove it if it does, and rename it if not"
                    raise BadInput(self.resources.fault(i, why))
        labels.require_names(self.resources, heading=True)
        labels.require_names(self.arrivals)
        labels.require_distinct(self.resources)
        order.require_rising(self.arrivals)

    def warn_of_doubts(self, edges: summaries.Lines) -> None:
        """Warn of whatever may have been misread."""
        doubtful = self._rows_like_weights()
        if self.rows and not self.has_weights and folded(self.arrivals.texts[0])[:6] == "weight":
            doubtful.append(0)
        for t in doubtful[:1]:
            self.arrivals.warn(t, "is read as an arrival, though it is named like weights")
        first: dict[str, int] = {}
        repeats = [t for t, x in enumerate(self.arrivals.texts) if first.setdefault(x, t) != t]
        for t in repeats[:1]:  # only in a frame, which may well pick one row twice
            self.arrivals.warn(t, "stands twice, and each of its rows is read as an arrival")
        order.warn_of_doubts(self.arrivals)
        summaries.warn_of_doubts(self.arrivals, self.resources, edges)
        names = self.resources.texts
        words = [i for i, name in enumerate(names) if _is_a_plain_name(name)]
        if len(words) == 1 < len(names) and folded(names[words[0]]) in vocabulary.WEIGHTS:
            self.resources.warn(words[0], "is read as a resource; weights stand in a row")
        headings = self._headings_of_edges()
        is_unknown = 0 < len(headings) <= 3 and all(map(_is_a_plain_name, headings))
        if self.is_headed_as_edges() or (is_unknown and not is_corner(self.corner)):
            why = "is read as a resource; if it lists the resources of edges, name it 'resource'"
            self.resources.warn(0, f"{why}, and if not, give the weights")

    def _headings_of_edges(self) -> list[str]:
        """Return the headings if the cells could be an edge list's: it is narrow and full, and
        starts with two columns of vertices. An empty corner heads only the numbers of the rows."""
        names, ends = self.resources.texts, range(1 if self.corner else 2)
        if self.has_weights or not self.rows or not len(ends) <= len(names) <= len(ends) + 2:
            return []
        is_numbered = all(map(str.isdigit, self.arrivals.texts))
        if any(len(row) < len(names) for row in self.rows) or not (self.corner or is_numbered):
            return []
        cells = {row[i] for row in self.rows for i in ends}
        if not all(map(_may_name_a_vertex, cells)) or (len(names), cells) == (1, {"1"}):
            return []
        return [self.corner, *names] if self.corner else list(names)

    def _rows_like_weights(self) -> list[int]:
        """Return the rows with a label such as 'reward', 'Price (EUR)' or 'wieght'."""
        found = []
        for t, label in enumerate(self.arrivals.texts):
            whole = folded(re.split(r"[(\[]", label)[0])
            may_be_misspelt = whole[:1] == "w" and set(whole) <= set("weights")
            if whole in vocabulary.WEIGHTS or (may_be_misspelt and len(set(whole)) >= 5):
                found.append(t)
        return found

    def _counts_rows(self, i: int) -> bool:
        times = [x for row in self.rows if (x := labels.number(row.get(i, ""))) is not None]
        if len(times) < len(self.rows) or (len(times) < 2 and times != [0]):
            return False
        may_count = "time" in folded(self.resources.texts[i]) or all(x == int(x) for x in times)
        return may_count and all(before < time for before, time in pairwise(times))


def _is_a_plain_name(name: str) -> bool:
    """Return whether a name is neither a single letter nor numbered."""
    return len(name) > 1 and not name[-1].isdigit()


def _may_name_a_vertex(cell: str) -> bool:
    if (value := labels.number(cell)) is not None:
        return value == int(value)
    return not (is_numeral(cell) or labels.is_missing(cell))
