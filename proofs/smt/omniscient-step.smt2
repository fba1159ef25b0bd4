; omniscient-step: One more resource takes the omniscient value from 1 − (1 − p)^k to 1 − (1 −
; p)^(k+1).
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
; With k resources: the omniscient value, and (1 - p)^k.
(declare-const best Real)
(declare-const power Real)
(define-fun formula ((value Real) (x Real)) Bool (= value (- 1 x)))
(declare-const best+ Real)

; The induction hypothesis. (The goal fails without this.)
(assert (formula best power))

; If the new edge succeeds the best matching earns 1; else it is that of the others.
(assert (= best+ (+ (* p 1) (* (- 1 p) best))))

; The goal, denied.
(assert (not (formula best+ (* (- 1 p) power))))

(check-sat)
