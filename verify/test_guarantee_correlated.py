"""Beyond the paper: the guarantee against OPT holds under any joint law of the bits s_t.

An edge succeeds when s_t = 1 and a coin of any bias p_it comes up. ALG_g sees the marginals, and
OPT knows the law. The cases are triples (g, Γ, ν), in which g meets the condition with Γ.
"""

from matchproof.claims.grids import grid, listed
from matchproof.claims.guarantee_cases import (
    AGAINST_OPT,
    all_at_once,
    marginals,
    under_any_law,
    under_each_law,
    with_any,
    with_each,
)
from matchproof.claims.paper import PaperClaim
from matchproof.notation import (
    LP,
    OPT,
    ALG_with,
    correlated,
    for_all,
    left_side_against_opt,
    meets,
    perturbation,
    python_function,
    real,
)

g, ratio, tau, nu = perturbation("g"), real("Γ"), real("τ"), correlated("ν")
condition = left_side_against_opt(g, tau) >= ratio
guarantee = ALG_with(g, nu) >= ratio * OPT(nu)
claim = PaperClaim(
    "guarantee-correlated", for_all(g, ratio, *meets(g, tau, condition), for_all(nu, guarantee))
)

small = under_each_law(grid("general", max_resources=2, max_arrivals=2, up_to_order=True))
together = listed("up to 4 arrivals whose bits are all set together", map(all_at_once, (2, 3, 4)))

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, with_each(AGAINST_OPT, small))
test_larger = claim.sampled(guarantee, with_any(AGAINST_OPT, under_any_law()), examples=100)
test_control = claim.control(
    "the same against the LP of the marginals",
    guarantee.swap(OPT(nu), LP(python_function(marginals)(nu))),
    with_each(AGAINST_OPT, together),
)
