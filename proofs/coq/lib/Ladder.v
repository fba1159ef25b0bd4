(** Ladders. There are n sure resources, of weights r, and a long shot of weight 1/p, listed last.
    Opening arrival t < m has probability p·b(t) with the long shot. It and the n closing arrivals
    see every sure resource. A greedy rule earns all the sure weight, and nearly the bids b(t) that
    the long shot wins in the run where it always fails. *)

From Matchproof Require Export Perturbed Policies.

(** The total over an empty set is 0. *)
Lemma total_none k set price : (forall j, (j < k)%nat -> set j = false) -> total k set price = 0.
Proof. intros Hnone. apply sum_zero. intros j Hj. now rewrite Hnone. Qed.

Definition how_many k set := total k set (fun _ => 1).

(** A set of numbers below k has at most k members. *)
Lemma how_many_le k set : how_many k set <= INR k.
Proof.
  rewrite <- (Rmult_1_r (INR k)), <- sum_const. apply sum_le. intros j _. destruct (set j); lra.
Qed.

(** A set whose count is 0 has no member. *)
Lemma how_many_zero k set : how_many k set <= 0 -> forall j, (j < k)%nat -> set j = false.
Proof.
  intros Hzero j Hj. destruct (set j) eqn:Hset; [|reflexivity].
  pose proof (total_remove k set (fun _ => 1) j Hj Hset).
  pose proof (total_nonneg k (update set j false) _ (fun _ => Rle_0_1)). unfold how_many in *. lra.
Qed.

(** What a long shot gains from offers whose bids sum to [bids]. *)
Definition close_to_bids p bids gain := 0 <= gain <= bids /\ bids - p * bids ^ 2 / 2 <= gain.

(** One more offer, which succeeds with chance p·bid, keeps the gain near the sum of the bids. *)
Lemma close_to_bids_offer p bid bids gain : 0 < p -> 0 < bid -> p * bid <= 1 ->
  close_to_bids p bids gain ->
  close_to_bids p (bid + bids) (bid + (1 - p * bid) * gain).
Proof. intros Hp Hbid Hchance [Hgain Hloss]. assert (0 < p * bid) by nra. repeat split; nra. Qed.

Local Lemma close_to_bids_weaken p bids gain most : 0 < p -> bids <= most ->
  close_to_bids p bids gain ->
  bids - p * most ^ 2 / 2 <= gain.
Proof. intros Hp Hmost [Hgain Hloss]. assert (bids ^ 2 <= most ^ 2) by nra. nra. Qed.

(** Some instance shows that the perturbation g earns less than this ratio, even in order. *)
Definition witnessed g ratio :=
  exists G, stochastic G /\ OPT_in_order G > 0 /\ ALG_with g G < ratio * OPT_in_order G.

Section Ladder.
Variables (n m : nat) (r b : nat -> R).

Definition ladder p := Graph (S n) (m + n) (fun i => if i =? n then 1 / p else r i)
  (fun i t => if i =? n then if t <? m then p * b t else 0 else 1).

(** * The run in which the long shot always fails *)

(** The sure resource that takes arrival t from the long shot, if any. *)
Definition rival (factor : nat -> R) t free : option nat :=
  match best n free (fun i => r i * factor i) with
  | Some i => if below (r i * factor i) (b t * factor n) then None else Some i
  | None => None
  end.

(** The bids that the long shot wins on the k arrivals from t on. *)
Fixpoint paid_from factor k t free : R :=
  match k with
  | 0%nat => 0
  | S k => match rival factor t free with
           | None => b t + paid_from factor k (S t) free
           | Some i => paid_from factor k (S t) (update free i false)
           end
  end.
Definition paid factor := paid_from factor m 0 (fun _ => true).
Definition mean_paid (g : R -> R) := mean (S n) (fun y => paid (fun i => g (y i))).

Inductive rival_is (factor : nat -> R) t (free : nat -> bool) : option nat -> Prop :=
| Beaten i (Hi : (i < n)%nat) (Hfree : free i = true) (Hscore : b t * factor n <= r i * factor i) :
    rival_is factor t free (Some i)
