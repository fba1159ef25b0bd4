"""Lemma 2.2, which the paper cites.

Hypotheses: b-matching. The algorithm learns a budget only when it runs out; OPT* knows them all.
Statement: ALG ≥ (1 − 1/e)·OPT*.
"""

from matchproof.claims.grids import b_matching_grid
from matchproof.claims.notation import ALG, ONE_MINUS_1_OVER_E, OPT_STAR, Greedy
from matchproof.claims.paper import PaperClaim
from matchproof.strategies import b_matchings

claim = PaperClaim("lemma-2.2", "ALG ≥ (1 − 1/e)·OPT* for b-matching with unknown budgets.")


def statement(u, A=ALG):
    return A(u) >= ONE_MINUS_1_OVER_E * OPT_STAR(u)


small = b_matching_grid((3, 3), weights=[1, 2], budgets=[1, 2])
longer = b_matching_grid((2, 5), weights=[1, 2], budgets=[1, 2])
larger = b_matchings(max_resources=4, max_arrivals=8)

test_every_size = claim.proof()
test_small = claim.exhaustive(statement, small)
test_longer = claim.exhaustive(statement, longer)
test_larger = claim.sampled(statement, larger)
test_control = claim.control("the same for Greedy", lambda u: statement(u, Greedy), small, larger)
