"""Section 3.4: the long shot's bids w(t) = (1 − e^(t/(n+1) − 1)) / (1 − e^(ε − 1)), ε = 0.133.

Σw is w(1) + … + w(n).
"""

from matchproof.claims.grids import listed, sizes
from matchproof.claims.paper import PaperClaim
from matchproof.notation import both, chain, decimal, for_all, integral_of_w, total_bids, w, whole

n, t = whole("n"), whole("t")
each_bid = both(w(n, t + 1) < w(n, t), chain(0, "<", w(n, t), "≤", decimal("1.091")))
first_chance = 1 / n**2 * w(n, 1) < 1
total = chain(integral_of_w(n, 1, n + 1), "≤", total_bids(n), "≤", integral_of_w(n, 0, n))
bounds = both(for_all(t, chain(1, "≤", t, "≤", n), each_bid), first_chance, total)
claim = PaperClaim("w-bounds", for_all(n, n >= 1, bounds))

pairs = [(n, t) for n in range(1, 101) for t in range(1, n + 1)] + [(10**6, 1)]

test_every_size = claim.proof()
test_bids = claim.exhaustive(each_bid, listed("each t for n = 1 to 100; t = 1 for n = 10^6", pairs))
test_first_chance = claim.exhaustive(
    first_chance, listed("the first chance, n ≤ 100", range(1, 101))
)
test_total = claim.exhaustive(total, listed("the sum of the bids, n ≤ 100", range(1, 101)))
test_control = claim.control("w ≤ 1", w(n, 1) <= 1, sizes(1, 100))