| Unbeaten (Hall : forall i, (i < n)%nat -> free i = true -> r i * factor i < b t * factor n) :
    rival_is factor t free None.

(** The rival is a free sure resource that scores as much as the long shot, if there is one. *)
Lemma rival_spec factor t free : rival_is factor t free (rival factor t free).
Proof.
  unfold rival. destruct (best_spec n free (fun i => r i * factor i)) as [Hnone|i Hi Hfree Hbeats].
  - constructor. intros i Hi. now rewrite Hnone.
  - destruct (below_spec (r i * factor i) (b t * factor n)); constructor; trivial; [|lra].
    intros j Hj Hfreej. pose proof (beats_le _ _ _ (Hbeats j Hj Hfreej)). lra.
Qed.

(** What the long shot wins is a tame function of the seeds. *)
Lemma tame_paid g : perturbation g -> tame (fun y => paid (fun i => g (y i))).
Proof.
  intros Hg. unfold paid. generalize 0%nat, (fun _ : nat => true).
  induction m as [|k IH]; intros t free; simpl; [apply tame_const|].
  eapply tame_ext; [|apply (tame_best g Hg n free r (fun choice y =>
    let won := b t + paid_from (fun i => g (y i)) k (S t) free in
    match choice with
    | Some i => if below (r i * g (y i) + 0) (b t * g (y n)) then won
                else paid_from (fun i => g (y i)) k (S t) (update free i false)
    | None => won
    end))].
  - intros y _. unfold rival. simpl. destruct (best n free _); [|reflexivity].
    rewrite Rplus_0_r. now destruct (below _ _).
  - intros [i|]; simpl; auto using tame_if, tame_comparison with tame.
Qed.

Hypothesis Hbids : forall t, (t < m)%nat -> 0 < b t.

Local Lemma bids_nonneg : 0 <= sum m b.
Proof. apply sum_nonneg. intros t Ht. now apply Rlt_le, Hbids. Qed.

(** It wins at least the bids that put it above every sure resource. *)
Lemma paid_at_least factor top : (forall i, (i < n)%nat -> r i * factor i <= top) ->
  sum m (fun t => b t * indicator (below top (b t * factor n))) <= paid factor.
Proof.
  intros Htop. set (term := fun t => b t * _).
  enough (Hrun : forall k t free, (t + k = m)%nat ->
                   sum m term - sum t term <= paid_from factor k t free).
  { specialize (Hrun m 0%nat (fun _ => true) eq_refl). simpl in Hrun. unfold paid. lra. }
  induction k as [|k IH]; intros t free Hend; simpl; [replace t with m by lia; lra|].
  specialize (Hbids t ltac:(lia)). destruct (rival_spec factor t free) as [i Hi _ Hscore|_].
  - eapply Rle_trans; [|apply IH; lia]. simpl. unfold term at 5.
    rewrite below_false by (specialize (Htop i Hi); lra). simpl. lra.
  - specialize (IH (S t) free ltac:(lia)). simpl in IH. unfold term at 3 in IH.
    destruct (below _ _); simpl in IH; lra.
Qed.

(** The long shot wins at most all the bids. *)
Lemma paid_at_most factor : paid factor <= sum m b.
Proof.
  enough (Hrun : forall k t free, (t + k = m)%nat ->
                   paid_from factor k t free <= sum m b - sum t b).
  { specialize (Hrun m 0%nat (fun _ => true) eq_refl). simpl in Hrun. unfold paid. lra. }
  induction k as [|k IH]; intros t free Hend; simpl; [replace t with m by lia; lra|].
  specialize (Hbids t ltac:(lia)). destruct (rival factor t free) as [i|].
  - specialize (IH (S t) (update free i false) ltac:(lia)). simpl in IH. lra.
  - specialize (IH (S t) free ltac:(lia)). simpl in IH. lra.
Qed.

