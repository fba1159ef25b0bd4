"""A picture of an instance: a bipartite graph while that is legible, and else its matrix."""

from pathlib import Path

from matplotlib.figure import Figure

from matchproof.errors import BadInput, printable
from matchproof.files import require_writable, write_atomically
from matchproof.formats.text import StrPath
from matchproof.model import AnyInstance
from matchproof.report import figures
from matchproof.report.bipartite import bipartite_figure
from matchproof.report.matrix import matrix_figure

_KINDS = ("svg", "pdf", "png")
_MOST_VERTICES_A_SIDE = 12
_MOST_EDGES = 40
_MOST_LABELS = 14


def require_drawable(path: StrPath) -> None:
    """Refuse a destination that `save_drawing` would refuse, before any long work."""
    if _kind(path) not in _KINDS:
        raise BadInput(f"cannot draw to {printable(str(path))}: end the name in .svg, .pdf or .png")
    require_writable(Path(path))


def save_drawing(nu: AnyInstance, path: StrPath) -> None:
    """Write a picture of the instance, as SVG, PDF or PNG by the suffix of ``path``."""
    require_drawable(path)
    with figures.styled():
        write_atomically(Path(path), figures.render(instance_figure(nu), _kind(path)))


def instance_figure(nu: AnyInstance) -> Figure:
    """Return the picture. Call it within `figures.styled`."""
    edges = sum(map(len, nu.edges))
    small = max(nu.n, nu.m) <= _MOST_VERTICES_A_SIDE and edges <= _MOST_EDGES
    if small and sum(x != 1 for row in nu.edges for x in row.values()) <= _MOST_LABELS:
        return bipartite_figure(nu)
    return matrix_figure(nu)


def _kind(path: StrPath) -> str:
    return Path(path).suffix.lower().removeprefix(".")
