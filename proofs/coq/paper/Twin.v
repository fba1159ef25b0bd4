(** Lemma 3.5. The hard instance is a ladder, and in its twin the long shot is paid in full the
    bids that it wins in the run where it always fails. *)

From Matchproof Require Export Ladder Bids.

Section Twin.
Variable n : nat.
Let ones := fun _ : nat => 1.
Let G := Graph (S n) (2 * n) ones (hard_edges n 1).

(** [rest] holds the budgets left, when the sure resources left are [free]. *)
Definition untouched_or_spent (rest : nat -> R) (free : nat -> bool) :=
  forall i, (i < n)%nat -> rest i = indicator (free i).

Local Lemma sure_bid i t : (i < n)%nat -> prob G i t = 1.
Proof. intros Hi. simpl. unfold hard_edges. now rewrite (proj2 (Nat.eqb_neq i n)) by lia. Qed.

Local Lemma long_bid t : prob G n t = if t <? n then bid n t else 0.
Proof. simpl. unfold hard_edges. now rewrite Nat.eqb_refl, Rmult_1_l. Qed.

Local Lemma twin_offers_sure t rest free :
  untouched_or_spent rest free -> offers_sure n ones G t (fun i => below 0 (rest i)) free.
Proof.
  intros Hwhole. split; [reflexivity|]. intros i Hi. unfold available.
  rewrite sure_bid, Hwhole, (below_true 0 1), (proj2 (Nat.ltb_lt _ _)) by (simpl; lia || lra).
  split; [|apply Rmult_1_l].
  destruct (free i); simpl; [rewrite below_true | rewrite below_false]; trivial; lra.
Qed.

Local Lemma sure_match i t rest free : untouched_or_spent rest free -> (i < n)%nat ->
  free i = true ->
  Rmin (prob G i t) (rest i) = 1 /\
    untouched_or_spent (update rest i (rest i - 1)) (update free i false).
Proof.
  intros Hwhole Hi Hfree. rewrite sure_bid, Hwhole, Hfree by exact Hi.
  split; [apply Rmin_left, Rle_refl|].
  intros j Hj. unfold update. destruct (j =? i); [simpl; ring | auto].
Qed.

Local Lemma spend_closing factor k : forall t rest free past,
  untouched_or_spent rest free -> (n <= t)%nat -> how_many n free <= INR k ->
  spend (scaled_greedy factor) G (seq t k) rest past = total n free ones.
Proof.
  induction k as [|k IH]; intros t rest free past Hwhole Hlate Hfew; cbn [seq spend].
  - symmetry. now apply total_none, how_many_zero.
  - rewrite (ask_without_long_shot _ _ _ _ _ _ _ _ (twin_offers_sure t _ _ Hwhole)).
    + destruct (best_spec n free (fun i => ones i * factor i)) as [Hnone|i Hi Hfree _].
      * apply IH; auto. unfold how_many. rewrite total_none; auto using pos_INR.
      * destruct (sure_match i t _ _ Hwhole Hi Hfree) as [-> Hnext].
        rewrite (IH _ _ _ _ Hnext), total_remove; auto; [simpl; unfold ones; ring|].
        unfold how_many in *. rewrite S_INR in Hfew. rewrite total_remove by assumption. lra.
    + unfold available. rewrite long_bid, (proj2 (Nat.ltb_ge t n)), (below_false 0 0);
        auto using andb_false_r, Rle_refl.
Qed.

Local Lemma spend_opening factor k : forall t rest free past, untouched_or_spent rest free ->
  (t + k = n)%nat ->
  sum n (bid n) - sum t (bid n) <= rest n ->
  spend (scaled_greedy factor) G (seq t (k + n)) rest past =
  total n free ones + paid_from n ones (bid n) factor k t free.
