; sum-near-area: If k ≤ c·(n + 1) ≤ k + 1, the first k bids sum to n·H(c), give or take 1.091.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const h Real)
(declare-const sum Real)
; The integral H of the bids from 0 to h, to k·h, to c and to (k + 1)·h.
(declare-const H.h Real)
(declare-const H.k Real)
(declare-const H.c Real)
(declare-const H.k+1 Real)

; h = 1/(n + 1).
(assert (and (>= n 1) (= (* h (+ n 1)) 1)))

; The sum lies between the integrals. (The goal fails without this.)
(assert (<= (- H.k+1 H.h) (* h sum) H.k))

; H grows from H(0) = 0.
(assert (<= 0 H.k H.c H.k+1))

; Its slope is at most 1.091.
(assert (and (<= H.h (* 1.091 h)) (<= H.c 1.091)))

; The goal, denied.
(assert (not (<= (- 1.091) (- sum (* n H.c)) 1.091)))

(check-sat)
