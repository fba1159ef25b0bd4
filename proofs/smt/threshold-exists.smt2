; threshold-exists: At seed 1 a score is at most any price, so a score that starts above the price
; meets it.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.1 Real) ; exp (- 1 1)

(declare-const r Real)
(declare-const price Real)
(define-fun score ((e Real)) Real (* r (- 1 e))) ; of i, when e = exp(seed - 1)

; Law, exp passes 1 at 0: exp(a) < 1 when a < 0, and exp(0) = 1.
(assert (and (=> (< (- 1 1) 0) (< e.1 1)) (=> (= (- 1 1) 0) (= e.1 1))))

; The price is not negative. (The goal fails without this.)
(assert (>= price 0))

; The goal, denied.
(assert (not (<= (score e.1) price)))

(check-sat)
