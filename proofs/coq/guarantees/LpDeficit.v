(** A deficit for the shares of the linear program: max(0, e^(−z) − h), where z = Σ x_t·p_t·w_t. *)

From Matchproof Require Export Averaging.

(** The shape of the gain against the LP. *)
Definition saturating (w : R) := 1 - exp (- w).

(** That shape rises. *)
Lemma saturating_rises : rising saturating.
Proof. intros a b _ Hab _. unfold saturating. pose proof (exp_le (- b) (- a)). lra. Qed.

(** It starts from 0. *)
Lemma saturating_zero : saturating 0 = 0.
Proof. unfold saturating. rewrite Ropp_0, exp_0. ring. Qed.

(** The exponential lies above its tangents. *)
Lemma exp_tangent_below a b : exp a * (1 + b - a) <= exp b.
Proof.
  replace b with (a + (b - a)) at 2 by ring. rewrite exp_plus.
  apply Rmult_le_compat_l; [apply Rlt_le, exp_pos|]. pose proof (exp_ineq1_le (b - a)). lra.
Qed.

Local Lemma excess_rises s s' e e' h x : 0 <= s <= s' -> s' <= 1 -> 0 <= x <= 1 -> 0 <= h ->
  e * (1 - x * (s' - s)) <= e' ->
  s * (Rmax 0 (e - h) + h * x) <= s' * (Rmax 0 (e' - h) + h * x).
Proof.
  intros Hs Htop Hx Hh Htangent. pose proof (Rmax_l 0 (e' - h)) as Hsign.
  pose proof (Rmax_r 0 (e' - h)) as Habove. destruct (Rle_dec e h).
  - rewrite Rmax_left by lra. apply Rmult_le_compat; nra.
  - rewrite Rmax_right by lra.
    apply Rle_trans with (s' * (e * (1 - x * (s' - s)) - h + h * x));
      [|apply Rmult_le_compat_l; lra].
    assert (Hslope : h * (1 - x) <= e * (1 - s' * x)) by (apply Rmult_le_compat; nra).
    apply (Rmult_le_compat_l (s' - s)) in Hslope; lra.
Qed.

(** Shares of at most 1 that load a resource at most once have a deficit. *)
Theorem lp_shares_grant m p x : (forall t, 0 <= p t <= 1) ->
  (forall t, (t < m)%nat -> 0 <= x t <= 1) -> sum m (fun t => p t * x t) <= 1 ->
  grants saturating m p x.
Proof.
  intros Hp Hx Hload h Hh. pose (z := fun w : nat -> R => sum m (fun t => x t * p t * w t)).
  exists (fun w => Rmax 0 (exp (- z w) - h)). split; [split; [|split]|].
  - intros w _. apply Rmax_l.
  - intros w _ Hnone. unfold z. rewrite sum_zero, Ropp_0, exp_0; [apply Rmax_r|].
    intros t Ht. rewrite Hnone by exact Ht. ring.
  - intros t w low high Ht _ Hlow Horder Hhigh. specialize (Hp t).
    apply excess_rises; [nra | nra | auto | lra |].
    eapply Rle_trans; [|apply (exp_tangent_below (- z (update w t low)))]. right. f_equal. unfold z.
    rewrite (sum_change m (fun s => x s * p s * update w t high s)
                          (fun s => x s * p s * update w t low s) t Ht).
    + rewrite !update_same. ring.
    + intros s _ Hs. now rewrite !update_other.
  - intros w _.
    assert (Hline : forall a b, 0 <= a -> (forall u, Rmin (1 - h) (saturating u) <= a + b * u) ->
              sum m (fun t => x t * p t * Rmin (1 - h) (saturating (w t))) <= a + b * z w).
    { intros a b Ha Hbelow. apply Rle_trans with (a * sum m (fun t => p t * x t) + b * z w); [|nra].
      unfold z. rewrite <- !sum_scal, <- sum_plus. apply sum_le. intros t Ht.
      pose proof (Rmult_le_pos _ _ (proj1 (Hx t Ht)) (proj1 (Hp t))) as Hsign.
      pose proof (Rmult_le_compat_l _ _ _ Hsign (Hbelow (w t))). lra. }
    unfold Rmax. destruct Rle_dec; eapply Rle_trans.
    + apply (Hline (1 - exp (- z w) * (1 + z w)) (exp (- z w))).
      * pose proof (exp_tangent_below (- z w) 0) as Htangent. rewrite exp_0 in Htangent. lra.
      * intros u. eapply Rle_trans; [apply Rmin_r|]. unfold saturating.
        pose proof (exp_tangent_below (- z w) (- u)). lra.
    + lra.
    + apply (Hline (1 - h) 0); [lra|]. intros u. pose proof (Rmin_l (1 - h) (saturating u)). lra.
    + lra.
Qed.
