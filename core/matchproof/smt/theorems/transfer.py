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

# The three claims below add no mathematics. Their obligations check that the statements cited fit
# together: each is applied only to the class of instances for which it is proved.

_INSTANCES = """
    (declare-sort Instance 0) ; of any setting
    (declare-sort Law 0) ; a random instance
    (declare-fun in-support (Instance Law) Bool)
    (declare-fun preserves (Instance Law) Bool) ; ALG equals its mean, and OPT is at most its mean
    (declare-fun guaranteed (Instance) Bool) ; ALG >= (1 - 1/e)·OPT, with OPT* for b-matching
    (declare-const nu Instance) ; any instance
    (declare-const reduced Law) ; what the reduction turns it into
"""


def _classes(names: str) -> str:
    return "".join(f"(declare-fun {name} (Instance) Bool)\n" for name in names.split())


def _supported(law: str, on: str) -> str:
    return f"(forall ((u Instance)) (=> (in-support u {law}) ({on} u)))"


def _implies(says: str, first: str, second: str) -> Premise:
    return Premise(says, f"(forall ((v Instance)) (=> ({first} v) ({second} v)))", needed=True)


def _reduces(says: str, source: str, target: str) -> Premise:
    formula = f"""(=> ({source} nu)
        (and (preserves nu reduced) {_supported("reduced", target)}))"""
    return Premise(says, formula, needed=True)


_TRANSFER = Premise(
    "Theorem 3.1.",
    f"""(forall ((v Instance) (d Law))
        (=> (and (preserves v d) {_supported("d", "guaranteed")})
        (guaranteed v)))""",
    needed=True,
)

DETERMINISTIC_CHAIN = Obligation(
    "deterministic-chain",
    "Theorem 3.1 and Lemma 2.1 cover any instance with a reduction to deterministic ones.",
    _INSTANCES + _classes("deterministic"),
    (
        _TRANSFER,
        _implies("Lemma 2.1.", "deterministic", "guaranteed"),
        Premise("The reduction preserves value.", "(preserves nu reduced)", needed=True),
        Premise("Its support.", _supported("reduced", "deterministic"), needed=True),
    ),
    "(guaranteed nu)",
)

PER_RESOURCE_CHAIN = Obligation(
    "per-resource-chain",
    "Lemmas 3.3 and 2.2 and Theorem 3.1 cover every instance with one probability per resource.",
    _INSTANCES + _classes("per-resource b-matching"),
    (
        _TRANSFER,
        _reduces("Lemma 3.3.", "per-resource", "b-matching"),
        _implies("Lemma 2.2.", "b-matching", "guaranteed"),
        Premise("The hypothesis.", "(per-resource nu)", needed=True),
    ),
    "(guaranteed nu)",
)

DECOMPOSABLE_CHAIN = Obligation(
    "decomposable-chain",
    "Lemma 3.2 and Theorem 3.1 extend that to every decomposable instance.",
    _INSTANCES + _classes("decomposable per-resource"),
    (
        _TRANSFER,
        _reduces("Lemma 3.2.", "decomposable", "per-resource"),
        _implies("The step per-resource-chain.", "per-resource", "guaranteed"),
        Premise("The hypothesis.", "(decomposable nu)", needed=True),
    ),
    "(guaranteed nu)",
)

CORRELATED_CHAIN = Obligation(
    "correlated-chain",
    "Lemma 3.4 and Theorems 3.1 and 3.2 cover every time-correlated instance.",
    _INSTANCES + _classes("correlated per-resource decomposable"),
    (
        _TRANSFER,
        _reduces("Lemma 3.4.", "correlated", "per-resource"),
        _implies("p_i is p_i·p_t with p_t = 1.", "per-resource", "decomposable"),
        _implies("Theorem 3.2.", "decomposable", "guaranteed"),
        Premise("The hypothesis.", "(correlated nu)", needed=True),
    ),
    "(guaranteed nu)",
)

COROLLARY_3_1 = Proof("corollary-3.1", (DETERMINISTIC_CHAIN,), (), ("theorem-3.1", "lemma-2.1"))
THEOREM_3_2 = Proof(
    "theorem-3.2",
    (PER_RESOURCE_CHAIN, DECOMPOSABLE_CHAIN),
    (),
    ("theorem-3.1", "lemma-2.2", "lemma-3.2", "lemma-3.3"),
)
THEOREM_3_3 = Proof(
    "theorem-3.3", (CORRELATED_CHAIN,), (), ("theorem-3.1", "theorem-3.2", "lemma-3.4")
)
