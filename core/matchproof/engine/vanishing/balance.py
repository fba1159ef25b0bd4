"""The limit of Balance, where each arrival finds the loads of its free neighbours level.

It then raises them together, like water. A resource is used up at rate 1 for each unit of load,
whatever load it has, so all of them go at one rate, which depends only on who is left.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb, prod
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO, rational, to_fraction
from matchproof.engine.limits import Guard, capped
from matchproof.engine.vanishing import exponentials
from matchproof.engine.vanishing.exponentials import Limit, Moves, Number, Terms
from matchproof.engine.vanishing.scores import labels_of, phases_of
from matchproof.errors import NotApplicable, quoted
from matchproof.model import AnyInstance

Counts = tuple[int, ...]
WaterPool = tuple[tuple[Fraction, int], ...]
"""The rates of an arrival's free neighbours, each with how many have it."""

_FRESH = -1
_SECONDS_PER_SET = 1e-4


class _Free(NamedTuple):
    """A free resource. Its load is a random amount, which those of one ``group`` share, plus a
    known amount. Loads in different groups are equal with chance 0."""

    label: int
    known: Fraction
    group: int


def _speed(pool: Iterable[tuple[Fraction, int]]) -> Fraction:
    """Return how fast the level rises."""
    slowness = sum(count / rate for rate, count in pool)
    return 1 / slowness if slowness else Fraction(0)


def _fewer(counts: Iterable[int]) -> Iterator[Counts]:
    """Yield these counts, and then all that are nowhere larger, each after those above it."""
    return product(*(range(count, -1, -1) for count in counts))


def _survivors(pool: WaterPool, guard: Guard) -> dict[Counts, Terms]:
    """Return the chance that so many of each rate are left after the phase."""
    rates = [rate for rate, _ in pool]

    def exits(left: Counts) -> dict[Counts, fmpq]:
        if guard.due():
            guard.watch("filling water")
        speed = rational(_speed(zip(rates, left, strict=True)))
        return {(*left[:k], x - 1, *left[k + 1 :]): speed * x for k, x in enumerate(left) if x}

    return exponentials.after_unit_time(list(_fewer(count for _, count in pool)), exits)


def _pool(rates: Iterable[fmpq]) -> WaterPool:
    return tuple(sorted(Counter(map(to_fraction, rates)).items()))


def _state(resources: Iterable[_Free]) -> tuple[_Free, ...]:
    """Return the resources with only the differences of their loads, so that states merge."""
    listed, least = sorted(resources), dict[int, Fraction]()
    for _, known, group in listed:
        least[group] = min(known, least.get(group, known))
    names = {group: k for k, group in enumerate(least)}
    return tuple([_Free(label, x - least[group], names[group]) for label, x, group in listed])


def limit(nu: AnyInstance, name: str, width: fmpq, guard: Guard) -> Limit:
    """Return the limit on a connected instance, or refuse it if some loads are not level."""
    phases = phases_of(nu)
    labels = labels_of(nu, phases)
    rates: list[fmpq] = []
    for pool in {_pool(phase.rates.values()) for phase in phases}:
        guard.require_at_least(capped(prod(count + 1 for _, count in pool)) * _SECONDS_PER_SET)
        for left in _fewer(count for _, count in pool):
            rates.append(rational(_speed(zip(dict(pool), left, strict=True)) * sum(left)))

    def require_level(t: int, neighbours: list[_Free]) -> None:
        if len({(x.known, x.group) for x in neighbours}) > 1:
            arrival = phases[t].first
            raise NotApplicable(
                f"the limit of {name} is known where each arrival finds the loads of its free "
                f"neighbours level, and they can differ among {quoted([*nu.arrivals[arrival]])}; "
                "split each arrival by hand, and evaluate or `estimate` that instance"
            )

    def program(number: Number) -> tuple[dict[Hashable, fmpq], Moves]:
        @cache
        def chances_of(pool: WaterPool) -> dict[Counts, Any]:
            """Return the chance of any one set of survivors with these counts."""
            return {
                left: number(terms) * fmpq(1, prod(map(comb, dict(pool).values(), left)))
                for left, terms in _survivors(pool, guard).items()
            }

        def moves(t: int, free: tuple[_Free, ...]) -> tuple[Any, list[tuple[Hashable, Any]]]:
            row, later = phases[t].rates, labels[t + 1]
            neighbours = [x for x in free if x.label in row]
            require_level(t, neighbours)
            others = [
                x._replace(label=label)
                for x in free
                if x.label not in row and (label := later[x.label]) is not None
            ]
            alike, pool = Counter(neighbours), _pool(row[x.label] for x in neighbours)
            places = [list(dict(pool)).index(to_fraction(row[x.label])) for x in alike]
            chances, gain, onward = chances_of(pool), number({}), list[tuple[Hashable, Any]]()
            for left in _fewer(alike.values()):
                if guard.due():
                    guard.watch("filling water", memory=len(onward) * 100 * len(free))
                counts, earned, rest = [0] * len(pool), ZERO, list(others)
                for (x, count), place, kept in zip(alike.items(), places, left, strict=True):
                    counts[place] += kept
                    earned += nu.r[x.label] * (count - kept)
                    if (label := later[x.label]) is not None and sum(left) == len(neighbours):
                        rest += [_Free(label, x.known + _speed(pool), x.group)] * kept
                    elif label is not None:  # the rise depends on when the others were used up
                        rest += [_Free(label, Fraction(0), _FRESH)] * kept
                chance = chances[tuple(counts)] * prod(map(comb, alike.values(), left))
                gain += chance * earned
                onward.append((_state(rest), chance))
            return gain, onward

        first = (_Free(label, Fraction(0), 0) for label in labels[0] if label is not None)
        return {_state(first): ONE}, moves

    return exponentials.expected(program, len(phases), rates, width, guard, "water filling")
