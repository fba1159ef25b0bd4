"""Section 1, previous work: the guarantee of Greedy, for any probabilities and weights."""

from hypothesis.strategies import just

from matchproof.claims.grids import grid, sizes
from matchproof.claims.paper import PaperClaim
from matchproof.model.families import greedy_trap
from matchproof.notation import OPT, Greedy, both, exists, for_all, general
from matchproof.strategies import instances

nu = general("ν")
half = Greedy(nu) >= OPT(nu) / 2
reached = both(OPT(nu) > 0, Greedy(nu) == OPT(nu) / 2)
claim = PaperClaim("greedy-half", both(for_all(nu, half), exists(nu, reached)))

test_every_size = claim.proof()
test_small = claim.exhaustive(half, grid("general", up_to_order=True))
test_larger = claim.sampled(half, instances(max_resources=6, max_arrivals=6))
test_reached = claim.exhaustive(reached.where({nu: greedy_trap}), sizes(1, 4))
test_control = claim.control(
    "a constant above 1/2",
    lambda case: (OPT(nu) == 0)(case) or (Greedy(nu) > OPT(nu) / 2)(case),
    grid("general"),
    instances("deterministic", weights=just(1)),
)
