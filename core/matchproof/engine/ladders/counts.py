"""The gain for one seed of the long shot, by a program over counts. It takes any weights.

A state holds, for each weight, how many sure resources outscore the long shot, and how many
arrivals the long shot has got. Its entry is the chance of that state with no success yet, but
for the factor (1 − q)^(number still outscored), which is put in when an entry is read.
"""

from collections.abc import Sequence
from math import comb, isqrt, prod

import numpy as np
from flint import fmpq

from matchproof.engine.ladders.arithmetic import BALLS, DOUBLES, Arithmetic, Array
from matchproof.engine.ladders.quadrature import firsts_below
from matchproof.engine.ladders.shape import FiniteLadder

NAME = "counts"
_GROUP_STATES = 16
_MOST_ENTRIES = 3 * 10**7


def gains(
    sizes: Sequence[int],
    firsts: Sequence[int],
    q: Array,
    bids: Array,
    fails: Array,
    cut: Array,
    numbers: Arithmetic,
) -> tuple[Array, Array]:
    """Return for each seed the gain, and the chance of the runs left out of it.

    ``q[seed, i, t]`` is the chance that a resource of weight i outscores the long shot at t; it
    is 0 before ``firsts[i]``. At most one set of runs per arrival, and one more, is left out, and
    each has a chance below ``cut``.
    """
    seeds = len(q)
    rises = np.diff(q, axis=-1, prepend=0)
    entering = [_powers(rises[:, i], size) for i, size in enumerate(sizes)]
    staying = [_powers(1 - q[:, i], size)[..., ::-1] for i, size in enumerate(sizes)]
    tables = {size: _binomials(size, numbers) for size in set(sizes)}
    groups = _groups(sizes, numbers)

    state = np.ones((seeds, 1, 1), q.dtype)  # seed, arrivals got less `fewest`, counts
    fewest, outscoring = 0, np.zeros(1, np.int64)
    gain, lost = np.zeros((2, seeds), q.dtype)
    for t in range(len(bids)):
        active = [i for i, first in enumerate(firsts) if first <= t]
        rows = state.shape[1]
        # Under steps most arrivals move nobody. Of a ball one cannot tell.
        moving = numbers is BALLS or t in firsts or rises[:, :, t].any()
        for group in reversed(groups) if moving else ():
            moves = []
            for i in (i for i in group if firsts[i] <= t):
                ways, gaps = (table[: 1 if firsts[i] == t else None] for table in tables[sizes[i]])
                moves.append(ways * entering[i][:, t, gaps])
            if moves:
                # Each product moves the last axis to the front, so no axis needs a transpose.
                move = _kronecker(moves)
                state = move.mT @ state.reshape(seeds, -1, move.shape[1]).mT
        moved = state.reshape(seeds, -1, rows).mT if moving else state
        state = np.empty((seeds, rows + 1, moved.shape[2]), q.dtype)
        state[:, :rows], state[:, rows] = moved, 0

        rest = _kronecker([staying[i][:, t, None] for i in active])[:, 0]
        for i in (i for i in active if firsts[i] == t):
            outscoring = np.add.outer(outscoring, np.arange(sizes[i] + 1)).ravel()
        # The long shot gets t when the t earlier arrivals have used up all that outscore it.
        row = t - fewest - outscoring
        column = np.flatnonzero((row >= 0) & (row < rows))
        flat, place = state.reshape(seeds, -1), row[column] * len(row) + column
        getting = flat.take(place, axis=1)
        gain += (getting * rest.take(column, axis=1)).sum(axis=1) * bids[t : t + 1]
        flat[:, place] = 0
        place += len(row)
        flat[:, place] = flat.take(place, axis=1) + getting * fails[t : t + 1]

        for edge in (-1, 0):
            while state.shape[1] > 1:
                chance = (state[:, edge] * rest).sum(axis=1)
                if not (chance < cut).all():
                    break
                lost += chance
                state = state[:, :-1] if edge else state[:, 1:]
                fewest += edge + 1
    return gain, lost


def _powers(base: Array, most: int) -> Array:
    """Return base⁰, …, base^most along a new last axis."""
    factors = np.repeat(base[..., None], most + 1, axis=-1)
    factors[..., 0] = 1
    return np.cumprod(factors, axis=-1)


def _binomials(size: int, numbers: Arithmetic) -> tuple[Array, Array]:
    """Return the ways to go from one count to another, and how many resources that adds."""
    counts = np.arange(size + 1)
    ways = np.zeros((size + 1, size + 1), numbers.dtype)
    for c in range(size + 1):
        ways[c, c:] = numbers.array([fmpq(comb(size - c, a)) for a in range(size - c + 1)])
    return ways, np.maximum(counts - counts[:, None], 0)


def _kronecker(matrices: Sequence[Array]) -> Array:
    """Return the Kronecker product for each seed, from the right so that inner loops are long."""
    product = matrices[-1]
    for matrix in matrices[-2::-1]:
        blocks = matrix[:, :, None, :, None] * product[:, None, :, None, :]
        product = blocks.reshape(len(matrix), matrix.shape[1] * product.shape[1], -1)
    return product


def _groups(sizes: Sequence[int], numbers: Arithmetic) -> list[list[int]]:
    """Return runs of weights that move in one matrix product, which pays only with BLAS."""
    groups: list[list[int]] = []
    states = _GROUP_STATES
    for i, size in enumerate(sizes):
        if numbers is not DOUBLES or states * (size + 1) > _GROUP_STATES:
            groups.append([])
            states = 1
        groups[-1].append(i)
        states *= size + 1
    return groups


def _step_terms(sizes: Sequence[int], numbers: Arithmetic) -> int:
    return sum(prod(sizes[i] + 1 for i in group) for group in _groups(sizes, numbers))


def rounding_error(ladder: FiniteLadder, numbers: Arithmetic) -> fmpq:
    """Return a bound on what rounding adds to the gain or takes from it."""
    per_step = _step_terms(ladder.sizes, numbers) + ladder.n + 4 * len(ladder.sizes) + 6
    states = prod(size + 1 for size in ladder.sizes)
    return 2 * numbers.roundings((len(ladder.bids) + 1) * per_step + states) * ladder.gain_bound


def entries(ladder: FiniteLadder) -> int:
    """Return about how many numbers are held for one seed."""
    rows = min(len(ladder.bids), 4 * isqrt(ladder.n)) + 1
    return prod(size + 1 for size in ladder.sizes) * rows + max(ladder.sizes) ** 2


def seconds(ladder: FiniteLadder, numbers: Arithmetic) -> float:
    """Return about how long a typical seed takes."""
    if entries(ladder) > _MOST_ENTRIES:
        return float("inf")
    firsts = (
        firsts_below(ladder, fmpq(3, 5)) if ladder.g.beta is not None else [0] * len(ladder.sizes)
    )
    terms = _step_terms(ladder.sizes, numbers)
    total = 0.0
    for t in range(firsts[0], len(ladder.bids)):
        sizes = [size for size, first in zip(ladder.sizes, firsts, strict=True) if first <= t]
        held = prod(size + 1 for size in sizes) * (min(t - firsts[0], 3 * isqrt(ladder.n)) + 1)
        total += held * (terms * numbers.product_seconds + 3 * numbers.entry_seconds)
        total += sum(size * size for size in sizes) * 2 * numbers.entry_seconds
        total += 2e-5 + 1e-5 * len(sizes)
    return total
