"""A small instance as a bipartite graph: resources on the left, arrivals in order on the right."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from matchproof.base.in_p.numbers import InP
from matchproof.model import Adwords, AnyInstance, BMatching
from matchproof.report import captions
from matchproof.report.figures import BLUE, INK, MUTED, PALE, name_label

# All lengths are in inches, and y grows downward.
SPAN = 2.3
_ROW = 0.46
_ROOM_FOR_A_LABEL = 0.32
_LABEL_HEIGHT = 0.2
_LETTER_WIDTH = 0.08

_MOST_VERTICES_A_SIDE = 12
_MOST_EDGES = 40
_MOST_EDGES_WITH_LABELS = 16

Segment = tuple[float, float]
"""An edge's height at its resource and at its arrival."""


class Edge(NamedTuple):
    resource: int
    arrival: int
    dashed: bool
    label: str
    """Empty if its number is 1."""
    label_position: float
    """How far towards the arrival the label stands."""


class GraphLayout(NamedTuple):
    """What the picture shows and where, for matplotlib and for TikZ."""

    height: float
    heading: str
    resources: list[tuple[float, str, str]]
    """The height, the name and the numbers of each."""
    arrivals: list[float]
    edges: list[Edge]
    notes: list[str]


def fits(nu: AnyInstance) -> bool:
    """Return whether the graph would be legible."""
    labelled = nu.is_in_p or any(x != 1 for row in nu.edges for x in row.values())
    most = _MOST_EDGES_WITH_LABELS if labelled else _MOST_EDGES
    return max(nu.n, nu.m) <= _MOST_VERTICES_A_SIDE and sum(map(len, nu.edges)) <= most


def layout(nu: AnyInstance) -> GraphLayout:
    """Return the graph, with a label on every edge whose number is not 1."""
    edges = [(i, t, x) for t, row in enumerate(nu.edges) for i, x in row.items()]
    label = captions.notation_for(nu, (x for *_, x in edges))
    labels = {k: label(x) for k, (*_, x) in enumerate(edges) if isinstance(x, InP) or x != 1}
    height = max(_ROW * max(nu.n, nu.m, 1), _ROOM_FOR_A_LABEL * len(labels))
    left, right = ([height * (k + 0.5) / count for k in range(count)] for count in (nu.n, nu.m))
    places = _label_places([(left[i], right[t]) for i, t, _ in edges], labels)
    may_fail = not isinstance(nu, Adwords)
    return GraphLayout(
        height,
        f"resource, {captions.resource_heading(nu)}",
        [
            (y, name_label(nu.names[i]), captions.resource_numbers(nu, i, label))
            for i, y in enumerate(left)
        ],
        right,
        [
            Edge(i, t, may_fail and k in labels, labels.get(k, ""), places.get(k, 0) / SPAN)
            for k, (i, t, _) in enumerate(edges)
        ],
        _footnotes(nu, len(edges), len(labels)) + captions.law_lines(nu, label),
    )


def bipartite_figure(nu: AnyInstance) -> Figure:
    """Return the `layout`, drawn by matplotlib."""
    graph = layout(nu)
    figure = Figure(figsize=(SPAN, graph.height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, SPAN), ylim=(graph.height, 0))
    axes.set_axis_off()
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
    for i, t, dashed, label, label_position in graph.edges:
        start, end = graph.resources[i][0], graph.arrivals[t]
        axes.plot((0, SPAN), (start, end), color=MUTED, lw=1.1, ls=(0, (4, 2)) if dashed else "-")
        if label:
            place = label_position * SPAN, start + label_position * (end - start)
            axes.text(*place, label, ha="center", va="center", size=9, bbox=box)
    mark = partial(axes.plot, mew=1.2, clip_on=False)
    for y, name, numbers in graph.resources:
        mark(0, y, marker="s", ms=11, color=BLUE)
        axes.text(-0.16, y - 0.02, name, ha="right", size=10.5)
        axes.text(-0.16, y + 0.14, numbers, ha="right", size=9, color=BLUE)
    for t, y in enumerate(graph.arrivals, 1):
        mark(SPAN, y, marker="o", ms=18, mfc=PALE, mec=INK)
        axes.text(SPAN, y + 0.01, str(t), ha="center", va="center", size=9)
    note = partial(axes.text, size=9, color=MUTED, ha="center")
    note(-0.1, -0.08, graph.heading)
    note(SPAN, -0.08, "arrival")
    for row, line in enumerate(graph.notes, 1):
        note(SPAN / 2, graph.height + 0.2 * row, line)
    return figure


def _footnotes(nu: AnyInstance, edges: int, labelled: int) -> list[str]:
    word = captions.edge_word(nu)
    if isinstance(nu, BMatching) or not edges:
        return []
    if not labelled:
        return [f"On every edge the {word} is 1."]
    return [f"On edges: the {word}{'; 1 if unmarked' * (labelled < edges)}."]


def _label_places(segments: Sequence[Segment], labels: dict[int, str]) -> dict[int, float]:
    """Return the x of a point on each labelled edge, far from the other edges and labels."""
    candidates = np.linspace(0.14, 0.86, 49)
    x = candidates * SPAN
    heights = np.array([start + candidates * (end - start) for start, end in segments])
    slopes = np.array([abs(end - start) / SPAN for start, end in segments])
    widths = {k: _LETTER_WIDTH * (len(text) + 1) for k, text in labels.items()}
    places: dict[int, tuple[float, float]] = {}
    for k in [*labels] * 3:  # later rounds move a label away from those placed after it
        reach = (_LABEL_HEIGHT + slopes * widths[k])[:, None] / 2
        gaps = np.delete(abs(heights - heights[k]) / reach, k, axis=0)
        room = gaps.min(axis=0, initial=1.5)
        for other, (x0, y0) in places.items():
            if other != k:
                across = abs(x - x0) * 2 / (widths[k] + widths[other])
                apart = np.maximum(across, abs(heights[k] - y0) / _LABEL_HEIGHT)
                room = np.minimum(room, 4 * apart - 3)
        best = np.argmax(room - 0.1 * abs(candidates - 0.6))
        places[k] = float(x[best]), float(heights[k][best])
    return {k: x for k, (x, _) in places.items()}
