"""Lemma 3.4, in repaired form.

Edge (i, t) succeeds when s_t = 1 and a coin of bias p_i comes up. The bits have any joint law.
"""

from matchproof.base.numbers import ZERO
from matchproof.claims.grids import graphs, grid
from matchproof.claims.identities import same_polynomial, times, with_numbers
from matchproof.claims.paper import PaperClaim
from matchproof.engine.symbolic import symbols
from matchproof.model.classes import Factors, resource_probabilities
from matchproof.notation import (
    OPT,
    E,
    both,
    for_all,
    keep_bits,
    preserves_scale_free,
    preserves_value,
    python_function,
    time_correlated,
)
from matchproof.reductions import lemmas
from matchproof.strategies import instances

nu = time_correlated("ν")
D = keep_bits(nu)
preserved = both(preserves_value(nu, D), preserves_scale_free(nu, D))
claim = PaperClaim("lemma-3.4", for_all(nu, preserved))


def identity(graph):
    r, p, q = symbols(r=graph.n, p=graph.n, q=2**graph.m)
    nu = with_numbers(graph, r, lambda i, t: p[i], q)
    return same_polynomial(nu, lemmas.lemma_3_4(nu), keys=times(r, p))


@python_function
def with_independent_bits(nu):
    marginals = [sum((q for s, q in nu.law.items() if s[t]), ZERO) for t in range(nu.m)]
    return lemmas.thin(nu, Factors(resource_probabilities(nu), marginals))


small = grid("time-correlated", weights=[1], up_to_order=True)
larger = instances("time-correlated")

test_every_size = claim.proof()
test_identity = claim.symbolic(identity, graphs(), "r_i, p_i and the whole joint law")
test_small = claim.exhaustive(OPT(nu) <= E(OPT, D), small)
test_larger = claim.sampled(preserved, larger)
test_control = claim.control(
    "the same with each s_t drawn from its marginal",
    preserves_value(nu, with_independent_bits(nu)),
    small,
    larger,
)