(** * What a greedy rule picks, on any graph that shows it the sure resources [free] *)

Definition offers_sure G t (unspent free : nat -> bool) := resources G = S n /\
  forall i, (i < n)%nat -> available G t unspent i = free i /\ prob G i t * weight G i = r i.

Local Lemma ask_offers_sure factor G t unspent free past : offers_sure G t unspent free ->
  ask (scaled_greedy factor) G t unspent past =
  match best n free (fun i => r i * factor i) with
  | None => if available G t unspent n then Some n else None
  | Some i => if available G t unspent n &&
                 below (r i * factor i) (prob G n t * weight G n * factor n)
              then Some n else Some i
  end.
Proof.
  intros [Hsize Hsure]. rewrite ask_scaled_greedy, Hsize. simpl.
  rewrite (best_ext n _ free _ (fun i => r i * factor i)).
  - destruct (best_spec n free (fun i => r i * factor i)) as [|i Hi _ _]; [reflexivity|].
    now rewrite (proj2 (Hsure i Hi)).
  - apply Hsure.
  - intros i j Hi Hj _ _. now rewrite (proj2 (Hsure i Hi)), (proj2 (Hsure j Hj)).
Qed.

(** If the long shot is not available, a greedy rule takes the best free sure resource. *)
Lemma ask_without_long_shot factor G t unspent free past : offers_sure G t unspent free ->
  available G t unspent n = false ->
  ask (scaled_greedy factor) G t unspent past = best n free (fun i => r i * factor i).
Proof. intros Hoffers Hgone. rewrite (ask_offers_sure _ _ _ _ _ _ Hoffers), Hgone.
  now destruct best. Qed.

(** If it is available, the arrival goes to its rival, or to it if it has none. *)
Lemma ask_with_long_shot factor G t unspent free past : offers_sure G t unspent free ->
  available G t unspent n = true -> prob G n t * weight G n = b t ->
  ask (scaled_greedy factor) G t unspent past =
  Some match rival factor t free with Some i => i | None => n end.
Proof.
  intros Hoffers Hthere Hbid. rewrite (ask_offers_sure _ _ _ _ _ _ Hoffers), Hthere, Hbid.
  unfold rival.
  destruct best; simpl; [destruct below|]; reflexivity.
Qed.

(** * What it earns *)

Hypothesis Hweights : forall i, 0 <= r i.

Section Chance.
Variables (p : R) (Hp : 0 < p) (Hchances : forall t, (t < m)%nat -> p * b t <= 1).

(** A ladder is an instance of the general class. *)
Lemma ladder_stochastic : stochastic (ladder p).
Proof.
  split; simpl.
  - intros i. destruct (i =? n); [apply Rlt_le, Rdiv_lt_0_compat; lra | auto].
  - intros i t. destruct (i =? n); [|lra]. destruct (Nat.ltb_spec t m) as [Ht|]; [|lra].
    specialize (Hbids t Ht). specialize (Hchances t Ht). nra.
Qed.

Local Lemma ladder_offers_sure t free : offers_sure (ladder p) t free free.
Proof.
  split; [reflexivity|]. intros i Hi. unfold available. simpl.
  rewrite (proj2 (Nat.eqb_neq i n)), (proj2 (Nat.ltb_lt i (S n))), below_true by (lia || lra).
  split; [apply andb_true_r | ring].
Qed.

Local Lemma value_try_sure t i yes no : (i < n)%nat ->
  value (ladder p) (Try t i yes no) = r i + value (ladder p) yes.
Proof. intros Hi. simpl. rewrite (proj2 (Nat.eqb_neq i n)) by lia. ring. Qed.

Local Lemma value_without_long_shot factor k : forall t free past,
  free n = false \/ (m <= t)%nat -> how_many n free <= INR k ->
  value (ladder p) (follow (scaled_greedy factor) (ladder p) (seq t k) free past) = total n free r.
