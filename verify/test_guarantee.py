"""Beyond the paper: a condition on the perturbation that gives a guarantee for any probabilities.

margin(h, τ) is max(0, 1 − τ/h), and 0 where h = 0. The cases are triples (g, Γ, ν), in which g
meets the condition with Γ. The argument's two lemmas are tried too.
"""

from matchproof.claims.deficits import Argument, random_cases
from matchproof.claims.grids import grid, listed
from matchproof.claims.guarantee_cases import AGAINST_OPT, rivals, with_any, with_each
from matchproof.claims.paper import PaperClaim
from matchproof.claims.terms import Word
from matchproof.claims.witnesses import ladders_for_steps
from matchproof.model.families import star
from matchproof.notation import (
    OPT,
    ALG_with,
    Omniscient,
    for_all,
    general,
    left_side_against_opt,
    meets,
    perturbation,
    real,
)
from matchproof.strategies import instances

g, ratio, tau, nu = perturbation("g"), real("Γ"), real("τ"), general("ν")
condition = left_side_against_opt(g, tau) >= ratio
guarantee = ALG_with(g, nu) >= ratio * OPT(nu)
claim = PaperClaim(
    "guarantee", for_all(g, ratio, *meets(g, tau, condition), for_all(nu, guarantee))
)

small = with_each(AGAINST_OPT, grid("general", max_resources=2, max_arrivals=2))
heights = [(1,), (3, 3, 2), (9, 9, 9, 9, 9, 5, 5, 5, 5)]
tight = listed(
    "the ladders' limit for those steps, where it is an equality, by the proof's formula",
    [(*steps, ladders_for_steps(each)) for steps, each in zip(AGAINST_OPT, heights, strict=True)],
)
stars = with_each(AGAINST_OPT, listed("the stars up to n = 5", map(star, range(1, 6))))
removal = Word("the removal lemma", "unknown", lambda case: Argument(case).removal())
main = Word("the main lemma", "unknown", lambda case: Argument(case).main())

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_tight = claim.exhaustive(guarantee, tight)
test_larger = claim.sampled(guarantee, with_any(AGAINST_OPT, instances()), examples=100)
test_condition = claim.related(condition.where({}), rivals(AGAINST_OPT))
test_removal_lemma = claim.related(removal(nu).where({}), random_cases(150))
test_main_lemma = claim.related(main(nu).where({}), random_cases(150))
test_control = claim.control(
    "the same Γ against the omniscient benchmark", guarantee.swap(OPT, Omniscient), stars
)
