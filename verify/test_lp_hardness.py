"""Beyond the paper: a bound on every online algorithm, against the linear program.

The family has N resources and p = 1/q. In each of N − K rounds, q arrivals see all the resources in
play, and then one of those leaves play. Last, each of the K that remain gets q arrivals of its own.
"""

from matchproof.claims.grids import listed
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.claims.witnesses import closings
from matchproof.notation import (
    LP,
    decimal,
    exists,
    for_all,
    in_family,
    mean_earnings,
    randomised_online,
    unit_weight_family,
)

A, nu, bound = randomised_online("A"), in_family("ν"), decimal("0.584")
below = mean_earnings(A, nu) < bound * LP(nu)
compared = Bound(
    bound,
    published="0.597",
    source="Zhang, Shen, Zhang, Jiang and Du, ICML 2024",
    finding="No online algorithm is {}-competitive against the LP.",
)
claim = PaperClaim(
    "lp-hardness",
    exists(unit_weight_family("family"), for_all(A, exists(nu, below))),
    bound=compared,
)

mean = {nu: lambda sizes: closings(*sizes), A: lambda _: "any"}
large = listed(
    "the family's mean at N = 3000, K = 1975, q = 2000, by the proof's formula",
    [(3000, 1975, 2000)],
)

test_every_size = claim.proof()
test_family = claim.exhaustive(below.where(mean), large)
test_control = claim.control(
    "the same family shows 0.583", below.swap(bound, decimal("0.583")).where(mean), large
)
