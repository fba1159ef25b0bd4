"""The pictures as TikZ, with styles and named nodes for an author to edit. Lengths are inches."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from math import isnan

from matplotlib.ticker import MaxNLocator

from matchproof.model import AnyInstance
from matchproof.model.ladder import Ladder
from matchproof.report import bipartite, charts, matrix
from matchproof.report.figures import BLUE
from matchproof.report.latex import text

_MOST_CELLS = 80
"""A side. Each cell is a command, and TeX's memory is fixed."""
_CHART_WIDTH, _CHART_HEIGHT, _CHART_GAP = 1.7, 1.7, 0.75
_GRAPH_STYLES = (
    "resource/.style={fill=accent, minimum size=9pt, inner sep=0pt}",
    "arrival/.style={circle, draw, fill=accent!10, minimum size=16pt, inner sep=0pt}",
    "caption/.style={left=8pt, align=right}",
    "number/.style={fill=white, inner sep=1.5pt, font=\\footnotesize}",
)


def tikz(nu: AnyInstance | Ladder) -> str:
    """Return a ``tikzpicture`` of what the other formats show."""
    styles: Iterable[str] = ()
    if isinstance(nu, Ladder):
        body = _ladder(nu)
    elif bipartite.fits(nu):
        styles, body = _GRAPH_STYLES, _graph(bipartite.layout(nu))
    else:
        body = _matrix(matrix.layout(nu, _MOST_CELLS))
    return picture(body, styles)


def picture(body: Iterable[str], styles: Iterable[str] = ()) -> str:
    """Return a ``tikzpicture`` of these lines, in which y grows downward."""
    lines = [
        r"% Drawn by matchproof. Put \usepackage{tikz} in the preamble, and \input this.",
        r"\begin{tikzpicture}[x=1in, y=-1in, font=\small,",
        *(f"    {style}," for style in styles),
        r"    note/.style={black!70, font=\footnotesize}]",
        rf"  \definecolor{{accent}}{{HTML}}{{{BLUE[1:].upper()}}}",
        *(f"  {line}" for line in body),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines) + "\n"


def _at(x: float, y: float) -> str:
    return f"({round(x, 3):g}, {round(y, 3):g})"


def _words(options: str, x: float, y: float, said: str) -> str:
    return rf"\node[{options}] at {_at(x, y)} {{{text(said)}}};"


def _notes(notes: Iterable[str], x: float, y: float) -> Iterator[str]:
    return (_words("note", x, y + 0.17 * row, note) for row, note in enumerate(notes))


def _graph(graph: bipartite.GraphLayout) -> Iterator[str]:
    yield _words("note, anchor=base", -0.1, -0.08, graph.heading)
    yield _words("note, anchor=base", bipartite.SPAN, -0.08, "arrival")
    for i, (y, name, numbers) in enumerate(graph.resources, 1):
        yield rf"\node[resource] (r{i}) at {_at(0, y)} {{}};"
        caption = rf"{{{text(name)}}}\\ \textcolor{{accent}}{{{text(numbers)}}}"
        yield rf"\node[caption] at (r{i}) {{{caption}}};"
    for t, y in enumerate(graph.arrivals, 1):
        yield rf"\node[arrival] (t{t}) at {_at(bipartite.SPAN, y)} {{{t}}};"
    for i, t, dashed, _, _ in graph.edges:
        yield rf"\draw{'[dashed]' * dashed} (r{i + 1}) -- (t{t + 1});"
    # The labels come after all edges, so that none crosses a label.
    for i, t, _, label, label_position in graph.edges:
        if label:
            node = f"node[number, pos={label_position:.2f}] {{{text(label)}}}"
            yield rf"\path (r{i + 1}.center) -- {node} (t{t + 1}.center);"
    yield from _notes(graph.notes, bipartite.SPAN / 2, graph.height + 0.15)


def _colour(shade: float) -> str:
    return "" if isnan(shade) else f"accent!{20 + round(80 * shade)}"


