"""Beyond the paper: a perturbation whose competitive ratio is known exactly.

Γ + Γ² + Γ⁴ + Γ⁸ + … = 1, and these terms are both the heights and the lengths of Squares' steps.
"""

from flint import fmpq

from matchproof.claims.grids import grid, listed
from matchproof.claims.guarantee_cases import ladders_for_squares
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.notation import (
    OPT,
    ALG_with,
    Gamma,
    Squares,
    both,
    chain,
    decimal,
    exists,
    for_all,
    general,
    left_side_against_opt,
    real,
    squares_sum_to,
)
from matchproof.strategies import instances

nu, delta, tau, low = general("ν"), real("δ"), real("τ"), decimal("0.56612")
guarantee = ALG_with(Squares, nu) >= Gamma * OPT(nu)
below = both(OPT(nu) > 0, ALG_with(Squares, nu) < (Gamma + delta) * OPT(nu))
digits = chain(low, "<", Gamma, "<", decimal("0.56613"))
ends = for_all(nu, guarantee), for_all(delta, delta > 0, exists(nu, below))
compared = Bound(
    low,
    published="above 1/2; about 0.538 by our optimisation of its formulas",
    source="with another perturbation: Udwani, arXiv:2611.03598",
    finding="With the perturbation Squares, its competitive ratio is exactly {}…",
)
claim = PaperClaim("squares", both(*ends, squares_sum_to(Gamma, 1), digits), bound=compared)

small = grid("general", max_resources=2, max_arrivals=2)
limit = listed("the ladders' limit, by the proof's formula, with δ = 1e-20", [fmpq(1, 10**20)])
rivals = listed("each τ in thousandths up to 0.6", (fmpq(k, 1000) for k in range(601)))
left_side = left_side_against_opt(Squares, tau)

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_larger = claim.sampled(guarantee, instances(max_resources=3), examples=50)
test_limit = claim.exhaustive(below.where({nu: ladders_for_squares}), limit)
test_digits = claim.exhaustive(digits, listed("an enclosure of the root", [None]))
test_condition = claim.related((left_side >= low).where({}), rivals)
test_control = claim.control(
    "the condition holds with 0.567", left_side >= decimal("0.567"), rivals
)
