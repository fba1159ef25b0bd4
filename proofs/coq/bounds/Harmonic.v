(** One ladder for every perturbation: the sure weights are 1, 1/2, 1/3, … and the bids c, c/2,
    c/3, … At every scale the long shot wins the same share of the bids, and as the harmonic series
    diverges, the scales at the two ends do not count. *)

From Matchproof Require Export Queue.

Definition harmonic t := / INR (S t).

(** The terms of the harmonic series are positive. *)
Lemma harmonic_positive t : 0 < harmonic t.
Proof. apply Rinv_0_lt_compat, lt_0_INR. lia. Qed.

(** The terms of the harmonic series are not negative. *)
Lemma harmonic_nonneg t : 0 <= harmonic t.
Proof. apply Rlt_le, harmonic_positive. Qed.

(** The terms of the harmonic series never rise. *)
Lemma harmonic_falls s t : (s <= t)%nat -> harmonic t <= harmonic s.
Proof. intros Hst. apply Rinv_le_contravar; [apply lt_0_INR | apply le_INR]; lia. Qed.

Local Lemma harmonic_inverse t : INR (S t) * harmonic t = 1.
Proof. now apply Rinv_r, not_0_INR. Qed.

(** The harmonic series diverges. *)
Lemma harmonic_unbounded bound : exists m, bound < sum (S m) harmonic.
Proof.
  destruct (INR_unbounded (2 * bound)) as [k Hk].
  enough (exists m, INR k / 2 <= sum (S m) harmonic) as [m Hm] by (exists m; lra). clear Hk.
  induction k as [|k [m Hm]]; [exists 0%nat; unfold harmonic; simpl; lra|].
  exists (m + S m)%nat. change (S (m + S m)) with (S m + S m)%nat. rewrite sum_split, S_INR.
  assert (Hhalf : INR (S m) * harmonic (m + S m) <= sum (S m) (fun j => harmonic (S m + j))).
  { rewrite <- sum_const. apply sum_le. intros j Hj. apply harmonic_falls. lia. }
  pose proof (harmonic_inverse (m + S m)) as Hone. rewrite <- Nat.add_succ_l, plus_INR in Hone. lra.
Qed.

(** Taking k + 1 times as many terms adds at most k to a harmonic sum. *)
Lemma harmonic_longer m k :
  sum (S m) harmonic <= sum (S m + k * S m) harmonic <= sum (S m) harmonic + INR k.
Proof.
  rewrite sum_split.
  enough (0 <= sum (k * S m) (fun j => harmonic (S m + j)) <= INR k * (INR (S m) * harmonic m))
    by (rewrite harmonic_inverse in *; lra).
  split; [apply sum_nonneg; auto using harmonic_nonneg|].
  rewrite <- Rmult_assoc, <- mult_INR, <- sum_const. apply sum_le. intros j _.
  apply harmonic_falls. lia.
Qed.

(** Of x, x/2, x/3, … the first ⌊x·u⌋ reach the level 1/u. *)
Lemma harmonic_reaching x u level n : 0 < u -> level * u <= 1 ->
  Rmin (INR n) (x * u - 1) <= sum n (fun i => reaches level (harmonic i * x)).
Proof.
  intros Hu Hlevel. induction n as [|n IH]; [apply Rmin_l|]. cbn [sum]. unfold reaches at 2.
  pose proof (S_INR n) as Hnext. destruct (below_spec (harmonic n * x) level) as [Hlow|_].
  - assert (Hpast : x * u / INR (S n) < 1) by (unfold harmonic in Hlow; nra).
    apply Rlt_div_l in Hpast; [|apply lt_0_INR; lia]. rewrite Rmin_right in * by lra. lra.
  - revert IH. unfold Rmin. do 2 destruct Rle_dec; lra.
Qed.

Section Harmonic.
Variables (g : R -> R) (Hg : perturbation g).

(** On average at least u·(mean of g) − 1 harmonic weights reach a level of 1/u or less. *)
Lemma mean_harmonic_reaching u level n : 0 < u -> level * u <= 1 -> g 0 * u <= INR n ->
  u * RInt g 0 1 - 1 <= mean_reaching g harmonic n level.
Proof.
  intros Hu Hlevel Hmany. pose proof (perturbation_integrable g Hg) as Hint.
  destruct (mean_reaching_integral g Hg harmonic harmonic_nonneg n level) as [Hcount ->].
  apply Rle_trans with (RInt (fun z => u * g z - 1) 0 1).
  - rewrite RInt_Rminus, RInt_Rmult, RInt_Rconst; auto using ex_RInt_Rmult; [lra|].
    apply ex_RInt_const.
  - apply RInt_le; [lra | apply ex_RInt_Rminus; [now apply ex_RInt_Rmult | apply ex_RInt_const]
                   | exact Hcount |].
    intros z Hz. eapply Rle_trans; [|now apply (harmonic_reaching (g z) u)].
    assert (g z <= g 0) by (apply Hg; lra). apply Rmin_glb; nra.
