; one-arrival: The price 1/n on the arrival and 0 on each resource is feasible, and sums to 1/n.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const p Real)
(declare-const r Real)
(declare-const a Real)
(declare-const b Real)

; The instance. (The goal fails without this.)
(assert (and (>= n 1) (= (* n p) 1) (= r 1)))

; The prices.
(assert (and (= (* n a) 1) (= b 0)))

; The goal, denied.
(assert (not (and (>= a 0) (>= (+ a (* p b)) (* p r)) (= (+ a (* n b)) (/ 1 n)))))

(check-sat)
