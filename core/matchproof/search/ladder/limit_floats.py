"""Floating-point descent on a ladder's ratio in the limit of many resources. It only proposes.

With the long shot's g fixed, let N_j be the share of the sure resources that outscore it on
stretch j of m. The share used by the end of that stretch is min(used_(j−1) + 1/m, N_j), and the
long shot loses the bid of each arrival that uses one.
"""

import contextlib
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from matchproof.search.ladder.law_floats import PAPER, FloatCurve, Floats

_SEEDS = 160
_LEVELS = 2048


class FloatLadder(NamedTuple):
    """A ladder in floats, or a derivative for each of its numbers. Weights and bids fall."""

    weights: Floats
    shares: Floats
    bids: Floats


def random_shape(weights: int, stretches: int, rng: np.random.Generator) -> FloatLadder:
    """Return a ladder whose weights and bids fall geometrically, at random rates."""
    return FloatLadder(
        np.exp(-np.linspace(0, rng.uniform(0.5, 6), weights)),
        np.full(weights, 1 / weights),
        rng.uniform(0.5, 2) * np.exp(-np.linspace(0, rng.uniform(0.5, 6), stretches)),
    )


def ratio_and_slopes(shape: FloatLadder, law: FloatCurve = PAPER) -> tuple[float, FloatLadder]:
    """Return the ratio, and its derivatives by the logarithm of each weight, share and bid."""
    weights, shares, bids = shape
    m = len(bids)

    # N is tabulated on a geometric grid of scores, so that its cost is not multiplied by m.
    scores = np.log(law.at((np.arange(_SEEDS) + 0.5) / _SEEDS))[:, None] + np.log(bids)
    top = np.log(law.top * weights[0])
    levels, step = np.linspace(min(scores.min(), top - 1), top, _LEVELS, retstep=True)
    needed = np.minimum(np.exp(levels) / weights[:, None], law.top)
    beats = law.above(needed)
    table = shares @ beats
    place = np.minimum((scores - levels[0]) / step, _LEVELS - 1)
    left = np.minimum(place.astype(np.intp), _LEVELS - 2)
    part, rise = place - left, np.diff(table)[left]

    arrived = np.arange(1, m + 1) / m
    lead = table[left] + part * rise - arrived
    delay = np.minimum.accumulate(np.minimum(lead, 0), axis=1)
    used = arrived + delay.mean(axis=0)
    drops = -np.diff(bids, append=0)
    best = shares @ weights + bids.mean()
    lost = drops @ used / best

    # A delay stems from the last stretch that added to it; `pull` is the loss's derivative by N.
    binding = np.flatnonzero(lead <= delay)
    seed, stretch = np.divmod(binding, m)
    following = np.minimum(np.append(binding[1:], lead.size) - seed * m, m)
    pull = (bids[stretch] - np.append(bids, 0)[following]) / _SEEDS
    left, part, rise = left.flat[binding], part.flat[binding], rise.flat[binding]
    on_table = np.bincount(left, pull * (1 - part), _LEVELS)
    on_table = on_table + np.bincount(left + 1, pull * part, _LEVELS)
    by_weight = shares * (np.where(needed < law.top, law.elasticity(needed), 0) @ on_table)
    by_bid = np.bincount(stretch, pull * rise / step * (scores.flat[binding] < top), m)
    slopes = FloatLadder(
        (lost * shares * weights - by_weight) / best,
        shares * (lost * weights - beats @ on_table) / best,
        (bids * (lost / m - np.diff(used, prepend=0)) - by_bid) / best,
    )
    return float(1 - lost), slopes


def descend(
    start: FloatLadder, knots: int, evaluations: int, law: FloatCurve = PAPER
) -> tuple[float, FloatLadder]:
    """Return the lowest ratio met, and its ladder, while bending ``start`` at so many knots.

    The variables scale the logarithmic gaps between neighbours, so weights and bids keep falling.
    """
    gaps = [-np.diff(np.log(row)) for row in (start.weights, start.bids)]
    bases = [_hats(len(row), knots) for row in (*gaps, start.shares[1:])]
    cuts = np.cumsum([basis.shape[1] for basis in bases])
    met: list[tuple[float, FloatLadder]] = []

    def objective(x: Floats) -> tuple[float, Floats]:
        if len(met) == evaluations:
            raise StopIteration
        *bends, (first_share, first_bid) = np.split(x, cuts)
        factors = [np.exp(basis @ bend) for basis, bend in zip(bases, bends, strict=True)]
        weight_gaps, bid_gaps = gaps[0] * factors[0], gaps[1] * factors[1]
        shares = start.shares * np.append(np.exp(first_share), factors[2])
        shape = FloatLadder(
            _falling(start.weights[0], weight_gaps),
            shares / shares.sum(),
            _falling(start.bids[0] * np.exp(first_bid), bid_gaps),
        )
        ratio, slopes = ratio_and_slopes(shape, law)
        met.append((ratio, shape))
        by_share = slopes.shares - shape.shares * slopes.shares.sum()
        by_bend = (
            -weight_gaps * _sums_after(slopes.weights) @ bases[0],
            -bid_gaps * _sums_after(slopes.bids) @ bases[1],
            by_share[1:] @ bases[2],
        )
        return ratio, np.concatenate([*by_bend, [by_share[0], slopes.bids.sum()]])

    size = cuts[-1] + 2
    with contextlib.suppress(StopIteration):
        minimize(
            objective,
            np.zeros(size),
            jac=True,
            method="L-BFGS-B",
            bounds=[(-1.5, 1.5)] * size,
            options={"ftol": 0, "gtol": 0, "maxcor": 40},
        )
    return min(met, key=lambda pair: pair[0])


def _hats(size: int, knots: int) -> Floats:
    """Return the matrix that interpolates values at evenly spread knots to ``size`` places."""
    knots = min(knots, size)
    distance = np.linspace(0, max(knots - 1, 0), size)[:, None] - np.arange(knots)
    return np.asarray(np.maximum(1 - np.abs(distance), 0))


def _falling(first: float, gaps: Floats) -> Floats:
    return np.asarray(first * np.exp(-np.cumsum(np.append(0, gaps))))


def _sums_after(row: Floats) -> Floats:
    return np.cumsum(row[:0:-1])[::-1]
