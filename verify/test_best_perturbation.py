"""Beyond the paper: no perturbation is 0.585-competitive.

The witnesses are harmonic ladders whose sure resources leave play. The bound is tried on step
functions, given by their heights on equal stretches.
"""

from collections import Counter
from itertools import combinations, combinations_with_replacement, product
from math import exp

from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.claims.grids import listed
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.claims.witnesses import KnownValues, ladders_for_steps
from matchproof.notation import (
    ALG_with,
    OPT_in_order,
    both,
    decimal,
    exists,
    for_all,
    general,
    perturbation,
)

g, nu, bound = perturbation("g"), general("ν"), decimal("0.585")
below = both(OPT_in_order(nu) > 0, ALG_with(g, nu) < bound * OPT_in_order(nu))
compared = Bound(
    bound,
    published="1 − 1/e − 0.0003 ≈ 0.6318",
    source="for Adwords with unknown budgets: Liang, Tang, Xu, Zhang and Zhou, arXiv:2210.10370",
    finding="No perturbation makes Perturbed Greedy {}-competitive.",
)
claim = PaperClaim("best-perturbation", for_all(g, exists(nu, below)), bound=compared)


def leaving_ladders(heights):
    """The worst limit of the proof's ladders, for a g with these heights."""
    lengths = {g: fmpq(count, len(heights)) for g, count in Counter(heights).items()}

    def ratios():
        yield ladders_for_steps(heights).alg
        # The bids are tuned to one height, and the cut-off lies just above a lower one.
        for lower, level in combinations(sorted({0, *heights}), 2):
            v = (lower + rational("1e-9")) / level
            pace = sum(g * length for g, length in lengths.items() if g > lower) / level
            excess = sum(
                lengths[g] * lengths[shot] * (1 - fmpq(g, top))
                for g, shot in product(lengths, repeat=2)
                if g >= v * (top := max(shot, level))
            )
            if v <= pace:
                yield (pace + excess) / (1 + pace - v)

    return KnownValues(min(ratios()))


limit = {nu: leaving_ladders}
steps = listed(
    "the ladders' limit, by the proof's formula, for each g with 8 steps of heights 0 to 5",
    combinations_with_replacement([5, 4, 3, 2, 1, 0], 8),
)
tail = tuple(round(1000 * (1 - exp(k / 60 - 1))) for k in range(35, 60))
stubborn = listed("the same for a g with 60 steps that resists them", [(584,) * 35 + tail])

test_every_size = claim.proof()
test_steps = claim.exhaustive(below.where(limit), steps)
test_stubborn = claim.exhaustive(below.where(limit), stubborn)
test_control = claim.control(
    "the same ladders show 0.581 for that g",
    below.swap(bound, decimal("0.581")).where(limit),
    stubborn,
)
