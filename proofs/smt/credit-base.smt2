; credit-base: Where a policy stops, an edge's chance of success is p times its chance of being
; matched.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real) ; the probability of a fixed edge e
; From this history on: the chance that e is matched, and that it is matched and succeeds.
(declare-const tried Real)
(declare-const earned Real)
(define-fun agree ((tried Real) (earned Real)) Bool (= earned (* p tried)))

; Nothing more is matched. (The goal fails without this.)
(assert (= tried 0))

; Nothing more succeeds.
(assert (= earned 0))

; The goal, denied.
(assert (not (agree tried earned)))

(check-sat)
