"""Section 2, Adwords.

For b-matching u with weights r_i and budgets b_i, Adwords(u) has budgets b_i·r_i and bids r_i.
"""

from itertools import product

from matchproof.base.numbers import rational
from matchproof.claims.grids import b_matching_grid, graphs
from matchproof.claims.identities import same_polynomial
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import all_of
from matchproof.engine.symbolic import symbols
from matchproof.model import Adwords, BMatching
from matchproof.notation import (
    ALG,
    OPT_STAR,
    as_adwords,
    b_matching,
    both,
    for_all,
    python_function,
)
from matchproof.reductions import lemmas
from matchproof.strategies import b_matchings

u = b_matching("u")
same_optimum = OPT_STAR(u) == OPT_STAR(as_adwords(u))
same_values = both(ALG(u) == ALG(as_adwords(u)), same_optimum)
claim = PaperClaim("adwords-embedding", for_all(u, same_values))


def identity(graph):
    """A budget above a resource's degree acts as that degree, so these budgets are all."""
    (r,) = symbols(r=graph.n)
    degrees = [max(1, sum(i in row for row in graph.edges)) for i in range(graph.n)]
    budgets = product(*(map(rational, range(1, d + 1)) for d in degrees))
    matchings = (BMatching.trusted(r, graph.edges, b=b) for b in budgets)
    return all_of(same_polynomial(u, [(1, lemmas.as_adwords(u))], r) for u in matchings)


@python_function
def unscaled(u):
    return Adwords(u.budgets, lemmas.as_adwords(u).arrivals)


small = b_matching_grid((3, 3), weights=[1, 2], budgets=[1, 2])
larger = b_matchings(max_resources=4, max_arrivals=7)

test_every_size = claim.proof()
test_identity = claim.symbolic(identity, graphs(), "r_i, for all budgets")
test_small = claim.exhaustive(same_optimum, small)
test_larger = claim.sampled(same_values, larger)
test_control = claim.control("budgets b_i", same_values.swap(as_adwords, unscaled), small, larger)
