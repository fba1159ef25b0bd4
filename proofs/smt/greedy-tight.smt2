; greedy-tight: With weights 1 and sure arrivals {a, b}, {a}, Greedy earns 1 and a legal policy
; earns 2.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-const a Resource)
(declare-const b Resource)
; Greedy takes the two arrivals in runs A and B, and another policy in runs C and D.
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real 1.0)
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
(define-fun A.wins ((j Resource)) Bool (and (A.takes j) true))
(define-fun A.free+ ((j Resource)) Bool (and (A.free j) (not (A.wins j))))
(define-fun A.gain () Real (ite (A.wins A.choice) (A.r A.choice) 0.0))
(define-fun A.credit () Real
  (ite A.matched (* (A.p A.choice) (A.r A.choice)) 0.0))
; Run B: one arrival with stochastic rewards.
(declare-fun B.free (Resource) Bool)
(define-fun B.p ((j Resource)) Real (ite (= j a) 1.0 0.0))
(define-fun B.r ((j Resource)) Real (r j))
(define-fun B.open ((j Resource)) Bool (and (B.free j) (> (B.p j) 0.0)))
(define-fun B.score ((j Resource)) Real (* (B.p j) (B.r j) 1.0))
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
(define-fun B.wins ((j Resource)) Bool (and (B.takes j) true))
(define-fun B.free+ ((j Resource)) Bool (and (B.free j) (not (B.wins j))))
(define-fun B.gain () Real (ite (B.wins B.choice) (B.r B.choice) 0.0))
(define-fun B.credit () Real
  (ite B.matched (* (B.p B.choice) (B.r B.choice)) 0.0))
; Run C: one arrival with stochastic rewards.
(declare-fun C.free (Resource) Bool)
(define-fun C.p ((j Resource)) Real (A.p j))
(define-fun C.r ((j Resource)) Real (r j))
(define-fun C.open ((j Resource)) Bool (and (C.free j) (> (C.p j) 0.0)))
(define-fun C.score ((j Resource)) Real (* (C.p j) (C.r j) 1.0))
(define-fun C.beats ((j Resource) (k Resource)) Bool
  (or (> (C.score j) (C.score k))
    (and (= (C.score j) (C.score k)) (< (place j) (place k)))))
(declare-const C.matched Bool)
(declare-const C.choice Resource)
(define-fun C.takes ((j Resource)) Bool (and C.matched (= j C.choice)))
(define-fun C.legal () Bool (=> C.matched (C.open C.choice)))
(define-fun C.picks () Bool
  (and C.legal
    (forall ((j Resource))
      (=> (C.open j)
        (and C.matched (or (= j C.choice) (C.beats C.choice j)))))))
(define-fun C.wins ((j Resource)) Bool (and (C.takes j) true))
(define-fun C.free+ ((j Resource)) Bool (and (C.free j) (not (C.wins j))))
(define-fun C.gain () Real (ite (C.wins C.choice) (C.r C.choice) 0.0))
(define-fun C.credit () Real
  (ite C.matched (* (C.p C.choice) (C.r C.choice)) 0.0))
; Run D: one arrival with stochastic rewards.
(declare-fun D.free (Resource) Bool)
(define-fun D.p ((j Resource)) Real (B.p j))
(define-fun D.r ((j Resource)) Real (r j))
(define-fun D.open ((j Resource)) Bool (and (D.free j) (> (D.p j) 0.0)))
(define-fun D.score ((j Resource)) Real (* (D.p j) (D.r j) 1.0))
(define-fun D.beats ((j Resource) (k Resource)) Bool
  (or (> (D.score j) (D.score k))
    (and (= (D.score j) (D.score k)) (< (place j) (place k)))))
(declare-const D.matched Bool)
(declare-const D.choice Resource)
(define-fun D.takes ((j Resource)) Bool (and D.matched (= j D.choice)))
(define-fun D.legal () Bool (=> D.matched (D.open D.choice)))
(define-fun D.picks () Bool
  (and D.legal
    (forall ((j Resource))
      (=> (D.open j)
        (and D.matched (or (= j D.choice) (D.beats D.choice j)))))))
(define-fun D.wins ((j Resource)) Bool (and (D.takes j) true))
(define-fun D.free+ ((j Resource)) Bool (and (D.free j) (not (D.wins j))))
(define-fun D.gain () Real (ite (D.wins D.choice) (D.r D.choice) 0.0))
(define-fun D.credit () Real
  (ite D.matched (* (D.p D.choice) (D.r D.choice)) 0.0))

; There are two resources of weight 1.
(assert (and (distinct a b) (forall ((j Resource)) (and (or (= j a) (= j b)) (= (r j) 1.0)))))

; a is listed first. (The goal fails without this.)
(assert (< (place a) (place b)))

; Both start with everything free.
(assert (forall ((j Resource)) (and (A.free j) (C.free j))))

; The second arrival finds what the first has left.
(assert (forall ((j Resource)) (and (= (B.free j) (A.free+ j)) (= (D.free j) (C.free+ j)))))

; Greedy makes its choices.
(assert (and A.picks B.picks))

; The other policy takes b, then a.
(assert (and (C.takes b) (D.takes a)))

; The goal, denied.
(assert (not (and (= (+ A.gain B.gain) 1.0) C.legal D.legal (= (+ C.gain D.gain) 2.0))))

(check-sat)
