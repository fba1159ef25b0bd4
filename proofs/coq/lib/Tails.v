(** How many resources score at least a given level. The number is a sum of independent indicators,
    so Chernoff's method shows that it is seldom far below its mean. *)

From Matchproof Require Export Perturbed.

Definition reaches (level score : R) := if below score level then 0 else 1.

(** [reaches] lies in [0, 1]. *)
Lemma reaches_range level score : 0 <= reaches level score <= 1.
Proof. unfold reaches. destruct below; lra. Qed.

(** exp lies above its tangent at 0. *)
Lemma exp_above_tangent x : 1 + x <= exp x.
Proof. apply exp_ineq1_le. Qed.

(** (1 + x)·e^(−x) is at most 1. *)
Lemma exp_decay_bound x : (1 + x) * exp (- x) <= 1.
Proof.
  pose proof (exp_above_tangent x). pose proof (exp_pos (- x)).
  assert (exp x * exp (- x) = 1) by now rewrite <- exp_plus, Rplus_opp_r, exp_0. nra.
Qed.

Local Lemma geometric_sum_le a k : a * sum k (fun t => exp (- a * INR (S t))) <= 1.
Proof.
  enough (a * sum k (fun t => exp (- a * INR (S t))) + exp (- a * INR k) <= 1)
    by (pose proof (exp_pos (- a * INR k)); lra).
  induction k as [|k IH]; [simpl; rewrite !Rmult_0_r, exp_0; lra|]. cbn [sum].
  rewrite S_INR, (Rmult_plus_distr_l (- a)), exp_plus, Rmult_1_r.
  pose proof (exp_decay_bound a). pose proof (exp_pos (- a * INR k)). nra.
Qed.

Section Tails.
Variables (g : R -> R) (Hg : perturbation g) (r : nat -> R) (Hweights : forall i, 0 <= r i).

Definition reaching k level (y : nat -> R) := sum k (fun i => reaches level (r i * g (y i))).
Definition mean_reaching k level := sum k (fun i => RInt (fun z => reaches level (r i * g z)) 0 1).

(** Whether a resource reaches a level never rises with its seed. *)
Lemma perturbation_reaches level i : perturbation (fun z => reaches level (r i * g z)).
Proof.
  intros y z Hy Hyz Hz. specialize (Hg y z Hy Hyz Hz). specialize (Hweights i). unfold reaches.
  destruct (below_spec (r i * g z) level), (below_spec (r i * g y) level); nra.
Qed.

(** The mean number that reach a level is one integral over a common seed. *)
Lemma mean_reaching_integral k level :
  ex_RInt (fun z => sum k (fun i => reaches level (r i * g z))) 0 1 /\
  mean_reaching k level = RInt (fun z => sum k (fun i => reaches level (r i * g z))) 0 1.
Proof.
  split; [|symmetry]; [apply ex_RInt_sum | apply RInt_sum];
    intros; apply perturbation_integrable, perturbation_reaches.
Qed.

(** The mean number that reach a level is not negative. *)
Lemma mean_reaching_nonneg k level : 0 <= mean_reaching k level.
Proof.
  apply sum_nonneg. intros i _. apply RInt_ge_0; [lra | | intros; apply reaches_range].
  apply perturbation_integrable, perturbation_reaches.
Qed.

Local Lemma exp_reaching_S rate k level y : exp (- rate * reaching (S k) level y) =
  (1 - (1 - exp (- rate)) * reaches level (r k * g (y k))) * exp (- rate * reaching k level y).
Proof.
  unfold reaching. simpl. rewrite Rmult_plus_distr_l, exp_plus, Rmult_comm. f_equal.
  unfold reaches. destruct below; rewrite ?Rmult_0_r, ?Rmult_1_r, ?exp_0; ring.
Qed.

Local Lemma tame_reaches level i : tame (fun y => reaches level (r i * g (y i))).
Proof. exact (tame_perturbation _ (perturbation_reaches level i) i). Qed.

Local Lemma tame_exp_reaching rate k level : tame (fun y => exp (- rate * reaching k level y)).
Proof.
  induction k as [|k IH]; [apply (tame_const (exp (- rate * 0)))|].
  eapply tame_ext; [intros; symmetry; apply exp_reaching_S|]. auto using tame_reaches with tame.
Qed.

(** Chernoff's step: a bound on the mean of e^(−rate·N), if N resources reach the level. *)
Lemma mean_exp_reaching rate n k level : 0 < rate -> (k <= n)%nat ->
  mean n (fun y => exp (- rate * reaching k level y)) <=
  exp (- (rate / (1 + rate)) * mean_reaching k level).
Proof.
  intros Hrate. induction k as [|k IH]; intros Hk.
  - unfold reaching, mean_reaching. simpl. rewrite mean_const, !Rmult_0_r. lra.
  - pose proof (perturbation_integrable _ (perturbation_reaches level k)) as Hint.
    erewrite mean_ext by (intros; apply exp_reaching_S).
    rewrite (mean_independent n k (fun z => 1 - (1 - exp (- rate)) * reaches level (r k * g z)));
      auto using tame_reaches, tame_exp_reaching with tame.
    + rewrite RInt_Rminus, RInt_Rmult, RInt_Rconst; auto using ex_RInt_Rmult;
        [|apply ex_RInt_const].
      pose proof (RInt_between _ 0 1 0 1 Rle_0_1 Hint (fun z _ => reaches_range _ _)) as Hchance.
      unfold mean_reaching. simpl sum. rewrite Rmult_plus_distr_l, exp_plus, (Rmult_comm (exp _)).
      set (chance := RInt _ 0 1) in *.
      assert (rate / (1 + rate) <= 1 - exp (- rate)).
      { apply Rle_div_l; pose proof (exp_decay_bound rate); lra. }
      pose proof (exp_pos (- rate)). apply Rmult_le_compat; [nra| | |apply IH; lia].
      * apply mean_at_least; [apply tame_exp_reaching | intros; apply Rlt_le, exp_pos].
      * eapply Rle_trans; [|apply exp_above_tangent]. nra.
    + intros y z. do 2 f_equal. apply sum_ext. intros i Hi. now rewrite update_other by lia.
Qed.

(** One random slack, of small mean, covers the shortfalls at all the levels. *)
Theorem shortfalls_are_small rate n m (level need : nat -> R) : 0 < rate ->
  (forall t, (t < m)%nat -> need t <= INR (S t) /\ need t <= mean_reaching n (level t)) ->
  exists slack, tame slack /\ mean n slack <= / rate ^ 3 /\ forall y, 0 <= slack y /\
    forall t, (t < m)%nat -> need t - 2 * rate * INR (S t) - slack y <= reaching n (level t) y.
Proof.
  intros Hrate Hneed. assert (Hinv : 0 < / rate) by now apply Rinv_0_lt_compat.
  set (term := fun t y => exp (rate * (need t - 2 * rate * INR (S t))) *
                          exp (- rate * reaching n (level t) y)).
  assert (Htame : forall t, tame (term t)) by (unfold term; auto using tame_exp_reaching with tame).
  assert (Hsign : forall t y, 0 <= term t y).
  { intros. apply Rmult_le_pos; apply Rlt_le, exp_pos. }
  exists (fun y => / rate * sum m (fun t => term t y)). split; [auto with tame|]. split.
  - rewrite mean_scal, mean_sum by auto with tame.
    replace (/ rate ^ 3) with (/ rate * (1 / rate ^ 2)) by (field; lra).
    apply Rmult_le_compat_l; [lra|]. apply Rle_div_r; [nra|]. rewrite Rmult_comm.
    eapply Rle_trans; [|apply (geometric_sum_le (rate ^ 2) m)].
    apply Rmult_le_compat_l; [nra|]. apply sum_le. intros t [Hsize Hmean]%Hneed.
    unfold term. rewrite mean_scal by apply tame_exp_reaching.
    eapply Rle_trans.
    { apply Rmult_le_compat_l; [apply Rlt_le, exp_pos | now apply mean_exp_reaching]. }
    rewrite <- exp_plus. apply exp_le. pose proof (pos_INR (S t)).
    assert (Hshrunk : need t - rate * INR (S t) <= mean_reaching n (level t) / (1 + rate)).
    { apply Rle_div_r; [lra|]. assert (0 <= rate * INR (S t)) by nra. nra. }
    unfold Rdiv in *. nra.
  - intros y. split; [apply Rmult_le_pos; [lra | now apply sum_nonneg]|]. intros t Ht.
    pose proof (term_le_sum m (fun t => term t y) t Ht (fun t _ => Hsign t y)) as Hterm.
    cbv beta in Hterm. unfold term at 1 in Hterm. rewrite <- exp_plus in Hterm.
    apply (Rle_trans _ _ _ (exp_above_tangent _)) in Hterm.
    apply (Rmult_le_reg_l rate); [exact Hrate|].
    rewrite Rmult_minus_distr_l, <- Rmult_assoc, Rinv_r; lra.
Qed.

End Tails.
