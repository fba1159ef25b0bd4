"""The ratio of a `Ladder`: in the limit, and at its stated n and p."""

from bisect import bisect_left
from itertools import accumulate, pairwise
from math import ceil

import numpy as np
from flint import arb, fmpq

from matchproof.algorithms.perturbations import Perturbation
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, enclose, positive_width, precision
from matchproof.base.numbers import ONE, ZERO, places_for
from matchproof.engine.ladders.arithmetic import DOUBLES, Array
from matchproof.engine.ladders.curve import Curve
from matchproof.engine.ladders.shape import built_in
from matchproof.errors import TooLarge
from matchproof.model.ladder import Ladder

WIDTH = fmpq(1, 10**4)
MAX_WORK = 5 * 10**9
"""A step of work is one seed on one stretch, which takes some 20 ns."""

_BATCH_ENTRIES = 50_000
_RANGE = fmpq(2) ** 400


def limit_ratio(ladder: Ladder, width: fmpq = WIDTH, *, perturbation: object = None) -> Enclosure:
    """Return the limit of ALG/OPT as n grows and n·p tends to 0.

    >>> limit_ratio(Ladder([1], [1], [1], n=1, p=1)).width <= WIDTH
    True
    >>> limit_ratio(Ladder([1], [1], [1, 1, "2/3"], n=3, p=1), perturbation="steps:3,3,2")
    9/17
    """
    width = positive_width(width)
    sure, best = _mean_weight(ladder), _mean_weight(ladder) + _mean_bid(ladder)
    earned = _limit_gain(ladder, built_in(perturbation), width, best) + sure
    return (earned / best).rounded(width / 20).by("ladder in the limit")


def ratio(ladder: Ladder, width: fmpq = WIDTH, *, perturbation: object = None) -> Enclosure:
    """Return ALG/OPT at the ladder's own n and p.

    It is wider than ``width`` by the error terms in n and p, which vanish as n grows and n·p
    tends to 0.
    """
    width = positive_width(width)
    sure, mean_bid = _mean_weight(ladder), _mean_bid(ladder)
    limit = _limit_gain(ladder, built_in(perturbation), width, sure + mean_bid)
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


def _limit_gain(ladder: Ladder, g: Perturbation, width: fmpq, best: fmpq) -> Enclosure:
    """Return the limit of the long shot's gain over n, no wider than 0.9·width·best."""
    unit, stretches = ladder.bids[0], len(ladder.bids)
    room = min(width, ONE) * best / unit
    if g.beta is None:
        return _gain_on_steps(ladder, g, room)
    curve = Curve(g.beta)
    # The gain is monotone in the seed and at most the mean bid, which sets the grid's size.
    steps = int((_mean_bid(ladder) / unit / room * fmpq(4, 3)).ceil())
    table = 100 * len(ladder.weights) ** 2 * (1 + 20 * len(curve.shortfalls))
    _require_work(ladder, steps * max(stretches, 200) + table)
    with precision(128):
        knots, values, bend = _outscored_table(ladder, curve, room / 10)
        seeds = np.array([float(curve.quantile(fmpq(i, steps))) for i in range(1, steps + 1)])
        steepest = Enclosure.of_ball(curve.density(arb(1))).hi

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

    lower, upper = (fmpq(*part.sum().as_integer_ratio()) / steps for part in (gains[:-1], gains))
    rounding = DOUBLES.roundings(128) * steepest
    rounding += upper * DOUBLES.roundings(2 * (stretches + steps + 4))
    return Enclosure(max(lower - bend - rounding, ZERO), upper + rounding) * unit


def _gain_on_steps(ladder: Ladder, g: Perturbation, room: fmpq) -> Enclosure:
    """Return the same for steps: exactly, and for Squares within ``room`` times the first bid."""
    error = room / 10 if g.is_squares else ZERO
    law, stretches = g.in_steps(error).law(), len(ladder.bids)
    _require_work(ladder, 200 * len(law) * (stretches + len(ladder.weights)))
    classes = list(zip(ladder.weights, ladder.shares, strict=True))
    atoms = sorted((h * r, chance * share) for h, chance in law.items() for r, share in classes)
    scores = [score for score, _ in atoms]
    below = list(accumulate((share for _, share in atoms), initial=ZERO))
    total = ZERO
    for height, chance in progress.track(law.items(), "ladder, seeds", len(law)):
        lead = ZERO
        for j, (bid, after) in enumerate(pairwise((*ladder.bids, ZERO)), 1):
            if bid > after:  # within a run of equal bids the lead only grows
                # The long shot is listed last, so it outscores only what is strictly lower.
                lead = max(lead, below[bisect_left(scores, height * bid)] + fmpq(j, stretches) - 1)
                total += chance * (bid - after) * lead
    slack = 2 * error * ladder.bids[0]
    return Enclosure(max(total - slack, ZERO), total + slack)


def _require_work(ladder: Ladder, work: int) -> None:
    if work > MAX_WORK:
        raise TooLarge(
            f"a ladder of {len(ladder.weights):,} weights and {len(ladder.bids):,} stretches takes "
            f"over 10^{places_for(fmpq(1, work)) - 1} steps to this width, past the limit of "
            f"{MAX_WORK:,}; ask for a larger width, or use fewer of either"
        )


def _outscored_table(ladder: Ladder, curve: Curve, tolerance: fmpq) -> tuple[Array, Array, fmpq]:
    """Return knots, the share of the sure resources below each, and how far chords overshoot.

    A knot z stands for the score z·g(0)·bids[0]. Between two weights the share is convex.
    """
    scaled = [min(max(r / ladder.bids[0], 1 / _RANGE), _RANGE) for r in ladder.weights]
    weights = DOUBLES.array(scaled).tolist()
    classes = list(zip(weights, ladder.shares, strict=True))
    knots, values, bend = [0.0], [0.0], arb(0)
    ends = [0.0]
    for kink in [*sorted({r for r in weights if r < 1}), 1.0]:
        cuts = [kink * float(1 - part) for part in curve.shortfalls]
        ends += [*(z for z in cuts if z > ends[-1]), kink]
    for start, end in pairwise(ends):
        below = sum((share for r, share in classes if r < end), ZERO)
        rising = [(1 / arb(r), arb(share)) for r, share in classes if r >= end]
        slopes = ((s * curve.density(s * end), share) for s, share in rising)
        curvature = sum((slope**2 * share for slope, share in slopes), arb(0)) * curve.beta
        count = ceil(float((curvature / (8 * tolerance)).sqrt().upper() * (end - start))) or 1
        inner = {start + (end - start) * k / count for k in range(1, count)}
        for knot in [*sorted(z for z in inner if start < z < end), end]:
            z = arb(knot)
            bend = bend.max(curvature * (z - knots[-1]) ** 2 / 8)
            knots.append(knot)
            values.append(float(below + sum(curve.chance(s * z) * share for s, share in rising)))
    return np.array(knots), np.array(values), Enclosure.of_ball(bend).hi
