"""Karp, Vazirani and Vazirani's bound, by which Theorems 3.2 and 3.3 are the best possible.

It is tried on triangles whose resources are renamed at random, and on the proof's own family.
"""

from matchproof import family, game
from matchproof.base.numbers import rational
from matchproof.claims.grids import listed
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import KnownValues, closings
from matchproof.notation import (
    OPT,
    decimal,
    e,
    exists,
    for_all,
    in_family,
    mean_earnings,
    randomised_online,
    real,
    sure_family,
)

A, nu, delta = randomised_online("A"), in_family("ν"), real("δ")
bound = 1 - 1 / e + delta
below = mean_earnings(A, nu) < bound * OPT(nu)
is_hard = exists(sure_family("family"), for_all(A, exists(nu, below)))
claim = PaperClaim("one-minus-one-over-e", for_all(delta, delta > 0, is_hard))

best_on_triangle = {
    nu: lambda n: KnownValues(game([family("triangle", n)], shuffle=True).ratio),
    A: lambda _: "the best",
}
on_average = {nu: lambda sizes: closings(*sizes, 1), A: lambda _: "any"}
triangles = listed("the best online ratio on the triangles with n = 3 and 4, δ = 0.1", [3, 4])
three = listed("the best online ratio on the triangle with n = 3", [3])
large = listed(
    "the family's mean at N = 3000 and K = 1103, by the proof's formula, δ = 0.0002", [(3000, 1103)]
)

test_every_size = claim.proof()
test_triangles = claim.exhaustive(
    below.where(best_on_triangle | {delta: lambda _: rational("0.1")}), triangles
)
test_family = claim.exhaustive(
    below.where(on_average | {delta: lambda _: rational("0.0002")}), large
)
test_control = claim.control(
    "the triangle at n = 3 shows 0.7",
    below.swap(bound, decimal("0.7")).where(best_on_triangle),
    three,
)
