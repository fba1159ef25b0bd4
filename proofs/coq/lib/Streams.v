(** Graphs with unit weights and one probability, given as a stream: the list of the arrivals'
    neighbourhoods. An online algorithm cannot tell apart two streams that agree so far. So what it
    earns from a random stream is bounded backwards, one arrival at a time, by a potential. *)

From Matchproof Require Export Uniform.

Definition stream := list (nat -> bool).
Definition only (i : nat) := Nat.eqb i.

Section Streams.
Variables (N M : nat) (p : R).
Hypothesis Hp : 0 <= p <= 1.

Definition stream_prob (l : stream) i t := if nth t l (fun _ => false) i then p else 0.
Definition stream_graph l := Graph N M (fun _ => 1) (stream_prob l).

(** The graph of a stream has identical probabilities. *)
Lemma stream_identical l : identical (stream_graph l) p.
Proof.
  unfold identical, per_arrival, factored, stochastic, probabilities, edge. simpl.
  unfold stream_prob. repeat split; intros; try destruct (nth _ _ _ _); lra.
Qed.

(** An algorithm's choice does not depend on the later arrivals. *)
Lemma ask_ignores_later A seen s l free past :
  ask A (stream_graph (seen ++ s :: l)) (length seen) free past =
  ask A (stream_graph (seen ++ [s])) (length seen) free past.
Proof.
  unfold ask, available, keep, with_prob. simpl. unfold stream_prob. rewrite !nth_middle.
  erewrite (f_equal (Graph N M _)); [reflexivity|]. extensionality i. extensionality t.
  destruct (Nat.leb_spec t (length seen)) as [Ht|]; [|reflexivity].
  change (s :: l) with ([s] ++ l).
  rewrite app_assoc, (app_nth1 (seen ++ [s])); [reflexivity|]. rewrite app_length. simpl. lia.
Qed.

(** What A earns from the arrivals l, when they come after the arrivals [seen]. *)
Definition earns_after A seen free past (l : stream) :=
  let G := stream_graph (seen ++ l) in
  value G (follow A G (seq (length seen) (length l)) free past).

Local Lemma earns_after_cons A seen free past s l :
  earns_after A seen free past (s :: l) =
  match ask A (stream_graph (seen ++ [s])) (length seen) free past with
  | None => earns_after A (seen ++ [s]) free past l
  | Some i => let past' := (length seen, i) :: past in let chance := if s i then p else 0 in
      chance * (1 + earns_after A (seen ++ [s]) (update free i false) past' l) +
      (1 - chance) * earns_after A (seen ++ [s]) free past' l
  end.
Proof.
  unfold earns_after. rewrite <- app_assoc, app_length, Nat.add_1_r. simpl.
  rewrite ask_ignores_later. destruct (ask _ _ _ _ _) as [i|]; [|reflexivity].
  simpl. unfold stream_prob. now rewrite nth_middle.
Qed.

(** Whatever came before, no algorithm earns more from D than V of the free resources. *)
Definition caps (V : (nat -> bool) -> R) (D : random stream) :=
  distribution D /\ forall A seen free past, E D (earns_after A seen free past) <= V free.

(** Any higher potential is a cap too. *)
Lemma caps_weaken V V' D : caps V D -> (forall free, V free <= V' free) -> caps V' D.
Proof.
  intros [HD HV] Hle. split; [exact HD|]. intros. eapply Rle_trans; [apply HV | apply Hle].
Qed.

(** The empty stream is capped by 0. *)
Lemma caps_nil : caps (fun _ => 0) [(1, [])].
Proof.
  split; [split|]; unfold earns_after; simpl; [|ring|intros; lra]. intros q l [[= <- _]|[]]. lra.
Qed.

(** A potential caps one more arrival if it covers both passing and every match. *)
Lemma caps_cons V V' s D : caps V D -> (forall free, V free <= V' free) ->
  (forall free i, (i < N)%nat -> s i = true -> free i = true ->
                  p * (1 + V (update free i false)) + (1 - p) * V free <= V' free) ->
  caps V' (image (cons s) D).
Proof.
  intros [HD HV] Hpass Hmatch. split; [now apply distribution_image|]. intros A seen free past.
  rewrite E_image, (E_ext _ _ _ (earns_after_cons A seen free past s)).
  destruct (ask _ _ _ _ _) as [i|] eqn:Hask; [|eapply Rle_trans; [apply HV | apply Hpass]].
  apply ask_available, available_iff in Hask as (Hi & Hfree & Hedge).
  simpl in *. unfold stream_prob in Hedge. rewrite nth_middle in Hedge.
  destruct (s i) eqn:Hs; [|lra]. eapply Rle_trans; [|now apply (Hmatch free i)].
  rewrite E_plus, !E_scal, E_plus, E_const by exact HD.
  apply Rplus_le_compat; apply Rmult_le_compat_l; try lra; [apply Rplus_le_compat_l|]; apply HV.
Qed.

(** The average of the caps is a cap for a stream that is chosen uniformly. *)
Lemma caps_uniform V set D : 0 < size N set ->
  (forall i, (i < N)%nat -> set i = true -> caps (V i) (D i)) ->
  caps (fun free => / size N set * total N set (fun i => V i free)) (uniform N set D).
Proof.
  intros Hsize HD. split; [apply distribution_uniform; [exact Hsize | now apply HD]|].
  intros A seen free past. rewrite E_uniform.
  apply Rmult_le_compat_l; [now apply Rlt_le, Rinv_0_lt_compat|].
  apply total_le. intros i Hi Hset. now apply HD.
Qed.

(** * Blocks of like arrivals *)

Definition block s n : random stream -> random stream := image (app (repeat s n)).

Local Lemma caps_block (V : nat -> (nat -> bool) -> R) s D : caps (V 0%nat) D ->
  (forall n D', caps (V n) D' -> caps (V (S n)) (image (cons s) D')) ->
  forall n, caps (V n) (block s n D).
Proof.
  intros HD Hstep. unfold block, image in *. induction n as [|n IH].
  - rewrite (map_ext _ (fun x => x)), map_id; [exact HD | now intros []].
  - apply Hstep in IH. rewrite map_map in IH. erewrite map_ext; [exact IH | now intros []].
Qed.

Definition free_in (set free : nat -> bool) := total N set (fun i => indicator (free i)).

Local Lemma free_in_update set free i : (i < N)%nat -> free i = true ->
  free_in set (update free i false) = free_in set free - indicator (set i).
Proof.
  intros Hi Hfree. unfold free_in, total.
  rewrite (sum_change N _ (fun j => if set j then indicator (free j) else 0) i Hi).
  - rewrite update_same, Hfree. destruct (set i); simpl; ring.
  - intros j _ Hj. now rewrite update_other.
Qed.

(** If each free member of a set is worth b later on, a match with one gains only p·(1 − b). *)
Lemma caps_shared_block a b set D n : b <= 1 -> caps (fun free => a + b * free_in set free) D ->
  caps (fun free => a + INR n * p * (1 - b) + b * free_in set free) (block set n D).
Proof.
  intros Hb HD. revert n. apply caps_block.
  - apply (caps_weaken _ _ _ HD). intros free. simpl. lra.
  - intros n D' HD'. rewrite S_INR. apply (caps_cons _ _ _ _ HD'); [intros; nra|].
    intros free i Hi Hset Hfree. rewrite free_in_update, Hset by assumption. simpl. lra.
Qed.

(** n arrivals of its own are worth 1 − (1 − p)^n to a free resource that is worth nothing later. *)
Lemma caps_own_block b set i D n : set i = false -> caps (fun free => b * free_in set free) D ->
  caps (fun free => b * free_in set free + (1 - (1 - p) ^ n) * indicator (free i))
       (block (only i) n D).
Proof.
  intros Hset HD. revert n. apply caps_block.
  - apply (caps_weaken _ _ _ HD). intros free. simpl. lra.
  - intros n D' HD'. apply (caps_cons _ _ _ _ HD').
    + intros free. assert (0 <= (1 - p) ^ n) by (apply pow_le; lra). destruct (free i); simpl; nra.
    + intros free j Hj <-%Nat.eqb_eq Hfree.
      rewrite free_in_update, update_same, Hset, Hfree by assumption. simpl. lra.
Qed.

End Streams.
