"""Probabilities per resource become geometric budgets: Lemma 3.3."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, b_matching, every, reals, same_choice, stochastic

_RUNS = f"""
    {RESOURCES}
    (declare-fun p (Resource) Real)
    (declare-fun edge (Resource) Bool)
    (declare-const m Int) ; the number of arrivals
    (declare-const done Int) ; how many of them are gone
    (declare-fun coin (Resource Int) Bool) ; whether a resource's k-th match succeeds
    (declare-fun budget (Resource) Int)
    (declare-fun tries (Resource) Int) ; a resource's matches so far in run A
    {stochastic("A", chance="(ite (edge j) (p j) 0.0)", success="(coin j (+ (tries j) 1))")}
    {b_matching("B", edge="(edge j)", weight="(* (p j) (r j))")}
    (define-fun tries+ ((j Resource)) Int (+ (tries j) (ite (A.takes j) 1 0)))
    (define-fun done+ () Int (+ done 1))
"""


def _coupled(after: str = "") -> str:
    left, tries = f"(B.left{after} j)", f"(tries{after} j)"
    return every(
        f"""(and (<= 0 {tries} done{after})
            (= {left} (- (budget j) {tries}))
            (= (A.free{after} j) (> {left} 0)))"""
    )


_SETTING = (
    Premise(
        "Each match so far has cost a unit, and a resource is free while it has one.",
        _coupled(),
        needed=True,
    ),
    Premise("An edge has a positive probability.", every("(=> (edge j) (> (p j) 0.0))")),
    Premise("An arrival is left.", "(< done m)", needed=True),
    Premise(
        "A budget is the number of the first of m coins that succeeds, or m + 1 if none does.",
        """(forall ((j Resource) (k Int))
            (=> (and (<= 1 k m) (<= k (budget j))) (= (coin j k) (= k (budget j)))))""",
        needed=True,
    ),
)

BUDGETS_BASE = Obligation(
    "budgets-base",
    "The run with stochastic rewards and the run with geometric budgets start coupled.",
    _RUNS,
    (
        Premise(
            "Nothing has happened.",
            f"""(and (= done 0)
                {every("(and (A.free j) (= (tries j) 0) (= (B.left j) (budget j)))")})""",
        ),
        Premise("Coins are numbered from 1.", every("(>= (budget j) 1)"), needed=True),
    ),
    _coupled(),
)

BUDGETS_STEP = Obligation(
    "budgets-step",
    "Perturbed Greedy keeps the runs coupled, and b-matching earns the credit p·r of each match.",
    _RUNS,
    (*_SETTING, Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)")),
    f"(and (= B.gain A.credit) {_coupled('+')})",
    too_strong="(= B.gain A.gain)",
)

BUDGETS_OPT_STEP = Obligation(
    "budgets-opt-step",
    "Any policy's move fits the budgets, so its credit so far plus OPT* of the rest never rises.",
    f"""
    {_RUNS}
    (declare-const credits Real) ; the sum of p·r over the policy's matches so far
    (declare-const optimum Real) ; OPT* of the whole instance
    ; OPT* of the arrivals and budgets left: before run B's move, and after it.
    {reals("rest rest+")}
    """,
    (
        *_SETTING,
        Premise(
            "The policy makes any legal move, with any arrival that is left.",
            "A.legal",
            needed=True,
        ),
        Premise("Run B copies it.", same_choice("A", "B")),
        Premise("Bellman's principle for OPT*.", "(=> B.legal (>= rest (+ B.gain rest+)))"),
        Premise("The induction hypothesis.", "(<= (+ credits rest) optimum)"),
    ),
    f"(and (<= (+ credits A.credit rest+) optimum) {_coupled('+')})",
)

BUDGET_LAW = Obligation(
    "budget-law",
    "The chances p·(1 − p)^(k−1) of the budgets up to k leave exactly (1 − p)^k for larger ones.",
    f"""
    (declare-const p Real)
    ; The chance of a budget up to k - 1, and (1 - p)^(k-1).
    {reals("mass power")}
    """,
    (
        Premise(
            "The induction hypothesis; for k = 1 it is 0 + 1.", "(= (+ mass power) 1)", needed=True
        ),
    ),
    "(= (+ (+ mass (* p power)) (* (- 1 p) power)) 1)",
    too_strong="(= (+ mass (* p power)) 1)",
    logic="QF_NRA",
)

LEMMA_3_3 = Proof(
    "lemma-3.3",
    (BUDGET_LAW, BUDGETS_BASE, BUDGETS_STEP, BUDGETS_OPT_STEP),
    (facts.INDUCTION, facts.DEFERRED_DECISIONS, facts.BELLMAN, facts.EXPECTATION),
    ("equation-3.1",),
)
