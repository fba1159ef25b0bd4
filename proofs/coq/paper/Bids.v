(** The bids w(t) of the hard instance: they fall, are bounded, and sum to nearly an integral. *)

From Matchproof Require Export DecayBounds.

(** w falls strictly. *)
Lemma w_falls n s t : s < t -> w n t < w n s.
Proof.
  intros Hst. pose proof decay_at_epsilon. pose proof (pos_INR n).
  apply Rmult_lt_compat_r; [apply Rinv_0_lt_compat; lra|].
  apply decay_falls, Rmult_lt_compat_r; [apply Rinv_0_lt_compat; lra | exact Hst].
Qed.

(** w never rises. *)
Lemma w_never_rises n s t : s <= t -> w n t <= w n s.
Proof. intros [Hlt| ->]; [left; now apply w_falls | lra]. Qed.

Local Lemma w_vanishes n : w n (INR n + 1) = 0.
Proof.
  pose proof (pos_INR n). unfold w, Rdiv. rewrite Rinv_r, decay_one by lra. ring.
Qed.

(** w is positive before n + 1. *)
Lemma w_positive n t : t < INR n + 1 -> 0 < w n t.
Proof. rewrite <- (w_vanishes n). apply w_falls. Qed.

(** w is at most 1.091 from 0 on. *)
Lemma w_at_most n t : 0 <= t -> w n t <= 1.091.
Proof.
  intros Ht. apply Rle_trans with (w n 0); [now apply w_never_rises|].
  pose proof decay_at_zero. pose proof decay_at_epsilon.
  apply Rle_div_l; [lra|]. unfold Rdiv. rewrite Rmult_0_l. lra.
Qed.

(** At p = 1/n², the long shot's first chance is below 1. *)
Lemma first_chance n : (1 <= n)%nat -> 1 / INR n ^ 2 * w n 1 < 1.
Proof.
  intros Hn. destruct (Nat.eq_dec n 1) as [->|Hne].
  - enough (w 1 1 < 1) by (simpl; lra). pose proof decay_at_epsilon.
    apply Rlt_div_l; [lra|]. rewrite Rmult_1_l. apply decay_falls. simpl. lra.
  - assert (Htwo : 1 + 1 <= INR n) by (apply (le_INR 2); lia).
    pose proof (w_at_most n 1 Rle_0_1). unfold Rdiv. rewrite Rmult_1_l, Rmult_comm.
    apply Rlt_div_l; nra.
Qed.

Local Lemma w_integrable n a b : ex_RInt (w n) a b.
Proof.
  apply (ex_RInt_continuous (w n)). intros t _. apply (ex_derive_continuous (w n)).
  unfold w, decay. now auto_derive.
Qed.

Local Lemma w_unit_integral n t : w n (t + 1) <= RInt (w n) t (t + 1) <= w n t.
Proof.
  enough ((t + 1 - t) * w n (t + 1) <= RInt (w n) t (t + 1) <= (t + 1 - t) * w n t) by lra.
  apply RInt_between; [lra | apply w_integrable|]. intros z Hz. split; apply w_never_rises; lra.
Qed.

(** The first k bids sum to between the integrals of w over [1, k + 1] and over [0, k]. *)
Lemma w_sum_between n k :
  RInt (w n) 1 (INR k + 1) <= sum k (fun t => w n (INR t + 1)) <= RInt (w n) 0 (INR k).
Proof.
  induction k as [|k IH].
  - simpl. rewrite Rplus_0_l, !RInt_point. change zero with 0. lra.
  - rewrite S_INR. cbn [sum].
    rewrite <- (RInt_RChasles _ 1 (INR k + 1)), <- (RInt_RChasles _ 0 (INR k))
      by apply w_integrable.
    pose proof (w_unit_integral n (INR k)). pose proof (w_unit_integral n (INR k + 1)). lra.
Qed.

(** All the bounds on w that the paper's hard instance needs. *)
Theorem w_bounds : forall n, (1 <= n)%nat ->
  (forall t, (1 <= t <= n)%nat -> w n (INR t + 1) < w n (INR t) /\ 0 < w n (INR t) <= 1.091) /\
  1 / INR n ^ 2 * w n 1 < 1 /\
  RInt (w n) 1 (INR n + 1) <= total_bids n <= RInt (w n) 0 (INR n).
Proof.
  intros n Hn. split; [|split; [now apply first_chance | apply w_sum_between]].
  intros t [_ Ht%le_INR].
  repeat split; [apply w_falls; lra | apply w_positive; lra | apply w_at_most, pos_INR].
Qed.

(** * The same, with arrivals counted from 0 *)

Definition bid n t := w n (INR t + 1).

(** Each of the n bids is positive. *)
Lemma bid_positive n t : (t < n)%nat -> 0 < bid n t.
Proof. intros Ht%lt_INR. apply w_positive. lra. Qed.

(** No bid up to number n is negative. *)
Lemma bid_nonneg n t : (t <= n)%nat -> 0 <= bid n t.
Proof. intros Ht%le_INR. rewrite <- (w_vanishes n). apply w_never_rises. lra. Qed.

(** The bids never rise. *)
Lemma bid_falls n t : bid n (S t) <= bid n t.
Proof. apply w_never_rises. rewrite S_INR. lra. Qed.

(** No bid is above 1.091. *)
Lemma bid_at_most n t : bid n t <= 1.091.
Proof. apply w_at_most. pose proof (pos_INR t). lra. Qed.

(** The n bids sum to between 0 and 1.091·n. *)
Lemma total_bids_range n : 0 <= total_bids n <= INR n * 1.091.
Proof.
  split.
  - apply sum_nonneg. intros t Ht. now apply Rlt_le, bid_positive.
  - rewrite <- sum_const. apply sum_le. intros t _. apply bid_at_most.
Qed.
