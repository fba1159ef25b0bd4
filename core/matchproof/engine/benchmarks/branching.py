"""OPT with independent rewards by branch and bound, which is quick where the graph is sparse.

A state is one bit mask of the waiting arrivals and free resources. Its value is kept times the
graph's scale, so every division is exact. proofs/notes/methods.md proves the four rules:
components add up, a private resource beats lesser edges, an arrival without a choice goes first,
and the bound on what a success is worth.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from math import log2
from typing import NamedTuple

from flint import fmpq

from matchproof.engine.graph import Graph, Row, arrival_classes, mask, resource_classes
from matchproof.engine.limits import Guard

Live = list[int]
"""Each vertex's neighbours, by the edges that no private resource has beaten. Last comes the mask
of the vertices v that have such an edge to v + 1."""
Component = tuple[int, Live]

WORD_VERTICES = 62
"""Up to this many vertices, a state fits a machine word."""

_DONE: Component = 0, []
_BYTES_PER_STATE = 130
_REPORT_STEPS = 500
_RIVALS = 4
"""The bound on a success looks at this many other arrivals."""
_PATH_POWER = 3
"""The work on a path grows with at most this power of its length."""


class Forecast(NamedTuple):
    spent: float
    ahead: float
    """The seconds still to come, more likely too few than too many."""
    memory: float


class _Arrival(NamedTuple):
    row: Row
    d: int
    worth: Row
    """Each edge's p·r, times d."""
    share: int
    """The scale over d."""


def without_beaten_edges(graph: Graph) -> Graph:
    """Return a graph with the same OPT, in order too, and no edge that a private resource beats."""
    rows, columns = [dict(row) for row in graph.rows], graph.columns()
    private = [i for i, column in enumerate(columns) if len(column) == 1]
    private.sort(key=lambda i: -graph.r[i] * sum(columns[i].values()))
    for i in private:
        for t, a in columns[i].items():
            for j in [j for j, b in rows[t].items() if j != i and b * graph.r[j] <= a * graph.r[i]]:
                del rows[t][j], columns[j][t]
                if len(columns[j]) == 1:
                    private.append(j)
    return graph._replace(rows=rows)


def setup_cost(graph: Graph) -> tuple[float, float]:
    """Return the seconds and the bytes that making a `BranchAndBound` takes."""
    vertices = graph.n + graph.m
    return graph.edges * (2e-6 + 3e-11 * vertices), 200 * graph.edges + vertices**2 / 6


def value(graph: Graph, guard: Guard) -> fmpq:
    """Return OPT."""
    search = BranchAndBound(graph)
    for forecast in search.whole():
        guard.watch(search.stage, memory=forecast.memory)
    return search.value


