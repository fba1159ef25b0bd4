(** The run of a greedy rule, as a recursion on the arrivals. Resource j scores p_jt·worth(j) at
    arrival t. Two means over the run are defined: that of the credits of its matches, and that of a
    function of all its winning scores. *)

From Matchproof Require Export Perturbed Policies.

(** One score for each arrival, and none below 0. *)
Definition nonneg_scores (c : nat -> R) := forall t, 0 <= c t.

(** One score may be replaced by another. *)
Lemma scores_update c t a : nonneg_scores c -> 0 <= a -> nonneg_scores (update c t a).
Proof. intros Hc Ha s. unfold update. now destruct (s =? t). Qed.

Section Run.
Variables (G : graph) (worth : nat -> R).

(** The resource that wins arrival t, and its score. *)
Definition winner t free := best (resources G) (available G t free) (fun j => prob G j t * worth j).
Definition winning t free :=
  match winner t free with Some j => prob G j t * worth j | None => 0 end.

(** The mean of a function of the set that is free after arrival t. *)
Definition after t free (f : (nat -> bool) -> R) :=
  match winner t free with
  | Some j => prob G j t * f (update free j false) + (1 - prob G j t) * f free
  | None => f free
  end.

(** The mean total of pay(j, t) over the matches of the arrivals [ts]. *)
Fixpoint collected (pay : nat -> nat -> R) ts free : R :=
  match ts with
  | [] => 0
  | t :: later => match winner t free with Some j => pay j t | None => 0 end +
                  after t free (collected pay later)
  end.

(** The mean of F(c), where c(t) is the winning score at t. *)
Fixpoint over_run ts (F : (nat -> R) -> R) free : R :=
  match ts with
  | [] => F (fun _ => 0)
  | t :: later => after t free (over_run later (fun c => F (update c t (winning t free))))
  end.

(** * The choice *)

(** The winner is a free neighbour. *)
Lemma winner_available t free j : winner t free = Some j ->
  (j < resources G)%nat /\ free j = true /\ 0 < prob G j t.
Proof.
  unfold winner. intros Hwinner. apply available_iff.
  destruct (best_spec (resources G) (available G t free) (fun j => prob G j t * worth j));
    congruence.
Qed.

(** A resource wins an arrival or does not. *)
Lemma wins_or_loses t free j : winner t free = Some j \/ winner t free <> Some j.
Proof.
  destruct (winner t free) as [k|]; [|now right].
  destruct (Nat.eq_dec k j); [left | right]; congruence.
Qed.

