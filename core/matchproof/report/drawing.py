"""A picture of an instance: a bipartite graph while that is legible, and else its matrix."""

from dataclasses import dataclass
from pathlib import Path
from typing import overload

from matplotlib.figure import Figure

from matchproof.api.guarantees import Guarantee
from matchproof.arguments.values import any_instance
from matchproof.base.files import require_writable, write_atomically
from matchproof.base.shown import Shown
from matchproof.engine.in_p.values import EvaluationInP
from matchproof.errors import BadInput, printable
from matchproof.formats.text import StrPath, file_name
from matchproof.model import AnyInstance
from matchproof.model.instances import size_text
from matchproof.model.ladder import Ladder
from matchproof.report import bipartite, charts, figures, ratios_in_p
from matchproof.report.matrix import matrix_figure
from matchproof.report.tikz import tikz

_KINDS = ("svg", "pdf", "png", "tex")


@dataclass(frozen=True, repr=False)
class Drawing(Shown):
    """What a notebook shows as a picture, however large the instance."""

    instance: AnyInstance

    def __repr__(self) -> str:
        return f"<Drawing: {size_text(self.instance)}>"


@overload
def draw(instance: AnyInstance, path: StrPath | None = None) -> Drawing: ...
@overload
def draw(instance: Guarantee, path: StrPath | None = None) -> Guarantee: ...
@overload
def draw(instance: EvaluationInP, path: StrPath | None = None) -> EvaluationInP: ...
def draw(
    instance: AnyInstance | Guarantee | EvaluationInP, path: StrPath | None = None
) -> Drawing | Guarantee | EvaluationInP:
    """Return a drawing that a notebook shows, and save it if there is a ``path``.

    The path's suffix picks SVG, PDF, PNG, or TikZ for ``.tex``. A result of `guarantee` is drawn
    as its perturbation beside its condition, and not in TikZ. One of `evaluate` in p is drawn as
    the ratio against p.

    >>> from matchproof import family
    >>> draw(family("triangle", 2))
    <Drawing: 2 resources, 2 arrivals, 3 edges>
    """
    if isinstance(instance, Guarantee):
        from matchproof.report.guarantees import save_picture

        if path is not None:
            save_picture(instance.checked, file_name(path))
        return instance
    if isinstance(instance, EvaluationInP):
        if path is not None:
            require_drawable(file_name(path))
            ratios_in_p.save_plot(instance, Path(file_name(path)))
        return instance
    if not bipartite.fits(nu := any_instance(instance)):
        nu.with_numbers("a drawing of this size")
    if path is not None:
        save_drawing(nu, file_name(path))
    return Drawing(nu)


def require_drawable(path: StrPath) -> None:
    """Refuse a destination that `save_drawing` would refuse, before any long work."""
    if _kind(path) not in _KINDS:
        name = printable(str(path))
        raise BadInput(f"cannot draw to {name}: end the name in .svg, .pdf, .png or .tex")
    require_writable(Path(path))


def save_drawing(nu: AnyInstance | Ladder, path: StrPath) -> None:
    """Write a picture of the instance, in the format that the suffix of ``path`` names."""
    require_drawable(path)
    write_atomically(Path(path), rendered(nu, _kind(path)))


def rendered(nu: AnyInstance | Ladder, kind: str) -> bytes:
    """Return the content of a picture's file."""
    if kind == "tex":
        return tikz(nu).encode("ascii")
    with figures.styled():
        figure = charts.ladder_figure(nu) if isinstance(nu, Ladder) else instance_figure(nu)
        return figures.render(figure, kind)


def instance_figure(nu: AnyInstance) -> Figure:
    """Return the picture. Call it within `figures.styled`."""
    return bipartite.bipartite_figure(nu) if bipartite.fits(nu) else matrix_figure(nu)


def _kind(path: StrPath) -> str:
    return Path(path).suffix.lower().removeprefix(".")
