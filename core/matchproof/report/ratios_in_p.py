"""The ratio against p, with its jumps and its infimum. Floats only place the ink."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from flint import fmpq
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from matchproof.base.files import write_atomically
from matchproof.base.in_p.algebraic import Algebraic
from matchproof.base.in_p.functions import Piece
from matchproof.engine.in_p.values import EvaluationInP
from matchproof.report import figures, tikz
from matchproof.report.figures import BLUE, FAINT, ORANGE, name_label
from matchproof.report.latex import text

_POINTS = 160
_VISIBLE = 1e-9
_WIDTH, _HEIGHT = 3.6, 2.2
"""Of the axes in TikZ, in inches."""

Point = tuple[float, float]


class Plot(NamedTuple):
    """What the picture shows, for matplotlib and for TikZ."""

    curves: list[list[Point]]
    dots: list[tuple[Point, bool]]
    """The ends at a jump, each with whether it belongs to the function."""
    least: tuple[Point, bool] | None
    label: str
    caption: str
    span: tuple[float, float]


def _value(piece: Piece, p: Algebraic) -> Point:
    return float(p.enclosure()), float(piece.formula.near(p))


def _curve(piece: Piece) -> list[Point]:
    first, last = _value(piece, piece.start), _value(piece, piece.end)
    inside = (fmpq(k, _POINTS) for k in range(_POINTS) if first[0] < k / _POINTS < last[0])
    return [first, *((float(p), float(piece.formula.at(p))) for p in inside), last]


def layout(found: EvaluationInP) -> Plot:
    """Return the plot of the ratio, or of the algorithm's value if there is no ratio."""
    pieces = (found.ratio or found.algorithm).pieces
    curves, dots = list(map(_curve, pieces)), []
    for k in range(1, len(pieces)):
        if abs(curves[k - 1][-1][1] - curves[k][0][1]) > _VISIBLE:
            dots.append((curves[k - 1][-1], pieces[k - 1].includes_end))
            dots.append((curves[k][0], pieces[k].includes_start))
    heights = [y for curve in curves for _, y in curve]
    room = max(0.08 * (max(heights) - min(heights)), 0.01 * max(heights)) or 1
    span = min(heights) - room, max(heights) + room
    names = list(map(name_label, found.names))
    if (least := found.least) is None:
        return Plot(curves, dots, None, names[0], "", span)
    ratio, at = least.ratio_enclosure, least.at_enclosure
    said = [str(x) if x.is_exact and len(str(x)) < 10 else f"≈{float(x):.4g}" for x in (ratio, at)]
    where = f"at p = {said[1]}".replace("= ≈", "≈ ")
    if least.reached is False:
        where = f"as p tends to {said[1]}, not reached"
    mark = (float(at), float(ratio)), least.reached is not False
    return Plot(curves, dots, mark, " / ".join(names), f"least ratio {said[0]}, {where}", span)


def figure(found: EvaluationInP) -> Figure:
    """Return the picture. Call it within `figures.styled`."""
    plot, picture = layout(found), Figure(figsize=(5.0, 3.3), layout="constrained")
    axes = picture.add_subplot(xlabel="p", ylabel=plot.label, xlim=(0, 1), ylim=plot.span)
    axes.grid(color=FAINT, lw=0.4, alpha=0.6)
    axes.ticklabel_format(axis="y", useOffset=False)
    for curve in plot.curves:
        axes.plot(*zip(*curve, strict=True), color=BLUE, lw=2)
    marks = [(*dot, BLUE) for dot in plot.dots] + ([(*plot.least, ORANGE)] if plot.least else [])
    for point, is_filled, colour in marks:
        face = colour if is_filled else "white"
        axes.plot(*point, "o", color=colour, mfc=face, ms=6.5, mew=1.5, clip_on=False, zorder=5)
    if plot.least:
        axes.axhline(plot.least[0][1], color=ORANGE, lw=1, ls=(0, (5, 2)))
        axes.set_title(plot.caption, color=ORANGE, size=10, loc="left")
    return picture


def _tikz_body(plot: Plot) -> Iterator[str]:
    low, high = plot.span

    def at(x: float, y: float) -> str:
        return f"({x * _WIDTH:.3f}, {(low - y) / (high - low) * _HEIGHT:.3f})"

    yield rf"\draw {at(0, high)} |- {at(1, low)};"
    for x in (0, 0.25, 0.5, 0.75, 1):
        yield rf"\draw {at(x, low)} -- ++(0, -2pt) node[below] {{{x:g}}};"
    for y in MaxNLocator(5, steps=[1, 2, 5]).tick_values(low, high):
        if low <= y <= high:
            yield rf"\draw {at(0, y)} -- ++(-2pt, 0) node[left] {{{text(f'{y:g}')}}};"
    yield rf"\node[below=16pt] at {at(0.5, low)} {{$p$}};"
    yield rf"\node[rotate=90, above=32pt] at {at(0, (low + high) / 2)} {{{text(plot.label)}}};"
    for curve in plot.curves:
        yield rf"\draw[accent, thick] {at(*curve[0])}"
        yield from (f"  -- {at(*point)}" for point in curve[1:])
        yield "  ;"
    if plot.least:
        yield rf"\draw[dashed] {at(0, plot.least[0][1])} -- {at(1, plot.least[0][1])};"
        yield rf"\node[note, above right] at {at(0, high)} {{{text(plot.caption)}}};"
    for point, is_filled in plot.dots + ([plot.least] if plot.least else []):
        fill = "accent" if is_filled else "white"
        yield rf"\draw[accent, fill={fill}] {at(*point)} circle (2pt);"


def rendered(found: EvaluationInP, kind: str) -> bytes:
    """Return the content of the picture's file."""
    if kind == "tex":
        return tikz.picture(_tikz_body(layout(found))).encode("ascii")
    with figures.styled():
        return figures.render(figure(found), kind)


def save_plot(found: EvaluationInP, path: Path) -> None:
    """Write the picture, in the format that the suffix of a drawable ``path`` names."""
    write_atomically(path, rendered(found, path.suffix.lower()[1:]))
