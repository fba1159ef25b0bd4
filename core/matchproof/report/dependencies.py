"""The graph of which claim rests on which, as SVG whose nodes link to the ledger."""

import random
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

from matchproof.claims.ledger import Entry
from matchproof.report.markup import Html, tag
from matchproof.report.statuses import MARKS

# Narrow enough for four columns to be legible on a phone.
_WIDTH, _HEIGHT, _ACROSS, _DOWN, _PASSAGE = 86, 36, 42, 10, 4
_LETTERS_IN_A_BOX = 13
_TRIES, _SWEEPS = 20, 6


class _Node(NamedTuple):
    """A claim, or the place where an arrow from it passes through a column."""

    column: int
    claim: str
    passing: bool = False

    @property
    def height(self) -> int:
        return _PASSAGE if self.passing else _HEIGHT

    @property
    def left(self) -> int:
        return self.column * (_WIDTH + _ACROSS)


Link = tuple[_Node, _Node]


def linked(ledger: Sequence[Entry]) -> dict[str, list[str]]:
    """Return what each claim rests on, for the claims at either end of an arrow."""
    ids = {entry.id for entry in ledger}
    below = {entry.id: [name for name in entry.rests_on if name in ids] for entry in ledger}
    used = {name for names in below.values() for name in names}
    return {claim: names for claim, names in below.items() if names or claim in used}


def dependency_graph(ledger: Sequence[Entry]) -> Html:
    """Return the graph of the `linked` claims. An arrow leads to the claim that uses another."""
    below = linked(ledger)
    nodes: dict[str, _Node] = {}
    for claim in TopologicalSorter(below).static_order():
        nodes[claim] = _Node(max((nodes[b].column + 1 for b in below[claim]), default=0), claim)
    links: list[Link] = []
    for claim, names in below.items():
        for name in names:
            between = range(nodes[name].column + 1, nodes[claim].column)
            links += pairwise([nodes[name], *(_Node(c, name, True) for c in between), nodes[claim]])
    y: dict[_Node, float] = {}
    for part in _components(list(dict.fromkeys(links))):
        start = max(y.values()) + _HEIGHT + 2 * _DOWN if y else _HEIGHT / 2
        y |= {node: start + height for node, height in _heights(part).items()}
    width, height = max(n.left for n in y) + _WIDTH, max(y.values()) + _HEIGHT / 2
    head = tag("path", d="M0 0L8 3.5L0 7z")
    size = {"markerWidth": 8, "markerHeight": 7, "markerUnits": "userSpaceOnUse"}
    return tag(
        "svg",
        tag("marker", head, id="arrowhead", refX=1, refY=3.5, **size),
        (_arrow(link, y) for link in dict.fromkeys(links)),
        (_box(e, nodes[e.id].left, y[nodes[e.id]]) for e in ledger if e.id in nodes),
        viewBox=f"-2 -2 {width + 4} {height + 4:.0f}",
        width=round(1.3 * width),
        class_="graph",
        role="group",
        aria_label="Which claim rests on which",
    )


def _components(links: Sequence[Link]) -> list[list[Link]]:
    parts: list[list[Link]] = []
    for link in links:
        touched = [part for part in parts if any(set(link) & set(other) for other in part)]
        parts = [part for part in parts if part not in touched]
        parts.append([*(other for part in touched for other in part), link])
    return sorted(parts, key=len, reverse=True)


def _heights(links: Sequence[Link]) -> dict[_Node, float]:
    """Return the middles of the nodes, from 0 on: the tidiest of several seeded tries."""
    nodes = sorted({node for link in links for node in link})
    near = {node: [a if b == node else b for a, b in links if node in (a, b)] for node in nodes}
    columns = [[n for n in nodes if n.column == c] for c in range(nodes[-1].column + 1)]
    draw, tries = random.Random(0), []
    for _ in range(_TRIES):
        y = {node: draw.uniform(0, len(nodes) * _HEIGHT) for node in nodes}
        for column in (columns + columns[::-1]) * _SWEEPS:
            y |= _spread({node: fmean(y[other] for other in near[node]) for node in column})
        tries.append(y)

    def untidiness(y: Mapping[_Node, float]) -> tuple[int, float]:
        crossings = sum(
            a.column == c.column and (y[a] - y[c]) * (y[b] - y[d]) < 0
            for (a, b), (c, d) in combinations(links, 2)
        )
        return crossings, sum(abs(y[a] - y[b]) for a, b in links)

    best = min(tries, key=untidiness)
    return {node: height - min(best.values()) for node, height in best.items()}


def _spread(wishes: Mapping[_Node, float]) -> dict[_Node, float]:
    """Return the heights nearest to those wished for at which no two nodes touch."""
    from scipy.optimize import isotonic_regression

    order = sorted(wishes, key=wishes.__getitem__)
    packed = [0.0]
    for above, node in pairwise(order):
        packed.append(packed[-1] + (above.height + node.height) / 2 + _DOWN)
    shifts = isotonic_regression([wishes[n] - at for n, at in zip(order, packed, strict=True)]).x
    return {node: at + float(by) for node, at, by in zip(order, packed, shifts, strict=True)}


def _arrow(link: Link, y: Mapping[_Node, float]) -> Html:
    source, target = link
    start, end = source.left + _WIDTH, target.left - (0 if target.passing else 7)
    bend, y0, y1 = (end - start) // 3, round(y[source]), round(y[target])
    curve = f"M{start} {y0}C{start + bend} {y0} {end - bend} {y1} {end} {y1}"
    if target.passing:
        return tag("path", d=f"{curve}h{_WIDTH}", class_="arrow")
    return tag("path", d=curve, class_="arrow", marker_end="url(#arrowhead)")


def _box(entry: Entry, left: int, y: float) -> Html:
    middle, status = left + _WIDTH // 2, entry.status
    squeezed = {"textLength": _WIDTH - 8, "lengthAdjust": "spacingAndGlyphs"}
    fit = squeezed if len(entry.id) > _LETTERS_IN_A_BOX else {}
    return tag(
        "a",
        tag("title", entry.statement),
        tag("rect", x=left, y=round(y) - _HEIGHT // 2, width=_WIDTH, height=_HEIGHT, rx=5),
        tag("text", entry.id, x=middle, y=round(y) - 2, **fit),
        tag("text", f"{MARKS[status]} {status}", x=middle, y=round(y) + 12, class_="status"),
        href=f"#{entry.id}",
        class_=status,
    )
