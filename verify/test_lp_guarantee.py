"""Beyond the paper: more than half of the linear program, for any probabilities.

The witness has the heights 0.5321, 0.4492 and 0.3679 on the lengths 0.5746, 0.0702 and 0.3552.
"""

from matchproof.claims.grids import grid
from matchproof.claims.guarantee_cases import THREE_STEPS
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.notation import (
    LP,
    ALG_with,
    Greedy,
    decimal,
    exists,
    for_all,
    general,
    perturbation,
)
from matchproof.strategies import instances

g, nu, bound = perturbation("g"), general("ν"), decimal("0.532")
guarantee = ALG_with(g, nu) >= bound * LP(nu)
compared = Bound(
    bound,
    published="1/2",
    source="Greedy; 0.572 for vanishing probabilities alone: Huang and Zhang, arXiv:2002.01802",
    finding="With three steps as its perturbation, it is {}-competitive against the LP.",
)
claim = PaperClaim("lp-guarantee", exists(g, for_all(nu, guarantee)), bound=compared)

witnessed = guarantee.where({g: lambda _: THREE_STEPS})

test_every_size = claim.proof()
test_small = claim.exhaustive(witnessed, grid("general", max_resources=2, up_to_order=True))
test_larger = claim.sampled(witnessed, instances(), examples=100)
test_control = claim.control(
    "the same for Greedy",
    guarantee.swap(ALG_with(g, nu), Greedy(nu)),
    grid("general"),
    instances("deterministic"),
)
