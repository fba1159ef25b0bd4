"""Beyond the paper: Squares on Adwords with small bids, where no budget is known.

On a case, γ is the largest share of a budget that one bid takes.
"""

from itertools import product

from hypothesis import strategies as st

from matchproof import Adwords
from matchproof.claims.grids import listed
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.notation import (
    OPT_STAR,
    ALG_with,
    Gamma,
    Greedy,
    Squares,
    adwords,
    bids_at_most,
    for_all,
    real,
)
from matchproof.strategies import adwords_instances

u, gamma = adwords("u"), real("γ")
earned = ALG_with(Squares, u)
guarantee = (1 + gamma) * earned >= Gamma * OPT_STAR(u)
compared = Bound(
    Gamma,
    published="0.522",
    source="with another perturbation: Udwani, arXiv:2110.00504",
    finding="As bids become small, Squares earns its ratio {} on Adwords with unknown budgets.",
)
claim = PaperClaim(
    "adwords-guarantee",
    for_all(gamma, u, gamma >= 0, bids_at_most(u, gamma), guarantee),
    bound=compared,
)

largest_share = {
    gamma: lambda u: max((bid / u.b[i] for row in u.edges for i, bid in row.items()), default=0)
}
traps = listed(
    "two budgets of 16 or 20, many bids on both and then as many on one",
    (
        Adwords({"a": budget, "b": budget}, [{"a": 1, "b": bid}] * budget + [{"a": 1}] * budget)
        for budget, bid in product([16, 20], ["1/2", "3/4", 1])
    ),
)
larger = adwords_instances(
    max_resources=3, max_arrivals=8, budgets=st.integers(3, 6), bids=st.integers(0, 2)
)

test_every_size = claim.proof()
test_traps = claim.exhaustive(guarantee.where(largest_share), traps)
test_larger = claim.sampled(guarantee.where(largest_share), larger, examples=30)
test_control = claim.control(
    "the same for Greedy", guarantee.swap(earned, Greedy(u)).where(largest_share), traps
)
