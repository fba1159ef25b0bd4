"""Beyond the paper: a bound well below the 0.624 of Theorem 3.4.

The witnesses are ladders with sure weights 1/k, whose long shot wins only with a seed below ε.
proofs/certificates/best-bound.json has one ladder, which shows a little less without Coq.
"""

from flint import arb

from matchproof.base.numbers import rational
from matchproof.claims.grids import listed
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.claims.verdicts import ball
from matchproof.claims.witnesses import KnownValues, certified, stored_ladder
from matchproof.notation import ALG, OPT, decimal, exists, general

nu, bound = general("ν"), decimal("0.5712")
below = ALG(nu) < bound * OPT(nu)
compared = Bound(
    bound,
    published="0.624",
    source="the paper",
    finding="Perturbed Greedy is at most {}-competitive.",
)
claim = PaperClaim(
    "best-bound", exists(nu, below), bound=compared, record="The lowest certified ratio"
)


def ladders(epsilon):
    """The limit of the ladders whose long shot wins below ε."""

    def ratio():
        y, mean = arb(rational(epsilon)), arb(-1).exp()
        g = 1 - (y - 1).exp()
        integral = y + ((1 - mean) / g).log()  # of 1/g, from 0 to ε
        return (g / mean + y - g * integral) / (g / mean + 1)

    return KnownValues(ball(ratio))


limit = listed("the ladders' limit at their best ε, 0.5711, by the proof's formula", ["0.5711"])
weaker = ALG(nu) <= decimal("0.5716") * OPT(nu)

test_every_size = claim.proof()
test_limit = claim.exhaustive(below.where({nu: ladders}), limit)
test_certificate = claim.weaker_certificate(weaker.where({nu: certified}))
test_witness = claim.related(
    weaker.where({nu: stored_ladder}),
    listed("the stored ladder, enclosed by the engine", ["best-bound.json"]),
)
test_control = claim.control(
    "the same ladders show 0.571", below.swap(bound, decimal("0.571")).where({nu: ladders}), limit
)