Proof.
  induction k as [|k IH]; intros t rest free past Hwhole Hend Hrich.
  - rewrite (spend_closing _ _ _ _ _ _ Hwhole); [simpl; ring | lia | apply how_many_le].
  - pose proof (bid_positive n t ltac:(lia)) as Hbid.
    assert (Hprob : prob G n t = bid n t) by now rewrite long_bid, (proj2 (Nat.ltb_lt t n)) by lia.
    assert (Hcan : sum (S t + k) (bid n) >= sum (S t) (bid n)).
    { rewrite sum_split. enough (0 <= sum k (fun j => bid n (S t + j))) by lra.
      apply sum_nonneg. intros j Hj. apply bid_nonneg. lia. }
    replace (S t + k)%nat with n in Hcan by lia. cbn [sum] in Hcan.
    cbn [Nat.add seq spend paid_from].
    rewrite (ask_with_long_shot _ _ (bid n) _ _ _ _ _ _ (twin_offers_sure t _ _ Hwhole));
      [|apply available_iff; rewrite Hprob, below_true by lra; auto
       |rewrite Hprob; apply Rmult_1_r].
    destruct (rival_spec n ones (bid n) factor t free) as [i Hi Hfree _|_].
    + destruct (sure_match i t _ _ Hwhole Hi Hfree) as [-> Hnext].
      rewrite (IH _ _ _ _ Hnext), total_remove; auto; [simpl; unfold ones; ring | lia |].
      rewrite update_other by lia. simpl. lra.
    + rewrite Hprob, Rmin_left by lra. rewrite (IH _ _ free); [simpl; unfold ones; ring| |lia|].
      * intros i Hi. rewrite update_other by lia. auto.
      * rewrite update_same. simpl. lra.
Qed.

(** The mean of the bids that the long shot wins. *)
Definition winnings := mean_paid n n ones (bid n) decay.

(** On the twin, ALG is n and the mean of the bids that the long shot wins. *)
Theorem ALG_twin : ALG (twin n) = INR n + winnings.
Proof.
  unfold winnings, mean_paid.
  rewrite <- (mean_const (S n) (INR n)), <- mean_plus by auto using tame_paid with tame.
  apply (mean_ext (S n)). intros y _. unfold twin, earns, perturbed_greedy.
  replace (arrivals _) with (n + n)%nat by (simpl; lia).
  rewrite (spend_opening _ _ _ _ (fun _ => true)); [| |reflexivity|].
  - f_equal. unfold total, ones. rewrite sum_const. ring.
  - intros i Hi. now rewrite (proj2 (Nat.eqb_neq i n)) by lia.
  - rewrite Nat.eqb_refl. simpl. right. apply Rminus_0_r.
Qed.

(** The long shot takes the first n arrivals, and each sure resource one of the others. *)
Theorem OPT_twin : OPT (twin n) = INR n + total_bids n.
Proof.
  set (budget := fun i => if i =? n then total_bids n else 1).
  set (to := fun t => if t <? n then n else (t - n)%nat).
  assert (Hbudgets : sum (S n) (fun i => weight G i * budget i) = INR n + total_bids n).
  { simpl. unfold ones, budget. rewrite Nat.eqb_refl, (sum_ext n _ (fun _ => 1)), sum_const;
      [ring|].
    intros i Hi. rewrite (proj2 (Nat.eqb_neq i n)) by lia. ring. }
  destruct (assigned_le_OPT G budget to (fun _ => Rle_0_1)) as [Hlower Hupper].
  rewrite <- Hbudgets. apply Rle_antisym; [exact Hupper|]. refine (Rle_trans _ _ _ _ Hlower).
  apply sum_le. intros i Hi. apply Rmult_le_compat_l; [apply Rle_0_1|].
  apply Rmin_glb; [apply Rle_refl|]. replace (arrivals G) with (n + n)%nat by (simpl; lia).
  rewrite sum_split. unfold budget, to. destruct (Nat.eqb_spec i n) as [->|Hne].
  - rewrite (sum_ext n _ (bid n)), (sum_zero n (fun j => if _ =? n then _ else _)).
    + right. symmetry. apply Rplus_0_r.
    + intros t _. rewrite long_bid, (proj2 (Nat.ltb_ge _ _)) by lia. now destruct (_ =? _).
    + intros t Ht%Nat.ltb_lt. now rewrite long_bid, Ht, Nat.eqb_refl.
  - assert (Hlt : (i < n)%nat) by (simpl in Hi; lia).
    rewrite sum_zero, (sum_single n _ i Hlt).
    + rewrite (proj2 (Nat.ltb_ge _ _)), (proj2 (Nat.eqb_eq _ _)), sure_bid by lia. lra.
    + intros t _ Ht. now rewrite (proj2 (Nat.ltb_ge _ _)), (proj2 (Nat.eqb_neq _ _)) by lia.
    + intros t ->%Nat.ltb_lt. now rewrite (proj2 (Nat.eqb_neq n i)) by lia.
