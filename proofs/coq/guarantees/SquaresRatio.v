(** The competitive ratio of Squares is exactly Γ. The left side of the first condition telescopes
    to Γ, and the mean of Squares is 1 − Γ, so the harmonic ladders meet that guarantee. *)

From Matchproof Require Export Conditions SquaresRoot LadderBound.

Local Definition height k := Gamma ^ (2 ^ k).
Local Notation border := (sum_of_squares Gamma).

Local Lemma height_range k : 0 < height k < 1.
Proof.
  pose proof Gamma_digits. unfold height. induction k as [|k IH]; [simpl; lra|].
  rewrite next_square. nra.
Qed.

Local Lemma height_falls j k : (j <= k)%nat -> height k <= height j.
Proof.
  induction 1 as [|k _ IH]; [lra|]. pose proof (height_range k). unfold height in *.
  rewrite next_square. nra.
Qed.

Local Lemma border_range k : 0 <= border k <= 1.
Proof.
  pose proof Gamma_digits. split; [apply (squares_longer Gamma 0); [lra | lia] | apply Gamma_sums].
Qed.

Local Lemma Squares_spec y k top :
  (forall j, y < border (S j) -> height j <= top) -> 0 <= top ->
  (if below y (border (S k)) then height k else 0) <= Squares y <= top.
Proof.
  intros Htop Hsign.
  apply (sup_spec (fun _ => True) (fun j => if below y (border (S j)) then height j else 0)
           k top I).
  intros j _. destruct (below_spec y (border (S j))); auto.
Qed.

(** Squares has the height Γ^(2^k) on its k-th step, and is 0 at 1. *)
Theorem Squares_values : Squares 1 = 0 /\ forall k y,
  sum_of_squares Gamma k <= y < sum_of_squares Gamma (S k) -> Squares y = Gamma ^ (2 ^ k).
Proof.
  split.
  - destruct (Squares_spec 1 0 0) as [Hlow Hhigh];
      [intros j; pose proof (Gamma_sums (S j)); lra | lra|].
    rewrite below_false in Hlow by apply Gamma_sums. lra.
  - intros k y Hy. destruct (Squares_spec y k (height k)) as [Hlow Hhigh].
    + intros j Hj. apply height_falls, Nat.nlt_ge. intros Hearly.
      pose proof Gamma_digits. pose proof (squares_longer Gamma (S j) k ltac:(lra) Hearly). lra.
    + apply Rlt_le, height_range.
    + rewrite below_true in Hlow by lra. unfold height in *. lra.
Qed.

Local Lemma Squares_range y k : (if below y (border (S k)) then height k else 0) <= Squares y <= 1.
Proof. apply Squares_spec; [intros j _; apply Rlt_le, height_range | lra]. Qed.

Local Lemma Squares_nonneg y : 0 <= Squares y.
Proof. pose proof (Squares_range y 0). pose proof (height_range 0). destruct (below _ _); lra. Qed.

Local Lemma Squares_perturbation : perturbation Squares.
Proof.
  intros y z _ Hyz _. split; [apply Squares_nonneg|].
  apply (Squares_spec z 0); [|apply Squares_nonneg].
  intros j Hj. destruct (Squares_range y j) as [Hlow _]. now rewrite below_true in Hlow by lra.
Qed.

(** The first k steps bound from below the integral of a function of the height. *)
Local Lemma first_steps (f : R -> R) k : ex_RInt (fun y => f (Squares y)) 0 1 ->
  (forall y, 0 <= f (Squares y)) ->
  sum k (fun j => height j * f (height j)) <= RInt (fun y => f (Squares y)) 0 1.
Proof.
  intros Hint Hsign. pose proof (fun a b => ex_RInt_part _ a b Hint) as Hpart.
  assert (Hhead : RInt (fun y => f (Squares y)) 0 (border k) =
    sum k (fun j => height j * f (height j)) :> R).
  { induction k as [|k IH]; [exact (RInt_point 0 _)|].
    pose proof (border_range k). pose proof (border_range (S k)). pose proof (height_range k).
    assert (Hnext : border (S k) = border k + height k) by reflexivity.
    rewrite <- (RInt_RChasles _ 0 (border k)), IH by (apply Hpart; lra).
    rewrite (RInt_inside _ (fun _ => f (height k))), RInt_Rconst, Hnext; [simpl; ring | lra |].
    intros y Hy. now rewrite (proj2 Squares_values k) by lra. }
  pose proof (border_range k).
  rewrite <- (RInt_RChasles _ 0 (border k) 1), Hhead by (apply Hpart; lra).
  enough (0 <= RInt (fun y => f (Squares y)) (border k) 1) by lra.
  apply RInt_ge_0; [lra | apply Hpart; lra | auto].
