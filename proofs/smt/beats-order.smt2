; beats-order: Beating is a strict total order, so whatever beats one that beats the long shot does
; so too.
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
(declare-const a Resource)
(declare-const b Resource)
(declare-const c Resource)

; No two resources share a place in the list. (The goal fails without this.)
(assert (forall ((j Resource) (k Resource)) (=> (= (place j) (place k)) (= j k))))

; The goal, denied.
(assert (not (and (not (B.beats a a))
      (or (= a b) (B.beats a b) (B.beats b a))
      (=> (and (B.beats a b) (B.beats b c)) (B.beats a c)))))

(check-sat)
