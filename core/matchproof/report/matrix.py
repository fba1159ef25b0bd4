"""A large instance as a shaded matrix: a row for each resource, and time running to the right."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from flint import fmpq
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from matchproof.base.numbers import ONE, ZERO
from matchproof.model import Adwords, AnyInstance, BMatching
from matchproof.report import captions
from matchproof.report.figures import INK, MUTED, name_label

WIDTH = 3.6
_MOST_NAMED_ROWS = 24
_MOST_RULED_COLUMNS = 40
_MOST_LETTERS_ACROSS = 56
_MOST_CELLS = 400
# The lightest shade is well away from white, which means no edge.
_SHADES = ListedColormap(colormaps["Blues"](np.linspace(0.22, 1, 256)))


class MatrixLayout(NamedTuple):
    """What the picture shows, for matplotlib and for TikZ."""

    size: tuple[int, int]
    """The numbers of rows and of arrivals, of which several may share a shade."""
    shades: NDArray[np.float64]
    heading: str
    rows: list[tuple[str, str]]
    """The names and the numbers of each row; none if there are too many."""
    cells: dict[tuple[int, int], str]
    scale: list[str]
    """What the lightest, the middle and the darkest shade stand for."""
    shade_word: str
    notes: list[str]

    @property
    def height(self) -> float:
        return max(0.3 * self.size[0], 1.0) if self.size[0] <= _MOST_NAMED_ROWS else WIDTH

    @property
    def is_ruled(self) -> bool:
        return bool(self.rows) and self.size[1] <= _MOST_RULED_COLUMNS


def layout(nu: AnyInstance, most_cells: int = _MOST_CELLS) -> MatrixLayout:
    """Return the matrix, shaded by what a match earns on average."""
    runs = _alike(nu)
    if not (named := len(runs) <= _MOST_NAMED_ROWS):
        runs = [range(i, i + 1) for i in range(nu.n)]
    shades, top = _shades(nu, [run[0] for run in runs], most_cells)
    numbered = named and nu.m <= _MOST_RULED_COLUMNS and not isinstance(nu, BMatching)
    edges = {
        (k, t): row[run[0]]
        for k, run in enumerate(runs if numbered else [])
        for t, row in enumerate(nu.edges)
        if run[0] in row
    }
    scale = [ZERO, top / 2, top]
    label = captions.notation_for(nu, [*scale, *edges.values()])
    cells, notes = {place: label(x) for place, x in edges.items()}, ["White: no edge."]
    if cells and (max(map(len, cells.values())) + 1.5) * nu.m > _MOST_LETTERS_ACROSS:
        cells, notes = {}, notes + _lone_row(nu, runs, cells)
    if cells:
        notes.append(f"In the cells: the {captions.edge_word(nu)}.")
    if max(len(runs), nu.m) > most_cells:
        notes.append("Neighbouring edges are averaged.")
    rows = [
        (
            " … ".join(name_label(nu.names[i]) for i in sorted({run[0], run[-1]})),
            captions.resource_numbers(nu, run[0], label),
        )
        for run in (runs if named else [])
    ]
    return MatrixLayout(
        (max(len(runs), 1), max(nu.m, 1)),
        shades,
        captions.resource_heading(nu),
        rows,
        cells,
        [*map(label, scale)],
        _shade_word(nu),
        notes + captions.law_lines(nu, label),
    )


def ticks(count: int) -> list[int]:
    """Return a few round numbers from 1 to ``count``."""
    locator = MaxNLocator(6, steps=[1, 2, 5], integer=True, min_n_ticks=1)
    return [int(x) for x in locator.tick_values(0.5, count + 0.5) if 1 <= x <= count]


def matrix_figure(nu: AnyInstance) -> Figure:
    """Return the `layout`, drawn by matplotlib."""
    matrix = layout(nu)
    (rows, columns), height = matrix.size, matrix.height
    figure = Figure(figsize=(WIDTH, height))
    axes = figure.add_axes((0, 0, 1, 1), xlabel="arrival", xticks=ticks(columns), yticks=[])
    axes.spines[:].set_visible(True)
    image = axes.imshow(
        matrix.shades,
        cmap=_SHADES,
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="nearest",
        extent=(0.5, columns + 0.5, rows + 0.5, 0.5),
    )
    if matrix.rows:
        _name_rows(axes, matrix)
    else:
        axes.set(ylabel="resource, as listed", yticks=ticks(nu.n) if nu.n else [])
    for t in range(1, columns if matrix.is_ruled else 1):
        axes.axvline(t + 0.5, color="white", lw=1)
    for (k, t), text in matrix.cells.items():
        ink = "white" if matrix.shades[k, t] > 0.5 else INK
        axes.text(t + 1, k + 1, text, ha="center", va="center", size=8, color=ink)
    bar = figure.colorbar(
        image, figure.add_axes((0, -0.65 / height, 1, 0.1 / height)), location="bottom"
    )
    bar.set_ticks([0, 0.5, 1], labels=matrix.scale)
    bar.set_label(matrix.shade_word)
    for row, note in enumerate(matrix.notes):
        figure.text(0.5, -(1.35 + 0.19 * row) / height, note, ha="center", size=9, color=MUTED)
    return figure


def _name_rows(axes: Axes, matrix: MatrixLayout) -> None:
    beside = partial(axes.text, va="center", transform=axes.get_yaxis_transform())
    for y, (names, numbers) in enumerate(matrix.rows, 1):
        beside(-0.02, y, names, ha="right")
        beside(1.02, y, numbers)
        axes.axhline(y + 0.5, color="white", lw=1)
    above = partial(axes.text, va="bottom", size=9, color=MUTED, transform=axes.transAxes)
    above(-0.02, 1, "resource", ha="right")
    above(1.02, 1, matrix.heading)


def _alike(nu: AnyInstance) -> list[range]:
    """Return the runs of neighbouring resources that differ only in name."""
    edges: list[dict[int, fmpq]] = [{} for _ in nu.names]
    for t, row in enumerate(nu.edges):
        for i, x in row.items():
            edges[i][t] = x
    groups = (list(run) for _, run in groupby(range(nu.n), lambda i: (nu.r[i], nu.b[i], edges[i])))
    return [range(run[0], run[-1] + 1) for run in groups]


def _shades(
    nu: AnyInstance, resources: Sequence[int], most: int
) -> tuple[NDArray[np.float64], fmpq]:
    """Return each cell's mean worth as a part of the largest worth, and that largest.

    A cell without an edge is NaN. Past the picture's size, neighbouring edges share a cell.
    """
    top = max((nu.r[i] * x for row in nu.edges for i, x in row.items()), default=ZERO) or ONE
    rows, columns = (min(max(count, 1), most) for count in (len(resources), nu.m))
    row_of = {i: k * rows // len(resources) for k, i in enumerate(resources)}
    scale = [r / top for r in nu.r]  # exactly, as the numbers may be beyond a float
    sums, counts = np.zeros((2, rows, columns))
    for t, edges in enumerate(nu.edges):
        shown = [i for i in edges if i in row_of]
        cells, column = np.array([row_of[i] for i in shown], dtype=int), t * columns // nu.m
        np.add.at(sums[:, column], cells, [float(scale[i] * edges[i]) for i in shown])
        np.add.at(counts[:, column], cells, 1)
    return sums / np.where(counts, counts, np.nan), top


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
