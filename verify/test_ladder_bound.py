"""Beyond the paper: an upper end for the competitive ratio of any one perturbation.

The witnesses are the harmonic ladders. The bound is tried on step functions, given by their heights
on equal stretches, at the least ε in hundredths that meets the hypothesis.
"""

from bisect import bisect_left
from itertools import combinations_with_replacement

from flint import fmpq

from matchproof.claims.grids import listed, sizes
from matchproof.claims.guarantee_cases import in_equal_steps
from matchproof.claims.paper import PaperClaim
from matchproof.claims.witnesses import ladders_for_steps
from matchproof.model.families import greedy_trap
from matchproof.notation import (
    LP,
    OPT,
    ALG_with,
    OPT_in_order,
    both,
    chain,
    decimal,
    either,
    exists,
    for_all,
    general,
    height,
    integral,
    perturbation,
    real,
)

g, eps, delta, nu = perturbation("g"), real("ε"), real("δ"), general("ν")
product = integral(g, lambda h: h) * integral(g, lambda h: 1 / h, eps)
past_the_root = either(height(g, eps) == 0, product >= 1 - eps)
benchmarks = chain(0, "<", OPT_in_order(nu), "≤", OPT(nu)), OPT(nu) <= LP(nu)
below = both(*benchmarks, ALG_with(g, nu) < (eps + delta) * OPT_in_order(nu))
ranges = chain(0, "<", eps, "<", 1), delta > 0
claim = PaperClaim(
    "ladder-bound", for_all(g, eps, delta, *ranges, past_the_root, exists(nu, below))
)


def least_eps(heights):
    def holds(k):
        return bool(past_the_root((in_equal_steps(heights), fmpq(k, 100))))

    return fmpq(bisect_left(range(100), True, lo=1, key=holds), 100)


tiny = {delta: lambda _: fmpq(1, 10**9)}
limit = {g: in_equal_steps, eps: least_eps, nu: ladders_for_steps, **tiny}
flat = {g: lambda _: "steps:1", eps: lambda _: least_eps([1]), nu: greedy_trap, **tiny}
steps = listed(
    "the ladders' limit, by the proof's formula, for each g with 5 steps of heights 0 to 4",
    filter(any, combinations_with_replacement([4, 3, 2, 1, 0], 5)),
)

test_every_size = claim.proof()
test_steps = claim.exhaustive(below.where(limit), steps)
test_flat = claim.exhaustive(below.where(flat), sizes(1, 3))
test_control = claim.control(
    "the same ladders show ε − 0.01", below.swap(eps, eps - decimal("0.01")).where(limit), steps
)
