(** The mean over the seeds. For tame functions it exists, is linear and monotone, and may start
    with any one seed. *)

From Matchproof Require Export Tame.

Implicit Types f h : (nat -> R) -> R.

(** The mean over the first k seeds, as a function of the others. *)
Fixpoint integrate_first k f : (nat -> R) -> R :=
  match k with 0%nat => f | S j => integrate j (integrate_first j f) end.

Local Lemma tame_integrate_first k f : tame f -> tame (integrate_first k f).
Proof. intros Hf. induction k; simpl; auto with tame. Qed.

Local Lemma integrate_first_fix_seed k f i z y : (k <= i)%nat ->
  integrate_first k (fun x => f (update x i z)) y = integrate_first k f (update y i z).
Proof.
  revert y. induction k as [|k IH]; intros y Hi; simpl; [reflexivity|].
  apply RInt_ext. intros a _. now rewrite IH, update_swap by lia.
Qed.

Local Lemma mean_integrate_first k f : mean k f = integrate_first k f (fun _ => 0).
Proof.
  revert f. induction k as [|k IH]; intros f; simpl; [reflexivity|].
  apply RInt_ext. intros z _. now rewrite IH, integrate_first_fix_seed.
Qed.

(** The mean of a tame function over k seeds has an integral over the next seed. *)
Lemma mean_integrable k f : tame f -> ex_RInt (fun z => mean k (fun y => f (update y k z))) 0 1.
Proof.
  intros Hf. apply (ex_RInt_ext (fun z => integrate_first k f (update (fun _ => 0) k z))).
  - intros z _. now rewrite mean_integrate_first, integrate_first_fix_seed.
  - apply tame_integrable; auto using tame_integrate_first.
Qed.

(** A tame function has a mean. *)
Theorem tame_has_mean k f : tame f -> has_mean k f.
Proof.
  revert f. induction k as [|k IH]; intros f Hf; simpl; auto using mean_integrable with tame.
Qed.

(** Seeds equal to 0 or 1 do not count. *)
Definition inner k y := cube y /\ forall i, (i < k)%nat -> 0 < y i < 1.

Local Lemma inner_zero : inner 0 (fun _ => 0).
Proof. split; [apply cube_zero | lia]. Qed.

Local Lemma inner_update k y z : inner k y -> 0 < z < 1 -> inner (S k) (update y k z).
Proof.
  intros [Hy Hinner] Hz. split; [apply cube_update; [exact Hy | lra]|].
  intros i Hi. unfold update. destruct (Nat.eqb_spec i k); [exact Hz | apply Hinner; lia].
Qed.

(** Functions that agree on the inner seeds have the same mean. *)
Lemma mean_ext k f h : (forall y, inner k y -> f y = h y) -> mean k f = mean k h.
Proof.
  revert f h. induction k as [|k IH]; intros f h Heq; simpl; [apply Heq, inner_zero|].
  apply RInt_inside; [lra|]. auto using inner_update.
Qed.

(** The mean of tame functions is monotone, and only the inner seeds count. *)
Lemma mean_le k f h :
  tame f -> tame h -> (forall y, inner k y -> f y <= h y) -> mean k f <= mean k h.
Proof.
  revert f h. induction k as [|k IH]; intros f h Hf Hh Hle; simpl; [apply Hle, inner_zero|].
  apply RInt_le; [lra | now apply mean_integrable.. |]. intros z Hz.
  apply IH; [apply tame_fix_seed; [lra | assumption].. | auto using inner_update].
Qed.

(** A constant is its own mean. *)
Lemma mean_const k c : mean k (fun _ => c) = c.
Proof. induction k as [|k IH]; simpl; [|rewrite IH, RInt_Rconst]; ring. Qed.

(** The mean of a sum of two tame functions is the sum of their means. *)
Lemma mean_plus k f h : tame f -> tame h -> mean k (fun y => f y + h y) = mean k f + mean k h.
Proof.
  revert f h. induction k as [|k IH]; intros f h Hf Hh; simpl; [reflexivity|].
  rewrite <- RInt_Rplus by now apply mean_integrable.
  apply RInt_inside; [lra|]. intros z Hz. apply IH; (apply tame_fix_seed; [lra | assumption]).
Qed.

(** A constant factor comes out of the mean of a tame function. *)
Lemma mean_scal k c f : tame f -> mean k (fun y => c * f y) = c * mean k f.
Proof.
  revert f. induction k as [|k IH]; intros f Hf; simpl; [reflexivity|].
  rewrite <- RInt_Rmult by now apply mean_integrable.
  apply RInt_inside; [lra|]. intros z Hz. apply IH, tame_fix_seed; [lra | assumption].
Qed.

