; crossing-exists: With a seed below ε, the long shot's score is above g(0) at x = 0 and not above
; it at x = ε.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.0 Real) ; exp (- 1)
(declare-const e.eps Real) ; exp (- 0.867)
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

; Bound, certified by ball arithmetic on every run: 0.367879 ≤ exp(-1) ≤ 0.367880.
(assert (<= 0.367879 e.0 0.367880))

; Bound, certified by ball arithmetic on every run: 0.420210 ≤ exp(-0.867) ≤ 0.420211.
(assert (<= 0.420210 e.eps 0.420211))

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- 1) (- y 1)) (< e.0 e.y))
    (= (= (- 1) (- y 1)) (= e.0 e.y))))

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- y 1) (- 0.867)) (< e.y e.eps))
    (= (= (- y 1) (- 0.867)) (= e.y e.eps))))

; The seed is below ε. (The goal fails without this.)
(assert (and (<= 0 y) (< y eps)))

; The goal, denied.
(assert (not (and (> (score e.0) (g e.0)) (<= (score e.eps) (g e.0)))))

(check-sat)
