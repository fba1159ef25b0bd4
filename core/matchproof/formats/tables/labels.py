"""The labels of a table's rows and columns: which are numbers, and which name no vertex."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from matchproof.base.numbers import callers_level
from matchproof.base.spelling import counted
from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import vocabulary
from matchproof.formats.tables.vocabulary import folded

COMMENT_MARK = re.compile(r"[#＃%;!*]+|//+|/\*|--+|<!--|REM\s")

_NUMBER = re.compile(
    r"[+-]?(?:\d{1,100}(?:\.\d{0,100})?|\.\d{1,100})(?:[eE](?:[+-]\d{1,3}|\d\d?))?"
)
# As a spreadsheet keeps a number for text, and as numpy shows one.
_WRAPPED = re.compile(r"""'([^']+)'?|="(.+)"|(?:np|numpy)\.\w+\((.+)\)""")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’_ ٬])\d{3}(?:\1\d{3}){0,30}")
_MAYBE_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SECTION = re.compile(r"([0-9]{1,9})\.([1-9][0-9]{0,8}|0)")
_SHORTENED = re.compile(r"[1-9][.,][0-9]{1,5}E\+(?:1[1-9]|[2-9][0-9])")
# Na, Nan, Nat and Nil are names.
_MISSING = re.compile(
    r"""NA | na | N[Aa]N | nan | NaT | nil | NIL | NA_\w+_ | \\N | [+-]?(?:[iI]nf|INF)(?:inity)?
    | [-‐–—−?._…∅\s]+ | '' | [+-](?:nan|NaN) | -?1\.\#[A-Z]+
    | -9{2,}(?:[.,]0+)? | (?:np|numpy|pd)\.(?:nan|NA)
    | (?i: [<(\[](?:na|n/a|nan|nil)[>)\]] | \#?(?:n[/.]\s?[acdv]|k\.\s?a|s[/.]\s?[od]|н[/.]д)\.?
      | \#(?:nv|na|nd|n/b|brak|puuttuu|hiányzik|yok) | \#[^\W\d][\w/]*[!?] | \#[¡¿].* | \#{3,}
      | err:\d+ | \#[^\W\d]/[^\W\d](?:\sn/a)? | \#není_k_dispozici )""",
    re.VERBOSE,
)
_REMARK = re.compile(r".*\S\s+(?:(?:#|//|/\*)\s*[^\d\s].*|(?:#|%|--|;)\s.*[^\W\d].*|#)")


class Labels(NamedTuple):
    """The labels of the arrivals or of the resources, in the order in which they stand."""

    what: str
    texts: Sequence[str]
    place: Callable[[int], str]
    """Where the label at a position stands, such as "line 3"."""

    def fault(self, k: int, why: str) -> str:
        """Return a message about the label at position ``k``."""
        return f"{self.place(k)}: {self.what} {quoted(self.texts[k])} {why}"

    def warn(self, k: int, why: str) -> None:
        """Warn about the label at position ``k``."""
        warnings.warn(self.fault(k, why), stacklevel=callers_level())

    def span(self) -> str:
        """Return how many labels there are, with the first and the last."""
        ends = " to ".join(map(quoted, [*self.texts[:1], *self.texts[1:][-1:]]))
        return counted(len(self.texts), self.what) + (f" ({ends})" if ends else "")


def is_missing(text: str) -> bool:
    """Return whether a cell is some tool's or language's mark for a missing value."""
    if text.isdigit() or len(text) > 30:
        return False
    if _MISSING.fullmatch(text):
        return True
    return folded(text) in (vocabulary.BLANKS if text[:1] in "(（" else vocabulary.MISSING)


