(** The LP of a rational graph, from two witnesses that Coq can check by computing: a feasible
    point, and prices for the resources that bound every feasible point by the same value. *)

From Matchproof Require Export MirrorBenchmarks.

Local Lemma prices_bound_credit G x (a b : nat -> R) : feasible G x ->
  (forall t, 0 <= a t) -> (forall i, 0 <= b i) ->
  (forall i t, (i < resources G)%nat -> prob G i t * (weight G i - b i) <= a t) ->
  credit G x <= sum (arrivals G) a + sum (resources G) b.
Proof.
  intros (Hx & Harrival & Hresource) Ha Hb Hcovers.
  apply Rle_trans with (sum (resources G) (fun i => sum (arrivals G) (fun t => a t * x i t) +
                          b i * sum (arrivals G) (fun t => prob G i t * x i t))).
  - apply sum_le. intros i Hi. rewrite <- sum_scal, <- sum_plus. apply sum_le. intros t _.
    specialize (Hcovers i t Hi). specialize (Hx i t). nra.
  - rewrite sum_plus, sum_swap. apply Rplus_le_compat; apply sum_le.
    + intros t Ht. rewrite sum_scal. specialize (Harrival t Ht). specialize (Ha t). nra.
    + intros i Hi. specialize (Hresource i Hi). specialize (Hb i). nra.
Qed.

Definition every k (test : nat -> bool) := forallb test (seq 0 k).

(** If [every] says yes, the test holds of each number below k. *)
Lemma every_true k test : every k test = true -> forall j, (j < k)%nat -> test j = true.
Proof. intros Hall j Hj. apply (proj1 (forallb_forall _ _) Hall), in_seq. lia. Qed.

(** A comparison of rationals holds of the reals too. *)
Lemma at_most_real a b : Qle_bool a b = true -> Q2R a <= Q2R b.
Proof. now intros Hle%Qle_bool_iff%Qle_Rle. Qed.

Local Lemma positive_part a : 0 <= Q2R (qmax 0 a).
Proof. unfold qmax. to_real. destruct (below_spec 0 (Q2R a)); lra. Qed.

Section Witnesses.
Variables (G : qgraph) (point : nat -> nat -> Q) (prices : nat -> Q).

Let x i t := qmax 0 (point i t).
Let b i := qmax 0 (prices i).
Let a t := largest 0 (qresources G) (fun i => qprob G i t * (qweight G i - b i))%Q.

Definition qfeasible :=
  every (qarrivals G) (fun t => Qle_bool (qsum (qresources G) (fun i => x i t)) 1) &&
  every (qresources G) (fun i => Qle_bool (qsum (qarrivals G) (fun t => qprob G i t * x i t)%Q) 1).
Definition qcredit :=
  qsum (qresources G) (fun i => qsum (qarrivals G) (fun t => qweight G i * qprob G i t * x i t))%Q.
Definition witnesses_meet :=
  qfeasible && Qle_bool (qsum (qarrivals G) a + qsum (qresources G) b) qcredit.

Local Lemma feasible_real : qfeasible = true -> feasible (real_graph G) (fun i t => Q2R (x i t)).
Proof.
  intros [Harrival Hresource]%andb_true_iff. repeat split.
  - intros i t. apply positive_part.
  - intros t Ht. apply (every_true _ _ Harrival), at_most_real in Ht.
    now rewrite one_real, (sum_real _ _ _ (fun _ => eq_refl)) in Ht.
  - intros i Hi. apply (every_true _ _ Hresource), at_most_real in Hi.
    now rewrite one_real, (sum_real _ _ _ (fun _ => Q2R_mult _ _)) in Hi.
Qed.

Local Lemma credit_real : Q2R qcredit = credit (real_graph G) (fun i t => Q2R (x i t)).
Proof. apply sum_real. intros i. apply sum_real. intros t. now rewrite !Q2R_mult. Qed.

(** If the two witnesses meet, their common value is the LP. *)
Theorem LP_real : witnesses_meet = true -> Q2R qcredit = LP (real_graph G).
Proof.
  intros [Hfeasible%feasible_real Hmeet%at_most_real]%andb_true_iff. apply sup_attained.
  - eexists. split; [exact Hfeasible | symmetry; apply credit_real].
  - intros x' Hx'. eapply Rle_trans; [|exact Hmeet].
    rewrite Q2R_plus, !(sum_real _ _ _ (fun _ => eq_refl)).
    apply (prices_bound_credit (real_graph G)); [exact Hx'|..].
    + intros t. apply le_largest. left. rewrite zero_real. apply Rle_refl.
    + intros i. apply positive_part.
    + intros i t Hi. apply le_largest. right. exists i. split; [exact Hi|].
      rewrite Q2R_mult, Q2R_minus. apply Rle_refl.
Qed.

End Witnesses.
