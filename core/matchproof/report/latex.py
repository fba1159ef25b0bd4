"""LaTeX in which text stays text, and the ledger as a table.

All of it is ASCII and needs no font package, so it compiles under any engine and encoding.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby

from matchproof.claims import paper
from matchproof.claims.ledger import Entry
from matchproof.claims.phrases import Phrase, Script, Symbol, plain
from matchproof.claims.text import caveats, summary
from matchproof.errors import printable

_TEXT = {
    "#": r"\#", "%": r"\%", "&": r"\&", "_": r"\_", "{": r"$\{$", "}": r"$\}$", "$": r"{\char36}",
    "^": r"\^{}", "~": r"\~{}", '"': r"\texttt{\char34}", "`": r"\`{}", "'": "{'}", "-": "{-}",
    "[": "{[}", "]": "{]}", "…": r"\dots{}", "“": "``", "”": "''", "’": "{'}", "–": "{--}",
    "—": "{---}", "ß": r"{\ss}", "æ": r"{\ae}", "Æ": r"{\AE}", "œ": r"{\oe}", "Œ": r"{\OE}",
    "ø": r"{\o}", "Ø": r"{\O}", "ł": r"{\l}", "Ł": r"{\L}", "ı": r"{\i}",
}  # fmt: skip
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_MATHS = {
    "<": "<", ">": ">", "|": "|", "\\": r"\backslash ", "−": "-", "·": r"\cdot ", "×": r"\times ",
    "≤": r"\le ", "≥": r"\ge ", "≠": r"\ne ", "≈": r"{\approx}", "√": r"\surd ", "∫": r"\int ",
    "⌊": r"\lfloor ", "⌋": r"\rfloor ", "…": r"\dots ", "{": r"\{", "}": r"\}", "²": "{}^2",
    "ε": r"\varepsilon ", "λ": r"\lambda ", "Λ": r"\Lambda ",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip


def text(words: str) -> str:
    r"""Return LaTeX that prints this. A letter that its standard fonts lack is spelt out.

    >>> print(text("a_1 50% é α 資"))
    a\_1 50\% \'{e} $\alpha $ $\backslash $u8cc7
    """
    return "".join(map(_letter, unicodedata.normalize("NFC", printable(words))))


def _letter(letter: str) -> str:
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATHS or letter in _GREEK:
        return f"${_symbol(letter)}$"
    if letter.isascii():
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = rf"\{base}" if base in "ij" else base
        return rf"\{_ACCENTS[marks[0]]}{{{dotless}}}"
    return text(ascii(letter)[1:-1])


def _symbol(symbol: str) -> str:
    if symbol in _MATHS:
        return _MATHS[symbol]
    if symbol not in _GREEK:
        return symbol if symbol.isascii() else rf"\mbox{{{_letter(symbol)}}}"
    name = unicodedata.name(symbol).split()[-1]
    return rf"\{name.lower() if symbol.islower() else name.capitalize()} "


def sentence(said: Phrase) -> str:
    """Return one of the ledger's sentences, with its formulas as mathematics."""
    runs = groupby(said, lambda piece: isinstance(piece, str))
    return "".join(
        text(plain(tuple(run))) if is_prose else f"${_formula(run)}$" for is_prose, run in runs
    )


def _formula(pieces: Iterable[str | Symbol | Script]) -> str:
    parts = []
    for piece in pieces:
        if isinstance(piece, Script):
            parts.append(f"{{{_formula(piece.base)}}}{piece.sign}{{{_formula(piece.script)}}}")
        elif len(token := plain((piece,))) > 1 and token[0].isalpha():
            parts.append(rf"\mbox{{{text(token.removesuffix('*'))}}}" + "^*" * token.endswith("*"))
        else:
            parts += map(_symbol, token)
    return "".join(parts)


def ledger_table(ledger: Sequence[Entry]) -> str:
    """Return the ledger as a ``longtable``, which ends as the printed ledger does."""
    ending = [f"{caveat.removesuffix('.')}." for caveat in caveats(ledger)]
    rows = (
        rf"{text(e.id)} & {e.status} & \raggedright {sentence(paper.sentence(e))} "
        r"\tabularnewline[2pt]"
        for e in ledger
    )
    lines = [
        r"% The ledger of matchproof. Put \usepackage{longtable} in the preamble, and \input this.",
        r"{\small",
        r"\begin{longtable}{@{}llp{\dimexpr\linewidth-17em\relax}@{}}",
        r"\hline Claim & Status & Statement \\ \hline \noalign{\smallskip} \endhead",
        *rows,
        r"\hline \noalign{\smallskip}",
        r"\multicolumn{3}{@{}p{0.95\linewidth}@{}}{\raggedright",
        text(" ".join([summary(ledger), *ending])) + "}",
        r"\end{longtable}}",
    ]
    return "\n".join(lines) + "\n"
