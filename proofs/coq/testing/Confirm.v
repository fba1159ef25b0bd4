(** The tactic [confirm] proves a statement about Model.v on one rational instance: it passes to the
    mirror, and computes. tests/evidence/coq gives it the engine's values. No claim uses it. *)

From Matchproof Require Export Listing MirrorLp.

(** * The chance of a match *)

Fixpoint qmatches G (pi : policy) (i t : nat) : Q :=
  match pi with
  | Stop => 0
  | Try t' i' yes no => Qred (qindicator ((i' =? i) && (t' =? t)) +
      qprob G i' t' * qmatches G yes i t + (1 - qprob G i' t') * qmatches G no i t)
  end.

Local Theorem matches_real qA A G i t : mirrors qA A ->
  Q2R (qmatches G (qpolicy_of qA G) i t) = matches (real_graph G) (policy_of A (real_graph G)) i t.
Proof.
  intros HA. unfold qpolicy_of, policy_of. rewrite (follow_real _ _ HA). simpl arrivals.
  induction (follow _ _ _ _ _) as [|t' i' yes IHyes no IHno]; cbn [qmatches]; to_real;
    [|rewrite IHyes, IHno]; reflexivity.
Qed.

(** * The classes *)

Local Lemma all_entries {A} (test : A -> bool) l other :
  test other = true -> forallb test l = true -> forall i, test (nth i l other) = true.
Proof.
  intros Hother Hall i. destruct (nth_in_or_default i l other) as [Hin | ->]; [|exact Hother].
  now apply (proj1 (forallb_forall _ _) Hall).
Qed.

Definition qprobabilities := forallb (fun p => Qle_bool 0 p && Qle_bool p 1).

Local Lemma probabilities_real l : qprobabilities l = true -> probabilities (reals (entries l)).
Proof.
  intros Hl j. apply (all_entries _ _ 0%Q) with (i := j) in Hl; [|reflexivity].
  apply andb_true_iff in Hl as [Hlow%at_most_real Hhigh%at_most_real].
  rewrite zero_real in Hlow. now rewrite one_real in Hhigh.
Qed.

Definition qfactored weights rows a q :=
  forallb (Qle_bool 0) weights && forallb qprobabilities rows &&
  qprobabilities a && qprobabilities q &&
  every (length weights) (fun i => every (length rows) (fun t =>
    let p := entries (nth t rows []) i in Qeq_bool p 0 || Qeq_bool p (entries a i * entries q t))).

Local Theorem factored_real weights rows a q : qfactored weights rows a q = true ->
  factored (real_graph (tabulated weights rows)) (reals (entries a)) (reals (entries q)).
Proof.
  unfold qfactored. rewrite 4 andb_true_iff. intros ((((Hweights & Hrows) & Ha) & Hq) & Hedges).
  split; [split|split; [|split]]; try now apply probabilities_real.
  - intros i. rewrite <- zero_real. now apply at_most_real, (all_entries (Qle_bool 0)).
  - intros i t. now apply (probabilities_real (nth t rows [])), all_entries.
  - intros i t (Hi & Ht & Hedge). simpl in *.
    pose proof (every_true _ _ (every_true _ _ Hedges i Hi) t Ht) as Hp.
    apply orb_true_iff in Hp as [Hp%null_real | Hp%Qeq_bool_eq%Qeq_eqR]; [lra|].
    now rewrite Q2R_mult in Hp.
Qed.

(** * The tactic *)

(** Seeds y are given by what the perturbation makes of them. *)
Lemma perturbed_greedy_real g y factor : (forall i, g (y i) = Q2R (factor i)) ->
  mirrors (qscaled_greedy factor) (perturbed_greedy g y).
Proof. intros Hy G t free past. apply best_real. intros i. now rewrite !Q2R_mult, Hy. Qed.

Local Lemma value_confirmed q x v : Q2R q = x -> Qred q = Qred v -> x = Q2R v.
Proof. intros <- Hsame. now rewrite <- reduced_real, Hsame, reduced_real. Qed.

Local Lemma listing_confirmed nu rows :
  qlisting nu = rows -> listing (real_instance nu) = real_rows rows.
Proof. intros <-. symmetry. apply listing_real. Qed.

Ltac computed :=
  vm_compute;
  lazymatch goal with
  | |- ?same = ?same => reflexivity
  | |- ?found = _ => fail "The model computes" found
  end.

Ltac mirror_algorithm :=
  lazymatch goal with
  | |- mirrors _ greedy => apply greedy_real
  | |- mirrors _ balance => apply balance_real
  | |- mirrors _ (ranking _) => apply ranking_real
  | |- mirrors _ (perturbed_greedy _ _) => apply perturbed_greedy_real; eassumption
  end.

Ltac mirror_value :=
  lazymatch goal with
  | |- _ = earns _ _ => eapply earns_real; mirror_algorithm
  | |- _ = matches _ _ _ _ => eapply matches_real; mirror_algorithm
  | |- _ = OPT _ => apply OPT_real
  | |- _ = OPT_in_order _ => apply OPT_in_order_real
  | |- _ = omniscient _ => apply omniscient_real
  end.

Ltac mirror_instance :=
  repeat lazymatch goal with
  | |- context [b_matching _ _] => rewrite <- b_matching_real
  | |- context [as_adwords _ _] => rewrite <- as_adwords_real
  | |- context [thin_to_sure _ _] => rewrite <- thin_to_sure_real
  | |- context [thin _ _ _] => rewrite <- thin_real
  | |- context [keep_bits _ _] => rewrite <- keep_bits_real
  | |- context [draw_budgets _ _] => rewrite <- draw_budgets_real
  | |- context [star _] => rewrite <- star_real
  | |- context [triangle _] => rewrite <- triangle_real
  | |- context [Independent (real_graph ?G)] =>
      change (Independent (real_graph G)) with (real_instance (QIndependent G))
  | |- context [Correlated (real_graph ?G) (real_law ?law)] =>
      change (Correlated (real_graph G) (real_law law)) with (real_instance (QCorrelated G law))
  | |- context [Budgeted (real_graph ?G) (reals ?b)] =>
      change (Budgeted (real_graph G) (reals b)) with (real_instance (QBudgeted G b))
  end.

Ltac confirm :=
  intros; mirror_instance;
  lazymatch goal with
  | |- factored _ _ _ => apply factored_real
  | |- listed_as _ _ => apply no_discrepancies
  | |- listing _ = _ => apply listing_confirmed
  | |- E _ OPT = _ => eapply value_confirmed; [exact (E_instances_real _ _ _ OPT_real)|]
  | |- E _ (earns balance) = _ =>
      eapply value_confirmed; [exact (E_instances_real _ _ _ (earns_real _ _ balance_real))|]
  | |- _ = Q2R _ => eapply value_confirmed; [mirror_value|]
  end;
  computed.

(** For the LP: a row of shares for each arrival, and a price for each resource. *)
Ltac confirm_LP shares prices :=
  eapply value_confirmed;
    [apply (LP_real _ (fun i t => entries (nth t shares []) i) (entries prices))|]; computed.
