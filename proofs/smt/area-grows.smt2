; area-grows: On [0, 1] the integral of the bids grows, with a slope of at most 1.091.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.0 Real) ; exp (- 1)
(declare-const e.eps Real) ; exp (- 0.867)
(declare-const e.x Real) ; exp (- x 1)
(declare-const e.z Real) ; exp (- z 1)

(define-fun eps () Real 0.133)
; Each function of a point x is written in terms of e = exp(x - 1).
(define-fun g ((e Real)) Real (- 1 e))
(define-fun G ((x Real) (e Real)) Real (- x (- e e.0))) ; the integral of g from 0 to x
(define-fun w ((e Real)) Real (/ (g e) (g e.eps))) ; the bid at x = t/(n + 1)
(define-fun H ((x Real) (e Real)) Real (/ (G x e) (g e.eps))) ; the integral of w from 0 to x
(declare-const x Real)
(declare-const z Real)

; Bound, certified by ball arithmetic on every run: 0.367879 ≤ exp(-1) ≤ 0.367880.
(assert (<= 0.367879 e.0 0.367880))

; Bound, certified by ball arithmetic on every run: 0.420210 ≤ exp(-0.867) ≤ 0.420211.
(assert (<= 0.420210 e.eps 0.420211))

; Law, exp is convex: exp(b) ≥ exp(a)·(1 + b − a).
(assert (>= e.z (* e.x (+ 1 (- (- z 1) (- x 1))))))

; Law, exp is convex: exp(b) ≥ exp(a)·(1 + b − a).
(assert (>= e.x (* e.z (+ 1 (- (- x 1) (- z 1))))))

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- 1) (- x 1)) (< e.0 e.x))
    (= (= (- 1) (- x 1)) (= e.0 e.x))))

; Law, exp passes 1 at 0: exp(a) < 1 when a < 0, and exp(0) = 1.
(assert (and (=> (< (- z 1) 0) (< e.z 1)) (=> (= (- z 1) 0) (= e.z 1))))

; Two points in order. (The goal fails without this.)
(assert (<= 0 x z 1))

; The goal, denied.
(assert (not (<= 0 (- (G z e.z) (G x e.x)) (* 1.091 (g e.eps) (- z x)))))

(check-sat)