class BranchAndBound:
    """The values of the states met so far. Its work comes in slices, with a forecast after each."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._scale, n = graph, graph.scale(), graph.n
        neighbours = [[n + t for t in column] for column in graph.columns()]
        neighbours += map(list, graph.rows)
        # Numbered depth first, the vertices of a long path get bits side by side.
        order = _depth_first(neighbours)
        place = self._place = dict(zip(order, range(len(order)), strict=True))
        edges = [mask([place[u] for u in neighbours[v]]) for v in order]
        self._edges = [*edges, mask([v for v, near in enumerate(edges) if near >> v + 1 & 1])]
        self._junctions = mask([v for v, near in enumerate(edges) if near & ~(5 << v >> 1)])
        self._resources = mask([place[i] for i in range(n)])
        self._everything = mask([v for v, near in enumerate(edges) if near])
        self._twins = [0] * len(order)
        for shift, classes in ((0, resource_classes(graph)), (n, arrival_classes(graph))):
            for like in classes:
                twins = mask(places := [place[v + shift] for v in like])
                for v in places:
                    self._twins[v] = twins
        self._r = {place[i]: r for i, r in enumerate(graph.r)}
        shares = {d: self._scale // d for d in set(graph.d)}
        self._arrivals = {
            place[n + t]: _Arrival(
                {place[i]: a for i, a in row.items()},
                d,
                {place[i]: a * graph.r[i] for i, a in row.items()},
                shares[d],
            )
            for t, (row, d) in enumerate(zip(graph.rows, graph.d, strict=True))
        }
        self._known = {0: 0}
        self._steps = 0
        self._step_seconds = 1.4e-6 + 2e-9 * len(order) + 4e-10 * graph.bits

    @property
    def value(self) -> fmpq:
        """OPT, once `whole` or `growing` has run to its end."""
        return fmpq(self._known[self._everything], self._scale * self._graph.unit)

    @property
    def stage(self) -> str:
        return f"{len(self._known):,} states"

    def whole(self) -> Iterator[Forecast]:
        """Find OPT, with no thought of the work ahead."""
        return self._slices(self._everything)

    def growing(self) -> Iterator[Forecast]:
        """Find OPT with ever more of the arrivals, and forecast the rest from how the work grows.

        Little is wasted, as the whole graph comes to these states when the other arrivals fail.
        The growth over the last doubling is taken to go on as a power of the size. What passes a
        path's power is put down to cycles, and lasts only as far as the cycles multiply too.
        """
        order, cycles = _outward(self._graph)
        m, state, done = len(order), 0, 0
        steps = [1.0]
        while done < m:
            size = min(m, done + 1 + done // 8)
            for v in [self._place[self._graph.n + t] for t in order[done:size]]:
                state |= self._edges[v] and self._edges[v] | 1 << v
            done = size
            steps += [steps[-1]] * (size - len(steps))
            near, tangle = min(m / size, 2), min(m / size, (cycles[m] + 1) / (cycles[size] + 1))
            for spent, _, memory in self._slices(state):
                power = log2(self._steps / (steps[(size + 1) // 2 - (size == 1)] + _REPORT_STEPS))
                growth = near ** min(max(power, 1), _PATH_POWER) * m / size / near
                growth *= tangle ** max(0, power - _PATH_POWER)
                yield Forecast(spent, spent * (growth - 1), memory)
            steps.append(self._steps)

    def _slices(self, state: int) -> Iterator[Forecast]:
        """Work out a state's value, on a stack of our own, as a run may be very long."""
        stack: list[Iterator[Component | None]]
        stack = [self._summed(state, *self._split(state, self._edges, state))]
        due = self._steps + _REPORT_STEPS
        while stack:
            if (unknown := next(stack[-1], _DONE)) is _DONE:
                stack.pop()
            elif unknown is not None:
                stack.append(self._best_move(*unknown))
            if self._steps > due:
                due = self._steps + _REPORT_STEPS
                yield self._so_far()

    def _so_far(self) -> Forecast:
        size = _BYTES_PER_STATE + (self._graph.bits + len(self._edges)) / 7
        return Forecast(self._steps * self._step_seconds, 0, len(self._known) * size)

    def _summed(self, state: int, parts: list[int], live: Live) -> Iterator[Component]:
        """Record the value of a state, yielding each component whose value must be found first."""
        known, total = self._known, 0
        for part in parts:
            if part not in known:
                yield part, live
            total += known[part]
        known[state] = total

    def _split(self, state: int, live: Live, touched: int) -> tuple[list[int], Live]:
        """Drop the edges that private resources beat. Return the components that have an edge, and
        the edges left. ``touched`` holds the vertices that have just lost a neighbour."""
        shared, suspects = live, touched & self._resources
        while suspects:
            i = suspects.bit_length() - 1
            suspects ^= (private := 1 << i)
            if (owner := live[i] & state).bit_count() == 1:
                t = owner.bit_length() - 1
                worth, others = self._arrivals[t].worth, live[t] & state ^ private
                while others:
                    j = others.bit_length() - 1
                    others ^= (beaten := 1 << j)
                    if worth[j] <= worth[i]:
                        live = live.copy() if live is shared else live
                        live[t] ^= beaten
                        live[j] ^= owner
                        if abs(t - j) == 1:
                            live[-1] ^= min(owner, beaten)
                        suspects |= beaten
                        touched |= beaten | owner
        self._steps += 4
        return self._components(state, live, touched), live

    def _components(self, state: int, live: Live, touched: int) -> list[int]:
        """Return the components that have an edge, given that each holds a touched vertex."""
        found, links = list[int](), live[-1] & state & state >> 1
        while touched & touched - 1:
            rest, frontier = state, touched & -touched
            while frontier:
                # The whole stretch of linked bits around a vertex: a carry finds its upper end.
                vertex = frontier & -frontier
                stretch = (links + vertex ^ links) | vertex - (
                    1 << (~links & vertex - 1).bit_length()
                )
                rest ^= stretch
                junctions = stretch & self._junctions if rest & touched else 0
                self._steps += junctions.bit_count() >> 3
                while junctions:
                    v = junctions.bit_length() - 1
                    junctions ^= 1 << v
                    frontier |= live[v]
                if not touched & rest & ~frontier:
                    return [*found, state] if state & state - 1 else found
                frontier &= rest
            if (part := state ^ rest) & part - 1:
                found.append(part)
            state, touched = rest, touched & rest
        return [*found, state] if state & state - 1 else found

    def _best_move(self, part: int, live: Live) -> Iterator[Component | None]:
        """Record the value of a component, yielding each one whose value must be found first, or
        None for a pause."""
        return self._best_of(self._candidates(part, live), part, live)

    def _candidates(self, part: int, live: Live) -> list[tuple[int, int]]:
        """Return arrivals with their free neighbours, among which there is a best move."""
        twins = self._twins
        candidates, waiting = [], part & ~self._resources
        while waiting:
            t = waiting.bit_length() - 1  # like vertices leave in one fixed order
            waiting &= ~twins[t]
            free = live[t] & part
            if not free & ~twins[free.bit_length() - 1]:
                return [(t, free)]
            candidates.append((t, free))
        return candidates

    def _best_of(
        self, candidates: list[tuple[int, int]], part: int, live: Live
    ) -> Iterator[Component]:
        known, twins, moves = self._known, self._twins, []
        for t, free in candidates:
            if (rest := part ^ 1 << t) not in known:
                yield from self._summed(rest, *self._split(rest, live, live[t] & part))
            lost, (_, _, worth, share) = known[rest], self._arrivals[t]
            while free:
                i = free.bit_length() - 1
                free &= ~twins[i]
                moves.append((lost + worth[i] * share, t, i, rest))
        self._steps += len(moves)
        best = 0
        for most, t, i, rest in sorted(moves, reverse=True):
            if most <= best:
                break
            lost, (row, d, _, _) = known[rest], self._arrivals[t]
            if (won := rest ^ 1 << i) not in known:
                if best and lost + row[i] * self._success_bound(rest, live, i) // d <= best:
                    continue
                yield from self._summed(won, *self._split(won, live, (live[t] | live[i]) & won))
            best = max(best, most + row[i] * (known[won] - lost) // d)
        known[part] = best

    def _success_bound(self, state: int, live: Live, i: int) -> int:
        """Return at least r_i + OPT(state without i) − OPT(state)."""
        bound, others, rivals = self._r[i] * self._scale, state ^ 1 << i, live[i] & state
        for _ in range(min(rivals.bit_count(), _RIVALS)):
            t = rivals.bit_length() - 1
            rivals ^= 1 << t
            row, d, worth, share = self._arrivals[t]
            forgone, free = 0, live[t] & others
            while free:
                j = free.bit_length() - 1
                free ^= 1 << j
                forgone = max(forgone, worth[j])
            bound = min(bound, forgone * share + bound * (d - row[i]) // d)
        self._steps += 2
        return bound


def _depth_first(neighbours: list[list[int]]) -> list[int]:
    """Return the vertices in the order of a depth-first search from the thinnest place."""
    seen: dict[int, None] = {}
    stack = sorted(range(len(neighbours)), key=lambda v: -len(neighbours[v]))
    while stack:
        if (v := stack.pop()) not in seen:
            seen[v] = None
            stack += reversed(neighbours[v])
    return list(seen)


def _outward(graph: Graph) -> tuple[list[int], list[int]]:
    """Return the arrivals, spreading from the thinnest place and to the fewest edges first, and
    the number of independent cycles among each number of them."""
    columns, order, cycles = graph.columns(), [], [0]
    queued: set[int] = set()
    seen: set[int] = set()
    for start in sorted(range(graph.m), key=lambda t: len(graph.rows[t])):
        queue = [] if start in queued else [(0, 0, start)]
        queued.add(start)
        while queue:
            order.append(t := heappop(queue)[2])
            fresh = [i for i in graph.rows[t] if i not in seen]
            cycles.append(cycles[-1] + max(0, len(graph.rows[t]) - len(fresh) - 1))
            seen.update(fresh)
            for s in (s for i in fresh for s in columns[i] if s not in queued):
                queued.add(s)
                heappush(queue, (len(graph.rows[s]), len(queued), s))
    return order, cycles
