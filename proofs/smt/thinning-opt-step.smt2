; thinning-opt-step: Given the bits, a policy in any order earns at most OPT of the kept arrivals
; still left.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-sort Arrival 0)
(declare-fun r (Resource) Real)
(declare-fun p (Resource Arrival) Real) ; the chance of success given that the bit is 1
(declare-fun s (Arrival) Bool)
; OPT of the thinned instance, from a set of arrivals and a set of free resources.
(declare-fun opt ((Array Arrival Bool) (Array Resource Bool)) Real)
(declare-fun left (Arrival) Bool) ; the arrivals that the policy has not matched
(declare-const free (Array Resource Bool))
(declare-const kept (Array Arrival Bool))
(declare-const kept+ (Array Arrival Bool))
; The policy now matches t to i.
(declare-const t Arrival)
(declare-const i Resource)
; Its expected reward given the bits: from now on, after a success, and after a failure.
(declare-const value Real)
(declare-const won Real)
(declare-const lost Real)
(define-fun mix ((chance Real) (a Real) (b Real)) Real (+ (* chance a) (* (- 1.0 chance) b)))

; The kept arrivals that are left, before and after the match.
(assert (forall ((v Arrival))
    (and (= (select kept v) (and (s v) (left v)))
      (= (select kept+ v) (and (s v) (left v) (distinct v t))))))

; The policy matches an arrival at most once. (The goal fails without this.)
(assert (left t))

; It uses an edge to a free resource.
(assert (and (select free i) (< 0.0 (p i t)) (<= (p i t) 1.0)))

; The match can succeed only if the bit is 1.
(assert (= value (ite (s t) (mix (p i t) (+ (r i) won) lost) lost)))

; The induction hypothesis, after each outcome.
(assert (and (<= won (opt kept+ (store free i false))) (<= lost (opt kept+ free))))

; Bellman's principle: where OPT may match t to i, it earns at least what that gives. (The goal
; fails without this.)
(assert (=> (and (select kept t) (select free i) (> (p i t) 0.0))
    (>= (opt kept free)
      (mix (p i t)
        (+ (r i) (opt (store kept t false) (store free i false)))
        (opt (store kept t false) free)))))

; The goal, denied.
(assert (not (<= value (opt kept free))))

; This does not follow: (= value (opt kept free))
(check-sat)
