"""Beyond the paper: a bound on every perturbation that is below 0.6.

The witnesses are harmonic ladders whose sure resources leave play. The bound is tried on step
functions, given by their heights on equal stretches.
"""

from itertools import combinations_with_replacement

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

g, nu, bound = perturbation("g"), general("ν"), decimal("0.599")
below = both(OPT_in_order(nu) > 0, ALG_with(g, nu) < bound * OPT_in_order(nu))
compared = Bound(
    bound,
    published="1 − 1/e − 0.0003 ≈ 0.6318",
    source="for Adwords with unknown budgets: Liang, Tang, Xu, Zhang and Zhou, arXiv:2210.10370",
    finding="No perturbation makes Perturbed Greedy {}-competitive.",
)
claim = PaperClaim("best-perturbation", for_all(g, exists(nu, below)), bound=compared)


def leaving_ladders(heights):
    """The worst limit of the ladders, for a g with these heights."""
    x, length = rational("0.59895"), fmpq(1, len(heights))
    at_x = heights[int((x / length).floor())]
    if at_x == 0:
        return ladders_for_steps(heights)

    def ratio(v):
        pace = sum(g for g in heights if g >= v * at_x) * length / at_x
        tops = (max(g, at_x) for g in heights)
        excess = sum(1 - fmpq(g, top) for top in tops for g in heights if g >= v * top) * length**2
        return (pace + excess) / (1 + pace - v)

    # The ratio grows with v until v passes a quotient of two heights.
    jumps = {fmpq(g, top) for g in (0, *heights) for top in heights if top > 0}
    return KnownValues(min(ratio(v) for jump in jumps if (v := jump + rational("1e-9")) <= x))


limit = {nu: leaving_ladders}
steps = listed(
    "the ladders' limit, by the proof's formula, for each g with 8 steps of heights 0 to 5",
    combinations_with_replacement([5, 4, 3, 2, 1, 0], 8),
)
stubborn = listed("the same for a g that resists them", [(21, 21, 20, 19, 19, 14, 8, 7, 5, 3)])

test_every_size = claim.proof()
test_steps = claim.exhaustive(below.where(limit), steps)
test_stubborn = claim.exhaustive(below.where(limit), stubborn)
test_control = claim.control(
    "the same ladders show 0.579 for that g",
    below.swap(bound, decimal("0.579")).where(limit),
    stubborn,
)