(** The mean of a difference of tame functions is the difference of their means. *)
Lemma mean_minus k f h : tame f -> tame h -> mean k (fun y => f y - h y) = mean k f - mean k h.
Proof.
  intros Hf Hh. rewrite (mean_ext k _ (fun y => f y + -1 * h y)) by (intros; ring).
  rewrite mean_plus, mean_scal by auto with tame. ring.
Qed.

(** The mean over the seeds and a finite sum may be swapped. *)
Lemma mean_sum k l (f : nat -> (nat -> R) -> R) : (forall j, (j < l)%nat -> tame (f j)) ->
  mean k (fun y => sum l (fun j => f j y)) = sum l (fun j => mean k (f j)).
Proof.
  induction l as [|l IH]; intros Hf; simpl; [apply mean_const|].
  rewrite mean_plus, IH; auto with tame.
Qed.

(** The mean over the seeds and the mean over a finite random object may be swapped. *)
Lemma mean_E {A} k (D : random A) (f : A -> (nat -> R) -> R) : (forall a, tame (f a)) ->
  mean k (fun y => E D (fun a => f a y)) = E D (fun a => mean k (f a)).
Proof.
  intros Hf. induction D as [|[q a] D IH]; simpl; [apply mean_const|].
  rewrite mean_plus, mean_scal, IH; auto with tame.
Qed.

(** A lower bound on a tame function is one on its mean. *)
Lemma mean_at_least k c f : tame f -> (forall y, inner k y -> c <= f y) -> c <= mean k f.
Proof. intros Hf Hle. rewrite <- (mean_const k c). apply mean_le; auto with tame. Qed.

(** An upper bound on a tame function is one on its mean. *)
Lemma mean_at_most k c f : tame f -> (forall y, inner k y -> f y <= c) -> mean k f <= c.
Proof. intros Hf Hle. rewrite <- (mean_const k c). apply mean_le; auto with tame. Qed.

(** * Fubini *)

Local Lemma integrate_ext i f h y : cube y -> (forall x, cube x -> f x = h x) ->
  integrate i f y = integrate i h y.
Proof.
  intros Hy Heq. apply RInt_inside; [lra|]. intros z Hz. apply Heq, cube_update; trivial; lra.
Qed.

Local Lemma integrate_first_swap k i f : tame f -> forall y, cube y ->
  integrate_first k (integrate i f) y = integrate i (integrate_first k f) y.
Proof.
  intros Hf. induction k as [|k IH]; intros y Hy; simpl; [reflexivity|].
  rewrite (integrate_ext _ _ _ y Hy IH). apply integrate_swap; auto using tame_integrate_first.
Qed.

(** The mean over the seeds may start with any one of them. *)
Theorem mean_integrate k i f : (i < k)%nat -> tame f -> mean k (integrate i f) = mean k f.
Proof.
  intros Hi Hf. rewrite !mean_integrate_first. generalize (fun _ : nat => 0), cube_zero.
  induction k as [|k IH]; intros y Hy; [lia|]. simpl.
  destruct (Nat.eq_dec i k) as [->|Hne].
  - rewrite (integrate_ext _ _ _ y Hy (integrate_first_swap k k f Hf)). unfold integrate at 1.
    rewrite (RInt_ext _ (fun _ => integrate k (integrate_first k f) y)), RInt_Rconst; [ring|].
    intros. apply integrate_ignores_seed.
  - apply integrate_ext; [exact Hy|]. apply IH. lia.
Qed.

(** The mean of a function of one seed is its integral over [0, 1]. *)
Lemma mean_one_seed k i (g : R -> R) : (i < k)%nat -> tame (fun y => g (y i)) ->
  mean k (fun y => g (y i)) = RInt g 0 1.
Proof.
  intros Hi Hg. rewrite <- (mean_integrate k i), <- (mean_const k (RInt g 0 1)) by assumption.
  apply mean_ext. intros y _. apply RInt_ext. intros z _. now rewrite update_same.
Qed.

(** A seed is independent of a function that ignores it. *)
Lemma mean_independent k i (g : R -> R) f : (i < k)%nat -> tame (fun y => g (y i)) -> tame f ->
  (forall y z, f (update y i z) = f y) ->
  mean k (fun y => g (y i) * f y) = RInt g 0 1 * mean k f.
Proof.
  intros Hi Hg Hf Hignores. rewrite <- (mean_integrate k i), <- mean_scal by auto with tame.
  apply mean_ext. intros y [Hy _]. rewrite Rmult_comm, <- RInt_Rmult.
  - apply RInt_inside; [lra|]. intros z _. rewrite update_same, Hignores. ring.
  - eapply ex_RInt_ext; [|exact (tame_integrable _ y i Hg Hy)]. intros z _. simpl.
    now rewrite update_same.
Qed.
