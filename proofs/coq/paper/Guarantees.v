(** Theorem 3.1 carries the guarantee of Lemma 2.2 back through each reduction. *)

From Matchproof Require Import Budgets PrimalDual.

(** A reduction that preserves value carries back any guarantee α ≥ 0. *)
Lemma transfers nu D alpha : 0 <= alpha -> preserves_value nu D ->
  (forall u, possible D u -> ALG u >= alpha * OPT u) -> ALG nu >= alpha * OPT nu.
Proof.
  intros Halpha (HD & -> & Hopt) Hsupport.
  enough (alpha * E D OPT <= E D ALG) by nra.
  rewrite <- E_scal. apply E_le; auto using Rge_le.
Qed.

Local Lemma spend_nonneg A G ts :
  (forall i, 0 <= weight G i) -> forall rest past, 0 <= spend A G ts rest past.
Proof.
  intros Hweight. induction ts as [|t ts IH]; intros rest past; simpl; [lra|].
  destruct (ask A G t _ past) as [i|] eqn:Hask; [|apply IH].
  apply ask_available, available_iff in Hask as (_ & Hrest & Hprob).
  destruct (below_spec 0 (rest i)); [|discriminate].
  apply Rplus_le_le_0_compat; [|apply IH].
  apply Rmult_le_pos; [apply Hweight | apply Rmin_glb; lra].
Qed.

(** ALG is not negative on any valid instance. *)
Lemma ALG_nonneg nu : valid nu -> 0 <= ALG nu.
Proof.
  intros Hvalid. apply mean_at_least; [auto with tame|]. intros y _.
  destruct nu as [G|G law|G budget].
  - now apply value_nonneg.
  - apply E_nonneg; [apply Hvalid|]. intros s _.
    eapply value_nonneg, stochastic_keep, time_correlated_stochastic, Hvalid.
  - apply spend_nonneg. intros i. apply (Hvalid i 0%nat).
Qed.

(** Theorem 3.1: a reduction that preserves value carries back any guarantee. *)
Theorem guarantee_transfers : forall nu D alpha, valid nu -> preserves_value nu D ->
  (forall u, possible D u -> ALG u >= alpha * OPT u) -> ALG nu >= alpha * OPT nu.
Proof.
  intros nu D alpha Hvalid. destruct (Rle_dec 0 alpha); [now apply transfers|].
  pose proof (ALG_nonneg nu Hvalid). pose proof (OPT_nonneg nu Hvalid). nra.
Qed.

Definition guarantee_passes nu D := transfers nu D _ (Rlt_le _ _ guarantee_positive).

(** ALG earns 1 − 1/e of OPT if each resource has one probability. *)
Lemma per_resource_guarantee G a : per_resource G a -> ALG G >= (1 - 1 / exp 1) * OPT G.
Proof.
  intros HG. apply (guarantee_passes _ _ (draw_budgets_preserves G a HG)).
  intros u (b & _ & ->)%possible_image. apply b_matching_guarantee, (credited_deterministic G a HG).
Qed.

(** Lemma 2.1: ALG earns 1 − 1/e of OPT on a deterministic graph. *)
Theorem deterministic_guarantee : forall G, deterministic G -> ALG G >= (1 - 1 / exp 1) * OPT G.
Proof. intros G. apply per_resource_guarantee. Qed.

(** Corollary 3.1: so it does wherever a reduction to deterministic graphs preserves value. *)
Theorem reducible_guarantee : forall nu D, preserves_value nu D ->
  (forall u, possible D u -> exists G, u = Independent G /\ deterministic G) ->
  ALG nu >= (1 - 1 / exp 1) * OPT nu.
Proof.
  intros nu D Hpreserves Hsupport. apply (guarantee_passes nu D Hpreserves).
  intros u (G & -> & HG)%Hsupport. now apply deterministic_guarantee.
Qed.

(** Theorem 3.2: ALG earns 1 − 1/e of OPT if the probabilities are decomposable. *)
Theorem decomposable_guarantee : forall G, decomposable G -> ALG G >= (1 - 1 / exp 1) * OPT G.
Proof.
  intros G (a & q & HG). apply (guarantee_passes _ _ (proj1 (thin_preserves G a q HG))).
  intros u (G' & -> & HG')%(thin_support G a q u HG). exact (per_resource_guarantee G' a HG').
Qed.

Local Lemma keep_bits_support G a law u : per_resource G a -> possible (keep_bits G law) u ->
  exists G', u = Independent G' /\ per_resource G' a.
Proof.
  intros (HG & Ha & Hone & Hfactors) (s & _ & ->)%possible_image. eexists. split; [reflexivity|].
  split; [now apply stochastic_keep|]. do 2 (split; [assumption|]).
  intros i t (Hi & Ht & Hedge). simpl in *. destruct (s t); [now apply Hfactors | lra].
Qed.

(** Theorem 3.3: ALG earns 1 − 1/e of OPT on a time-correlated instance. *)
Theorem correlated_guarantee : forall G law, time_correlated G law ->
  ALG (Correlated G law) >= (1 - 1 / exp 1) * OPT (Correlated G law).
Proof.
  intros G law HG. apply (guarantee_passes _ _ (proj1 (keep_bits_preserves G law HG))).
  destruct HG as [[a HG] _]. intros u (G' & -> & HG')%(keep_bits_support G a law u HG).
  exact (per_resource_guarantee G' a HG').
Qed.

(** Each reduction draws only instances of the class that the paper names. *)
Theorem where_reductions_land :
  (forall G q u, per_arrival G q -> possible (thin_to_sure G q) u ->
     exists G', u = Independent G' /\ deterministic G') /\
  (forall G a q u, factored G a q -> possible (thin G a q) u ->
     exists G', u = Independent G' /\ per_resource G' a) /\
  (forall G a u, per_resource G a -> possible (draw_budgets G a) u ->
     exists G' b, u = b_matching G' b /\ deterministic G') /\
  (forall G a law u, per_resource G a -> possible (keep_bits G law) u ->
     exists G', u = Independent G' /\ per_resource G' a).
Proof.
  split; [intros G q u; apply thin_support|]. split; [exact thin_support|].
  split; [|exact keep_bits_support]. intros G a u HG (b & _ & ->)%possible_image.
  do 2 eexists. split; [reflexivity | exact (credited_deterministic G a HG)].
Qed.
