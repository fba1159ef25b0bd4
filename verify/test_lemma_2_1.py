"""Lemma 2.1, which the paper cites. Every edge has p = 1; the weights are any."""

from matchproof.claims.grids import grid
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import TRIANGLES, triangle
from matchproof.notation import ALG, OPT, Greedy, deterministic, e, for_all
from matchproof.strategies import instances

nu = deterministic("ν")
guarantee = ALG(nu) >= (1 - 1 / e) * OPT(nu)
claim = PaperClaim("lemma-2.1", for_all(nu, guarantee))

small = grid("deterministic", max_resources=3, max_arrivals=4, weights=[1, 2], up_to_order=True)
square = grid("deterministic", max_resources=4, max_arrivals=4, weights=[1], up_to_order=True)
larger = instances("deterministic", max_resources=5, max_arrivals=6)

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_square = claim.exhaustive(guarantee, square)
test_tight = claim.exhaustive(guarantee.where({nu: triangle}), TRIANGLES)
test_larger = claim.sampled(guarantee, larger)
test_control = claim.control(
    "the same for Greedy", guarantee.swap(ALG, Greedy), grid("deterministic"), larger
)
