"""Beyond the paper: its own algorithm earns more than half of OPT, for any probabilities."""

from matchproof.algorithms.perturbations import perturbation_of
from matchproof.base.numbers import rational
from matchproof.claims.grids import grid, listed
from matchproof.claims.paper import Bound, PaperClaim
from matchproof.claims.terms import Word
from matchproof.engine.guarantees import conditions, pieces
from matchproof.notation import ALG, OPT, Greedy, decimal, for_all, general, real
from matchproof.strategies import instances

nu, bound = general("ν"), decimal("0.517")
guarantee = ALG(nu) >= bound * OPT(nu)
compared = Bound(
    bound,
    published="0.508",
    source="for Adwords with unknown budgets and small bids: Udwani, arXiv:2110.00504",
    finding="Perturbed Greedy is at least {}-competitive for any probabilities.",
)
claim = PaperClaim("paper-guarantee", for_all(nu, guarantee), bound=compared)

small, larger = grid("general", max_resources=2, up_to_order=True), instances()
in_pieces = pieces.pieces_of(perturbation_of("exp:1"))
least = Word(
    "the condition's least left side", "unknown", lambda c: conditions.least(in_pieces, c, "opt")[0]
)
scale = listed("the scale 1.075, by chords in fractions", [rational("1.075")])

test_every_size = claim.proof()
test_small = claim.exhaustive(guarantee, small)
test_larger = claim.sampled(guarantee, larger, examples=100)
test_condition = claim.related((least(real("c")) >= bound).where({}), scale)
test_control = claim.control(
    "the same for Greedy", guarantee.swap(ALG, Greedy), grid("general"), instances("deterministic")
)
