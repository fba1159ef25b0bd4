"""The file of the game's best algorithm. docs/game.md describes it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flint import fmpq

from matchproof.algorithms.strategy import PrefixMoves, Strategy
from matchproof.base.files import write_atomically
from matchproof.base.numbers import ZERO, rational
from matchproof.errors import BadInput, quoted
from matchproof.formats.instances import stored, to_object
from matchproof.formats.online_bounds import read_shuffled
from matchproof.formats.strict_json import (
    FORMAT,
    read_json,
    render_json,
    require_keys,
    require_list,
    require_object,
)
from matchproof.formats.text import StrPath, file_name, source_name, within
from matchproof.model import Instance, checks

_KIND = "online-algorithm"
_KEYS = ("kind", "resources", "shuffled", "sees_empty", "prefixes")


def save_strategy(strategy: Strategy, path: StrPath) -> None:
    """Write the table. A reader sees the old file or the new, never a part."""
    row, names = strategy.row, strategy.resources.names

    def members(mask: int) -> list[str]:
        return [name for k, name in enumerate(row) if mask >> k & 1]

    def named(numbers: Mapping[int, fmpq]) -> dict[str, int | str]:
        return {row[k]: stored(x) for k, x in numbers.items() if x}

    prefixes = [
        {
            "after": after,
            "arrival": named(dict(enumerate(arrival))),
            "watched": members(watched),
            "moves": [{"free": members(free), "match": named(q)} for free, q in moves.items()],
        }
        for after, arrival, watched, moves in strategy.entries
    ]
    values = (
        _KIND,
        to_object(strategy.resources)["resources"],
        [[names[i] for i in group] for group in strategy.groups],
        strategy.sees_empty,
        prefixes,
    )
    found = {"format": FORMAT, **dict(zip(_KEYS, values, strict=True))}
    write_atomically(Path(file_name(path)), render_json(found))


def load_strategy(path: StrPath) -> Strategy:
    """Return the table in a file."""
    content = read_json(path)
    with within(source_name(path)):
        found = require_object(content, "an algorithm")
        if found.get("kind") != _KIND:
            raise BadInput("is not an algorithm; `matchproof game --algorithm-out` writes one")
        require_keys(found, _KEYS, ("format",))
        resources = Instance(found["resources"], [])
        shuffled = [names for names in read_shuffled(found["shuffled"], resources) if names]
        places = {name: k for k, name in enumerate(name for names in shuffled for name in names)}
        if len(places) < resources.n:
            raise BadInput("shuffled: each resource must stand in one of the lists")
        if not isinstance(sees_empty := found["sees_empty"], bool):
            raise BadInput(f"sees_empty: expected true or false, got {quoted(sees_empty)}")
        entries = []
        for number, entry in enumerate(require_list(found["prefixes"], "prefixes"), 1):
            with within(f"prefix {number}"):
                entries.append(_entry(require_object(entry, "a prefix"), number, places))
        groups = [list(map(resources.names.index, names)) for names in shuffled]
        return Strategy(resources, groups, sees_empty, entries)


def _entry(found: Mapping[str, Any], number: int, places: Mapping[str, int]) -> PrefixMoves:
    def place(name: object) -> int:
        if not isinstance(name, str) or name not in places:
            raise BadInput(f"unknown resource {quoted(name)}")
        return places[name]

    def mask(names: object, key: str) -> int:
        return sum({1 << place(name) for name in require_list(names, key)})

    def chances(given: object, key: str) -> dict[int, fmpq]:
        pairs = require_object(given, key).items()
        return {place(name): checks.probability(x, f"{key}, {quoted(name)}") for name, x in pairs}

    require_keys(found, ("after", "arrival", "watched", "moves"))
    after = rational(found["after"], "after")
    if after.q != 1 or not 0 <= after < number:
        raise BadInput(f"after: expected 0 or an earlier prefix's number, got {quoted(after)}")
    edges, moves = chances(found["arrival"], "arrival"), {}
    for listed in require_list(found["moves"], "moves"):
        require_keys(move := require_object(listed, "a move"), ("free", "match"))
        free, lottery = mask(move["free"], "free"), chances(move["match"], "match")
        if sum(lottery.values(), ZERO) > 1 or not all(
            free >> k & 1 and edges.get(k) for k in lottery
        ):
            raise BadInput("match: expected free neighbours, with chances that sum to at most 1")
        moves[free] = lottery
    arrival = tuple(edges.get(k, ZERO) for k in range(len(places)))
    return PrefixMoves(int(after), arrival, mask(found["watched"], "watched"), moves)
