; value-error: ALG* is within 4.7·√n of n·(1 + I).
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const root Real)
(declare-const I Real)
; The means of D, of the bids up to the crossing, and of what the long shot pays.
(declare-const D Real)
(declare-const early Real)
(declare-const paid Real)

; root is √n.
(assert (and (>= root 1) (= n (* root root))))

; What the long shot pays.
(assert (<= early paid (+ early (* 1.091 (+ D 2)))))

; The bids up to the crossing.
(assert (<= (- 1.091) (- early (* n I)) 1.091))

; The seeds are concentrated. (The goal fails without this.)
(assert (<= D (* 1.26 root)))

; The goal, denied.
(assert (not (<= (* (- 4.7) root) (- (+ n paid) (* n (+ 1 I))) (* 4.7 root))))

(check-sat)
