(** The number Γ: it is the one root of x + x² + x⁴ + x⁸ + … = 1, and lies near 0.566124. *)

From Matchproof Require Export Sums.

(** The next term of the series is the square of this one. *)
Lemma next_square x k : x ^ (2 ^ S k) = x ^ (2 ^ k) * x ^ (2 ^ k).
Proof. rewrite <- pow_add. f_equal. simpl. lia. Qed.

(** After its first term, the series of x is that of x². *)
Lemma squares_first x k : sum_of_squares x (S k) = x + sum_of_squares (x * x) k.
Proof.
  unfold sum_of_squares. rewrite sum_first. f_equal; [simpl; ring|].
  apply sum_ext. intros j _. now rewrite next_square, Rpow_mult_distr.
Qed.

(** The partial sums rise. *)
Lemma squares_longer x k l : 0 <= x -> (k <= l)%nat -> sum_of_squares x k <= sum_of_squares x l.
Proof.
  intros Hx. unfold sum_of_squares. induction 1 as [|l _ IH]; [lra|].
  cbn [sum]. pose proof (pow_le x (2 ^ l) Hx). lra.
Qed.

Local Lemma squares_apart k : forall x y, 0 <= x <= y ->
  sum_of_squares x k <= sum_of_squares y k.
Proof. intros x y Hxy. apply sum_le. intros j _. now apply pow_incr. Qed.

Local Lemma squares_close_early k : forall x y, 0 <= x <= y -> y <= 0.4 ->
  sum_of_squares y k <= sum_of_squares x k + 5 * (y - x).
Proof.
  induction k as [|k IH]; intros x y Hxy Hy; [unfold sum_of_squares; simpl; lra|].
  rewrite !squares_first. specialize (IH (x * x) (y * y) ltac:(nra) ltac:(nra)). nra.
Qed.

Local Lemma squares_close k x y : 0 <= x <= y -> y <= 0.6 ->
  sum_of_squares y k <= sum_of_squares x k + 7 * (y - x).
Proof.
  intros Hxy Hy. destruct k as [|k]; [unfold sum_of_squares; simpl; lra|]. rewrite !squares_first.
  pose proof (squares_close_early k (x * x) (y * y) ltac:(nra) ltac:(nra)). nra.
Qed.

Local Lemma squares_at_most k : forall x, 0 <= x <= 1 / 2 -> sum_of_squares x k <= 2 * x.
Proof.
  induction k as [|k IH]; intros x Hx; [unfold sum_of_squares; simpl; lra|].
  rewrite squares_first. specialize (IH (x * x) ltac:(nra)). nra.
Qed.

Local Definition within x := 0 <= x /\ forall k, sum_of_squares x k <= 1.

Local Lemma low_within : within 0.566121.
Proof.
  split; [lra|]. intros k. apply Rle_trans with (sum_of_squares 0.566121 (S (S (S (S (S k))))));
    [apply squares_longer; [lra | lia]|].
  rewrite !squares_first.
  match goal with |- context [sum_of_squares ?x k] => pose proof (squares_at_most k x) end. lra.
Qed.

Local Lemma within_low x : within x -> x <= 0.566129.
Proof.
  intros [Hx Hsums]. apply Rnot_lt_le. intros Hhigh. specialize (Hsums 5%nat).
  pose proof (squares_apart 5 0.566129 x ltac:(lra)) as Hless.
  unfold sum_of_squares at 1 in Hless. simpl in Hless. lra.
Qed.

Local Lemma within_le_Gamma x : within x -> x <= Gamma <= 0.566129.
Proof. intros Hx. exact (sup_spec within (fun x => x) x _ Hx within_low). Qed.

(** Five digits of Γ. *)
Lemma Gamma_digits : 0.56612 < Gamma < 0.56613.
Proof. pose proof (within_le_Gamma _ low_within). lra. Qed.

(** No partial sum at Γ exceeds 1. *)
Lemma Gamma_sums k : sum_of_squares Gamma k <= 1.
Proof.
  pose proof Gamma_digits as Hdigits.
  enough (Gamma <= Gamma - (sum_of_squares Gamma k - 1) / 7) by lra.
  apply (sup_spec within (fun x => x) _ _ low_within). intros x Hx.
  pose proof (within_le_Gamma x Hx). destruct Hx as [Hsign Hsums]. specialize (Hsums k).
  pose proof (squares_close k x Gamma). lra.
Qed.

(** The series at Γ sums to 1. *)
Lemma Gamma_root : is_lim_seq (sum_of_squares Gamma) 1.
Proof.
  pose proof Gamma_digits as Hdigits.
  assert (Hrise : forall k, sum_of_squares Gamma k <= sum_of_squares Gamma (S k))
    by (intros; apply squares_longer; [lra | lia]).
  destruct (ex_finite_lim_seq_incr _ 1 Hrise Gamma_sums) as [total Htotal].
  pose proof (is_lim_seq_le _ _ _ _ Gamma_sums Htotal (is_lim_seq_const 1)) as Hle. simpl in Hle.
  destruct Hle as [Hless| <-]; [exfalso | exact Htotal].
  pose proof (Rmin_l ((1 - total) / 7) 0.01). pose proof (Rmin_r ((1 - total) / 7) 0.01).
  assert (Hstep : 0 < Rmin ((1 - total) / 7) 0.01) by (apply Rmin_glb_lt; lra).
  set (step := Rmin _ _) in *. enough (Hmore : within (Gamma + step))
    by (apply within_le_Gamma in Hmore; lra).
  split; [lra|]. intros k. pose proof (is_lim_seq_incr_compare _ _ Htotal Hrise k).
  pose proof (squares_close k Gamma (Gamma + step)). lra.
Qed.

Local Lemma roots_in_order x y : 0 <= y ->
  is_lim_seq (sum_of_squares x) 1 -> is_lim_seq (sum_of_squares y) 1 -> x <= y.
Proof.
  intros Hy Hroot%is_lim_seq_incr_1 Hroot'%is_lim_seq_incr_1. apply Rnot_lt_le. intros Hless.
  assert (Hgap : forall k, sum_of_squares y (S k) + (x - y) <= sum_of_squares x (S k)).
  { intros k. rewrite !squares_first.
    pose proof (squares_apart k (y * y) (x * x) ltac:(nra)). lra. }
  pose proof (is_lim_seq_le _ _ _ _ Hgap
                (is_lim_seq_plus' _ _ _ _ Hroot' (is_lim_seq_const (x - y))) Hroot) as Hle.
  simpl in Hle. lra.
Qed.

(** And no other x ≥ 0 is a root. *)
Theorem Gamma_is_the_root : forall x, 0 <= x -> is_lim_seq (sum_of_squares x) 1 <-> x = Gamma.
Proof.
  intros x Hx. pose proof Gamma_digits. pose proof Gamma_root. split; [|now intros ->].
  intros Hroot. apply Rle_antisym; apply roots_in_order; trivial; lra.
Qed.
