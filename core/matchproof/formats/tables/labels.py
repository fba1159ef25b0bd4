"""The labels of a table's rows and columns: which are numbers, and which name no vertex."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import vocabulary
from matchproof.formats.tables.vocabulary import folded, starts_with, words_of

COMMENT_MARK = re.compile(r"[#＃%;!*]+|//+|/\*|--+|<!--|REM\s")

_NUMBER = re.compile(
    r"[+-]?(?:\d{1,100}(?:\.\d{0,100})?|\.\d{1,100})(?:[eE](?:[+-]\d{1,3}|\d\d?))?"
)
# As a spreadsheet keeps a number for text, and as numpy shows one.
_WRAPPED = re.compile(r"""'([^']+)'?|="(.+)"|(?:np|numpy)\.\w+\((.+)\)""")
_RATIO = re.compile(r"([0-9]{1,9})/([1-9][0-9]{0,8})|([0-9]{1,9}) ?%")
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
    if (grouped := _GROUPED.fullmatch(label)) and (thousands or not may_be_thousands(label)):
        label = label.replace(grouped[1], "")
    label = label.replace(",", ".")
    if not _NUMBER.fullmatch(label) or re.match(r"0+[eE]0*[1-9]", label):  # 0e12 is a hash
        return None
    return Decimal(label)


def may_be_thousands(label: str) -> bool:
    """Return whether a label is one number to the English and another to the Germans."""
    return _MAYBE_GROUPED.fullmatch(label) is not None


def numbers(labels: Sequence[str]) -> list[Decimal | None]:
    """Return the number that each label spells, in the light of the others."""
    sections = {(int(m[1]), int(m[2])) for m in map(_SECTION.fullmatch, labels) if m}
    if len(sections) == len(labels) and any({(k, 9), (k, 10)} <= sections for k, _ in sections):
        return [None] * len(labels)  # 1.10 follows 1.9, and is not 1.1
    thousands = any(len(label) == 3 and label.isdecimal() for label in labels)
    return [number(label, thousands=thousands) for label in labels]


def patterns(labels: Sequence[str]) -> list[Hashable | None]:
    """Return the series, such as t1, t2 or a, b, that each label could belong to, if any."""
    letters = {ord(label) for label in labels if len(label) == 1 and label.isalpha()}

    def pattern(label: str) -> Hashable | None:
        if label.isdigit() or number(label) is not None:
            return "number"
        if len(label) == 1 and label.isalpha():
            near = letters & {ord(label) - 1, ord(label) + 1}
            return "letter" if near or (len(letters) == 1 and label in "aAxX") else None
        words = words_of(label)
        for k, sequence in enumerate(vocabulary.SEQUENCES):
            if "".join(words) in sequence:
                return k
        shape = ["" if w.isdigit() or (len(w) == 1 and w.isascii()) else w for w in words]
        return tuple(shape) if "" in shape else None

    return [pattern(label) for label in labels]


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
    for k, text in enumerate(texts):
        if (j := seen.get(_other_reading(text), k)) != k:
            raise _twice(labels, min(j, k), max(j, k))


def require_rows_of_arrivals(labels: Labels, may_weigh: Sequence[bool]) -> None:
    """Refuse a row of a matrix whose label sets it apart. ``may_weigh``: it could hold weights."""
    texts, series = labels.texts, patterns(labels.texts)
    has_digits = [any(map(str.isdigit, text)) for text in texts]
    numbered = Counter(p for p, has in zip(series, has_digits, strict=True) if p and has)
    usual, count = next(iter(numbered.most_common(1)), (None, 0))
    if usual == "number":
        words = {k for k, p in enumerate(series) if p != usual and not texts[k][:1].isdigit()}
        most = 2 * count
    else:
        words = {k for k, has in enumerate(has_digits) if not has and count}
        most = count
    for k, text in enumerate(texts):
        is_odd = k in words and len(words) <= most and folded(text) not in vocabulary.TIMES
        is_outer = k in (0, len(texts) - 1) or k in words
        if is_odd and (usual == "number" or may_weigh[k]):
            why = "is a word among numbered rows"
        elif is_outer and not has_digits[k] and starts_with(text, vocabulary.WEIGHTS):
            why = "may hold no probabilities"
        else:
            continue
        raise BadInput(
            f"{labels.place(k)}: the row {quoted(text)} {why}; name it 'weight' if it holds "
            "the weights, number it if it is an arrival, or else remove it"
        )


def require_order(labels: Labels) -> None:
    """Refuse rows whose numbers would put them in another order."""
    times = [
        (int(time), t)
        for t, time in enumerate(numbers(labels.texts))
        if time is not None and time == int(time) and not may_be_thousands(labels.texts[t])
    ]
    for (before, _), (time, t) in pairwise(times):
        if time < before:
            raise BadInput(
                f"{labels.place(t)}: arrival {time} stands below arrival {before}, so their "
                "order is ambiguous; sort or renumber the rows"
            )


def _other_reading(label: str) -> Decimal | Fraction | None:
    """Return what 1,000 or 1/2 or 50% may stand for, though each may also be a name."""
    if may_be_thousands(label):
        return number(label, thousands=True)
    if ratio := _RATIO.fullmatch(label):
        return Fraction(int(ratio[1] or ratio[3]), int(ratio[2] or 100))
    return None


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
