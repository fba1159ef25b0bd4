; hard-ratio: For every n ≥ 10⁸ and p = 1/n², ALG is below 0.624·OPT on the hard instance.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const root Real)
(declare-const p Real)
(declare-const alg Real)
(declare-const opt Real)
(declare-const twin.alg Real)
(declare-const twin.opt Real)
(declare-const ratio Real)
(declare-const limit Real)

; root is √n.
(assert (and (>= root 1) (= n (* root root))))

; n is large. (The goal fails without this.)
(assert (>= n 100000000))

; p = 1/n².
(assert (= (* p n n) 1))

; The twin's ratio.
(assert (and (> twin.opt 0) (= twin.alg (* ratio twin.opt))))

; The twin's ratio is within 6/√n.
(assert (<= (- 6) (* root (- ratio limit)) 6))

; The limit.
(assert (<= limit 0.6232))

; ALG earns no more than in the twin.
(assert (<= alg twin.alg))

; OPT earns nearly as much as in the twin. (The goal fails without this.)
(assert (and (> opt 0) (<= twin.opt (* opt (+ 1 (* 0.6 n p))))))

; The goal, denied.
(assert (not (< alg (* 0.624 opt))))

(check-sat)