Qed.

(** The steps fill [0, 1], so a bound that is short by what is left of it holds. *)
Local Lemma in_the_limit a b : (forall k, a - (1 - border k) <= b) -> a <= b.
Proof.
  intros Hle. enough (Hlimit : Rbar_le 1 (1 + b - a)) by (simpl in Hlimit; lra).
  apply (is_lim_seq_le border (fun _ => 1 + b - a)); [|exact Gamma_root | apply is_lim_seq_const].
  intros k. specialize (Hle k). lra.
Qed.

(** Squares meets the first condition with Γ. *)
Theorem Squares_condition :
  perturbation Squares /\ Squares 0 <= 1 /\ condition opt_gain Squares Gamma.
Proof.
  split; [exact Squares_perturbation|]. split; [apply (Squares_range 0 0)|].
  intros tau Htau. apply Rle_ge, in_the_limit. intros k. unfold left_side.
  eapply Rle_trans; [|apply Rplus_le_compat_l, (first_steps (fun h => opt_gain h tau) k)].
  - rewrite (sum_ext _ _ (fun j => - Rmax (height (S j)) tau - - Rmax (height j) tau)).
    + rewrite (sum_telescope k (fun j => - Rmax (height j) tau)).
      assert (Hleft : border k + height k <= 1) by exact (Gamma_sums (S k)).
      replace (height 0) with Gamma by (unfold height; simpl; ring).
      pose proof (height_range k). unfold Rmax. do 2 destruct Rle_dec; lra.
    + intros j _. pose proof (height_range j) as Hrange. unfold opt_gain.
      rewrite Rmult_min_distr_l, score_times_margin by lra.
      rewrite (next_square Gamma j : height (S j) = height j * height j).
      unfold Rmin, Rmax. repeat destruct Rle_dec; nra.
  - exact (proj1 (gains_integrable _ tau Squares_perturbation Htau)).
  - intros y. pose proof (Squares_range y 0). apply Rmin_glb; [lra | now apply margin_range].
Qed.

Local Lemma mean_of_Squares : 1 - Gamma <= RInt Squares 0 1.
Proof.
  pose proof (perturbation_integrable _ Squares_perturbation) as Hint. apply in_the_limit. intros k.
  eapply Rle_trans; [|exact (first_steps (fun h => h) k Hint Squares_nonneg)].
  pose proof Gamma_digits. pose proof (squares_longer Gamma k (S k) ltac:(lra) ltac:(lia)) as Hnext.
  rewrite squares_first in Hnext. unfold sum_of_squares at 2 in Hnext.
  rewrite (sum_ext _ _ _ (fun j _ => Rpow_mult_distr Gamma Gamma (2 ^ j))) in Hnext. unfold height.
  lra.
Qed.

(** Squares meets the hypothesis of the ladders' bound at Γ. *)
Lemma Squares_at_the_root : RInt Squares 0 1 * RInt (fun y => 1 / Squares y) 0 Gamma >= 1 - Gamma.
Proof.
  pose proof Gamma_digits. rewrite (RInt_inside _ (fun _ => / Gamma) 0 Gamma), RInt_Rconst; [|lra|].
  - rewrite Rminus_0_r, Rinv_r by lra. pose proof mean_of_Squares. lra.
  - intros y Hy. rewrite (proj2 Squares_values 0%nat); [|unfold sum_of_squares; simpl; lra].
    simpl. field. lra.
Qed.

(** Both ends: Γ of OPT on every instance, and no more on some. *)
Theorem squares_ratio :
  (forall G, stochastic G -> ALG_with Squares G >= Gamma * OPT G) /\
  (forall delta, delta > 0 ->
     exists G, stochastic G /\ OPT G > 0 /\ ALG_with Squares G < (Gamma + delta) * OPT G) /\
  is_lim_seq (sum_of_squares Gamma) 1 /\ 0.56612 < Gamma < 0.56613.
Proof.
  destruct Squares_condition as (Hg & Htop & Hcondition). pose proof Gamma_digits as Hdigits.
  split; [now apply guarantee_against_OPT|]. split; [|exact (conj Gamma_root Hdigits)].
  intros delta Hdelta.
  destruct (bound_of_ladders Squares Gamma delta Hg) as (G & HG & Hsign & _ & Hbelow); [lra.. | |].
  - right. exact Squares_at_the_root.
  - exists G. split; [exact HG | nra].
Qed.
