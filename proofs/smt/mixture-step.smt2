; mixture-step: A guarantee for a weighted sum of instances survives adding one more instance that
; has it.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const alpha Real)
; The sums of chance times value over the instances so far.
(declare-const sum.alg Real)
(declare-const sum.opt Real)
; The next instance.
(declare-const chance Real)
(declare-const alg Real)
(declare-const opt Real)

; The induction hypothesis.
(assert (>= sum.alg (* alpha sum.opt)))

; A chance is not negative. (The goal fails without this.)
(assert (>= chance 0))

; The guarantee on the support. (The goal fails without this.)
(assert (=> (> chance 0) (>= alg (* alpha opt))))

; The goal, denied.
(assert (not (>= (+ sum.alg (* chance alg)) (* alpha (+ sum.opt (* chance opt))))))

(check-sat)