def number(label: str, *, thousands: bool = False) -> Decimal | None:
    """Return the number that a label spells. ``thousands`` says how to read 1,000 and 1.000.

    >>> [str(number(label)) for label in ("01", "1 000", "2,5", "t1")]
    ['1', '1000', '2.5', 'None']
    """
    if wrapped := _WRAPPED.fullmatch(label):
        label = wrapped[wrapped.lastindex or 0]
    if not label.isascii():
        label = unicodedata.normalize("NFKC", _as_seen(label)).replace("−", "-").replace("٫", ".")
    if (grouped := _GROUPED.fullmatch(label)) and (
        thousands or not _MAYBE_GROUPED.fullmatch(label)
    ):
        label = label.replace(grouped[1], "")
    label = label.replace(",", ".")
    if not _NUMBER.fullmatch(label) or re.match(r"0+[eE]0*[1-9]", label):  # 0e12 is a hash
        return None
    return Decimal(label)


def numbers(labels: Sequence[str]) -> list[Decimal | None]:
    """Return the number that each label spells, in the light of the others."""
    if are_sections(labels):
        return [None] * len(labels)
    thousands = any(len(label) >= 3 and label.isdecimal() for label in labels)
    return [number(label, thousands=thousands) for label in labels]


def whole_numbers(labels: Sequence[str]) -> list[int] | None:
    """Return the labels as whole numbers, if each is plainly one. Beside 2, 1.000 is not."""
    whole = [int(x) for x in numbers(labels) if x is not None and x == int(x)]
    are_alike = len({_MAYBE_GROUPED.fullmatch(label) is None for label in labels}) < 2
    return whole if are_alike and len(whole) == len(labels) else None


def are_sections(labels: Sequence[str]) -> bool:
    """Return whether labels count as sections do, where 1.10 follows 1.9 and is not 1.1."""
    found = {(int(m[1]), int(m[2])) for m in map(_SECTION.fullmatch, labels) if m}
    return len(found) == len(labels) and any({(k, 9), (k, 10)} <= found for k, _ in found)


def require_names(labels: Labels, *, heading: bool = False) -> None:
    """Refuse a mark for a missing value, a comment, or a number that a spreadsheet cut short."""
    names = set(labels.texts)
    # Across the top, among EU and ASIA, NA is North America.
    codes = heading and len(names) > 1 and all(re.fullmatch("[A-Z]{2,5}", x) for x in names)
    for k, text in enumerate(labels.texts):
        if text.isdigit():
            continue
        if is_missing(text) and not (codes and text == "NA"):
            raise BadInput(
                f"{labels.place(k)}: the {labels.what} is {quoted(text)}, a missing value; "
                "fill it in or remove it, or rename it if it is a name"
            )
        if _SHORTENED.fullmatch(text):
            why = "is a long number that a spreadsheet cut short; format its cell as text"
            raise BadInput(labels.fault(k, why))
        name, _, rest = text.partition("#")
        if _REMARK.fullmatch(text[:200]) or (name in names and rest[:1].isalpha()):
            why = "seems to end in a comment; remove that, or rename it if it is a name"
            raise BadInput(labels.fault(k, why))


def require_distinct(labels: Labels, *, loosely: bool = False) -> None:
    """Refuse two spellings of one number or name. ``loosely``, case and spaces are spelling."""
    texts = labels.texts
    seen: dict[object, int] = {}
    for k, (text, value) in enumerate(zip(texts, numbers(texts), strict=True)):
        look = value if value is not None else _loosely(text) if loosely else _as_seen(text)
        if (j := seen.setdefault(look, k)) != k:
            raise _twice(labels, j, k)


def _twice(labels: Labels, j: int, k: int) -> BadInput:
    text, other = labels.texts[k], labels.texts[j]
    also = "" if labels.place(j) == labels.place(k) else f", here and on {labels.place(j)}"
    spelling = f", spelt {text[:30]!a} and {other[:30]!a}; spell them alike, or rename one"
    return BadInput(labels.fault(k, f"stands twice{also}{spelling * (other != text)}"))


def _as_seen(name: str) -> str:
    """Return the same text for names that no reader could tell apart."""
    if name.isascii():
        return name
    shown = (c for c in unicodedata.normalize("NFC", name) if unicodedata.category(c) != "Cf")
    return "".join(" " if c.isspace() else c for c in shown)


def _loosely(label: str) -> str:
    """Return the same text for labels that are likely one arrival typed in two ways."""
    return "".join(unicodedata.normalize("NFKC", _as_seen(label)).casefold().split()).rstrip(".")
