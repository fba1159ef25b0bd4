; crossing-area: The integral of the bids up to the crossing is in [0, H(ε)] if y < ε, and is 0
; otherwise.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.0 Real) ; exp (- 1)
(declare-const e.eps Real) ; exp (- 0.867)
(declare-const e.c Real) ; exp (- c 1)
(declare-const e.y Real) ; exp (- y 1)

(define-fun eps () Real 0.133)
; Each function of a point x is written in terms of e = exp(x - 1).
(define-fun g ((e Real)) Real (- 1 e))
(define-fun G ((x Real) (e Real)) Real (- x (- e e.0))) ; the integral of g from 0 to x
(define-fun w ((e Real)) Real (/ (g e) (g e.eps))) ; the bid at x = t/(n + 1)
(define-fun H ((x Real) (e Real)) Real (/ (G x e) (g e.eps))) ; the integral of w from 0 to x
(declare-const y Real) ; the long shot's seed
; The long shot's score at x, when e = exp(x - 1). A sure resource scores g, at most (g e.0).
(define-fun score ((e Real)) Real (* (w e) (g e.y)))
(declare-const c Real) ; the crossing

; Bound, certified by ball arithmetic on every run: 0.367879 ≤ exp(-1) ≤ 0.367880.
(assert (<= 0.367879 e.0 0.367880))

; Bound, certified by ball arithmetic on every run: 0.420210 ≤ exp(-0.867) ≤ 0.420211.
(assert (<= 0.420210 e.eps 0.420211))

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- 1) (- c 1)) (< e.0 e.c))
    (= (= (- 1) (- c 1)) (= e.0 e.c))))

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- c 1) (- 0.867)) (< e.c e.eps))
    (= (= (- c 1) (- 0.867)) (= e.c e.eps))))

; Law, exp is convex: exp(b) ≥ exp(a)·(1 + b − a).
(assert (>= e.0 (* e.c (+ 1 (- (- 1) (- c 1))))))

; Law, exp is convex: exp(b) ≥ exp(a)·(1 + b − a).
(assert (>= e.c (* e.eps (+ 1 (- (- c 1) (- 0.867))))))

; Law, exp passes 1 at 0: exp(a) < 1 when a < 0, and exp(0) = 1.
(assert (and (=> (< (- y 1) 0) (< e.y 1)) (=> (= (- y 1) 0) (= e.y 1))))

; The crossing is 0 if y ≥ ε, and else the point where the score falls to g(0). (The goal fails
; without this.)
(assert (ite (>= y eps) (= c 0) (and (<= 0 c eps) (= (score e.c) (g e.0)))))

; The goal, denied.
(assert (not (<= 0 (H c e.c) (ite (< y eps) (H eps e.eps) 0))))

; This does not follow: (= (H c e.c) 0)
(check-sat)
