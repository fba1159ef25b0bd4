(** What the long shot wins when its bids fall. When it wins arrival t, every sure resource that
    reaches its score is used, so it has won at most t + 1 less their number. A rising [envelope]
    above that figure bounds its wins at all times, and summation by parts turns wins into bids. *)

From Matchproof Require Export Ladder Tails Areas.

Section Queue.
Variables (n m : nat) (r b : nat -> R) (g : R -> R).
Hypotheses (Hg : perturbation g) (Hweights : forall i, 0 <= r i).

(** The mean of what it wins, given its own seed z. *)
Definition paid_given z := mean n (fun y => paid n m r b (fun i => g (update y n z i))).

(** With the long shot's seed fixed, what it wins is tame in the other seeds. *)
Lemma tame_paid_given z : 0 <= z <= 1 -> tame (fun y => paid n m r b (fun i => g (update y n z i))).
Proof. intros Hz. exact (tame_fix_seed _ n z Hz (tame_paid n m r b g Hg)). Qed.

(** Its mean winnings, given its seed, have an integral over that seed. *)
Lemma paid_given_integrable : ex_RInt paid_given 0 1.
Proof. exact (mean_integrable n _ (tame_paid n m r b g Hg)). Qed.

(** That integral is the mean of what it wins. *)
Lemma mean_paid_integral : mean_paid n m r b g = RInt paid_given 0 1.
Proof. reflexivity. Qed.

Hypotheses (Hfall : forall t, b (S t) <= b t) (Hbids : forall t, (t <= m)%nat -> 0 <= b t).

Definition bids_under (envelope : nat -> R) k :=
  sum k (fun t => b t * (envelope (S t) - envelope t)).

(** A rising envelope above the long shot's number of wins bounds the bids that it wins. *)
Lemma paid_le_envelope y envelope : 0 <= envelope 0%nat ->
  (forall t, envelope t <= envelope (S t)) ->
  (forall t, (t < m)%nat -> INR (S t) - reaching g r n (b t * g (y n)) y <= envelope (S t)) ->
  paid n m r b (fun i => g (y i)) <= b 0 * envelope 0%nat + bids_under envelope m.
Proof.
  intros Hstart Hrises Habove. set (factor := fun i => g (y i)).
  set (room := fun t free => envelope t - INR t + INR n - how_many n free).
  enough (Hrun : forall k t free, (t + k = m)%nat -> 0 <= room t free ->
    paid_from n r b factor k t free <=
      b t * room t free + bids_under envelope m - bids_under envelope t).
  { specialize (Hrun m 0%nat (fun _ => true) eq_refl).
    replace (room 0%nat (fun _ => true)) with (envelope 0%nat) in Hrun.
    - change (bids_under envelope 0) with 0 in Hrun. unfold paid. lra.
    - unfold room, how_many, total. rewrite sum_const. simpl. ring. }
  induction k as [|k IH]; intros t free Hend Hroom; simpl.
  - replace t with m in * by lia. specialize (Hbids m (le_n m)). nra.
  - assert (Hstep : forall free', 0 <= room (S t) free' ->
      paid_from n r b factor k (S t) free' <=
      b t * (room (S t) free' - envelope (S t) + envelope t) +
        bids_under envelope m - bids_under envelope t).
    { intros free' Hroom'. eapply Rle_trans; [apply IH; [lia | exact Hroom']|].
      specialize (Hfall t). unfold bids_under. simpl sum. nra. }
    specialize (Hrises t). destruct (rival_spec n r b factor t free) as [i Hi Hfree _|Hall].
    + specialize (Hstep (update free i false)). unfold room, how_many in *.
      rewrite S_INR, total_remove in Hstep by assumption. lra.
    + assert (Hused : reaching g r n (b t * g (y n)) y + how_many n free <= INR n * 1).
      { unfold reaching, how_many, total. rewrite <- sum_plus, <- sum_const. apply sum_le.
        intros i Hi. specialize (Hall i Hi). unfold reaches.
        destruct (free i); [rewrite below_true by auto | destruct below]; lra. }
      specialize (Hstep free). specialize (Habove t ltac:(lia)). unfold room in *.
      rewrite S_INR in *. lra.
Qed.

(** The same with the mean number in the place of the random one, at a small price. *)
Theorem paid_given_le_envelope z envelope rate : 0 <= z <= 1 -> 0 < rate -> 0 <= envelope 0%nat ->
  (forall t, envelope t <= envelope (S t)) ->
  (forall t, (t < m)%nat -> INR (S t) - envelope (S t) <= mean_reaching g r n (b t * g z)) ->
  paid_given z <= b 0 * (envelope 0%nat + / rate ^ 3) + bids_under envelope m + 2 * rate * sum m b.
Proof.
  intros Hz Hrate Hstart Hrises Habove.
  assert (Hsign : forall t, 0 <= envelope t) by (induction t; eauto using Rle_trans).
  destruct (shortfalls_are_small g Hg r Hweights rate n m (fun t => b t * g z)
              (fun t => INR (S t) - envelope (S t)) Hrate) as (slack & Htame & Hsmall & Hcovers).
  { intros t Ht. specialize (Hsign (S t)). split; [lra | auto]. }
  set (fixed := b 0 * envelope 0%nat + bids_under envelope m + 2 * rate * sum m b).
  apply Rle_trans with (mean n (fun y => fixed + b 0 * slack y)).
  - apply mean_le; auto using tame_paid_given with tame. intros y _.
    destruct (Hcovers y) as [Hslack Hreach]. eapply Rle_trans.
    + apply (paid_le_envelope _ (fun t => envelope t + 2 * rate * INR t + slack y)).
      * simpl. lra.
      * intros t. specialize (Hrises t). rewrite S_INR. lra.
      * intros t Ht%Hreach. rewrite update_same. unfold reaching in *.
        rewrite (sum_ext n _ (fun i => reaches (b t * g z) (r i * g (y i)))); [lra|].
        intros i Hi. now rewrite update_other by lia.
    + unfold fixed, bids_under.
      rewrite (sum_ext m _ (fun t => b t * (envelope (S t) - envelope t) + 2 * rate * b t)).
      * rewrite sum_plus, sum_scal. simpl. lra.
      * intros t _. rewrite S_INR. ring.
  - rewrite mean_plus, mean_const, mean_scal by auto with tame.
    specialize (Hbids 0%nat ltac:(lia)). unfold fixed. nra.
Qed.

End Queue.
