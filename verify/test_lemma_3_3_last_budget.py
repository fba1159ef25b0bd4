"""The law of the budgets in the proof of Lemma 3.3, as printed.

As printed: P(k_i = k) = p(1 − p)^(k−1), where k_i runs from 1 to m + 1.
Why it fails: these sum to 1 − (1 − p)^(m+1), not to 1.
Repair: P(k_i = m + 1) = (1 − p)^m. See lemma-3.3.
"""

from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import identical
from matchproof.model import Instance
from matchproof.model.classes import resource_probabilities
from matchproof.reductions.lemmas import draw_budgets
from matchproof.strategies import instances

claim = PaperClaim(
    "lemma-3.3-last-budget", "As printed: the budgets have the law p(1 − p)^(k−1) up to k = m + 1."
)


def as_printed(nu):
    budgets = range(1, nu.m + 2)
    laws = [[(k, p * (1 - p) ** (k - 1)) for k in budgets] for p in resource_probabilities(nu)]
    return identical(sum(chance for chance, _ in draw_budgets(nu, nu.r, laws)), 1)


counterexample = Instance({"a": 1}, [{"a": "1/2"}])

test_replay = claim.refutation(as_printed, listed("one edge, p = 1/2", [counterexample]))
test_certificate = claim.certificate(lambda certificate: certificate.claim == claim.id)
test_found_unaided = claim.refutation(as_printed, instances("per-resource", max_resources=2))
