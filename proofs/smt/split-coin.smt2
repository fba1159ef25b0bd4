; split-coin: A fresh bit of chance q and a coin of bias p give a policy the value of one coin of
; bias p·q.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic QF_NRA)

(declare-const p Real)
(declare-const q Real)
(declare-const r Real)
; With one coin for each edge: the policy's value now, after a success, and after a failure.
(declare-const value Real)
(declare-const won Real)
(declare-const lost Real)
; With bits and coins, averaged over the bits of the other arrivals: its value now if this
; arrival's bit is 1 and if it is 0, then after a success and after a failure.
(declare-const if-1 Real)
(declare-const if-0 Real)
(declare-const split.won Real)
(declare-const split.lost Real)

; One coin.
(assert (= value (+ (* p q (+ r won)) (* (- 1 (* p q)) lost))))

; With the bit 1 the coin decides.
(assert (= if-1 (+ (* p (+ r split.won)) (* (- 1 p) split.lost))))

; With the bit 0 the policy sees a failure, which it cannot tell from any other. (The goal fails
; without this.)
(assert (= if-0 split.lost))

; The induction hypothesis.
(assert (and (= won split.won) (= lost split.lost)))

; The goal, denied.
(assert (not (= value (+ (* q if-1) (* (- 1 q) if-0)))))

(check-sat)
