; ladder-step: The long shot gets an arrival just when all that beat it are used; else the next best
; does.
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
(declare-const used Int) ; how many sure resources are used up
(declare-const above Int) ; how many, used or not, beat the long shot at this arrival
(define-fun to-long () Bool (>= used above))
(define-fun used+ () Int (ite to-long used (+ used 1)))
(declare-fun rank (Resource) Int) ; 1 for the best sure resource, 2 for the next, and so on
(declare-const next Resource)

; The ranks number the sure resources by score, ties by place. (The goal fails without this.)
(assert (forall ((j Resource) (k Resource))
    (=> (and (sure j) (sure k) (distinct j k))
      (and (distinct (rank j) (rank k)) (= (< (rank j) (rank k)) (B.beats j k))))))

; Those that beat the long shot are the best ones.
(assert (forall ((j Resource)) (=> (sure j) (= (B.beats j long) (<= (rank j) above)))))

; The used ones are the best ones. (The goal fails without this.)
(assert (forall ((j Resource)) (=> (sure j) (= (B.left j) (ite (> (rank j) used) 1.0 0.0)))))

; Fewer than n are used.
(assert (and (sure next) (= (rank next) (+ used 1))))

; The long shot can pay its bid.
(assert (and (< 0.0 w) (<= w (B.left long))))

; Perturbed Greedy makes the choice.
(assert B.picks)

; The goal, denied.
(assert (not (and (B.takes (ite to-long long next))
      (forall ((j Resource)) (=> (sure j) (= (B.left+ j) (ite (> (rank j) used+) 1.0 0.0)))))))

(check-sat)
