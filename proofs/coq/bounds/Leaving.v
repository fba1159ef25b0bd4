(** Ladders whose sure resources leave play. Every arrival has a bid b(t) with the long shot, the
    bids fall, and resource i is in sight just while v·r(i) ≤ b(t). This file bounds one run.

    Let [top] be at least the long shot's factor, and call a resource good if its factor reaches
    v·top. An arrival goes elsewhere only when every good resource that scores b(t)·top is used or
    out of sight. It then earns at most a price, which is no more than a good resource forfeits by
    leaving unused. Summation by parts does the rest. *)

From Matchproof Require Export Ladder Tails.

(** Each resource dropped from a set takes at least its price with it. *)
Lemma total_shrink k (set keep : nat -> bool) r price :
  (forall i, keep i = false -> price <= r i) ->
  let rest i := set i && keep i in
  how_many k rest <= how_many k set /\
  total k rest r - price * how_many k rest <= total k set r - price * how_many k set.
Proof.
  intros Hprice rest. unfold how_many, total, rest. rewrite <- !sum_scal, <- !sum_minus.
  split; apply sum_le; intros i _; specialize (Hprice i); destruct (set i), (keep i); simpl;
    try specialize (Hprice eq_refl); lra.
Qed.

Section Leaving.
Variables (n m : nat) (r b : nat -> R) (v p : R).

Definition in_sight t i := negb (below (b t) (v * r i)).
Definition leaving := Graph (S n) m (fun i => if i =? n then 1 / p else r i)
  (fun i t => if i =? n then p * b t else indicator (in_sight t i)).

(** Resource i is in sight of arrival t just if v·r(i) ≤ b(t). *)
Lemma in_sight_spec t i : reflect (v * r i <= b t) (in_sight t i).
Proof. unfold in_sight. destruct (below_spec (b t) (v * r i)); constructor; lra. Qed.

Hypotheses (Hweights : forall i, 0 < r i) (Hbids : forall t, 0 < b t).
Hypotheses (Hfall : forall t, b (S t) <= b t) (Hp : 0 < p) (Hchance : p * b 0 <= 1).

