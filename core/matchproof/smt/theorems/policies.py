"""Recurrences that hold for every non-anticipative policy."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, every, reals, stochastic

CREDIT_STEP = Obligation(
    "credit-step",
    "From any history on, an edge's chance of success is p times its chance of being matched.",
    f"""
    (declare-const p Real) ; the probability of a fixed edge e
    (declare-const stops Bool) ; the policy makes no further match
    (declare-const is-next Bool) ; its next match is e
    (declare-const q Real) ; the chance that the next match succeeds, given the history
    ; From this history on: the chance that e is matched, and that it is matched and succeeds.
    {reals("tried earned")}
    ; The same two chances after the next match has succeeded, and after it has failed.
    {reals("won.tried won.earned lost.tried lost.earned")}
    (define-fun agree ((tried Real) (earned Real)) Bool (= earned (* p tried)))
    """,
    (
        Premise(
            "The history says nothing about the next match.", "(=> is-next (= q p))", needed=True
        ),
        Premise(
            "Unless the policy stops, e is matched now or after one of the two outcomes.",
            "(= tried (ite stops 0 (+ (ite is-next 1 0) (* q won.tried) (* (- 1 q) lost.tried))))",
        ),
        Premise(
            "Unless it stops, e succeeds now or after one of the two outcomes.",
            """(= earned
                (ite stops 0 (+ (ite is-next q 0) (* q won.earned) (* (- 1 q) lost.earned))))""",
        ),
        Premise(
            "The induction hypothesis, which a leaf does without.",
            "(or stops (and (agree won.tried won.earned) (agree lost.tried lost.earned)))",
            needed=True,
        ),
    ),
    "(agree tried earned)",
    logic="QF_NRA",
)

EQUATION_3_1 = Proof(
    "equation-3.1",
    (CREDIT_STEP,),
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


def _best(value: str, among: str) -> str:
    """Return that ``value`` is the most that a match to a resource ``j`` in ``among`` earns."""
    return f"""(and (>= {value} 0.0)
        {every(f"(=> {among} (>= {value} (earns j)))")}
        (or (= {value} 0.0) (exists ((j Resource)) (and {among} (= {value} (earns j))))))"""


OMNISCIENT_BEST = Obligation(
    "omniscient-best",
    "The best match earns 0 with no resource; one more makes it 1 on a success, or leaves it.",
    f"""
    (declare-sort Resource 0)
    (declare-fun coin (Resource) Bool) ; whether the edge succeeds
    (declare-fun r (Resource) Real)
    (declare-fun old (Resource) Bool) ; the first k resources
    (declare-const new Resource)
    (define-fun earns ((j Resource)) Real (ite (coin j) (r j) 0.0))
    {reals("best best+")}
    """,
    (
        Premise("Every weight is 1.", every("(= (r j) 1.0)"), needed=True),
        Premise("The best matching of the first k resources.", _best("best", "(old j)")),
        Premise("The best with one more.", _best("best+", "(or (old j) (= j new))")),
    ),
    f"""(and (=> {every("(not (old j))")} (= best 0.0))
        (= best+ (ite (coin new) 1.0 best)))""",
)

OMNISCIENT_STEP = Obligation(
    "omniscient-step",
    "One more resource takes the omniscient value from 1 − (1 − p)^k to 1 − (1 − p)^(k+1).",
    f"""
    (declare-const p Real)
    (declare-const power Real) ; (1 - p)^k
    ; The omniscient value with k resources, and with k + 1.
    {reals("mean mean+")}
    """,
    (
        Premise("The induction hypothesis.", "(= mean (- 1 power))", needed=True),
        Premise(
            "If the new edge succeeds the best matching earns 1; else it is that of the others.",
            "(= mean+ (+ (* p 1) (* (- 1 p) mean)))",
        ),
    ),
    "(= mean+ (- 1 (* (- 1 p) power)))",
    logic="QF_NRA",
)

ONE_ARRIVAL = Obligation(
    "one-arrival",
    "Whatever is done with an arrival whose edges have weight 1 and p = 1/n, its credit is ≤ 1/n.",
    f"""
    {RESOURCES}
    {reals("n p")}
    (declare-fun coin (Resource) Bool)
    {stochastic("A", chance="p", success="(coin j)")}
    """,
    (
        Premise("p = 1/n.", "(and (>= n 1.0) (= (* n p) 1.0))"),
        Premise("Every weight is 1.", every("(= (r j) 1.0)"), needed=True),
    ),
    "(<= (* n A.credit) 1.0)",
    too_strong="(<= A.gain p)",
)

OMNISCIENT_GAP = Proof(
    "omniscient-gap",
    (OMNISCIENT_BEST, OMNISCIENT_STEP, ONE_ARRIVAL),
    (facts.INDUCTION, facts.CONDITIONING, facts.EXPECTATION),
    ("equation-3.1",),
)
