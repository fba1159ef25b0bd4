; sure-fill: Each of the last n arrivals uses up a sure resource, if one is free, and earns 1.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-const long Resource) ; the long shot; every other resource is sure
(declare-const w Real) ; its bid on this arrival; 0 on the last n arrivals
(define-fun sure ((j Resource)) Bool (distinct j long))
; Run B: one arrival of Adwords.
(declare-fun B.left (Resource) Real)
(define-fun B.bid ((j Resource)) Real (ite (sure j) 1.0 w))
(define-fun B.open ((j Resource)) Bool (and (> (B.bid j) 0.0) (> (B.left j) 0.0)))
(define-fun B.score ((j Resource)) Real (* (B.bid j) (g j)))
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
(define-fun B.pays ((j Resource)) Real
  (ite (B.takes j)
    (ite (< (B.left j) (B.bid j)) (B.left j) (B.bid j)) 0.0))
(define-fun B.left+ ((j Resource)) Real (- (B.left j) (B.pays j)))
(define-fun B.gain () Real (B.pays B.choice))
(declare-const p Real)
(declare-const heavy Real) ; the long shot's weight
; Run A is on the hard instance, along the path where every match of the long shot fails.
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real (ite (sure j) 1.0 (* p w)))
(define-fun A.r ((j Resource)) Real (ite (sure j) 1.0 heavy))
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
(define-fun A.wins ((j Resource)) Bool (and (A.takes j) (sure j)))
(define-fun A.free+ ((j Resource)) Bool (and (A.free j) (not (A.wins j))))
(define-fun A.gain () Real (ite (A.wins A.choice) (A.r A.choice) 0.0))
(define-fun A.credit () Real
  (ite A.matched (* (A.p A.choice) (A.r A.choice)) 0.0))
(declare-const i Resource)

; The long shot has no edge to this arrival. (The goal fails without this.)
(assert (= w 0.0))

; Some sure resource is free.
(assert (and (sure i) (A.free i)))

; Perturbed Greedy makes the choice. (The goal fails without this.)
(assert A.picks)

; The goal, denied.
(assert (not (and (sure A.choice) (A.free A.choice) (not (A.free+ A.choice)) (= A.gain 1.0))))

(check-sat)
