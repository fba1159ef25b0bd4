; credit-step: From any history on, an edge's chance of success is p times its chance of being
; matched.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real) ; the probability of a fixed edge e
(declare-const stops Bool) ; the policy makes no further match
(declare-const is-next Bool) ; its next match is e
(declare-const q Real) ; the chance that the next match succeeds, given the history
; From this history on: the chance that e is matched, and that it is matched and succeeds.
(declare-const tried Real)
(declare-const earned Real)
; The same two chances after the next match has succeeded, and after it has failed.
(declare-const won.tried Real)
(declare-const won.earned Real)
(declare-const lost.tried Real)
(declare-const lost.earned Real)
(define-fun agree ((tried Real) (earned Real)) Bool (= earned (* p tried)))

; The history says nothing about the next match. (The goal fails without this.)
(assert (=> is-next (= q p)))

; Unless the policy stops, e is matched now or after one of the two outcomes.
(assert (= tried (ite stops 0 (+ (ite is-next 1 0) (* q won.tried) (* (- 1 q) lost.tried)))))

; Unless it stops, e succeeds now or after one of the two outcomes.
(assert (= earned
    (ite stops 0 (+ (ite is-next q 0) (* q won.earned) (* (- 1 q) lost.earned)))))

; The induction hypothesis, which a leaf does without. (The goal fails without this.)
(assert (or stops (and (agree won.tried won.earned) (agree lost.tried lost.earned))))

; The goal, denied.
(assert (not (agree tried earned)))

(check-sat)
