"""Corollary 3.1.

Hypotheses: ν has a value-preserving reduction to deterministic instances. Lemma 3.1 gives one
whenever p_it = p_t.
Statement: ALG(ν) ≥ (1 − 1/e)·OPT(ν).
"""

from matchproof.claims.grids import grid
from matchproof.claims.notation import ALG, ONE_MINUS_1_OVER_E, OPT, Q
from matchproof.claims.paper import PaperClaim
from matchproof.strategies import instances

claim = PaperClaim(
    "corollary-3.1",
    "ALG ≥ (1 − 1/e)·OPT if the instance reduces to deterministic ones with its value preserved.",
)


def statement(nu, alpha=ONE_MINUS_1_OVER_E):
    return ALG(nu) >= alpha * OPT(nu)


small = grid("per-arrival", up_to_order=True)
larger = instances("per-arrival", max_resources=5, max_arrivals=6)

test_every_size = claim.proof()
test_small = claim.exhaustive(statement, small)
test_larger = claim.sampled(statement, larger)
test_control = claim.control(
    "3/4 in place of 1 − 1/e", lambda nu: statement(nu, Q("3/4")), small, larger
)
