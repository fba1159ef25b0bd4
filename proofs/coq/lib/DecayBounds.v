(** Numbers and integrals of the paper's perturbation. The bounds come from Taylor's formula, in
    rational arithmetic. *)

From Coq Require Export Factorial.
From Matchproof Require Export Perturbed.

Fixpoint taylor_term (x : R) k := match k with 0%nat => 1 | S j => taylor_term x j * x / INR k end.

Local Lemma taylor_term_eq x k : taylor_term x k = x ^ k / INR (fact k).
Proof.
  induction k as [|k IH]; [simpl; lra|]. cbn [taylor_term pow]. rewrite IH, fact_simpl, mult_INR.
  field. split; [apply INR_fact_neq_0 | now apply not_0_INR].
Qed.

(** On (0, 1], exp exceeds its Taylor sum by between 0 and 3 times the next term. *)
Lemma exp_taylor k x : 0 < x <= 1 ->
  sum (S k) (taylor_term x) <= exp x <= sum (S k) (taylor_term x) + 3 * taylor_term x (S k).
Proof.
  intros Hx. assert (Hderive : forall j z, Derive_n exp j z = exp z).
  { intros j z. apply is_derive_n_unique, is_derive_n_exp. }
  destruct (Taylor_Lagrange exp k 0 x) as (z & Hz & ->); [lra| |].
  { intros z _ [|j] _; [exact I|]. eexists. apply (is_derive_n_exp (S j)). }
  rewrite Rminus_0_r, Hderive, <- taylor_term_eq.
  replace (sum_f_R0 _ k) with (sum (S k) (taylor_term x)).
  - assert (0 < taylor_term x (S k)).
    { rewrite taylor_term_eq. apply Rdiv_lt_0_compat; [apply pow_lt; lra | apply INR_fact_lt_0]. }
    pose proof (exp_pos z). pose proof (exp_le z 1). pose proof exp_le_3. nra.
  - induction k as [|k IH]; [simpl; rewrite exp_0; lra|].
    cbn [sum_f_R0]. rewrite <- IH, Hderive, exp_0, <- taylor_term_eq. cbn [sum]. ring.
Qed.

(** Proves lo <= exp x <= hi for rationals, with 0 < x <= 1. *)
Ltac bound_exp x :=
  let H := fresh in
  pose proof (exp_taylor 9 x ltac:(lra)) as H; cbn [sum taylor_term] in H;
  rewrite !INR_IZR_INZ in H; cbn [Z.of_nat Pos.of_succ_nat Pos.succ] in H; lra.

(** decay(y)·e^x = e^x − 1 at x = 1 − y. *)
Lemma decay_times_exp y x : y + x = 1 -> decay y * exp x = exp x - 1.
Proof.
  intros Hsum. unfold decay. rewrite Rmult_minus_distr_r, <- exp_plus.
  replace (y - 1 + x) with 0 by lra. rewrite exp_0. ring.
Qed.

(** 1 − 1/e, to six places. *)
Lemma decay_at_zero : 0.63212 <= decay 0 <= 0.632121.
Proof.
  assert (2.718281 <= exp 1 <= 2.718283) by bound_exp 1.
  pose proof (decay_times_exp 0 1 ltac:(lra)). nra.
Qed.

(** decay(0.133), to four places. *)
Lemma decay_at_epsilon : 0.5797 <= decay 0.133 <= 0.5798.
Proof.
  assert (2.3797 <= exp 0.867 <= 2.3798) by bound_exp 0.867.
  pose proof (decay_times_exp 0.133 0.867 ltac:(lra)). nra.
Qed.

(** The paper's perturbation never rises. *)
Lemma decay_never_rises a b : a <= b -> decay b <= decay a.
Proof. intros [Hlt| ->]; [left; now apply decay_falls | lra]. Qed.

(** A shift costs more, in proportion, the later it starts. *)
Lemma decay_shift x d : 0 <= x -> 0 <= d -> decay (x + d) * decay 0 <= decay x * decay d.
Proof.
  intros Hx%exp_le Hd%exp_le. rewrite exp_0 in *. unfold decay, Rminus. rewrite !exp_plus, exp_0.
  pose proof (exp_pos (- (1))). assert (0 <= (exp x - 1) * (exp d - 1)) by nra. nra.
Qed.

(** The mean of the paper's perturbation is 1/e. *)
Lemma mean_of_decay : RInt decay 0 1 = 1 - decay 0 :> R.
Proof.
  replace (1 - decay 0) with ((1 + decay 1) - (0 + decay 0)) by (rewrite decay_one; ring).
  apply is_RInt_unique, (is_RInt_derive (fun y => y + decay y)); intros y _; unfold decay.
  - auto_derive; [exact I | unfold Rminus; ring].
  - apply (ex_derive_continuous (fun y => 1 - exp (y - 1))). now auto_derive.
Qed.

(** The integral of 1/decay from 0 to x, in closed form. *)
Lemma integral_of_inverse_decay x : 0 <= x < 1 ->
  RInt (fun y => / decay y) 0 x = x + ln (decay 0) - ln (decay x) :> R.
Proof.
  intros Hx. replace (x + _ - _) with ((x - ln (decay x)) - (0 - ln (decay 0))) by ring.
  apply is_RInt_unique, (is_RInt_derive (fun y => y - ln (decay y)));
    rewrite Rmin_left, Rmax_right by lra; intros y Hy;
    pose proof (decay_positive y ltac:(lra)) as Hsign; unfold decay, Rminus in *.
  - auto_derive; [exact Hsign | field; lra].
  - apply (ex_derive_continuous (fun y => / (1 - exp (y - 1)))). auto_derive. lra.
Qed.
