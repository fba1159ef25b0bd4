"""Section 1, footnote 1: why OPT is not allowed to know the outcomes.

Hypotheses: one arrival, n resources of weight 1, each edge with p = 1/n.
Statement: the omniscient benchmark earns 1 − (1 − 1/n)^n, and OPT at most 1/n.
"""

from matchproof.claims.grids import listed, sizes
from matchproof.claims.notation import OPT, Omniscient, Q
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import all_of
from matchproof.model.families import star

claim = PaperClaim(
    "omniscient-gap",
    "On n edges with p = 1/n, omniscient earns 1 − (1 − 1/n)^n and OPT at most 1/n.",
)


def statement(n):
    p = Q(f"1/{n}")
    return all_of([Omniscient(star(n)) == 1 - (1 - p) ** n, OPT(star(n)) <= p])


test_every_size = claim.proof()
test_small = claim.exhaustive(statement, sizes(1, 30))
test_control = claim.control(
    "they are equal at n = 2", lambda nu: Omniscient(nu) == OPT(nu), listed("n = 2", [star(2)])
)
