(** Comparisons, updates, finite sums and suprema. *)

From Coq Require Export Lra Lia Psatz FunctionalExtensionality.
From Matchproof Require Export Model.

(** [below a b] is true just if a < b. *)
Lemma below_spec a b : reflect (a < b) (below a b).
Proof. unfold below. destruct (Rlt_dec a b); constructor; assumption. Qed.

(** [below a b] is true if a < b. *)
Lemma below_true a b : a < b -> below a b = true.
Proof. destruct (below_spec a b); [reflexivity | contradiction]. Qed.

(** [below a b] is false if b ≤ a. *)
Lemma below_false a b : b <= a -> below a b = false.
Proof. destruct (below_spec a b); [lra | reflexivity]. Qed.

(** Equivalent comparisons give the same answer. *)
Lemma below_iff a b c d : (a < b <-> c < d) -> below a b = below c d.
Proof. destruct (below_spec a b), (below_spec c d); tauto. Qed.

(** An indicator lies in [0, 1]. *)
Lemma indicator_range b : 0 <= indicator b <= 1.
Proof. destruct b; simpl; lra. Qed.

(** An updated function has the new value at the updated place. *)
Lemma update_same {A} (f : nat -> A) i a : update f i a i = a.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

(** An updated function has its old values elsewhere. *)
Lemma update_other {A} (f : nat -> A) i j a : j <> i -> update f i a j = f j.
Proof. unfold update. now destruct (Nat.eqb_spec j i). Qed.

(** Of two updates in one place, only the later counts. *)
Lemma update_twice {A} (f : nat -> A) i a b : update (update f i a) i b = update f i b.
Proof. extensionality j. unfold update. now destruct (j =? i). Qed.

(** Updates in different places may be swapped. *)
Lemma update_swap {A} (f : nat -> A) i j a b :
  i <> j -> update (update f i a) j b = update (update f j b) i a.
Proof.
  intros Hij. extensionality k. unfold update.
  destruct (Nat.eqb_spec k j), (Nat.eqb_spec k i); congruence.
Qed.

(** * Sums *)

(** Sums compare term by term. *)
Lemma sum_le k f h : (forall j, (j < k)%nat -> f j <= h j) -> sum k f <= sum k h.
Proof.
  induction k as [|k IH]; intros Hle; simpl; [lra|].
  apply Rplus_le_compat; auto.
Qed.

(** Sums with equal terms are equal. *)
Lemma sum_ext k f h : (forall j, (j < k)%nat -> f j = h j) -> sum k f = sum k h.
Proof. intros Heq. apply Rle_antisym; apply sum_le; intros j Hj; rewrite Heq by exact Hj; lra. Qed.

(** k equal terms sum to k times the term. *)
Lemma sum_const k c : sum k (fun _ => c) = INR k * c.
Proof. induction k as [|k IH]; [simpl; ring|]. rewrite S_INR. simpl sum. rewrite IH. ring. Qed.

(** A sum of zeros is 0. *)
Lemma sum_zero k f : (forall j, (j < k)%nat -> f j = 0) -> sum k f = 0.
Proof. intros Hf. rewrite (sum_ext _ _ _ Hf), sum_const. ring. Qed.

(** A sum of terms that are not negative is not negative. *)
Lemma sum_nonneg k f : (forall j, (j < k)%nat -> 0 <= f j) -> 0 <= sum k f.
Proof. intros Hf. rewrite <- (sum_zero k (fun _ => 0)) by reflexivity. now apply sum_le. Qed.

(** A sum of sums splits in two. *)
Lemma sum_plus k f h : sum k (fun j => f j + h j) = sum k f + sum k h.
Proof. induction k; simpl; lra. Qed.

(** A sum of differences is the difference of the sums. *)
Lemma sum_minus k f h : sum k (fun j => f j - h j) = sum k f - sum k h.
Proof. induction k; simpl; lra. Qed.

(** A constant factor comes out of a sum. *)
Lemma sum_scal k c f : sum k (fun j => c * f j) = c * sum k f.
Proof. induction k as [|k IH]; simpl; [|rewrite IH]; ring. Qed.

(** Two finite sums may be swapped. *)
Lemma sum_swap k l (f : nat -> nat -> R) :
  sum k (fun i => sum l (f i)) = sum l (fun j => sum k (fun i => f i j)).
