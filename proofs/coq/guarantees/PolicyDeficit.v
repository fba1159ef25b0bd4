(** A deficit for the chances with which a policy tries the edges of resource i. It is defined by
    recursion on the policy. A figure f starts from 1 − h. When the policy tries i, which is still
    free with the chance [alive], f + h·alive shrinks by a factor that grows with the margin. *)

From Matchproof Require Export Averaging Credit.

(** The factor for an edge of probability p with the margin u. *)
Definition shrink (p u : R) := if below 0 u then (1 - p) / (1 - p + p * u) else 1.

Local Lemma shrink_spec p u : 0 <= p <= 1 -> 0 <= u <= 1 ->
  (1 - p + p * u) * shrink p u = 1 - p /\ 0 <= shrink p u <= 1 - p * u.
Proof.
  intros Hp Hu. unfold shrink. destruct (below_spec 0 u); [|nra].
  assert (Hsign : 0 < 1 - p + p * u) by nra. split; [field; lra|].
  split; [apply Rdiv_le_0_compat; lra | apply Rle_div_l; [exact Hsign|]].
  assert (0 <= p * u * (p * (1 - u))) by (apply Rmult_le_pos; nra). lra.
Qed.

Local Lemma mixture_le p a b a' b' : 0 <= p <= 1 -> a <= a' -> b <= b' ->
  p * a + (1 - p) * b <= p * a' + (1 - p) * b'.
Proof. nra. Qed.

Section Policy.
Variables (G : graph) (HG : stochastic G).

(** The chance of a match is not negative. *)
Lemma matches_nonneg pi i t : 0 <= matches G pi i t.
Proof.
  induction pi as [|s j yes IHyes no IHno]; simpl; [lra|].
  pose proof (indicator_range ((j =? i) && (s =? t))). pose proof (proj2 HG j s). nra.
Qed.

Local Lemma matches_gone i t pi : forall waiting free, legal_from G waiting free pi ->
  waiting t = false \/ free i = false -> matches G pi i t = 0.
Proof.
  induction pi as [|s j yes IHyes no IHno]; intros waiting free; simpl; [reflexivity|].
  intros (_ & Hwaiting & Hfree & Hyes & Hno) Hgone. rewrite (IHyes _ _ Hyes), (IHno _ _ Hno).
  - destruct (Nat.eqb_spec j i), (Nat.eqb_spec s t), Hgone; simpl; (ring || congruence).
  - unfold update. destruct (t =? s); tauto.
  - unfold update. destruct (t =? s), (i =? j); tauto.
Qed.

(** A policy matches each arrival at most once. *)
Lemma matches_once t pi : forall waiting free, legal_from G waiting free pi ->
  sum (resources G) (fun i => matches G pi i t) <= 1.
Proof.
  induction pi as [|s j yes IHyes no IHno]; intros waiting free; simpl.
  { intros _. rewrite sum_const. lra. }
  intros ((Hj & _) & _ & _ & Hyes & Hno). destruct (Nat.eqb_spec s t) as [->|_].
  - rewrite (sum_ext _ _ (fun i => if j =? i then 1 else 0)), sum_at; [destruct (j <? _); lra|].
    intros i _. rewrite (matches_gone _ _ _ _ _ Hyes), (matches_gone _ _ _ _ _ Hno)
      by auto using update_same.
    destruct (j =? i); simpl; ring.
  - rewrite !sum_plus, !sum_scal, sum_zero by (intros; now rewrite andb_false_r).
    pose proof (mixture_le _ _ _ _ _ (proj2 HG j s) (IHyes _ _ Hyes) (IHno _ _ Hno)). lra.
Qed.

Variables (i : nat) (h : R) (Hh : 0 < h <= 1).

(** The mean of max(0, f) at the end of the policy, with the margins u. *)
Fixpoint remainder (u : nat -> R) pi alive f : R :=
  match pi with
  | Stop => Rmax 0 f
  | Try t j yes no =>
      let p := prob G j t in
      if j =? i then remainder u no (alive * (1 - p)) (shrink p (u t) * (f + h * alive) - h * alive)
      else p * remainder u yes alive f + (1 - p) * remainder u no alive f
  end.

