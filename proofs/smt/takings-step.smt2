; takings-step: The long shot gets every arrival up to the crossing, and at most D + 2 later ones.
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
(declare-const w Real)
(define-fun t+ () Int (+ t 1))

; The induction hypothesis.
(assert (tracks t used early paid))

; The range of a bid.
(assert (<= 0.0 w 1.091))

; Up to the crossing nothing beats it. (The goal fails without this.)
(assert (=> (<= t+ k) (= above 0)))

; Enough beat it. (The goal fails without this.)
(assert (>= (to_real above) (- (to_real (- t+ k)) slack)))

; The goal, denied.
(assert (not (tracks t+ used+ (+ early (ite (<= t+ k) w 0.0)) (+ paid (ite to-long w 0.0)))))

(check-sat)
