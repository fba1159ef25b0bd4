"""MathML for what a formula says, and indices and exponents for the project's plain sentences."""

import re
from collections.abc import Iterator
from itertools import groupby

from matchproof.claims.phrases import Phrase, Script, Symbol, plain
from matchproof.claims.terms import Term
from matchproof.report.markup import Content, Html, join, tag

_SCRIPT = re.compile(r"(?<=\b[A-Za-z])_([a-z]{1,2})\b|\^(?:\(([^()]*)\)|(\w+))")
_MANY_ZEROS = re.compile(r"(/?)(?<![\w.·^−-])([1-9]\d*?)(0{8,}\d)(?!\w|\.\d|/)")
_RELATIONS = [Symbol(sign) for sign in "=<>≤≥"]
_LONGEST_UNBROKEN = 24


def typeset(sentence: str) -> Html:
    """Return a plain sentence with its indices lowered and its exponents raised.

    >>> typeset("so p_i < 2^(k−1)")
    'so p<sub>i</sub> &lt; 2<sup>k−1</sup>'
    """
    # The checker writes its minus signs in ASCII, and its numbers in full.
    first, *rest = _SCRIPT.split(_MANY_ZEROS.sub(_power, sentence.replace(" - ", " − ")))
    parts: list[Content] = [first]
    for index, bracketed, exponent, after in zip(*[iter(rest)] * 4, strict=True):
        parts += [tag("sub", index) if index else tag("sup", bracketed or exponent), after]
    return join(parts)


def _power(match: re.Match[str]) -> str:
    slash, lead, zeros = match.groups()
    power = f"10^{len(zeros)}"
    text = (power if lead == "1" else f"{lead}·{power}") + f" + {zeros[-1]}" * (zeros[-1] != "0")
    return f"/({text})" if slash and text != power else slash + text


def mathml(said: Phrase) -> Html:
    """Return a phrase with its mathematics as MathML."""
    parts: list[Html] = []
    for is_prose, run in groupby(said, lambda piece: isinstance(piece, str)):
        if not is_prose:
            parts += _unbroken_pieces(tuple(run))
            continue
        text = plain(tuple(run))
        if parts and text[0] in ".,;:":
            parts[-1], text = tag("span", parts[-1], text[0], class_="unbroken"), text[1:]
        parts.append(join(text))
    return join(parts)


def displayed_quotient(left: Term, top: Term, bottom: Term) -> Html:
    """Return ``left = top/bottom`` on a line of its own, with the fraction stacked."""
    fraction = tag("mfrac", _row(top.phrase()), _row(bottom.phrase()))
    return tag("math", _row(left.phrase()), tag("mo", "="), fraction, display="block")


def _unbroken_pieces(formula: Phrase) -> Iterator[Html]:
    """A browser never breaks MathML, so a long formula is cut at the space after a relation."""
    start = 0
    for k, piece in enumerate(formula):
        if piece in _RELATIONS and len(plain(formula[start:])) > _LONGEST_UNBROKEN:
            yield join(tag("math", _row(formula[start : k + 1])), " ")
            start = k + 2
    yield tag("math", _row(formula[start:]))


def _row(formula: Phrase) -> Html:
    return tag("mrow", map(_element, formula))


def _element(piece: str | Symbol | Script) -> Html:
    if isinstance(piece, Script):
        return tag("msub" if piece.sign == "_" else "msup", _row(piece.base), _row(piece.script))
    token = plain((piece,))
    if token == " ":
        return tag("mspace", width="0.24em")
    if token[0].isdigit():
        return tag("mn", token)
    if token[0].isalpha() and token != "Σ":
        return tag("mi" if len(token) == 1 else "mtext", token)
    # The spaces of the text set the spacing, so that no font with tables for mathematics is needed.
    return tag("mo", token, lspace=0, rspace=0, stretchy="false")
