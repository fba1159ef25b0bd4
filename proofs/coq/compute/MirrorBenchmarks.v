(** On a rational instance each benchmark, a supremum in Model.v, equals a finite recursion. *)

From Matchproof Require Export MirrorOnline.

(** A value that is attained and never exceeded is the supremum. *)
Lemma sup_attained {A} (P : A -> Prop) f v :
  (exists a, P a /\ f a = v) -> (forall a, P a -> f a <= v) -> v = sup P f.
Proof. intros (a & Ha & Hv) Hbound. pose proof (sup_spec P f a v Ha Hbound). lra. Qed.

(** * The best policy

    One recursion serves with and without correlation, and in any order or the arrivals' own. Its
    [law] gives each string of bits the chance that it is drawn and the outcomes so far are seen. *)

Fixpoint reweigh {A} (law : qrandom A) (f : A -> Q) : qrandom A :=
  match law with
  | [] => []
  | (q, a) :: rest => let q' := Qred (q * f a) in
      if Qeq_bool q' 0 then reweigh rest f else (q', a) :: reweigh rest f
  end.

Local Lemma E_reweigh {A} (law : qrandom A) f h :
  E (real_law (reweigh law f)) h = E (real_law law) (fun a => Q2R (f a) * h a).
Proof.
  induction law as [|[q a] law IH]; [reflexivity|]. cbn [reweigh real_law map E].
  fold (real_law law). rewrite <- IH, <- Rmult_assoc, <- Q2R_mult, <- (reduced_real (q * f a)).
  destruct (Qeq_bool _ 0) eqn:Hq; [|reflexivity].
  now rewrite (null_real _ Hq), Rmult_0_l, Rplus_0_l.
Qed.

Section BestPolicy.
Variables (G : qgraph) (ordered : bool).

Definition succeeded law t i := reweigh law (fun s => qprob (qkeep G s) i t).
Definition failed law t i := reweigh law (fun s => 1 - qprob (qkeep G s) i t)%Q.
Definition reward law t i := qE law (fun s => qprob (qkeep G s) i t * qweight G i)%Q.
Definition may_try first (waiting free : nat -> bool) t i :=
  waiting t && implb ordered (first <=? t) && qavailable G t free i.

Fixpoint optimum (steps : nat) (law : qrandom (nat -> bool)) first waiting free : Q :=
  match steps, law with
  | S later, _ :: _ =>
      largest 0 (qarrivals G) (fun t => largest 0 (qresources G) (fun i =>
        if may_try first waiting free t i
        then Qred (reward law t i +
          optimum later (succeeded law t i) (S t) (update waiting t false) (update free i false) +
          optimum later (failed law t i) (S t) (update waiting t false) free)
        else 0%Q))
  | _, _ => 0%Q
  end.

Let gain law := correlated_value (real_graph G) (real_law law).
Let allowed first waiting free pi :=
  legal_from (real_graph G) waiting free pi /\ (ordered = true -> in_order first pi).

Local Lemma gain_Try law t i yes no : gain law (Try t i yes no) =
  Q2R (reward law t i) + gain (succeeded law t i) yes + gain (failed law t i) no.
Proof.
  unfold gain, correlated_value, succeeded, failed, reward.
  rewrite !E_reweigh, (E_real _ _ _ (fun _ => eq_refl)), <- !E_plus.
  apply E_ext. intros s. simpl. unfold reals. to_real. ring.
Qed.

Local Lemma allowed_Try first waiting free t i yes no :
  allowed first waiting free (Try t i yes no) <->
  (t < qarrivals G)%nat /\ may_try first waiting free t i = true /\
  allowed (S t) (update waiting t false) (update free i false) yes /\
  allowed (S t) (update waiting t false) free no.
Proof.
  unfold allowed, may_try. rewrite available_real, 2 andb_true_iff, available_iff.
  rewrite implb_true_iff, Nat.leb_le. simpl. unfold edge. simpl. tauto.
Qed.

Local Lemma optimum_attained steps : forall law first waiting free,
  exists pi, allowed first waiting free pi /\
             gain law pi = Q2R (optimum steps law first waiting free).
