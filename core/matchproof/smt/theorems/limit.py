"""The twin's ratio has a limit below 0.624, and so has the hard instance's: Theorems 3.5, 3.4."""

from matchproof.smt import facts
from matchproof.smt.exponential import (
    INVERSE_E,
    at_seed,
    at_zero,
    increasing,
    product,
    tangent,
)
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import reals
from matchproof.smt.theorems.bids import (
    AT_EPSILON,
    BIDS_SUM_BASE,
    BIDS_SUM_STEP,
    CURVE,
    CURVE_BOUNDS,
)
from matchproof.smt.theorems.takings import (
    BEATS_ORDER,
    LADDER_BASE,
    LADDER_STEP,
    TAKINGS_BASE,
    TAKINGS_STEP,
)
from matchproof.smt.theorems.twin import TWIN_BUDGETS, TWIN_FILL, TWIN_SPENDS

_AT_0, _AT_EPS = INVERSE_E.exp, AT_EPSILON.exp
_AT_X, _AT_Y, _AT_Z, _AT_C = (at_seed(name) for name in "xyzc")
_AT_SUM = at_seed("z+c", "(+ z c)")

_SEEDS = f"""
    {CURVE}
    (declare-const y Real) ; the long shot's seed
    ; The long shot's score at x, when e = exp(x - 1). A sure resource scores g, at most (g e.0).
    (define-fun score ((e Real)) Real (* (w e) (g e.y)))
"""
_POINTS = f"""
    {_SEEDS}
    (declare-const c Real) ; the crossing
    (declare-const x Real) ; t/(n + 1)
    (declare-const z Real) ; a sure resource's seed
"""
_CROSSING = Premise(
    "The crossing is 0 if y ≥ ε, and else the point where the score falls to g(0).",
    "(ite (>= y eps) (= c 0) (and (<= 0 c eps) (= (score e.c) (g e.0))))",
    needed=True,
)
_INSIDE = Premise(
    "The seeds and x lie strictly between 0 and 1.", "(and (< 0 x 1) (< 0 y 1) (< 0 z 1))"
)

CROSSING_EXISTS = Obligation(
    "crossing-exists",
    "With a seed below ε, the long shot's score is above g(0) at x = 0 and not above it at x = ε.",
    _SEEDS,
    (Premise("The seed is below ε.", "(and (<= 0 y) (< y eps))", needed=True),),
    "(and (> (score e.0) (g e.0)) (<= (score e.eps) (g e.0)))",
    (*CURVE_BOUNDS, increasing(_AT_0, _AT_Y), increasing(_AT_Y, _AT_EPS)),
    logic="QF_NRA",
)

BEFORE_CROSSING = Obligation(
    "before-crossing",
    "Up to the crossing, the long shot scores strictly above every sure resource.",
    _POINTS,
    (_CROSSING, _INSIDE, Premise("x is not past the crossing.", "(<= x c)", needed=True)),
    "(> (score e.x) (g e.z))",
    (*CURVE_BOUNDS, increasing(_AT_X, _AT_C), increasing(_AT_0, _AT_Z), at_zero(_AT_Y)),
    logic="QF_NRA",
)

AFTER_CROSSING = Obligation(
    "after-crossing",
    "At x, every sure resource with a seed below x minus the crossing scores above the long shot.",
    _POINTS,
    (_CROSSING, _INSIDE, Premise("The seed is below x − c.", "(< (+ z c) x)", needed=True)),
    "(> (g e.z) (score e.x))",
    (
        *CURVE_BOUNDS,
        product(_AT_Z, _AT_C, _AT_SUM, _AT_0),
        increasing(_AT_SUM, _AT_X),
        increasing(_AT_0, _AT_Z),
        increasing(_AT_0, _AT_C),
        increasing(_AT_EPS, _AT_Y),
        at_zero(_AT_X),
        at_zero(_AT_Y),
    ),
    logic="QF_NRA",
)

