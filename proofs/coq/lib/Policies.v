(** Legal policies and the benchmarks: prices bound every policy, so each supremum is finite. *)

From Matchproof Require Export Chance Choice.

(** Dropping arrivals keeps a graph in the general class. *)
Lemma stochastic_keep G s : stochastic G -> stochastic (keep G s).
Proof.
  intros [Hweight Hprob]. split; [exact Hweight|]. intros i t. simpl. destruct (s t); [auto | lra].
Qed.

(** Each edge of a deterministic graph has probability 1. *)
Lemma deterministic_prob G i t : deterministic G ->
  (i < resources G)%nat -> (t < arrivals G)%nat -> 0 < prob G i t -> prob G i t = 1.
Proof. intros (_ & _ & _ & Hsure) Hi Ht Hedge. rewrite Hsure; [ring | now repeat split]. Qed.

(** No policy has a negative value. *)
Lemma value_nonneg G pi : stochastic G -> 0 <= value G pi.
Proof.
  intros [Hweight Hprob]. induction pi as [|t i yes IHyes no IHno]; simpl; [lra|].
  specialize (Hweight i). specialize (Hprob i t). nra.
Qed.

(** The total price of the members of a set. *)
Definition total k (set : nat -> bool) (price : nat -> R) :=
  sum k (fun j => if set j then price j else 0).

(** Taking a member out of a set takes its price off the total. *)
Lemma total_remove k set price i : (i < k)%nat -> set i = true ->
  total k (update set i false) price = total k set price - price i.
Proof.
  intros Hi Hset. unfold total at 2.
  rewrite (sum_change k _ (fun j => if update set i false j then price j else 0) i Hi).
  - rewrite update_same, Hset. unfold total. ring.
  - intros j _ Hj. now rewrite update_other.
Qed.

(** A total of prices that are not negative is not negative. *)
Lemma total_nonneg k set price : (forall j, 0 <= price j) -> 0 <= total k set price.
Proof. intros Hprice. apply sum_nonneg. intros j _. destruct (set j); [auto | lra]. Qed.

(** Weak duality. The policy is legal on G, and is run on G', which may have lost edges. *)
Lemma prices_bound_value G G' (a b : nat -> R) : stochastic G' ->
  (forall t, 0 <= a t) -> (forall i, 0 <= b i) ->
  (forall i t, edge G i t -> prob G' i t * weight G' i <= a t + prob G' i t * b i) ->
  forall pi waiting free, legal_from G waiting free pi ->
  value G' pi <= total (arrivals G) waiting a + total (resources G) free b.
Proof.
  intros [_ Hprob] Ha Hb Hcover.
  induction pi as [|t i yes IHyes no IHno]; intros waiting free; simpl.
  - intros _. apply Rplus_le_le_0_compat; now apply total_nonneg.
  - intros (Hedge & Hwaiting & Hfree & Hyes%IHyes & Hno%IHno).
    specialize (Hcover i t Hedge). specialize (Hprob i t). destruct Hedge as (Hi & Ht & _).
    rewrite !total_remove in * by assumption. nra.
Qed.

(** No legal policy earns more than all the weight. *)
Lemma value_le_weights G G' pi : stochastic G' -> legal G pi ->
  value G' pi <= sum (resources G) (weight G').
Proof.
  intros HG Hpi. eapply Rle_trans.
  - apply (prices_bound_value G G' (fun _ => 0) (weight G') HG);
      [intros; lra | apply HG | intros; lra | exact Hpi].
  - unfold total at 1. rewrite sum_zero by reflexivity. rewrite Rplus_0_l. apply Rle_refl.
Qed.

(** * OPT with independent rewards *)

(** OPT is at least the value of any legal policy. *)
Lemma value_le_OPT G pi : stochastic G -> legal G pi -> value G pi <= OPT G.
Proof.
  intros HG Hpi. apply (sup_spec (legal G) (value G) pi (sum (resources G) (weight G)) Hpi).
  intros pi'. now apply value_le_weights.
Qed.

(** A bound on the value of every legal policy is a bound on OPT. *)
Lemma OPT_le (G : graph) bound : (forall pi, legal G pi -> value G pi <= bound) -> OPT G <= bound.
Proof. intros Hbound. exact (proj2 (sup_spec (legal G) (value G) Stop bound I Hbound)). Qed.

(** The primal-dual step: prices that cover p·r on every edge sum to at least OPT. *)
Lemma OPT_le_prices G (a b : nat -> R) :
  stochastic G -> (forall t, 0 <= a t) -> (forall i, 0 <= b i) ->
  (forall i t, edge G i t -> prob G i t * weight G i <= a t + prob G i t * b i) ->
  OPT G <= sum (arrivals G) a + sum (resources G) b.
Proof. intros HG Ha Hb Hcover. apply OPT_le. intros pi. now apply (prices_bound_value G G a b). Qed.

(** A policy in arrival order earns at most OPT in order, which is at most OPT. *)
Lemma value_le_OPT_in_order G pi : stochastic G -> legal G pi -> in_order 0 pi ->
  value G pi <= OPT_in_order G <= OPT G.
Proof.
  intros HG Hpi Horder. apply sup_spec; [now split|]. intros pi' [Hpi' _]. now apply value_le_OPT.
