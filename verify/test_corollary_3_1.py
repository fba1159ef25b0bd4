"""Corollary 3.1. It is tried where p_it = p_t, as Lemma 3.1 gives such a reduction there."""

from matchproof.claims.grids import grid
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import TRIANGLES, triangle
from matchproof.notation import (
    ALG,
    OPT,
    decimal,
    draws_only_deterministic,
    e,
    for_all,
    instance,
    preserves_value,
    reduction,
)
from matchproof.strategies import instances

nu, D = instance("ν"), reduction("a reduction")
guarantee = ALG(nu) >= (1 - 1 / e) * OPT(nu)
claim = PaperClaim(
    "corollary-3.1", for_all(nu, D, preserves_value(nu, D), draws_only_deterministic(D), guarantee)
)

small = grid("per-arrival", up_to_order=True)
larger = instances("per-arrival", max_resources=5, max_arrivals=6)

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_tight = claim.exhaustive(guarantee.where({nu: triangle}), TRIANGLES)
test_larger = claim.sampled(guarantee, larger)
test_control = claim.control(
    "3/4 in place of 1 − 1/e", guarantee.swap(1 - 1 / e, decimal("0.75")), small, larger
)
