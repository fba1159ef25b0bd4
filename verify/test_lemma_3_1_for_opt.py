"""Lemma 3.1 as printed, applied to OPT as the proof of Theorem 3.1 does.

As printed: with identical probabilities, OPT(ν) = E[OPT(u)].
Why it fails: on u, OPT knows beforehand which arrivals would have succeeded.
Repair: OPT(ν) ≤ E[OPT(u)], which is all that Theorem 3.1 needs. See lemma-3.1.
"""

from hypothesis.strategies import integers, sampled_from

from matchproof.claims.grids import listed
from matchproof.claims.notation import OPT, E
from matchproof.claims.paper import PaperClaim
from matchproof.model import Instance
from matchproof.reductions.lemmas import lemma_3_1
from matchproof.strategies import instances

claim = PaperClaim("lemma-3.1-for-opt", "As printed: Lemma 3.1 gives OPT(ν) = E[OPT(u)].")


def as_printed(nu):
    return OPT(nu) == E(OPT, lemma_3_1(nu))


def has_the_engines_values(certificate):
    nu, stated = certificate.subject, certificate.values
    return (
        certificate.claim == claim.id
        and OPT(nu) == stated["original"]
        and E(OPT, lemma_3_1(nu)) == stated["reduced"]
    )


counterexample = Instance(
    {"a": 3, "b": 2, "c": 1}, [dict.fromkeys(pair, "1/2") for pair in ("ab", "ab", "ac")]
)
uncertain = instances(
    "identical",
    max_arrivals=4,
    weights=integers(1, 9),
    probabilities=sampled_from(["1/2", "1/3", "2/3"]),
)

test_replay = claim.refutation(as_printed, listed("3 resources, p = 1/2", [counterexample]))
test_certificate = claim.certificate(has_the_engines_values)
test_found_unaided = claim.refutation(as_printed, uncertain)
