(** b-matching is a case of Adwords: a resource has r_i times as much money left as it has units. *)

From Matchproof Require Import Policies Perturbed.

Section Embedding.
Variables (G : graph) (HG : deterministic G).
Let bids := Graph (resources G) (arrivals G) (fun _ => 1) (fun i t => weight G i * prob G i t).

Local Lemma bid_available t (units : nat -> nat) i :
  available bids t (fun j => below 0 (INR (units j) * weight G j)) i = true <->
  available G t (fun j => below 0 (INR (units j))) i = true /\ 0 < weight G i.
Proof.
  rewrite !available_iff. simpl. pose proof (proj1 (proj1 HG) i). pose proof (pos_INR (units i)).
  pose proof (proj2 (proj1 HG) i t).
  destruct (below_spec 0 (INR (units i) * weight G i)), (below_spec 0 (INR (units i)));
    intuition (easy || nra).
Qed.

(** The choices agree, but that b-matching may spend an arrival on a resource of weight 0. *)
Lemma same_choice factor t units past past' : (forall i, (i < resources G)%nat -> 0 < factor i) ->
  ask (scaled_greedy factor) bids t (fun j => below 0 (INR (units j) * weight G j)) past' =
  match ask (scaled_greedy factor) G t (fun j => below 0 (INR (units j))) past with
  | Some i => if below 0 (weight G i) then Some i else None
  | None => None
  end.
Proof.
  intros Hfactor. rewrite !ask_scaled_greedy.
  set (score := fun i => prob G i t * weight G i * factor i).
  replace (fun i => prob bids i t * _ * _) with score
    by (extensionality i; unfold score; simpl; ring).
  edestruct (best_spec (resources G) (available G t (fun j => below 0 (INR (units j)))) score)
    as [Hnone|i Hi Hok Hbeats];
  edestruct (best_spec (resources bids)
    (available bids t (fun j => below 0 (INR (units j) * weight G j))) score)
    as [Hnone'|j Hj [Hok' Hweight]%bid_available Hbeats'].
  - reflexivity.
  - now rewrite Hnone in Hok'.
  - destruct (below_spec 0 (weight G i)); [|reflexivity].
    specialize (Hnone' i Hi). now rewrite (proj2 (bid_available t units i)) in Hnone'.
  - specialize (Hbeats j Hj Hok'). destruct (below_spec 0 (weight G i)) as [Hpositive|Hzero].
    + f_equal. apply (beats_antisym score); [|exact Hbeats]. apply Hbeats', bid_available; auto.
    + exfalso. apply beats_le in Hbeats. apply available_iff in Hok' as (_ & _ & Hprob).
      assert (0 < score j) by (repeat apply Rmult_lt_0_compat; auto).
      unfold score at 2 in Hbeats. pose proof (proj1 (proj1 HG) i).
      replace (weight G i) with 0 in Hbeats; lra.
Qed.

(** A greedy rule with positive factors earns the same in b-matching and in its Adwords form. *)
Lemma same_spending factor ts : (forall i, (i < resources G)%nat -> 0 < factor i) ->
  forall units past past', (forall t, In t ts -> (t < arrivals G)%nat) ->
  spend (scaled_greedy factor) G ts (fun i => INR (units i)) past =
  spend (scaled_greedy factor) bids ts (fun i => INR (units i) * weight G i) past'.
Proof.
  intros Hfactor. induction ts as [|t ts IH]; intros units past past' Hrange; [reflexivity|].
  cbn [spend]. rewrite (same_choice factor t units past past' Hfactor). simpl in Hrange.
  destruct (ask _ G t _ past) as [i|] eqn:Hask; [|auto].
  apply ask_available, available_iff in Hask as (Hi & Hunits & Hprob). simpl prob. simpl weight.
  destruct (units i) as [|k] eqn:Hk; [now rewrite below_false in Hunits by (simpl; lra)|].
  pose proof (pos_INR k). pose proof (proj1 (proj1 HG) i).
  rewrite (deterministic_prob G i t), S_INR, (Rmin_left 1) by (auto; lra).
  replace (update _ i (INR k + 1 - 1)) with (fun j => INR (update units i k j))
    by (extensionality j; unfold update; destruct (j =? i); ring).
  destruct (below_spec 0 (weight G i)) as [Hpositive|Hzero].
  - rewrite (deterministic_prob G i t), Hk, S_INR by auto.
    rewrite Rmin_left, (IH _ _ ((t, i) :: past')) by (auto; nra). f_equal; [ring|]. f_equal.
    extensionality j. unfold update. destruct (Nat.eqb_spec j i) as [->|]; ring.
  - assert (Hweight : weight G i = 0) by lra.
    rewrite (IH _ _ past'), Hweight, Rmult_0_l, Rplus_0_l by auto. f_equal.
    extensionality j. unfold update. destruct (Nat.eqb_spec j i) as [->|]; [rewrite Hweight|]; ring.
Qed.

End Embedding.

(** A b-matching instance and its Adwords form have the same ALG and the same OPT. *)
Theorem adwords_embedding : forall G b, deterministic G ->
  ALG (b_matching G b) = ALG (as_adwords G b) /\ OPT (b_matching G b) = OPT (as_adwords G b).
Proof.
  intros G b HG. split.
  - apply mean_ext. intros y [_ Hy]. apply (same_spending G HG).
    + intros i Hi. now apply decay_positive, Hy.
    + intros t Ht%in_seq. simpl in Ht. lia.
  - simpl. f_equal. extensionality to. apply sum_ext. intros i _. simpl.
    rewrite Rmult_min_distr_l, Rmult_1_l, <- sum_scal by apply HG. f_equal; [ring|].
    apply sum_ext. intros t _. destruct (to t =? i); ring.
Qed.
