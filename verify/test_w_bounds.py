"""Section 3.4: the long shot's bids w(t) = (1 − e^(t/(n+1) − 1)) / (1 − e^(ε − 1)), ε = 0.133.

Hypotheses: n ≥ 1 and t = 1, …, n.
Statement: w falls, 0 < w(t) ≤ 1.091, w(1)/n² < 1, and ∫₁ⁿ⁺¹ w ≤ Σ w(t) ≤ ∫₀ⁿ w.
"""

from itertools import pairwise

from flint import acb, arb

from matchproof.claims.grids import sizes
from matchproof.claims.notation import Q, ball
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import all_of
from matchproof.model.families import EPSILON, w

claim = PaperClaim(
    "w-bounds",
    "w falls, 0 < w(t) ≤ 1.091, p·w(1) < 1 at p = 1/n², and Σw lies between its two integrals.",
)


def bids(n):
    return [ball(lambda t=t: w(t, n)) for t in range(1, n + 1)]


def integral(n, start, end):
    def integrand(t, analytic):  # entire, so there is no branch cut to rule out
        return (t / (n + 1) - 1).expm1() / arb(EPSILON - 1).expm1()

    return ball(lambda: acb.integral(integrand, start, end).real)


def statement(n):
    bid = bids(n)
    return all_of(
        [
            *(earlier > later for earlier, later in pairwise(bid)),
            bid[-1] > 0,
            bid[0] <= Q("1.091"),
            bid[0] / n**2 < 1,
            integral(n, 1, n + 1) <= sum(bid),
            sum(bid) <= integral(n, 0, n),
        ]
    )


test_every_size = claim.proof()
test_small = claim.exhaustive(statement, sizes(1, 100))
test_control = claim.control("w ≤ 1", lambda n: bids(n)[0] <= 1, sizes(1, 100))
