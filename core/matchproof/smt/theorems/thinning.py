"""Keeping the arrivals whose bit is 1 preserves value: Lemma 3.4, and with it 3.1 and 3.2."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, every, reals, same_choice, stochastic

_RUNS = f"""
    {RESOURCES}
    (declare-const s Bool) ; the arrival's bit
    (declare-const q Real) ; the chance that the bit is 1
    (declare-fun p (Resource) Real) ; an edge's chance of success given s; 0 for no edge
    (declare-fun coin (Resource) Bool) ; the edge's own coin, of bias p
    ; Run A is on the original instance and sees the marginals. Run B is on the thinned one,
    ; where this arrival comes only if s holds.
    {stochastic("A", chance="(* q (p j))", success="(and s (coin j))")}
    {stochastic("B", chance="(p j)", success="(coin j)")}
"""


_SAME_FREE = every("(= (A.free j) (B.free j))")
_COUPLED = Premise("The same resources are free in both runs.", _SAME_FREE, needed=True)
_POSSIBLE = Premise("A bit that is 1 had a positive chance.", "(=> s (> q 0.0))", needed=True)
_STAYS_COUPLED = f"""(and (= A.gain (ite s B.gain 0.0))
    {every("(= (A.free+ j) (ite s (B.free+ j) (B.free j)))")})"""

THINNING_BASE = Obligation(
    "thinning-base",
    "The runs on the original and on the thinned instance start coupled.",
    _RUNS,
    (
        Premise("Everything is free in run A.", every("(A.free j)")),
        Premise("Everything is free in run B.", every("(B.free j)"), needed=True),
    ),
    _SAME_FREE,
)

THINNING_STEP = Obligation(
    "thinning-step",
    "Perturbed Greedy keeps the same resources free in both runs, and earns the same in both.",
    _RUNS,
    (
        _COUPLED,
        _POSSIBLE,
        Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)", needed=True),
    ),
    _STAYS_COUPLED,
    too_strong="(= A.gain B.gain)",
)

THINNING_ANY_RULE = Obligation(
    "thinning-any-rule",
    "So does any rule that sees only its available neighbours and ignores a common scale of p.",
    _RUNS,
    (
        _COUPLED,
        _POSSIBLE,
        Premise("The rule makes legal moves.", "(and A.legal B.legal)"),
        Premise(
            "Shown the same neighbours, their probabilities scaled alike, it chooses alike.",
            f"""(=> (and (> q 0.0)
                (forall ((j Resource))
                (and (= (A.open j) (B.open j)) (=> (A.open j) (= (A.p j) (* q (B.p j)))))))
                {same_choice("A", "B")})""",
            needed=True,
        ),
    ),
    _STAYS_COUPLED,
)

THINNING_OPT_STEP = Obligation(
    "thinning-opt-step",
    "Given the bits, a policy in any order earns at most OPT of the kept arrivals still left.",
    f"""
    (declare-sort Resource 0)
    (declare-sort Arrival 0)
    (declare-fun r (Resource) Real)
    (declare-fun p (Resource Arrival) Real) ; the chance of success given that the bit is 1
    (declare-fun s (Arrival) Bool)
    ; OPT of the thinned instance, from a set of arrivals and a set of free resources.
    (declare-fun opt ((Array Arrival Bool) (Array Resource Bool)) Real)
    (declare-fun left (Arrival) Bool) ; the arrivals that the policy has not matched
    (declare-const free (Array Resource Bool))
    (declare-const kept (Array Arrival Bool))
    (declare-const kept+ (Array Arrival Bool))
    ; The policy now matches t to i.
    (declare-const t Arrival)
    (declare-const i Resource)
    ; Its expected reward given the bits: from now on, after a success, and after a failure.
    {reals("value won lost")}
    (define-fun mix ((chance Real) (a Real) (b Real)) Real (+ (* chance a) (* (- 1.0 chance) b)))
    """,
    (
        Premise(
            "The kept arrivals that are left, before and after the match.",
            """(forall ((v Arrival))
                (and (= (select kept v) (and (s v) (left v)))
                (= (select kept+ v) (and (s v) (left v) (distinct v t)))))""",
        ),
        Premise("The policy matches an arrival at most once.", "(left t)", needed=True),
        Premise(
            "It uses an edge to a free resource.",
            "(and (select free i) (< 0.0 (p i t)) (<= (p i t) 1.0))",
        ),
        Premise(
            "The match can succeed only if the bit is 1.",
            "(= value (ite (s t) (mix (p i t) (+ (r i) won) lost) lost))",
        ),
        Premise(
            "The induction hypothesis, after each outcome.",
            "(and (<= won (opt kept+ (store free i false))) (<= lost (opt kept+ free)))",
        ),
        Premise(
            "Bellman's principle: where OPT may match t to i, it earns at least what that gives.",
            """(=> (and (select kept t) (select free i) (> (p i t) 0.0))
                (>= (opt kept free)
                (mix (p i t)
                (+ (r i) (opt (store kept t false) (store free i false)))
                (opt (store kept t false) free))))""",
            needed=True,
        ),
    ),
    "(<= value (opt kept free))",
    too_strong="(= value (opt kept free))",
)

SPLIT_COIN = Obligation(
    "split-coin",
    "A fresh bit of chance q and a coin of bias p give a policy the value of one coin of bias p·q.",
    f"""
    {reals("p q r")}
    ; With one coin for each edge: the policy's value now, after a success, and after a failure.
    {reals("value won lost")}
    ; With bits and coins, averaged over the bits of the other arrivals: its value now if this
    ; arrival's bit is 1 and if it is 0, then after a success and after a failure.
    {reals("if-1 if-0 split.won split.lost")}
    """,
    (
        Premise("One coin.", "(= value (+ (* p q (+ r won)) (* (- 1 (* p q)) lost)))"),
        Premise(
            "With the bit 1 the coin decides.",
            "(= if-1 (+ (* p (+ r split.won)) (* (- 1 p) split.lost)))",
        ),
        Premise(
            "With the bit 0 the policy sees a failure, which it cannot tell from any other.",
            "(= if-0 split.lost)",
            needed=True,
        ),
        Premise("The induction hypothesis.", "(and (= won split.won) (= lost split.lost))"),
    ),
    "(= value (+ (* q if-1) (* (- 1 q) if-0)))",
    logic="QF_NRA",
)

LEMMA_3_4 = Proof(
    "lemma-3.4",
    (THINNING_BASE, THINNING_STEP, THINNING_ANY_RULE, THINNING_OPT_STEP),
    (
        facts.INDUCTION,
        facts.CONDITIONING,
        facts.DEFERRED_DECISIONS,
        facts.BELLMAN,
        facts.EXPECTATION,
    ),
)
_SPLITTING = (facts.INDUCTION, facts.CONDITIONING, facts.DEFERRED_DECISIONS, facts.BELLMAN)
LEMMA_3_2 = Proof("lemma-3.2", (SPLIT_COIN,), _SPLITTING, ("lemma-3.4",))
LEMMA_3_1 = Proof("lemma-3.1", (SPLIT_COIN,), _SPLITTING, ("lemma-3.4",))
