; budgets-opt-step: Any policy's move fits the budgets, so its credit so far plus OPT* of the rest
; never rises.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun place (Resource) Int) ; position in the list of resources
(declare-fun r (Resource) Real) ; weight
(declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
(declare-fun p (Resource) Real)
(declare-fun edge (Resource) Bool)
(declare-const m Int) ; the number of arrivals
(declare-const done Int) ; how many of them are gone
(declare-fun coin (Resource Int) Bool) ; whether a resource's k-th match succeeds
(declare-fun budget (Resource) Int)
(declare-fun tries (Resource) Int) ; a resource's matches so far in run A
; Run A: one arrival with stochastic rewards.
(declare-fun A.free (Resource) Bool)
(define-fun A.p ((j Resource)) Real (ite (edge j) (p j) 0.0))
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
(define-fun A.wins ((j Resource)) Bool (and (A.takes j) (coin j (+ (tries j) 1))))
(define-fun A.free+ ((j Resource)) Bool (and (A.free j) (not (A.wins j))))
(define-fun A.gain () Real (ite (A.wins A.choice) (A.r A.choice) 0.0))
(define-fun A.credit () Real
  (ite A.matched (* (A.p A.choice) (A.r A.choice)) 0.0))
; Run B: one arrival of b-matching.
(declare-fun B.left (Resource) Int)
(define-fun B.r ((j Resource)) Real (* (p j) (r j)))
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
(define-fun tries+ ((j Resource)) Int (+ (tries j) (ite (A.takes j) 1 0)))
(define-fun done+ () Int (+ done 1))
(declare-const credits Real) ; the sum of p·r over the policy's matches so far
(declare-const optimum Real) ; OPT* of the whole instance
; OPT* of the arrivals and budgets left: before run B's move, and after it.
(declare-const rest Real)
(declare-const rest+ Real)

; Each match so far has cost a unit, and a resource is free while it has one. (The goal fails
; without this.)
(assert (forall ((j Resource)) (and (<= 0 (tries j) done)
      (= (B.left j) (- (budget j) (tries j)))
      (= (A.free j) (> (B.left j) 0)))))

; An edge has a positive probability.
(assert (forall ((j Resource)) (=> (edge j) (> (p j) 0.0))))

; An arrival is left. (The goal fails without this.)
(assert (< done m))

; A budget is the number of the first of m coins that succeeds, or m + 1 if none does. (The goal
; fails without this.)
(assert (forall ((j Resource) (k Int))
    (=> (and (<= 1 k m) (<= k (budget j))) (= (coin j k) (= k (budget j))))))

; The policy makes any legal move, with any arrival that is left. (The goal fails without this.)
(assert A.legal)

; Run B copies it.
(assert (and (= A.matched B.matched) (=> A.matched (= A.choice B.choice))))

; Bellman's principle for OPT*.
(assert (=> B.legal (>= rest (+ B.gain rest+))))

; The induction hypothesis.
(assert (<= (+ credits rest) optimum))

; The goal, denied.
(assert (not (and (<= (+ credits A.credit rest+) optimum) (forall ((j Resource)) (and (<= 0 (tries+ j) done+)
          (= (B.left+ j) (- (budget j) (tries+ j)))
          (= (A.free+ j) (> (B.left+ j) 0)))))))

(check-sat)
