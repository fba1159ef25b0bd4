"""The limit of a score without a discount.

Given its seeds, each arrival has an order of preference. It stays with its first free neighbour
until that is used up, and then goes on to the next. So the free set is a chain that only falls.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import groupby
from math import inf
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import END, START
from matchproof.base.in_p.numbers import NumberInP, P, exact_in_p
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine import orders
from matchproof.engine.in_p.online import explaining_crashes
from matchproof.engine.limits import Guard, capped
from matchproof.engine.seeds import cells, integrals
from matchproof.engine.vanishing import exponentials
from matchproof.engine.vanishing.exponentials import Limit, Moves, Number, Terms
from matchproof.model import AnyInstance

Resources = tuple[int, ...]
Preferences = tuple[Resources, ...]
"""For each phase its neighbours, the most wanted first."""

_METHOD = "chain of free sets"
_SECONDS_PER_ORDER, _BYTES_PER_ORDER = 1e-5, 500


class Phase(NamedTuple):
    """Equal arrivals in a row, which act as one."""

    first: int
    """The first of them."""
    rates: dict[int, fmpq]


def phases_of(nu: AnyInstance) -> list[Phase]:
    """Return the phases that have an edge."""
    runs = [list(run) for _, run in groupby(range(nu.m), key=lambda t: repr(nu.edges[t]))]
    found = [Phase(run[0], {i: p * len(run) for i, p in nu.edges[run[0]].items()}) for run in runs]
    return [phase for phase in found if phase.rates]


def labels_of(nu: AnyInstance, phases: Sequence[Phase]) -> list[list[int | None]]:
    """Return, before each phase and after the last, the first resource that has the same weight
    and the same edges from then on as each resource; None for one without such edges."""
    found: list[list[int | None]] = [[None] * nu.n]
    for phase in reversed(phases):
        first: dict[Hashable, int] = {}
        keys = [(found[-1][i], phase.rates.get(i)) for i in range(nu.n)]
        found.append(
            [
                None if key == (None, None) else first.setdefault(repr((key, nu.r[i])), i)
                for i, key in enumerate(keys)
            ]
        )
    return found[::-1]


@lru_cache(maxsize=1 << 14)
def _used_up(rates: tuple[str, ...]) -> list[Terms]:
    """Return the chance that just the first 0, 1, 2, … of these are used up in one phase."""

    def exits(k: int) -> dict[int, fmpq]:
        return {k + 1: fmpq(rates[k])} if k < len(rates) else {}

    return list(exponentials.after_unit_time(range(len(rates) + 1), exits).values())


def _turns(
    nu: AnyInstance, phases: Sequence[Phase], number: Number
) -> Callable[[int, Resources], tuple[Any, list[Any]]]:
    """Return what a phase earns on a queue of resources, and the chances of `_used_up`."""
    rates = [{i: str(rate) for i, rate in phase.rates.items()} for phase in phases]
    weights = list(map(str, nu.r))

    @lru_cache(maxsize=1 << 14)
    def alike(queue: tuple[str, ...], rewards: tuple[str, ...]) -> tuple[Any, list[Any]]:
        chances, gain, earned = list(map(number, _used_up(queue))), number({}), ZERO
        for chance, reward in zip(chances[1:], rewards, strict=True):
            earned += fmpq(reward)
            gain += chance * earned
        return gain, chances

    return lambda t, queue: alike(
        tuple([rates[t][i] for i in queue]), tuple([weights[i] for i in queue])
    )


def _expected(
    program: exponentials.Program, phases: Sequence[Phase], width: fmpq, guard: Guard
) -> Limit:
    rates = [rate for phase in phases for rate in phase.rates.values()]
    return exponentials.expected(program, len(phases), rates, width, guard, _METHOD)


def _with_preferences(
    nu: AnyInstance, phases: Sequence[Phase], wanted: Preferences, width: fmpq, guard: Guard
) -> Limit:
    last = {i: t for t, queue in enumerate(wanted) for i in queue}

    def program(number: Number) -> tuple[dict[frozenset[int], fmpq], Moves]:
        turn = _turns(nu, phases, number)

        def moves(t: int, free: frozenset[int]) -> tuple[Any, list[tuple[Hashable, Any]]]:
            queue = tuple([i for i in wanted[t] if i in free])
            gain, chances = turn(t, queue)
            rest = free.difference([i for i in queue if last[i] == t])
            return gain, [(rest.difference(queue[:k]), x) for k, x in enumerate(chances)]

        return {frozenset(last): ONE}, moves

    return _expected(program, phases, width, guard)


def _ranking(nu: AnyInstance, phases: Sequence[Phase], width: fmpq, guard: Guard) -> Limit:
    """A state lists the free resources by rank, each under its label, so that orders merge."""
    labels = labels_of(nu, phases)
    classes = [[i for i, x in enumerate(labels[0]) if x == label] for label in set(labels[0])]
    count = orders.count(classes)
    guard.require_at_least(
        capped(count) * nu.n * _SECONDS_PER_ORDER, capped(count) * _BYTES_PER_ORDER
    )

    def program(number: Number) -> tuple[dict[Hashable, fmpq], Moves]:
        turn = _turns(nu, phases, number)

        def moves(t: int, ranked: Resources) -> tuple[Any, list[tuple[Hashable, Any]]]:
            places = [k for k, i in enumerate(ranked) if i in phases[t].rates]
            gain, chances = turn(t, tuple([ranked[k] for k in places]))
            rest, onward = [labels[t + 1][i] for i in ranked], list[tuple[Hashable, Any]]()
            for k, chance in zip([None, *places], chances, strict=True):
                if k is not None:
                    rest[k] = None
                onward.append((tuple([i for i in rest if i is not None]), chance))
            return gain, onward

        ranks = orders.arrangements(classes)
        return {tuple([labels[0][i] for i in x]): fmpq(1, count) for x in ranks}, moves

    return _expected(program, phases, width, guard)


def _leading(worth: NumberInP) -> tuple[float, fmpq]:
    """Return the k and c for which the worth is c·p^−k as p → 0."""
    if not worth.top:
        return -inf, ZERO
    (k, top), (j, bottom) = (
        next((k, c) for k, c in enumerate(x.coeffs()) if c) for x in (worth.top, worth.bottom)
    )
    return j - k, top / bottom


def limit(nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard) -> Limit:
    """Return the limit on a connected instance."""
    # Here p stands for 1/k, and the comparisons are those just above p = 0.
    with sweep.standing(sweep.Stretch(START, END)), explaining_crashes():
        return _limit(nu, algorithm, width, guard)


def _limit(nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard) -> Limit:
    phases, g = phases_of(nu), algorithm.g
    worths = [
        {i: exact_in_p(algorithm.worth_of(P * p, nu.r[i])) for i, p in nu.edges[t].items()}
        for t, _ in phases
    ]
    leading = [{i: _leading(worth) for i, worth in row.items()} for row in worths]

    def preferences(seeds: Sequence[Any]) -> Preferences:
        def score(t: int, i: int) -> Any:
            if g is None or not g.is_enclosed:
                return worths[t][i] * (seeds[i] if g else 1)
            return leading[t][i][0], seeds[i] * leading[t][i][1], worths[t][i]

        if guard.due():
            guard.watch("the seeds")
        queues = (
            sorted(row, key=lambda i: score(t, i), reverse=True) for t, row in enumerate(worths)
        )
        return tuple([tuple(x[:1] if algorithm.offers_used_up else x) for x in queues])

    @cache
    def value(wanted: Preferences) -> Limit:
        return _with_preferences(nu, phases, wanted, width / 4, guard)

    if g is None:
        return value(preferences(()))
    if g.beta is None:
        return _over_steps(nu, g, preferences, value, width, guard)
    sizes = ({(k, str(c)) for k, c in row.values()} for row in leading)
    is_level = all(len(row) == 1 and (-inf, "0") not in row for row in sizes)
    if is_level and not algorithm.offers_used_up:
        return _ranking(nu, phases, width, guard)
    return _over_cells(cells.explore(nu.n, preferences), g.beta, value, width, guard)


def mixture(parts: Sequence[tuple[fmpq, Limit]], width: fmpq) -> Limit:
    """Return a sum of multiples of limits, whose own widths add up to at most width/2."""
    method = parts[0][1].enclosure.method if parts else "no edges"
    closed = [(factor, x.terms) for factor, x in parts if x.terms is not None]
    if len(closed) == len(parts):
        return Limit.of(exponentials.combined(closed), width, method)
    total = sum((x.enclosure * factor for factor, x in parts), Enclosure.of(0))
    return Limit(total.rounded(width / 2).by(method))


def _over_steps(
    nu: AnyInstance,
    g: Perturbation,
    preferences: Callable[[Sequence[Any]], Preferences],
    value: Callable[[Preferences], Limit],
    width: fmpq,
    guard: Guard,
) -> Limit:
    slack = width / 8
    steps = g.in_steps(slack / (1 + nu.n * sum(nu.r, ZERO)))
    guard.require_at_least(capped(len(steps.law()) ** nu.n) * nu.n * _SECONDS_PER_ORDER)
    chances: dict[Preferences, fmpq] = {}
    for seeds, chance in steps.every_choice(nu.n):
        wanted = preferences(seeds)
        chances[wanted] = chances.get(wanted, ZERO) + chance
    found = mixture([(chance, value(wanted)) for wanted, chance in chances.items()], width / 2)
    if not g.is_squares:
        return found
    near = found.enclosure + Enclosure(-slack, slack)
    return Limit(near.rounded(slack).by(_METHOD))


def _over_cells(
    explored: Iterator[tuple[cells.Cell, Preferences]],
    beta: fmpq,
    value: Callable[[Preferences], Limit],
    width: fmpq,
    guard: Guard,
) -> Limit:
    regions: dict[Preferences, list[cells.Cell]] = {}
    for cell, wanted in explored:
        regions.setdefault(wanted, []).append(cell)
    limits = list(map(value, regions))
    if all(x.terms is not None and x.terms == limits[0].terms for x in limits):
        return limits[0]
    if beta == 0:  # every cell has a rational volume
        volumes = (
            integrals.expectation([(cell, ONE) for cell in region], width, guard.watch, beta).lo
            for region in regions.values()
        )
        return mixture(list(zip(volumes, limits, strict=True)), width)
    pairs = zip(regions.values(), limits, strict=True)
    lows = [(cell, x.enclosure.lo) for region, x in pairs for cell in region]
    low = integrals.expectation(lows, width / 4, guard.watch, beta)
    found = low + Enclosure(ZERO, max(x.enclosure.width for x in limits))
    return Limit(found.rounded(width / 4).by(f"{_METHOD}, on seed cells"))