def _matrix(shown: matrix.MatrixLayout) -> Iterator[str]:
    width, height = matrix.WIDTH, shown.height
    rows, columns = shown.size
    down, across = height / len(shown.shades), width / len(shown.shades[0])
    for k, shades in enumerate(shown.shades):
        for colour, run in groupby(enumerate(map(_colour, shades)), lambda cell: cell[1]):
            if colour:
                cells = [t for t, _ in run]
                start = _at(cells[0] * across, k * down)
                end = _at((cells[-1] + 1) * across, (k + 1) * down)
                yield rf"\fill[{colour}] {start} rectangle {end};"
    down, across = height / rows, width / columns
    for t in range(1, columns if shown.is_ruled else 1):
        yield rf"\draw[white] {_at(t * across, 0)} -- {_at(t * across, height)};"
    for (k, t), number in shown.cells.items():
        ink = "white" if shown.shades[k, t] > 0.5 else "black"
        yield _words(rf"{ink}, font=\scriptsize", (t + 0.5) * across, (k + 0.5) * down, number)
    for k, (names, numbers) in enumerate(shown.rows):
        yield rf"\draw[white] {_at(0, k * down)} -- {_at(width, k * down)};"
        yield _words("left", 0, (k + 0.5) * down, names)
        yield _words("right", width, (k + 0.5) * down, numbers)
    if shown.rows:
        yield _words("note, anchor=base east", 0, -0.05, "resource")
        yield _words("note, anchor=base west", width, -0.05, shown.heading)
    else:
        yield from (_words("left", 0, (i - 0.5) * down, str(i)) for i in matrix.ticks(rows))
        yield _words("rotate=90", -0.55, height / 2, "resource, as listed")
    yield rf"\draw (0, 0) rectangle {_at(width, height)};"
    yield from (_words("below", (t - 0.5) * across, height, str(t)) for t in matrix.ticks(columns))
    yield _words("below", width / 2, height + 0.17, "arrival")
    bar = f"{_at(0, height + 0.5)} rectangle {_at(width, height + 0.6)}"
    yield rf"\shade[left color={_colour(0)}, right color={_colour(1)}] {bar};"
    yield from (_words("below", width * k / 2, height + 0.6, x) for k, x in enumerate(shown.scale))
    yield _words("below", width / 2, height + 0.77, shown.shade_word)
    yield from _notes(shown.notes, width / 2, height + 1.13)


def _ladder(ladder: Ladder) -> Iterator[str]:
    for side, steps in enumerate(charts.ladder_steps(ladder)):
        yield rf"\begin{{scope}}[shift={{{_at(side * (_CHART_WIDTH + _CHART_GAP), 0)}}}]"
        yield from (f"  {line}" for line in _chart(steps))
        yield r"\end{scope}"


def _chart(steps: charts.StepFunction) -> Iterator[str]:
    top = 1.1 * max(steps.heights) or 1
    scale = -_CHART_HEIGHT / top
    yield rf"\draw {_at(0, -_CHART_HEIGHT)} |- {_at(_CHART_WIDTH, 0)};"
    yield from (_words("below", x * _CHART_WIDTH, 0, f"{x:g}") for x in (0, 0.5, 1))
    for y in MaxNLocator(4, steps=[1, 2, 5]).tick_values(0, top):
        if 0 <= y <= top:
            yield rf"\draw {_at(0, y * scale)} -- ++(-2pt, 0) node[left] {{{text(f'{y:g}')}}};"
    yield _words("below", _CHART_WIDTH / 2, 0.17, steps.across)
    yield _words("rotate=90", -0.45, -_CHART_HEIGHT / 2, steps.up)
    ends = zip(steps.ends[1:], steps.heights, strict=True)
    # Steps that are level to the eye become one.
    corners = [[*run][-1] for _, run in groupby(ends, lambda end: round(end[1] * scale, 3))]
    yield rf"\draw[accent, thick] {_at(0, steps.heights[0] * scale)}"
    yield from (f"  |- {_at(x * _CHART_WIDTH, y * scale)}" for x, y in corners)
    yield "  ;"
