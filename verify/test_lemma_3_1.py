"""Lemma 3.1 and the remark after it, in repaired form.

Here p_it = p_t, of which identical probabilities are a special case. The instance u keeps arrival t
with probability p_t and makes its edges sure. A scale-free rule forgets its failures and ignores a
common factor of the probabilities, as Greedy and Ranking do.
The printed form is refuted in lemma-3.1-for-opt and lemma-3.1-for-balance.
"""

from matchproof.base.numbers import ONE
from matchproof.claims.grids import graphs, grid
from matchproof.claims.identities import same_polynomial, with_numbers
from matchproof.claims.paper import PaperClaim
from matchproof.engine.symbolic import symbols
from matchproof.model.classes import Factors
from matchproof.notation import (
    OPT,
    E,
    both,
    for_all,
    per_arrival,
    preserves_scale_free,
    preserves_value,
    python_function,
    thin_to_sure,
)
from matchproof.reductions import lemmas
from matchproof.strategies import instances

nu = per_arrival("ν")
D = thin_to_sure(nu)
preserved = both(preserves_value(nu, D), preserves_scale_free(nu, D))
claim = PaperClaim("lemma-3.1", for_all(nu, preserved))


def identity(graph):
    r, p = symbols(r=graph.n, p=graph.m)
    nu = with_numbers(graph, r, lambda i, t: p[t])
    return same_polynomial(nu, lemmas.lemma_3_1(nu), keys=r)


@python_function
def by_the_largest_probability(nu):
    largest = [max(row.values(), default=ONE) for row in nu.edges]
    return lemmas.thin(nu, Factors([ONE] * nu.n, largest))


small = grid("per-arrival", probabilities=["1/3", 1], up_to_order=True)
longer = grid("identical", max_arrivals=4, probabilities=["1/2"], up_to_order=True)
larger = instances("per-arrival", max_resources=5, max_arrivals=5)

test_every_size = claim.proof()
test_identity = claim.symbolic(identity, graphs(), "r_i and p_t")
test_small = claim.exhaustive(OPT(nu) <= E(OPT, D), small)
test_longer = claim.exhaustive(OPT(nu) <= E(OPT, D), longer)
test_larger = claim.sampled(preserved, larger, examples=100)
test_control = claim.control(
    "the same for p_it = p_i, keeping t with its largest probability",
    preserves_value(nu, by_the_largest_probability(nu)),
    grid("per-resource"),
    instances("per-resource"),
)
