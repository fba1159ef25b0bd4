; below-threshold: With a seed below the threshold, resource i scores strictly above the price.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.y Real) ; exp (- y 1)
(declare-const e.theta Real) ; exp (- theta 1)
(declare-const e.0 Real) ; exp (- 1)

(declare-const r Real)
(declare-const price Real)
(define-fun score ((e Real)) Real (* r (- 1 e))) ; of i, when e = exp(seed - 1)
(declare-const theta Real)
(declare-const y Real)

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- y 1) (- theta 1)) (< e.y e.theta))
    (= (= (- y 1) (- theta 1)) (= e.y e.theta))))

; Law, exp passes 1 at 0: exp(a) < 1 when a < 0, and exp(0) = 1.
(assert (and (=> (< (- 1) 0) (< e.0 1)) (=> (= (- 1) 0) (= e.0 1))))

; The weight and the price are not negative.
(assert (and (>= r 0) (>= price 0)))

; The threshold is 0 if i never outbids the price, and else the seed at which they are equal. (The
; goal fails without this.)
(assert (ite (<= (score e.0) price) (= theta 0) (= (score e.theta) price)))

; The seed is below the threshold.
(assert (and (<= 0 y) (< y theta)))

; The goal, denied.
(assert (not (> (score e.y) price)))

(check-sat)
