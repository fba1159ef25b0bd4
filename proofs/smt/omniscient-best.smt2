; omniscient-best: The best match earns 0 with no resource; one more makes it 1 on a success, or
; leaves it.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Resource 0)
(declare-fun coin (Resource) Bool) ; whether the edge succeeds
(declare-fun r (Resource) Real)
(declare-fun old (Resource) Bool) ; the first k resources
(declare-const new Resource)
(define-fun earns ((j Resource)) Real (ite (coin j) (r j) 0.0))
(declare-const best Real)
(declare-const best+ Real)

; Every weight is 1. (The goal fails without this.)
(assert (forall ((j Resource)) (= (r j) 1.0)))

; The best matching of the first k resources.
(assert (and (>= best 0.0)
    (forall ((j Resource)) (=> (old j) (>= best (earns j))))
    (or (= best 0.0) (exists ((j Resource)) (and (old j) (= best (earns j)))))))

; The best with one more.
(assert (and (>= best+ 0.0)
    (forall ((j Resource)) (=> (or (old j) (= j new)) (>= best+ (earns j))))
    (or (= best+ 0.0) (exists ((j Resource)) (and (or (old j) (= j new)) (= best+ (earns j)))))))

; The goal, denied.
(assert (not (and (=> (forall ((j Resource)) (not (old j))) (= best 0.0))
      (= best+ (ite (coin new) 1.0 best)))))

(check-sat)