Proof.
  assert (Hstop : forall law first waiting free,
                  exists pi, allowed first waiting free pi /\ gain law pi = Q2R 0).
  { exists Stop. split; [now split|]. rewrite zero_real. apply E_zero. }
  induction steps as [|steps IH]; intros law first waiting free; [apply Hstop|].
  cbn [optimum]. destruct law as [|entry rest]; [apply Hstop|]. set (law := entry :: rest).
  apply largest_attained; [apply Hstop|]. intros t Ht.
  apply largest_attained; [apply Hstop|]. intros i _.
  destruct (may_try first waiting free t i) eqn:Hmay; [|apply Hstop].
  destruct (IH (succeeded law t i) (S t) (update waiting t false) (update free i false))
    as (yes & Hyes & Hgain_yes).
  destruct (IH (failed law t i) (S t) (update waiting t false) free) as (no & Hno & Hgain_no).
  exists (Try t i yes no). split; [now apply allowed_Try|].
  rewrite gain_Try, Hgain_yes, Hgain_no. now to_real.
Qed.

Local Lemma optimum_bounds pi :
  forall steps law first waiting free, allowed first waiting free pi ->
  total (qarrivals G) waiting (fun _ => 1) <= INR steps ->
  gain law pi <= Q2R (optimum steps law first waiting free).
Proof.
  induction pi as [|t i yes IHyes no IHno]; intros steps law first waiting free Hpi Hsteps.
  - replace (gain law Stop) with (Q2R 0) by (rewrite zero_real; symmetry; apply E_zero).
    destruct steps, law; try apply Rle_refl. apply le_largest. left. apply Rle_refl.
  - pose proof Hpi as [((Hi & _) & Hwaiting & _) _].
    apply allowed_Try in Hpi as (Ht & Hmay & Hyes & Hno).
    pose proof (total_remove _ waiting (fun _ => 1) t Ht Hwaiting) as Hfewer.
    destruct steps as [|steps].
    { pose proof (total_nonneg (qarrivals G) (update waiting t false) _ (fun _ => Rle_0_1)).
      simpl in *. lra. }
    rewrite S_INR in Hsteps. cbn [optimum].
    destruct law as [|entry rest]; [rewrite zero_real; apply Rle_refl|].
    apply le_largest. right. exists t. split; [exact Ht|].
    apply le_largest. right. exists i. split; [exact Hi|].
    rewrite Hmay, gain_Try, reduced_real, !Q2R_plus.
    apply Rplus_le_compat; [apply Rplus_le_compat_l, IHyes | apply IHno]; trivial; lra.
Qed.

Definition best_policy law := optimum (qarrivals G) law 0 (fun _ => true) (fun _ => true).

Local Lemma best_policy_real law (P : policy -> Prop) f :
  (forall pi, P pi <-> legal (real_graph G) pi /\ (ordered = true -> in_order 0 pi)) ->
  (forall pi, f pi = correlated_value (real_graph G) (real_law law) pi) ->
  Q2R (best_policy law) = sup P f.
Proof.
  intros HP Hf. apply sup_attained.
  - destruct (optimum_attained (qarrivals G) law 0%nat (fun _ => true) (fun _ => true))
      as (pi & Hpi & Hgain).
    exists pi. now rewrite HP, Hf.
  - intros pi Hpi%HP. rewrite Hf. apply optimum_bounds; [exact Hpi|].
    unfold total. rewrite sum_const. lra.
Qed.

End BestPolicy.

Definition all_ones : qrandom (nat -> bool) := [(1%Q, fun _ => true)].

Local Lemma value_all_ones G pi : value G pi = correlated_value G (real_law all_ones) pi.
Proof.
  unfold correlated_value. simpl. rewrite one_real, Rplus_0_r, Rmult_1_l. now destruct G.
Qed.

(** * The best assignment *)

Section BestAssignment.
Variables (G : qgraph) (budget : nat -> Q).

