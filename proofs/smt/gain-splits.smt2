; gain-splits: What an arrival earns is its price plus the rise in the revenue of the resource that
; gets it.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-fun budget (Resource) Int)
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
; A resource's revenue is r·exp(seed - 1) for each unit of its budget that it has used.
(define-fun revenue ((j Resource) (left Int)) Real
  (* (r j) (- 1.0 (g j)) (to_real (- (budget j) left))))
(define-fun rise ((j Resource)) Real (- (revenue j (A.left+ j)) (revenue j (A.left j))))

; The goal, denied.
(assert (not (and (= A.gain (+ A.price (rise A.choice)))
      (forall ((j Resource)) (=> (distinct j A.choice) (= (rise j) 0.0))))))

; This does not follow: (= A.gain A.price)
(check-sat)
