"""Beyond the paper: a second condition, which gives a guarantee against the linear program.

margin(h, τ) is max(0, 1 − τ/h), and 0 where h = 0. The cases are triples (g, Γ, ν), in which g
meets the condition with Γ.
"""

from matchproof.claims.grids import grid
from matchproof.claims.guarantee_cases import AGAINST_LP, rivals, with_any, with_each
from matchproof.claims.paper import PaperClaim
from matchproof.notation import (
    LP,
    ALG_with,
    decimal,
    for_all,
    general,
    left_side_against_lp,
    meets,
    perturbation,
    real,
)
from matchproof.strategies import instances

g, ratio, tau, nu = perturbation("g"), real("Γ"), real("τ"), general("ν")
condition = left_side_against_lp(g, tau) >= ratio
guarantee = ALG_with(g, nu) >= ratio * LP(nu)
claim = PaperClaim(
    "guarantee-lp", for_all(g, ratio, *meets(g, tau, condition), for_all(nu, guarantee))
)

small = grid("general", max_resources=2, max_arrivals=2)
higher = guarantee.swap(ratio, decimal("0.7")).where({g: lambda _: AGAINST_LP[-1].g})

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, with_each(AGAINST_LP, small))
test_larger = claim.sampled(guarantee, with_any(AGAINST_LP, instances()), examples=100)
test_condition = claim.related(condition.where({}), rivals(AGAINST_LP))
test_control = claim.control("0.7 in place of Γ, for the best of those steps", higher, small)