Qed.

(** * OPT under correlation, and with budgets *)

(** The graph of a time-correlated instance is in the general class. *)
Lemma time_correlated_stochastic G law : time_correlated G law -> stochastic G.
Proof. intros [[a Ha] _]. apply Ha. Qed.

(** Under correlation too, OPT is at least the value of any legal policy. *)
Lemma correlated_value_le_OPT G law pi : time_correlated G law -> legal G pi ->
  correlated_value G law pi <= OPT (Correlated G law).
Proof.
  intros HG Hpi. apply (sup_spec (legal G) _ pi (sum (resources G) (weight G)) Hpi).
  intros pi' Hpi'. rewrite <- (E_const law (sum _ _)) by apply HG. apply E_le; [apply HG|].
  intros s _. apply (value_le_weights G (keep G s)); [|exact Hpi'].
  eapply stochastic_keep, time_correlated_stochastic, HG.
Qed.

Local Lemma assigned_le_budgets G budget to : (forall i, 0 <= weight G i) ->
  assigned G budget to <= sum (resources G) (fun i => weight G i * budget i).
Proof.
  intros Hweight. apply sum_le. intros i _. apply Rmult_le_compat_l; [auto | apply Rmin_l].
Qed.

(** With budgets, OPT lies between any assignment's reward and the worth of all budgets. *)
Lemma assigned_le_OPT G budget to : (forall i, 0 <= weight G i) ->
  assigned G budget to <= OPT (Budgeted G budget) <=
    sum (resources G) (fun i => weight G i * budget i).
Proof. intros Hweight. apply sup_spec; [exact I|]. intros to' _. now apply assigned_le_budgets. Qed.

(** With budgets, a bound on every assignment is a bound on OPT. *)
Lemma OPT_budgeted_le G budget bound :
  (forall to, assigned G budget to <= bound) -> OPT (Budgeted G budget) <= bound.
Proof. intros Hbound. apply (sup_spec (fun _ => True) _ (fun _ => 0%nat) bound I). auto. Qed.

Local Lemma assigned_nonneg G budget to : valid (Budgeted G budget) -> 0 <= assigned G budget to.
Proof.
  intros Hvalid. apply sum_nonneg. intros i _. apply Rmult_le_pos; [apply (Hvalid i 0%nat)|].
  apply Rmin_glb; [apply (Hvalid i 0%nat)|]. apply sum_nonneg. intros t _.
  destruct (to t =? i); [apply Hvalid | lra].
Qed.

(** OPT is not negative on any valid instance. *)
Lemma OPT_nonneg nu : valid nu -> 0 <= OPT nu.
Proof.
  destruct nu as [G|G law|G budget]; intros Hvalid.
  - exact (value_le_OPT G Stop Hvalid I).
  - rewrite <- (E_zero law). exact (correlated_value_le_OPT G law Stop Hvalid I).
  - apply Rle_trans with (assigned G budget (fun _ => 0%nat)); [now apply assigned_nonneg|].
    apply assigned_le_OPT. intros i. apply (Hvalid i 0%nat).
Qed.

(** The LP lies between the objective at any feasible point and all the weight. *)
Lemma credit_le_LP G x : stochastic G -> feasible G x ->
  credit G x <= LP G <= sum (resources G) (weight G).
Proof.
  intros [Hweight _] Hx. apply sup_spec; [exact Hx|]. intros x' (_ & _ & Hload).
  apply sum_le. intros i Hi. specialize (Hload i Hi). specialize (Hweight i).
  rewrite (sum_ext _ _ (fun t => weight G i * (prob G i t * x' i t))), sum_scal by (intros; ring).
  nra.
Qed.

(** * An online algorithm is a legal policy, in order *)

(** The policy that an online algorithm follows is legal. *)
Lemma follow_legal A G k : forall t waiting free past, (t + k <= arrivals G)%nat ->
  (forall s, (t <= s)%nat -> waiting s = true) ->
  legal_from G waiting free (follow A G (seq t k) free past).
Proof.
  induction k as [|k IH]; intros t waiting free past Hend Hwaiting; simpl; [exact I|].
  destruct (ask A G t free past) as [i|] eqn:Hask; [|apply IH; [lia | intros; apply Hwaiting; lia]].
  apply ask_available, available_iff in Hask as (Hi & Hfree & Hprob).
  assert (Hlater : forall s, (S t <= s)%nat -> update waiting t false s = true).
  { intros s Hs. rewrite update_other by lia. apply Hwaiting. lia. }
  repeat split; auto; try (apply IH; trivial); lia.
Qed.

(** The policy that an online algorithm follows keeps the arrival order. *)
Lemma follow_in_order A G k : forall first t free past, (first <= t)%nat ->
  in_order first (follow A G (seq t k) free past).
Proof.
  induction k as [|k IH]; intros first t free past Hfirst; simpl; [exact I|].
  destruct (ask A G t free past); simpl; auto.
Qed.

(** An online algorithm earns at most OPT in order, which is at most OPT. *)
Lemma earns_le_OPT A G : stochastic G -> earns A G <= OPT_in_order G <= OPT G.
Proof.
  intros HG.
  apply value_le_OPT_in_order; [exact HG | now apply follow_legal | now apply follow_in_order].
Qed.
