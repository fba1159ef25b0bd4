; twin-ratio: A value of at least n, within p·(Σw)²/2 below the twin's, has a ratio in [1, 1 +
; (3/5)·n·p].
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const p Real)
(declare-const total Real)
(declare-const value Real)
(declare-const twin Real)

; n and p are positive.
(assert (and (>= n 1) (> p 0)))

; Each of the n bids is in (0, 1.091]. (The goal fails without this.)
(assert (<= 0 total (* 1.091 n)))

; The sure resources earn n. (The goal fails without this.)
(assert (>= value n))

; The loss.
(assert (<= 0 (- twin value) (* 0.5 p total total)))

; The goal, denied.
(assert (not (<= 1 (/ twin value) (+ 1 (* 0.6 n p)))))

; This does not follow: (= twin value)
(check-sat)
