"""Perturbed Greedy by one program over pairs of a seed cell and the budgets left.

A run's cell holds just the comparisons that this run has made, so cells overlap, and there are
far fewer of them than in a partition of the seeds. With equal scores this is Ranking.
"""

import random
from collections.abc import Sequence
from functools import partial
from itertools import combinations
from math import gcd, lcm

from flint import fmpq, fmpz_mat

from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE
from matchproof.engine.compiled import HAS_NUMBA, NUMBA_SECONDS
from matchproof.engine.graph import Graph, Row, product
from matchproof.engine.limits import Guard, Plan, capped
from matchproof.engine.seeds import integrals, logarithms
from matchproof.engine.seeds.integrals import WholeCell, raised
from matchproof.engine.seeds.runs import NOBODY, BudgetState, Turn, first_states, turns

_COUNTLESS = 1e18
_SPARSE_MERGING = 40
"""On a sparse graph so many runs share a cell that the forecast can be this much too high."""
_WORDS_FROM, _WORDS_SPEED = 1.0, 20
"""From this forecast on, machine words repay loading numba. They take that many times less."""
_WORDS_SEEDS, _WORDS_BETA = 20, fmpq(3, 2)
"""Within these, a forest's hooks and its error fit a word, and its series converge in time."""
_WORDS_WIDTH = fmpq(1, 10**15)
"""A width below this part of the most that can be earned is lost in the rounding."""


def _whole_space(score: Sequence[Row], n: int) -> tuple[WholeCell, int]:
    """Return the cell of all seeds, and the number that stands for 1 in it."""
    distinct: list[set[int]] = [set() for _ in range(n)]
    for row in score:
        for i, s in row.items():
            distinct[i].add(s or 1)
    # A path leaves each resource once, and divides there by one of that resource's scores.
    one = product([lcm(*some) for some in distinct])
    return tuple([tuple([one * (i == j) for j in range(n)]) for i in range(n)]), one


def plan(graph: Graph, score: Sequence[Row], width: fmpq, guard: Guard, beta: fmpq) -> Plan:
    """Return the plan for `value`, in machine words where that is quicker and precise enough."""

    def admitted_seconds(seconds: float) -> float:
        """Let a sparse graph start if it may well end in time. It is judged again on the way."""
        least = seconds / _SPARSE_MERGING if 2 * graph.edges <= graph.n * graph.m else seconds
        return least if guard.allows(least) and not guard.allows(seconds) else seconds

    seconds = _seconds(graph, score, guard)
    plain = Plan(admitted_seconds(seconds), 0, partial(value, graph, score, width, guard, beta))
    suits = HAS_NUMBA and 1 < graph.n <= _WORDS_SEEDS and 0 < beta <= _WORDS_BETA
    if seconds < _WORDS_FROM or not suits:
        return plain
    logs = logarithms.rounded(graph, score, beta)
    if width < max(4 * logs.error, logs.most * _WORDS_WIDTH):
        guard.suggest("ask for a larger `width`")
        return plain

    def run() -> Enclosure:
        from matchproof.engine.seeds.words import program

        if (found := program.value(graph, logs, width, guard, beta)) is not None:
            return found
        guard.suggest("ask for a larger `width`")
        return guard.admit(plain).run()

    return Plan(admitted_seconds(NUMBA_SECONDS + seconds / _WORDS_SPEED), 0, run)


def _seconds(graph: Graph, score: Sequence[Row], guard: Guard) -> float:
    """Return a forecast of the cost of `value`, good to a factor of five or so."""
    widest = max(sum(map(bool, row.values())) - t for t, row in enumerate(score))
    least = graph.n * (2e-5 * capped(2**widest) + 1e-7 * graph.n * graph.edges)
    if graph.n == 1 or (graph.n <= 6 and graph.edges <= 24):
        return least
    if graph.n > 50:  # so large that a closer forecast is itself slow
        guard.require_at_least(least)
    # The first count suits few arrivals; the second suits many, where most runs share their cells.
    by_runs = 7e-7 * _terms(graph, [_shortened(row) for row in score], guard)
    return max(least, by_runs if by_runs < 1 else min(by_runs, 1.5e-4 * _regions(score, graph.n)))


def _shortened(row: Row) -> Row:
    """Return scores in about the same ratios with few digits, which are quicker to probe."""
    cuts = {i: max(0, s.bit_length() - 12) for i, s in row.items()}
    least = min(cuts.values(), default=0)
    return {i: s >> cuts[i] << cuts[i] - least for i, s in row.items()}