(** The long shot's chances are positive, and none is above the first. *)
Lemma long_shot_chance t : 0 < p * b t <= p * b 0.
Proof.
  split; [now apply Rmult_lt_0_compat|]. induction t as [|t IH]; [lra|]. specialize (Hfall t). nra.
Qed.

(** The ladder whose resources leave play is in the general class. *)
Lemma leaving_stochastic : stochastic leaving.
Proof.
  split; simpl.
  - intros i. destruct (i =? n); apply Rlt_le; [apply Rdiv_lt_0_compat; lra | auto].
  - intros i t. pose proof (long_shot_chance t). destruct (i =? n); [lra | apply indicator_range].
Qed.

(** A sure resource in sight has probability 1 and weight r(i). *)
Lemma leaving_sure t i : (i < n)%nat -> in_sight t i = true ->
  prob leaving i t = 1 /\ weight leaving i = r i.
Proof. intros Hi Hsight. simpl. now rewrite (proj2 (Nat.eqb_neq i n)), Hsight by lia. Qed.

(** The long shot has probability p·b(t) and weight 1/p. *)
Lemma leaving_long_shot t : prob leaving n t = p * b t /\ weight leaving n = 1 / p.
Proof. simpl. now rewrite Nat.eqb_refl. Qed.

Local Lemma leaving_available t free i : (i < n)%nat ->
  available leaving t free i = free i && in_sight t i.
Proof.
  intros Hi. unfold available. simpl.
  rewrite (proj2 (Nat.eqb_neq i n)), (proj2 (Nat.ltb_lt i (S n))) by lia.
  destruct (in_sight t i); simpl; [rewrite below_true | rewrite below_false]; trivial; lra.
Qed.

Local Lemma value_after_long_shot A k t free past : (t + k <= m)%nat ->
  value leaving (follow A leaving (seq t k) (update free n false) past) <= sum n r.
Proof.
  intros Hend. eapply Rle_trans.
  - apply (prices_bound_value leaving leaving (fun _ => 0) (weight leaving) leaving_stochastic)
      with (waiting := fun _ => true);
      [intros; lra | apply leaving_stochastic | intros; lra | now apply follow_legal].
  - unfold total. simpl. rewrite update_same, sum_const, Rmult_0_r, Rplus_0_l, Rplus_0_r.
    apply sum_le. intros i Hi. rewrite (proj2 (Nat.eqb_neq i n)) by lia. specialize (Hweights i).
    destruct (update free n false i); lra.
Qed.

(** * One run *)

Variables (factor : nat -> R) (top markup : R).
Hypotheses (Htop : 0 < top) (Hlong : factor n <= top) (Hmarkup : 1 <= markup).
Hypotheses (Hforfeit : markup * v <= 1) (Hweak : factor n < top -> markup * v = 1).

Definition good i := negb (below (factor i) (v * top)).
Definition outscored t free :=
  forall j, (j < n)%nat -> free j = true -> in_sight t j = true -> r j * factor j < b t * top.

Inductive leaving_choice t (free : nat -> bool) : option nat -> Prop :=
| ToGood i (Hi : (i < n)%nat) (Hsight : in_sight t i = true) (Hgood : good i && free i = true) :
    leaving_choice t free (Some i)
| ToBad i (Hi : (i < n)%nat) (Hsight : in_sight t i = true) (Hbad : good i = false)
    (Hcheap : r i <= markup * b t) (Hall : outscored t free) : leaving_choice t free (Some i)
| ToLongShot (Hall : outscored t free) : leaving_choice t free (Some n).

Local Lemma leaving_ask t free past : free n = true ->
  leaving_choice t free (ask (scaled_greedy factor) leaving t free past).
Proof.
  intros Hthere. rewrite ask_scaled_greedy. destruct (leaving_long_shot t) as [Hprob Hweight].
  set (score := fun i => prob leaving i t * weight leaving i * factor i).
  assert (Hbid : score n = b t * factor n) by (unfold score; rewrite Hprob, Hweight; field; lra).
  assert (Hsure : forall j, (j < n)%nat -> in_sight t j = true -> score j = r j * factor j).
  { intros j Hj Hsight. unfold score. destruct (leaving_sure t j Hj Hsight) as [-> ->]. ring. }
  assert (Hopen : available leaving t free n = true).
  { apply available_iff. rewrite Hprob. repeat split; auto. apply long_shot_chance. }
  change (resources leaving) with (S n). pose proof (Hbids t) as Hsign.
  destruct (best_spec (S n) (available leaving t free) score) as [Hnone|i Hi Hok Hbeats].
  { now rewrite Hnone in Hopen by lia. }
  assert (Hrivals :
    forall j, (j < n)%nat -> free j = true -> in_sight t j = true -> beats score i j).
  { intros j Hj Hfree Hsight. apply Hbeats; [lia|]. now rewrite leaving_available, Hfree. }
  destruct (Nat.eq_dec i n) as [->|Hne].
  - apply ToLongShot. intros j Hj Hfree Hsight. rewrite <- Hsure by assumption.
    destruct (Hrivals j Hj Hfree Hsight) as [Hless|[_ Hlater]]; [nra | lia].
  - rewrite leaving_available in Hok by lia. apply andb_true_iff in Hok as [Hfree Hsight].
    destruct (good i) eqn:Hgood; [apply ToGood; [lia | exact Hsight | now rewrite Hgood]|].
    assert (Hlight : v * r i <= b t) by now destruct (in_sight_spec t i).
    assert (Hlow : score i < b t * top).
    { rewrite Hsure by (assumption || lia). unfold good in Hgood. specialize (Hweights i).
      destruct (below_spec (factor i) (v * top)); [nra | discriminate]. }
    apply ToBad; trivial; [lia| |].
    + pose proof (beats_le _ _ _ (Hbeats n ltac:(lia) Hopen)) as Hwins.
      assert (Hfull : markup * v = 1) by (apply Hweak; nra).
      apply (Rmult_le_compat_l markup) in Hlight; [|lra]. rewrite <- Rmult_assoc, Hfull in Hlight.
      lra.
    + intros j Hj Hfreej Hsightj. rewrite <- Hsure by assumption.
      pose proof (beats_le _ _ _ (Hrivals j Hj Hfreej Hsightj)). lra.
Qed.

(** The good resources that reach the level of arrival t fall short of t + 1 by at most a line. *)
Variables (start slope : R) (Hstart : 0 <= start) (Hslope : 0 <= slope).
Hypothesis Hline : forall t, (t < m)%nat ->
  INR (S t) - total n good (fun i => reaches (b t * top) (r i * factor i)) <=
  start + slope * INR (S t).

(** [stock] is the good resources that may still be used. *)
Let room t stock := start + slope * INR t - INR t + how_many n good - how_many n stock.
Let stocks t (free stock : nat -> bool) :=
  forall i, (i < n)%nat -> in_sight t i = true -> stock i = good i && free i.
Let still_to_earn t stock := total n stock r + markup * b t * room t stock +
  markup * slope * (sum m b - sum t b).

Local Lemma room_when_outscored t free stock :
  (t < m)%nat -> stocks t free stock -> outscored t free ->
  0 <= room (S t) (fun i => stock i && in_sight t i).
Proof.
  intros Ht%Hline Hstock Hall. unfold room.
  enough (total n good (fun i => reaches (b t * top) (r i * factor i)) +
          how_many n (fun i => stock i && in_sight t i) <= how_many n good) by lra.
  unfold how_many, total. rewrite <- sum_plus. apply sum_le. intros i Hi.
  specialize (Hstock i Hi). specialize (Hall i Hi).
  pose proof (reaches_range (b t * top) (r i * factor i)). destruct (in_sight t i).
  - rewrite Hstock by reflexivity. destruct (good i), (free i); simpl; try lra.
    unfold reaches. rewrite below_true by auto. lra.
  - rewrite andb_false_r. destruct (good i); lra.
Qed.

Local Lemma leaving_follow k : forall t free stock past, (t + k = m)%nat -> free n = true ->
  stocks t free stock -> 0 <= room t stock ->
  value leaving (follow (scaled_greedy factor) leaving (seq t k) free past) <=
  still_to_earn t stock + INR k * (p * b 0 * sum n r).
Proof.
  assert (Hsign : forall i, 0 <= r i) by auto using Rlt_le.
  assert (Hsum : 0 <= sum n r) by now apply sum_nonneg.
  induction k as [|k IH]; intros t free stock past Hend Hthere Hstock Hroom; pose proof (Hbids t).
  { replace t with m in * by lia. pose proof (total_nonneg n stock r Hsign). unfold still_to_earn.
    simpl.
    assert (0 <= markup * b m) by nra. nra. }
  destruct (total_shrink n stock (in_sight t) r (markup * b t)) as [Hfewer Hshrink].
  { intros i. specialize (Hsign i). destruct (in_sight_spec t i); [discriminate | nra]. }
  pose proof (room_when_outscored t free stock ltac:(lia) Hstock) as Hspare.
  set (rest := fun i => stock i && in_sight t i) in *.
  assert (Hrest : stocks (S t) free rest).
  { intros i Hi Hsight. specialize (Hfall t). specialize (Hstock i Hi). unfold rest.
    destruct (in_sight_spec (S t) i), (in_sight_spec t i); try discriminate; [|lra].
    now rewrite andb_true_r, Hstock. }
  assert (Hnext : forall free' stock' past', free' n = true -> stocks (S t) free' stock' ->
    0 <= room (S t) stock' ->
    value leaving (follow (scaled_greedy factor) leaving (seq (S t) k) free' past') <=
    total n stock' r + markup * b t * (room t stock' - 1) + markup * slope * (sum m b - sum t b) +
    INR k * (p * b 0 * sum n r)).
  { intros free' stock' past' Hthere' Hstock' Hroom'.
    eapply Rle_trans; [apply (IH _ _ stock'); trivial; lia|]. specialize (Hfall t).
    assert (Hcheaper : markup * b (S t) * room (S t) stock' <= markup * b t * room (S t) stock')
      by (apply Rmult_le_compat_r; [exact Hroom' | clear - Hfall Hmarkup; nra]).
    unfold still_to_earn, room in *. rewrite S_INR in *. cbn [sum]. lra. }
  pose proof (long_shot_chance t) as Hrare.
  assert (Hrisk : 0 <= p * b 0 * sum n r) by (apply Rmult_le_pos; lra).
  cbn [seq follow]. rewrite S_INR. destruct (leaving_ask t free past Hthere); cbn [value].
  - assert (Hin : rest i = true) by (unfold rest; now rewrite Hstock, Hgood).
    destruct (leaving_sure t i Hi Hsight) as [-> ->].
    specialize (Hnext (update free i false) (update rest i false) ((t, i) :: past)).
    unfold still_to_earn, room, how_many in *. rewrite update_other, S_INR, !total_remove in Hnext
      by (assumption || lia).
    refine (_ (Hnext Hthere _ _)); [lra| |lra]. intros j Hj. unfold update.
    destruct (j =? i); [now rewrite andb_false_r | now apply Hrest].
  - destruct (leaving_sure t i Hi Hsight) as [-> ->].
    refine (_ (Hnext (update free i false) rest ((t, i) :: past) _ _ (Hspare Hall))).
    + unfold still_to_earn, room. lra.
    + now rewrite update_other by lia.
    + intros j Hj Hsightj. rewrite Hrest by assumption. unfold update.
      destruct (Nat.eqb_spec j i) as [->|]; [now rewrite Hbad | reflexivity].
  - destruct (leaving_long_shot t) as [-> ->].
    specialize (Hnext free rest ((t, n) :: past) Hthere Hrest (Hspare Hall)).
    pose proof (value_after_long_shot (scaled_greedy factor) k (S t) free ((t, n) :: past)
                  ltac:(lia)) as Hyes.
    set (yes := value _ (follow _ _ _ (update _ _ _) _)) in *.
    set (no := value _ (follow _ _ _ free _)) in *.
    assert (Hno : 0 <= no) by apply value_nonneg, leaving_stochastic.
    apply Rle_trans with (markup * b t + p * b 0 * sum n r + no);
      [|unfold still_to_earn, room in *; lra].
    replace (p * b t * (1 / p + yes)) with (b t + p * b t * yes) by (field; lra).
    assert (b t <= markup * b t) by (clear - Hmarkup H; nra). clear - H0 Hno Hyes Hrare Hsum. nra.
Qed.

(** A greedy rule earns at most the good weight, a multiple of the bids, and a term of order p. *)
Theorem leaving_earns : earns (scaled_greedy factor) leaving <=
  total n good r + markup * (b 0 * start + slope * sum m b) + INR m * (p * b 0 * sum n r).
Proof.
  eapply Rle_trans; [apply (leaving_follow m 0 _ good); trivial|].
  - intros i _ _. now rewrite andb_true_r.
  - unfold room. simpl. lra.
  - unfold still_to_earn, room. simpl. lra.
Qed.

End Leaving.
