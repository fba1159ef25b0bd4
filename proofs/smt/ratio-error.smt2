; ratio-error: The twin's ratio is within 6/√n of the limit.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const root Real)
(declare-const limit Real)
(declare-const I Real)
(declare-const H.1 Real)
; The means of D, of the bids up to the crossing and of the long shot's pay; all the bids.
(declare-const D Real)
(declare-const early Real)
(declare-const paid Real)
(declare-const total Real)

; root is √n.
(assert (and (>= root 1) (= n (* root root))))

; The limit.
(assert (and (= (* limit (+ 1 H.1)) (+ 1 I)) (<= 0 limit 0.6232)))

; The long shot's pay.
(assert (<= early paid (+ early (* 1.091 (+ D 2)))))

; The bids up to the crossing.
(assert (<= (- 1.091) (- early (* n I)) 1.091))

; All the bids.
(assert (and (>= total 0) (<= (- 1.091) (- total (* n H.1)) 1.091)))

; The seeds are concentrated. (The goal fails without this.)
(assert (<= D (* 1.26 root)))

; The goal, denied.
(assert (not (<= (- 6) (* root (- (/ (+ n paid) (+ n total)) limit)) 6)))

(check-sat)