def _terms(graph: Graph, score: Sequence[Row], guard: Guard) -> float:
    """Return Knuth's estimate of the number of pairs of a run and a forest of its cell: the mean,
    over random descents, of the product of the numbers of branches on the way."""
    everywhere, one = _whole_space(score, graph.n)
    draw, probes, total = random.Random(0), max(2, min(16, 2_000 // graph.m)), 0.0
    for _ in range(probes):
        cell, left, branches = everywhere, list(graph.b), 1.0
        for row, d, worth in zip(graph.rows, graph.d, score, strict=True):
            if guard.due():
                guard.watch("planning")
            split = _winners(cell, [i for i in row if left[i]], worth, one)
            i, cell = draw.choice(split)
            if i != NOBODY:
                costs = [min(row[i], left[i])] if graph.adwords else [1] if row[i] == d else [0, 1]
                left[i] -= draw.choice(costs)
                branches *= len(split) * len(costs)
            if branches > _COUNTLESS:
                return branches
        cell = integrals.rooted(cell, one)
        for _ in range(graph.n):
            guard.watch("planning")
            faces = [face for _, _, face in integrals.facets(cell, one)]
            cell, branches = draw.choice(faces), branches * len(faces)
            if branches > _COUNTLESS:
                return branches
        total += branches
    return total / probes


def _regions(score: Sequence[Row], n: int) -> float:
    """Return a bound on the regions into which all comparisons cut the seeds. It is the number of
    rooted forests in the graph with an edge for each comparison: det(1 + Laplacian)."""
    comparisons = {
        (i, j, a // gcd(a, b), b // gcd(a, b))
        for row in score
        for (i, a), (j, b) in combinations(row.items(), 2)
        if a and b
    }
    matrix = [[int(i == j) for j in range(n)] for i in range(n)]
    for i, j, _, _ in comparisons:
        for here, there in ((i, j), (j, i)):
            matrix[here][here] += 1
            matrix[here][there] -= 1
    return capped(int(fmpz_mat(matrix).det()))


def value(
    graph: Graph, score: Sequence[Row], width: fmpq, guard: Guard, beta: fmpq = ONE
) -> Enclosure:
    """Return the expected reward when each arrival goes to the largest score times g.

    That is g = 1 − e^(β(y − 1)), or 1 − y if ``beta`` is 0.
    """
    n, scale = graph.n, graph.scale()
    everywhere, one = _whole_space(score, n)
    layer: dict[WholeCell, dict[BudgetState, int]] = {everywhere: first_states(graph)}
    earned: dict[WholeCell, int] = {}
    states = 0
    for t, turn in enumerate(turns(graph)):
        d, final, known = graph.d[t], t == graph.m - 1, dict[BudgetState, Turn]()
        after: dict[WholeCell, dict[BudgetState, int]] = {}
        for cell, masses in layer.items():
            splits: dict[tuple[int, ...], list[tuple[int, WholeCell]]] = {}
            for state, mass in masses.items():
                if state not in known:
                    known[state] = turn(state)
                options, outcomes, failure = known[state]
                if (split := splits.get(options)) is None:
                    split = splits[options] = _winners(cell, options, score[t], one)
                for i, part in split:
                    chance, reward, success = outcomes.get(i) or (0, 0, failure)
                    if won := mass * chance // d:
                        earned[part] = earned.get(part, 0) + won * reward
                    if final:
                        continue
                    onward = after.setdefault(part, {})
                    states -= len(onward)
                    for share, following in ((won, success), (mass - won, failure)):
                        if share:
                            onward[following] = onward.get(following, 0) + share
                    states += len(onward)
                if guard.due():
                    ahead = len(earned) * _finishing_seconds(n) + states * (graph.m - t - 1) * 2e-6
                    memory = len(earned) * n * n * (60 + one.bit_length() / 4)
                    memory += states * (150 + scale.bit_length() / 7)
                    memory += len(known) * len(options) * (200 + 8 * n)
                    guard.watch(f"arrival {t + 1:,}, {len(earned):,} cells", ahead, memory)
        layer, states = after, 0
    denominator = scale * sum(graph.law.values()) * graph.unit
    return integrals.weighted_sum(earned, one, denominator, width, guard.watch, beta)


def _finishing_seconds(n: int) -> float:
    """Return the least that integrating costs for each cell."""
    return 1e-6 * n**3


def _winners(
    cell: WholeCell, options: Sequence[int], score: Row, one: int
) -> list[tuple[int, WholeCell]]:
    """Return each option that can have the best score, with the part of the cell where it has."""
    rivals = [(i, score[i]) for i in options if score[i]]
    if len(rivals) <= 1:
        return [(rivals[0][0] if rivals else options[0] if options else NOBODY, cell)]
    found: list[tuple[int, WholeCell]] = []
    for i, own in rivals:
        mine = cell[i]
        for j, other in rivals:
            if j == i:
                continue
            if cell[j][i] * other >= one * own:
                break
            if mine[j] * own < one * other:
                mine = raised(mine, cell[j], other, own)
        else:
            if mine is cell[i]:
                return [(i, cell)]
            rows = [
                mine if k == i else raised(row, mine, row[i], one) if row[i] else row
                for k, row in enumerate(cell)
            ]
            found.append((i, tuple(rows)))
    return found
