; ratio-converges: For every δ > 0, the twin's ratio is within δ of the limit once n > 36/δ².
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const n Real)
(declare-const root Real)
(declare-const ratio Real)
(declare-const limit Real)
(declare-const delta Real)

; root is √n.
(assert (and (>= root 1) (= n (* root root))))

; The twin's ratio is within 6/√n.
(assert (<= (- 6) (* root (- ratio limit)) 6))

; δ is positive.
(assert (> delta 0))

; n is large. (The goal fails without this.)
(assert (> (* n delta delta) 36))

; The goal, denied.
(assert (not (< (- delta) (- ratio limit) delta)))

(check-sat)
