"""Beyond the paper: a small instance below 1 − 1/e. The paper's instance needs 33 resources.

The witness is in proofs/certificates/smallest-instance.json.
"""

from matchproof.base.locations import CERTIFICATES
from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import certified
from matchproof.formats import load
from matchproof.model.families import hard
from matchproof.notation import ALG, OPT, both, e, exists, general, resources

nu = general("ν")
below = both(resources(nu) <= 9, ALG(nu) < (1 - 1 / e) * OPT(nu))
claim = PaperClaim("smallest-instance", exists(nu, below), record="The smallest instance")

test_certificate = claim.certificate(below.where({nu: certified}))
test_witness = claim.exhaustive(
    below.where({nu: lambda file: load(CERTIFICATES / file)}),
    listed("the record instance, enclosed by the engine", ["smallest-instance.json"]),
)
test_control = claim.control(
    "the paper's instance with 9 resources shows it", below, listed("n = 8", [hard(8)])
)
