"""Theorem 3.3.

ALG sees the marginal probabilities. OPT knows the law, and sees success or failure, never s_t.
"""

from matchproof.claims.grids import grid
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import TRIANGLES, triangle
from matchproof.notation import ALG, OPT, Greedy, e, for_all, time_correlated
from matchproof.strategies import instances

nu = time_correlated("ν")
guarantee = ALG(nu) >= (1 - 1 / e) * OPT(nu)
claim = PaperClaim("theorem-3.3", for_all(nu, guarantee))

small = grid("time-correlated", weights=[1], up_to_order=True)
larger = instances("time-correlated")

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_tight = claim.exhaustive(guarantee.where({nu: triangle}), TRIANGLES)
test_larger = claim.sampled(guarantee, larger)
test_control = claim.control(
    "the same for Greedy", guarantee.swap(ALG, Greedy), grid("time-correlated"), larger
)
