"""The base of what a notebook shows as a drawing, a table or a tree."""


class Shown:
    """IPython calls these methods, and takes None for "not in this form"."""

    def _repr_html_(self) -> str | None:
        from matchproof.report import notebook

        return notebook.html(self)

    def _repr_svg_(self) -> str | None:
        from matchproof.report import notebook

        return notebook.svg(self)