Local Lemma remainder_nonneg u pi : forall alive f, 0 <= remainder u pi alive f.
Proof.
  induction pi as [|t j yes IHyes no IHno]; intros alive f; simpl; [apply Rmax_l|].
  destruct (j =? i); [apply IHno|].
  pose proof (mixture_le _ _ _ _ _ (proj2 HG j t) (IHyes alive f) (IHno alive f)). lra.
Qed.

Local Lemma remainder_without_margins u pi : (forall t, (t < arrivals G)%nat -> u t <= 0) ->
  forall waiting free alive f, legal_from G waiting free pi -> f <= remainder u pi alive f.
Proof.
  intros Hnone. induction pi as [|t j yes IHyes no IHno]; intros waiting free alive f; simpl.
  { intros _. apply Rmax_r. }
  intros ((_ & Ht & _) & _ & _ & Hyes & Hno). destruct (j =? i).
  - eapply Rle_trans; [|apply (IHno _ _ _ _ Hno)]. unfold shrink. rewrite below_false by auto. lra.
  - pose proof (mixture_le _ _ _ _ _ (proj2 HG j t)
      (IHyes _ _ alive f Hyes) (IHno _ _ alive f Hno)). lra.
Qed.

Local Lemma remainder_ignores_gone u t a pi : forall waiting free alive f,
  legal_from G waiting free pi -> waiting t = false ->
  remainder (update u t a) pi alive f = remainder u pi alive f.
Proof.
  induction pi as [|s j yes IHyes no IHno]; intros waiting free alive f; simpl; [reflexivity|].
  intros (_ & Hwaiting & _ & Hyes & Hno) Hgone. assert (Hne : s <> t) by congruence.
  now rewrite (IHyes _ _ _ _ Hyes), !(IHno _ _ _ _ Hno), update_other
    by (rewrite ?update_other; auto).
Qed.

(** The later steps keep an order between multiples of f + offset, since [alive] only falls. *)
Local Lemma remainder_keeps_order u s s' offset pi : cube u -> 0 <= s <= s' ->
  forall alive f f', 0 <= alive -> h * alive <= offset -> s * (f + offset) <= s' * (f' + offset) ->
  s * (remainder u pi alive f + offset) <= s' * (remainder u pi alive f' + offset).
