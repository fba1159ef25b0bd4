; unit-budgets-policy: Any legal move with sure edges is legal with budgets 1, earns the same, and
; stays coupled.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-fun edge (Resource) Bool)
; Run B: one arrival of b-matching.
(declare-fun B.left (Resource) Int)
(define-fun B.r ((j Resource)) Real (r j))
(define-fun B.open ((j Resource)) Bool (and (edge j) (> (B.left j) 0)))
(define-fun B.score ((j Resource)) Real (* (B.r j) (g j)))
(define-fun B.beats ((j Resource) (k Resource)) Bool
  (or (> (B.score j) (B.score k))
    (and (= (B.score j) (B.score k)) (< (place j) (place k)))))
(declare-const B.matched Bool)
(declare-const B.choice Resource)
(define-fun B.takes ((j Resource)) Bool (and B.matched (= j B.choice)))
(define-fun B.legal () Bool (=> B.matched (B.open B.choice)))
(define-fun B.picks () Bool
  (and B.legal
    (forall ((j Resource))
      (=> (B.open j)
        (and B.matched (or (= j B.choice) (B.beats B.choice j)))))))
(define-fun B.left+ ((j Resource)) Int (- (B.left j) (ite (B.takes j) 1 0)))
(define-fun B.gain () Real (ite B.matched (B.r B.choice) 0.0))
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real (ite (edge j) 1.0 0.0))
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
(define-fun A.wins ((j Resource)) Bool (and (A.takes j) true))
(define-fun A.free+ ((j Resource)) Bool (and (A.free j) (not (A.wins j))))
(define-fun A.gain () Real (ite (A.wins A.choice) (A.r A.choice) 0.0))
(define-fun A.credit () Real
  (ite A.matched (* (A.p A.choice) (A.r A.choice)) 0.0))

; A free resource has one unit left, and a used one none. (The goal fails without this.)
(assert (forall ((j Resource)) (= (B.left j) (ite (A.free j) 1 0))))

; Run A makes any legal move. (The goal fails without this.)
(assert A.legal)

; Run B copies it.
(assert (and (= A.matched B.matched) (=> A.matched (= A.choice B.choice))))

; The goal, denied.
(assert (not (and B.legal (= A.gain B.gain) (forall ((j Resource)) (= (B.left+ j) (ite (A.free+ j) 1 0))))))

(check-sat)
