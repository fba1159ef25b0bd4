"""Greedy earns at least half of OPT, and no more on one instance."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, every, stochastic
from matchproof.smt.theorems.policies import DUALITY_STEP

_GREEDY = f"""
    {RESOURCES}
    (declare-fun p (Resource) Real)
    (declare-fun coin (Resource) Bool)
    {stochastic("A", chance="(p j)", success="(coin j)", factor="1.0")}
"""

GREEDY_COVERS = Obligation(
    "greedy-covers",
    "On every path, Greedy's credit for t plus p times what i ever earns is at least p·r.",
    _GREEDY
    + """
    (declare-const i Resource)
    (declare-const free-at-end Bool)
    (define-fun earns () Real (ite free-at-end 0.0 (r i)))
    """,
    (
        Premise("No weight is negative.", every("(>= (r j) 0.0)")),
        Premise("i is a neighbour of this arrival.", "(> (p i) 0.0)"),
        Premise("What is free at the end is free now.", "(=> free-at-end (A.free i))"),
        Premise("Greedy makes the choice.", "A.picks", needed=True),
    ),
    "(>= (+ A.credit (* (p i) earns)) (* (p i) (r i)))",
)

GREEDY_EARNS = Obligation(
    "greedy-earns",
    "No resource comes back, and an arrival earns the weight of the one resource that it uses up.",
    _GREEDY + "(define-fun used-up ((j Resource)) Bool (and (A.free j) (not (A.free+ j))))",
    (Premise("Greedy makes the choice.", "A.picks", needed=True),),
    f"""(and {every("(=> (A.free+ j) (A.free j))")}
        {every("(=> (used-up j) (= j A.choice))")}
        (= A.gain (ite (used-up A.choice) (r A.choice) 0.0)))""",
)

GREEDY_TIGHT = Obligation(
    "greedy-tight",
    "With weights 1 and sure arrivals {a, b}, {a}, Greedy earns 1 and a legal policy earns 2.",
    f"""
    {RESOURCES}
    (declare-const a Resource)
    (declare-const b Resource)
    ; Greedy takes the two arrivals in runs A and B, and another policy in runs C and D.
    {stochastic("A", chance="1.0", success="true", factor="1.0")}
    {stochastic("B", chance="(ite (= j a) 1.0 0.0)", success="true", factor="1.0")}
    {stochastic("C", chance="(A.p j)", success="true", factor="1.0")}
    {stochastic("D", chance="(B.p j)", success="true", factor="1.0")}
    """,
    (
        Premise(
            "There are two resources of weight 1.",
            f"(and (distinct a b) {every('(and (or (= j a) (= j b)) (= (r j) 1.0))')})",
        ),
        Premise("a is listed first.", "(< (place a) (place b))", needed=True),
        Premise("Both start with everything free.", every("(and (A.free j) (C.free j))")),
        Premise(
            "The second arrival finds what the first has left.",
            every("(and (= (B.free j) (A.free+ j)) (= (D.free j) (C.free+ j)))"),
        ),
        Premise("Greedy makes its choices.", "(and A.picks B.picks)"),
        Premise("The other policy takes b, then a.", "(and (C.takes b) (D.takes a))"),
    ),
    "(and (= (+ A.gain B.gain) 1.0) C.legal D.legal (= (+ C.gain D.gain) 2.0))",
)

GREEDY_HALF = Proof(
    "greedy-half",
    (GREEDY_EARNS, GREEDY_COVERS, DUALITY_STEP, GREEDY_TIGHT),
    (
        facts.INDUCTION,
        facts.EXPECTATION,
        facts.CONDITIONING,
        facts.DEFERRED_DECISIONS,
        facts.BELLMAN,
    ),
    ("equation-3.1",),
)
