(** Three statements that the paper prints, refuted by exact values. *)

From Matchproof Require Import MirrorBenchmarks MirrorReductions.

(** * Thinning changes OPT and Balance *)

(** Whole weights, each arrival's neighbours, and p = 1/2 on every edge. *)
Definition half_graph (weights : list nat) (neighbours : list (list nat)) :=
  QGraph (length weights) (length neighbours) (fun i => qINR (nth i weights 0%nat))
         (fun i t => if existsb (Nat.eqb i) (nth t neighbours []) then 1 # 2 else 0)%Q.
Definition thinned G := thin_to_sure (real_graph G) (fun _ => Q2R (1 # 2)).

Local Lemma halves_identical weights neighbours :
  identical (real_graph (half_graph weights neighbours)) (Q2R (1 # 2)).
Proof.
  unfold identical, per_arrival, factored, stochastic, probabilities, edge. simpl. unfold reals.
  repeat split; intros; try destruct (existsb _ _); rewrite ?INR_real; try apply pos_INR; lra.
Qed.

Local Lemma E_thinned G qf f : (forall u, Q2R (qf u) = f (real_instance u)) ->
  E (thinned G) f = Q2R (qE (qthin_to_sure G (fun _ => 1 # 2)) qf).
Proof. intros Hf. now rewrite (E_instances_real _ _ _ Hf), thin_to_sure_real. Qed.

Definition against_opt := half_graph [3; 2; 1]%nat [[0; 1]; [0; 1]; [0; 2]]%nat.
Definition against_balance := half_graph [1; 1]%nat [[0]; [0; 1]; [0]]%nat.

(** On one instance OPT is 29/8, and its mean after thinning is 15/4. *)
Lemma opt_values : OPT (real_graph against_opt) = 29 / 8 /\ E (thinned against_opt) OPT = 15 / 4.
Proof.
  split.
  - transitivity (Q2R (qOPT (QIndependent against_opt))); [now rewrite OPT_real|].
    apply (Qeq_eqR _ (29 # 8)). now vm_compute.
  - rewrite (E_thinned _ _ _ OPT_real). apply (Qeq_eqR _ (15 # 4)). now vm_compute.
Qed.

(** On one instance Balance earns 5/4, and its mean after thinning is 9/8. *)
Lemma balance_values :
  earns balance (real_graph against_balance) = 5 / 4 /\
  E (thinned against_balance) (earns balance) = 9 / 8.
Proof.
  pose proof (earns_real _ _ balance_real) as Hbalance. split.
  - transitivity (Q2R (qearns qbalance (QIndependent against_balance))); [now rewrite Hbalance|].
    apply (Qeq_eqR _ (5 # 4)). now vm_compute.
  - rewrite (E_thinned _ _ _ Hbalance). apply (Qeq_eqR _ (9 # 8)). now vm_compute.
Qed.

(** Thinning does not always keep OPT. *)
Theorem thinning_changes_opt :
  ~ (forall G p, identical G p -> OPT G = E (thin_to_sure G (fun _ => p)) OPT).
Proof.
  intros Hprinted. destruct opt_values as [Hbefore Hafter]. unfold thinned in Hafter.
  rewrite <- Hprinted in Hafter by apply halves_identical. lra.
Qed.

(** Thinning does not always keep what Balance earns. *)
Theorem thinning_changes_balance :
  ~ (forall G p, identical G p ->
       earns balance G = E (thin_to_sure G (fun _ => p)) (earns balance)).
Proof.
  intros Hprinted. destruct balance_values as [Hbefore Hafter]. unfold thinned in Hafter.
  rewrite <- Hprinted in Hafter by apply halves_identical. lra.
Qed.

(** * The printed chances of the budgets do not sum to 1 *)

(** The printed chances of the budgets up to m + 1 sum to 1 − (1 − p)^(m + 1). *)
Lemma printed_budgets_sum p m : E (first_success p (S m)) (fun _ => 1) = 1 - (1 - p) ^ (m + 1).
Proof.
  rewrite Nat.add_1_r. unfold first_success. induction (S m) as [|k IH]; [simpl; ring|].
  rewrite seq_S, map_app, E_app, IH. simpl. ring.
Qed.

(** The printed law of a budget is not always a distribution. *)
Theorem printed_budgets_fall_short :
  ~ (forall p m, 0 < p <= 1 -> (1 <= m)%nat -> distribution (first_success p (S m))).
Proof.
  intros Hprinted. destruct (Hprinted (1 / 2) 1%nat) as [_ Hsum]; [lra | lia|].
  rewrite printed_budgets_sum in Hsum. simpl in Hsum. lra.
Qed.
