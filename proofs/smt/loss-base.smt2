; loss-base: Before the first arrival the long shot has lost nothing against its bids.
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

; The sums are empty.
(assert (= total offered gain 0))

; The long shot is free. (The goal fails without this.)
(assert (= alive 1))

; The goal, denied.
(assert (not (close total offered gain alive)))

(check-sat)
