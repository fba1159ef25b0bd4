"""JSON with exact numbers, no repeated key, no NaN, and limits on size and nesting."""

import json
import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from typing import Any

from matchproof.base.numbers import rational
from matchproof.errors import BadInput, quoted
from matchproof.formats.text import MAX_VALUES, StrPath, decode, read_bytes, source_name, within

FORMAT = 1
MAX_NESTING = 32

# Possessive and willing to end without a quote, so that the scan is linear on any text.
_UP_TO_A_BRACKET = re.compile(r'(?:[^][{}"]++|"(?:[^"\\]++|\\.?)*+"?)*+([][{}]|\Z)', re.DOTALL)
_SURELY_WITHIN_LIMITS = 100
_HINTS = {
    r"/\s*[0-9]": 'write a fraction in quotes, as in "1/3"',
    r"\*?\s*p\b": 'write a probability in p in quotes, as in "3p/4"',
    r"%": 'write a percentage in quotes, as in "25%"',
    r"//|/\*|#": 'JSON has no comments; use the key "note"',
    r"```": "remove the Markdown fence",
    r"['‘’“”„]": "JSON needs straight double quotes",
    r"\.[0-9]": "write 0.5, not .5",
    r"[]}]": "look for a comma or a bracket too many",
    r"\s*\Z": "the file is cut short",
}


class _Typed(Decimal):
    """A decimal that prints as it was typed, so that a message shows the file's own text."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __str__(self) -> str:
        return self.text

    __repr__ = __str__


@dataclass(frozen=True)
class _Flaw:
    """Stands for a refused value until its place is known."""

    reason: str

    def __repr__(self) -> str:
        return "…"


def read_json(path: StrPath) -> Any:
    """Return the content of a JSON file, with numbers as ``int`` or ``Decimal``."""
    data = read_bytes(path)
    with within(source_name(path)):
        return parse_json(decode(data))


def parse_json(text: str) -> Any:
    """Return the value that ``text`` holds, with numbers as ``int`` or ``Decimal``.

    >>> parse_json('{"a": [1, 0.1]}')
    {'a': [1, 0.1]}
    """
    _require_limits(text)
    flaws: list[_Flaw] = []

    def flaw(reason: str) -> _Flaw:
        flaws.append(_Flaw(reason))
        return flaws[-1]

    @cache
    def number(typed: str) -> object:
        if len(typed) > _SURELY_WITHIN_LIMITS or typed.strip("-.0123456789"):
            try:
                rational(typed, "")
            except BadInput as error:
                return flaw(str(error).removeprefix(": "))
        return int(typed) if typed.lstrip("-").isdigit() else _Typed(typed)

    def unique(pairs: list[tuple[str, Any]]) -> object:
        if len(found := dict(pairs)) == len(pairs):
            return found
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        first, second, *_ = (quoted(value) for k, value in pairs if k == key)
        return flaw(f"the key {quoted(key)} stands twice, with {first} and with {second}")

    try:
        value = json.loads(
            text,
            object_pairs_hook=unique,
            parse_int=number,
            parse_float=number,
            parse_constant=number,
        )
    except json.JSONDecodeError as error:
        raise _syntax_error(error) from None
    if flaws:
        raise BadInput(_first_flaw(value, ()))
    return value


def _require_limits(text: str) -> None:
    if text.count(",") > MAX_VALUES:
        raise BadInput(f"has more values than the limit of {MAX_VALUES:,}")
    depth = 0
    for count, match in enumerate(_UP_TO_A_BRACKET.finditer(text)):
        depth += 1 if match[1] in ("[", "{") else -1
        if depth <= 0:  # the value ends here, and the parser will go no further
            return
        if depth > MAX_NESTING:
            line = text.count("\n", 0, match.end()) + 1
            raise BadInput(f"line {line}: brackets are nested past the limit of {MAX_NESTING}")
        if count > MAX_VALUES:
            raise BadInput(f"has more brackets than the limit of {MAX_VALUES:,}")


def _syntax_error(error: json.JSONDecodeError) -> BadInput:
    rest = error.doc[error.pos :].lstrip()
    what = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    start = max(error.pos - error.colno + 1, error.pos - 16)
    near = error.doc[start : error.pos + 16].partition("\n")[0].strip()
    hint = next((f"; {hint}" for sign, hint in _HINTS.items() if re.match(sign, rest)), "")
    return BadInput(
        f"line {error.lineno}, column {error.colno}: not valid JSON"
        f"{f' near {quoted(near)}' if near else ''}: {what}{hint}"
    )


def _first_flaw(value: object, path: tuple[str | int, ...]) -> str | None:
    if isinstance(value, _Flaw):
        steps = [f"item {step}" if isinstance(step, int) else quoted(step) for step in path]
        return f"{', '.join(steps) or 'at the top level'}: {value.reason}"
    if isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
            if found := _first_flaw(inner, (*path, step)):
                return found
    return None


def require_object(value: object, what: str) -> Mapping[str, Any]:
    """Return the JSON object of a stored file, unless its ``format`` is one not known here."""
    if not isinstance(value, Mapping):
        raise BadInput(f"expected {what}, which is an object in {{ }}, but got {quoted(value)}")
    version = rational(value.get("format", FORMAT), "format")
    if version != FORMAT:
        newer = version > FORMAT and version.q == 1
        raise BadInput(
            f"format {quoted(value['format'])} is "
            + ("newer than this release; upgrade matchproof" if newer else "unknown")
            + f" (it reads format {FORMAT})"
        )
    return value


def require_list(value: object, key: str, of: str = "") -> list[object]:
    """Return the value of ``key``, which must be a list."""
    if not isinstance(value, list):
        raise BadInput(f"{key}: expected a list{of}, got {quoted(value)}")
    return value


def require_keys(
    found: Mapping[str, object], required: Collection[str], optional: Collection[str] = ()
) -> None:
    """Refuse an object with a key too many or too few."""
    known = [*required, *optional]
    for key in found:
        if key not in known:
            raise BadInput(f"unknown key {quoted(key)}; {suggestion(key, known)}")
    for key in required:
        if key not in found:
            raise BadInput(f"the key {quoted(key)} is missing")


def suggestion(word: object, known: Collection[str]) -> str:
    """Return the end of a message about an unknown word: the likely one, or else all."""
    close = get_close_matches(str(word)[:40].casefold(), known, n=1)
    return f"did you mean {close[0]!r}?" if close else f"expected {', '.join(map(repr, known))}"


def render_json(value: Mapping[str, object]) -> str:
    """Return readable JSON: a line for each key, and for each row of a list of rows."""
    # json leaves C1 controls and direction marks as they are, and a terminal would act on them.
    lines = _render(value, "").split("\n")
    return "".join(f"{line if line.isprintable() else _escape(line)}\n" for line in lines)


def _render(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, Mapping) and (not indent or any(map(_is_container, value.values()))):
        items = [f"{inner}{_flat(key)}: {_render(x, inner)}" for key, x in value.items()]
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(value, list) and any(map(_is_container, value)):
        return "[\n" + ",\n".join(inner + _flat(row) for row in value) + f"\n{indent}]"
    return _flat(value)


def _is_container(value: object) -> bool:
    return isinstance(value, list | dict)


def _flat(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _escape(line: str) -> str:
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in line)
