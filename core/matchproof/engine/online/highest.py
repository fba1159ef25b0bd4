"""The value of a score, by a program over budgets and loads in whole numbers.

A score looks only at an arrival's neighbours, so a resource with none to come is forgotten. Where
the least load wins, the loads are shifted so that the least is 0. In random order a state also
counts the waiting arrivals of each kind. Seeds in steps are not drawn beforehand: a state holds,
for each resource, the range of values that its choices so far leave possible.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import accumulate, compress, groupby
from math import lcm, prod
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.base.numbers import ZERO
from matchproof.engine.graph import bits_of, equal_classes, whole
from matchproof.engine.limits import Guard, capped
from matchproof.engine.online import layers
from matchproof.engine.scores import Scores

Numbers = tuple[int, ...]
Ranges = tuple[tuple[int, int] | None, ...]
"""For each resource, the first of its possible seeds and one past the last; None once forgotten."""
ScoreState = tuple[Numbers, Numbers, Numbers, Ranges]
"""The waiting arrivals, the budgets left, the loads and the seeds. What plays no part is ()."""


class _Turn(NamedTuple):
    """An arrival that can come next."""

    t: int
    weight: int
    """Its chance of coming now, over its denominator, times the layer's scale."""
    waiting: Numbers
    done: Sequence[int]
    """The resources that it is the last to see."""


def value(scores: Scores, seeds: Sequence[Any], guard: Guard | None, *, shuffled: bool) -> fmpq:
    """Return the expected reward with these seeds. If steps are given none, return the mean."""
    graph, total = scores.graph, ZERO
    for bits, weight in graph.law.items():
        total += weight * _given_bits(scores, seeds, bits_of(bits, graph.m), guard, shuffled)
    return total / (sum(graph.law.values()) * graph.unit)


def most_states(scores: Scores) -> float:
    """Return a bound on the states of all layers, for budgets of 1 and no discount. Only a resource
    that was seen before and is seen again counts."""
    graph, g = scores.graph, scores.algorithm.g
    change = [0] * (graph.m + 1)
    for column in filter(None, graph.columns()):
        change[min(column) + 1] += 1
        change[max(column) + 1] -= 1
    heights = len(g.law()) if g else 1
    each = 1 + heights * (heights + 1) // 2
    return sum([capped(each ** min(active, 400)) for active in accumulate(change[:-1])])


def _given_bits(
    scores: Scores, seeds: Sequence[Any], on: Sequence[bool], guard: Guard | None, shuffled: bool
) -> fmpq:
    graph, algorithm = scores.graph, scores.algorithm
    waiting, scales, turns = _shuffled(scores, on) if shuffled else _in_order(scores)
    unknown = _SeedRanges(algorithm.g.law()) if algorithm.g and not seeds else None
    blind, by_load, adwords = algorithm.offers_used_up, scores.by_load, graph.adwords

    def choices(t: int, state: ScoreState) -> Sequence[tuple[int | None, Ranges]]:
        _, left, loads, ranges = state
        options = [i for i in graph.rows[t] if blind or left[i]]
        if len(options) < 2:
            return [(options[0] if options else None, ranges)]
        if by_load:
            return [(min(options, key=loads.__getitem__), ranges)]
        worth: dict[int, Any] = scores.worth[t]
        if loads:
            worth = {i: scores.discount(i, loads[i]) * worth[i] for i in options}
        if unknown is not None:
            return list(unknown.winners(options, worth, ranges))
        if seeds:
            worth = {i: seeds[i] * worth[i] for i in options}
        return [(max(options, key=worth.__getitem__), ranges)]

    def following(
        turn: _Turn, state: ScoreState, ranges: Ranges, i: int | None, spent: int, chance: int
    ) -> tuple[ScoreState, int]:
        _, left, loads, _ = state
        rest, gone = list(left), turn.done
        if i is not None and spent:
            rest[i] -= spent
            gone = gone if rest[i] or blind else [*gone, i]
        for j in turn.done:
            rest[j] = 0
        if loads:
            raised = list(loads)
            if i is not None:
                raised[i] += scores.loads[turn.t][i]
            for j in gone:
                raised[j] = 0
            if by_load and (least := min(compress(raised, rest), default=0)):
                raised = [x - least if x else 0 for x in raised]
            loads = tuple(raised)
        if unknown is not None and gone:
            chance *= unknown.volume([ranges[j] for j in set(gone)])
            ranges = tuple([None if j in gone else x for j, x in enumerate(ranges)])
        return (turn.waiting, tuple(rest), loads, ranges), chance

    def moves(time: int, state: ScoreState) -> tuple[int, list[tuple[Hashable, int]]]:
        gain, left = 0, state[1]
        onward: list[tuple[Hashable, int]] = []
        for turn in turns(time, state[0]):
            t, weight = turn.t, turn.weight
            for i, ranges in choices(t, state):
                won = 0
                if i is not None and left[i] and on[t]:
                    a = graph.rows[t][i]
                    won, spent = (weight, min(a, left[i])) if adwords else (weight * a, 1)
                    gain += won * spent * graph.r[i] * (unknown.volume(ranges) if unknown else 1)
                    onward.append(following(turn, state, ranges, i, spent, won))
                if lost := weight * graph.d[t] - won:
                    onward.append(following(turn, state, ranges, i, 0, lost))
        return gain, onward

    ranges: Ranges = ((0, len(unknown.values)),) * graph.n if unknown else ()
    first: ScoreState = waiting, tuple(graph.b), (0,) * graph.n if scores.loads else (), ranges
    size = 250 + 8 * sum(map(len, first))
    program = layers.LayeredProgram(first, scales, moves, size)
    if algorithm.is_plain_score and not (algorithm.g or shuffled or adwords) and {*graph.b} == {1}:
        program = program._replace(census=partial(_census, scores, on))
    found = layers.value(program, guard)
    return found / unknown.volume(ranges) if unknown else found


