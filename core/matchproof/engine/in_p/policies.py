"""OPT in p, in any order or in the given one, by backward induction.

With independent rewards each state holds its value for all p at once, as polynomials with the ends
of their pieces. That value has no jumps, so a tie at an end needs no care.
"""

from collections.abc import Hashable, Iterator
from typing import Any

from flint import fmpq_poly

from matchproof.base.in_p.algebraic import END, START, Algebraic
from matchproof.base.in_p.functions import FunctionOfP
from matchproof.base.in_p.numbers import NumberInP, exact_in_p
from matchproof.base.in_p.sweep import signs_of
from matchproof.base.numbers import ZERO
from matchproof.engine.definitions import paths
from matchproof.engine.graph import components, mask, members
from matchproof.engine.limits import Guard
from matchproof.model import AnyInstance

Pieces = list[tuple[Algebraic, fmpq_poly]]
"""Each polynomial, after the end of its piece."""
State = tuple[int, int]
"""The waiting arrivals and the free resources."""

_NOTHING: Pieces = [(END, fmpq_poly([]))]
_BYTES_PER_PIECE = 400


def _aligned(f: Pieces, g: Pieces) -> Iterator[tuple[Algebraic, fmpq_poly, fmpq_poly]]:
    """Yield the pieces on which both are polynomials."""
    j = k = 0
    while j < len(f):
        (one, a), (other, b) = f[j], g[k]
        if one is other or one == other:
            j, k = j + 1, k + 1
        elif one < other:
            j += 1
        else:
            one, k = other, k + 1
        yield one, a, b


def _add(pieces: Pieces, end: Algebraic, polynomial: fmpq_poly) -> None:
    if pieces and pieces[-1][1] == polynomial:
        pieces.pop()
    pieces.append((end, polynomial))


def _higher(f: Pieces, g: Pieces) -> Pieces:
    """Return the larger of the two at each p."""
    found: Pieces = []
    start = START
    for end, a, b in _aligned(f, g):
        roots, between = signs_of(a - b)
        passed = 0
        for root in roots:
            if not root < end:
                break
            if start < root:
                _add(found, root, b if between[passed] < 0 else a)
            passed += 1
        _add(found, end, b if between[passed] < 0 else a)
        start = end
    return found


def _sum(f: Pieces, g: Pieces) -> Pieces:
    found: Pieces = []
    for end, a, b in _aligned(f, g):
        _add(found, end, a + b)
    return found


def independent(nu: AnyInstance, guard: Guard, *, in_order: bool) -> FunctionOfP:
    """Return OPT with independent rewards, for probabilities that are polynomials."""
    rows = [{i: exact_in_p(x).top for i, x in row.items() if nu.r[i]} for row in nu.edges]
    neighbours = [mask(row) for row in rows]
    columns = [(r, [row.get(i) for row in rows]) for i, r in enumerate(nu.r)]
    twins, alike = _twins(list(map(repr, columns))), _twins(list(map(repr, rows)))

    def parts(waiting: int, free: int) -> list[State]:
        times = list(members(waiting))
        found = components([list(members(neighbours[t] & free)) for t in times])
        return [(mask([times[k] for k in ks]), mask(resources)) for resources, ks in found]

    def moves(waiting: int, free: int) -> Iterator[tuple[int, int]]:
        """Yield the matches, with one of each class of interchangeable vertices."""
        for t in members(waiting & -waiting if in_order else waiting):
            if not alike[t] & waiting:
                yield from ((t, i) for i in members(neighbours[t] & free) if not twins[i] & free)

    def best(waiting: int, free: int) -> Pieces:
        found = known[waiting & waiting - 1, free] if in_order else _NOTHING
        for t, i in moves(waiting, free):
            chance, rest, worth = rows[t][i], waiting ^ 1 << t, Pieces()
            for end, won, lost in _aligned(known[rest, free ^ 1 << i], known[rest, free]):
                _add(worth, end, lost + chance * (won - lost + nu.r[i]))
            found = _higher(found, worth)
        return found

    known: dict[State, Pieces] = {}
    first = (1 << nu.m) - 1, (1 << nu.n) - 1
    stack: list[tuple[State, list[State] | None]] = [(first, None)]
    size = 0
    while stack:
        if guard.due():
            guard.watch(f"{len(known):,} states", memory=size * _BYTES_PER_PIECE)
        state, apart = stack.pop()
        if state in known:
            continue
        if apart is None:
            waiting, free = state
            needed = apart = parts(waiting, free)
            if apart == [state]:
                tried = [(waiting ^ 1 << t, i) for t, i in moves(waiting, free)]
                needed = [(rest, left) for rest, i in tried for left in (free, free ^ 1 << i)]
            stack += [(state, apart), *((x, None) for x in needed if x not in known)]
            continue
        value = best(*state) if apart == [state] else _NOTHING
        for part in apart if apart != [state] else ():
            value = _sum(value, known[part])
        known[state], size = value, size + len(value)
    pieces = [(end, NumberInP(polynomial)) for end, polynomial in known[first]]
    return FunctionOfP.continuous(pieces, "backward induction")


def _twins(keys: list[Hashable]) -> list[int]:
    """Return for each vertex the earlier ones with the same key."""
    seen: dict[Hashable, int] = {}
    found = []
    for k, key in enumerate(keys):
        found.append(seen.get(key, 0))
        seen[key] = found[-1] | 1 << k
    return found


def on_this_stretch(nu: AnyInstance, guard: Guard, *, in_order: bool) -> NumberInP:
    """Return OPT in any setting by its definition, with each position worked out once."""
    known: dict[str, Any] = {}

    def best(position: paths.Position) -> Any:
        waiting, left, mass = position
        chance = exact_in_p(position.chance)
        position = paths.Position(waiting, left, tuple([(s, q / chance) for s, q in mass]))
        if (key := repr(position)) not in known:
            if guard.due():
                guard.watch(f"{len(known):,} states", memory=len(known) * 2 * len(key))
            worths = (
                sum([reward * after.chance + best(after) for _, reward, after in move.results])
                for move in paths.moves(nu, position, in_order=in_order)
            )
            known[key] = max(worths, default=ZERO)
        return chance * known[key]

    return exact_in_p(best(paths.Position.first(nu)))
