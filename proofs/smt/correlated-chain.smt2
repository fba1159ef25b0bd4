; correlated-chain: Lemma 3.4 and Theorems 3.1 and 3.2 cover every time-correlated instance.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Instance 0) ; of any setting
(declare-sort Law 0) ; a random instance
(declare-fun in-support (Instance Law) Bool)
(declare-fun preserves (Instance Law) Bool) ; ALG equals its mean, and OPT is at most its mean
(declare-fun guaranteed (Instance) Bool) ; ALG >= (1 - 1/e)·OPT, with OPT* for b-matching
(declare-const nu Instance) ; any instance
(declare-const reduced Law) ; what the reduction turns it into
(declare-fun correlated (Instance) Bool)
(declare-fun per-resource (Instance) Bool)
(declare-fun decomposable (Instance) Bool)

; Theorem 3.1. (The goal fails without this.)
(assert (forall ((v Instance) (d Law))
    (=> (and (preserves v d) (forall ((u Instance)) (=> (in-support u d) (guaranteed u))))
      (guaranteed v))))

; Lemma 3.4. (The goal fails without this.)
(assert (=> (correlated nu)
    (and (preserves nu reduced) (forall ((u Instance)) (=> (in-support u reduced) (per-resource u))))))

; p_i is p_i·p_t with p_t = 1. (The goal fails without this.)
(assert (forall ((v Instance)) (=> (per-resource v) (decomposable v))))

; Theorem 3.2. (The goal fails without this.)
(assert (forall ((v Instance)) (=> (decomposable v) (guaranteed v))))

; The hypothesis. (The goal fails without this.)
(assert (correlated nu))

; The goal, denied.
(assert (not (guaranteed nu)))

(check-sat)
