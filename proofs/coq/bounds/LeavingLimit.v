(** The ratio of a perturbation on harmonic ladders whose resources leave play. The first bid is
    such that a long shot with the seed x just keeps pace with the good resources. *)

From Matchproof Require Export LeavingOpt.

Section Limit.
Variables (g : R -> R) (Hg : perturbation g).

(** The chance that g reaches the level u, and the part of its mean that is earned there. *)
Definition cut u y := reaches u (g y) * g y.
Definition chance_above u := RInt (fun y => reaches u (g y)) 0 1.
Definition mass_above u := RInt (cut u) 0 1.

(** Whether g reaches a level never rises with the seed. *)
Lemma reaches_perturbation u : perturbation (fun y => reaches u (g y)).
Proof.
  intros y z Hy Hyz Hz. specialize (Hg y z Hy Hyz Hz). unfold reaches.
  destruct (below_spec (g z) u), (below_spec (g y) u); lra.
Qed.

(** g, set to 0 where it is below a level, is a perturbation. *)
Lemma cut_perturbation u : perturbation (cut u).
Proof.
  intros y z Hy Hyz Hz. specialize (reaches_perturbation u y z Hy Hyz Hz).
  specialize (Hg y z Hy Hyz Hz). unfold cut. nra.
Qed.

Local Lemma chance_above_range u : 0 <= chance_above u <= 1.
Proof.
  pose proof (RInt_between _ 0 1 0 1 Rle_0_1 (perturbation_integrable _ (reaches_perturbation u))
                (fun z _ => reaches_range _ _)). unfold chance_above. lra.
Qed.

Local Lemma above_falls u u' : u <= u' ->
  chance_above u' <= chance_above u /\ 0 <= mass_above u' <= mass_above u.
