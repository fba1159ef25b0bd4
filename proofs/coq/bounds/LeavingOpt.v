(** OPT on the harmonic ladder whose resources leave play, v/c of them for each arrival. A resource
    takes the last arrival that sees it, and the long shot takes the others. *)

From Matchproof Require Export Leaving Harmonic.

Definition harmonic_leaving n m c v p := leaving n m harmonic (fun t => c * harmonic t) v p.

(** The harmonic series starts with 1. *)
Lemma harmonic_first : harmonic 0 = 1.
Proof. apply Rinv_1. Qed.

Section Opt.
Variables (c v p : R).
Hypotheses (Hv : 0 < v <= 1) (Hc : v <= c) (Hp : 0 < p) (Hchance : p * c <= 1).

(** The bids c/(t + 1) are positive and never rise, and p times the first is at most 1. *)
Lemma harmonic_bids : (forall t, 0 < c * harmonic t) /\
  (forall t, c * harmonic (S t) <= c * harmonic t) /\ p * (c * harmonic 0) <= 1.
Proof.
  repeat split; [intros t; pose proof (harmonic_positive t); nra | | rewrite harmonic_first; lra].
  intros t. apply Rmult_le_compat_l; [lra | apply harmonic_falls; lia].
Qed.

(** The harmonic ladder whose resources leave play is in the general class. *)
Lemma harmonic_leaving_stochastic n m : stochastic (harmonic_leaving n m c v p).
Proof. apply leaving_stochastic; try apply harmonic_bids; auto using harmonic_positive. Qed.

Local Lemma harmonic_in_sight t i :
  v * harmonic i <= c * harmonic t <-> v * INR (S t) <= c * INR (S i).
Proof.
  pose proof (lt_0_INR _ (Nat.lt_0_succ t)). pose proof (lt_0_INR _ (Nat.lt_0_succ i)).
  assert (Hscale : 0 < harmonic i * harmonic t) by auto using Rmult_lt_0_compat, harmonic_positive.
  assert (Hgap : c * harmonic t - v * harmonic i =
                 harmonic i * harmonic t * (c * INR (S i) - v * INR (S t)))
    by (unfold harmonic; field; lra).
  clear - Hscale Hgap. split; nra.
Qed.

Variables (n m : nat) (Hsize : (m <= n)%nat).
Let G := harmonic_leaving n m c v p.

(** What is still to earn at arrival t, when j resources have left. *)
Let due t j := (1 + c - v) * (sum (S m) harmonic - sum (S t) harmonic) +
  (1 / v - 1) * harmonic t * (v * INR (S t) - c * INR (S j)).
Let most := (1 + c - v) * sum (S m) harmonic.

Local Lemma due_bounds t j : v * INR (S t) <= c * INR (S j) ->
  due t j <= (1 + c - v) * (sum (S m) harmonic - sum (S t) harmonic) /\
  due t j <= due (S t) j + c * harmonic (S t) /\
  due t j <= due (S t) (S j) + c * harmonic (S t) / v.
Proof.
  intros Hsight. assert (Hextra : 0 <= 1 / v - 1) by (apply Rminus_le_0; rewrite Rminus_0_r;
    enough (1 <= 1 / v) by lra; apply Rle_div_r; lra).
  set (lag := (1 / v - 1) * (v * INR (S t) - c * INR (S j))).
  assert (Hlag : lag <= 0) by (unfold lag; nra).
  assert (Hnow : lag * harmonic t <= lag * harmonic (S t))
    by (pose proof (harmonic_falls t (S t) ltac:(lia)); nra).
  assert (Hsign : lag * harmonic t <= 0) by (pose proof (harmonic_positive t); nra).
  assert (Hunit : 1 / v * v * harmonic (S t) = harmonic (S t)) by (field; lra).
  unfold due, lag in *. rewrite (S_INR (S t)), (S_INR (S j)).
  change (sum (S (S t)) harmonic) with (sum (S t) harmonic + harmonic (S t)). repeat split; lra.
Qed.

Local Lemma leaving_plan k : forall t j waiting free, (t + k = m)%nat -> (j <= t)%nat ->
  v * INR (S t) <= c * INR (S j) ->
  (forall s, (t <= s)%nat -> waiting s = true) -> (forall i, (j <= i)%nat -> free i = true) ->
  exists pi, legal_from G waiting free pi /\ in_order t pi /\
    due t j - INR k * (p * c * most) <= value G pi.