Qed.

Variables (eps : R) (Heps : 0 < eps <= 1) (Hsign : 0 < g eps).

Local Lemma mean_positive : 0 < RInt g 0 1.
Proof.
  pose proof (perturbation_integrable g Hg) as Hint.
  rewrite <- (RInt_RChasles g 0 eps 1) by (apply ex_RInt_part; trivial; lra).
  assert (Hhead : (eps - 0) * g eps <= RInt g 0 eps).
  { apply (RInt_between g 0 eps _ (g 0)); [lra | apply ex_RInt_part; [exact Hint | lra..] |].
    intros z Hz. split; apply Hg; lra. }
  enough (0 <= RInt g eps 1) by nra.
  apply RInt_ge_0; [lra | apply ex_RInt_part; [exact Hint | lra..] | intros; apply (Hg 0); lra].
Qed.

(** The share of the bids that the long shot wins with the seed z. *)
Definition share z := 1 - g eps / Rmax (g z) (g eps).

Local Lemma share_nonneg z : 0 <= share z.
Proof.
  pose proof (Rmax_r (g z) (g eps)). unfold share.
  enough (g eps / Rmax (g z) (g eps) <= 1) by lra. apply Rle_div_l; lra.
Qed.

Local Lemma share_integrable : ex_RInt share 0 1.
Proof.
  apply perturbation_integrable. intros y z Hy Hyz Hz. split; [apply share_nonneg|].
  apply Rplus_le_compat_l, Ropp_le_contravar, Rmult_le_compat_l; [lra|].
  pose proof (Rmax_r (g z) (g eps)). apply Rinv_le_contravar; [lra|].
  now apply Rle_max_compat_r, Hg.
Qed.

Local Lemma share_early z : 0 < z < eps -> share z = 1 - g eps * / g z.
Proof. intros Hz. unfold share. now rewrite Rmax_left by (apply Hg; lra). Qed.

(** 1/g has an integral from 0 to eps. *)
Lemma inverse_integrable : ex_RInt (fun z => / g z) 0 eps.
Proof.
  apply (Variation.ex_RInt_inside (fun z => / g eps * (1 - share z))); [lra| |].
  - intros z Hz. rewrite share_early by exact Hz. generalize (/ g z). intros x. field. lra.
  - apply ex_RInt_Rmult, ex_RInt_Rminus; [apply ex_RInt_const|].
    apply ex_RInt_part; [apply share_integrable | lra..].
Qed.

