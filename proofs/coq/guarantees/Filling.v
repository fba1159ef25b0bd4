(** One arrival, shared out in fractions. Each option has a score and can take a part [room] of the
    arrival. The options are filled from the best score down, until the arrival is used up. *)

From Matchproof Require Export Choice.

Section Filling.
Variable score : nat -> R.

(** j is filled before k: it scores higher, or the same and is listed earlier. *)
Definition precedes j k := if j <? k then negb (below (score j) (score k)) else below (score k)
  (score j).

(** This is the order in which [best] prefers the options. *)
Lemma precedes_spec j k : reflect (beats score j k /\ j <> k) (precedes j k).
Proof.
  unfold precedes, beats. destruct (Nat.ltb_spec0 j k) as [Hjk|Hkj].
  - destruct (below_spec (score j) (score k)) as [Hlt|Hge]; constructor.
    + intros [[|[]] _]; lra.
    + split; [|lia]. destruct (Req_dec (score k) (score j)); [right; split; [easy | lia] | left;
      lra].
  - destruct (below_spec (score k) (score j)) as [Hlt|Hge]; constructor.
    + split; [now left | intros ->; lra].
    + intros [[|[]] Hother]; [lra | lia].
Qed.

Local Lemma precedes_irrefl j : precedes j j = false.
Proof. now destruct (precedes_spec j j). Qed.

Local Lemma precedes_trans i j k :
  precedes i j = true -> precedes j k = true -> precedes i k = true.
Proof.
  destruct (precedes_spec i j) as [[Hij Hother]|], (precedes_spec j k) as [[Hjk _]|]; try easy.
  intros _ _. destruct (precedes_spec i k) as [|[]]; [reflexivity|].
  split; [exact (beats_trans _ _ _ _ Hij Hjk)|]. intros <-. now apply Hother, (beats_antisym score).
Qed.

Local Lemma precedes_total j k : j <> k -> precedes k j = negb (precedes j k).
Proof.
  intros Hother. unfold precedes.
  destruct (Nat.ltb_spec j k), (Nat.ltb_spec k j); try lia; now rewrite ?negb_involutive.
Qed.

(** The room in the options before k, and the part of the arrival that k gets. *)
Definition ahead n (room : nat -> R) k := sum n (fun j => if precedes j k then room j else 0).
Definition filled n room k := Rmin 1 (ahead n room k + room k) - Rmin 1 (ahead n room k).

Local Ltac by_cases := unfold filled, Rmin; repeat destruct Rle_dec; lra.

Variable room : nat -> R.
Hypothesis Hroom : forall j, 0 <= room j.

Local Lemma ahead_range n k : 0 <= ahead n room k <= sum n room.
Proof.
  split; [apply sum_nonneg | apply sum_le]; intros j _; specialize (Hroom j); destruct precedes;
    lra.
Qed.

Local Lemma ahead_grows n j k : precedes j k = true ->
  ahead n room j + (if j <? n then room j else 0) <= ahead n room k.
Proof.
  intros Hjk. unfold ahead. rewrite <- sum_at, <- sum_plus. apply sum_le. intros i _.
  specialize (Hroom i). destruct (Nat.eqb_spec j i) as [<-|_].
  - rewrite precedes_irrefl, Hjk. lra.
  - destruct (precedes i j) eqn:Hij; [rewrite (precedes_trans i j k)
    by easy | destruct (precedes i k)]; lra.
Qed.

(** The stretches from [ahead] to [ahead + room] tile an interval, so the rises of any f add up. *)
Local Lemma stretches_tile n : forall f : R -> R,
  sum n (fun k => f (ahead n room k + room k) - f (ahead n room k)) = f (sum n room) - f 0.
Proof.
  induction n as [|n IH]; intros f; [simpl; ring|].
  pose proof (ahead_range n n) as Hstart. set (start := ahead n room n) in *.
  specialize (IH (fun a => f (Rmin a start) + f (Rmax a start + room n))). cbv beta in IH.
  rewrite (Rmin_right (sum n room)), (Rmax_left (sum n room)), (Rmin_left 0),
    (Rmax_right 0) in IH by lra.
  assert (Hmore : forall k, ahead (S n) room k =
    ahead n room k + if precedes n k then room n else 0)
    by reflexivity.
  cbn [sum]. erewrite sum_ext, IH; [rewrite Hmore, precedes_irrefl, Rplus_0_r; fold start; ring|].
  intros k Hk. cbv beta. pose proof (Hroom k). rewrite Hmore. destruct (precedes n k) eqn:Hnk.
  - apply (ahead_grows n) in Hnk. rewrite Nat.ltb_irrefl in Hnk. fold start in Hnk.
    rewrite !Rmin_right, !Rmax_left, !Rplus_assoc, (Rplus_comm (room n)) by lra. ring.
  - assert (Hkn : precedes k n = true) by (rewrite precedes_total, Hnk by lia; reflexivity).
    apply (ahead_grows n) in Hkn. rewrite (proj2 (Nat.ltb_lt k n) Hk) in Hkn. fold start in Hkn.
    rewrite !Rmin_left, !Rmax_right, Rplus_0_r by lra. ring.
Qed.

