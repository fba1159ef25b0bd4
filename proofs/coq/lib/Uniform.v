(** A member of a finite set, drawn uniformly, and then a random object that depends on it. *)

From Matchproof Require Export Policies.

Definition size k (set : nat -> bool) := total k set (fun _ => 1).

(** The total of one price is that price times the size of the set. *)
Lemma total_const k set c : total k set (fun _ => c) = c * size k set.
Proof.
  unfold size, total. rewrite <- sum_scal. apply sum_ext. intros j _. destruct (set j); ring.
Qed.

(** Totals compare member by member. *)
Lemma total_le k set f h : (forall j, (j < k)%nat -> set j = true -> f j <= h j) ->
  total k set f <= total k set h.
Proof. intros Hle. apply sum_le. intros j Hj. destruct (set j) eqn:Hset; [auto | lra]. Qed.

(** Prices that agree on a set have the same total. *)
Lemma total_ext k set f h : (forall j, (j < k)%nat -> set j = true -> f j = h j) ->
  total k set f = total k set h.
Proof. intros Heq. apply sum_ext. intros j Hj. destruct (set j) eqn:Hset; auto. Qed.

(** The total of a + b·f, from the size of the set and the total of f. *)
Lemma total_affine k set a b f :
  total k set (fun j => a + b * f j) = a * size k set + b * total k set f.
Proof.
  unfold size, total. rewrite <- !sum_scal, <- sum_plus. apply sum_ext.
  intros j _. destruct (set j); ring.
Qed.

(** Taking a member out of a set lowers its size by 1. *)
Lemma size_remove k set i n : (i < k)%nat -> set i = true -> size k set = INR (S n) ->
  size k (update set i false) = INR n.
Proof.
  unfold size. intros Hi Hset Hsize. rewrite total_remove, Hsize, S_INR by assumption. ring.
Qed.

(** A set of size 0 has no member. *)
Lemma size_zero k set i : size k set = 0 -> (i < k)%nat -> set i = false.
Proof.
  intros Hsize Hi. destruct (set i) eqn:Hset; [|reflexivity].
  pose proof (total_nonneg k (update set i false) (fun _ => 1) (fun _ => Rle_0_1)) as Hrest.
  rewrite total_remove in Hrest by assumption. unfold size in Hsize. lra.
Qed.

Section Uniform.
Context {A : Type} (k : nat) (set : nat -> bool) (D : nat -> random A).

Definition uniform : random A :=
  flat_map (fun j => map (fun '(q, a) => (/ size k set * q, a)) (D j)) (filter set (seq 0 k)).

(** The mean after a uniform draw is the average of the members' means. *)
Lemma E_uniform f : E uniform f = / size k set * total k set (fun j => E (D j) f).
Proof.
  unfold uniform, total. generalize (/ size k set). intros c.
  induction k as [|j IH]; [simpl; ring|].
  rewrite seq_S, filter_app, flat_map_app, E_app, IH. simpl.
  rewrite Rmult_plus_distr_l. f_equal. destruct (set j); simpl; [rewrite app_nil_r | ring].
  induction (D j) as [|[q a] rest IHrest]; simpl; [|rewrite IHrest]; ring.
Qed.

Local Lemma In_uniform q a : In (q, a) uniform ->
  exists j q', (j < k)%nat /\ set j = true /\ In (q', a) (D j) /\ q = / size k set * q'.
Proof.
  intros (j & [Hj%in_seq Hset]%filter_In & Hin)%in_flat_map.
  apply in_map_iff in Hin as ([q' a'] & [= <- ->] & Hin). exists j, q'. intuition.
Qed.

Hypothesis Hsize : 0 < size k set.

(** A possible outcome after a uniform draw is possible for some member. *)
Lemma possible_uniform a : possible uniform a ->
  exists j, (j < k)%nat /\ set j = true /\ possible (D j) a.
Proof.
  intros (q & (j & q' & Hj & Hset & Hin & ->)%In_uniform & Hq).
  pose proof (Rinv_0_lt_compat _ Hsize). exists j. repeat split; trivial.
  exists q'. split; [exact Hin | nra].
Qed.

(** A uniform draw among distributions is a distribution. *)
Lemma distribution_uniform :
  (forall j, (j < k)%nat -> set j = true -> distribution (D j)) -> distribution uniform.
Proof.
  intros HD. split.
  - intros q a (j & q' & Hj & Hset & Hin & ->)%In_uniform.
    apply Rmult_le_pos; [now apply Rlt_le, Rinv_0_lt_compat|].
    now apply (proj1 (HD j Hj Hset) q' a).
  - rewrite E_uniform, (total_ext _ _ _ (fun _ => 1)) by now apply HD.
    now apply Rinv_l, Rgt_not_eq.
Qed.

End Uniform.
