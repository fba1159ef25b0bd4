; credit-step: If that holds after both outcomes of a policy's next match, then it holds before the
; match.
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
(declare-const next Edge) ; the edge that the policy matches now
(declare-const won History)
(declare-const lost History)
(declare-const q Real) ; the chance that this match succeeds, given the history
(define-fun is-next ((e Edge)) Real (ite (= e next) 1.0 0.0))

; The history says nothing about the next match. (The goal fails without this.)
(assert (= q (p next)))

; An edge is matched now, or after one of the two outcomes.
(assert (forall ((e Edge))
    (= (tried now e)
      (+ (is-next e) (* q (tried won e)) (* (- 1.0 q) (tried lost e))))))

; An edge succeeds now, or after one of the two outcomes.
(assert (forall ((e Edge))
    (= (earned now e)
      (+ (* q (+ (is-next e) (earned won e))) (* (- 1.0 q) (earned lost e))))))

; The induction hypothesis.
(assert (and (agree won) (agree lost)))

; The goal, denied.
(assert (not (agree now)))

(check-sat)
