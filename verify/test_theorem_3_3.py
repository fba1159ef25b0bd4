"""Theorem 3.3.

Hypotheses: time-correlated rewards. ALG sees the marginal probabilities; OPT knows the joint law
and sees success or failure, never s_t.
Statement: ALG ≥ (1 − 1/e)·OPT.
"""

from matchproof.claims.grids import grid
from matchproof.claims.notation import ALG, ONE_MINUS_1_OVER_E, OPT, Greedy
from matchproof.claims.paper import PaperClaim
from matchproof.strategies import instances

claim = PaperClaim(
    "theorem-3.3",
    "With time-correlated rewards, ALG ≥ (1 − 1/e)·OPT, though only OPT is told the joint law.",
)


def statement(nu, A=ALG):
    return A(nu) >= ONE_MINUS_1_OVER_E * OPT(nu)


small = grid("time-correlated", weights=[1], up_to_order=True)
larger = instances("time-correlated")

test_every_size = claim.proof()
test_small = claim.exhaustive(statement, small)
test_larger = claim.sampled(statement, larger)
test_control = claim.control(
    "the same for Greedy", lambda nu: statement(nu, Greedy), grid("time-correlated"), larger
)
