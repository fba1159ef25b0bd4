"""Theorem 3.4.

Hypotheses: independent rewards, any probabilities and weights.
Statement: on some instance ALG ≤ 0.624·OPT. The hard instance is one, from n = 93.
"""

from matchproof.claims.grids import listed
from matchproof.claims.notation import Q, enclosed
from matchproof.claims.paper import PaperClaim
from matchproof.engine.ladders import hard

claim = PaperClaim("theorem-3.4", "ALG is at most 0.624-competitive for general probabilities.")


def statement(n):
    return enclosed(hard.ratio, n) < Q("0.624")


test_every_size = claim.proof()
test_certificate = claim.certificate(lambda certificate: certificate.bound <= Q("0.624"))
test_witness = claim.exhaustive(statement, listed("the hard instance at n = 93, enclosed", [93]))
test_control = claim.control(
    "the hard instance at n = 10 shows it", statement, listed("n = 10", [10])
)
