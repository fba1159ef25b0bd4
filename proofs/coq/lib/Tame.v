(** Tame functions of the seeds: bounded, and of bounded variation along every axis. All that a run
    of Perturbed Greedy computes is tame, and tame functions have means. *)

From Matchproof Require Export Variation Chance.

Definition cube (y : nat -> R) := forall i, 0 <= y i <= 1.
Definition tame (f : (nat -> R) -> R) :=
  (exists B, forall y, cube y -> Rabs (f y) <= B) /\
  forall i, exists V, forall y, cube y -> varies (fun z => f (update y i z)) V.

Implicit Types f h : (nat -> R) -> R.

(** The seeds that are all 0 lie in the cube. *)
Lemma cube_zero : cube (fun _ => 0).
Proof. intros i. lra. Qed.

(** Moving one seed within [0, 1] stays in the cube. *)
Lemma cube_update y i z : cube y -> 0 <= z <= 1 -> cube (update y i z).
Proof. intros Hy Hz j. unfold update. now destruct (j =? i). Qed.

Create HintDb tame.
#[export] Hint Resolve cube_zero cube_update : core.

(** A function that agrees with a tame one on the cube is tame. *)
Lemma tame_ext f h : (forall y, cube y -> f y = h y) -> tame f -> tame h.
Proof.
  intros Heq [[B HB] Haxes]. split.
  - exists B. intros y Hy. rewrite <- Heq; auto.
  - intros i. destruct (Haxes i) as [V HV]. exists V. intros y Hy.
    apply (varies_ext (fun z => f (update y i z))); auto.
Qed.

(** A constant is tame. *)
Lemma tame_const c : tame (fun _ => c).
Proof. split; [exists (Rabs c) | exists 0]; intros; [|apply varies_const]; lra. Qed.

(** The sum of two tame functions is tame. *)
Lemma tame_plus f h : tame f -> tame h -> tame (fun y => f y + h y).
Proof.
  intros [[B HB] Hf] [[C HC] Hh]. split.
  - exists (B + C). intros y Hy. specialize (HB y Hy). specialize (HC y Hy).
    pose proof (Rabs_triang (f y) (h y)). lra.
  - intros i. destruct (Hf i) as [V HV], (Hh i) as [W HW]. exists (1 * V + 1 * W). intros y Hy.
    apply (varies_dominated _ _ _ 1 1 V W Rle_0_1 Rle_0_1 (HV y Hy) (HW y Hy)).
    intros a b _ _. rewrite !Rmult_1_l. eapply Rle_trans; [|apply Rabs_triang].
    right. f_equal. ring.
Qed.

(** The product of two tame functions is tame. *)
Lemma tame_mult f h : tame f -> tame h -> tame (fun y => f y * h y).
Proof.
  intros [[B HB] Hf] [[C HC] Hh].
  assert (HB0 : 0 <= B) by (eapply Rle_trans; [apply Rabs_pos | apply (HB _ cube_zero)]).
  assert (HC0 : 0 <= C) by (eapply Rle_trans; [apply Rabs_pos | apply (HC _ cube_zero)]).
  split.
  - exists (B * C). intros y Hy. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
  - intros i. destruct (Hf i) as [V HV], (Hh i) as [W HW]. exists (C * V + B * W). intros y Hy.
    apply (varies_dominated _ _ _ C B V W HC0 HB0 (HV y Hy) (HW y Hy)).
    intros a b Ha Hb. set (ya := update y i a). set (yb := update y i b).
    replace (f yb * h yb - f ya * h ya) with (h yb * (f yb - f ya) + f ya * (h yb - h ya)) by ring.
    eapply Rle_trans; [apply Rabs_triang|]. rewrite !Rabs_mult.
    apply Rplus_le_compat; apply Rmult_le_compat_r; unfold ya, yb; auto using Rabs_pos.
Qed.

(** The difference of two tame functions is tame. *)
Lemma tame_minus f h : tame f -> tame h -> tame (fun y => f y - h y).
Proof.
  intros Hf Hh. apply (tame_ext (fun y => f y + -1 * h y)); [intros; ring|].
  auto using tame_plus, tame_mult, tame_const.
