"""An instance from a bipartite network of KONECT, whose left side arrives."""

import re
from functools import cache
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE, rational
from matchproof.errors import BadInput, quoted
from matchproof.formats.floats import as_meant
from matchproof.formats.text import MAX_VALUES, numbered_lines
from matchproof.model import Instance

BANNER = re.compile(
    r"\s*%[ \t]*(bip|sym|asym)(?:[ \t]+(\w*(?:weighted|signed)|positive|dynamic)\b|[ \t]*\n)",
    re.IGNORECASE,
)

_SIZES = re.compile(r"%\s*([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})")
_VERTEX = re.compile(r"[0-9]{1,18}")
_BOTH_WAYS = "two lines for each edge, one in each direction, as KONECT lists it only once"
_WITHOUT_WEIGHTS = ("unweighted", "positive")  # in the second, a number counts parallel edges


class _Edge(NamedTuple):
    line: int
    left: int
    right: int
    weight: fmpq


def read_konect(text: str) -> tuple[Instance, str]:
    """Return the instance, and a sentence on how the file was taken."""
    lines = list(numbered_lines(text))
    first, words = lines[0][0], lines[0][1].lower().lstrip("%").split()
    kind = words[1] if len(words) > 1 else "weighted"
    edges = _edges(lines) if words[0] == "bip" or kind == "dynamic" else []
    if kind == "dynamic" and (removal := next((x for x in edges if x.weight < 0), None)):
        raise BadInput(
            f"line {removal.line}: this dynamic network removes an edge here; keep one line for "
            "each edge that exists at the time that you mean, and no other"
        )
    if words[0] != "bip":
        lines_for = "a line for each edge" if words[0] == "asym" else _BOTH_WAYS
        raise BadInput(
            f"line {first}: this KONECT network is {words[0]!r}, not bipartite; to let one copy of "
            "each vertex arrive and make another a resource, write a table with the header "
            f"arrival,resource (and probability, if it has any) and {lines_for}"
        )
    notes = ["KONECT: the left side (first column) arrives, in the order of its numbers"]
    if odd := next((edge for edge in edges if not 0 <= edge.weight <= 1), None):
        if kind not in _WITHOUT_WEIGHTS:
            drop = "remove the lines that are no edges and " * any(x.weight <= 0 for x in edges)
            raise BadInput(
                f"line {odd.line}: the weight {quoted(odd.weight)} is no probability; to give "
                f"every edge probability 1, {drop}write '% bip unweighted' on line {first}"
            )
        notes.append("the third column is ignored")
        edges = [edge._replace(weight=ONE) for edge in edges]
    elif any(edge.weight != 1 for edge in edges):
        notes.append("the third column holds the probabilities")
    found: dict[tuple[int, int], _Edge] = {}
    for edge in edges:
        earlier = found.setdefault((edge.left, edge.right), edge)
        if earlier is not edge and not earlier.weight == edge.weight == 1:
            raise BadInput(
                f"line {edge.line}: the edge stands twice, here and on line {earlier.line}"
            )
    if len(found) < len(edges):
        notes.append("a repeated edge counts once")
    left, right = {edge.left for edge in edges}, {edge.right for edge in edges}
    if len(lines) > 1 and (sizes := _SIZES.fullmatch(lines[1][1])):
        count, m, n = map(int, sizes.groups())
        _require_sizes(lines[1][0], count, m, n, edges, len(found))
        left, right = set(range(1, m + 1)), set(range(1, n + 1))
    position = {vertex: i for i, vertex in enumerate(sorted(right))}
    rows: dict[int, dict[int, fmpq]] = {vertex: {} for vertex in sorted(left)}
    for (t, i), edge in sorted(found.items()):
        rows[t][position[i]] = edge.weight
    nu = Instance.trusted([ONE] * len(position), rows.values(), names=list(map(str, position)))
    return nu, "; ".join(notes)


def _edges(lines: list[tuple[int, str]]) -> list[_Edge]:
    weight = cache(lambda cell: rational(as_meant(cell, "the third column"), "the weight"))
    edges: list[_Edge] = []
    width = 0
    for line, content in lines:
        if content.startswith("%"):
            continue
        cells = content.split() if " " in content or "\t" in content else content.split(",")
        width = width or len(cells)
        if not (2 <= len(cells) == width <= 4 and all(map(_VERTEX.fullmatch, cells[:2]))):
            raise BadInput(
                f"line {line}: expected the numbers of two vertices, and then a weight and a time "
                f"on all lines or on none, got {quoted(content)}"
            )
        try:
            p = weight(cells[2]) if width > 2 else ONE
        except BadInput as error:
            raise BadInput(f"line {line}, {error}") from None
        edges.append(_Edge(line, int(cells[0]), int(cells[1]), p))
    return edges


def _require_sizes(
    line: int, count: int, m: int, n: int, edges: list[_Edge], distinct: int
) -> None:
    if m + n > MAX_VALUES:
        raise BadInput(f"line {line}: more vertices than the limit of {MAX_VALUES:,}")
    if count not in (len(edges), distinct):
        raise BadInput(
            f"line {line}: states {count:,} edges, but {len(edges):,} follow; "
            "if the file is whole, correct that number"
        )
    for edge in edges:
        if not (1 <= edge.left <= m and 1 <= edge.right <= n):
            raise BadInput(
                f"line {edge.line}: the edge ({edge.left}, {edge.right}) is outside the sides of "
                f"1 to {m} and 1 to {n} that line {line} states"
            )
