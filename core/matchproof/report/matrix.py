"""A large instance as a shaded matrix: a row for each resource, and time running to the right."""

from collections.abc import Sequence
from itertools import groupby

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
_MOST_PIXELS = 400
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
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    shades, top = _shades(nu, [run[0] for run in runs])
    image = axes.imshow(
        _reduced(shades),
        cmap=_SHADES,
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="nearest",
        extent=(0.5, shades.shape[1] + 0.5, shades.shape[0] + 0.5, 0.5),
    )
    notes = [captions.size_text(nu) + ". White: no edge."]
    if named:
        notes += _name_rows(axes, nu, runs, shades)
    else:
        axes.set_ylabel("resource, as listed")
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    if max(shades.shape) > _MOST_PIXELS:
        notes.append("A dot shows the mean of the edges near it.")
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

    def data(i: int) -> list[fmpq | None]:
        return [nu.r[i], nu.b[i], *(row.get(i) for row in nu.edges)]

    groups = (list(group) for _, group in groupby(range(nu.n), data))
    return [range(group[0], group[-1] + 1) for group in groups]


def _shades(nu: AnyInstance, resources: Sequence[int]) -> tuple[NDArray[np.float64], fmpq]:
    """Return each edge's worth as a part of the largest, NaN for no edge, and that largest."""
    top = max((nu.r[i] * x for row in nu.edges for i, x in row.items()), default=ZERO) or ONE
    position = {i: k for k, i in enumerate(resources)}
    scale = [r / top for r in nu.r]  # exactly, as the numbers may be beyond a float
    shades = np.full((max(len(resources), 1), max(nu.m, 1)), np.nan)
    for t, row in enumerate(nu.edges):
        for i in row.keys() & position.keys():
            shades[position[i], t] = float(scale[i] * row[i])
    return shades, top


def _reduced(shades: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the means over blocks, so that no edge falls between the picture's dots."""
    sums, counts = np.nan_to_num(shades), np.isfinite(shades).astype(float)
    for axis, size in enumerate(shades.shape):
        starts = np.unique(np.arange(_MOST_PIXELS) * size // _MOST_PIXELS)
        sums, counts = (np.add.reduceat(part, starts, axis) for part in (sums, counts))
    means: NDArray[np.float64] = sums / np.where(counts, counts, np.nan)
    return means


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
    widest = max(map(len, cells.values()), default=0)
    if isinstance(nu, BMatching) or not cells or (widest + 1.5) * nu.m > _MOST_LETTERS_ACROSS:
        return []
    for (k, t), text in cells.items():
        ink = "white" if shades[k, t] > 0.5 else INK
        axes.text(t + 1, k + 1, text, ha="center", va="center", size=8, color=ink)
    return [f"In the cells: the {captions.edge_word(nu)}."]


def _shade_word(nu: AnyInstance) -> str:
    if isinstance(nu, Adwords):
        return "bid"
    return "weight" if isinstance(nu, BMatching) else f"weight × {captions.edge_word(nu)}"
