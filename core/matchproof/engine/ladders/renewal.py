"""The gain for one seed of the long shot, when all sure resources have one weight.

If the number of sure resources were Poisson, the run would start afresh whenever the long shot
gets an arrival. So one matrix leads from each such arrival to the next, and a factor that depends
only on where a run stands corrects for there being exactly n. The factors e^(−n·Δq) of Poisson
chances cancel between the two, and are left out of both.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import isqrt

import numpy as np
from flint import arb, fmpq

from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE
from matchproof.engine.ladders.arithmetic import Arithmetic, Array
from matchproof.engine.ladders.shape import FiniteLadder

NAME = "renewal"
_BLOCK = 24


def gains(
    sizes: Sequence[int],
    firsts: Sequence[int],
    q: Array,
    bids: Array,
    fails: Array,
    cut: Array,
    numbers: Arithmetic,
) -> tuple[Array, Array]:
    """Return what `counts.gains` does, for one weight and in floats."""
    (n,), k = sizes, len(bids)
    poisson, falling = _coefficients(n, 1 << k.bit_length(), numbers)  # few tables serve all k
    step = _first_passages(q[:, 0], poisson)
    rest = 1 - q[:, 0]
    # Entry t is the arrival t + 1. If it is the j-th that the long shot gets, t + 1 − j sure
    # resources outscore it, and `outscored` is the chance that the others do not.
    outscored = _power(rest, np.maximum(n - np.arange(k), 0))
    getting = step[:, :, 0].copy()
    gain = np.zeros(len(q), q.dtype)
    for j in range(1, k + 1):
        live = slice(j - 1, min(k, n + j))
        chance = getting[:, live] * (outscored[:, live] * falling[: live.stop - live.start])
        gain += chance @ bids[live]
        if ((lost := chance.sum(axis=1)) < cut).all():
            return gain, lost
        outscored[:, live] *= rest[:, live]
        getting *= fails
        getting[:, j:] = (step[:, j:, j:] @ getting[:, j - 1 : -1, None])[..., 0]
    return gain, np.zeros_like(gain)


@lru_cache(maxsize=4)
def _coefficients(n: int, most: int, numbers: Arithmetic) -> tuple[Array, Array]:
    """Return n^m/m! for m up to ``most``, and n!/((n − m)!·n^m) for m up to n."""
    poisson = accumulate((fmpq(n, m) for m in range(1, most + 1)), fmpq.__mul__, initial=ONE)
    falling = accumulate((fmpq(n - m, n) for m in range(n)), fmpq.__mul__, initial=ONE)
    return numbers.array(list(poisson)), numbers.array(list(falling))


def _first_passages(q: Array, poisson: Array) -> Array:
    """Return [seed, t − 1, s]: the weight of getting arrival t next, having got arrival s."""
    seeds, k = q.shape
    # Pairs are listed by their gap, so that equal exponents stand together.
    gap, start = np.nonzero(np.arange(k)[:, None] + np.arange(k) < k)
    end = start + gap
    before = np.concatenate([np.zeros_like(q[:, :1]), q], axis=1)
    one_fewer, as_many = np.zeros((2, seeds, k * k), q.dtype)
    place, fewer_factor, many_factor = end * k + start, poisson[gap], poisson[gap + 1]
    for seed in range(seeds):
        rise = q[seed].take(end) - before[seed].take(start)
        power = _power(rise, gap)
        one_fewer[seed, place] = power * fewer_factor
        as_many[seed, place] = power * rise * many_factor
    first: Array = one_fewer.reshape(seeds, k, k)
    returns = as_many.reshape(seeds, k, k)[:, :, 1:]

    # Forward substitution: a run with one resource fewer than arrivals first got some arrival.
    for a in range(0, k, _BLOCK):
        b = min(a + _BLOCK, k)
        first[:, a:b, :a] -= returns[:, a:b, :a] @ first[:, :a, :a]
        for t in range(a + 1, b):
            first[:, t : t + 1, :t] -= returns[:, t : t + 1, a:t] @ first[:, a:t, :t]
    np.maximum(first, 0, out=first)  # the true weights are not negative
    return first


def _power(base: Array, exponents: Array) -> Array:
    """Return base^exponents by multiplications alone, whose rounding is known."""
    result = np.ones_like(base)
    for bit in reversed(range(int(exponents.max()).bit_length())):
        result *= result
        np.multiply(result, base, out=result, where=(exponents & (1 << bit)) != 0)
    return result


def rounding_error(ladder: FiniteLadder, numbers: Arithmetic) -> fmpq:
    """Return a bound on what rounding adds to the gain or takes from it."""
    n, k = ladder.n, len(ladder.bids)
    solving, reading = numbers.roundings(2 * k + 8), numbers.roundings(n + 2 * k + 12)
    with precision(96):
        row_sum = 1 + (2 * k / arb.pi()).sqrt()
        per_step = row_sum * solving * fmpq(41, 10) + solving + 2 * reading
        if not per_step * k * k < fmpq(1, 100):
            return ladder.gain_bound * 2**10_000
        lead, worth, to_come = arb(0), arb(0), arb(0)
        for t, bid in reversed(list(enumerate(ladder.bids, 1))):
            highest = arb(min(bid / ladder.weights[0], ONE))
            chance = arb(0) if ladder.g.beta is None else 1 - ladder.curve.chance(highest)
            lead = lead.max(t - n * chance)
            to_come += bid
            worth = worth.max(to_come / (2 * arb.pi() * (n - t + 1)).max(arb(1)).sqrt())
        visits = lead + 2 * arb(n).sqrt() + 3
        return Enclosure.of_ball(per_step * visits * worth * arb(1).exp() * arb(n).sqrt()).hi


def entries(ladder: FiniteLadder) -> int:
    """Return about how many numbers are held for one seed."""
    return len(ladder.bids) ** 2


def seconds(ladder: FiniteLadder, numbers: Arithmetic) -> float:
    """Return about how long a typical seed takes."""
    k = len(ladder.bids)
    products = k * k * (k / 3 + min(k, 4 * isqrt(ladder.n)))
    return products * numbers.product_seconds + 15 * k * k * numbers.entry_seconds + 2e-6 * k
