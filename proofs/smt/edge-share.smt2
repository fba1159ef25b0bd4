; edge-share: The price plus r times the integral of exp(y − 1) to the threshold is at least (1 −
; 1/e)·r.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const e.0 Real) ; exp (- 1)
(declare-const e.theta Real) ; exp (- theta 1)

(declare-const r Real)
(declare-const price Real)
(define-fun score ((e Real)) Real (* r (- 1 e))) ; of i, when e = exp(seed - 1)
(declare-const theta Real)

; Law, exp is increasing: exp(a) and exp(b) compare as a and b do.
(assert (and (= (< (- 1) (- theta 1)) (< e.0 e.theta))
    (= (= (- 1) (- theta 1)) (= e.0 e.theta))))

; Bound, certified by ball arithmetic on every run: 0.367879 ≤ exp(-1) ≤ 0.367880.
(assert (<= 0.367879 e.0 0.367880))

; The threshold is 0 if i never outbids the price, and else the seed at which they are equal. (The
; goal fails without this.)
(assert (ite (<= (score e.0) price) (= theta 0) (= (score e.theta) price)))

; The goal, denied.
(assert (not (>= (+ price (* r (- e.theta e.0))) (* (- 1 e.0) r))))

; This does not follow: (>= (+ price (* r (- e.theta e.0))) (* 0.633 r))
(check-sat)
