"""Theorem 3.4. The hard instance at n = 93 is a witness."""

from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import certified, hard_instance
from matchproof.notation import ALG, OPT, decimal, exists, general

nu, bound = general("ν"), decimal("0.624")
below = ALG(nu) < bound * OPT(nu)
claim = PaperClaim("theorem-3.4", exists(nu, below))

on_the_hard_instance = below.where({nu: hard_instance})

test_every_size = claim.proof()
test_witness = claim.exhaustive(on_the_hard_instance, listed("the hard instance at n = 93", [93]))
test_certificate = claim.weaker_certificate((ALG(nu) <= bound * OPT(nu)).where({nu: certified}))
test_control = claim.control(
    "the hard instance at n = 10 shows it", on_the_hard_instance, listed("n = 10", [10])
)
