(** No perturbation is better than the golden ratio: one that vanishes early loses a single huge
    bid too often, and any other loses on its harmonic ladder. *)

From Matchproof Require Export Harmonic.

Section Every.
Variables (g : R -> R) (Hg : perturbation g) (eps : R) (Heps : 0 < eps < 1).

(** With a seed past eps the long shot scores 0, and a tie goes to the sure resource. *)
Lemma vanishing_bound ratio : g eps = 0 -> eps < ratio -> witnessed g ratio.
Proof.
  intros Hzero Hratio. set (bid := / (ratio - eps)).
  assert (Hbid : 0 < bid) by (apply Rinv_0_lt_compat; lra).
  assert (Hone : bid * (ratio - eps) = 1) by (apply Rinv_l; lra).
  apply (ladder_witness 1 1 (fun _ => 1) (fun _ => bid)); auto using Rle_0_1; [lra | simpl; lra |].
  enough (mean_paid 1 1 (fun _ => 1) (fun _ => bid) g <= eps * bid) by (simpl; lra).
  rewrite mean_paid_integral.
  apply RInt_le_prefix; [lra | now apply paid_given_integrable | |]; intros z Hz;
    (apply mean_at_most; [apply tame_paid_given; trivial; lra|]); intros y [Hy _].
  - eapply Rle_trans; [now apply paid_at_most | simpl; lra].
  - unfold paid, paid_from, rival. simpl. unfold update. simpl. rewrite below_false; [lra|].
    specialize (Hy 0%nat). pose proof (Hg eps z). pose proof (Hg 0 (y 0%nat)).
    replace (g z) with 0; lra.
Qed.

(** Cauchy and Schwarz, by the tangent of 1/x at the mean of g over eps. *)
Lemma head_times_inverse : 0 < g eps -> eps ^ 2 <= RInt g 0 eps * RInt (fun z => / g z) 0 eps.
Proof.
  intros Hsign. pose proof (perturbation_integrable g Hg) as Hint.
  pose proof (inverse_integrable g Hg eps ltac:(lra) Hsign) as Hinverse.
  assert (Hpart : ex_RInt g 0 eps) by (apply ex_RInt_part; trivial; lra).
  assert (Hmean : 0 < RInt g 0 eps).
  { destruct (RInt_between g 0 eps (g eps) (g 0)); [lra | exact Hpart | | nra].
    intros z Hz. split; apply Hg; lra. }
  set (whole := RInt g 0 eps) in *.
  assert (Htangent : RInt (fun _ => 2 * eps * whole) 0 eps <=
                     RInt (fun z => eps ^ 2 * g z + whole ^ 2 * / g z) 0 eps).
  { apply RInt_le; [lra | apply ex_RInt_const | auto using ex_RInt_Rplus, ex_RInt_Rmult |].
    intros z Hz. assert (Hgz : g eps <= g z) by (apply Hg; lra).
    replace (eps ^ 2 * g z + _) with (2 * eps * whole + (eps * g z - whole) ^ 2 / g z)
      by (field; lra).
    pose proof (Rdiv_le_0_compat _ (g z) (pow2_ge_0 (eps * g z - whole))). lra. }
  rewrite RInt_Rconst, RInt_Rplus, !RInt_Rmult in Htangent by auto using ex_RInt_Rmult.
  fold whole in Htangent. apply (Rmult_le_reg_l whole); lra.
Qed.

(** The mean of g times the integral of 1/g up to eps is at least eps². *)
Lemma mean_times_inverse : 0 < g eps -> eps ^ 2 <= RInt g 0 1 * RInt (fun z => / g z) 0 eps.
Proof.
  intros Hsign. pose proof (perturbation_integrable g Hg) as Hint.
  apply (Rle_trans _ _ _ (head_times_inverse Hsign)), Rmult_le_compat_r.
  - apply RInt_ge_0; [lra | apply inverse_integrable; trivial; lra |]. intros z Hz.
    apply Rlt_le, Rinv_0_lt_compat, (Rlt_le_trans _ _ _ Hsign), Hg; lra.
  - rewrite <- (RInt_RChasles g 0 eps 1) by (apply ex_RInt_part; trivial; lra).
    enough (0 <= RInt g eps 1) by lra.
    apply RInt_ge_0; [lra | apply ex_RInt_part; trivial; lra | intros; apply (Hg 0); lra].
Qed.

End Every.

(** Each perturbation has instances that hold it to (√5 − 1)/2 + δ of OPT in order. *)
Theorem every_perturbation : forall g delta, perturbation g -> 0 < delta ->
  exists G, stochastic G /\ OPT_in_order G > 0 /\
    ALG_with g G <= ((sqrt 5 - 1) / 2 + delta) * OPT_in_order G.
Proof.
  intros g delta Hg Hdelta. set (eps := (sqrt 5 - 1) / 2).
  assert (Hgolden : 0 < eps < 1 /\ eps ^ 2 = 1 - eps).
  { pose proof (sqrt_pos 5). pose proof (sqrt_sqrt 5 ltac:(lra)). unfold eps. nra. }
  destruct Hgolden as [Heps Hroot].
  enough (witnessed g (eps + delta)) as (G & HG & HOPT & Hbelow%Rlt_le) by now exists G.
  destruct (Hg eps eps) as [[Hsign|Hzero] _]; try lra.
  - apply (ladder_bound g Hg eps); try lra. rewrite <- Hroot. now apply mean_times_inverse.
  - apply (vanishing_bound g Hg eps); lra.
Qed.