Variable n : nat.

(** All of the arrival is shared out, if there is room for it. *)
Lemma filled_sum : sum n (filled n room) = Rmin 1 (sum n room).
Proof. unfold filled. rewrite (stretches_tile n (Rmin 1)), (Rmin_right 1 0); lra. Qed.

(** An option gets no more than its room, and no more than the whole arrival. *)
Lemma filled_range k : 0 <= filled n room k <= room k /\ filled n room k <= 1.
Proof. pose proof (ahead_range n k). specialize (Hroom k). by_cases. Qed.

(** Nothing passes an option that has room for the whole arrival, or that keeps some room. *)
Lemma filled_behind j k : (j < n)%nat -> precedes j k = true ->
  1 <= room j \/ filled n room j < room j -> filled n room k = 0.
Proof.
  intros Hj Hjk%(ahead_grows n). rewrite (proj2 (Nat.ltb_lt j n) Hj) in Hjk.
  pose proof (ahead_range n j). pose proof (Hroom j). pose proof (Hroom k). by_cases.
Qed.

(** If an option keeps some room, all of the arrival goes to options that score no less. *)
Local Lemma filled_with_spare j : (j < n)%nat -> filled n room j < room j ->
  sum n (filled n room) = 1 /\ forall k, score k < score j -> filled n room k = 0.
Proof.
  intros Hj Hspare. split.
  - assert (Hless : 0 < sum n (fun k => room k - filled n room k)).
    { eapply Rlt_le_trans; [|apply (term_le_sum _ _ j Hj)]; [cbv beta; lra|].
      intros k _. pose proof (filled_range k). lra. }
    rewrite sum_minus, filled_sum in Hless. rewrite filled_sum. revert Hless. by_cases.
  - intros k Hlower. apply (filled_behind j); auto.
    destruct (precedes_spec j k) as [|[]]; [reflexivity|]. split; [now left | intros ->; lra].
Qed.

(** The mean score of the arrival. *)
Definition filled_score := sum n (fun k => score k * filled n room k).

(** It is at least the score of an option that keeps some room. *)
Lemma filled_score_spare j : (j < n)%nat -> filled n room j < room j -> score j <= filled_score.
Proof.
  intros Hj [Hall Hlower]%filled_with_spare; [|exact Hj].
  rewrite <- (Rmult_1_r (score j)), <- Hall, <- sum_scal. apply sum_le. intros k _.
  pose proof (filled_range k). destruct (Rlt_le_dec (score k) (score j)) as [->%Hlower|]; nra.
Qed.

(** No other way to share out the arrival scores more. *)
Lemma filled_score_best (part : nat -> R) : (forall k, 0 <= score k) ->
  (forall k, 0 <= part k <= room k) -> sum n part <= 1 ->
  sum n (fun k => score k * part k) <= filled_score.
Proof.
  intros Hscore Hpart Honce.
  destruct (best_spec n (fun k => below (filled n room k) (room k)) score)
    as [Hfull|j Hj Hspare Hbest].
  - apply sum_le. intros k Hk%Hfull. specialize (Hscore k). specialize (Hpart k).
    destruct (below_spec (filled n room k) (room k)); [easy | nra].
  - destruct (below_spec (filled n room j) (room j)) as [[Hall Hlower]%filled_with_spare|];
    try easy.
    enough (Hgain : sum n (fun k => score j * (filled n room k - part k)) <=
                    sum n (fun k => score k * filled n room k - score k * part k)).
    { rewrite sum_scal, !sum_minus, Hall in Hgain. specialize (Hscore j). unfold filled_score. nra.
    }
    apply sum_le. intros k Hk. specialize (Hpart k). specialize (Hbest k Hk).
    destruct (Rtotal_order (score k) (score j)) as [Hless|[->|Hmore]]; [rewrite Hlower;
      nra | lra |].
    destruct (below_spec (filled n room k) (room k)); [|nra].
    apply beats_le in Hbest; [lra | reflexivity].
Qed.

End Filling.

(** With more room everywhere, each option keeps more room. *)
Lemma spare_grows score n room room' k : (forall j, 0 <= room j <= room' j) ->
  room k - filled score n room k <= room' k - filled score n room' k.
Proof.
  intros Hroom. assert (Hahead : ahead score n room k <= ahead score n room' k).
  { apply sum_le. intros j _. specialize (Hroom j). destruct precedes; lra. }
  specialize (Hroom k). unfold filled, Rmin. repeat destruct Rle_dec; lra.
Qed.

(** The score of an option without room plays no part. *)
Lemma filled_ignores_full score score' n room i k : room i = 0 ->
  (forall j, j <> i -> score j = score' j) -> filled score n room k = filled score' n room k.
Proof.
  intros Hfull Hsame. unfold filled. destruct (Nat.eq_dec k i) as [->|Hk].
  - rewrite Hfull, !Rplus_0_r. ring.
  - replace (ahead score' n room k) with (ahead score n room k); [reflexivity|].
    apply sum_ext. intros j _. destruct (Nat.eq_dec j i) as [->|Hj].
    + rewrite Hfull. now do 2 destruct precedes.
    + unfold precedes. now rewrite !Hsame.
Qed.