def _census(scores: Scores, on: Sequence[bool]) -> Iterator[int]:
    from matchproof.engine.online import census

    return census.layer_sizes(scores, on)


Schedule = tuple[Numbers, Sequence[int], Callable[[int, Numbers], Sequence[_Turn]]]
"""The arrivals that wait at first, each layer's scale, and the turns at a time."""


def _in_order(scores: Scores) -> Schedule:
    rows, last = scores.graph.rows, scores.graph.last_arrivals()
    turns = [[_Turn(t, 1, (), [i for i in row if last[i] == t])] for t, row in enumerate(rows)]
    return (), scores.graph.d, lambda t, _: turns[t]


def _shuffled(scores: Scores, on: Sequence[bool]) -> Schedule:
    graph = scores.graph
    kinds = equal_classes(
        (on[t], graph.d[t], repr([row, scores.worth[t], *scores.loads[t : t + 1]]))
        for t, row in enumerate(graph.rows)
    )
    firsts, common = [like[0] for like in kinds], lcm(*graph.d)

    @lru_cache(maxsize=1 << 14)
    def turns(_: int, waiting: Numbers) -> list[_Turn]:
        found = []
        for c, t in compress(enumerate(firsts), waiting):
            rest = (*waiting[:c], waiting[c] - 1, *waiting[c + 1 :])
            wanted = {i for s in compress(firsts, rest) for i in graph.rows[s]}
            done = [i for i in graph.rows[t] if i not in wanted]
            found.append(_Turn(t, waiting[c] * (common // graph.d[t]), rest, done))
        return found

    counts = tuple(map(len, kinds))
    return counts, [common * k for k in range(graph.m, 0, -1)], turns


class _SeedRanges:
    """Seeds with finitely many values. A state's mass is that of one point of its ranges."""

    def __init__(self, law: dict[Any, fmpq]) -> None:
        self.values: list[Any] = whole(law)[0] if isinstance(next(iter(law)), fmpq) else list(law)
        self._below = [0, *accumulate(whole(law.values())[0])]
        self._beaten = cache(self._beaten_by)

    def volume(self, ranges: Sequence[tuple[int, int] | None]) -> int:
        """Return the number of ways in which the seeds can lie in these ranges."""
        return prod([self._below[x[1]] - self._below[x[0]] for x in ranges if x])

    def winners(
        self, options: Sequence[int], worth: dict[int, Any], ranges: Any
    ) -> Iterator[tuple[int, Ranges]]:
        """Yield each option that can win, with ranges on which it does. They do not overlap."""
        for i in options:
            rivals = [j for j in options if j != i]

            def beaten(k: int, i: int = i, rivals: list[int] = rivals) -> list[Any]:
                score = self.values[k] * worth[i]
                return [self._beaten(score, worth[j], ranges[j], j > i) for j in rivals]

            for narrowed, run in groupby(range(*ranges[i]), beaten):
                if all(narrowed):
                    own, part = list(run), list(ranges)
                    for j, x in zip([i, *rivals], [(own[0], own[-1] + 1), *narrowed], strict=True):
                        part[j] = x
                    yield i, tuple(part)

    def _beaten_by(
        self, score: Any, worth: Any, within: tuple[int, int], on_a_tie: bool
    ) -> tuple[int, int] | None:
        rival = [(k, self.values[k] * worth) for k in range(*within)]
        lost = [k for k, x in rival if x < score or (on_a_tie and x == score)]
        return (lost[0], lost[-1] + 1) if lost else None
