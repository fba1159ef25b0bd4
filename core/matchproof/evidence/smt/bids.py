"""The bids w(t) of the hard instance, for every n."""

from decimal import Decimal

from matchproof.evidence.smt.exponential import (
    INVERSE_E,
    ExpBound,
    at_seed,
    at_zero,
    increasing,
    tangent,
)
from matchproof.evidence.smt.obligation import Obligation, Premise

EPSILON = "0.133"
AT_EPSILON = ExpBound("e.eps", str(Decimal(EPSILON) - 1), "0.420210", "0.420211")

CURVE = f"""
    (define-fun eps () Real {EPSILON})
    ; Each function of a point x is written in terms of e = exp(x - 1).
    (define-fun g ((e Real)) Real (- 1 e))
    (define-fun G ((x Real) (e Real)) Real (- x (- e e.0))) ; the integral of g from 0 to x
    (define-fun w ((e Real)) Real (/ (g e) (g e.eps))) ; the bid at x = t/(n + 1)
"""
CURVE_BOUNDS = (INVERSE_E, AT_EPSILON)


def _reals(names: str) -> str:
    return "\n".join(f"(declare-const {name} Real)" for name in names.split())


_AT_T, _AT_U = at_seed("t", "(/ t (+ n 1))"), at_seed("u", "(/ u (+ n 1))")

BIDS_FALL = Obligation(
    "bids-fall",
    "For every n, w(t) falls strictly as t grows.",
    CURVE + _reals("n t u"),
    (Premise("Any size.", "(>= n 1)"), Premise("u comes after t.", "(< t u)", needed=True)),
    "(> (w e.t) (w e.u))",
    (*CURVE_BOUNDS, increasing(_AT_T, _AT_U)),
)

BIDS_RANGE = Obligation(
    "bids-range",
    "For every n and 1 ≤ t ≤ n, 0 < w(t) ≤ 1.091.",
    CURVE + _reals("n t"),
    (Premise("t is among the first n arrivals.", "(<= 1 t n)", needed=True),),
    "(and (< 0 (w e.t)) (<= (w e.t) 1.091))",
    (*CURVE_BOUNDS, increasing(INVERSE_E.exp, _AT_T), at_zero(_AT_T)),
    too_strong="(<= (w e.t) 1)",
)

FIRST_CHANCE = Obligation(
    "first-chance",
    "For every n, p·w(1) < 1 at p = 1/n².",
    CURVE + _reals("n t p"),
    (
        Premise("n is a positive whole number.", "(or (= n 1) (>= n 2))"),
        Premise("The first arrival.", "(= t 1)"),
        Premise("p = 1/n².", "(= (* p n n) 1)", needed=True),
    ),
    "(< (* p (w e.t)) 1)",
    (*CURVE_BOUNDS, increasing(INVERSE_E.exp, _AT_T), increasing(AT_EPSILON.exp, _AT_T)),
)

_AT_H, _AT_X = at_seed("h"), at_seed("x")
_AT_NEXT, _AT_AFTER = at_seed("x+h", "(+ x h)"), at_seed("x+2h", "(+ x h h)")
_SUM = f"""
    {CURVE}
    (declare-const h Real) ; 1/(n + 1)
    (declare-const x Real) ; k·h
    (declare-const sum Real) ; g(h) + ... + g(k·h), which is g(ε) times w(1) + ... + w(k)
"""
_BETWEEN = "(<= (- (G (+ x h) e.x+h) (G h e.h)) (* h sum) (G x e.x))"

BIDS_SUM_BASE = Obligation(
    "bids-sum-base",
    "The empty sum of bids lies between the integrals of w over [1, 1] and over [0, 0].",
    _SUM,
    (Premise("k = 0.", "(= x 0)"), Premise("The sum is empty.", "(= sum 0)", needed=True)),
    _BETWEEN,
    (*CURVE_BOUNDS, increasing(INVERSE_E.exp, _AT_X), increasing(_AT_H, _AT_NEXT)),
)

BIDS_SUM_STEP = Obligation(
    "bids-sum-step",
    "If w(1) + … + w(k) lies between the integrals over [1, k + 1] and [0, k], so too at k + 1.",
    _SUM,
    (Premise("The induction hypothesis, times h·g(ε).", _BETWEEN, needed=True),),
    """(<= (- (G (+ x h h) e.x+2h) (G h e.h))
        (* h (+ sum (g e.x+h)))
        (G (+ x h) e.x+h))""",
    (*CURVE_BOUNDS, tangent(_AT_NEXT, _AT_X), tangent(_AT_NEXT, _AT_AFTER), at_zero(_AT_H)),
)

OBLIGATIONS = (BIDS_FALL, BIDS_RANGE, FIRST_CHANCE, BIDS_SUM_BASE, BIDS_SUM_STEP)
