"""What a formula says: prose and mathematics, ready to be set as text, MathML or LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Symbol:
    """A name, a number, a sign or a space, within mathematics."""

    text: str


@dataclass(frozen=True)
class Script:
    """A base with an index, if the sign is ``_``, or with an exponent, if it is ``^``."""

    base: Phrase
    sign: str
    script: Phrase


Phrase: TypeAlias = "tuple[str | Symbol | Script, ...]"
"""Its strings are prose."""

PLACE = re.compile(r"\{(\d?)(?::\w+)?\}")
"""Where an argument stands in a template, as ``{}``, ``{1}`` or ``{1:nat}``."""
_UNIT = re.compile(rf"[_^]?(?:{PLACE.pattern}|[A-Za-z]+\*?|\d+(?:\.\d+)?|.)")


def phrase(template: str, *arguments: Phrase) -> Phrase:
    """Return a template with its arguments. Its mathematics stands between dollars.

    >>> phrase("so $p_{}$", (Symbol("i"),))
    ('so ', Script(base=(Symbol(text='p'),), sign='_', script=(Symbol(text='i'),)))
    """
    units: list[Phrase] = []
    for k, stretch in enumerate(template.split("$")):
        units += _mathematics(stretch, arguments) if k % 2 else _prose(stretch, arguments)
    return tuple(piece for unit in units for piece in unit if piece)


def _prose(text: str, arguments: tuple[Phrase, ...]) -> Iterator[Phrase]:
    for k, part in enumerate(PLACE.split(text)):
        yield arguments[int(part or 0)] if k % 2 else (part,)


def _mathematics(text: str, arguments: tuple[Phrase, ...]) -> list[Phrase]:
    def unit(token: str) -> Phrase:
        place = PLACE.fullmatch(token)
        return arguments[int(place[1] or 0)] if place else (Symbol(token),)

    units: list[Phrase] = []
    for token in (match[0] for match in _UNIT.finditer(text)):
        if token[0] not in "_^":
            units.append(unit(token))
        else:  # an index such as "it" is two letters
            script = tuple(map(Symbol, token[1:])) if token[1:].isalpha() else unit(token[1:])
            units.append((Script(units.pop(), token[0], script),))
    return units


def plain(said: Phrase) -> str:
    """Return a phrase as text, as the ledger prints it."""
    return "".join(map(_plain_piece, said))


def _plain_piece(piece: str | Symbol | Script) -> str:
    if not isinstance(piece, Script):
        return piece if isinstance(piece, str) else piece.text
    is_bare = piece.sign == "_" or len(piece.script) == 1
    return (
        plain(piece.base) + piece.sign + ("{}" if is_bare else "({})").format(plain(piece.script))
    )
