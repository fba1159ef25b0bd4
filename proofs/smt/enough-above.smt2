; enough-above: At arrival t, at least t − k − D − 2 sure resources beat the long shot, k = ⌊c·(n +
; 1)⌋.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const t Real)
(declare-const x Real)
(declare-const c Real)
(declare-const k Real)
(declare-const D Real)
(declare-const above Real)

; x = t/(n + 1), for 1 ≤ t ≤ n.
(assert (and (<= 1 t n) (= (* x (+ n 1)) t)))

; k is c·(n + 1), rounded down.
(assert (and (>= c 0) (< (* c (+ n 1)) (+ k 1))))

; The seeds below x − c beat it, and number at least n·(x − c) − D. (The goal fails without this.)
(assert (>= above (- (* n (- x c)) D)))

; The goal, denied.
(assert (not (>= above (- t k D 2))))

(check-sat)
