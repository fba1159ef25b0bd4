(** Theorems 3.5 and 3.4. In the twin the long shot wins the [early] arrivals, where it scores more
    than any sure resource can, and hardly any others. Their bids make a Riemann sum. *)

From Matchproof Require Export Twin Queue.

Definition early (bid z : R) := indicator (below (decay 0) (bid * decay z)).

Local Lemma early_monotone b b' z z' :
  0 <= b <= b' -> z' <= z <= 1 -> 0 <= early b z <= early b' z'.
Proof.
  intros Hb [Hz%decay_never_rises Hone%decay_never_rises]. rewrite decay_one in Hone. unfold early.
  destruct (below_spec (decay 0) (b * decay z)), (below_spec (decay 0) (b' * decay z')); simpl; nra.
Qed.

Local Lemma early_integrable b : 0 <= b -> ex_RInt (early b) 0 1.
Proof. intros Hb. apply perturbation_integrable. intros y z _ Hyz Hz. apply early_monotone; lra.
  Qed.

(** * The long shot's wins, given its seed z *)

Section Seed.
Variables (n : nat) (z : R) (Hz : 0 <= z <= 1).

Definition early_bids := sum n (fun t => bid n t * early (bid n t) z).
Let count k := sum k (fun t => early (bid n t) z).

(** The long shot wins at least the early bids. *)
Lemma early_bids_le_paid : early_bids <= paid_given n n (fun _ => 1) (bid n) decay z.
Proof.
  apply mean_at_least; [apply tame_paid_given; auto with tame|]. intros y [Hy _].
  eapply Rle_trans; [|apply (paid_at_least n n _ _ (bid_positive n) _ (decay 0))].
  - cbv beta. rewrite update_same. apply Rle_refl.
  - intros i Hi. rewrite update_other, Rmult_1_l by lia. apply decay_never_rises, Hy.
Qed.

Local Lemma first_late t :
  exists j, (j <= t)%nat /\ INR j <= count t /\ (j = t \/ bid n j * decay z <= decay 0).
Proof.
  induction t as [|t (j & Hj & Hcount & Hlate)]; [exists 0%nat; auto using Rle_refl|].
  change (count (S t)) with (count t + early (bid n t) z). unfold early.
  destruct (below_spec (decay 0) (bid n t * decay z)), Hlate as [->|Hlate]; simpl indicator;
    [exists (S t); rewrite S_INR | exists j | exists t | exists j];
    repeat split; auto; lra.
Qed.

(** From there on, sure resources pass the long shot as fast as they are used. *)
Lemma overtaken j t : (j <= t < n)%nat -> bid n j * decay z <= decay 0 ->
  INR t - INR j - 1 <= mean_reaching decay (fun _ => 1) n (bid n t * decay z).
Proof.
  intros [Hj%le_INR Ht%lt_INR] Hlate. pose proof (pos_INR j) as Hj0.
  pose proof decay_at_zero as Hzero. pose proof decay_at_epsilon as Hepsilon.
  set (d := (INR t - INR j) / (INR n + 1)). set (x := (INR j + 1) / (INR n + 1)).
  assert (Hd : 0 <= d < 1) by (split; [apply Rle_div_r | apply Rlt_div_l]; lra).
  assert (Hlevel : bid n t * decay z <= decay d).
  { assert (Hx : 0 <= x) by (apply Rle_div_r; lra).
    pose proof (decay_shift x d Hx (proj1 Hd)) as Hshift. unfold bid, w in *. fold x in Hlate.
    replace ((INR t + 1) / (INR n + 1)) with (x + d) by (unfold x, d; field; lra).
    apply (Rmult_le_compat_r (decay z / decay 0.133)) in Hshift;
      [|apply Rdiv_le_0_compat; [apply (decay_perturbation 0)|]; lra].
    apply (Rmult_le_compat_r (decay d)) in Hlate; [|apply Rlt_le, decay_positive, Hd].
    apply (Rmult_le_reg_r (decay 0)); lra. }
  unfold mean_reaching. rewrite sum_const. set (reach := fun y => reaches _ _).
  assert (Hint : ex_RInt reach 0 1).
  { exact (perturbation_integrable _
             (perturbation_reaches _ decay_perturbation _ (fun _ => Rle_0_1) _ 0%nat)). }
  assert (Hchance : d <= RInt reach 0 1).
  { rewrite <- (RInt_RChasles _ 0 d 1) by (apply ex_RInt_part; trivial; lra).
    rewrite (RInt_inside reach (fun _ => 1) 0 d), RInt_Rconst; [|lra|].
    - enough (0 <= RInt reach d 1) by lra.
      apply RInt_ge_0; [lra | apply ex_RInt_part; trivial; lra | intros; apply reaches_range].
    - intros y [_ Hy%decay_falls]. unfold reach, reaches. now rewrite below_false by lra. }
  apply (Rmult_le_compat_l _ _ _ (pos_INR n)) in Hchance.
  assert (d * (INR n + 1) = INR t - INR j) by (unfold d; field; lra). lra.
Qed.

(** The long shot wins little more than the early bids. *)
Lemma paid_le_early_bids rate : 0 < rate -> paid_given n n (fun _ => 1) (bid n) decay z <=
  1.091 * (2 + / rate ^ 3) + 2 * rate * total_bids n + 1 * early_bids.
Proof.
  intros Hrate. assert (Hrises : forall t, count t <= count (S t)).
  { intros t. unfold count, early. simpl. destruct below; simpl; lra. }
  eapply Rle_trans.
  - apply (paid_given_le_envelope n n _ _ _ decay_perturbation (fun _ => Rle_0_1) (bid_falls n)
             (bid_nonneg n) z (fun t => 2 + count t) rate Hz Hrate).
    + unfold count. simpl. lra.
    + intros t. apply Rplus_le_compat_l, Hrises.
    + intros t Ht. specialize (Hrises t). rewrite S_INR.
      destruct (first_late t) as (j & Hj & Hcount & [->|Hlate]).
      * apply Rle_trans with 0; [lra|].
        now apply mean_reaching_nonneg; auto using Rle_0_1 with tame.
      * pose proof (overtaken j t (conj Hj Ht) Hlate). lra.
  - replace (bids_under _ _ n) with early_bids
      by (apply sum_ext; intros; unfold count; simpl; ring).
    change (count 0%nat) with 0. change (sum n (bid n)) with (total_bids n).
    pose proof (Rinv_0_lt_compat _ (pow_lt _ 3 Hrate)) as Hinverse.
    pose proof (bid_at_most n 0) as Hfirst. clear - Hinverse Hfirst. nra.
Qed.

End Seed.

(** * Riemann sums *)

Definition riemann_sum (f : R -> R) n := sum n (fun t => f ((INR t + 1) / (INR n + 1))).

(** [has_slope u slope]: u(n)/(n + 1) tends to the slope. *)
Definition has_slope (u : nat -> R) (slope : R) := is_lim_seq (fun n => u n / (INR n + 1)) slope.

Local Lemma has_slope_alike u v slope : has_slope v slope ->
  (forall d, 0 < d -> exists c, forall n, Rabs (u n - v n) <= c + d * (INR n + 1)) ->
    has_slope u slope.
Proof.
  intros Hv Hclose. rewrite <- (Rplus_0_r slope).
  apply (is_lim_seq_ext (fun n => v n / (INR n + 1) + (u n - v n) / (INR n + 1))); [intros; lra|].
  apply is_lim_seq_plus'; [exact Hv|]. apply is_lim_seq_spec. intros [d Hd]. simpl.
  destruct (Hclose (d / 2)) as [c Hc]; [lra|].
  destruct (unit_fraction_small c (d / 2)) as [K HK]; [lra|]. exists K. intros n Hn%HK.
  pose proof (pos_INR n). rewrite S_INR in Hn. apply -> Rlt_div_l in Hn; [|lra].
  rewrite Rminus_0_r, Rabs_div, (Rabs_pos_eq (INR n + 1)) by lra.
  specialize (Hc n). apply <- Rlt_div_l; lra.
Qed.

Local Lemma has_slope_linear u slope c :
  (forall n, Rabs (u n - (INR n + 1) * slope) <= c) -> has_slope u slope.
Proof.
  intros Hclose. apply (has_slope_alike u (fun n => (INR n + 1) * slope)).
  - apply (is_lim_seq_ext (fun _ => slope)); [|apply is_lim_seq_const].
    intros n. pose proof (pos_INR n). field. lra.
  - intros d Hd. exists c. intros n. specialize (Hclose n). pose proof (pos_INR n). nra.
Qed.

Local Lemma has_slope_plus_size u slope : has_slope u slope ->
  has_slope (fun n => INR n + u n) (1 + slope).
Proof.
  intros Hu. apply (is_lim_seq_ext (fun n => INR n / (INR n + 1) + u n / (INR n + 1)));
    [intros; lra|].
  apply is_lim_seq_plus'; [|exact Hu]. apply (has_slope_linear INR 1 1). intros n. apply Rabs_le.
  lra.
Qed.

(** The Riemann sums of a perturbation tend to its integral. *)
Lemma sampled_grows f : perturbation f -> has_slope (riemann_sum f) (RInt f 0 1).
Proof.
  intros Hf. apply (has_slope_linear _ _ (2 * f 0)). intros n. pose proof (pos_INR n) as Hn.
  pose proof (Hf 0 1 (Rle_refl 0) Rle_0_1 (Rle_refl 1)) as Hends.
  assert (Hvaries : varies f (f 0)).
  { apply varies_falling; [|lra]. intros a b Ha Hab Hb. now apply Ropp_le_contravar, Hf. }
  pose proof (grid_mean_close f _ (S n) Hvaries (Nat.lt_0_succ n)) as Hclose.
  unfold grid_mean in Hclose. rewrite sum_first, S_INR in Hclose.
  replace (sum n _) with (riemann_sum f n) in Hclose by (apply sum_ext; intros; now rewrite S_INR).
  replace (INR 0 / _) with 0 in Hclose by (simpl; lra).
  apply Rle_div_r in Hclose; [|lra]. rewrite <- (Rabs_pos_eq (INR n + 1)) in Hclose at 2 by lra.
  rewrite <- Rabs_mult in Hclose.
  replace (_ * (INR n + 1)) with ((INR n + 1) * RInt f 0 1 - f 0 - riemann_sum f n) in Hclose
    by (field; lra).
  apply Rabs_le_between in Hclose. apply Rabs_le. lra.
Qed.

(** * The limit *)

(** The bid at the fraction x of the opening arrivals, and that times the chance of being early. *)
Definition bid_at x := decay x / decay 0.133.
Definition early_gain x := bid_at x * RInt (early (bid_at x)) 0 1.

Local Lemma bid_at_perturbation : perturbation bid_at.
Proof.
  intros y z Hy Hyz Hz. pose proof (decay_perturbation y z Hy Hyz Hz).
  pose proof (Rinv_0_lt_compat _ (decay_positive 0.133 ltac:(lra))). unfold bid_at. nra.
Qed.

Local Lemma early_gain_perturbation : perturbation early_gain.
Proof.
  intros x x' Hx Hxx Hx'. pose proof (bid_at_perturbation x x' Hx Hxx Hx') as Hbids.
  assert (0 <= RInt (early (bid_at x')) 0 1 <= RInt (early (bid_at x)) 0 1).
  { split; [apply RInt_ge_0 | apply RInt_le]; try apply early_integrable; try lra;
      intros z Hz; apply (early_monotone _ (bid_at x) z z); lra. }
  unfold early_gain. nra.
Qed.

Local Lemma mean_early_bids n :
  ex_RInt (early_bids n) 0 1 /\ RInt (early_bids n) 0 1 = riemann_sum early_gain n :> R.
Proof.
  assert (Hterms : forall t, (t < n)%nat -> ex_RInt (early (bid n t)) 0 1).
  { intros t Ht. apply early_integrable, bid_nonneg. lia. }
  unfold early_bids. split; [apply ex_RInt_sum; auto using ex_RInt_Rmult|].
  rewrite RInt_sum by auto using ex_RInt_Rmult. apply sum_ext. intros t Ht.
  now apply RInt_Rmult, Hterms.
Qed.

(** The long shot's mean winnings, over n + 1, tend to the integral of [early_gain]. *)
Lemma winnings_grow : has_slope winnings (RInt early_gain 0 1).
Proof.
  apply (has_slope_alike _ _ _ (sampled_grows _ early_gain_perturbation)). intros d Hd.
  exists (1.091 * (2 + / (d / 3) ^ 3)). intros n. destruct (mean_early_bids n) as [Hint <-].
  pose proof (paid_given_integrable n n (fun _ => 1) (bid n) _ decay_perturbation) as Hpaid.
  unfold winnings. rewrite mean_paid_integral, Rabs_pos_eq.
  - pose proof (RInt_le_affine _ _ _ _ Hpaid Hint
                  (fun z Hz => paid_le_early_bids n z Hz (d / 3) ltac:(lra))) as Hupper.
    destruct (total_bids_range n) as [_ Hbids]. apply (Rmult_le_compat_l d) in Hbids; [|lra].
    pose proof (Rmult_le_pos d _ (Rlt_le _ _ Hd) (pos_INR n)). lra.
  - apply Rge_le, Rge_minus, Rle_ge, RInt_le; trivial; [lra|].
    intros z Hz. apply early_bids_le_paid. lra.
Qed.

(** An arrival is early only if both its place and the seed are below 0.133. *)
Lemma never_early x z : 0 <= x <= 1 -> 0 <= z <= 1 -> 0.133 < x \/ 0.133 < z ->
  early (bid_at x) z = 0.
Proof.
  intros Hx Hz Hlate. unfold early. rewrite below_false; [reflexivity|].
  pose proof (decay_perturbation 0 x (Rle_refl 0) (proj1 Hx) (proj2 Hx)).
  pose proof (decay_perturbation 0 z (Rle_refl 0) (proj1 Hz) (proj2 Hz)).
  replace (bid_at x * decay z) with (decay x * decay z / decay 0.133) by (unfold bid_at; lra).
  apply Rle_div_l; [apply decay_positive; lra|].
  destruct Hlate as [Hlate%decay_falls|Hlate%decay_falls]; nra.
Qed.

Local Lemma mean_early_gain : RInt early_gain 0 1 <= 0.133 * (1.091 * 0.133).
Proof.
  apply RInt_le_prefix; [lra | apply perturbation_integrable, early_gain_perturbation | |];
    intros x Hx; unfold early_gain.
  - assert (Hbid : 0 <= bid_at x <= bid_at 0) by (apply bid_at_perturbation; lra).
    assert (Hfirst : bid_at 0 <= 1.091).
    { pose proof decay_at_zero. pose proof decay_at_epsilon. apply Rle_div_l; lra. }
    enough (RInt (early (bid_at x)) 0 1 <= 0.133 * 1) by nra.
    apply RInt_le_prefix; [lra | now apply early_integrable | intros; apply indicator_range |].
    intros z Hz. rewrite never_early; lra.
  - rewrite (RInt_inside _ (fun _ => 0)), RInt_Rconst; [lra | lra |].
    intros z Hz. apply never_early; lra.
Qed.

Definition twin_ratio_limit := (1 + RInt early_gain 0 1) / (1 + RInt bid_at 0 1).

Local Lemma mean_bid : 0.6344 <= RInt bid_at 0 1.
Proof.
  rewrite (RInt_inside _ (fun x => / decay 0.133 * decay x)); [|lra | intros; apply Rmult_comm].
  rewrite RInt_Rmult, mean_of_decay, Rmult_comm
    by apply perturbation_integrable, decay_perturbation.
  pose proof decay_at_zero. pose proof decay_at_epsilon. apply -> Rle_div_r; lra.
Qed.

(** The limit of the twin's ratio is at most 0.6237. *)
Lemma limit_at_most : twin_ratio_limit <= 0.6237.
Proof. pose proof mean_bid. pose proof mean_early_gain. apply Rle_div_l; lra. Qed.

Local Lemma twin_converges : is_lim_seq (fun n => ALG (twin n) / OPT (twin n)) twin_ratio_limit.
Proof.
  eapply is_lim_seq_ext_loc; [|apply is_lim_seq_div'].
  - shelve.
  - exact (has_slope_plus_size _ _ winnings_grow).
  - exact (has_slope_plus_size _ _ (sampled_grows _ bid_at_perturbation)).
  - pose proof mean_bid. lra.
  Unshelve. exists 1%nat. intros n Hn%lt_0_INR. rewrite ALG_twin, OPT_twin.
  change (riemann_sum bid_at n) with (total_bids n). pose proof (total_bids_range n). field. lra.
Qed.

(** Theorem 3.5: the twin's ratio has a limit, and that is at most 0.624. *)
Theorem twin_limit : exists limit : R,
  is_lim_seq (fun n => ALG (twin n) / OPT (twin n)) limit /\ limit <= 0.624.
Proof. exists twin_ratio_limit. pose proof limit_at_most. split; [exact twin_converges | lra]. Qed.

(** The paper's own instance shows Theorem 3.4, at every large size. *)
Theorem large_hard_instances : exists N, forall n, (N <= n)%nat ->
  let G := hard n (1 / INR n ^ 2) in stochastic G /\ ALG G < 0.624 * OPT G.
Proof.
  destruct (twin_converges (fun x => x < 0.6238)) as [N HN].
  { apply open_lt. pose proof limit_at_most. lra. }
  destruct (INR_unbounded 10000) as [M HM]. exists (S (N + M)). intros n Hn.
  specialize (HN n ltac:(lia)). pose proof (le_INR M n ltac:(lia)) as Hlarge.
  pose proof (first_chance n ltac:(lia)) as Hchance. set (p := 1 / INR n ^ 2) in *.
  assert (Hp : 0 < p <= 1 / w n 1).
  { split; [apply Rdiv_lt_0_compat; nra | apply -> Rle_div_r; [|apply w_positive]; lra]. }
  split; [now apply hard_stochastic|].
  destruct (twin_gaps n p Hp) as [[_ [HALG _]] [HOPT [Hless Hloss]]].
  assert (Hsmall : p * total_bids n ^ 2 <= 2).
  { pose proof (total_bids_range n) as Hbids. unfold p, Rdiv. rewrite Rmult_1_l, Rmult_comm.
    apply Rle_div_l; [apply pow_lt; lra | clear - Hbids; nra]. }
  apply -> Rlt_div_l in HN; lra.
Qed.

(** Theorem 3.4: on some instance ALG is below 0.624 times OPT. *)
Theorem hard_instance_bound : exists G, stochastic G /\ ALG G < 0.624 * OPT G.
Proof. destruct large_hard_instances as [N HN]. eexists. exact (HN N (le_n N)). Qed.