Proof.
  assert (Hsums : forall t, 0 <= (1 + c - v) * sum t harmonic).
  { intros t. apply Rmult_le_pos; [lra | apply sum_nonneg; auto using harmonic_nonneg]. }
  assert (Hrisk : 0 <= p * c * most) by (apply Rmult_le_pos; [nra | apply Hsums]).
  destruct harmonic_bids as (Hbids & Hfall & _).
  induction k as [|k IH]; intros t j waiting free Hend Hj Hsight Hwaiting Hfree;
    destruct (due_bounds t j Hsight) as (Hlast & Hstay & Hleave).
  { exists Stop. replace t with m in * by lia. repeat split. simpl. lra. }
  assert (Hlater : forall s, (S t <= s)%nat -> update waiting t false s = true).
  { intros s Hs. rewrite update_other by lia. apply Hwaiting. lia. }
  rewrite S_INR. destruct (Rle_dec (v * INR (S (S t))) (c * INR (S j))) as [Hstays|Hleaves].
  - destruct (IH (S t) j _ free ltac:(lia) ltac:(lia) Hstays Hlater Hfree)
      as (pi & Hlegal & Horder & Hvalue).
    destruct (leaving_long_shot n m harmonic (fun t => c * harmonic t) v p t) as [Hprob Hweight].
    pose proof (long_shot_chance _ p Hbids Hfall Hp t) as Hrare. cbv beta in Hrare.
    rewrite harmonic_first in Hrare. exists (Try t n Stop pi). split; [|split; [now repeat split|]].
    + repeat split; auto; [simpl; lia | unfold G, harmonic_leaving; rewrite Hprob; lra |].
      apply Hfree. lia.
    + cbn [value]. unfold G at 1 2 3, harmonic_leaving. rewrite Hprob, Hweight.
      replace (_ * (1 / p + 0)) with (c * harmonic t) by (field; lra).
      destruct (due_bounds (S t) j Hstays) as [Hmost _]. specialize (Hfall t).
      set (least := due (S t) j - _) in Hvalue. set (chance := p * (c * harmonic t)) in *.
      assert (Hleast : least <= most).
      { pose proof (Rmult_le_pos _ _ (pos_INR k) Hrisk). specialize (Hsums (S (S t))).
        unfold least, most in *. lra. }
      enough (least - p * c * most <= (1 - chance) * value G pi) by (unfold least in *; lra).
      specialize (Hsums (S m)). fold most in Hsums. clear - Hvalue Hleast Hrare Hchance Hsums. nra.
  - destruct (IH (S t) (S j) (update waiting t false) (update free j false))
      as (pi & Hlegal & Horder & Hvalue); trivial; [lia | lia | | |].
    { rewrite (S_INR (S t)), (S_INR (S j)). lra. }
    { intros i Hi. rewrite update_other by lia. apply Hfree. lia. }
    destruct (leaving_sure n m harmonic (fun t => c * harmonic t) v p t j) as [Hprob Hweight];
      [lia| |].
    { apply harmonic_in_sight in Hsight.
      now destruct (in_sight_spec harmonic (fun t => c * harmonic t) v t j). }
    exists (Try t j pi Stop). split; [|split; [now repeat split|]].
    + repeat split; auto;
        [simpl; lia | simpl; lia | unfold G, harmonic_leaving; rewrite Hprob; lra].
    + cbn [value]. unfold G at 1 2 4, harmonic_leaving. rewrite Hprob, Hweight.
      rewrite <- harmonic_in_sight in Hleaves.
      assert (c * harmonic (S t) / v <= harmonic j) by (apply Rle_div_l; lra). lra.
Qed.

(** OPT in order earns nearly 1 + c − v for each unit of the harmonic series. *)
Theorem OPT_harmonic_leaving :
  (1 + c - v) * (sum m harmonic - 1) - c / v - INR m * (p * c * most) <= OPT_in_order G.
Proof.
  destruct (leaving_plan m 0 0 (fun _ => true) (fun _ => true)) as (pi & Hlegal & Horder & Hvalue);
    trivial; [simpl; lra|].
  destruct (value_le_OPT_in_order G pi (harmonic_leaving_stochastic n m) Hlegal Horder)
    as [Hbest _].
  unfold due in Hvalue. cbn [sum] in Hvalue. rewrite harmonic_first in Hvalue. simpl INR in Hvalue.
  assert (1 / v * v = 1) by (field; lra). pose proof (harmonic_positive m).
  assert (0 <= (1 + c - v) * harmonic m) by nra. lra.
Qed.

End Opt.
