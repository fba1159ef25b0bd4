; greedy-earns: No resource comes back, and an arrival earns the weight of the one resource that it
; uses up.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-fun p (Resource) Real)
(declare-fun coin (Resource) Bool)
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real (p j))
(define-fun A.r ((j Resource)) Real (r j))
(define-fun A.open ((j Resource)) Bool (and (A.free j) (> (A.p j) 0.0)))
(define-fun A.score ((j Resource)) Real (* (A.p j) (A.r j) 1.0))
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
(define-fun used-up ((j Resource)) Bool (and (A.free j) (not (A.free+ j))))

; Greedy makes the choice. (The goal fails without this.)
(assert A.picks)

; The goal, denied.
(assert (not (and (forall ((j Resource)) (=> (A.free+ j) (A.free j)))
      (forall ((j Resource)) (=> (used-up j) (= j A.choice)))
      (= A.gain (ite (used-up A.choice) (r A.choice) 0.0)))))

(check-sat)
