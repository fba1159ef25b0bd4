; limit-bound: The limit (1 + I)/(1 + H(1)) lies between 0 and 0.6232, since 0 ≤ I ≤ ε·H(ε).
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.0 Real) ; exp (- 1)
(declare-const e.eps Real) ; exp (- 0.867)
(declare-const e.1 Real) ; exp (- 1 1)

(define-fun eps () Real 0.133)
; Each function of a point x is written in terms of e = exp(x - 1).
(define-fun g ((e Real)) Real (- 1 e))
(define-fun G ((x Real) (e Real)) Real (- x (- e e.0))) ; the integral of g from 0 to x
(define-fun w ((e Real)) Real (/ (g e) (g e.eps))) ; the bid at x = t/(n + 1)
(define-fun H ((x Real) (e Real)) Real (/ (G x e) (g e.eps))) ; the integral of w from 0 to x
(declare-const I Real) ; the mean of H at the crossing, over the long shot's seed

; Bound, certified by ball arithmetic on every run: 0.367879 ≤ exp(-1) ≤ 0.367880.
(assert (<= 0.367879 e.0 0.367880))

; Bound, certified by ball arithmetic on every run: 0.420210 ≤ exp(-0.867) ≤ 0.420211.
(assert (<= 0.420210 e.eps 0.420211))

; Law, exp passes 1 at 0: exp(a) < 1 when a < 0, and exp(0) = 1.
(assert (and (=> (< (- 1 1) 0) (< e.1 1)) (=> (= (- 1 1) 0) (= e.1 1))))

; The crossing is at most ε, and is 0 but for seeds below ε. (The goal fails without this.)
(assert (<= 0 I (* eps (H eps e.eps))))

; The goal, denied.
(assert (not (<= 0 (/ (+ 1 I) (+ 1 (H 1 e.1))) 0.6232)))

; This does not follow: (<= (/ (+ 1 I) (+ 1 (H 1 e.1))) 0.617)
(check-sat)