Proof.
  induction k as [|k IH]; intros t free past Hgone Hfew; cbn [seq follow].
  - symmetry. now apply total_none, how_many_zero.
  - rewrite (ask_without_long_shot _ _ _ _ _ _ (ladder_offers_sure t free)).
    + destruct (best_spec n free (fun i => r i * factor i)) as [Hnone|i Hi Hfree _].
      * apply IH; [intuition lia|]. unfold how_many. rewrite total_none; auto using pos_INR.
      * rewrite value_try_sure, IH, total_remove; trivial; [ring| |].
        -- rewrite update_other by lia. intuition lia.
        -- unfold how_many in *. rewrite S_INR in Hfew. rewrite total_remove by assumption. lra.
    + unfold available. simpl. destruct Hgone as [-> | ->%Nat.ltb_ge].
      * now rewrite andb_false_r.
      * rewrite Nat.eqb_refl, below_false by lra. apply andb_false_r.
Qed.

Local Lemma value_with_long_shot factor k : forall t free past, (t + k = m)%nat -> free n = true ->
  close_to_bids p (paid_from factor k t free)
    (value (ladder p) (follow (scaled_greedy factor) (ladder p) (seq t (k + n)) free past) -
     total n free r).
Proof.
  induction k as [|k IH]; intros t free past Hend Hthere.
  - rewrite value_without_long_shot; [|lia | apply how_many_le]. unfold close_to_bids. simpl. lra.
  - assert (Ht : (t < m)%nat) by lia. specialize (Hbids t Ht). specialize (Hchances t Ht).
    assert (Hprob : prob (ladder p) n t = p * b t).
    { simpl. now rewrite Nat.eqb_refl, (proj2 (Nat.ltb_lt t m)). }
    assert (Hweight : weight (ladder p) n = 1 / p) by (simpl; now rewrite Nat.eqb_refl).
    cbn [Nat.add seq follow paid_from].
    rewrite (ask_with_long_shot _ _ _ _ _ _ (ladder_offers_sure t free));
      [|apply available_iff; rewrite Hprob; repeat split; auto; nra
       |rewrite Hprob, Hweight; field; lra].
    destruct (rival_spec factor t free) as [i Hi Hfree _|_].
    + rewrite value_try_sure by exact Hi.
      specialize (IH (S t) (update free i false) ((t, i) :: past) ltac:(lia)).
      rewrite update_other, total_remove in IH by (assumption || lia).
      specialize (IH Hthere). unfold close_to_bids in *. lra.
    + cbn [value]. rewrite value_without_long_shot, Hprob, Hweight.
      * replace (total n (update free n false) r) with (total n free r)
          by (apply sum_ext; intros; now rewrite update_other by lia).
        specialize (IH (S t) free ((t, n) :: past) ltac:(lia) Hthere).
        apply (close_to_bids_offer p (b t)) in IH; trivial.
        refine (eq_ind _ (close_to_bids p _) IH _ _). field. lra.
      * left. apply update_same.
      * apply Rle_trans with (INR n); [apply how_many_le | apply le_INR; lia].
Qed.

(** A greedy rule earns the sure weight and the bids won, less at most p·(all bids)²/2. *)
Lemma earns_ladder factor :
  sum n r <= earns (scaled_greedy factor) (ladder p) <= sum n r + paid factor /\
  sum n r + paid factor - p * sum m b ^ 2 / 2 <= earns (scaled_greedy factor) (ladder p).
Proof.
  assert (Hrun : close_to_bids p (paid factor) (earns (scaled_greedy factor) (ladder p) - sum n r))
    by now apply value_with_long_shot.
  pose proof (close_to_bids_weaken _ _ _ _ Hp (paid_at_most factor) Hrun). destruct Hrun. lra.
Qed.

(** ALG earns the sure weight and the mean bids won, less at most p·(all bids)²/2. *)
Theorem ALG_ladder g : perturbation g ->
  sum n r <= ALG_with g (ladder p) <= sum n r + mean_paid g /\
  sum n r + mean_paid g - p * sum m b ^ 2 / 2 <= ALG_with g (ladder p).
