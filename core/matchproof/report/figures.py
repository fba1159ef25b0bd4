"""What every figure shares: its style, text that stays text, and its bytes in each format."""

import io
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Context, Decimal
from typing import Any

from flint import fmpq
from matplotlib import font_manager, rcParams, style
from matplotlib.figure import Figure
from matplotlib.text import Text

from matchproof.base.symbolic import Symbolic
from matchproof.errors import printable

INK, MUTED, FAINT = "#1c2128", "#57606a", "#d0d7de"
BLUE, ORANGE, PALE = "#0b5cad", "#b04a00", "#e3eefa"

_FONT = "DejaVu Sans"
_STYLE: dict[str, Any] = {
    "font.size": 10,
    "font.sans-serif": [_FONT, "Verdana", "Arial"],
    "text.parse_math": False,
    "text.color": INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "matchproof",
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
}
_UNDATED: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}
_LONGEST_NAME = 36
_LONGEST_NUMBER = 7
_LONGEST_FRACTION = 9
_STYLING = threading.RLock()  # all threads share matplotlib's settings

Label = Callable[[fmpq], str]


@contextmanager
def styled() -> Iterator[None]:
    """Build and render figures in this block: it sets aside the user's matplotlib settings."""
    with _STYLING, style.context(["default", _STYLE]), warnings.catch_warnings():
        # SVG keeps text as text, so its viewer supplies the letters that are missing here.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def render(figure: Figure, kind: str) -> bytes:
    """Return the figure as ``svg``, ``pdf`` or ``png``: the same bytes each time."""
    if kind != "svg":
        _find_letters(figure)
    stream = io.BytesIO()
    figure.savefig(
        stream, format=kind, dpi=200, bbox_inches="tight", pad_inches=0.12, metadata=_UNDATED[kind]
    )
    return stream.getvalue()


def _find_letters(figure: Figure) -> None:
    """Add installed fonts for the letters that the usual one lacks, and spell out the rest."""
    texts = figure.findobj(Text)
    missing = _lacking(_FONT, {c for text in texts for c in text.get_text()} - {"\n"})
    families = list(rcParams["font.family"])
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        # Last Resort has a placeholder for every letter.
        plain = (font.style, font.weight, font.stretch) == ("normal", 400, "normal")
        if missing and plain and not font.name.startswith("Last Resort"):
            before, missing = missing, _lacking(font.name, missing)
            families += [font.name] * (missing != before)
    for text in texts:
        text.set_fontfamily(families)
        text.set_text("".join(ascii(c)[1:-1] if c in missing else c for c in text.get_text()))


def _lacking(family: str, letters: set[str]) -> set[str]:
    wanted = font_manager.FontProperties(family=[family])
    font = font_manager.get_font(font_manager.findfont(wanted))
    return {c for c in letters if not font.get_char_index(ord(c))}


def name_label(name: str) -> str:
    """Return a resource's name on one short line."""
    text = printable(name)
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 6]}…{text[-5:]}"


def notation(numbers: Iterable[fmpq]) -> Label:
    """Return how one picture writes these numbers: all as fractions, or all as decimals.

    >>> for numbers in ([(1, 2), (1, 4)], [(1, 2), (9, 10)], [(1, 3), (9, 10)]):
    ...     numbers = [fmpq(*x) for x in numbers]
    ...     print(*map(notation(numbers), numbers))
    1/2 1/4
    0.5 0.9
    1/3 9/10
    """
    listed = list(numbers)
    if any(isinstance(x, Symbolic) for x in listed):
        plain = notation(x for x in listed if not isinstance(x, Symbolic))
        return lambda number: str(number) if isinstance(number, Symbolic) else plain(number)
    parts = {str(x): x for x in listed if x.q != 1}
    longest = max(map(len, parts), default=0)
    if longest > _LONGEST_FRACTION:
        return _as_decimal
    if longest > len("1/2") and not any("≈" in _as_decimal(x) for x in parts.values()):
        return _as_decimal
    return lambda number: _as_decimal(number) if number.q == 1 else str(number)


def number_label(number: fmpq) -> str:
    """Return a number in a few characters, marked with ≈ unless it is exact.

    >>> [number_label(fmpq(*x)) for x in [(1, 3), (9, 10), (10000, 30001), (10**30, 1)]]
    ['1/3', '0.9', '≈0.333', '1e+30']
    """
    return notation([number])(number)


def _as_decimal(number: fmpq) -> str:
    for digits in (_LONGEST_NUMBER if number.q == 1 else 5, 3):
        context = Context(prec=digits, traps=[])
        near = context.divide(Decimal(str(number.p)), Decimal(str(number.q))).normalize(context)
        text = f"{near:f}" if -4 < near.adjusted() < _LONGEST_NUMBER else f"{near:e}"
        if fmpq(*near.as_integer_ratio()) == number:
            return text
    return f"≈{text}"