(** The winning score is the winner's. *)
Lemma winning_score t free j : winner t free = Some j -> winning t free = prob G j t * worth j.
Proof. unfold winning. now intros ->. Qed.

(** The winner succeeds and is gone, or fails and stays. *)
Lemma after_winner t free j f : winner t free = Some j ->
  after t free f = prob G j t * f (update free j false) + (1 - prob G j t) * f free.
Proof. unfold after. now intros ->. Qed.

Local Lemma available_without t free j k :
  available G t (update free j false) k = if k =? j then false else available G t free k.
Proof. unfold available, update. destruct (k =? j); [now rewrite andb_false_r | reflexivity]. Qed.

(** Taking away a loser leaves the winner. *)
Lemma winner_without_loser t free j : winner t free <> Some j ->
  winner t (update free j false) = winner t free.
Proof.
  unfold winner. set (score := fun k => prob G k t * worth k).
  destruct (best_spec (resources G) (available G t free) score) as [Hnone|k Hk Hok Hbeats],
    (best_spec (resources G) (available G t (update free j false)) score)
      as [Hnone'|l Hl Hok' Hbeats']; intros Hloser.
  - reflexivity.
  - rewrite available_without, Hnone in Hok' by exact Hl. now destruct (l =? j).
  - specialize (Hnone' k Hk). rewrite available_without in Hnone'.
    destruct (Nat.eqb_spec k j); congruence.
  - specialize (Hbeats' k Hk). rewrite available_without in Hok', Hbeats'.
    destruct (Nat.eqb_spec k j), (l =? j); try congruence.
    f_equal. apply (beats_antisym score); auto.
Qed.

(** So it leaves the winning score too. *)
Lemma winning_without_loser t free j : winner t free <> Some j ->
  winning t (update free j false) = winning t free.
Proof. intros Hloser. unfold winning. now rewrite winner_without_loser. Qed.

(** * Linearity *)

(** [after] looks only at the values of its function. *)
Lemma after_ext t free f h : (forall set, f set = h set) -> after t free f = after t free h.
Proof. intros Heq. f_equal. now extensionality set. Qed.

(** [over_run] is linear. *)
Lemma over_run_linear ts a b : forall F H free,
  over_run ts (fun c => a * F c + b * H c) free = a * over_run ts F free + b * over_run ts H free.
Proof.
  induction ts as [|t ts IH]; intros F H free; simpl; [reflexivity|].
  unfold after. destruct (winner t free); rewrite !IH; ring.
Qed.

(** The mean of a constant is that constant. *)
Lemma over_run_const ts a : forall free, over_run ts (fun _ => a) free = a.
Proof.
  induction ts as [|t ts IH]; intros free; simpl; [reflexivity|].
  unfold after. destruct (winner t free); rewrite !IH; ring.
Qed.

(** [over_run] looks only at the values of its function. *)
Lemma over_run_ext ts F H free : (forall c, F c = H c) -> over_run ts F free = over_run ts H free.
Proof. intros Heq. f_equal. now extensionality c. Qed.

(** The mean of a·F + b is a times the mean of F, plus b. *)
Lemma over_run_affine ts a b F free :
  over_run ts (fun c => a * F c + b) free = a * over_run ts F free + b.
Proof.
  rewrite (over_run_ext _ _ (fun c => a * F c + b * 1)) by (intros; ring).
  rewrite over_run_linear, over_run_const. ring.
Qed.

(** Credits add up. *)
Lemma collected_plus pay pay' ts : forall free,
  collected (fun j t => pay j t + pay' j t) ts free =
    collected pay ts free + collected pay' ts free.
Proof.
  induction ts as [|t ts IH]; intros free; simpl; [ring|].
  unfold after. destruct (winner t free); rewrite !IH; ring.
Qed.

(** So do any number of them. *)
Lemma collected_sum k (pay : nat -> nat -> nat -> R) ts : forall free,
  sum k (fun i => collected (pay i) ts free) =
  collected (fun j t => sum k (fun i => pay i j t)) ts free.
Proof.
  induction ts as [|t ts IH]; intros free; simpl; [now apply sum_zero|].
  unfold after. destruct (winner t free); rewrite !sum_plus, ?sum_scal, !IH; [reflexivity|].
  now rewrite sum_zero.
Qed.

(** Paying the share x(t) of each winning score is a function of the winning scores. *)
Lemma collected_scores (x : nat -> R) k : forall first free,
  collected (fun j t => x t * (prob G j t * worth j)) (seq first k) free =
  over_run (seq first k) (fun c => sum k (fun s => x (first + s)%nat * c (first + s)%nat)) free.
Proof.
  induction k as [|k IH]; intros first free; [reflexivity|]. cbn [seq collected over_run].
  rewrite (after_ext _ _ (over_run _ _) (fun set =>
    collected (fun j t => x t * (prob G j t * worth j)) (seq (S first) k) set +
    x first * winning first free)).
  - unfold after, winning. destruct (winner first free); ring.
  - intros set. rewrite IH.
    rewrite <- (Rmult_1_l (over_run _ (fun c => sum k _) set)), <- over_run_affine.
    apply over_run_ext. intros c.
    rewrite sum_first, Nat.add_0_r, update_same, Rmult_1_l, Rplus_comm.
    f_equal. apply sum_ext. intros s _. now rewrite update_other, Nat.add_succ_r by lia.
Qed.

(** * Order *)

Hypotheses (HG : stochastic G) (Hworth : forall j, 0 <= worth j).

(** Winning scores are not negative. *)
Lemma winning_nonneg t free : 0 <= winning t free.
Proof. unfold winning. destruct (winner t free); [apply Rmult_le_pos; [apply HG | auto] | lra]. Qed.

(** No free resource scores more than the winner. *)
Lemma score_le_winning t free j : (j < resources G)%nat -> free j = true ->
  prob G j t * worth j <= winning t free.
Proof.
  intros Hj Hfree. destruct (proj2 HG j t) as [[Hedge| <-] _].
  - assert (Hok : available G t free j = true) by now apply available_iff.
    unfold winning, winner.
    destruct (best_spec (resources G) (available G t free) (fun j => prob G j t * worth j))
      as [Hnone|k _ _ Hbeats];
        [now rewrite Hnone in Hok | exact (beats_le _ _ _ (Hbeats j Hj Hok))].
  - rewrite Rmult_0_l. apply winning_nonneg.
Qed.

(** With one resource fewer the winning score is no higher. *)
Lemma winning_without_le t free j : winning t (update free j false) <= winning t free.
Proof.
  unfold winning at 1. destruct (winner t (update free j false)) as [k|] eqn:Hwinner.
  - apply winner_available in Hwinner as (Hk & Hfree & _). apply score_le_winning; [exact Hk|].
    unfold update in Hfree. now destruct (k =? j).
  - apply winning_nonneg.
Qed.

(** [over_run] is monotone. *)
Lemma over_run_le ts : forall F H free, (forall c, nonneg_scores c -> F c <= H c) ->
  over_run ts F free <= over_run ts H free.
Proof.
  induction ts as [|t ts IH]; intros F H free Hle; simpl; [apply Hle; intros t; lra|].
  assert (Hlater : forall set, over_run ts (fun c => F (update c t (winning t free))) set <=
                               over_run ts (fun c => H (update c t (winning t free))) set)
    by auto using scores_update, winning_nonneg.
  unfold after. destruct (winner t free) as [j|]; [|apply Hlater]. pose proof (proj2 HG j t).
  apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra | apply Hlater]).
Qed.

(** [collected] is monotone. *)
Lemma collected_le pay pay' ts :
  (forall j t, (j < resources G)%nat -> In t ts -> pay j t <= pay' j t) ->
  forall free, collected pay ts free <= collected pay' ts free.
Proof.
  induction ts as [|t ts IH]; intros Hle free; simpl; [lra|].
  specialize (IH (fun j s Hj Hs => Hle j s Hj (or_intror Hs))).
  unfold after. destruct (winner t free) as [j|] eqn:Hwinner; [|now apply Rplus_le_compat_l].
  apply winner_available in Hwinner as [Hj _]. pose proof (proj2 HG j t).
  apply Rplus_le_compat; [apply Hle; simpl; auto|].
  apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra | apply IH]).
Qed.

(** An integral commutes with the mean over the run. *)
Lemma over_run_integral ts : forall (F : R -> (nat -> R) -> R) (area : (nat -> R) -> R) free,
  (forall c, nonneg_scores c -> is_RInt (fun z => F z c) 0 1 (area c)) ->
  is_RInt (fun z => over_run ts (F z) free) 0 1 (over_run ts area free).
Proof.
  induction ts as [|t ts IH]; intros F area free Harea; simpl; [apply Harea; intros t; lra|].
  specialize (fun set => IH (fun z c => F z (update c t (winning t free)))
    (fun c => area (update c t (winning t free))) set
    (fun c Hc => Harea _ (scores_update c t _ Hc (winning_nonneg t free)))).
  unfold after. destruct (winner t free) as [j|]; [|apply IH].
  exact (is_RInt_plus _ _ _ _ _ _ (is_RInt_scal _ _ _ _ _ (IH _)) (is_RInt_scal _ _ _ _ _ (IH _))).
Qed.

End Run.

(** A run does not depend on the worth of a resource that is gone. *)
Lemma over_run_ignores_gone G worth worth' i ts : (forall j, j <> i -> worth j = worth' j) ->
  forall F free, free i = false -> over_run G worth ts F free = over_run G worth' ts F free.
Proof.
  intros Hsame. induction ts as [|t ts IH]; intros F free Hgone; simpl; [reflexivity|].
  assert (Hwinner : winner G worth' t free = winner G worth t free).
  { apply best_ext; [reflexivity|].
    intros j k _ _ (_ & Hj & _)%available_iff (_ & Hk & _)%available_iff.
    now rewrite !Hsame by congruence. }
  unfold after, winning. rewrite Hwinner. destruct (winner G worth t free) as [j|] eqn:Hj; [|auto].
  apply winner_available in Hj as (_ & Hj & _).
  now rewrite !IH, Hsame by (rewrite ?update_other; congruence).
Qed.

(** A greedy rule earns the credits p_jt·r_j of its matches. *)
Lemma earns_collected (G : graph) factor :
  earns (scaled_greedy factor) G =
  collected G (fun j => weight G j * factor j) (fun j t => prob G j t * weight G j)
    (seq 0 (arrivals G)) (fun _ => true).
Proof.
  unfold earns, policy_of. generalize (fun _ : nat => true) as free, (@nil (nat * nat)) as past.
  induction (seq 0 (arrivals G)) as [|t ts IH]; intros free past; simpl; [reflexivity|].
  replace (ask _ G t free past) with (winner G (fun j => weight G j * factor j) t free).
  - unfold after. destruct (winner _ _ t free); simpl; rewrite !IH; ring.
  - rewrite ask_scaled_greedy. apply best_ext; [reflexivity|]. intros. now rewrite !Rmult_assoc.
Qed.

(** Credits that are tame in the seeds stay tame when Perturbed Greedy collects them. *)
Lemma tame_collected G g (pay : (nat -> R) -> nat -> nat -> R) ts : perturbation g ->
  (forall j t, tame (fun y => pay y j t)) ->
  forall free, tame (fun y => collected G (fun j => weight G j * g (y j)) (pay y) ts free).
Proof.
  intros Hg Hpay. induction ts as [|t ts IH]; intros free; simpl; [apply tame_const|].
  pose (later := fun y => collected G (fun j => weight G j * g (y j)) (pay y) ts).
  eapply tame_ext; [|apply (tame_best g Hg (resources G) (available G t free)
    (fun j => prob G j t * weight G j) (fun choice y => match choice with
      | Some j => pay y j t +
          (prob G j t * later y (update free j false) + (1 - prob G j t) * later y free)
      | None => 0 + later y free end))].
  - intros y _. unfold after. cbv beta.
    replace (best _ _ _) with (winner G (fun j => weight G j * g (y j)) t free).
    + now destruct (winner _ _ t free).
    + apply best_ext; [reflexivity|]. intros. now rewrite !Rmult_assoc.
  - unfold later. intros [j|]; auto 6 with tame.
Qed.
