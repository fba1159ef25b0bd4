"""Beyond the paper: no other perturbation lifts Perturbed Greedy to 1 − 1/e.

A perturbation is a function g ≥ 0 on [0, 1] that never rises, and ALG_g has g(y_i) in place of
1 − e^(y_i − 1). The bound is tried on step functions, given by their heights on equal stretches.
"""

from itertools import combinations_with_replacement

from matchproof.base.numbers import rational
from matchproof.claims.grids import listed
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.claims.witnesses import ladders_for_steps
from matchproof.notation import (
    ALG_with,
    OPT_in_order,
    both,
    decimal,
    exists,
    for_all,
    general,
    perturbation,
    real,
    sqrt,
)

g, delta, nu, bound = perturbation("g"), real("δ"), general("ν"), (sqrt(5) - 1) / 2
below = both(OPT_in_order(nu) > 0, ALG_with(g, nu) <= (bound + delta) * OPT_in_order(nu))
compared = Bound(
    bound,
    published="1 − 1/e − 0.0003 ≈ 0.6318",
    source="for Adwords with unknown budgets: Liang, Tang, Xu, Zhang and Zhou, arXiv:2210.10370",
)
claim = PaperClaim(
    "every-perturbation", for_all(g, delta, delta > 0, exists(nu, below)), bound=compared
)

limit = {nu: ladders_for_steps, delta: lambda _: rational("1e-9")}
steps = listed(
    "the ladders' limit, by the proof's formula, for each g with 8 steps of heights 0 to 5",
    combinations_with_replacement([5, 4, 3, 2, 1, 0], 8),
)
tight = listed("the same for g = 1 up to 0.618 and 0 after", [(1,) * 309 + (0,) * 191])

test_every_size = claim.proof()
test_steps = claim.exhaustive(below.where(limit), steps)
test_tight = claim.exhaustive(below.where(limit), tight)
test_control = claim.control(
    "the same ladders show 0.61 for that g", below.swap(bound, decimal("0.61")).where(limit), tight
)
