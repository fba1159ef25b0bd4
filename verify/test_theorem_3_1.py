"""Theorem 3.1.

A reduction preserves value if ALG(ν) = E[ALG(u)] and OPT(ν) ≤ E[OPT(u)]. The paper asks for
equality for OPT too; see lemma-3.1-for-opt.
"""

from hypothesis.strategies import just

from matchproof import Instance, value
from matchproof.base.numbers import rational
from matchproof.claims.grids import grid
from matchproof.claims.paper import PaperClaim
from matchproof.notation import (
    ALG,
    OPT,
    for_all,
    in_support,
    preserves_value,
    real,
    reduction,
    valid_instance,
)
from matchproof.reductions.lemmas import lemma_3_1, lemma_3_2
from matchproof.strategies import instances

nu, D, alpha, u = valid_instance("ν"), reduction("a reduction"), real("α"), in_support("u")
hypotheses = preserves_value(nu, D), for_all(u, ALG(u) >= alpha * OPT(u))
guarantee = ALG(nu) >= alpha * OPT(nu)
claim = PaperClaim("theorem-3.1", for_all(nu, D, alpha, *hypotheses, guarantee))


def through(reduce):
    """α is the least ratio on the support, rounded down if it is not rational."""

    def least_ratio(case):
        ratios = [(ALG(u) / OPT(u))(x) for _, x in reduce(case) if (OPT(u) > 0)(x)]
        return min((ratio.within(rational("1e-4")).lo for ratio in ratios), default=1)

    return guarantee.where({alpha: least_ratio})


def to_one_sure_edge(case):
    """This keeps ALG, which is rational when the weights are equal, and loses OPT."""
    return [(1, Instance({"a": value(case)}, [{"a": 1}]))]


small = grid("identical", probabilities=["1/2"], up_to_order=True)
larger = instances("decomposable", max_arrivals=4)

test_every_size = claim.proof()
test_small = claim.exhaustive(through(lemma_3_1), small)
test_larger = claim.sampled(through(lemma_3_2), larger, examples=100)
test_control = claim.control(
    "the same without OPT(ν) ≤ E[OPT(u)]",
    through(to_one_sure_edge),
    grid("deterministic", weights=[1]),
    instances("deterministic", weights=just(1)),
)
