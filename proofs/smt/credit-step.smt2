; credit-step: If that holds after both outcomes of a policy's next match, then it holds before the
; match.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real) ; the probability of a fixed edge e
; From this history on: the chance that e is matched, and that it is matched and succeeds.
(declare-const tried Real)
(declare-const earned Real)
(define-fun agree ((tried Real) (earned Real)) Bool (= earned (* p tried)))
(declare-const is-next Bool) ; the policy's next match is e
(declare-const q Real) ; the chance that the next match succeeds, given the history
; The two chances for e after that match has succeeded, and after it has failed.
(declare-const won.tried Real)
(declare-const won.earned Real)
(declare-const lost.tried Real)
(declare-const lost.earned Real)

; The history says nothing about the next match. (The goal fails without this.)
(assert (=> is-next (= q p)))

; e is matched now, or after one of the two outcomes.
(assert (= tried (+ (ite is-next 1 0) (* q won.tried) (* (- 1 q) lost.tried))))

; e succeeds now, or after one of the two outcomes.
(assert (= earned (+ (ite is-next q 0) (* q won.earned) (* (- 1 q) lost.earned))))

; The induction hypothesis.
(assert (and (agree won.tried won.earned) (agree lost.tried lost.earned)))

; The goal, denied.
(assert (not (agree tried earned)))

(check-sat)
