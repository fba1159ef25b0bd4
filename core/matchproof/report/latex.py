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
    """Return the ledger as a table, which ends as the printed ledger does.

    Each row is a paragraph, so the table needs no package and breaks across columns and pages.
    """
    ending = [f"{caveat.removesuffix('.')}." for caveat in caveats(ledger)]
    rows = (
        rf"\ledgerrow {text(e.id)} & {e.status} & {sentence(paper.sentence(e))}\endrow"
        for e in ledger
    )
    lines = [
        r"% The ledger of matchproof: \input this in a paper of one column or two.",
        r"\par\begingroup\small\raggedright\parindent=0pt \parskip=0pt \interlinepenalty=500",
        r"\ifdim\linewidth<34em % a narrow column has each statement under its name",
        r"\def\ledgerrow#1&#2&#3\endrow{#1\hfill#2\par\nobreak",
        r"  {\advance\leftskip1em #3\par}\vspace{2pt}}",
        r"\else",
        r"\def\ledgerrow#1&#2&#3\endrow{\hangindent=17em",
        r"  \makebox[11.5em][l]{#1}\makebox[5.5em][l]{\ignorespaces#2}%",
        r"  \ignorespaces#3\par\vspace{2pt}}",
        r"\fi",
        r"\medskip\hrule\nobreak\smallskip",
        r"\ledgerrow Claim & Status & Statement\endrow",
        r"\nobreak\hrule\nobreak\smallskip",
        *rows,
        r"\hrule\nobreak\smallskip",
        text(" ".join([summary(ledger), *ending])),
        r"\par\medskip\endgroup",
    ]
    return "\n".join(lines) + "\n"
