(** The guarantees that the two conditions give: against OPT, against the LP, and against OPT under
    correlation. And the scale of a perturbation plays no part. *)

From Matchproof Require Export LpDeficit PolicyDeficit Thinning.

Local Lemma identity_rises : rising (fun w => w).
Proof. now intros a b. Qed.

(** The integrals in both conditions exist. *)
Theorem gains_integrable : forall g tau, perturbation g -> 0 <= tau ->
  ex_RInt (fun y => opt_gain (g y) tau) 0 1 /\ ex_RInt (fun y => lp_gain (g y) tau) 0 1.
Proof.
  intros g tau Hg Htau. split.
  - exact (gain_integrable _ g tau identity_rises Hg Htau).
  - exact (gain_integrable _ g tau saturating_rises Hg Htau).
Qed.

(** A bound on a multiple of each member passes to the supremum, if 0 is a member. *)
Local Lemma times_sup {A} (P : A -> Prop) f a ratio bound top : P a -> f a = 0 ->
  (forall b, P b -> f b <= top) -> (forall b, P b -> ratio * f b <= bound) ->
  bound >= ratio * sup P f.
Proof.
  intros Ha Hzero Htop Hbound. destruct (Rle_dec ratio 0).
  - pose proof (sup_spec P f a top Ha Htop). specialize (Hbound a Ha). rewrite Hzero in *. nra.
  - apply Rle_ge. rewrite Rmult_comm. apply Rle_div_r; [lra|]. apply (sup_spec P f a _ Ha).
    intros b Hb%Hbound. apply Rle_div_r; lra.
Qed.

Local Lemma beats_policy g ratio G pi : perturbation g -> g 0 <= 1 -> condition opt_gain g ratio ->
  stochastic G -> legal G pi -> ratio * value G pi <= ALG_with g G.
Proof.
  intros Hg Htop Hcondition HG Hpi. rewrite value_is_credit by exact Hpi.
  apply (guarantee_by_deficits G g HG Hg _ ratio identity_rises eq_refl Htop Hcondition).
  - now apply matches_nonneg.
  - intros t _. exact (matches_once G HG t pi _ _ Hpi).
  - intros i _. now apply policy_grants.
Qed.

(** The first condition gives its ratio against OPT. *)
Theorem guarantee_against_OPT : forall g ratio, perturbation g -> g 0 <= 1 ->
  condition opt_gain g ratio -> forall G, stochastic G -> ALG_with g G >= ratio * OPT G.
Proof.
  intros g ratio Hg Htop Hcondition G HG.
  apply (times_sup (legal G) _ Stop _ _ (OPT G) I eq_refl); auto using value_le_OPT, beats_policy.
Qed.

(** The second condition gives its ratio against the LP. *)
Theorem guarantee_against_LP : forall g ratio, perturbation g -> g 0 <= 1 ->
  condition lp_gain g ratio -> forall G, stochastic G -> ALG_with g G >= ratio * LP G.
Proof.
  intros g ratio Hg Htop Hcondition G HG. apply (times_sup _ _ (fun _ _ => 0) _ _ (LP G)).
  - split; [intros; lra|]. split; intros; rewrite sum_zero; intros; lra.
  - apply sum_zero. intros i _. apply sum_zero. intros; ring.
  - intros x Hx. now apply credit_le_LP.
  - intros x (Hsign & Honce & Hload).
    apply (guarantee_by_deficits G g HG Hg _ ratio saturating_rises saturating_zero Htop
             Hcondition); trivial.
    intros i Hi. apply lp_shares_grant; [apply HG | | auto]. intros t Ht. split; [apply Hsign|].
    eapply Rle_trans; [|apply (Honce t Ht)]. now apply (term_le_sum _ (fun j => x j t)).
Qed.

(** No policy earns more than OPT, under any law of the bits and for any probabilities. *)
Theorem correlated_OPT_is_bound : forall G law pi, stochastic G -> distribution law -> legal G pi ->
  correlated_value G law pi <= OPT (Correlated G law).
Proof.
  intros G law pi HG Hlaw Hpi. apply (sup_spec (legal G) _ pi (sum (resources G) (weight G)) Hpi).
  intros pi' Hpi'. rewrite <- (E_const law (sum _ _) Hlaw). apply E_le; [exact Hlaw|].
  intros s _. apply (value_le_weights G (keep G s)); auto using stochastic_keep.
Qed.

Local Lemma ALG_correlated g G law : perturbation g -> distribution law ->
  ALG_with g (Correlated G law) = E law (fun s => ALG_with g (keep G s)).
Proof.
  intros Hg Hlaw. unfold ALG_with. simpl resources. rewrite <- mean_E by auto with tame.
  apply mean_ext. intros y _. apply E_ext_possible; [exact Hlaw|]. intros s Hs.
  apply earns_kept; [apply scaled_greedy_scale_free|]. repeat split. intros t _ Ht.
  exists (E law (fun s => indicator (s t))).
  split; [now apply (possible_bit law s) | intros; apply Rmult_comm].
Qed.

(** The guarantee against OPT holds on each set of kept arrivals, and so under correlation. *)
Theorem guarantee_under_correlation : forall g ratio, perturbation g -> g 0 <= 1 ->
  condition opt_gain g ratio -> forall G law, stochastic G -> distribution law ->
  ALG_with g (Correlated G law) >= ratio * OPT (Correlated G law).
Proof.
  intros g ratio Hg Htop Hcondition G law HG Hlaw.
  apply (times_sup (legal G) _ Stop _ _ (OPT (Correlated G law)) I (E_zero law));
    [auto using correlated_OPT_is_bound|].
  intros pi Hpi. rewrite ALG_correlated by assumption. unfold correlated_value. rewrite <- E_scal.
  apply E_le; [exact Hlaw|]. intros s _. pose proof (stochastic_keep G s HG) as Hkept.
  pose proof (value_on_subgraph_le_OPT G _ pi Hkept eq_refl eq_refl Hpi) as Hvalue.
  pose proof (guarantee_against_OPT g ratio Hg Htop Hcondition _ Hkept) as Hguarantee.
  pose proof (beats_policy g ratio _ Stop Hg Htop Hcondition Hkept I) as Hsign.
  pose proof (value_nonneg _ pi Hkept). cbn [value] in Hsign. destruct (Rle_dec ratio 0); nra.
Qed.

(** A positive multiple of g makes the same choices. *)
Theorem scale_plays_no_part : forall g c nu, 0 < c ->
  ALG_with (fun y => c * g y) nu = ALG_with g nu.
Proof.
  intros g c nu Hc. apply mean_ext. intros y _. f_equal.
  extensionality G. extensionality t. extensionality free. extensionality past.
  apply best_ext; [reflexivity|]. intros i j _ _ _ _.
  rewrite !(Rmult_comm c), <- !Rmult_assoc.
  split; [now apply Rmult_lt_reg_r | now apply Rmult_lt_compat_r].
Qed.
