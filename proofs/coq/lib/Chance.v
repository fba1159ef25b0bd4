(** Finite random objects: the mean is linear and monotone, and independent draws factor. *)

From Matchproof Require Export Sums.

Section Mean.
Context {A : Type}.
Implicit Types (D : random A) (f h : A -> R).

(** Functions that agree have the same mean. *)
Lemma E_ext D f h : (forall a, f a = h a) -> E D f = E D h.
Proof. intros Heq. f_equal. now extensionality a. Qed.

(** The mean of a sum is the sum of the means. *)
Lemma E_plus D f h : E D (fun a => f a + h a) = E D f + E D h.
Proof. induction D as [|[q a] D IH]; simpl; [|rewrite IH]; ring. Qed.

(** A constant factor comes out of a mean. *)
Lemma E_scal D c f : E D (fun a => c * f a) = c * E D f.
Proof. induction D as [|[q a] D IH]; simpl; [|rewrite IH]; ring. Qed.

(** The mean of 0 is 0. *)
Lemma E_zero D : E D (fun _ => 0) = 0.
Proof. induction D as [|[q a] D IH]; simpl; [|rewrite IH]; ring. Qed.

(** The mean over two lists joined is the sum of the two means. *)
Lemma E_app D D' f : E (D ++ D') f = E D f + E D' f.
Proof. induction D as [|[q a] D IH]; simpl; [|rewrite IH]; ring. Qed.

(** A mean and a finite sum may be swapped. *)
Lemma E_sum D k (f : nat -> A -> R) :
  E D (fun a => sum k (fun j => f j a)) = sum k (fun j => E D (f j)).
Proof. induction k as [|k IH]; simpl; [apply E_zero | now rewrite E_plus, IH]. Qed.

(** Under a distribution, a constant is its own mean. *)
Lemma E_const D c : distribution D -> E D (fun _ => c) = c.
Proof.
  intros [_ Htotal]. rewrite (E_ext D _ (fun _ => c * 1)), E_scal, Htotal; intros; ring.
Qed.

(** The mean is monotone, and only the possible outcomes count. *)
Lemma E_le D f h : distribution D -> (forall a, possible D a -> f a <= h a) -> E D f <= E D h.
Proof.
  intros [Hsign _]. induction D as [|[q a] D IH]; intros Hle; simpl; [lra|].
  apply Rplus_le_compat.
  - destruct (Hsign q a (or_introl eq_refl)) as [Hq|<-]; [|lra].
    apply Rmult_le_compat_l; [lra|]. apply Hle. exists q. simpl. auto.
  - apply IH.
    + intros q' a' Hin. apply (Hsign q' a'). now right.
    + intros a' (q' & Hin & Hq'). apply Hle. exists q'. simpl. auto.
Qed.

(** Functions that agree on the possible outcomes have the same mean. *)
Lemma E_ext_possible D f h :
  distribution D -> (forall a, possible D a -> f a = h a) -> E D f = E D h.
Proof.
  intros HD Heq. apply Rle_antisym; apply E_le; trivial; intros a Ha; rewrite Heq by exact Ha; lra.
Qed.

(** A function that is not negative on any possible outcome has a mean of at least 0. *)
Lemma E_nonneg D f : distribution D -> (forall a, possible D a -> 0 <= f a) -> 0 <= E D f.
Proof. intros HD Hf. rewrite <- (E_zero D). now apply E_le. Qed.

(** A function that is never negative, and positive on a possible outcome, has a positive mean. *)
Lemma E_positive D f a : distribution D -> (forall b, 0 <= f b) -> possible D a -> 0 < f a ->
  0 < E D f.
