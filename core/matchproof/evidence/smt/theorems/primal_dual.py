"""Perturbed Greedy earns at least 1 − 1/e of the optimum in b-matching with unknown budgets."""

from matchproof.evidence.smt.exponential import INVERSE_E, at_seed, increasing
from matchproof.evidence.smt.obligation import Obligation, Premise
from matchproof.evidence.smt.steps import RESOURCES, b_matching, every, reals

_RUN = f"""
    {RESOURCES}
    (declare-fun edge (Resource) Bool)
    {b_matching("A", edge="(edge j)")}
    (define-fun A.price () Real (ite A.matched (A.score A.choice) 0.0))
"""

_RUNS = f"""
    {_RUN}
    (declare-const i Resource) ; run B has the same seeds as run A, but lacks i
    {b_matching("B", edge="(and (edge j) (distinct j i))")}
    (define-fun B.price () Real (ite B.matched (B.score B.choice) 0.0))
"""


def _coupled(after: str = "") -> str:
    with_i, without_i = f"(A.left{after} j)", f"(B.left{after} j)"
    return every(
        f"""(=> (distinct j i)
            (and (>= {with_i} {without_i}) (=> (A.beats j i) (= {with_i} {without_i}))))"""
    )


_COUPLED = Premise(
    "The others have at least as much left with i as without, and as much if they beat i.",
    _coupled(),
    needed=True,
)
_PICKS = Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)", needed=True)
_SCORES = Premise("No score is negative; it is 0 for a weight 0.", every("(>= (A.score j) 0.0)"))


REMOVAL_STEP = Obligation(
    "removal-step",
    "An arrival keeps the runs with and without resource i coupled.",
    _RUNS,
    (_COUPLED, _PICKS),
    _coupled("+"),
)

MONOTONICITY = Obligation(
    "monotonicity",
    "An arrival's price is at least as high with resource i as without it, and not negative.",
    _RUNS,
    (_COUPLED, _PICKS, _SCORES),
    "(>= A.price B.price 0.0)",
    too_strong="(= A.price B.price)",
)

DOMINANCE = Obligation(
    "dominance",
    "A neighbour i that scores above the price without it gets the arrival, if it has budget left.",
    _RUNS,
    (
        _COUPLED,
        _PICKS,
        Premise("i is a neighbour with budget left.", "(A.open i)"),
        Premise(
            "i scores strictly above the price in run B.", "(> (A.score i) B.price)", needed=True
        ),
    ),
    "(A.takes i)",
)


_AT_0, _AT_THETA = INVERSE_E.exp, at_seed("theta")
_SCORE = f"""
    {reals("r price")}
    (define-fun score ((e Real)) Real (* r (- 1 e))) ; of i, when e = exp(seed - 1)
"""
_THRESHOLD = Premise(
    "The threshold is 0 if i never outbids the price, and else the seed at which they are equal.",
    "(ite (<= (score e.0) price) (= theta 0) (= (score e.theta) price))",
    needed=True,
)


EDGE_SHARE = Obligation(
    "edge-share",
    "The price plus r times the integral of exp(y − 1) to the threshold is at least (1 − 1/e)·r.",
    _SCORE + reals("theta"),
    (_THRESHOLD,),
    "(>= (+ price (* r (- e.theta e.0))) (* (- 1 e.0) r))",
    (increasing(_AT_0, _AT_THETA), INVERSE_E),
    too_strong="(>= (+ price (* r (- e.theta e.0))) (* 0.633 r))",
    logic="QF_NRA",
)
