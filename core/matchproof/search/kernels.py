"""Compiled floating-point values of small instances. They propose, and never decide.

An instance is ``r[i]``, ``p[t, i]`` (0 for no edge) and ``law[s]``, where bit t of s is s_t.
The law is empty for independent rewards. A set of resources or arrivals is a bit mask.
"""

import numpy as np
from numpy.typing import NDArray

from matchproof.engine.compiled import compiled

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]

OMNISCIENT_RESOURCES = 6
"""The most resources whose sets have a bit each in one machine word."""


@compiled
def unpack(point: Floats, n: int, m: int) -> tuple[Floats, Floats, Floats]:
    """Return r, p and the law at a point of `matchproof.search.space.Space`."""
    r, p, law = np.empty(n), np.empty((m, n)), point[2 * n + m + m * n :].copy()
    for i in range(n):
        r[i] = point[i] / point[n + i]
        for t in range(m):
            p[t, i] = point[n + i] * point[2 * n + t] * point[2 * n + m + t * n + i]
    total = law.sum()
    for s in range(len(law)):
        law[s] /= max(total, 1e-300)
    return r, p, law


@compiled
def marginals(p: Floats, law: Floats) -> Floats:
    """Return the probabilities that an online algorithm sees."""
    seen = p.copy()
    for t in range(len(p) if len(law) else 0):
        on = 0.0
        for s in range(len(law)):
            on += law[s] * (s >> t & 1)
        seen[t] *= on
    return seen


@compiled
def highest_score(
    r: Floats,
    p: Floats,
    law: Floats,
    worth: Floats,
    orders: NDArray[np.int64],
    seeds: Singles,
    shares: Singles,
) -> float:
    """Return the value of picking the largest seed times worth, as a mean over these orders.

    Sample k of block b has the seeds ``seeds[b, :, k]`` and the probability ``shares[b, k]``.
    """
    total = 0.0
    for order in orders:
        for s in range(max(len(law), 1)):
            chance, bits = (law[s], 0) if len(law) else (1.0, -1)
            for k in range(len(order) if len(law) else 0):
                bits |= (s >> order[k] & 1) << k
            if chance > 0:
                total += chance * _highest_score_given(
                    r, p[order], bits, worth[order], seeds, shares
                )
    return total / len(orders)


@compiled
def _highest_score_given(
    r: Floats, p: Floats, bits: int, worth: Floats, seeds: Singles, shares: Singles
) -> float:
    (m, n), (blocks, size) = p.shape, shares.shape
    # reached[t, used]: some run may have used just these resources before arrival t.
    reached = np.zeros((m + 1, 1 << n), np.bool_)
    reached[0, 0] = True
    for t in range(m):
        for used in range(1 << n):
            if reached[t, used]:
                surely_matched, may_fail = False, False
                for i in range(n):
                    if p[t, i] > 0 and not used >> i & 1 and bits >> t & 1:
                        reached[t + 1, used | 1 << i] = surely_matched = True
                        may_fail |= p[t, i] < 1
                reached[t + 1, used] |= may_fail or not surely_matched
    to_come = np.empty((1 << n, size), np.float32)
    top, gain = np.empty(size, np.float32), np.empty(size, np.float32)
    total = 0.0
    for block in range(blocks):
        to_come[:] = 0
        for t in range(m - 1, -1, -1):
            for used in range(1 << n):  # upward, so that supersets still hold the next arrival's
                if not (reached[t, used] and bits >> t & 1):
                    continue
                top[:] = -1
                gain[:] = 0
                for i in range(n):
                    if p[t, i] > 0 and not used >> i & 1:
                        bid = np.float32(worth[t, i])
                        chance, weight, after = np.float32(p[t, i]), np.float32(r[i]), used | 1 << i
                        for k in range(size):
                            score, old_top, old_gain = bid * seeds[block, i, k], top[k], gain[k]
                            own = chance * (weight + to_come[after, k] - to_come[used, k])
                            gain[k] = own if score > old_top else old_gain
                            top[k] = score if score > old_top else old_top
                for k in range(size):
                    to_come[used, k] += gain[k]
        for k in range(size):
            total += np.float64(shares[block, k]) * to_come[0, k]
    return total


@compiled
def opt(r: Floats, p: Floats, in_order: bool) -> float:
    """Return OPT with independent rewards."""
    m, n = p.shape
    # In order, a row is the number of arrivals left; otherwise it is their set.
    best = np.zeros((m + 1 if in_order else 1 << m, 1 << n))
    for row in range(1, len(best)):
        for t in range(m):
            if not (t == m - row if in_order else row >> t & 1):
                continue
            rest = row - 1 if in_order else row ^ 1 << t
            for free in range(1 << n):
                found = max(best[row, free], best[rest, free])
                for i in range(n):
                    if free >> i & 1 and p[t, i] > 0:
                        success = r[i] + best[rest, free ^ 1 << i]
                        found = max(found, p[t, i] * success + (1 - p[t, i]) * best[rest, free])
                best[row, free] = found
    return float(best[-1, -1])


