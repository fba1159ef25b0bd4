"""Perturbed Greedy earns at least 1 − 1/e of the optimum in b-matching with unknown budgets."""

from matchproof.smt import facts
from matchproof.smt.exponential import INVERSE_E, at_seed, at_zero, increasing
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, b_matching, every, reals

_RUN = f"""
    {RESOURCES}
    (declare-fun budget (Resource) Int)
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

REMOVAL_BASE = Obligation(
    "removal-base",
    "The runs with and without resource i start coupled, and i has no match yet.",
    _RUNS,
    (
        Premise("Run A starts with full budgets.", every("(= (A.left j) (budget j))")),
        Premise("So does run B.", every("(= (B.left j) (budget j))"), needed=True),
    ),
    f"(and {_coupled()}\n (>= (- (budget i) (A.left i)) 0))",
)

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

UNITS_STEP = Obligation(
    "units-step",
    "Resource i has a match for each of its arrivals in the optimum at which it outbids the price.",
    _RUNS
    + """
    (declare-const assigned Bool) ; the optimum gives this arrival to i
    (declare-const seen Int) ; how many earlier arrivals it gives to i
    (declare-const owed Int) ; at how many of those i scored above the price in run B
    (define-fun seen+ () Int (+ seen (ite assigned 1 0)))
    (define-fun owed+ () Int (+ owed (ite (and assigned (> (A.score i) B.price)) 1 0)))
    """,
    (
        _COUPLED,
        _PICKS,
        Premise("The optimum uses only edges.", "(=> assigned (edge i))"),
        Premise("The optimum keeps to the budget of i.", "(<= seen+ (budget i))", needed=True),
        Premise(
            "The induction hypothesis.", "(and (<= owed seen) (<= owed (- (budget i) (A.left i))))"
        ),
    ),
    "(and (<= owed+ seen+) (<= owed+ (- (budget i) (A.left+ i))))",
)

GAIN_SPLITS = Obligation(
    "gain-splits",
    "What an arrival earns is its price plus the rise in the revenue of the resource that gets it.",
    _RUN
    + """
    ; A resource's revenue is r·exp(seed - 1) for each unit of its budget that it has used.
    (define-fun revenue ((j Resource) (left Int)) Real
        (* (r j) (- 1.0 (g j)) (to_real (- (budget j) left))))
    (define-fun rise ((j Resource)) Real (- (revenue j (A.left+ j)) (revenue j (A.left j))))
    """,
    (),
    f"""(and (= A.gain (+ A.price (rise A.choice)))
        {every("(=> (distinct j A.choice) (= (rise j) 0.0))")})""",
    too_strong="(= A.gain A.price)",
)

_AT_0, _AT_1 = INVERSE_E.exp, at_seed("1")
_AT_Y, _AT_THETA = at_seed("y"), at_seed("theta")
_SCORE = f"""
    {reals("r price")}
    (define-fun score ((e Real)) Real (* r (- 1 e))) ; of i, when e = exp(seed - 1)
"""
_SIGNS = Premise("The weight and the price are not negative.", "(and (>= r 0) (>= price 0))")
_THRESHOLD = Premise(
    "The threshold is 0 if i never outbids the price, and else the seed at which they are equal.",
    "(ite (<= (score e.0) price) (= theta 0) (= (score e.theta) price))",
    needed=True,
)

THRESHOLD_EXISTS = Obligation(
    "threshold-exists",
    "At seed 1 a score is at most any price, so a score that starts above the price meets it.",
    _SCORE,
    (Premise("The price is not negative.", "(>= price 0)", needed=True),),
    "(<= (score e.1) price)",
    (at_zero(_AT_1),),
    logic="QF_NRA",
)

BELOW_THRESHOLD = Obligation(
    "below-threshold",
    "With a seed below the threshold, resource i scores strictly above the price.",
    _SCORE + reals("theta y"),
    (_SIGNS, _THRESHOLD, Premise("The seed is below the threshold.", "(and (<= 0 y) (< y theta))")),
    "(> (score e.y) price)",
    (increasing(_AT_Y, _AT_THETA), at_zero(_AT_0)),
    logic="QF_NRA",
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

SHARE_STEP = Obligation(
    "share-step",
    "For all seeds, the prices on i's arrivals in the optimum plus its revenue cover their terms.",
    f"""
    (declare-const rate Real) ; r·exp(seed - 1), the revenue of i from one match
    ; Over the earlier arrivals in the optimum of i: the sum of their prices in run A, the number
    ; that were owed, and the sum of their terms.
    {reals("prices owed terms")}
    ; The next such arrival: its price in run A, and in run B.
    {reals("price s")}
    (declare-const is-owed Bool)
    (declare-const is-below Bool) ; the seed of i is below this arrival's threshold
    (declare-const matches Real) ; of i, in the whole of run A
    (define-fun prices+ () Real (+ prices price))
    (define-fun owed+ () Real (+ owed (ite is-owed 1 0)))
    (define-fun terms+ () Real (+ terms s (ite is-below rate 0)))
    """,
    (
        Premise("The weight is not negative.", "(>= rate 0)"),
        Premise("Monotonicity.", "(>= price s)", needed=True),
        Premise("Below the threshold the arrival is owed.", "(=> is-below is-owed)", needed=True),
        Premise("i has a match for each owed arrival.", "(>= matches owed+)", needed=True),
        Premise("The induction hypothesis.", "(>= (+ prices (* rate owed)) terms)"),
    ),
    "(>= (+ prices+ (* rate matches)) (+ prices+ (* rate owed+)) terms+)",
    logic="QF_NRA",
)

LEMMA_2_2 = Proof(
    "lemma-2.2",
    (
        GAIN_SPLITS,
        REMOVAL_BASE,
        REMOVAL_STEP,
        MONOTONICITY,
        DOMINANCE,
        UNITS_STEP,
        THRESHOLD_EXISTS,
        BELOW_THRESHOLD,
        SHARE_STEP,
        EDGE_SHARE,
    ),
    (
        facts.INDUCTION,
        facts.INTERMEDIATE_VALUE,
        facts.CALCULUS,
        facts.CONDITIONING,
        facts.EXPECTATION,
    ),
)