Proof.
  intros [Hsign _] Hf (q & Hin & Hq) Ha.
  enough (Hparts : 0 <= E D f /\ (In (q, a) D -> 0 < E D f)) by tauto. clear Hin.
  induction D as [|[q' a'] D IH]; simpl; [split; [lra | tauto]|].
  destruct IH as [Hrest Hfound]; [intros q0 a0 Hin; apply (Hsign q0 a0); now right|].
  pose proof (Hsign q' a' (or_introl eq_refl)). pose proof (Hf a').
  split; [nra|]. intros [[= -> ->]|Hin]; [|apply Hfound in Hin]; nra.
Qed.

End Mean.

(** The means over two independent random objects may be swapped. *)
Lemma E_swap {A B} (D : random A) (D' : random B) f :
  E D (fun a => E D' (f a)) = E D' (fun b => E D (fun a => f a b)).
Proof.
  induction D as [|[q a] D IH]; simpl; [now rewrite E_zero | now rewrite E_plus, E_scal, IH].
Qed.

(** The mean of f over the image under g is the mean of f after g. *)
Lemma E_image {A B} (g : A -> B) D f : E (image g D) f = E D (fun a => f (g a)).
Proof. induction D as [|[q a] D IH]; simpl; [|rewrite IH]; reflexivity. Qed.

(** A possible outcome of an image comes from a possible outcome. *)
Lemma possible_image {A B} (g : A -> B) D b :
  possible (image g D) b -> exists a, possible D a /\ b = g a.
Proof.
  intros (q & Hin & Hq). apply in_map_iff in Hin as ([q' a] & [= -> <-] & Hin).
  exists a. split; [now exists q | reflexivity].
Qed.

(** The image of a distribution is a distribution. *)
Lemma distribution_image {A B} (g : A -> B) D : distribution D -> distribution (image g D).
Proof.
  intros [Hsign Htotal]. split; [|now rewrite E_image].
  intros q b Hin. apply in_map_iff in Hin as ([q' a] & [= -> _] & Hin). eauto.
Qed.

(** A coin with a chance in [0, 1] is a distribution. *)
Lemma distribution_coin q : 0 <= q <= 1 -> distribution (coin q).
Proof.
  intros Hq. split; [|simpl; ring]. intros q' a [[= <- _]|[[= <- _]|[]]]; lra.
Qed.

(** * Independent draws *)

Section Draws.
Context {A : Type} (unused : A).
Implicit Types law : nat -> random A.

(** The mean over k + 1 draws may start with the last. *)
Lemma E_draws_S k law f :
  E (draws unused (S k) law) f =
  E (law k) (fun a => E (draws unused k law) (fun x => f (update x k a))).
Proof.
  simpl. induction (law k) as [|[q a] D IH]; simpl; [reflexivity|].
  rewrite E_app, IH. f_equal. clear IH.
  induction (draws unused k law) as [|[q' x] D' IH]; simpl; [|rewrite IH]; ring.
Qed.

(** Independent draws from distributions form a distribution. *)
Lemma distribution_draws k law :
  (forall j, (j < k)%nat -> distribution (law j)) -> distribution (draws unused k law).
Proof.
  induction k as [|k IH]; intros Hlaw.
  - split; [|simpl; ring]. intros q a [[= <- _]|[]]. lra.
  - destruct IH as [Hsign Htotal]; [auto|]. destruct (Hlaw k) as [Hsign' Htotal']; [lia|]. split.
    + intros q x Hin. apply in_flat_map in Hin as ([q1 a] & Hin1 & Hin).
      apply in_map_iff in Hin as ([q2 x'] & [= <- _] & Hin2). apply Rmult_le_pos; eauto.
    + now rewrite E_draws_S, Htotal.
Qed.

(** Each entry of a possible list of draws is possible under its own law. *)
Lemma possible_draws k law x : possible (draws unused k law) x ->
  (forall j, (j < k)%nat -> distribution (law j)) -> forall j, (j < k)%nat ->
    possible (law j) (x j).
Proof.
  revert x. induction k as [|k IH]; intros x (q & Hin & Hq) Hlaw j Hj; [lia|].
  apply in_flat_map in Hin as ([q1 a] & Hin1 & Hin).
  apply in_map_iff in Hin as ([q2 x'] & [= <- <-] & Hin2).
  pose proof (proj1 (Hlaw k (le_n _)) q1 a Hin1) as Hq1. assert (Hq2 : 0 < q2) by nra.
  unfold update. destruct (Nat.eqb_spec j k) as [->|Hne].
  - exists q1. split; [exact Hin1 | nra].
  - apply IH; [now exists q2 | auto | lia].
Qed.

(** k draws depend only on the first k laws. *)
Lemma draws_ext k law law' :
  (forall j, (j < k)%nat -> law j = law' j) -> draws unused k law = draws unused k law'.
Proof. induction k as [|k IH]; intros Heq; simpl; [|rewrite IH, Heq]; auto. Qed.

(** Any one draw may be made first, whatever stood in its place. *)
Lemma E_draws_first k law i D f : (i < k)%nat -> distribution (law i) ->
  E (draws unused k (update law i D)) f =
  E D (fun a => E (draws unused k law) (fun x => f (update x i a))).
Proof.
  intros Hi Hlaw. revert f. induction k as [|k IH]; intros f; [lia|]. rewrite E_draws_S.
  destruct (Nat.eq_dec i k) as [->|Hne].
  - rewrite update_same, (draws_ext k _ law) by (intros; apply update_other; lia).
    apply E_ext. intros a. rewrite E_draws_S.
    rewrite <- (E_const (law k) (E _ _) Hlaw) at 1.
    apply E_ext. intros b. apply E_ext. intros x. now rewrite update_twice.
  - rewrite update_other by auto.
    erewrite E_ext by (intros; apply IH; lia). rewrite E_swap.
    apply E_ext. intros a. rewrite E_draws_S.
    apply E_ext. intros b. apply E_ext. intros x. now rewrite update_swap.
Qed.

(** Making one of the draws anew does not change a mean. *)
Lemma E_draws_again k law i f : (i < k)%nat -> distribution (law i) ->
  E (draws unused k law) f =
    E (law i) (fun a => E (draws unused k law) (fun x => f (update x i a))).
Proof.
  intros Hi Hlaw. rewrite <- E_draws_first by assumption. f_equal. apply draws_ext.
  intros j _. unfold update. now destruct (Nat.eqb_spec j i) as [->|].
Qed.

End Draws.
