"""Theorem 3.2.

Hypotheses: p_it = p_i·p_t, with both factors in [0, 1].
Statement: ALG ≥ (1 − 1/e)·OPT.
"""

from matchproof.claims.grids import grid, listed
from matchproof.claims.notation import ALG, ONE_MINUS_1_OVER_E, OPT
from matchproof.claims.paper import PaperClaim
from matchproof.model.families import hard
from matchproof.strategies import instances

claim = PaperClaim("theorem-3.2", "ALG ≥ (1 − 1/e)·OPT for decomposable probabilities.")


def statement(nu):
    return ALG(nu) >= ONE_MINUS_1_OVER_E * OPT(nu)


small = grid("decomposable", arrival_probabilities=["1/3", "3/4", 1], up_to_order=True)
longer = grid("per-resource", max_arrivals=4, weights=[1], up_to_order=True)

test_every_size = claim.proof()
test_small = claim.exhaustive(statement, small)
test_longer = claim.exhaustive(statement, longer)
test_larger = claim.sampled(statement, instances("decomposable", max_resources=5, max_arrivals=6))
test_control = claim.control(
    "the same for general probabilities",
    statement,
    listed("the hard instance at n = 32", [hard(32)]),
)
