"""Beyond the paper: a small instance below 1 − 1/e. The paper's instance needs 33 resources.

Hypotheses: independent rewards, any probabilities and weights.
Statement: the instance in proofs/certificates/smallest-instance.json has 9 resources, and on it
ALG < (1 − 1/e)·OPT.
"""

from matchproof.claims.grids import listed
from matchproof.claims.notation import ALG, ONE_MINUS_1_OVER_E, OPT
from matchproof.claims.paper import PaperClaim
from matchproof.formats import load
from matchproof.locations import CERTIFICATES
from matchproof.model.families import hard

claim = PaperClaim("smallest-instance", "On an instance with 9 resources, ALG < (1 − 1/e)·OPT.")


def statement(nu):
    return nu.n <= 9 and ALG(nu) < ONE_MINUS_1_OVER_E * OPT(nu)


def settles(certificate):
    return certificate.subject.n <= 9 and certificate.bound < ONE_MINUS_1_OVER_E


test_certificate = claim.certificate(settles)
test_witness = claim.exhaustive(
    lambda file: statement(load(CERTIFICATES / file)),
    listed("the record instance, enclosed by the engine", ["smallest-instance.json"]),
)
test_control = claim.control(
    "the paper's instance with 9 resources shows it", statement, listed("n = 8", [hard(8)])
)
