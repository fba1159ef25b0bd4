; share-step: For all seeds, the prices on i's arrivals in the optimum plus its revenue cover their
; terms.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const rate Real) ; r·exp(seed - 1), the revenue of i from one match
; Over the earlier arrivals in the optimum of i: the sum of their prices in run A, the number
; that were owed, and the sum of their terms.
(declare-const prices Real)
(declare-const owed Real)
(declare-const terms Real)
; The next such arrival: its price in run A, and in run B.
(declare-const price Real)
(declare-const s Real)
(declare-const is-owed Bool)
(declare-const is-below Bool) ; the seed of i is below this arrival's threshold
(declare-const matches Real) ; of i, in the whole of run A
(define-fun prices+ () Real (+ prices price))
(define-fun owed+ () Real (+ owed (ite is-owed 1 0)))
(define-fun terms+ () Real (+ terms s (ite is-below rate 0)))

; The weight is not negative.
(assert (>= rate 0))

; Monotonicity. (The goal fails without this.)
(assert (>= price s))

; Below the threshold the arrival is owed. (The goal fails without this.)
(assert (=> is-below is-owed))

; i has a match for each owed arrival. (The goal fails without this.)
(assert (>= matches owed+))

; The induction hypothesis.
(assert (>= (+ prices (* rate owed)) terms))

; The goal, denied.
(assert (not (>= (+ prices+ (* rate matches)) (+ prices+ (* rate owed+)) terms+)))

(check-sat)
