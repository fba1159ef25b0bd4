; loss-step: The long shot's expected gain stays within p·(Σw)²/2 below the bids that it is offered.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
; Over the arrivals so far: the sum of all bids, the sum of the bids on those offered to the
; long shot, its expected gain from them, and the chance that it is still free.
(declare-const total Real)
(declare-const offered Real)
(declare-const gain Real)
(declare-const alive Real)
(define-fun close ((total Real) (offered Real) (gain Real) (alive Real)) Bool
  (and (<= 0 gain offered total) (>= alive 0) (= alive (- 1 (* p gain)))
    (<= (- offered gain) (* 0.5 p total total))))
(declare-const w Real)
(declare-const is-offered Bool)
(define-fun bid () Real (ite is-offered w 0))

; The induction hypothesis.
(assert (close total offered gain alive))

; p and the bid are positive.
(assert (and (> p 0) (> w 0)))

; p·w is a probability. (The goal fails without this.)
(assert (<= (* p w) 1))

; The goal, denied.
(assert (not (close (+ total w) (+ offered bid) (+ gain (* alive bid)) (* alive (- 1 (* p bid))))))

(check-sat)