Qed.

(** A finite sum of tame functions is tame. *)
Lemma tame_sum k (f : nat -> (nat -> R) -> R) :
  (forall j, (j < k)%nat -> tame (f j)) -> tame (fun y => sum k (fun j => f j y)).
Proof. induction k as [|k IH]; intros Hf; simpl; [apply tame_const | apply tame_plus; auto]. Qed.

(** The mean of tame functions over a finite random object is tame. *)
Lemma tame_E {A} (D : random A) (f : A -> (nat -> R) -> R) :
  (forall a, tame (f a)) -> tame (fun y => E D (fun a => f a y)).
Proof.
  intros Hf. induction D as [|[q a] D IH]; simpl; auto using tame_plus, tame_mult, tame_const.
Qed.

(** A choice between tame functions by a tame test is tame. *)
Lemma tame_if (test : (nat -> R) -> bool) f h :
  tame (fun y => indicator (test y)) -> tame f -> tame h ->
    tame (fun y => if test y then f y else h y).
Proof.
  intros Htest Hf Hh. apply (tame_ext (fun y => h y + indicator (test y) * (f y - h y))).
  - intros y _. destruct (test y); simpl; ring.
  - auto using tame_plus, tame_mult, tame_minus.
Qed.

(** A bounded function that is monotone along each axis, in either direction. *)
Lemma tame_monotone f B : (forall y, cube y -> Rabs (f y) <= B) ->
  (forall i y, cube y ->
    rising (fun z => f (update y i z)) \/ rising (fun z => - f (update y i z))) ->
  tame f.
Proof.
  intros HB Hmonotone. split; [now exists B|]. intros i. exists (2 * B). intros y Hy.
  assert (H0 : Rabs (f (update y i 0)) <= B) by (apply HB, cube_update; [exact Hy | lra]).
  assert (H1 : Rabs (f (update y i 1)) <= B) by (apply HB, cube_update; [exact Hy | lra]).
  apply Rabs_le_between in H0, H1.
  destruct (Hmonotone i y Hy); [apply varies_rising | apply varies_falling]; trivial; lra.
Qed.

(** A monotone function of one seed. *)
Lemma tame_rising (g : R -> R) i : rising g -> tame (fun y => g (y i)).
Proof.
  intros Hg. apply (tame_monotone _ (Rabs (g 0) + Rabs (g 1))).
  - intros y Hy. specialize (Hy i). pose proof (Hg 0 (y i)). pose proof (Hg (y i) 1).
    unfold Rabs. repeat destruct Rcase_abs; lra.
  - intros j y _. left. intros a b Ha Hab Hb. unfold update. destruct (i =? j); [auto | lra].
Qed.

(** A function of one seed that never rises is tame. *)
Lemma tame_falling (g : R -> R) i : rising (fun z => - g z) -> tame (fun y => g (y i)).
Proof.
  intros Hg. apply (tame_ext (fun y => 0 - - g (y i))); [intros; ring|].
  apply tame_minus; [apply tame_const | exact (tame_rising _ i Hg)].
Qed.

(** The comparison of two perturbed scores. *)
Lemma tame_comparison g a i b j c : perturbation g ->
  tame (fun y => indicator (below (a * g (y i) + c) (b * g (y j)))).
Proof.
  intros Hg. apply (tame_monotone _ 1).
  - intros y _. apply Rabs_le. pose proof (indicator_range (below (a * g (y i) + c) (b * g (y j)))).
    lra.
  - intros k y _.
    destruct (Rle_dec ((if j =? k then b else 0) - (if i =? k then a else 0)) 0) as [Hsign|Hsign];
      [left | right]; intros u v Hu Huv Hv; specialize (Hg u v Hu Huv Hv); unfold update;
      destruct (i =? k), (j =? k);
      repeat match goal with |- context [below ?x ?y] => destruct (below_spec x y) end; simpl; nra.
Qed.