Proof.
  intros Hu Hs.
  induction pi as [|t j yes IHyes no IHno]; intros alive f f' Halive Hoffset Horder; simpl.
  - assert (0 <= offset) by nra. unfold Rmax. do 2 destruct Rle_dec; nra.
  - pose proof (proj2 HG j t) as Hp. destruct (j =? i).
    + destruct (shrink_spec _ _ Hp (Hu t)) as [_ Hshrink].
      assert (Hfactor : 0 <= shrink (prob G j t) (u t) <= 1) by (specialize (Hu t); nra).
      assert (Hrest : s * (offset - h * alive) <= s' * (offset - h * alive))
        by (apply Rmult_le_compat_r; lra).
      pose proof (mixture_le _ _ _ _ _ Hfactor Horder Hrest) as Hmixed.
      assert (Hlost : 0 <= h * alive * prob G j t) by (repeat apply Rmult_le_pos; lra).
      apply IHno; [apply Rmult_le_pos | |]; lra.
    + pose proof (mixture_le _ _ _ _ _ Hp (IHyes _ _ _ Halive Hoffset Horder)
                                          (IHno _ _ _ Halive Hoffset Horder)). lra.
Qed.

Local Lemma remainder_rises u t low high pi : cube u -> 0 <= low <= high -> high <= 1 ->
  forall waiting free alive f, legal_from G waiting free pi -> 0 <= alive ->
  let size a := (1 - prob G i t + prob G i t * a) *
                (remainder (update u t a) pi alive f + h * alive * matches G pi i t) in
  size low <= size high.
Proof.
  intros Hu Horder Hhigh. pose proof (proj2 HG i t) as Hp. cbv zeta.
  assert (Hfactors : 0 <= 1 - prob G i t + prob G i t * low <= 1 - prob G i t + prob G i t * high)
    by nra.
  induction pi as [|s j yes IHyes no IHno]; intros waiting free alive f; simpl.
  { intros _ _. pose proof (Rmax_l 0 f). apply Rmult_le_compat_r; lra. }
  intros (_ & _ & _ & Hyes & Hno) Halive. pose proof (proj2 HG j s) as Hq.
  destruct (Nat.eqb_spec j i) as [->|_]; simpl.
  - rewrite (matches_gone _ _ _ _ _ Hyes) by auto using update_same.
    assert (Hlater : 0 <= alive * (1 - prob G i s)) by (apply Rmult_le_pos; lra).
    destruct (Nat.eqb_spec s t) as [->|Hne]; simpl.
    + rewrite (matches_gone _ _ _ _ _ Hno), !(remainder_ignores_gone _ _ _ _ _ _ _ _ Hno),
        !update_same by auto using update_same.
      rewrite !Rmult_0_r, !Rplus_0_r, Rmult_1_r. apply remainder_keeps_order; trivial.
      * apply Rmult_le_compat_l; [lra | clear - Hp Halive; nra].
      * unfold Rminus at 2 4. rewrite !Rplus_assoc with (r2 := - _), Rplus_opp_l, !Rplus_0_r.
        rewrite <- !Rmult_assoc, !(fun a Ha => proj1 (shrink_spec _ a Hp Ha)); lra.
    + rewrite !update_other by exact Hne.
      specialize (IHno _ _ _ (shrink (prob G i s) (u s) * (f + h * alive) - h * alive) Hno Hlater).
      lra.
  - pose proof (mixture_le _ _ _ _ _ Hq (IHyes _ _ alive f Hyes Halive)
                                        (IHno _ _ alive f Hno Halive)).
    lra.
Qed.

(** What the policy gains from the margins u at resource i. *)
Let gained (u : nat -> R) pi := sum (arrivals G) (fun t => matches G pi i t * prob G i t * u t).

Local Lemma gained_step u t j yes no : (t < arrivals G)%nat ->
  gained u (Try t j yes no) = (if j =? i then prob G i t * u t else 0) +
    prob G j t * gained u yes + (1 - prob G j t) * gained u no.
Proof.
  intros Ht. unfold gained.
  rewrite <- (sum_at_inside _ t (fun s => if j =? i then prob G i s * u s else 0) Ht).
  rewrite <- !sum_scal, <- !sum_plus. apply sum_ext. intros s _. simpl.
  destruct (j =? i), (t =? s); simpl; ring.
Qed.

Local Lemma remainder_and_gain u pi : (forall t, 0 <= u t <= 1 - h) ->
  forall waiting free alive f top, legal_from G waiting free pi -> 0 <= alive ->
  f <= top -> (1 - h) * alive <= top -> remainder u pi alive f + alive * gained u pi <= top.
Proof.
  intros Hu. induction pi as [|t j yes IHyes no IHno]; intros waiting free alive f top.
  { intros _ Halive Hf Htop. unfold gained. rewrite sum_zero by (intros; simpl; ring).
    rewrite Rmult_0_r, Rplus_0_r. apply Rmax_lub; nra. }
  intros ((_ & Ht & _) & _ & _ & Hyes & Hno) Halive Hf Htop. rewrite gained_step by exact Ht.
  pose proof (proj2 HG j t) as Hp. simpl. destruct (Nat.eqb_spec j i) as [->|_].
  - replace (gained u yes) with 0.
    2: { symmetry. apply sum_zero. intros s _.
         rewrite (matches_gone _ _ _ _ _ Hyes) by auto using update_same. ring. }
    specialize (Hu t). set (p := prob G i t) in *.
    destruct (shrink_spec p (u t)) as [_ Hshrink]; [lra..|].
    assert (Hmass : 0 <= alive * p) by (apply Rmult_le_pos; lra).
    assert (Hedge : 0 <= p * u t) by (apply Rmult_le_pos; lra).
    assert (Hshrunk : shrink p (u t) * (f + h * alive) <= (1 - p * u t) * (top + h * alive)).
    { apply Rle_trans with (shrink p (u t) * (top + h * alive));
        [apply Rmult_le_compat_l | apply Rmult_le_compat_r]; lra. }
    assert (Hpaid : p * u t * alive <= p * u t * (top + h * alive))
      by (apply Rmult_le_compat_l; lra).
    pose proof (Rmult_le_compat_l _ _ _ Hmass (proj2 Hu)) as Hcapped.
    assert (Hlater : 0 <= alive * (1 - p)) by (apply Rmult_le_pos; lra).
    specialize (IHno _ _ _ (shrink p (u t) * (f + h * alive) - h * alive)
                  (top - alive * p * u t) Hno Hlater).
    lra.
  - pose proof (mixture_le _ _ _ _ _ Hp (IHyes _ _ _ _ _ Hyes Halive Hf Htop)
                                        (IHno _ _ _ _ _ Hno Halive Hf Htop)). lra.
Qed.

(** The remainder, with the margins cut off at 1 − h, is a deficit that leaves them as the gain. *)
Lemma policy_deficit pi : legal G pi ->
  let F w := remainder (fun t => Rmin (1 - h) (w t)) pi 1 (1 - h) in
  deficit (arrivals G) (prob G i) (matches G pi i) h F /\ forall w, cube w ->
    sum (arrivals G) (fun t => matches G pi i t * prob G i t * Rmin (1 - h) (w t)) <= 1 - h - F w.
Proof.
  intros Hpi F. assert (Hcut : forall a, 0 <= a -> 0 <= Rmin (1 - h) a <= 1 - h).
  { intros a Ha. split; [apply Rmin_glb; lra | apply Rmin_l]. }
  split; [split; [|split]|].
  - intros w _. apply remainder_nonneg.
  - intros w _ Hnone. eapply remainder_without_margins; [|exact Hpi].
    intros t Ht. rewrite Hnone by exact Ht. apply Rmin_r.
  - intros t w low high _ Hw Hlow Horder Hhigh. set (u := fun s => Rmin (1 - h) (w s)).
    assert (Hu : cube u) by (intros s; specialize (Hcut _ (proj1 (Hw s))); unfold u; lra).
    assert (Hupdate : forall a, F (update w t a) =
      remainder (update u t (Rmin (1 - h) a)) pi 1 (1 - h)).
    { intros a. unfold F. f_equal. extensionality s. unfold update. now destruct (s =? t). }
    assert (Hgrows : forall a b v, a <= b ->
      (1 - prob G i t + prob G i t * a) * (remainder v pi 1 (1 - h) + h * matches G pi i t) <=
      (1 - prob G i t + prob G i t * b) * (remainder v pi 1 (1 - h) + h * matches G pi i t)).
    { intros a b v Hab. pose proof (proj2 HG i t). pose proof (matches_nonneg pi i t).
      pose proof (remainder_nonneg v pi 1 (1 - h)). apply Rmult_le_compat_r; nra. }
    rewrite !Hupdate. destruct (Rle_dec (1 - h) low).
    + rewrite !Rmin_left by lra. now apply Hgrows.
    + rewrite (Rmin_right _ low) by lra.
      eapply Rle_trans; [|apply (Hgrows (Rmin (1 - h) high)), Rmin_r].
      rewrite <- (Rmult_1_r h) at 2 6. specialize (Hcut high).
      eapply remainder_rises; [exact Hu | split; [|apply Rmin_glb] | | exact Hpi |]; lra.
  - intros w Hw.
    pose proof (remainder_and_gain (fun t => Rmin (1 - h) (w t)) pi (fun t => Hcut _ (proj1 (Hw t)))
                  _ _ 1 (1 - h) (1 - h) Hpi) as Hgain.
    unfold gained in Hgain. unfold F. lra.
Qed.

End Policy.

(** The chances of a legal policy have a deficit. *)
Theorem policy_grants G pi i : stochastic G -> legal G pi ->
  grants (fun w => w) (arrivals G) (prob G i) (matches G pi i).
Proof. intros HG Hpi h Hh. eexists. exact (policy_deficit G HG i h Hh pi Hpi). Qed.
