"""Lemma 2.2, which the paper cites.

The algorithm learns a budget only when it runs out; OPT* knows them all.
"""

from matchproof.claims.grids import b_matching_grid
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import TRIANGLES, triangle
from matchproof.notation import ALG, OPT_STAR, Greedy, b_matching, e, for_all
from matchproof.strategies import b_matchings

u = b_matching("u")
guarantee = ALG(u) >= (1 - 1 / e) * OPT_STAR(u)
claim = PaperClaim("lemma-2.2", for_all(u, guarantee))

small = b_matching_grid((3, 3), weights=[1, 2], budgets=[1, 2])
longer = b_matching_grid((2, 5), weights=[1, 2], budgets=[1, 2])
larger = b_matchings(max_resources=4, max_arrivals=8)

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_longer = claim.exhaustive(guarantee, longer)
test_tight = claim.exhaustive(guarantee.where({u: triangle}), TRIANGLES)
test_larger = claim.sampled(guarantee, larger)
test_control = claim.control("the same for Greedy", guarantee.swap(ALG, Greedy), small, larger)
