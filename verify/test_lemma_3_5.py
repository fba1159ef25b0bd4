"""Lemma 3.5, with its constant.

Hypotheses: the hard instance with any 0 < p ≤ 1/w(1), and its Adwords twin.
Statement: ALG*/ALG and OPT*/OPT lie in [1, 1 + C·n·p], with C = 3/5.
The proof does without the paper's bound 1 − (1 − p)^n on the chance of a success, which can fail.
"""

from itertools import product

from matchproof.claims.grids import listed
from matchproof.claims.notation import Q, enclosed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import all_of
from matchproof.engine.ladders import hard

claim = PaperClaim(
    "lemma-3.5", "On the hard instance, ALG*/ALG and OPT*/OPT lie in [1, 1 + (3/5)·n·p]."
)


def ratios(n, p):
    return [
        enclosed(hard.twin_alg, n) / enclosed(hard.alg, n, Q(p)),
        enclosed(hard.twin_opt, n) / enclosed(hard.opt, n, Q(p)),
    ]


def statement(case):
    n, p = case
    most = 1 + Q("3/5") * n * Q(p)
    return all_of(bound for ratio in ratios(n, p) for bound in (ratio >= 1, ratio <= most))


# At n = 1 both ratios are exactly 1, which no enclosure of two irrational values can show.
small = listed(
    "n = 2 to 10, p in {1/100, 1/4, 9/10}", product(range(2, 11), ["1/100", "1/4", "9/10"])
)

test_every_size = claim.proof()
test_small = claim.exhaustive(statement, small)
test_control = claim.control(
    "the ratios are 1 at n = 2",
    lambda case: all_of(ratio == 1 for ratio in ratios(*case)),
    listed("n = 2, p = 1/4", [(2, "1/4")]),
)
