; decomposable-chain: Lemma 3.2 and Theorem 3.1 extend that to every decomposable instance.
; Format 1. Written by `python -m matchproof.smt`. Expected: unsat.
(set-logic ALL)

(declare-sort Instance 0) ; of any setting
(declare-sort Law 0) ; a random instance
(declare-fun in-support (Instance Law) Bool)
(declare-fun preserves (Instance Law) Bool) ; ALG equals its mean, and OPT is at most its mean
(declare-fun guaranteed (Instance) Bool) ; ALG >= (1 - 1/e)·OPT, with OPT* for b-matching
(declare-const nu Instance) ; any instance
(declare-const reduced Law) ; what the reduction turns it into
(declare-fun decomposable (Instance) Bool)
(declare-fun per-resource (Instance) Bool)

; Theorem 3.1. (The goal fails without this.)
(assert (forall ((v Instance) (d Law))
    (=> (and (preserves v d) (forall ((u Instance)) (=> (in-support u d) (guaranteed u))))
      (guaranteed v))))

; Lemma 3.2. (The goal fails without this.)
(assert (=> (decomposable nu)
    (and (preserves nu reduced) (forall ((u Instance)) (=> (in-support u reduced) (per-resource u))))))

; The step per-resource-chain. (The goal fails without this.)
(assert (forall ((v Instance)) (=> (per-resource v) (guaranteed v))))

; The hypothesis. (The goal fails without this.)
(assert (decomposable nu))

; The goal, denied.
(assert (not (guaranteed nu)))

(check-sat)
