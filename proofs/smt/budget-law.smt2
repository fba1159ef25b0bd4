; budget-law: The chances p·(1 − p)^(k−1) of the budgets up to k leave exactly (1 − p)^k for larger
; ones.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
; The chance of a budget up to k - 1, and (1 - p)^(k-1).
(declare-const mass Real)
(declare-const power Real)

; The induction hypothesis; for k = 1 it is 0 + 1. (The goal fails without this.)
(assert (= (+ mass power) 1))

; The goal, denied.
(assert (not (= (+ (+ mass (* p power)) (* (- 1 p) power)) 1)))

; This does not follow: (= (+ mass (* p power)) 1)
(check-sat)