Definition qassigned (to : nat -> nat) :=
  qsum (qresources G) (fun i => qweight G i *
    qmin (budget i) (qsum (qarrivals G) (fun t => if to t =? i then qprob G i t else 0)))%Q.

Local Lemma assigned_real to : Q2R (qassigned to) = assigned (real_graph G) (reals budget) to.
Proof.
  apply sum_real. intros i. to_real. do 2 f_equal. apply sum_real. intros t. now to_real.
Qed.

(** The best way to assign the first k arrivals anew. *)
Fixpoint reassign (k : nat) (to : nat -> nat) : Q :=
  match k with
  | 0%nat => qassigned to
  | S t => largest (reassign t (update to t (qresources G))) (qresources G)
                   (fun i => reassign t (update to t i))
  end.

Local Lemma reassign_attained k : forall to,
  exists to', True /\ assigned (real_graph G) (reals budget) to' = Q2R (reassign k to).
Proof.
  induction k as [|k IH]; intros to; cbn [reassign].
  - exists to. now rewrite assigned_real.
  - apply largest_attained; auto.
Qed.

Local Lemma reassign_bounds to' k : forall to,
  (forall t i, (k <= t < qarrivals G)%nat -> (i < qresources G)%nat ->
               (to' t =? i) = (to t =? i)) ->
  assigned (real_graph G) (reals budget) to' <= Q2R (reassign k to).
Proof.
  induction k as [|k IH]; intros to Hsame; cbn [reassign].
  - rewrite assigned_real. right. apply sum_ext. intros i Hi. do 2 f_equal.
    apply sum_ext. intros t Ht. simpl in Hi, Ht. now rewrite Hsame by lia.
  - apply le_largest. destruct (Nat.lt_ge_cases (to' k) (qresources G)) as [Hused|Hunused].
    + right. exists (to' k). split; [exact Hused|]. apply IH. intros t i Ht Hi. unfold update.
      destruct (Nat.eqb_spec t k) as [->|]; [reflexivity | apply Hsame; lia].
    + left. apply IH. intros t i Ht Hi. unfold update.
      destruct (Nat.eqb_spec t k) as [->|]; [|apply Hsame; lia].
      now rewrite !(proj2 (Nat.eqb_neq _ _)) by lia.
Qed.

End BestAssignment.

(** * The benchmarks *)

Definition qOPT nu : Q :=
  match nu with
  | QIndependent G => best_policy G false all_ones
  | QCorrelated G law => best_policy G false law
  | QBudgeted G budget => reassign G budget (qarrivals G) (fun _ => 0%nat)
  end.
Definition qOPT_in_order G := best_policy G true all_ones.
Definition qomniscient G :=
  qE (qdraws (fun _ => false) (qresources G)
        (fun i => qdraws false (qarrivals G) (fun t => qcoin (qprob G i t))))
     (fun up => qOPT (QIndependent (qwith_prob G (fun i t => qindicator (up i t))))).

(** [qOPT] computes OPT. *)
Theorem OPT_real nu : Q2R (qOPT nu) = OPT (real_instance nu).
Proof.
  destruct nu as [G|G law|G budget].
  - apply best_policy_real; [intuition discriminate | apply value_all_ones].
  - apply best_policy_real; [intuition discriminate | reflexivity].
  - apply sup_attained; [apply reassign_attained|]. intros to _. apply reassign_bounds. lia.
Qed.

(** [qOPT_in_order] computes OPT in order. *)
Theorem OPT_in_order_real G : Q2R (qOPT_in_order G) = OPT_in_order (real_graph G).
Proof. apply best_policy_real; [tauto | apply value_all_ones]. Qed.

(** [qomniscient] computes the omniscient benchmark. *)
Theorem omniscient_real G : Q2R (qomniscient G) = omniscient (real_graph G).
Proof.
  unfold qomniscient, omniscient. erewrite E_real, draws_real; [reflexivity|..].
  - intros i. apply draws_real. intros t. apply coin_real.
  - intros up. rewrite OPT_real. cbn [real_instance]. do 2 f_equal.
    apply with_prob_real. intros i t. apply indicator_real.
Qed.