ENOUGH_ABOVE = Obligation(
    "enough-above",
    "At arrival t, at least t − k − D − 2 sure resources beat the long shot, k = ⌊c·(n + 1)⌋.",
    reals("n t x c k D above"),
    (
        Premise("x = t/(n + 1), for 1 ≤ t ≤ n.", "(and (<= 1 t n) (= (* x (+ n 1)) t))"),
        Premise("k is c·(n + 1), rounded down.", "(and (>= c 0) (< (* c (+ n 1)) (+ k 1)))"),
        Premise(
            "The seeds below x − c beat it, and number at least n·(x − c) − D.",
            "(>= above (- (* n (- x c)) D))",
            needed=True,
        ),
    ),
    "(>= above (- t k D 2))",
    logic="QF_NRA",
)

AREA_GROWS = Obligation(
    "area-grows",
    "On [0, 1] the integral of the bids grows, with a slope of at most 1.091.",
    CURVE + reals("x z"),
    (Premise("Two points in order.", "(<= 0 x z 1)", needed=True),),
    "(<= 0 (- (G z e.z) (G x e.x)) (* 1.091 (g e.eps) (- z x)))",
    (
        *CURVE_BOUNDS,
        tangent(_AT_X, _AT_Z),
        tangent(_AT_Z, _AT_X),
        increasing(_AT_0, _AT_X),
        at_zero(_AT_Z),
    ),
    logic="QF_NRA",
)

SUM_NEAR_AREA = Obligation(
    "sum-near-area",
    "If k ≤ c·(n + 1) ≤ k + 1, the first k bids sum to n·H(c), give or take 1.091.",
    f"""
    {reals("n h sum")}
    ; The integral H of the bids from 0 to h, to k·h, to c and to (k + 1)·h.
    {reals("H.h H.k H.c H.k+1")}
    """,
    (
        Premise("h = 1/(n + 1).", "(and (>= n 1) (= (* h (+ n 1)) 1))"),
        Premise(
            "The sum lies between the integrals.", "(<= (- H.k+1 H.h) (* h sum) H.k)", needed=True
        ),
        Premise("H grows from H(0) = 0.", "(<= 0 H.k H.c H.k+1)"),
        Premise("Its slope is at most 1.091.", "(and (<= H.h (* 1.091 h)) (<= H.c 1.091))"),
    ),
    "(<= (- 1.091) (- sum (* n H.c)) 1.091)",
    logic="QF_NRA",
)

CROSSING_AREA = Obligation(
    "crossing-area",
    "The integral of the bids up to the crossing is in [0, H(ε)] if y < ε, and is 0 otherwise.",
    _SEEDS + "(declare-const c Real) ; the crossing",
    (_CROSSING,),
    "(<= 0 (H c e.c) (ite (< y eps) (H eps e.eps) 0))",
    (
        *CURVE_BOUNDS,
        increasing(_AT_0, _AT_C),
        increasing(_AT_C, _AT_EPS),
        tangent(_AT_C, _AT_0),
        tangent(_AT_EPS, _AT_C),
        at_zero(_AT_Y),
    ),
    too_strong="(= (H c e.c) 0)",
    logic="QF_NRA",
)

LIMIT_BOUND = Obligation(
    "limit-bound",
    "The limit (1 + I)/(1 + H(1)) lies between 0 and 0.6232, since 0 ≤ I ≤ ε·H(ε).",
    CURVE + "(declare-const I Real) ; the mean of H at the crossing, over the long shot's seed",
    (
        Premise(
            "The crossing is at most ε, and is 0 but for seeds below ε.",
            "(<= 0 I (* eps (H eps e.eps)))",
            needed=True,
        ),
    ),
    "(<= 0 (/ (+ 1 I) (+ 1 (H 1 e.1))) 0.6232)",
    (*CURVE_BOUNDS, at_zero(at_seed("1"))),
    too_strong="(<= (/ (+ 1 I) (+ 1 (H 1 e.1))) 0.617)",
    logic="QF_NRA",
)

_SIZE = Premise("root is √n.", "(and (>= root 1) (= n (* root root)))")

