"""Lemma 3.1 as printed, applied to an online algorithm that remembers its failures.

As printed: with identical probabilities, A(ν) = E[A(u)] for every non-anticipative A.
Why it fails: a failed match changes Balance's later choices, and u has no failed matches.
Repair: equality holds if the choice depends only on the seed and on the available neighbours'
weights and probabilities, and not on a common factor of those probabilities. See lemma-3.1.
"""

from matchproof.claims.grids import listed
from matchproof.claims.notation import Balance, E
from matchproof.claims.paper import PaperClaim
from matchproof.model import Instance
from matchproof.reductions.lemmas import lemma_3_1
from matchproof.strategies import instances

claim = PaperClaim(
    "lemma-3.1-for-balance", "As printed: Lemma 3.1 gives Balance(ν) = E[Balance(u)]."
)


def as_printed(nu):
    return Balance(nu) == E(Balance, lemma_3_1(nu))


def has_the_engines_values(certificate):
    nu, stated = certificate.subject, certificate.values
    return (
        certificate.claim == claim.id
        and Balance(nu) == stated["original"]
        and E(Balance, lemma_3_1(nu)) == stated["reduced"]
    )


counterexample = Instance({"a": 1, "b": 1}, [dict.fromkeys(row, "1/2") for row in ("a", "ab", "a")])

test_replay = claim.refutation(as_printed, listed("2 resources, p = 1/2", [counterexample]))
test_certificate = claim.certificate(has_the_engines_values)
test_found_unaided = claim.refutation(as_printed, instances("identical", max_arrivals=4))
