; dominance: A neighbour i that scores above the price without it gets the arrival, if it has budget
; left.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-fun edge (Resource) Bool)
; Run A: one arrival of b-matching.
(declare-fun A.left (Resource) Int)
(define-fun A.r ((j Resource)) Real (r j))
(define-fun A.open ((j Resource)) Bool (and (edge j) (> (A.left j) 0)))
(define-fun A.score ((j Resource)) Real (* (A.r j) (g j)))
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
(define-fun A.left+ ((j Resource)) Int (- (A.left j) (ite (A.takes j) 1 0)))
(define-fun A.gain () Real (ite A.matched (A.r A.choice) 0.0))
(define-fun A.price () Real (ite A.matched (A.score A.choice) 0.0))
(declare-const i Resource) ; run B has the same seeds as run A, but lacks i
; Run B: one arrival of b-matching.
(declare-fun B.left (Resource) Int)
(define-fun B.r ((j Resource)) Real (r j))
(define-fun B.open ((j Resource)) Bool (and (and (edge j) (distinct j i)) (> (B.left j) 0)))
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
(define-fun B.price () Real (ite B.matched (B.score B.choice) 0.0))

; The others have at least as much left with i as without, and as much if they beat i. (The goal
; fails without this.)
(assert (forall ((j Resource)) (=> (distinct j i)
      (and (>= (A.left j) (B.left j)) (=> (A.beats j i) (= (A.left j) (B.left j)))))))

; Perturbed Greedy makes both choices. (The goal fails without this.)
(assert (and A.picks B.picks))

; i is a neighbour with budget left.
(assert (A.open i))

; i scores strictly above the price in run B. (The goal fails without this.)
(assert (> (A.score i) B.price))

; The goal, denied.
(assert (not (A.takes i)))

(check-sat)
