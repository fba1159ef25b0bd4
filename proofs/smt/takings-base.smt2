; takings-base: Before the first arrival the long shot has had no arrival past the crossing.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-const used Int) ; how many sure resources are used up
(declare-const above Int) ; how many, used or not, beat the long shot at this arrival
(define-fun to-long () Bool (>= used above))
(define-fun used+ () Int (ite to-long used (+ used 1)))
(declare-const k Int) ; the arrivals 1 to k come no later than the crossing
(declare-const slack Real) ; D + 2
(declare-const t Int) ; how many arrivals are gone
(declare-const early Real) ; the sum of their bids, up to arrival k
(declare-const paid Real) ; the sum of the bids on those that the long shot got
(define-fun tracks ((t Int) (used Int) (early Real) (paid Real)) Bool
  (let ((extra (to_real (- t used (ite (<= t k) t k)))))
    (and (>= used 0) (<= 0.0 extra slack) (<= early paid (+ early (* 1.091 extra))))))

; Nothing has happened.
(assert (and (= t used 0) (= early paid 0.0)))

; k and the slack are not negative. (The goal fails without this.)
(assert (and (>= k 0) (>= slack 0.0)))

; The goal, denied.
(assert (not (tracks t used early paid)))

(check-sat)
