; duality-step: With feasible prices, a policy earns at most the prices of the arrivals and
; resources left.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

; The policy now matches arrival t, of price a, to resource i, of price b and weight r.
(declare-const p Real)
(declare-const r Real)
(declare-const a Real)
(declare-const b Real)
(declare-const prices Real) ; summed over the arrivals left and the free resources
; The policy's expected reward from now on, after a success, and after a failure.
(declare-const value Real)
(declare-const won Real)
(declare-const lost Real)

; p is a probability.
(assert (<= 0 p 1))

; The prices are feasible on this edge. (The goal fails without this.)
(assert (>= (+ a (* p b)) (* p r)))

; The two outcomes.
(assert (= value (+ (* p (+ r won)) (* (- 1 p) lost))))

; By induction, after a success: t and i are gone.
(assert (<= won (- prices a b)))

; By induction, after a failure: only t is gone.
(assert (<= lost (- prices a)))

; The goal, denied.
(assert (not (<= value prices)))

(check-sat)
