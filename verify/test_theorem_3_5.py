"""Theorem 3.5, which the paper cites.

twin(n) is the Adwords twin of the hard instance, with ε = 0.133. The limit is taken as n grows.
"""

from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import enclosed
from matchproof.engine.ladders.hard import limit_ratio
from matchproof.model.families import EPSILON
from matchproof.notation import ALG, OPT, both, chain, decimal, exists, real, tends_to, twin, whole

n, L = whole("n"), real("L")
small = L <= decimal("0.624")
claim = PaperClaim(
    "theorem-3.5", exists(L, both(tends_to(n, ALG(twin(n)) / OPT(twin(n)), L), small))
)

integrated = {L: lambda epsilon: enclosed(limit_ratio, epsilon)}
limit = listed("the limit, by certified integration", [EPSILON])

test_every_size = claim.proof()
test_limit = claim.exhaustive(small.where(integrated), limit)
test_true_limit = claim.related(
    chain(decimal("0.617961063"), "<", L, "<", decimal("0.617961064")).where(integrated), limit
)
test_control = claim.control("limit ≤ 0.617", (L <= decimal("0.617")).where(integrated), limit)
