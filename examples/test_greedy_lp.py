"""From a conjecture to `proved`: Greedy earns half of the LP.

Run it with pytest, or as a script. GreedyLP.v began as `claim.write_skeleton("GreedyLP.v")`.
"""

import sys

from matchproof import Claim, grid, strategies
from matchproof.notation import LP, Greedy, decimal, for_all, general

nu = general("ν")
half = Greedy(nu) >= LP(nu) / 2
claim = Claim("greedy-lp", for_all(nu, half))

small = grid(max_resources=2, max_arrivals=2)

test_small = claim.exhaustive(half, small)
test_larger = claim.sampled(half, strategies.instances(), examples=100)
test_control = claim.control("0.51 in place of 1/2", Greedy(nu) >= decimal("0.51") * LP(nu), small)
test_every_size = claim.proof("GreedyLP.v")

if __name__ == "__main__":
    sys.exit(not claim.run())
