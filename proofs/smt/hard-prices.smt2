; hard-prices: The price w(t) on arrival t, 1 on a sure resource and 0 on the long shot is feasible.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
(declare-const w Real)
; An edge of arrival t: its chance, and the weight and price of its resource.
(declare-const chance Real)
(declare-const weight Real)
(declare-const price Real)

; p is positive.
(assert (> p 0))

; No bid is negative. (The goal fails without this.)
(assert (>= w 0))

; The resource is sure, or is the long shot.
(assert (or (and (= chance 1) (= weight 1) (= price 1))
    (and (= chance (* p w)) (= (* p weight) 1) (= price 0))))

; The goal, denied.
(assert (not (>= (+ w (* chance price)) (* chance weight))))

(check-sat)
