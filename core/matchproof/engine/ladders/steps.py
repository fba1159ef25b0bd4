"""Perturbed Greedy on a finite ladder when g has steps: a sum over the long shot's heights.

Scores can tie, and a tie goes to the resource listed first. The value is an exact fraction where
that is quick, and else an enclosure from the same programs in floats.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import accumulate
from math import inf, prod
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq

from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE, ZERO, places_for
from matchproof.engine.ladders import counts, gain, loss
from matchproof.engine.ladders.arithmetic import FRACTIONS, Arithmetic
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.errors import Undecided

_EXACT_SECONDS = 3.0
_METHOD = "ladder (counts, fractions)"


class _Seed(NamedTuple):
    """One height of the long shot, and how the sure resources stand to it."""

    height: Any
    chance: fmpq
    ladder: FiniteLadder
    """The ladder with the sure resources grouped by their rows of ``q``."""
    q: list[tuple[fmpq, ...]]
    """For each group, the chance of outscoring the long shot at each arrival."""

    @property
    def firsts(self) -> list[int]:
        return [row.count(ZERO) for row in self.q]


def value(ladder: FiniteLadder, width: fmpq, watch: Callable[[str], None]) -> Enclosure:
    """Return the value, exactly or to within ``width``."""
    ladder, slack = _in_steps(ladder, width)
    seeds = _seeds(ladder)
    if ladder.reaches:
        loss.require_few(ladder)
    if not slack and _exact_seconds(ladder, seeds) <= _EXACT_SECONDS:
        total = ladder.sure_weight
        for done, seed in enumerate(seeds):
            watch(f"{done:,} of {len(seeds):,} steps")
            lost = _loss(ladder, seed.height, FRACTIONS)[0] if ladder.reaches else ZERO
            total += seed.chance * (_exact_gain(seed) - lost * ladder.sure_weight)
        return Enclosure.of(total, _METHOD + loss.WITH_SWEEP * bool(ladder.reaches))

    room = min(width / 4, ladder.gain_bound)
    methods = [gain.choose(seed.ladder, room, seeds=1) for seed in seeds]
    slowest = max(methods, key=lambda method: method.seconds)
    gain.require_possible(ladder, slowest)
    with precision(128 + 4 * places_for(room / (ladder.sure_weight + ladder.gain_bound))):
        ball = arb(ladder.sure_weight) + arb(0, 1) * slack
        for done, (seed, method) in enumerate(zip(seeds, methods, strict=True)):
            watch(f"{done:,} of {len(seeds):,} steps")
            q = [[list(map(arb, row)) for row in seed.q]]
            (gained,) = gain.for_seeds(seed.ladder, seed.firsts, iter(q), room / 10, method)
            lost_ball = _enclosed_loss(ladder, seed.height, room) if ladder.reaches else 0
            ball += seed.chance * (gained - lost_ball)
        found = Enclosure.of_ball(ball).rounded(width / 16)
    if found.width > width:
        raise Undecided(f"the ladder's value stays at {found}, wider than {width}")
    return found.by(slowest.name + loss.WITH_SWEEP * bool(ladder.reaches))


def seconds(ladder: FiniteLadder, width: fmpq) -> float:
    """Return about how long `value` takes."""
    ladder, slack = _in_steps(ladder, width)
    if ladder.reaches and ladder.n > loss.MAX_RESOURCES:
        return inf
    seeds = _seeds(ladder)
    if not slack and (exact := _exact_seconds(ladder, seeds)) <= _EXACT_SECONDS:
        return exact
    room = min(width / 4, ladder.gain_bound)
    gains = sum(gain.choose(seed.ladder, room, seeds=1).seconds for seed in seeds)
    return gains + _sweep_seconds(ladder, next(loss.arithmetics(ladder, room)))


def _in_steps(ladder: FiniteLadder, width: fmpq) -> tuple[FiniteLadder, fmpq]:
    """Return the ladder with finitely many steps, and how far that can move its value."""
    if not ladder.g.is_squares:
        return ladder, ZERO
    slack, most = width / 8, ladder.sure_weight + ladder.gain_bound
    return replace(ladder, g=ladder.g.in_steps(slack / (1 + (ladder.n + 1) * most))), slack


def _seeds(ladder: FiniteLadder) -> list[_Seed]:
    law = ladder.g.law()
    behind = ladder.listed_later or (0,) * len(ladder.sizes)
    kinds = [
        (weight, wins_ties, count)
        for weight, size, later in zip(ladder.weights, ladder.sizes, behind, strict=True)
        for wins_ties, count in ((True, size - later), (False, later))
        if count
    ]

    def row(weight: fmpq, wins_ties: bool, height: Any) -> tuple[fmpq, ...]:
        rises = [ZERO] * (len(ladder.bids) + 1)
        for own, chance in law.items():
            score = own * weight

            def wins(bid: fmpq, score: Any = score) -> bool:
                return bool(score >= height * bid if wins_ties else score > height * bid)

            rises[bisect_left(ladder.bids, True, key=wins)] += chance
        return tuple(accumulate(rises[:-1]))

    seeds = []
    for height, chance in law.items():
        sizes, weights = Counter[tuple[fmpq, ...]](), {}
        for weight, wins_ties, count in kinds:
            sizes[found := row(weight, wins_ties, height)] += count
            weights[found] = weight
        q = sorted(sizes, key=lambda found: found.count(ZERO))
        q = [found for found in q if found[-1]] or q  # those that never win play no part
        grouped = replace(
            ladder, weights=tuple(weights[x] for x in q), sizes=tuple(sizes[x] for x in q)
        )
        seeds.append(_Seed(height, chance, grouped, q))
    return seeds


def _exact_gain(seed: _Seed) -> fmpq:
    skip, ladder = seed.firsts[0], seed.ladder
    certain, no_success = gain.unopposed(ladder, skip)
    if not (bids := ladder.bids[skip:]):
        return certain
    (later,), _ = counts.gains(
        ladder.sizes,
        [first - skip for first in seed.firsts],
        np.array([[row[skip:] for row in seed.q]], dtype=object),
        FRACTIONS.array(bids),
        FRACTIONS.array([1 - ladder.p * bid for bid in bids]),
        FRACTIONS.array([ZERO]),
        FRACTIONS,
    )
    return fmpq(certain + no_success * later)


def _exact_seconds(ladder: FiniteLadder, seeds: list[_Seed]) -> float:
    """Return about how long the value takes in fractions, which grow with every arrival."""
    k = len(ladder.bids)
    bits = sum((ladder.p * bid).q.bit_length() for bid in ladder.bids)
    bits += ladder.n * max(x.q.bit_length() for x in ladder.g.lengths)
    total = _sweep_seconds(ladder, FRACTIONS) * (1 + bits / 2_000)
    for seed in seeds:
        sizes, moves = seed.ladder.sizes, len(set(zip(*seed.q, strict=True)))
        states = min(prod(size + 1 for size in sizes), 10**12)
        products = states * k / 2 * moves * sum(size + 1 for size in sizes)
        total += products * FRACTIONS.product_seconds + states * k * 1e-6 * (1 + bits / 200)
    return total


def _sweep_seconds(ladder: FiniteLadder, numbers: Arithmetic) -> float:
    if not ladder.reaches:
        return 0.0
    sweeps = len(ladder.g.law()) ** 2 * ladder.n
    return sweeps * (2.0 ** (ladder.n + 1) * loss.states(ladder) * numbers.entry_seconds + 1e-4)


def _loss(ladder: FiniteLadder, height: Any, numbers: Arithmetic) -> tuple[Any, int]:
    """Return the part of the sure weight that stays unmatched, and the roundings in it."""
    place = ladder.n - sum(ladder.listed_later)

    def stages() -> Iterator[tuple[Any, int, int, loss.Stage]]:
        """Yield each score with what breaks its ties, so that the one that wins sorts last."""
        for t, bid in enumerate(ladder.bids):
            yield height * bid, -2 * place + 1, -t, t
        for i, (weight, _) in enumerate(ladder.reaches):
            for own, chance in ladder.g.law().items():
                yield own * weight, -2 * i, 0, loss.Range({i: numbers.array([chance])}, 1)

    ordered = (stage for *_, stage in sorted(stages(), key=lambda each: each[:3]))
    (lost,), roundings = loss.sweep(ladder, ordered, 1, ONE, numbers)
    return lost, roundings


def _enclosed_loss(ladder: FiniteLadder, height: Any, width: fmpq) -> arb:
    for numbers in loss.arithmetics(ladder, width):
        found = loss.enclosed(ladder, *_loss(ladder, height, numbers), arb(0), numbers)
        if 2 * found.rad() < width:
            break
    return found
