; credit-base: Where a policy stops, each edge's chance of success is p times its chance of being
; matched.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Edge 0)
(declare-sort History 0)
(declare-fun p (Edge) Real)
; From a history on: the chance that an edge is matched, and that it is matched and succeeds.
(declare-fun tried (History Edge) Real)
(declare-fun earned (History Edge) Real)
(define-fun agree ((h History)) Bool (forall ((e Edge)) (= (earned h e) (* (p e) (tried h e)))))
(declare-const now History)

; Nothing more is matched. (The goal fails without this.)
(assert (forall ((e Edge)) (= (tried now e) 0.0)))

; Nothing more succeeds.
(assert (forall ((e Edge)) (= (earned now e) 0.0)))

; The goal, denied.
(assert (not (agree now)))

(check-sat)