(** Fixing one seed keeps a function tame. *)
Lemma tame_fix_seed f j z : 0 <= z <= 1 -> tame f -> tame (fun y => f (update y j z)).
Proof.
  intros Hz [[B HB] Haxes]. split; [exists B; auto|]. intros i.
  destruct (Nat.eq_dec i j) as [->|Hne].
  - exists 0. intros y _.
    apply (varies_ext (fun _ => f (update y j z))); [|apply varies_const; lra].
    intros. now rewrite update_twice.
  - destruct (Haxes i) as [V HV]. exists V. intros y Hy.
    apply (varies_ext (fun a => f (update (update y j z) i a))); [|auto].
    intros. now rewrite update_swap by auto.
Qed.

(** A tame function has an integral over each seed. *)
Lemma tame_integrable f y i : tame f -> cube y -> ex_RInt (fun z => f (update y i z)) 0 1.
Proof. intros [_ Haxes] Hy. destruct (Haxes i) as [V HV]. apply (varies_integrable _ V); auto. Qed.

(** The mean over seed i alone. *)
Definition integrate i f (y : nat -> R) : R := RInt (fun z => f (update y i z)) 0 1.

(** The mean over a seed no longer depends on that seed. *)
Lemma integrate_ignores_seed i f y z : integrate i f (update y i z) = integrate i f y.
Proof. apply RInt_ext. intros. now rewrite update_twice. Qed.

(** The mean of a tame function over one seed is tame. *)
Lemma tame_integrate j f : tame f -> tame (integrate j f).
Proof.
  intros Hf. pose proof Hf as [[B HB] Haxes]. split.
  - exists ((1 - 0) * B). intros y Hy.
    apply abs_RInt_le_const; [lra | now apply tame_integrable | auto].
  - intros i. destruct (Nat.eq_dec i j) as [->|Hne].
    + exists 0. intros y _.
      apply (varies_ext (fun _ => integrate j f y)); [|apply varies_const; lra].
      intros. now rewrite integrate_ignores_seed.
    + destruct (Haxes i) as [V HV]. exists V. intros y Hy.
      apply (varies_RInt (fun a b => f (update (update y i a) j b))).
      * intros b Hb. apply (varies_ext (fun a => f (update (update y j b) i a))); [|auto].
        intros. now rewrite update_swap by auto.
      * intros a Ha. apply tame_integrable; auto.
Qed.

(** The means of a tame function over two seeds may be swapped. *)
Lemma integrate_swap i j f y : tame f -> cube y ->
  integrate i (integrate j f) y = integrate j (integrate i f) y.
Proof.
  intros Hf Hy. destruct (Nat.eq_dec i j) as [->|Hne]; [reflexivity|].
  destruct (proj2 Hf i) as [V HV].
  set (F := fun a b => f (update (update y i a) j b)).
  assert (Hflip : forall b, integrate i f (update y j b) = RInt (fun a => F a b) 0 1).
  { intros b. apply RInt_ext. intros. now rewrite update_swap by auto. }
  assert (Hrows : forall b, 0 <= b <= 1 -> varies (fun a => F a b) V).
  { intros b Hb. apply (varies_ext (fun a => f (update (update y j b) i a))); [|auto].
    intros. now rewrite update_swap by auto. }
  assert (Hcolumns : forall a, 0 <= a <= 1 -> ex_RInt (F a) 0 1).
  { intros a Ha. apply tame_integrable; auto. }
  etransitivity; [apply (RInt_swap F V); auto using varies_RInt|].
  - apply (ex_RInt_ext (fun b => integrate i f (update y j b))); [auto|].
    apply tame_integrable; [now apply tame_integrate | exact Hy].
  - apply RInt_ext. intros b _. now rewrite Hflip.
Qed.

#[export] Hint Resolve tame_const tame_plus tame_minus tame_mult tame_fix_seed tame_integrate :
  tame.
#[export] Hint Extern 1 (tame (fun _ => sum _ _)) => apply tame_sum; intros : tame.
#[export] Hint Extern 1 (tame (fun _ => E _ _)) => apply tame_E; intros : tame.
