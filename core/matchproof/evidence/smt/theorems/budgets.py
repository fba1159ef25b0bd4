"""Probabilities per resource become geometric budgets: Lemma 3.3."""

from matchproof.evidence.smt.obligation import Obligation, Premise
from matchproof.evidence.smt.steps import RESOURCES, b_matching, every, stochastic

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


BUDGETS_STEP = Obligation(
    "budgets-step",
    "Perturbed Greedy keeps the runs coupled, and b-matching earns the credit p·r of each match.",
    _RUNS,
    (*_SETTING, Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)")),
    f"(and (= B.gain A.credit) {_coupled('+')})",
    too_strong="(= B.gain A.gain)",
)
