; omniscient-base: With no resource the omniscient value is 1 − (1 − p)^0.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
; With k resources: the omniscient value, and (1 - p)^k.
(declare-const best Real)
(declare-const power Real)
(define-fun formula ((value Real) (x Real)) Bool (= value (- 1 x)))

; There is nothing to match. (The goal fails without this.)
(assert (= best 0))

; The empty product.
(assert (= power 1))

; The goal, denied.
(assert (not (formula best power)))

(check-sat)