Proof.
  induction k as [|k IH]; simpl.
  - now rewrite sum_zero.
  - now rewrite sum_plus, IH.
Qed.

(** A sum of k + l terms is that of the first k and that of the next l. *)
Lemma sum_split k l f : sum (k + l) f = sum k f + sum l (fun j => f (k + j)%nat).
Proof.
  induction l as [|l IH].
  - rewrite Nat.add_0_r. simpl. lra.
  - rewrite Nat.add_succ_r. simpl. lra.
Qed.

(** A sum is its first term and the sum of the others. *)
Lemma sum_first k f : sum (S k) f = f 0%nat + sum k (fun j => f (S j)).
Proof. change (S k) with (1 + k)%nat. rewrite sum_split. simpl. lra. Qed.

(** A sum of successive differences is the last value less the first. *)
Lemma sum_telescope k f : sum k (fun j => f (S j) - f j) = f k - f 0%nat.
Proof. induction k; simpl; lra. Qed.

(** The triangle inequality for a finite sum. *)
Lemma sum_abs k f : Rabs (sum k f) <= sum k (fun j => Rabs (f j)).
Proof.
  induction k as [|k IH]; simpl.
  - rewrite Rabs_R0. lra.
  - pose proof (Rabs_triang (sum k f) (f k)). lra.
Qed.

(** Two sums whose terms differ in one place. *)
Lemma sum_change k f h i : (i < k)%nat -> (forall j, (j < k)%nat -> j <> i -> f j = h j) ->
  sum k f = sum k h + (f i - h i).
Proof.
  induction k as [|k IH]; intros Hi Hsame; [lia|]. simpl.
  destruct (Nat.eq_dec i k) as [->|Hne].
  - rewrite (sum_ext k f h); [lra|]. intros j Hj. apply Hsame; lia.
  - rewrite IH, (Hsame k); [lra|lia..|]. intros j Hj. apply Hsame; lia.
Qed.

(** A sum whose other terms are 0 is its term i. *)
Lemma sum_single k f i : (i < k)%nat -> (forall j, (j < k)%nat -> j <> i -> f j = 0) ->
  sum k f = f i.
Proof. intros Hi Hf. rewrite (sum_change k f (fun _ => 0) i Hi Hf), sum_const. ring. Qed.

(** A sum that keeps only its term i is that term, or 0 if i is out of range. *)
Lemma sum_at k i f : sum k (fun j => if i =? j then f j else 0) = if i <? k then f i else 0.
Proof.
  destruct (Nat.ltb_spec i k) as [Hi|Hi].
  - rewrite (sum_single _ _ i Hi), Nat.eqb_refl; [reflexivity|].
    intros j _ Hj. destruct (Nat.eqb_spec i j); congruence.
  - apply sum_zero. intros j Hj. destruct (Nat.eqb_spec i j); [lia | reflexivity].
Qed.

(** If no term is negative, each is at most the sum. *)
Lemma term_le_sum k f i : (i < k)%nat -> (forall j, (j < k)%nat -> 0 <= f j) -> f i <= sum k f.
Proof.
  intros Hi Hf. rewrite (sum_change k f (update f i 0) i Hi), update_same.
  - enough (0 <= sum k (update f i 0)) by lra.
    apply sum_nonneg. intros j Hj. unfold update. destruct (j =? i); [lra | auto].
  - intros j _ Hj. now rewrite update_other.
Qed.

(** * Suprema *)

(** A supremum lies between any of its values and any upper bound. *)
Lemma sup_spec {A} (P : A -> Prop) f a bound : P a -> (forall b, P b -> f b <= bound) ->
  f a <= sup P f <= bound.
Proof.
  intros Ha Hbound. unfold sup.
  destruct (Lub_Rbar_correct (fun v => exists a, P a /\ v = f a)) as [Hupper Hleast].
  specialize (Hupper (f a) (ex_intro _ a (conj Ha eq_refl))).
  assert (Hle : Rbar_le (Lub_Rbar (fun v => exists a, P a /\ v = f a)) bound).
  { apply Hleast. intros v (b & Hb & ->). now apply Hbound. }
  destruct (Lub_Rbar _); simpl in *; tauto.
Qed.
