"""The law of the budgets in the proof of Lemma 3.3, as printed.

As printed: P(k_i = k) = p(1 − p)^(k−1), where k_i runs from 1 to m + 1.
Why it fails: these sum to 1 − (1 − p)^(m+1), not to 1.
Repair: P(k_i = m + 1) = (1 − p)^m. See lemma-3.3.
"""

from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.model import Instance
from matchproof.model.classes import resource_probabilities
from matchproof.notation import (
    as_printed,
    chain,
    first_success,
    for_all,
    is_distribution,
    real,
    whole,
)
from matchproof.strategies import instances

p, m = real("p"), whole("m")
law = is_distribution(first_success(p, m + 1))
printed = for_all(p, m, chain(0, "<", p, "≤", 1), m >= 1, law)
claim = PaperClaim("lemma-3.3-last-budget", as_printed(printed))

of_the_first = law.where({p: lambda nu: resource_probabilities(nu)[0], m: lambda nu: nu.m})
counterexample = Instance({"a": 1}, [{"a": "1/2"}])

test_in_coq = claim.proof()
test_replay = claim.refutation(of_the_first, listed("one edge, p = 1/2", [counterexample]))
test_certificate = claim.refuting_certificate(of_the_first, "total")
test_found_unaided = claim.refutation(of_the_first, instances("per-resource", max_resources=2))
