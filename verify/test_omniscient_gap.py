"""Section 1, footnote 1: why OPT is not allowed to know the outcomes.

star(n) has one arrival and n resources of weight 1, each edge with p = 1/n.
"""

from matchproof.claims.grids import listed, sizes
from matchproof.claims.paper import PaperClaim
from matchproof.notation import OPT, Omniscient, both, for_all, star, whole

n = whole("n")
gap = both(Omniscient(star(n)) == 1 - (1 - 1 / n) ** n, OPT(star(n)) <= 1 / n)
claim = PaperClaim("omniscient-gap", for_all(n, n >= 1, gap))

test_every_size = claim.proof()
test_small = claim.exhaustive(gap, sizes(1, 30))
test_control = claim.control(
    "they are equal at n = 2", Omniscient(star(n)) == OPT(star(n)), listed("n = 2", [2])
)