Qed.

(** The hard instance is the ladder with n weights of 1 and the bids w. *)
Lemma hard_is_ladder p : hard n p = ladder n n ones (bid n) p.
Proof. unfold hard, ladder. f_equal. lia. Qed.

Local Lemma hard_chances p : 0 < p <= 1 / w n 1 -> forall t, (t < n)%nat -> p * bid n t <= 1.
Proof.
  intros [Hp Hsmall] t Ht%bid_positive.
  assert (bid n t <= w n 1) by (apply w_never_rises; pose proof (pos_INR t); lra).
  apply Rle_div_r in Hsmall; nra.
Qed.

(** For 0 < p ≤ 1/w(1), the hard instance is in the general class. *)
Lemma hard_stochastic p : 0 < p <= 1 / w n 1 -> stochastic (hard n p).
Proof.
  intros Hp. rewrite hard_is_ladder.
  apply ladder_stochastic; [apply bid_positive | intros; apply Rle_0_1 | apply Hp |].
  now apply hard_chances.
Qed.

(** ALG and OPT are at least n on the hard instance, and little more on its twin. *)
Theorem twin_gaps p : 0 < p <= 1 / w n 1 -> let loss := p * total_bids n ^ 2 / 2 in
  (INR n <= ALG (hard n p) /\ 0 <= ALG (twin n) - ALG (hard n p) <= loss) /\
  (INR n <= OPT (hard n p) /\ 0 <= OPT (twin n) - OPT (hard n p) <= loss).
Proof.
  intros Hp loss. rewrite ALG_twin, OPT_twin, hard_is_ladder.
  pose proof (ALG_ladder n n ones _ (bid_positive n) p (proj1 Hp) (hard_chances p Hp)
                         decay decay_perturbation) as HALG.
  pose proof (OPT_ladder n n ones _ (bid_positive n) (fun _ => Rle_0_1) p (proj1 Hp)
                         (hard_chances p Hp)) as HOPT.
  replace (sum n ones) with (INR n) in * by (unfold ones; rewrite sum_const; ring).
  change (sum n (bid n)) with (total_bids n) in *. unfold ALG, winnings, loss. lra.
Qed.

End Twin.

(** Lemma 3.5: on the twin, ALG and OPT are higher by a factor between 1 and 1 + (3/5)·n·p. *)
Theorem twin_ratios : forall n p, (1 <= n)%nat -> 0 < p <= 1 / w n 1 ->
  1 <= ALG (twin n) / ALG (hard n p) <= 1 + 3 / 5 * INR n * p /\
  1 <= OPT (twin n) / OPT (hard n p) <= 1 + 3 / 5 * INR n * p.
Proof.
  intros n p Hn%lt_0_INR Hp.
  assert (Hratio : forall a b, INR n <= b /\ 0 <= a - b <= p * total_bids n ^ 2 / 2 ->
                               1 <= a / b <= 1 + 3 / 5 * INR n * p).
  { intros a b [Hb Hgap]. split; [apply Rle_div_r | apply Rle_div_l]; try lra.
    pose proof (total_bids_range n) as Hbids.
    assert (Hsquare : total_bids n ^ 2 / 2 <= 3 / 5 * INR n * b) by (clear - Hbids Hb; nra).
    apply (Rmult_le_compat_l p) in Hsquare; lra. }
  split; apply Hratio, (twin_gaps n p Hp).
Qed.