VALUE_ERROR = Obligation(
    "value-error",
    "ALG* is within 4.7·√n of n·(1 + I).",
    f"""
    {reals("n root I")}
    ; The means of D, of the bids up to the crossing, and of what the long shot pays.
    {reals("D early paid")}
    """,
    (
        _SIZE,
        Premise("What the long shot pays.", "(<= early paid (+ early (* 1.091 (+ D 2))))"),
        Premise("The bids up to the crossing.", "(<= (- 1.091) (- early (* n I)) 1.091)"),
        Premise("The seeds are concentrated.", "(<= D (* 1.26 root))", needed=True),
    ),
    "(<= (* (- 4.7) root) (- (+ n paid) (* n (+ 1 I))) (* 4.7 root))",
    logic="QF_NRA",
)

RATIO_ERROR = Obligation(
    "ratio-error",
    "The twin's ratio is within 6/√n of the limit.",
    f"""
    {reals("n root limit ratio")}
    ; ALG* and OPT*, then n·(1 + I) and n·(1 + H(1)).
    {reals("alg opt main.alg main.opt")}
    """,
    (
        _SIZE,
        Premise("The ratio.", "(and (= alg (* ratio opt)) (>= opt n))"),
        Premise("The limit.", "(and (= main.alg (* limit main.opt)) (<= 0 limit 0.6232))"),
        Premise(
            "The error in ALG*.", "(<= (* (- 4.7) root) (- alg main.alg) (* 4.7 root))", needed=True
        ),
        Premise("The error in OPT*.", "(<= (- 1.091) (- opt main.opt) 1.091)", needed=True),
    ),
    "(<= (- 6) (* root (- ratio limit)) 6)",
    logic="QF_NRA",
)

_ERROR = Premise("The twin's ratio is within 6/√n.", "(<= (- 6) (* root (- ratio limit)) 6)")

RATIO_CONVERGES = Obligation(
    "ratio-converges",
    "For every δ > 0, the twin's ratio is within δ of the limit once n > 36/δ².",
    reals("n root ratio limit delta"),
    (
        _SIZE,
        _ERROR,
        Premise("δ is positive.", "(> delta 0)"),
        Premise("n is large.", "(> (* n delta delta) 36)", needed=True),
    ),
    "(< (- delta) (- ratio limit) delta)",
    logic="QF_NRA",
)

THEOREM_3_5 = Proof(
    "theorem-3.5",
    (
        TWIN_SPENDS,
        TWIN_BUDGETS,
        TWIN_FILL,
        CROSSING_EXISTS,
        BEFORE_CROSSING,
        AFTER_CROSSING,
        ENOUGH_ABOVE,
        BEATS_ORDER,
        LADDER_BASE,
        LADDER_STEP,
        TAKINGS_BASE,
        TAKINGS_STEP,
        BIDS_SUM_BASE,
        BIDS_SUM_STEP,
        AREA_GROWS,
        SUM_NEAR_AREA,
        CROSSING_AREA,
        LIMIT_BOUND,
        VALUE_ERROR,
        RATIO_ERROR,
        RATIO_CONVERGES,
    ),
    (
        facts.INTERMEDIATE_VALUE,
        facts.COUNTING,
        facts.INDUCTION,
        facts.EXPECTATION,
        facts.CALCULUS,
        facts.DKW,
    ),
    ("w-bounds",),
)

HARD_RATIO = Obligation(
    "hard-ratio",
    "For every n ≥ 10⁸ and p = 1/n², ALG is below 0.624·OPT on the hard instance.",
    reals("n root p alg opt twin.alg twin.opt ratio limit"),
    (
        _SIZE,
        Premise("n is large.", "(>= n 100000000)", needed=True),
        Premise("p = 1/n².", "(= (* p n n) 1)"),
        Premise("The twin's ratio.", "(and (> twin.opt 0) (= twin.alg (* ratio twin.opt)))"),
        _ERROR,
        Premise("The limit.", "(<= limit 0.6232)"),
        Premise("ALG earns no more than in the twin.", "(<= alg twin.alg)"),
        Premise(
            "OPT earns nearly as much as in the twin.",
            "(and (> opt 0) (<= twin.opt (* opt (+ 1 (* 0.6 n p)))))",
            needed=True,
        ),
    ),
    "(< alg (* 0.624 opt))",
    logic="QF_NRA",
)

THEOREM_3_4 = Proof("theorem-3.4", (HARD_RATIO,), (), ("w-bounds", "lemma-3.5", "theorem-3.5"))
