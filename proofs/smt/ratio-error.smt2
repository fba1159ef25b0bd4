; ratio-error: The twin's ratio is within 6/√n of the limit.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const root Real)
(declare-const limit Real)
(declare-const ratio Real)
; ALG* and OPT*, then n·(1 + I) and n·(1 + H(1)).
(declare-const alg Real)
(declare-const opt Real)
(declare-const main.alg Real)
(declare-const main.opt Real)

; root is √n.
(assert (and (>= root 1) (= n (* root root))))

; The ratio.
(assert (and (= alg (* ratio opt)) (>= opt n)))

; The limit.
(assert (and (= main.alg (* limit main.opt)) (<= 0 limit 0.6232)))

; The error in ALG*. (The goal fails without this.)
(assert (<= (* (- 4.7) root) (- alg main.alg) (* 4.7 root)))

; The error in OPT*. (The goal fails without this.)
(assert (<= (- 1.091) (- opt main.opt) 1.091))

; The goal, denied.
(assert (not (<= (- 6) (* root (- ratio limit)) 6)))

(check-sat)
