"""Theorem 3.5, which the paper cites.

Hypotheses: the Adwords twin of the hard instance, with ε = 0.133.
Statement: ALG*/OPT* tends to a limit as n grows, and the limit is at most 0.624.
"""

from matchproof.claims.grids import listed
from matchproof.claims.notation import Q, enclosed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import all_of
from matchproof.engine.ladders import hard
from matchproof.model.families import EPSILON

claim = PaperClaim("theorem-3.5", "The Adwords twin's ratio tends to a limit ≤ 0.624.")


def limit(epsilon):
    return enclosed(hard.limit_ratio, epsilon)


def true_limit(epsilon):
    return all_of([limit(epsilon) > Q("0.617961063"), limit(epsilon) < Q("0.617961064")])


test_every_size = claim.proof()
test_true_limit = claim.exhaustive(
    true_limit, listed("the limit, by certified integration, is 0.617961063…", [EPSILON])
)
test_control = claim.control(
    "limit ≤ 0.617", lambda epsilon: limit(epsilon) <= Q("0.617"), listed("ε = 0.133", [EPSILON])
)
