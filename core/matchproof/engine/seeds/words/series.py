"""The probabilities of forests in units of 2^−64, with the letters of `seeds.series`.

To use the whole word, a tree of k seeds is held as U(s) = T(s)·hooks/Π v, from the power s^k on.
Then U(s) = k·(G/β)·∫₀ˢ Π U_child(u)/(1 − c·u) du. If every v is 1, this is L(s)^k. So with v the
largest in the tree, the terms after the first N add up to at most v^N times those of L^k.

Everything is rounded down. Summed over the N coefficients, a product is short by its factors'
errors and 2N units. The geometric series adds N, and `_SHORT`·A for c. The integral multiplies all
that by at most K = (e^β − 1)/β, and adds N for its rounding and 2A for that of its factors.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_poly, fmpq
from numba import uint64
from numba.extending import intrinsic

from matchproof.base.enclosure import Enclosure, precision
from matchproof.engine.compiled import compiled
from matchproof.engine.lattice import Table

UNIT = 2**64
_TERMS = 256
_SHORT = 26
"""The most that v or c is short: 2 units for each of 9 factors, and 1 for each product."""
_FULL = np.uint64(UNIT - 1)


class Constants(NamedTuple):
    powers: Table
    """For each byte of a logarithm and each of its values, the factor that it gives to v."""
    top: np.uint64
    """G."""
    factors: Table
    """For k seeds and the j-th term: (G/β)·k/(k + j)."""
    tails: Table
    """For k seeds and N terms, an upper bound on the rest of L^k, less a unit."""
    growth: int
    """At least A."""
    passed: int
    """At least 16·K."""


def _words(balls: list[list[arb]], end: Callable[[Enclosure], fmpq] = lambda x: x.lo) -> Table:
    rows = [[int(end(Enclosure.of_ball(x * UNIT)).floor()) for x in row] for row in balls]
    return np.array(rows, object).clip(0, UNIT - 1).astype(np.uint64)


@lru_cache(maxsize=4)
def constants(n: int, beta: fmpq, scale: int) -> Constants:
    """Return the constants for n seeds, and logarithms in units of 1/scale."""
    with precision(192):
        rate = arb(beta)
        top = -(-rate).expm1()
        logs = [[min(x << 8 * byte, 50 * scale) for x in range(256)] for byte in range(8)]
        powers = [[(arb(-x) / scale).exp() for x in row] for row in logs]  # e^−50 rounds to 0
        factors = [[top / rate * k / max(1, k + j) for j in range(_TERMS)] for k in range(n + 1)]
        seed = arb_poly([top**j / j / rate for j in range(1, _TERMS + 1)])
        power, tails = arb_poly([1]), [[arb(0)] * (_TERMS + 1)]
        for _ in range(n):
            power = arb_poly((power * seed).coeffs()[:_TERMS])
            tails.append([1 - kept for kept in accumulate(power.coeffs(), initial=arb(0))])
        growth, passed = (Enclosure.of_ball(x).hi for x in (rate.exp(), 16 * rate.expm1() / rate))
        return Constants(
            _words(powers),
            _words([[top]])[0, 0],
            _words(factors),
            _words(tails, lambda x: x.hi),
            int(growth.ceil()),
            int(passed.ceil()),
        )


def weighted_sum(forests: Table, weights: Table, slack: fmpq, given: Constants) -> Enclosure:
    """Return Σ weight·P(forest). Its series are cut where the tails add up to ``slack``."""
    orders, weights = factorial(forests.shape[1]), weights.astype(object)
    whole = int(slack.ceil())  # it keeps the floats, which only pick the lengths, in range
    costs = abs((weights / whole).astype(float)) * (len(weights) / UNIT / float(slack / whole))
    least, short, hooks = np.empty((3, len(weights)), np.uint64)
    _chances(forests, costs, least, short, hooks, *given)
    weights *= orders // hooks
    middle, radius = int(2 * (weights @ least) + weights @ short), int(abs(weights) @ short)
    return Enclosure(fmpq(middle - radius), fmpq(middle + radius)) / (2 * UNIT * orders)


@intrinsic  # type: ignore[untyped-decorator]
def _high_word(_: Any, a: Any, b: Any) -> Any:
    """In compiled code, return a·b >> 64 for two unsigned words."""

    def emit(context: Any, builder: Any, _: Any, words: Any) -> Any:
        word = words[0].type
        wide = type(word)(128)
        product = builder.mul(*[builder.zext(x, wide) for x in words])
        return builder.trunc(builder.lshr(product, wide(64)), word)

    return (uint64(a, b), emit) if a == b == uint64 else None


@compiled
def _chances(
    forests: Table,
    costs: Table,
    least: Table,
    short: Table,
    hooks: Table,
    powers: Table,
    top: np.uint64,
    factors: Table,
    tails: Table,
    growth: int,
    passed: int,
) -> None:
    """Fill in each forest's hooks, a lower bound on P·hooks, and the most that this is short."""
    n, one, two = forests.shape[1], np.uint64(1), np.uint64(2)
    depth, size = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    tree, error = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    v, series = np.empty(n + 1, np.uint64), np.empty((n + 1, _TERMS), np.uint64)
    for f in range(len(forests)):
        volume, product, trees = _FULL, 1, 0
        for k in range(1, n + 1):
            parent = forests[f, k - 1, 0]
            depth[k] = depth[parent] - forests[f, k - 1, 1]
            tree[k] = tree[parent] if parent else k
            size[k], error[k] = 1, 0
            trees += parent == 0
            v[k] = powers[0, depth[k] & 255]
            for byte in range(1, 8):
                v[k] = _high_word(v[k], powers[byte, depth[k] >> 8 * byte & 255])
            volume = _high_word(volume, v[k])
        for k in range(n, 0, -1):
            size[forests[f, k - 1, 0]] += size[k]
            product *= size[k]
        # Upper bounds are in units of 2^−63, so that they cannot overflow.
        most = (volume >> one) + np.uint64(n * _SHORT)
        hooks[f], least[f], short[f] = product, volume, n * (_SHORT + 1)
        for root in range(1, n + 1):
            if tree[root] != root:
                continue
            largest = v[root]
            for k in range(root, n + 1):
                largest = max(largest, v[k]) if tree[k] == root else largest
            largest = min(largest, _FULL - np.uint64(_SHORT)) + np.uint64(_SHORT)
            # The tails must be small in any case, so that their sum fits a word.
            length, reach, cost = 0, most, max(2 * trees * costs[f] / product, 2.0**-56)
            while True:
                length, reach = length + 1, _high_word(reach, largest) + two
                tail = _high_word(reach, tails[size[root], length])
                if tail * cost <= 1 or tail == 0 or length == _TERMS:
                    break
            for k in range(n, root - 1, -1):
                if tree[k] != root:
                    continue
                if size[k] == 1:
                    series[k, :length], error[k] = 0, 1
                    series[k, 0] = _FULL
                _integrate(series[k], length, _high_word(top, v[k]), factors[size[k]])
                own = (error[k] + length + _SHORT * growth) * passed // 16 + 1
                own += length + 2 * growth
                parent = forests[f, k - 1, 0]
                if k == root:
                    least[f] = _high_word(least[f], series[k, :length].sum())
                    short[f] += two * (tail + two + _high_word(most, np.uint64(own)) + one)
                elif error[parent]:
                    _multiply(series[parent], series[k], length)
                    error[parent] += own + 2 * length
                else:
                    for j in range(length):
                        series[parent, j] = series[k, j]
                    error[parent] = own


@compiled
def _integrate(series: Table, length: int, c: np.uint64, factors: Table) -> None:
    term = np.uint64(0)
    for j in range(length):
        term = _high_word(c, term) + series[j]
        series[j] = _high_word(term, factors[j])


@compiled
def _multiply(series: Table, other: Table, length: int) -> None:
    for j in range(length - 1, -1, -1):
        high = low = np.uint64(0)
        for i in range(j + 1):
            a, b = series[np.uint64(i)], other[np.uint64(j - i)]
            high += _high_word(a, b)
            low += a * b >> np.uint64(8)
        series[j] = high + (low >> np.uint64(56))
