"""The ratio of a `Ladder`: in the limit, and at its stated n and p."""

from itertools import pairwise
from math import ceil

import numpy as np
from flint import arb, fmpq

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, enclose, positive_width, precision
from matchproof.base.numbers import ONE, ZERO, places_for
from matchproof.engine.ladders.arithmetic import DOUBLES, Array
from matchproof.engine.ladders.quadrature import top
from matchproof.errors import TooLarge
from matchproof.model.ladder import Ladder

WIDTH = fmpq(1, 10**4)
MAX_WORK = 5 * 10**9
"""A step of work is one seed on one stretch, which takes some 20 ns."""

_BATCH_ENTRIES = 50_000
_RANGE = fmpq(2) ** 400


def limit_ratio(ladder: Ladder, width: fmpq = WIDTH) -> Enclosure:
    """Return the limit of ALG/OPT as n grows and n·p tends to 0.

    >>> limit_ratio(Ladder([1], [1], [1], n=1, p=1)).width <= WIDTH
    True
    """
    sure, best = _mean_weight(ladder), _mean_weight(ladder) + _mean_bid(ladder)
    earned = _limit_gain(ladder, width, best) + sure
    return (earned / best).rounded(width / 20).by("ladder in the limit")


def ratio(ladder: Ladder, width: fmpq = WIDTH) -> Enclosure:
    """Return ALG/OPT at the ladder's own n and p.

    It is wider than ``width`` by the error terms in n and p, which vanish as n grows and n·p
    tends to 0.
    """
    sure, mean_bid = _mean_weight(ladder), _mean_bid(ladder)
    limit = _limit_gain(ladder, width, sure + mean_bid)
    best = enclose(
        lambda: _best_gain(ladder), width * min(sure + mean_bid, 1 / ladder.p / ladder.n) / 100
    )
    chance = enclose(lambda: _deviation(ladder), width / len(ladder.bids) / 100).hi
    successes = ladder.p * ladder.n * mean_bid**2 / 2
    gain = Enclosure(
        max(limit.lo - successes, ZERO), min(limit.hi + ladder.bids[0] * chance, best.hi)
    )
    return ((gain + sure) / (best + sure)).rounded(width / 20).by("ladder with an error term")


def _mean_weight(ladder: Ladder) -> fmpq:
    return sum((r * share for r, share in zip(ladder.weights, ladder.shares, strict=True)), ZERO)


def _mean_bid(ladder: Ladder) -> fmpq:
    return sum(ladder.bids, ZERO) / len(ladder.bids)


def _best_gain(ladder: Ladder) -> arb:
    """Return what the long shot earns under OPT, over n."""
    scale = ladder.p * ladder.n
    if ladder.p * ladder.bids[0] == 1:
        return arb(1 / scale)
    logarithm = sum((arb(-ladder.p * bid).log1p() for bid in ladder.bids), arb(0))
    return -(logarithm * (ladder.n // len(ladder.bids))).expm1() / scale


def _deviation(ladder: Ladder) -> arb:
    """Return a bound on the expected largest distance of N_t/n from its mean."""
    by_stretch = arb(len(ladder.bids)).sqrt() / 2
    by_weight = sum((arb(share).sqrt() for share in ladder.shares), arb(0))
    return by_stretch.min(by_weight) / arb(ladder.n).sqrt()


def _limit_gain(ladder: Ladder, width: fmpq, best: fmpq) -> Enclosure:
    """Return the limit of the long shot's gain over n, no wider than 0.9·width·best."""
    unit, stretches = ladder.bids[0], len(ladder.bids)
    room = min(positive_width(width), ONE) * best / unit
    # The gain is monotone in the seed and at most the mean bid, which sets the grid's size.
    steps = int((_mean_bid(ladder) / unit / room * fmpq(4, 3)).ceil())
    if (work := steps * max(stretches, 200) + 100 * len(ladder.weights) ** 2) > MAX_WORK:
        raise TooLarge(
            f"a ladder of {len(ladder.weights):,} weights and {stretches:,} stretches takes over "
            f"10^{places_for(fmpq(1, work)) - 1} steps to this width, past the limit of "
            f"{MAX_WORK:,}; ask for a larger width, or use fewer of either"
        )
    with precision(96):
        knots, values, bend = _outscored_table(ladder, room / 10)
        most = top()
        seeds = np.array([float(-arb(fmpq(-i, steps)).expm1() / most) for i in range(1, steps + 1)])

    bids = DOUBLES.array([bid / unit for bid in ladder.bids])
    drops = DOUBLES.array([(a - b) / unit for a, b in pairwise((*ladder.bids, ZERO))])
    to_come = np.arange(stretches - 1, -1, -1) / stretches
    slopes = np.diff(values) / np.diff(knots)
    batch = max(1, _BATCH_ENTRIES // stretches)
    parts = []
    for start in progress.track(range(0, steps, batch), "ladder, seeds", ceil(steps / batch)):
        scores = seeds[start : start + batch, None] * bids
        left = np.searchsorted(knots[1:-1], scores)
        lead = values[left] + slopes[left] * (scores - knots[left]) - to_come
        parts.append(np.maximum.accumulate(np.maximum(lead, 0), axis=1) @ drops)
    gains = np.concatenate(parts)

    lower, upper = (_exactly(part.sum()) / steps for part in (gains[:-1], gains))
    rounding = DOUBLES.roundings(128) + upper * DOUBLES.roundings(2 * (stretches + steps + 4))
    return Enclosure(max(lower - bend - rounding, ZERO), upper + rounding) * unit


def _exactly(number: float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def _outscored_table(ladder: Ladder, tolerance: fmpq) -> tuple[Array, Array, fmpq]:
    """Return knots, the share of the sure resources below each, and how far chords overshoot.

    A knot z stands for the score z·G·bids[0]. Between two weights the share is convex.
    """
    scaled = [min(max(r / ladder.bids[0], 1 / _RANGE), _RANGE) for r in ladder.weights]
    weights = DOUBLES.array(scaled).tolist()
    classes = list(zip(weights, ladder.shares, strict=True))
    most = top()
    knots, values, bend = [0.0], [0.0], arb(0)
    for start, end in pairwise([0.0, *sorted({r for r in weights if r < 1}), 1.0]):
        below = sum((share for r, share in classes if r < end), ZERO)
        rising = [(-most / r, arb(share)) for r, share in classes if r >= end]
        curvature = sum(((s / (1 + s * end)) ** 2 * share for s, share in rising), arb(0))
        count = ceil(float((curvature / (8 * tolerance)).sqrt().upper() * (end - start))) or 1
        inner = {start + (end - start) * k / count for k in range(1, count)}
        for knot in [*sorted(z for z in inner if start < z < end), end]:
            z = arb(knot)
            bend = bend.max(curvature * (z - knots[-1]) ** 2 / 8)
            knots.append(knot)
            values.append(float(below - sum((s * z).log1p() * share for s, share in rising)))
    return np.array(knots), np.array(values), Enclosure.of_ball(bend).hi
