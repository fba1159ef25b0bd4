"""Lemma 2.1, which the paper cites.

Hypotheses: every edge has p = 1; any weights.
Statement: ALG ≥ (1 − 1/e)·OPT.
"""

from matchproof.claims.grids import grid
from matchproof.claims.notation import ALG, ONE_MINUS_1_OVER_E, OPT, Greedy
from matchproof.claims.paper import PaperClaim
from matchproof.strategies import instances

claim = PaperClaim("lemma-2.1", "ALG ≥ (1 − 1/e)·OPT with deterministic rewards.")


def statement(nu, A=ALG):
    return A(nu) >= ONE_MINUS_1_OVER_E * OPT(nu)


small = grid("deterministic", max_resources=3, max_arrivals=4, weights=[1, 2], up_to_order=True)
square = grid("deterministic", max_resources=4, max_arrivals=4, weights=[1], up_to_order=True)
larger = instances("deterministic", max_resources=5, max_arrivals=6)

test_every_size = claim.proof()
test_small = claim.exhaustive(statement, small)
test_square = claim.exhaustive(statement, square)
test_larger = claim.sampled(statement, larger)
test_control = claim.control(
    "the same for Greedy", lambda nu: statement(nu, Greedy), grid("deterministic"), larger
)