@compiled
def correlated_opt(r: Floats, p: Floats, law: Floats, in_order: bool) -> float:
    """Return OPT under a joint law, by a program over what has been seen of each arrival.

    A history has a digit per arrival: 0 if it waits, 2i + 1 if it failed with i, 2i + 2 if it
    succeeded with i. A history's value is multiplied by its chance.
    """
    m, n = p.shape
    base = 2 * n + 1
    chances, best = np.zeros(base**m), np.zeros(base**m)
    digits = np.empty(m, np.int64)
    for history in range(base**m - 1, -1, -1):
        used, last, rest, possible = 0, -1, history, True
        for t in range(m):
            rest, digits[t] = divmod(rest, base)
            if digits[t]:
                i, succeeded = divmod(digits[t] - 1, 2)
                possible = possible and p[t, i] > 0 and not (succeeded and used >> i & 1)
                used, last = used | succeeded << i, t
        if not possible:
            continue
        for s in range(len(law)):
            chance = law[s]
            for t in range(m):
                if chance > 0 and digits[t]:
                    i, succeeded = divmod(digits[t] - 1, 2)
                    odds = p[t, i] * (s >> t & 1)
                    chance *= odds if succeeded else 1 - odds
            chances[history] += chance
        for t in range(last + 1 if in_order else 0, m):
            for i in range(n):
                if digits[t] == 0 and p[t, i] > 0 and not used >> i & 1:
                    failure = history + (2 * i + 1) * base**t
                    success = failure + base**t
                    worth = r[i] * chances[success] + best[success] + best[failure]
                    best[history] = max(best[history], worth)
    return float(best[0])


@compiled
def lp(r: Floats, p: Floats) -> float:
    """Return the LP's value, by the simplex method with Bland's rule."""
    m, n = p.shape
    table, basis = np.zeros((m + n + 1, m * n + m + n + 1)), np.arange(m * n, m * n + m + n)
    for t in range(m):
        for i in range(n):
            table[t, t * n + i], table[m + i, t * n + i] = 1, p[t, i]
            table[-1, t * n + i] = -r[i] * p[t, i]
    for row in range(m + n):
        table[row, basis[row]] = table[row, -1] = 1
    least = 1e-11 * table[-1].min()
    for _ in range(20 * m * n):
        column, pivot, step = np.argmax(table[-1, :-1] < least), -1, np.inf
        for row in range(m + n):
            if table[row, column] > 1e-13:
                room = table[row, -1] / table[row, column]
                if room < step or (room == step and basis[row] < basis[pivot]):
                    pivot, step = row, room
        if table[-1, column] >= least or pivot < 0:
            break
        table[pivot] /= table[pivot, column]
        for row in range(m + n + 1):
            factor = table[row, column]
            if row != pivot and factor != 0:
                for k in range(table.shape[1]):
                    table[row, k] -= factor * table[pivot, k]
        basis[pivot] = column
    return float(table[-1, -1])


@compiled
def omniscient(r: Floats, p: Floats, law: Floats) -> float:
    """Return the expected best matching, on at most `OMNISCIENT_RESOURCES` resources."""
    total = 0.0
    for s in range(max(len(law), 1)):
        chance, bits = (law[s], s) if len(law) else (1.0, -1)
        if chance > 0:
            total += chance * _omniscient_given(r, p, bits)
    return total


@compiled
def _omniscient_given(r: Floats, p: Floats, bits: int) -> float:
    # A state is the family of the sets of resources that can be matched, one bit for each set.
    m, n = p.shape
    weights, lacking = np.zeros(1 << n), np.zeros(n, np.int64)
    for used in range(1 << n):
        for i in range(n):
            if used >> i & 1:
                weights[used] += r[i]
            else:
                lacking[i] |= np.int64(1) << used
    states = {(1, 1): 1.0}  # the family before this arrival, and with its edges so far
    for t in range(m):
        for i in range(n):
            if p[t, i] > 0 and bits >> t & 1:
                split = {(1, 1): 0.0}
                for (before, now), chance in states.items():
                    wider = now | (before & lacking[i]) << (1 << i)
                    for family, odds in ((wider, p[t, i]), (now, 1 - p[t, i])):
                        if chance * odds > 0:
                            split[before, family] = split.get((before, family), 0.0) + chance * odds
                states = split
        merged = {(1, 1): 0.0}
        for (_, now), chance in states.items():
            merged[now, now] = merged.get((now, now), 0.0) + chance
        states = merged
    total = 0.0
    for (family, _), chance in states.items():
        heaviest = 0.0
        for used in range(1 << n):
            if family >> used & 1:
                heaviest = max(heaviest, weights[used])
        total += chance * heaviest
    return total
