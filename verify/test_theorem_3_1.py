"""Theorem 3.1.

Hypotheses: ALG(ν) = E[ALG(u)], OPT(ν) ≤ E[OPT(u)], and ALG(u) ≥ α·OPT(u) on the support.
Statement: ALG(ν) ≥ α·OPT(ν).
The paper asks for equality for OPT too; see lemma-3.1-for-opt.
"""

from hypothesis.strategies import just

from matchproof.claims.grids import grid
from matchproof.claims.notation import ALG, OPT, Q
from matchproof.claims.paper import PaperClaim
from matchproof.model import Instance
from matchproof.reductions.lemmas import lemma_3_1, lemma_3_2
from matchproof.strategies import instances

claim = PaperClaim(
    "theorem-3.1",
    "If a reduction preserves value and ALG(u) ≥ α·OPT(u) on its support, ALG(ν) ≥ α·OPT(ν).",
)


def statement(nu, reduction=lemma_3_2):
    """α is the least ratio on the support, rounded down if it is not rational."""
    ratios = [ALG(u) / OPT(u) for _, u in reduction(nu) if OPT(u) > 0]
    alpha = min((ratio.within(Q("1e-4")).lo for ratio in ratios), default=1)
    return ALG(nu) >= alpha * OPT(nu)


def to_one_sure_edge(nu):
    """This keeps ALG, which is rational when the weights are equal, and loses OPT."""
    return [(1, Instance({"a": ALG(nu).within(Q("1e-12")).exact}, [{"a": 1}]))]


small = grid("identical", probabilities=["1/2"], up_to_order=True)

test_every_size = claim.proof()
test_small = claim.exhaustive(lambda nu: statement(nu, lemma_3_1), small)
test_larger = claim.sampled(statement, instances("decomposable", max_arrivals=4), examples=100)
test_control = claim.control(
    "the same without OPT(ν) ≤ E[OPT(u)]",
    lambda nu: statement(nu, to_one_sure_edge),
    grid("deterministic", weights=[1]),
    instances("deterministic", weights=just(1)),
)
