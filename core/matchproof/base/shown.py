"""The base of what a notebook shows as a drawing, a table or a tree."""

from collections.abc import Callable

DISPLAYS: dict[str, Callable[[object], str | None]] = {}
"""How a thing looks as "html" and as "svg". The package's top layer fills this in."""


class Shown:
    """IPython calls these methods, and takes None for "not in this form"."""

    def _repr_html_(self) -> str | None:
        return DISPLAYS["html"](self)

    def _repr_svg_(self) -> str | None:
        return DISPLAYS["svg"](self)
