; greedy-covers: On every path, Greedy's credit for t plus p times what i ever earns is at least
; p·r.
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
(declare-const i Resource)
(declare-const free-at-end Bool)
(define-fun earns () Real (ite free-at-end 0.0 (r i)))

; No weight is negative.
(assert (forall ((j Resource)) (>= (r j) 0.0)))

; i is a neighbour of this arrival.
(assert (> (p i) 0.0))

; What is free at the end is free now.
(assert (=> free-at-end (A.free i)))

; Greedy makes the choice. (The goal fails without this.)
(assert A.picks)

; The goal, denied.
(assert (not (>= (+ A.credit (* (p i) earns)) (* (p i) (r i)))))

(check-sat)
