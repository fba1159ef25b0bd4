"""Recurrences that hold for every non-anticipative policy."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import reals

_EDGE = f"""
    (declare-const p Real) ; the probability of a fixed edge e
    ; From this history on: the chance that e is matched, and that it is matched and succeeds.
    {reals("tried earned")}
    (define-fun agree ((tried Real) (earned Real)) Bool (= earned (* p tried)))
"""

CREDIT_BASE = Obligation(
    "credit-base",
    "Where a policy stops, an edge's chance of success is p times its chance of being matched.",
    _EDGE,
    (
        Premise("Nothing more is matched.", "(= tried 0)", needed=True),
        Premise("Nothing more succeeds.", "(= earned 0)"),
    ),
    "(agree tried earned)",
    logic="QF_NRA",
)

CREDIT_STEP = Obligation(
    "credit-step",
    "If that holds after both outcomes of a policy's next match, then it holds before the match.",
    f"""
    {_EDGE}
    (declare-const is-next Bool) ; the policy's next match is e
    (declare-const q Real) ; the chance that the next match succeeds, given the history
    ; The two chances for e after that match has succeeded, and after it has failed.
    {reals("won.tried won.earned lost.tried lost.earned")}
    """,
    (
        Premise(
            "The history says nothing about the next match.", "(=> is-next (= q p))", needed=True
        ),
        Premise(
            "e is matched now, or after one of the two outcomes.",
            "(= tried (+ (ite is-next 1 0) (* q won.tried) (* (- 1 q) lost.tried)))",
        ),
        Premise(
            "e succeeds now, or after one of the two outcomes.",
            "(= earned (+ (ite is-next q 0) (* q won.earned) (* (- 1 q) lost.earned)))",
        ),
        Premise(
            "The induction hypothesis.",
            "(and (agree won.tried won.earned) (agree lost.tried lost.earned))",
        ),
    ),
    "(agree tried earned)",
    logic="QF_NRA",
)

EQUATION_3_1 = Proof(
    "equation-3.1",
    (CREDIT_BASE, CREDIT_STEP),
    (facts.INDUCTION, facts.CONDITIONING, facts.DEFERRED_DECISIONS, facts.EXPECTATION),
)

DUALITY_STEP = Obligation(
    "duality-step",
    "With feasible prices, a policy earns at most the prices of the arrivals and resources left.",
    f"""
    ; The policy now matches arrival t, of price a, to resource i, of price b and weight r.
    {reals("p r a b")}
    (declare-const prices Real) ; summed over the arrivals left and the free resources
    ; The policy's expected reward from now on, after a success, and after a failure.
    {reals("value won lost")}
    """,
    (
        Premise("p is a probability.", "(<= 0 p 1)"),
        Premise("The prices are feasible on this edge.", "(>= (+ a (* p b)) (* p r))", needed=True),
        Premise("The two outcomes.", "(= value (+ (* p (+ r won)) (* (- 1 p) lost)))"),
        Premise("By induction, after a success: t and i are gone.", "(<= won (- prices a b))"),
        Premise("By induction, after a failure: only t is gone.", "(<= lost (- prices a))"),
    ),
    "(<= value prices)",
    logic="QF_NRA",
)

_OMNISCIENT = f"""
    (declare-const p Real)
    ; With k resources: the omniscient value, and (1 - p)^k.
    {reals("best power")}
    (define-fun formula ((value Real) (x Real)) Bool (= value (- 1 x)))
"""

OMNISCIENT_BASE = Obligation(
    "omniscient-base",
    "With no resource the omniscient value is 1 − (1 − p)^0.",
    _OMNISCIENT,
    (
        Premise("There is nothing to match.", "(= best 0)", needed=True),
        Premise("The empty product.", "(= power 1)"),
    ),
    "(formula best power)",
    logic="QF_NRA",
)

OMNISCIENT_STEP = Obligation(
    "omniscient-step",
    "One more resource takes the omniscient value from 1 − (1 − p)^k to 1 − (1 − p)^(k+1).",
    _OMNISCIENT + reals("best+"),
    (
        Premise("The induction hypothesis.", "(formula best power)", needed=True),
        Premise(
            "If the new edge succeeds the best matching earns 1; else it is that of the others.",
            "(= best+ (+ (* p 1) (* (- 1 p) best)))",
        ),
    ),
    "(formula best+ (* (- 1 p) power))",
    logic="QF_NRA",
)

ONE_ARRIVAL = Obligation(
    "one-arrival",
    "The price 1/n on the arrival and 0 on each resource is feasible, and sums to 1/n.",
    reals("n p r a b"),
    (
        Premise("The instance.", "(and (>= n 1) (= (* n p) 1) (= r 1))", needed=True),
        Premise("The prices.", "(and (= (* n a) 1) (= b 0))"),
    ),
    "(and (>= a 0) (>= (+ a (* p b)) (* p r)) (= (+ a (* n b)) (/ 1 n)))",
    logic="QF_NRA",
)

OMNISCIENT_GAP = Proof(
    "omniscient-gap",
    (OMNISCIENT_BASE, OMNISCIENT_STEP, ONE_ARRIVAL, DUALITY_STEP),
    (facts.INDUCTION, facts.CONDITIONING, facts.DEFERRED_DECISIONS),
)
