; omniscient-step: One more resource takes the omniscient value from 1 − (1 − p)^k to 1 − (1 −
; p)^(k+1).
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
(declare-const power Real) ; (1 - p)^k
; The omniscient value with k resources, and with k + 1.
(declare-const mean Real)
(declare-const mean+ Real)

; The induction hypothesis. (The goal fails without this.)
(assert (= mean (- 1 power)))

; If the new edge succeeds the best matching earns 1; else it is that of the others.
(assert (= mean+ (+ (* p 1) (* (- 1 p) mean))))

; The goal, denied.
(assert (not (= mean+ (- 1 (* (- 1 p) power)))))

(check-sat)
