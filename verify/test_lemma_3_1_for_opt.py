"""Lemma 3.1 as printed, applied to OPT as the proof of Theorem 3.1 does.

As printed: with identical probabilities, OPT(ν) = E[OPT(u)].
Why it fails: on u, OPT knows beforehand which arrivals would have succeeded.
Repair: OPT(ν) ≤ E[OPT(u)], which is all that Theorem 3.1 needs. See lemma-3.1.
"""

from hypothesis.strategies import integers, sampled_from

from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.model import Instance
from matchproof.notation import OPT, E, as_printed, for_all, identical, thin_identical
from matchproof.strategies import instances

nu = identical("ν")
equal = OPT(nu) == E(OPT, thin_identical(nu))
claim = PaperClaim("lemma-3.1-for-opt", as_printed(for_all(nu, equal)))

counterexample = Instance(
    {"a": 3, "b": 2, "c": 1}, [dict.fromkeys(pair, "1/2") for pair in ("ab", "ab", "ac")]
)
uncertain = instances(
    "identical",
    max_arrivals=4,
    weights=integers(1, 9),
    probabilities=sampled_from(["1/2", "1/3", "2/3"]),
)

test_in_coq = claim.proof()
test_replay = claim.refutation(equal, listed("3 resources, p = 1/2", [counterexample]))
test_certificate = claim.refuting_certificate(equal, "original", "reduced")
test_found_unaided = claim.refutation(equal, uncertain)
