; one-arrival: Whatever is done with an arrival whose edges have weight 1 and p = 1/n, its credit is
; ≤ 1/n.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-const n Real)
(declare-const p Real)
(declare-fun coin (Resource) Bool)
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real p)
(define-fun A.r ((j Resource)) Real (r j))
(define-fun A.open ((j Resource)) Bool (and (A.free j) (> (A.p j) 0.0)))
(define-fun A.score ((j Resource)) Real (* (A.p j) (A.r j) (g j)))
(define-fun A.beats ((j Resource) (k Resource)) Bool
  (or (> (A.score j) (A.score k))
    (and (= (A.score j) (A.score k)) (< (place j) (place k)))))
(declare-const A.matched Bool)
(declare-const A.choice Resource)
(define-fun A.takes ((j Resource)) Bool (and A.matched (= j A.choice)))
(define-fun A.legal () Bool (=> A.matched (A.open A.choice)))
(define-fun A.picks () Bool
  (and A.legal
    (forall ((j Resource))
      (=> (A.open j)
        (and A.matched (or (= j A.choice) (A.beats A.choice j)))))))
(define-fun A.wins ((j Resource)) Bool (and (A.takes j) (coin j)))
(define-fun A.free+ ((j Resource)) Bool (and (A.free j) (not (A.wins j))))
(define-fun A.gain () Real (ite (A.wins A.choice) (A.r A.choice) 0.0))
(define-fun A.credit () Real
  (ite A.matched (* (A.p A.choice) (A.r A.choice)) 0.0))

; p = 1/n.
(assert (and (>= n 1.0) (= (* n p) 1.0)))

; Every weight is 1. (The goal fails without this.)
(assert (forall ((j Resource)) (= (r j) 1.0)))

; The goal, denied.
(assert (not (<= (* n A.credit) 1.0)))

; This does not follow: (<= A.gain p)
(check-sat)
