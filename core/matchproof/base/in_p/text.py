"""Polynomials in p as text, from the constant term up. A multiple of p reads back as it prints."""

import re
from collections.abc import Iterable

from flint import fmpq, fmpq_poly

from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, rational
from matchproof.errors import BadInput, quoted

_NUMBER = r"[0-9.]++(?:[eE][+-]?[0-9]++)?"
_FACTOR = rf"(?:\(\s*+({_NUMBER}(?:\s*+/\s*+[0-9]++)?)\s*+\)|({_NUMBER}(?:\s*+/\s*+[0-9]++)?))"
_MULTIPLE = re.compile(
    rf"\s*+(?:{_FACTOR}\s*+([*·×])?\s*+)?p\s*+(?:[*·×]\s*+{_FACTOR}\s*+)?(?:/\s*+({_NUMBER})\s*+)?"
)
_MENTIONS_P = re.compile(r"(?<![^\W\d])[pP](?![^\W\d])")


def mentions_p(text: str) -> bool:
    """Return whether the letter p stands in the text as a word of its own."""
    return _MENTIONS_P.search(text) is not None


def is_multiple_of_p(text: str) -> bool:
    """Return whether a table's cell looks like c·p, be it with a decimal comma."""
    return _MULTIPLE.fullmatch(text.replace(",", ".")) is not None


def multiple_of_p(text: str, where: str) -> fmpq:
    """Return the c of a text that spells c·p.

    >>> [multiple_of_p(text, "") for text in ("p", "3p/4", "0.5*p", "(2/3)p", "p * 1/3")]
    [1, 3/4, 1/2, 2/3, 1/3]
    """
    if (match := _MULTIPLE.fullmatch(text)) is None:
        raise BadInput(
            f"{where}: {quoted(text)} is neither a number nor a multiple of p such as p, p/2, "
            "3p/4 or 0.3p"
        )
    bracketed, bare, times, *after, divisor = match.groups()
    if bare and "/" in bare and not times:
        top, _, bottom = map(str.strip, bare.partition("/"))
        raise BadInput(
            f"{where}: in {quoted(text)} it is unclear whether p multiplies or divides; "
            f"write {quoted(f'{top}p/{bottom}')}"
        )
    factor = ONE
    for part in filter(None, [bracketed, bare, *after]):
        factor *= rational(part, where)
    if divisor and not rational(divisor, where):
        raise BadInput(f"{where}: {quoted(text)} divides by zero")
    return factor / rational(divisor or 1, where)


def _power(k: int) -> str:
    return "" if k == 0 else "p" if k == 1 else f"p^{k}"


def _term(size: fmpq, k: int) -> str:
    top = "" if size.p == 1 and k else str(size.p)
    return top + _power(k) + (f"/{size.q}" if size.q != 1 else "")


def enclosed_text(coefficients: Iterable[Enclosure]) -> str:
    """Return a polynomial, with both ends of each coefficient that is not exact.

    >>> enclosed_text([Enclosure.of(0), Enclosure.of(3), -Enclosure("0.51", "0.52")])
    '3p - [0.510, 0.520]p^2'
    """
    text = ""
    for k, c in enumerate(coefficients):
        size = -c if c.hi < 0 else c
        if not (c.is_exact and c.lo == 0):
            text += " - " if c.hi < 0 else " + "
            text += _term(size.lo, k) if c.is_exact else f"{size}{_power(k)}"
    return ("-" * text.startswith(" -") + text[3:]) or "0"


def quotient_text(top: fmpq_poly, bottom: fmpq_poly) -> str:
    """Return a polynomial, or a quotient of two with whole coefficients."""

    def text(polynomial: fmpq_poly) -> str:
        return enclosed_text(map(Enclosure.of, polynomial.coeffs()))

    if bottom.is_one():
        return text(top)
    scale = top.denom().lcm(bottom.denom()) * (1 if next(filter(None, bottom.coeffs())) > 0 else -1)
    above, below = text(top * scale), text(bottom * scale)
    above = f"({above})" if " " in above else above
    return f"{above}/{below}" if re.fullmatch(r"p(\^\d+)?", below) else f"{above}/({below})"
