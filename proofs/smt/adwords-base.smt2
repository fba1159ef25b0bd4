; adwords-base: A run of b-matching and a run of Adwords with budgets b·r start coupled.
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
; Run A: one arrival of Adwords.
(declare-fun A.left (Resource) Real)
(define-fun A.bid ((j Resource)) Real (ite (edge j) (r j) 0.0))
(define-fun A.open ((j Resource)) Bool (and (> (A.bid j) 0.0) (> (A.left j) 0.0)))
(define-fun A.score ((j Resource)) Real (* (A.bid j) (g j)))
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
(define-fun A.pays ((j Resource)) Real
  (ite (A.takes j)
    (ite (< (A.left j) (A.bid j)) (A.left j) (A.bid j)) 0.0))
(define-fun A.left+ ((j Resource)) Real (- (A.left j) (A.pays j)))
(define-fun A.gain () Real (A.pays A.choice))
(declare-fun b (Resource) Int)

; The budgets of b-matching.
(assert (forall ((j Resource)) (and (>= (b j) 0) (= (B.left j) (b j)))))

; Those of Adwords. (The goal fails without this.)
(assert (forall ((j Resource)) (= (A.left j) (* (to_real (b j)) (r j)))))

; The goal, denied.
(assert (not (forall ((j Resource)) (and (>= (B.left j) 0) (= (A.left j) (* (r j) (to_real (B.left j))))))))

(check-sat)
