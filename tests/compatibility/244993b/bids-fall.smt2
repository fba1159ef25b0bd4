; bids-fall: For every n, w(t) falls strictly as t grows.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.0 Real) ; exp (- 1)
(declare-const e.eps Real) ; exp (- 0.867)
(declare-const e.t Real) ; exp (- (/ t (+ n 1)) 1)
(declare-const e.u Real) ; exp (- (/ u (+ n 1)) 1)

(define-fun eps () Real 0.133)
; Each function of a point x is written in terms of e = exp(x - 1).
(define-fun g ((e Real)) Real (- 1 e))
(define-fun G ((x Real) (e Real)) Real (- x (- e e.0))) ; the integral of g from 0 to x
(define-fun w ((e Real)) Real (/ (g e) (g e.eps))) ; the bid at x = t/(n + 1)
(declare-const n Real)
(declare-const t Real)
(declare-const u Real)

; Bound, certified by ball arithmetic on every run: 0.367879 ≤ exp(-1) ≤ 0.367880.
(assert (<= 0.367879 e.0 0.367880))

; Bound, certified by ball arithmetic on every run: 0.420210 ≤ exp(-0.867) ≤ 0.420211.
(assert (<= 0.420210 e.eps 0.420211))

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- (/ t (+ n 1)) 1) (- (/ u (+ n 1)) 1)) (< e.t e.u))
    (= (= (- (/ t (+ n 1)) 1) (- (/ u (+ n 1)) 1)) (= e.t e.u))))

; Any size.
(assert (>= n 1))

; u comes after t. (The goal fails without this.)
(assert (< t u))

; The goal, denied.
(assert (not (> (w e.t) (w e.u))))

(check-sat)