Proof.
  intros Hg. pose proof (tame_paid g Hg) as Hpaid. pose proof (tame_earns g Hg (ladder p)) as Hrun.
  split; [split; [apply mean_at_least; [exact Hrun | intros; apply earns_ladder]|]|];
    unfold mean_paid; rewrite <- (mean_const (S n) (sum n r)), <- mean_plus by auto with tame.
  - apply mean_le; auto with tame. intros. apply earns_ladder.
  - rewrite <- (mean_const (S n) (p * _ / 2)), <- mean_minus by auto with tame.
    apply mean_le; auto with tame. intros. apply earns_ladder.
Qed.

(** The rule that always prefers the long shot is nearly optimal. *)
Theorem OPT_ladder :
  sum n r <= OPT_in_order (ladder p) /\
  sum n r + sum m b - p * sum m b ^ 2 / 2 <= OPT_in_order (ladder p) /\
  OPT_in_order (ladder p) <= OPT (ladder p) <= sum n r + sum m b.
Proof.
  set (factor := update (fun _ => 0) n 1).
  assert (Hall : sum m b <= paid factor).
  { eapply Rle_trans; [|apply (paid_at_least factor 0)]; unfold factor.
    - apply sum_le. intros t Ht%Hbids. rewrite update_same, below_true by lra. simpl. lra.
    - intros i Hi. rewrite update_other by lia. lra. }
  pose proof (earns_ladder factor).
  pose proof (earns_le_OPT (scaled_greedy factor) _ ladder_stochastic). repeat split; try lra.
  eapply Rle_trans.
  - apply (OPT_le_prices _ (fun t => if t <? m then b t else 0) (update r n 0) ladder_stochastic).
    + intros t. destruct (Nat.ltb_spec t m); [now apply Rlt_le, Hbids | lra].
    + intros i. unfold update. destruct (i =? n); [lra | auto].
    + intros i t _. unfold update. simpl.
      destruct (i =? n), (Nat.ltb_spec t m) as [Ht%Hbids|]; try lra. right. field. lra.
  - simpl. rewrite sum_split, update_same, (sum_zero n), (sum_ext m _ b), (sum_ext n _ r); [lra|..].
    + intros i Hi. apply update_other. lia.
    + now intros t ->%Nat.ltb_lt.
    + intros t _. now rewrite (proj2 (Nat.ltb_ge _ _)) by lia.
Qed.

End Chance.

(** A ratio that holds strictly in the limit holds for some p. *)
Theorem ladder_witness g ratio : perturbation g -> 0 < ratio -> 0 < sum n r ->
  sum n r + mean_paid g < ratio * (sum n r + sum m b) -> witnessed g ratio.
Proof.
  intros Hg Hratio Hsure Hlimit. set (gap := ratio * (sum n r + sum m b) - (sum n r + mean_paid g)).
  destruct (unit_fraction_small (sum m b) 1) as [K HK]; [lra|].
  destruct (unit_fraction_small (ratio * sum m b ^ 2 / 2) gap) as [L HL]; [unfold gap; lra|].
  specialize (HK (K + L)%nat ltac:(lia)). specialize (HL (K + L)%nat ltac:(lia)).
  unfold Rdiv at 1 in HK. unfold Rdiv at 1 in HL. set (p := / INR (S (K + L))) in *.
  assert (Hp : 0 < p) by (apply Rinv_0_lt_compat, lt_0_INR; lia).
  assert (Hchances : forall t, (t < m)%nat -> p * b t <= 1).
  { intros t Ht. enough (b t <= sum m b) by nra. apply term_le_sum; auto using Rlt_le. }
  exists (ladder p). split; [now apply ladder_stochastic|].
  destruct (OPT_ladder p Hp Hchances) as (Hpositive & HOPT & _).
  destruct (ALG_ladder p Hp Hchances g Hg) as [[_ HALG] _]. unfold gap in HL. split; nra.
Qed.

End Ladder.
