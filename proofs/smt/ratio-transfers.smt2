; ratio-transfers: A guarantee for the averages over a value-preserving reduction holds for the
; original.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const alpha Real)
(declare-const alg Real)
(declare-const opt Real)
(declare-const mean.alg Real)
(declare-const mean.opt Real)

; Values are not negative.
(assert (and (>= alg 0) (>= opt 0)))

; The algorithm's value is preserved.
(assert (= alg mean.alg))

; The benchmark does not fall. (The goal fails without this.)
(assert (<= opt mean.opt))

; The guarantee for the averages.
(assert (>= mean.alg (* alpha mean.opt)))

; The goal, denied.
(assert (not (>= alg (* alpha opt))))

(check-sat)
