"""Lemma 3.2, in repaired form.

Here p_it = p_i·p_t, with both factors in [0, 1]. The edges of a kept arrival have probability p_i.
"""

from matchproof.base.numbers import ONE
from matchproof.claims.grids import graphs, grid
from matchproof.claims.identities import same_polynomial, times, with_numbers
from matchproof.claims.paper import PaperClaim
from matchproof.engine.symbolic import symbols
from matchproof.model.classes import Factors
from matchproof.notation import (
    OPT,
    E,
    both,
    factored,
    for_all,
    preserves_scale_free,
    preserves_value,
    python_function,
    thin,
)
from matchproof.reductions import lemmas
from matchproof.strategies import instances

nu = factored("ν")
D = thin(nu)
preserved = both(preserves_value(nu, D), preserves_scale_free(nu, D))
claim = PaperClaim("lemma-3.2", for_all(nu, preserved))


def identity(graph):
    r, p, q = symbols(r=graph.n, p=graph.n, q=graph.m)
    nu = with_numbers(graph, r, lambda i, t: p[i] * q[t])
    return same_polynomial(nu, lemmas.thin(nu, Factors(p, q)), keys=times(r, p))


@python_function
def by_the_tightest_factors(nu):
    q = [max(row.values(), default=ONE) for row in nu.edges]
    p = [max(row.get(i, 0) / q[t] for t, row in enumerate(nu.edges)) for i in range(nu.n)]
    return lemmas.thin(nu, Factors(p, q))


small = grid("decomposable", arrival_probabilities=["1/3", "3/4", 1], up_to_order=True)

test_every_size = claim.proof()
test_identity = claim.symbolic(identity, graphs(), "r_i, p_i and p_t")
test_small = claim.exhaustive(OPT(nu) <= E(OPT, D), small)
test_larger = claim.sampled(preserved, instances("decomposable"), examples=100)
test_control = claim.control(
    "the same for general p, with the tightest factors above it",
    preserves_value(nu, by_the_tightest_factors(nu)),
    grid("general"),
    instances("general"),
)
