; deterministic-chain: Theorem 3.1 and Lemma 2.1 cover any instance with a reduction to
; deterministic ones.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Instance 0) ; of any setting
(declare-sort Law 0) ; a random instance
(declare-fun in-support (Instance Law) Bool)
(declare-fun preserves (Instance Law) Bool) ; ALG equals its mean, and OPT is at most its mean
(declare-fun guaranteed (Instance) Bool) ; ALG >= (1 - 1/e)·OPT, with OPT* for b-matching
(declare-const nu Instance) ; any instance
(declare-const reduced Law) ; what the reduction turns it into
(declare-fun deterministic (Instance) Bool)

; Theorem 3.1. (The goal fails without this.)
(assert (forall ((v Instance) (d Law))
    (=> (and (preserves v d) (forall ((u Instance)) (=> (in-support u d) (guaranteed u))))
      (guaranteed v))))

; Lemma 2.1. (The goal fails without this.)
(assert (forall ((v Instance)) (=> (deterministic v) (guaranteed v))))

; The reduction preserves value. (The goal fails without this.)
(assert (preserves nu reduced))

; Its support. (The goal fails without this.)
(assert (forall ((u Instance)) (=> (in-support u reduced) (deterministic u))))

; The goal, denied.
(assert (not (guaranteed nu)))

(check-sat)