Proof.
  intros Hu. repeat split; [apply RInt_le | apply RInt_ge_0 | apply RInt_le];
    auto using Rle_0_1, perturbation_integrable, reaches_perturbation, cut_perturbation;
    intros y Hy; assert (0 <= g y) by (apply (Hg 0); lra); unfold cut, reaches;
    destruct (below_spec (g y) u), (below_spec (g y) u'); lra.
Qed.

Variables (x v : R) (Hv : 0 < v <= 1) (Hsign : 0 < g x).

Definition pace := mass_above (v * g x) / g x.
Definition floored z := Rmax (g z) (g x).

(** With the seed z the algorithm earns [pace] and this, for each unit of the harmonic series. *)
Definition excess z := chance_above (v * floored z) - mass_above (v * floored z) / floored z.

(** The excess has an integral over the long shot's seed. *)
Lemma excess_integrable : ex_RInt excess 0 1.
Proof.
  assert (Hfalls : forall y z, 0 <= y -> y <= z -> z <= 1 -> 0 < floored z <= floored y).
  { intros y z Hy Hyz Hz. split; [|now apply Rle_max_compat_r, Hg].
    apply (Rlt_le_trans _ _ _ Hsign), Rmax_r. }
  apply ex_RInt_Rminus; apply rising_integrable; intros y z Hy Hyz Hz;
    specialize (Hfalls y z Hy Hyz Hz);
    destruct (above_falls (v * floored z) (v * floored y) ltac:(nra)) as [Hchance Hmass].
  - exact Hchance.
  - apply Rmult_le_compat; try apply Hmass; [apply Rlt_le, Rinv_0_lt_compat; lra|].
    apply Rinv_le_contravar; lra.
Qed.

(** At most one resource leaves for each arrival. *)
Hypothesis Hpace : v <= pace.

Section Size.
Variables (n m : nat) (p rate : R).
Hypotheses (Hmany : g 0 / (pace * g x) * INR m <= INR n) (Hrate : 0 < rate).
Hypotheses (Hp : 0 < p) (Hchance : p * pace <= 1).

Let G := harmonic_leaving n m pace v p.
Let given z := mean n (fun y => earns (perturbed_greedy g (update y n z)) G).
Let risk := INR m * (p * pace * sum n harmonic).

(** A bound on the algorithm's mean reward, given the long shot's seed z. *)
Lemma leaving_given z markup : 0 <= z <= 1 -> 1 <= markup -> markup * v <= 1 ->
  (g z < floored z -> markup * v = 1) ->
  given z <= chance_above (v * floored z) * sum n harmonic + risk + markup * (pace * (1 +
    / rate ^ 3) +
    (pace - mass_above (v * floored z) / floored z + 2 * rate * pace) * sum m harmonic).
Proof.
  intros Hz Hmarkup Hforfeit Hweak.
  assert (Htop : g x <= floored z) by apply Rmax_r. set (top := floored z) in *.
  set (u := v * top). set (part := mass_above u / (pace * top)).
  assert (Hscale : 0 < pace * top) by nra.
  assert (Hpart : part <= 1).
  { apply Rle_div_l; [exact Hscale|].
    destruct (above_falls (v * g x) u) as [_ Hmass]; [unfold u; nra|].
    replace (mass_above (v * g x)) with (pace * g x) in Hmass by (unfold pace; field; lra). nra. }
  destruct (shortfalls_are_small _ (cut_perturbation u) harmonic harmonic_nonneg rate n m
              (fun t => pace * harmonic t * top) (fun t => part * INR (S t) - 1) Hrate)
    as (slack & Htame & Hsmall & Hcovers).
  { intros t Ht%le_INR. pose proof (lt_0_INR _ (Nat.lt_0_succ t)) as Hcount. split; [nra|].
    eapply Rle_trans;
      [|apply (mean_harmonic_reaching _ (cut_perturbation u) (INR (S t) / (pace * top)))].
    - right. unfold part, mass_above. field. lra.
    - now apply Rdiv_lt_0_compat.
    - right. unfold harmonic. field. lra.
    - apply Rle_trans with (g 0 * (INR m / (pace * g x))); [|lra].
      assert (0 <= g 0) by (apply (Hg 0); lra). pose proof (reaches_range u (g 0)).
      apply Rmult_le_compat; [apply (cut_perturbation u 0); lra | apply Rdiv_le_0_compat; lra
                             | unfold cut; nra |].
      apply Rmult_le_compat; [lra | now apply Rlt_le, Rinv_0_lt_compat | exact Ht |].
      apply Rinv_le_contravar; nra. }
  destruct (harmonic_bids pace v p) as (Hbids & Hfall & Hfirst); try lra.
  set (fixed := risk + markup * (pace + (1 - part + 2 * rate) * (pace * sum m harmonic))).
  pose proof (tame_perturbation _ (reaches_perturbation u)) as Hgood. cbv beta in Hgood.
  apply Rle_trans with
    (mean n (fun y => sum n (fun i => harmonic i * reaches u (g (y i))) + fixed +
      markup * pace * slack y)).
  - apply mean_le; [exact (tame_fix_seed _ n z Hz (tame_earns g Hg G)) | auto 6 with tame |].
    intros y _. destruct (Hcovers y) as [Hslack Hreach]. eapply Rle_trans.
    + apply leaving_earns with (top := top) (markup := markup) (start := 1 + slack y)
                               (slope := 1 - part + 2 * rate);
        rewrite ?update_same; auto using harmonic_positive; try lra; [apply Rmax_l|].
      intros t Ht. specialize (Hreach t Ht). unfold reaching in Hreach. unfold total.
      rewrite (sum_ext n _ (fun i => reaches (pace * harmonic t * top) (harmonic i * cut u (y i))));
        [lra|].
      intros i Hi. unfold good, cut. rewrite update_other by lia. fold u. unfold reaches at 3.
      destruct (below (g (y i)) u); simpl; [|now rewrite Rmult_1_l].
      unfold reaches. rewrite below_true; [reflexivity|]. specialize (Hbids t). nra.
    + unfold total, fixed, risk. rewrite sum_scal, harmonic_first.
      rewrite (sum_ext n _ (fun i => harmonic i * reaches u (g (y i)))); [lra|].
      intros i Hi. unfold good, reaches. rewrite update_other by lia. fold u.
      destruct below; simpl; ring.
  - rewrite !mean_plus, mean_const, mean_scal, mean_sum by auto 6 with tame.
    rewrite (sum_ext n _ (fun i => chance_above u * harmonic i)), sum_scal.
    + replace (mass_above u / top) with (part * pace) by (unfold part; field; lra).
      apply (Rmult_le_compat_l (markup * pace)) in Hsmall; [unfold fixed; lra | nra].
    + intros i Hi. rewrite mean_scal, (mean_one_seed n i (fun y => reaches u (g y))) by auto.
      apply Rmult_comm.
Qed.

Local Lemma ALG_harmonic_leaving more : sum m harmonic <= sum n harmonic <= sum m harmonic + more ->
  ALG_with g G <= more + risk + pace / v * (1 + / rate ^ 3) +
    (pace + RInt excess 0 1 + 2 * rate * pace / v) * sum m harmonic.
Proof.
  intros Hmore. change (ALG_with g G) with (RInt given 0 1).
  set (spare := pace * (1 + / rate ^ 3) + 2 * rate * pace * sum m harmonic).
  assert (Hspare : 0 <= spare).
  { pose proof (Rinv_0_lt_compat _ (pow_lt _ 3 Hrate)).
    pose proof (sum_nonneg m _ (fun t _ => harmonic_nonneg t)).
    assert (0 <= rate * pace) by nra. unfold spare. nra. }
  assert (Hinverse : 1 <= / v /\ / v * v = 1).
  { split; [rewrite <- Rinv_1; apply Rinv_le_contravar | field]; lra. }
  eapply Rle_trans.
  - apply (RInt_le_affine given excess (more + risk + / v * spare + pace * sum m harmonic)
             (sum m harmonic)); [exact (mean_integrable n _ (tame_earns g Hg G))
                                | exact excess_integrable |].
    intros z Hz. pose proof (chance_above_range (v * floored z)) as Hrange.
    assert (Hsure : chance_above (v * floored z) * sum n harmonic <=
                    chance_above (v * floored z) * sum m harmonic + more)
                      by (clear - Hrange Hmore; nra).
    unfold excess. destruct (Rle_dec (g z) (g x)) as [Hlate|Hearly].
    + eapply Rle_trans; [apply (leaving_given z (/ v)); lra|].
      unfold floored in *. rewrite Rmax_right in * by exact Hlate. fold pace. unfold spare. lra.
    + eapply Rle_trans;
        [apply (leaving_given z 1); try lra; unfold floored; rewrite Rmax_left; lra|].
      assert (Hdearer : spare <= / v * spare) by (clear - Hspare Hinverse; nra).
      unfold spare in *. lra.
  - unfold spare. lra.
Qed.

End Size.

(** The ladders' ratio tends to at most (pace + mean excess)/(1 + pace − v). *)
Theorem leaving_witness ratio : 0 < ratio <= 1 ->
  pace + RInt excess 0 1 < ratio * (1 + pace - v) -> witnessed g ratio.
Proof.
  intros Hratio Hlimit.
  set (gap := ratio * (1 + pace - v) - (pace + RInt excess 0 1)).
  assert (Hgap : 0 < gap) by (unfold gap; lra). set (rate := gap * v / (4 * pace)).
  assert (Hrate : 0 < rate) by (apply Rdiv_lt_0_compat; nra).
  destruct (INR_unbounded (g 0 / (pace * g x))) as [k Hk].
  set (start := INR k + 1 + pace / v * (1 + / rate ^ 3)). set (loss := 2 + pace - v + pace / v).
  destruct (harmonic_unbounded (Rmax ((start + ratio * loss) / (gap / 2)) (loss / (1 + pace - v))))
    as [m [Hlong%Rlt_div_l Hpositive%Rlt_div_l]%Rmax_Rlt]; try lra.
  set (n := (S m + k * S m)%nat).
  set (ALG_risk := INR (S m) * (pace * sum n harmonic)).
  set (OPT_risk := INR (S m) * (pace * ((1 + pace - v) * sum (S (S m)) harmonic))).
  destruct (INR_unbounded (Rmax pace (Rmax ALG_risk OPT_risk)))
    as [q [Hsmall [HALG_risk HOPT_risk]%Rmax_Rlt]%Rmax_Rlt].
  set (p := / INR q). assert (Hp : 0 < p) by (apply Rinv_0_lt_compat; lra).
  assert (Hrisk : forall risk, risk < INR q -> p * risk <= 1).
  { intros risk Hless. rewrite Rmult_comm. apply Rle_div_l; lra. }
  apply Hrisk in Hsmall, HALG_risk, HOPT_risk. unfold ALG_risk, OPT_risk in *.
  exists (harmonic_leaving n (S m) pace v p). split; [apply harmonic_leaving_stochastic; lra|].
  assert (HOPT : (1 + pace - v) * sum (S m) harmonic - loss <=
                 OPT_in_order (harmonic_leaving n (S m) pace v p)).
  { eapply Rle_trans; [|apply OPT_harmonic_leaving; unfold n; lia || lra]. unfold loss. lra. }
  split; [lra|]. apply (Rmult_le_compat_l ratio) in HOPT; [|lra]. eapply Rle_lt_trans.
  - apply (ALG_harmonic_leaving n (S m) p rate); trivial; [|apply harmonic_longer].
    unfold n. rewrite plus_INR, mult_INR. pose proof (pos_INR (S m)) as Hsize. clear - Hk Hsize.
    nra.
  - replace (2 * rate * pace / v) with (gap / 2) by (unfold rate; field; lra).
    clearbody rate. unfold start, gap in *. lra.
Qed.

End Limit.
