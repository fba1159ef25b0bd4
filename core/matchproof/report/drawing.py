"""A picture of an instance: a bipartite graph while that is legible, and else its matrix."""

from pathlib import Path

from matplotlib.figure import Figure

from matchproof.errors import BadInput, printable
from matchproof.files import require_writable, write_atomically
from matchproof.formats.text import StrPath
from matchproof.model import AnyInstance
from matchproof.model.ladder import Ladder
from matchproof.report import charts, figures
from matchproof.report.bipartite import bipartite_figure
from matchproof.report.matrix import matrix_figure

_KINDS = ("svg", "pdf", "png")
_MOST_VERTICES_A_SIDE = 12
_MOST_EDGES = 40
_MOST_EDGES_WITH_LABELS = 16


def require_drawable(path: StrPath) -> None:
    """Refuse a destination that `save_drawing` would refuse, before any long work."""
    if _kind(path) not in _KINDS:
        raise BadInput(f"cannot draw to {printable(str(path))}: end the name in .svg, .pdf or .png")
    require_writable(Path(path))


def save_drawing(nu: AnyInstance | Ladder, path: StrPath) -> None:
    """Write a picture of the instance, as SVG, PDF or PNG by the suffix of ``path``."""
    require_drawable(path)
    with figures.styled():
        figure = charts.ladder_figure(nu) if isinstance(nu, Ladder) else instance_figure(nu)
        write_atomically(Path(path), figures.render(figure, _kind(path)))


def instance_figure(nu: AnyInstance) -> Figure:
    """Return the picture. Call it within `figures.styled`."""
    edges = sum(map(len, nu.edges))
    labelled = any(x != 1 for row in nu.edges for x in row.values())
    most = _MOST_EDGES_WITH_LABELS if labelled else _MOST_EDGES
    if max(nu.n, nu.m) <= _MOST_VERTICES_A_SIDE and edges <= most:
        return bipartite_figure(nu)
    return matrix_figure(nu)


def _kind(path: StrPath) -> str:
    return Path(path).suffix.lower().removeprefix(".")
