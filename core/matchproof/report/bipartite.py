"""A small instance as a bipartite graph: resources on the left, arrivals in order on the right."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from matchproof.model import Adwords, AnyInstance, BMatching
from matchproof.report import captions
from matchproof.report.figures import BLUE, INK, MUTED, PALE, name_label, number_label

# All lengths are in inches, and y grows downward.
_SPAN = 2.3
_ROW = 0.46
_ROOM_FOR_A_LABEL = 0.32
_LABEL_HEIGHT = 0.2
_LETTER_WIDTH = 0.08

Segment = tuple[float, float]
"""An edge's height at its resource and at its arrival."""


def bipartite_figure(nu: AnyInstance) -> Figure:
    """Return the graph, with a label on every edge whose number is not 1."""
    edges = [(i, t, x) for t, row in enumerate(nu.edges) for i, x in row.items()]
    labels = {k: number_label(x) for k, (*_, x) in enumerate(edges) if x != 1}
    height = max(_ROW * max(nu.n, nu.m, 1), _ROOM_FOR_A_LABEL * len(labels))
    left, right = ([height * (k + 0.5) / count for k in range(count)] for count in (nu.n, nu.m))
    segments = [(left[i], right[t]) for i, t, _ in edges]

    figure = Figure(figsize=(_SPAN, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, _SPAN), ylim=(height, 0))
    axes.set_axis_off()
    for k, segment in enumerate(segments):
        unsure = k in labels and not isinstance(nu, Adwords)
        axes.plot((0, _SPAN), segment, color=MUTED, lw=1.1, ls=(0, (4, 2)) if unsure else "-")
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
    for k, (x, y) in _label_places(segments, labels).items():
        axes.text(x, y, labels[k], ha="center", va="center", size=9, bbox=box)
    _vertices(axes, nu, left, right)
    for row, line in enumerate(_footnotes(nu, len(edges), len(labels))):
        axes.text(_SPAN / 2, height + 0.2 * (row + 1), line, ha="center", size=9, color=MUTED)
    return figure


def _vertices(axes: Axes, nu: AnyInstance, left: Sequence[float], right: Sequence[float]) -> None:
    mark = partial(axes.plot, ls="", mew=1.2, clip_on=False)
    mark([0] * nu.n, left, marker="s", ms=11, color=BLUE)
    mark([_SPAN] * nu.m, right, marker="o", ms=18, mfc=PALE, mec=INK)
    for i, y in enumerate(left):
        axes.text(-0.16, y - 0.02, name_label(nu.names[i]), ha="right", size=10.5)
        axes.text(-0.16, y + 0.14, captions.resource_numbers(nu, i), ha="right", size=9, color=BLUE)
    for t, y in enumerate(right, 1):
        axes.text(_SPAN, y + 0.01, str(t), ha="center", va="center", size=9)
    heading = partial(axes.text, size=9, color=MUTED, ha="center")
    heading(-0.1, -0.08, f"resource, {captions.resource_heading(nu)}")
    heading(_SPAN, -0.08, "arrival")


def _footnotes(nu: AnyInstance, edges: int, labelled: int) -> list[str]:
    word = captions.edge_word(nu)
    if isinstance(nu, BMatching) or not edges:
        said = []
    elif not labelled:
        said = [f"On every edge the {word} is 1."]
    else:
        said = [f"On edges: the {word}{'; 1 if unmarked' * (labelled < edges)}."]
    return said + captions.law_lines(nu)


def _label_places(
    segments: Sequence[Segment], labels: dict[int, str]
) -> dict[int, tuple[float, float]]:
    """Return a point on each labelled edge, far from the other edges and labels."""
    along = np.linspace(0.14, 0.86, 49)
    x = along * _SPAN
    heights = np.array([start + along * (end - start) for start, end in segments])
    slopes = np.array([abs(end - start) / _SPAN for start, end in segments])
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
        best = np.argmax(room - 0.1 * abs(along - 0.6))
        places[k] = float(x[best]), float(heights[k][best])
    return places
