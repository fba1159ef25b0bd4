"""Theorem 3.2. Here p_it = p_i·p_t, with both factors in [0, 1]."""

from matchproof.claims.grids import grid, listed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import TRIANGLES, triangle
from matchproof.model.families import hard
from matchproof.notation import ALG, OPT, decomposable, e, for_all
from matchproof.strategies import instances

nu = decomposable("ν")
guarantee = ALG(nu) >= (1 - 1 / e) * OPT(nu)
claim = PaperClaim("theorem-3.2", for_all(nu, guarantee))

small = grid("decomposable", arrival_probabilities=["1/3", "3/4", 1], up_to_order=True)
longer = grid("per-resource", max_arrivals=4, weights=[1], up_to_order=True)

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_longer = claim.exhaustive(guarantee, longer)
test_tight = claim.exhaustive(guarantee.where({nu: triangle}), TRIANGLES)
test_larger = claim.sampled(guarantee, instances("decomposable", max_resources=5, max_arrivals=6))
test_control = claim.control(
    "the same for general probabilities",
    guarantee,
    listed("the hard instance at n = 32", [hard(32)]),
)
