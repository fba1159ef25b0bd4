; thinning-step: Perturbed Greedy keeps the same resources free in both runs, and earns the same in
; both.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-const s Bool) ; the arrival's bit
(declare-const q Real) ; the chance that the bit is 1
(declare-fun p (Resource) Real) ; an edge's chance of success given s; 0 for no edge
(declare-fun coin (Resource) Bool) ; the edge's own coin, of bias p
; Run A is on the original instance and sees the marginals. Run B is on the thinned one,
; where this arrival comes only if s holds.
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real (* q (p j)))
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
(define-fun A.wins ((j Resource)) Bool (and (A.takes j) (and s (coin j))))
(define-fun A.free+ ((j Resource)) Bool (and (A.free j) (not (A.wins j))))
(define-fun A.gain () Real (ite (A.wins A.choice) (A.r A.choice) 0.0))
(define-fun A.credit () Real
  (ite A.matched (* (A.p A.choice) (A.r A.choice)) 0.0))
; Run B: one arrival with stochastic rewards.
(declare-fun B.free (Resource) Bool)
(define-fun B.p ((j Resource)) Real (p j))
(define-fun B.r ((j Resource)) Real (r j))
(define-fun B.open ((j Resource)) Bool (and (B.free j) (> (B.p j) 0.0)))
(define-fun B.score ((j Resource)) Real (* (B.p j) (B.r j) (g j)))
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
(define-fun B.wins ((j Resource)) Bool (and (B.takes j) (coin j)))
(define-fun B.free+ ((j Resource)) Bool (and (B.free j) (not (B.wins j))))
(define-fun B.gain () Real (ite (B.wins B.choice) (B.r B.choice) 0.0))
(define-fun B.credit () Real
  (ite B.matched (* (B.p B.choice) (B.r B.choice)) 0.0))

; The same resources are free in both runs. (The goal fails without this.)
(assert (forall ((j Resource)) (= (A.free j) (B.free j))))

; A bit that is 1 had a positive chance. (The goal fails without this.)
(assert (=> s (> q 0.0)))

; Perturbed Greedy makes both choices. (The goal fails without this.)
(assert (and A.picks B.picks))

; The goal, denied.
(assert (not (and (= A.gain (ite s B.gain 0.0))
      (forall ((j Resource)) (= (A.free+ j) (ite s (B.free+ j) (B.free j)))))))

; This does not follow: (= A.gain B.gain)
(check-sat)
