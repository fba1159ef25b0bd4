"""Lemma 3.3, in repaired form.

Here p_it = p_i. The budget of i is the number of trials up to its first success, or m + 1 if m
trials fail. The printed law of the budgets is refuted in lemma-3.3-last-budget.
"""

from matchproof.claims.grids import graphs, grid
from matchproof.claims.identities import same_polynomial, times, with_numbers
from matchproof.claims.paper import PaperClaim
from matchproof.engine.symbolic import symbols
from matchproof.model.classes import resource_probabilities
from matchproof.notation import (
    OPT,
    E,
    draw_budgets,
    for_all,
    per_resource,
    preserves_value,
    python_function,
)
from matchproof.reductions import lemmas
from matchproof.strategies import instances

nu = per_resource("ν")
D = draw_budgets(nu)
preserved = preserves_value(nu, D)
claim = PaperClaim("lemma-3.3", for_all(nu, preserved))


def identity(graph):
    r, p = symbols(r=graph.n, p=graph.n)
    nu = with_numbers(graph, r, lambda i, t: p[i])
    return same_polynomial(nu, lemmas.lemma_3_3(nu), keys=times(r, p))


@python_function
def with_unscaled_weights(nu):
    laws = [lemmas.budget_law(p, nu.m) for p in resource_probabilities(nu)]
    return lemmas.draw_budgets(nu, nu.r, laws)


small = grid("per-resource", weights=[1], probabilities=["1/3", 1], up_to_order=True)
larger = instances("per-resource", max_resources=3, max_arrivals=5)

test_every_size = claim.proof()
test_identity = claim.symbolic(identity, graphs(), "r_i and p_i")
test_small = claim.exhaustive(OPT(nu) <= E(OPT, D), small)
test_larger = claim.sampled(preserved, larger, examples=100)
test_control = claim.control(
    "the same with weights r_i", preserves_value(nu, with_unscaled_weights(nu)), small, larger
)
