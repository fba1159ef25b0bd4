"""A guarantee passes through a reduction that preserves value."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import reals

MIXTURE_STEP = Obligation(
    "mixture-step",
    "A guarantee for a weighted sum of instances survives adding one more instance that has it.",
    f"""
    (declare-const alpha Real)
    ; The sums of chance times value over the instances so far.
    {reals("sum.alg sum.opt")}
    ; The next instance.
    {reals("chance alg opt")}
    """,
    (
        Premise("The induction hypothesis.", "(>= sum.alg (* alpha sum.opt))"),
        Premise("A chance is not negative.", "(>= chance 0)", needed=True),
        Premise(
            "The guarantee on the support.", "(=> (> chance 0) (>= alg (* alpha opt)))", needed=True
        ),
    ),
    "(>= (+ sum.alg (* chance alg)) (* alpha (+ sum.opt (* chance opt))))",
    logic="QF_NRA",
)

RATIO_TRANSFERS = Obligation(
    "ratio-transfers",
    "A guarantee for the averages over a value-preserving reduction holds for the original.",
    reals("alpha alg opt mean.alg mean.opt"),
    (
        Premise("Values are not negative.", "(and (>= alg 0) (>= opt 0))"),
        Premise("The algorithm's value is preserved.", "(= alg mean.alg)"),
        Premise("The benchmark does not fall.", "(<= opt mean.opt)", needed=True),
        Premise("The guarantee for the averages.", "(>= mean.alg (* alpha mean.opt))"),
    ),
    "(>= alg (* alpha opt))",
    logic="QF_NRA",
)

THEOREM_3_1 = Proof(
    "theorem-3.1", (MIXTURE_STEP, RATIO_TRANSFERS), (facts.INDUCTION, facts.EXPECTATION)
)
COROLLARY_3_1 = Proof("corollary-3.1", (RATIO_TRANSFERS,), (), ("theorem-3.1", "lemma-2.1"))
THEOREM_3_2 = Proof(
    "theorem-3.2", (RATIO_TRANSFERS,), (), ("theorem-3.1", "lemma-2.2", "lemma-3.2", "lemma-3.3")
)
THEOREM_3_3 = Proof(
    "theorem-3.3", (RATIO_TRANSFERS,), (), ("theorem-3.1", "theorem-3.2", "lemma-3.4")
)
