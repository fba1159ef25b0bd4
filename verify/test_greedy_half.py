"""Section 1, previous work: the guarantee of Greedy.

Hypotheses: independent rewards, any probabilities and weights.
Statement: Greedy ≥ OPT/2, and some instance has equality.
"""

from hypothesis.strategies import just

from matchproof.claims.grids import grid, sizes
from matchproof.claims.notation import OPT, Greedy, Q
from matchproof.claims.paper import PaperClaim
from matchproof.model.families import greedy_trap
from matchproof.strategies import instances

claim = PaperClaim("greedy-half", "Greedy ≥ OPT/2 for general probabilities, and 1/2 is reached.")


def statement(nu):
    return Greedy(nu) >= Q("1/2") * OPT(nu)


def reached(n):
    return Greedy(greedy_trap(n)) == Q("1/2") * OPT(greedy_trap(n))


def more_than_half(nu):
    """This is false just if the statement fails with every constant above 1/2."""
    return OPT(nu) == 0 or Greedy(nu) > Q("1/2") * OPT(nu)


test_every_size = claim.proof()
test_small = claim.exhaustive(statement, grid("general", up_to_order=True))
test_larger = claim.sampled(statement, instances(max_resources=6, max_arrivals=6))
test_reached = claim.exhaustive(reached, sizes(1, 4))
test_control = claim.control(
    "a constant above 1/2",
    more_than_half,
    grid("general"),
    instances("deterministic", weights=just(1)),
)