(** The mean of the long shot's share, in closed form. *)
Lemma mean_share : RInt share 0 1 = eps - g eps * RInt (fun z => / g z) 0 eps :> R.
Proof.
  pose proof inverse_integrable.
  rewrite <- (RInt_RChasles _ 0 eps 1) by (apply ex_RInt_part; [apply share_integrable | lra..]).
  rewrite (RInt_inside share _ 0 eps ltac:(lra) share_early), (RInt_inside share (fun _ => 0)).
  - rewrite RInt_Rminus, RInt_Rmult, !RInt_Rconst; auto using ex_RInt_Rmult; [ring|].
    apply ex_RInt_const.
  - lra.
  - intros z Hz. unfold share. rewrite Rmax_right by (apply Hg; lra). field. lra.
Qed.

(** With this first bid, a long shot with the seed eps just keeps pace with the sure resources. *)
Definition first_bid := RInt g 0 1 / g eps.
Let bids t := first_bid * harmonic t.

Local Lemma first_bid_positive : 0 < first_bid.
Proof. apply Rdiv_lt_0_compat; [apply mean_positive | exact Hsign]. Qed.

(** With the seed z the long shot wins little more than its share of the bids. *)
Lemma harmonic_paid_given n m rate z :
  g 0 / RInt g 0 1 * INR m <= INR n -> 0 < rate -> 0 <= z <= 1 ->
  paid_given n m harmonic bids g z <=
  first_bid * (1 + / rate ^ 3) + 2 * rate * sum m bids + sum m bids * share z.
Proof.
  intros Hmany Hrate Hz. pose proof first_bid_positive as Hfirst.
  pose proof (share_nonneg z) as Hshare. pose proof mean_positive as Hmean. eapply Rle_trans.
  - apply (paid_given_le_envelope n m harmonic bids g Hg harmonic_nonneg)
      with (envelope := fun t => 1 + share z * INR t) (rate := rate); trivial.
    + intros t. apply Rmult_le_compat_l; [lra | apply harmonic_falls; lia].
    + intros t _. apply Rmult_le_pos; [lra | apply harmonic_nonneg].
    + simpl. lra.
    + intros t. rewrite S_INR. lra.
    + intros t Ht%le_INR. pose proof (lt_0_INR (S t) (Nat.lt_0_succ t)) as Hcount.
      pose proof (Rmax_l (g z) (g eps)) as Hleft. pose proof (Rmax_r (g z) (g eps)) as Hright.
      unfold share in *. set (top := Rmax (g z) (g eps)) in *.
      assert (Hpart : 0 < g eps / top) by (apply Rdiv_lt_0_compat; lra).
      eapply Rle_trans; [|apply (mean_harmonic_reaching (INR (S t) * (g eps / top) / RInt g 0 1))].
      * right. field. lra.
      * apply Rdiv_lt_0_compat; [now apply Rmult_lt_0_compat | exact Hmean].
      * apply Rle_trans with (g z / top); [|apply Rle_div_l; lra].
        right. unfold bids, first_bid, harmonic. field. lra.
      * assert (Hscale : 0 <= g 0 / RInt g 0 1) by (apply Rdiv_le_0_compat; [apply (Hg 0)|]; lra).
        assert (Hfew : INR (S t) * (g eps / top) <= INR m) by (clear - Hshare Ht Hcount; nra).
        apply (Rmult_le_compat_l _ _ _ Hscale) in Hfew. lra.
  - unfold bids_under. rewrite (sum_ext m _ (fun t => share z * bids t)), sum_scal.
    + unfold bids at 1, harmonic. simpl INR. lra.
    + intros t _. rewrite S_INR. ring.
Qed.

Local Lemma harmonic_mean_paid n m rate : g 0 / RInt g 0 1 * INR m <= INR n -> 0 < rate ->
  mean_paid n m harmonic bids g <=
  first_bid * (1 + / rate ^ 3) + (2 * rate + RInt share 0 1) * sum m bids.
Proof.
  intros Hmany Hrate. rewrite mean_paid_integral. eapply Rle_trans.
  - apply (RInt_le_affine _ share); [now apply paid_given_integrable | apply share_integrable |].
    intros z Hz. apply (harmonic_paid_given n m rate); trivial; lra.
  - lra.
Qed.

(** The ladders' ratio tends to at most (1 + c·s)/(1 + c), for the first bid c and mean share s. *)
Theorem harmonic_ladder ratio : 0 < ratio ->
  1 + first_bid * RInt share 0 1 < ratio * (1 + first_bid) -> witnessed g ratio.
Proof.
  intros Hratio Hlimit. pose proof first_bid_positive as Hfirst.
  set (gap := ratio * (1 + first_bid) - (1 + first_bid * RInt share 0 1)).
  set (rate := gap / (4 * first_bid)).
  assert (Hrate : 0 < rate) by (apply Rdiv_lt_0_compat; unfold gap; lra).
  destruct (INR_unbounded (g 0 / RInt g 0 1)) as [k Hk].
  destruct (harmonic_unbounded ((INR k + first_bid * (1 + / rate ^ 3)) / (gap / 2))) as [m Hm].
  apply Rlt_div_l in Hm; [|unfold gap; lra].
  destruct (harmonic_longer m k) as [Hlonger Hclose].
  assert (Hsum : 0 < sum (S m) harmonic).
  { eapply Rlt_le_trans; [apply (harmonic_positive m) | apply term_le_sum];
      auto using harmonic_nonneg. }
  apply (ladder_witness (S m + k * S m) (S m) harmonic bids); auto using harmonic_nonneg; [|lra|].
  - intros t _. apply Rmult_lt_0_compat; [exact Hfirst | apply harmonic_positive].
  - eapply Rle_lt_trans; [apply Rplus_le_compat_l, (harmonic_mean_paid _ _ rate); [|exact Hrate]|].
    + rewrite plus_INR, mult_INR. pose proof (pos_INR (S m)) as Hsize. clear - Hk Hsize. nra.
    + unfold bids. rewrite sum_scal. apply (Rmult_le_compat_l ratio) in Hlonger; [|lra].
      assert (Hspent : rate * first_bid * sum (S m) harmonic = gap / 4 * sum (S m) harmonic)
        by (unfold rate; field; lra).
      clearbody rate. unfold gap in *. lra.
Qed.

(** If (mean of g)·(integral of 1/g up to eps) ≥ 1 − eps, g falls below any ratio > eps. *)
Theorem ladder_bound ratio : eps < ratio ->
  1 - eps <= RInt g 0 1 * RInt (fun z => / g z) 0 eps -> witnessed g ratio.
Proof.
  intros Hratio Hroot. apply harmonic_ladder; [lra|]. rewrite mean_share.
  pose proof first_bid_positive as Hfirst.
  replace (RInt g 0 1) with (first_bid * g eps) in Hroot by (unfold first_bid; field; lra). nra.
Qed.

End Harmonic.
