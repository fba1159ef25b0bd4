"""Lemma 3.1 as printed, applied to an online algorithm that remembers its failures.

As printed: with identical probabilities, A(ν) = E[A(u)] for every non-anticipative A.
Why it fails: a failed match changes Balance's later choices, and u has no failed matches.
Repair: equality holds if the choice depends only on the seed and on the available neighbours'
weights and probabilities, and not on a common factor of those probabilities. See lemma-3.1.
"""

from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.model import Instance
from matchproof.notation import Balance, E, as_printed, for_all, identical, thin_identical
from matchproof.strategies import instances

nu = identical("ν")
equal = Balance(nu) == E(Balance, thin_identical(nu))
claim = PaperClaim("lemma-3.1-for-balance", as_printed(for_all(nu, equal)))

counterexample = Instance({"a": 1, "b": 1}, [dict.fromkeys(row, "1/2") for row in ("a", "ab", "a")])

test_in_coq = claim.proof()
test_replay = claim.refutation(equal, listed("2 resources, p = 1/2", [counterexample]))
test_certificate = claim.refuting_certificate(equal, "original", "reduced")
test_found_unaided = claim.refutation(equal, instances("identical", max_arrivals=4))
