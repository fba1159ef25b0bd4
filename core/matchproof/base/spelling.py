"""Plurals, and mathematics for an output that lacks its letters, as on Windows when redirected."""

import codecs
import unicodedata

SPELL_OUT = "matchproof.spell-out"
"""The name of an error handler, for the ``errors`` of a stream or of ``str.encode``."""

_SYMBOLS = {
    "−": "-", "–": "-", "—": "--", "·": "*", "×": "x", "±": "+/-", "…": "...", "→": "->",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "≡": "==", "∞": "infinity", "∈": "in",
    "Σ": "sum", "Π": "product", "∫": "integral", "√": "sqrt", "⌊": "floor(", "⌋": ")",
    "─": "-", "│": "|", "├": "|", "└": "`", "λ": "lambda",
}  # fmt: skip


def spelt_for(text: str, encoding: str | None) -> str:
    """Return ``text`` with the symbols that ``encoding`` lacks spelt out.

    >>> spelt_for("A(ν) ≥ 1 − ε", "cp1252")
    'A(nu) >= 1 - epsilon'
    """
    return text if encoding is None else text.encode(encoding, SPELL_OUT).decode(encoding)


def _spelt(symbol: str) -> str:
    if symbol in _SYMBOLS:
        return _SYMBOLS[symbol]
    match unicodedata.name(symbol, "").split():
        case ["GREEK", case, "LETTER", name]:
            return name.lower() if case == "SMALL" else name.capitalize()
    kind, plain = unicodedata.decomposition(symbol), unicodedata.normalize("NFKC", symbol)
    if kind.startswith(("<super>", "<sub>")):
        return ("^" if kind.startswith("<super>") else "_") + "".join(map(_spelt, plain))
    return symbol.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelt, error.object[error.start : error.end])), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def counted(count: int, noun: str) -> str:
    """Return ``count`` with its noun, in the plural if need be."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
