(** Sums, maxima and chance on the rationals, where Coq can compute. A name that starts with q
    mirrors the one in Model.v without it, and a lemma whose name ends in [_real] says so: it takes
    [Q2R], the inclusion of the rationals in the reals, through the definition. *)

From Coq Require Export QArith Qreals.
From Matchproof Require Export Policies.
Open Scope R_scope.

(** The rational 0 is the real 0. *)
Lemma zero_real : Q2R 0 = 0.
Proof. unfold Q2R. simpl. lra. Qed.

(** The rational 1 is the real 1. *)
Lemma one_real : Q2R 1 = 1.
Proof. unfold Q2R. simpl. lra. Qed.

(** Reducing a fraction keeps its value. *)
Lemma reduced_real a : Q2R (Qred a) = Q2R a.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Local Lemma if_real (b : bool) x y : Q2R (if b then x else y) = if b then Q2R x else Q2R y.
Proof. now destruct b. Qed.

Definition qINR (k : nat) := inject_Z (Z.of_nat k).

(** [qINR] mirrors [INR]. *)
Lemma INR_real k : Q2R (qINR k) = INR k.
Proof. rewrite INR_IZR_INZ. unfold Q2R. simpl. field. Qed.

Fixpoint qpow (a : Q) (k : nat) : Q := match k with 0%nat => 1 | S j => a * qpow a j end.

Local Lemma pow_real a k : Q2R (qpow a k) = Q2R a ^ k.
Proof. induction k as [|k IH]; simpl; [apply one_real | now rewrite Q2R_mult, IH]. Qed.

Definition qindicator (b : bool) : Q := if b then 1 else 0.

(** [qindicator] mirrors [indicator]. *)
Lemma indicator_real b : Q2R (qindicator b) = indicator b.
Proof. destruct b; [apply one_real | apply zero_real]. Qed.

(** * Order *)

Definition qbelow (a b : Q) := negb (Qle_bool b a).
Definition qmin a b := if qbelow b a then b else a.
Definition qmax a b := if qbelow a b then b else a.

(** [qbelow] mirrors [below]. *)
Lemma below_real a b : qbelow a b = below (Q2R a) (Q2R b).
Proof.
  unfold qbelow. destruct (Qle_bool b a) eqn:Hle; symmetry.
  - now apply below_false, Qle_Rle, Qle_bool_iff.
  - apply below_true, Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Local Lemma min_real a b : Q2R (qmin a b) = Rmin (Q2R a) (Q2R b).
Proof.
  unfold qmin. rewrite below_real.
  destruct (below_spec (Q2R b) (Q2R a)); [rewrite Rmin_right | rewrite Rmin_left]; lra.
Qed.

#[export] Hint Rewrite zero_real one_real reduced_real if_real INR_real pow_real indicator_real
  below_real min_real Q2R_plus Q2R_minus Q2R_mult Q2R_opp : to_real.

Ltac to_real := autorewrite with to_real.

(** The largest of [start] and f(0), …, f(k − 1). *)
Fixpoint largest (start : Q) (k : nat) (f : nat -> Q) : Q :=
  match k with 0%nat => start | S j => qmax (largest start j f) (f j) end.

(** What holds of every candidate holds of the largest. *)
Lemma largest_attained (P : Q -> Prop) start k f :
  P start -> (forall j, (j < k)%nat -> P (f j)) -> P (largest start k f).
Proof.
  intros Hstart. induction k as [|k IH]; intros Hf; simpl; [exact Hstart|].
  unfold qmax. destruct (qbelow _ _); auto.
Qed.

(** What is at most some candidate is at most the largest. *)
Lemma le_largest x start k f : x <= Q2R start \/ (exists j, (j < k)%nat /\ x <= Q2R (f j)) ->
  x <= Q2R (largest start k f).
Proof.
  induction k as [|k IH]; simpl; [intros [|(j & Hj & _)]; [assumption | lia]|]. intros Hx.
  assert (Hcases : x <= Q2R (largest start k f) \/ x <= Q2R (f k)).
  { destruct Hx as [|(j & Hj & Hx)]; [auto|]. destruct (Nat.eq_dec j k) as [<-|]; [auto|].
    left. apply IH. right. exists j. split; [lia | exact Hx]. }
  unfold qmax. to_real. destruct (below_spec (Q2R (largest start k f)) (Q2R (f k))); lra.
Qed.

(** * Sums and chance *)

Fixpoint qsum (k : nat) (f : nat -> Q) : Q :=
  match k with 0%nat => 0 | S j => Qred (qsum j f + f j) end.

(** [qsum] mirrors [sum]. *)
Lemma sum_real k f h : (forall j, Q2R (f j) = h j) -> Q2R (qsum k f) = sum k h.
Proof. intros Hf. induction k as [|k IH]; cbn [qsum sum]; to_real; congruence. Qed.

Definition qrandom (A : Type) := list (Q * A).
Definition real_law {A} (D : qrandom A) : random A := map (fun '(q, a) => (Q2R q, a)) D.

(** An outcome of chance 0 is not evaluated. *)
Fixpoint qE {A} (D : qrandom A) (f : A -> Q) : Q :=
  match D with
  | [] => 0
  | (q, a) :: rest => if Qeq_bool q 0 then qE rest f else Qred (q * f a + qE rest f)
  end.

(** A rational that tests equal to 0 is the real 0. *)
Lemma null_real q : Qeq_bool q 0 = true -> Q2R q = 0.
Proof. intros ->%Qeq_bool_eq%Qeq_eqR. apply zero_real. Qed.

(** [qE] mirrors [E]. *)
Lemma E_real {A} (D : qrandom A) f h :
  (forall a, Q2R (f a) = h a) -> Q2R (qE D f) = E (real_law D) h.
Proof.
  intros Hf. induction D as [|[q a] D IH]; [apply zero_real|]. cbn [qE]. simpl E.
  destruct (Qeq_bool q 0) eqn:Hq.
  - rewrite IH, (null_real q Hq). ring.
  - to_real. now rewrite Hf, IH.
Qed.

Definition qimage {A B} (f : A -> B) (D : qrandom A) : qrandom B := map (fun '(q, a) => (q, f a)) D.

(** [qimage] mirrors [image]. *)
Lemma image_real {A B} (f : A -> B) D : real_law (qimage f D) = image f (real_law D).
Proof. induction D as [|[q a] D IH]; simpl; congruence. Qed.

Definition qcoin (q : Q) : qrandom bool := [(q, true); (1 - q, false)%Q].

(** [qcoin] mirrors [coin]. *)
Lemma coin_real q : real_law (qcoin q) = coin (Q2R q).
Proof. simpl. now to_real. Qed.

Fixpoint qdraws {A} (unused : A) (k : nat) (law : nat -> qrandom A) : qrandom (nat -> A) :=
  match k with
  | 0%nat => [(1%Q, fun _ => unused)]
  | S j => let earlier := qdraws unused j law in
      flat_map (fun '(q, a) => map (fun '(q', x) => (Qmult q q', update x j a)) earlier) (law j)
  end.

(** [qdraws] mirrors [draws]. *)
Lemma draws_real {A} (unused : A) k qlaw law : (forall j, real_law (qlaw j) = law j) ->
  real_law (qdraws unused k qlaw) = draws unused k law.
Proof.
  intros Hlaw. induction k as [|k IH]; simpl; [now to_real|]. rewrite <- IH, <- Hlaw.
  unfold real_law. induction (qlaw k) as [|[q a] D IHD]; simpl; [reflexivity|].
  rewrite map_app, IHD, !map_map. f_equal. apply map_ext. intros [q' x]. now to_real.
Qed.
