"""Beyond the paper: a bound well below the 0.624 of Theorem 3.4.

Hypotheses: independent rewards, any probabilities and weights.
Statement: on the ladder in proofs/certificates/best-bound.json, ALG ≤ 0.5716·OPT.
"""

from matchproof.claims.grids import listed
from matchproof.claims.notation import Q
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import Real
from matchproof.engine.ladders import subject
from matchproof.formats.certificates import load_certificate
from matchproof.locations import CERTIFICATES

claim = PaperClaim("best-bound", "ALG is at most 0.5716-competitive for general probabilities.")


def ratio(file):
    """The engine shares no code with the checker, so this is a second witness."""
    return Real.of(subject.ratio(load_certificate(CERTIFICATES / file).subject))


record = listed("the record ladder, enclosed by the engine", ["best-bound.json"])

test_certificate = claim.certificate(lambda certificate: certificate.bound <= Q("0.5716"))
test_witness = claim.exhaustive(lambda file: ratio(file) <= Q("0.5716"), record)
test_control = claim.control(
    "this ladder shows 0.571", lambda file: ratio(file) <= Q("0.571"), record
)
