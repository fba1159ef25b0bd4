"""Lemma 3.5, with its constant.

hard(n, p) is the hard instance, and twin(n) its Adwords twin, whose values the paper calls ALG* and
OPT*. The proof does without the paper's loose step to the bound 1 − (1 − p)^n.
"""

from itertools import product

from matchproof.base.numbers import rational
from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.notation import ALG, OPT, both, chain, decimal, for_all, hard, real, twin, w, whole

n, p = whole("n"), real("p")
ratios = [value(twin(n)) / value(hard(n, p)) for value in (ALG, OPT)]
close = both(*(chain(1, "≤", ratio, "≤", 1 + decimal("3") / 5 * n * p) for ratio in ratios))
claim = PaperClaim("lemma-3.5", for_all(n, p, n >= 1, chain(0, "<", p, "≤", 1 / w(n, 1)), close))

# At n = 1 both ratios are exactly 1, which no enclosure of two irrational values can show.
small = product(range(2, 11), map(rational, ["1/100", "1/4", "9/10"]))

test_every_size = claim.proof()
test_small = claim.exhaustive(close, listed("n = 2 to 10, p in {1/100, 1/4, 9/10}", small))
test_control = claim.control(
    "the ratios are 1 at n = 2",
    both(*(ratio == 1 for ratio in ratios)),
    listed("n = 2, p = 1/4", [(2, rational("1/4"))]),
)
