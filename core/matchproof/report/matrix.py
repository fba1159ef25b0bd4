"""A large instance as a shaded matrix: a row for each resource, and time running to the right."""

from collections.abc import Sequence
from itertools import groupby
from textwrap import wrap

import numpy as np
from flint import fmpq
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from matchproof.model import Adwords, AnyInstance, BMatching
from matchproof.numbers import ONE, ZERO
from matchproof.report import captions
from matchproof.report.figures import INK, MUTED, name_label, number_label

_WIDTH = 3.6
_MOST_NAMED_ROWS = 24
_MOST_RULED_COLUMNS = 40
_MOST_LETTERS_ACROSS = 56
_MOST_CELLS = 400
# The lightest shade is well away from white, which means no edge.
_SHADES = ListedColormap(colormaps["Blues"](np.linspace(0.22, 1, 256)))


def matrix_figure(nu: AnyInstance) -> Figure:
    """Return the matrix, shaded by what a match earns on average."""
    runs = _alike(nu)
    if len(runs) > _MOST_NAMED_ROWS:
        runs = [range(i, i + 1) for i in range(nu.n)]
    named = len(runs) <= _MOST_NAMED_ROWS
    height = max(0.3 * len(runs), 1.0) if named else _WIDTH
    figure = Figure(figsize=(_WIDTH, height))
    axes = figure.add_axes((0, 0, 1, 1), xlabel="arrival")
    axes.spines[:].set_visible(True)
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5], integer=True, min_n_ticks=1))
    shades, top = _shades(nu, [run[0] for run in runs])
    image = axes.imshow(
        shades,
        cmap=_SHADES,
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="nearest",
        extent=(0.5, max(nu.m, 1) + 0.5, max(len(runs), 1) + 0.5, 0.5),
    )
    notes = ["White: no edge."]
    if named:
        notes += _name_rows(axes, nu, runs, shades)
    else:
        axes.set_ylabel("resource, as listed")
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5], integer=True))
    if max(len(runs), nu.m) > _MOST_CELLS:
        notes.append("Neighbouring edges are averaged.")
    bar = figure.colorbar(
        image, figure.add_axes((0, -0.65 / height, 1, 0.1 / height)), location="bottom"
    )
    bar.set_ticks([0, 0.5, 1], labels=[number_label(top * k / 2) for k in range(3)])
    bar.set_label(_shade_word(nu))
    for row, note in enumerate(notes + captions.law_lines(nu)):
        figure.text(0.5, -(1.35 + 0.19 * row) / height, note, ha="center", size=9, color=MUTED)
    return figure


def _alike(nu: AnyInstance) -> list[range]:
    """Return the runs of neighbouring resources that differ only in name."""
    edges: list[dict[int, fmpq]] = [{} for _ in nu.names]
    for t, row in enumerate(nu.edges):
        for i, x in row.items():
            edges[i][t] = x
    groups = (list(run) for _, run in groupby(range(nu.n), lambda i: (nu.r[i], nu.b[i], edges[i])))
    return [range(run[0], run[-1] + 1) for run in groups]


def _shades(nu: AnyInstance, resources: Sequence[int]) -> tuple[NDArray[np.float64], fmpq]:
    """Return each cell's mean worth as a part of the largest worth, and that largest.

    A cell without an edge is NaN. Past the picture's size, neighbouring edges share a cell.
    """
    top = max((nu.r[i] * x for row in nu.edges for i, x in row.items()), default=ZERO) or ONE
    rows, columns = (min(max(count, 1), _MOST_CELLS) for count in (len(resources), nu.m))
    row_of = {i: k * rows // len(resources) for k, i in enumerate(resources)}
    scale = [r / top for r in nu.r]  # exactly, as the numbers may be beyond a float
    sums, counts = np.zeros((2, rows, columns))
    for t, edges in enumerate(nu.edges):
        shown = [i for i in edges if i in row_of]
        cells, column = np.array([row_of[i] for i in shown], dtype=int), t * columns // nu.m
        np.add.at(sums[:, column], cells, [float(scale[i] * edges[i]) for i in shown])
        np.add.at(counts[:, column], cells, 1)
    return sums / np.where(counts, counts, np.nan), top


def _name_rows(
    axes: Axes, nu: AnyInstance, runs: Sequence[range], shades: NDArray[np.float64]
) -> list[str]:
    """Label the rows, and the cells if their numbers fit; return the notes that this needs."""
    axes.set_yticks([])
    beside = axes.get_yaxis_transform()
    for y, run in enumerate(runs, 1):
        ends = dict.fromkeys(name_label(nu.names[i]) for i in (run[0], run[-1]))
        axes.text(-0.02, y, " … ".join(ends), ha="right", va="center", transform=beside)
        axes.text(1.02, y, captions.resource_numbers(nu, run[0]), va="center", transform=beside)
        axes.axhline(y + 0.5, color="white", lw=1)
    for x, heading, side in (
        (-0.02, "resource", "right"),
        (1.02, captions.resource_heading(nu), "left"),
    ):
        axes.text(
            x, 1, heading, ha=side, va="bottom", size=9, color=MUTED, transform=axes.transAxes
        )
    if nu.m > _MOST_RULED_COLUMNS:
        return []
    for t in range(1, nu.m):
        axes.axvline(t + 0.5, color="white", lw=1)
    cells = {
        (k, t): number_label(row[run[0]])
        for k, run in enumerate(runs)
        for t, row in enumerate(nu.edges)
        if run[0] in row
    }
    if isinstance(nu, BMatching) or not cells:
        return []
    if (max(map(len, cells.values())) + 1.5) * nu.m > _MOST_LETTERS_ACROSS:
        return _lone_row(nu, runs, cells)
    for (k, t), text in cells.items():
        ink = "white" if shades[k, t] > 0.5 else INK
        axes.text(t + 1, k + 1, text, ha="center", va="center", size=8, color=ink)
    return [f"In the cells: the {captions.edge_word(nu)}."]


def _lone_row(
    nu: AnyInstance, runs: Sequence[range], cells: dict[tuple[int, int], str]
) -> list[str]:
    """Return the edges' numbers in words, if all but one row of them are 1, as in a ladder."""
    rows = {k for (k, _), text in cells.items() if text != "1"}
    if len(rows) > 1:
        return []
    said = f"The {captions.edge_word(nu)} is 1 on every edge"
    for row in rows:
        numbers = ", ".join(text for (k, _), text in cells.items() if k == row)
        said += f" outside the row of {name_label(nu.names[runs[row][0]])}, which has {numbers}"
    return wrap(f"{said}.", _MOST_LETTERS_ACROSS, break_on_hyphens=False)


def _shade_word(nu: AnyInstance) -> str:
    if isinstance(nu, Adwords):
        return "bid"
    return "weight" if isinstance(nu, BMatching) else f"weight × {captions.edge_word(nu)}"
