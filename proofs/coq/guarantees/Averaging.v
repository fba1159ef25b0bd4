(** From deficits to a guarantee. The run without i does not depend on the seed of i, so the mean
    over that seed turns the gain at each arrival into the left side of the condition. Then the
    credits of all resources add up to at most what Perturbed Greedy earns. *)

From Matchproof Require Export Deficits.

(** The gain of a height h against the rival tau. Each benchmark has its own [shape]. *)
Definition shaped_gain (shape : R -> R) h tau := Rmin (1 - h) (shape (margin h tau)).

(** At every height, some deficit leaves each arrival its gain. *)
Definition grants (shape : R -> R) m (p x : nat -> R) := forall h, 0 < h <= 1 ->
  exists F, deficit m p x h F /\ forall w, cube w ->
    sum m (fun t => x t * p t * Rmin (1 - h) (shape (w t))) <= 1 - h - F w.

Local Lemma constant_integral (c : R) : is_RInt (fun _ : R => c) 0 1 c.
Proof. replace c with ((1 - 0) * c) at 1 by ring. exact (is_RInt_const 0 1 c). Qed.

(** The integral of a finite sum is the sum of the integrals. *)
Lemma is_RInt_sum k (f : nat -> R -> R) area : (forall t, is_RInt (f t) 0 1 (area t)) ->
  is_RInt (fun z => sum k (fun t => f t z)) 0 1 (sum k area).
Proof.
  intros Hf. induction k as [|k IH]; simpl; [|exact (is_RInt_plus _ _ _ _ _ _ IH (Hf k))].
  apply constant_integral.
Qed.

Local Lemma min_integrable (f h : R -> R) : rising f -> rising (fun z => - h z) ->
  ex_RInt (fun z => Rmin (f z) (h z)) 0 1.
Proof.
  intros Hf Hh. eapply varies_integrable, (varies_dominated _ f h 1 1 _ _ Rle_0_1 Rle_0_1).
  - exact (varies_rising f _ Hf (Rle_refl _)).
  - exact (varies_falling h _ Hh (Rle_refl _)).
  - intros a b _ _. unfold Rmin, Rabs. repeat destruct Rle_dec; repeat destruct Rcase_abs; lra.
Qed.

(** The integral in the condition exists. *)
Lemma gain_integrable shape g tau : rising shape -> perturbation g -> 0 <= tau ->
  ex_RInt (fun y => shaped_gain shape (g y) tau) 0 1.
Proof.
  intros Hshape Hg Htau. apply min_integrable; intros a b Ha Hab Hb; specialize (Hg a b Ha Hab Hb).
  - lra.
  - apply Ropp_le_contravar, Hshape; [now apply margin_range | apply margin_le; lra|].
    now apply margin_range.
Qed.

Section Averaging.
Variables (G : graph) (g : R -> R).
Hypotheses (HG : stochastic G) (Hg : perturbation g).

(** The worths that the seeds y give. *)
Definition worths (y : nat -> R) j := weight G j * g (y j).

(** The credit of resource i with the shares x, as a function of the seeds. *)
Definition credit_of (x : nat -> R) i y := resource_credit G (worths y) x i (g (y i)).

Local Lemma worths_nonneg y : cube y -> forall j, 0 <= worths y j.
Proof. intros Hy j. specialize (Hy j). apply Rmult_le_pos; [apply HG | apply (Hg 0); lra]. Qed.

(** The credit has a mean. *)
Lemma tame_credit x i : tame (credit_of x i).
Proof.
  pose proof (tame_perturbation g Hg) as Hseed.
  apply tame_plus; apply tame_collected; trivial; intros j t; unfold worths.
  - auto with tame.
  - destruct (j =? i); auto 6 with tame.
Qed.

(** If no arrival is shared out more than once, the credits add up to at most ALG. *)
Theorem credits_le_ALG (x : nat -> nat -> R) :
  (forall t, (t < arrivals G)%nat -> sum (resources G) (fun i => x i t) <= 1) ->
  sum (resources G) (fun i => mean (resources G) (credit_of (x i) i)) <= ALG_with g G.
Proof.
  intros Honce. rewrite <- mean_sum by auto using tame_credit.
  apply mean_le; [auto using tame_sum, tame_credit | now apply tame_earns |]. intros y [Hy _].
  unfold perturbed_greedy, credit_of, resource_credit, shares, bonuses.
  rewrite earns_collected, sum_plus, !collected_sum, <- collected_plus.
  apply collected_le; [exact HG|]. intros j t Hj Ht%in_seq.
  rewrite sum_at, (proj2 (Nat.ltb_lt _ _) Hj).
  rewrite (sum_ext _ _ (fun i => prob G j t * worths y j * x i t)), sum_scal by (intros; ring).
  pose proof (Rmult_le_pos _ _ (proj1 (proj2 HG j t)) (worths_nonneg y Hy j)) as Hscore.
  pose proof (Rmult_le_compat_l _ _ _ Hscore (Honce t (proj2 Ht))). unfold worths in *. lra.
Qed.

Variables (shape : R -> R) (ratio : R).
Hypotheses (Hshape : rising shape) (Hzero : shape 0 = 0) (Htop : g 0 <= 1).
Hypothesis Hcondition : condition (shaped_gain shape) g ratio.

(** What an edge whose reward has the mean q is due at the height h, against the score c. *)
Let due q h c := c + q * shaped_gain shape h (c / q).
Let mean_due q c := c + q * RInt (fun z => shaped_gain shape (g z) (c / q)) 0 1.

(** By the condition, the mean of that over the seed is at least the ratio times q. *)
Lemma due_on_average q c : 0 <= q -> 0 <= c ->
  is_RInt (fun z => due q (g z) c) 0 1 (mean_due q c) /\ ratio * q <= mean_due q c.
Proof.
  intros Hq Hc. unfold due, mean_due.
  pose proof (constant_integral c) as Hconst.
  destruct Hq as [Hq| <-].
  - pose proof (Rdiv_le_0_compat _ _ Hc Hq) as Htau. split.
    + exact (is_RInt_plus _ _ _ _ _ _ Hconst (is_RInt_scal _ _ _ q _
               (RInt_correct _ _ _ (gain_integrable shape g _ Hshape Hg Htau)))).
    + specialize (Hcondition _ Htau). unfold left_side in Hcondition.
      replace c with (q * (c / q)) at 1 by (field; lra). nra.
  - rewrite Rmult_0_l, Rplus_0_r. split; [|lra]. revert Hconst. apply is_RInt_ext.
    intros z _. now rewrite Rmult_0_l, Rplus_0_r.
Qed.

Section OneResource.
Variables (i : nat) (x : nat -> R).
Hypotheses (Hi : (i < resources G)%nat) (Hx : forall t, 0 <= x t).
Hypothesis Hgrants : grants shape (arrivals G) (prob G i) x.

Let total_due h (c : nat -> R) :=
  sum (arrivals G) (fun t => x t * due (prob G i t * weight G i) h (c t)).

Local Lemma credit_given_seeds y : cube y ->
  without G (worths y) i (total_due (g (y i))) <= credit_of x i y.
Proof.
  intros Hy. pose proof (worths_nonneg y Hy) as Hworth. unfold credit_of. set (h := g (y i)).
  assert (Hh : 0 <= h <= 1) by (specialize (Hy i); pose proof (Hg 0 (y i)); unfold h; lra).
  pose proof (proj1 HG i) as Hweight. destruct (Hworth i) as [Hlevel|Hworthless].
  - assert (Hsigns : 0 < weight G i /\ 0 < h) by (unfold worths in Hlevel; fold h in Hlevel; nra).
    destruct (Hgrants h) as (F & HF & Hgain); [lra|]. eapply Rle_trans;
      [|exact (credited_by_deficit G _ x i h HG Hworth Hx Hi eq_refl Hh F Hlevel HF)].
    apply over_run_le; trivial. intros c Hc.
    pose proof (Rmult_le_compat_l _ _ _ Hweight (Hgain _ (margins_cube G (worths y) i c Hc)))
      as Hsum.
    eapply Rle_trans; [|apply Rplus_le_compat_l, Hsum]. rewrite <- sum_scal, <- sum_plus.
    apply sum_le. intros t _. unfold due, shaped_gain, margins, worths. fold h.
    destruct (proj2 HG i t) as [[Hedge| <-] _]; [|lra].
    rewrite <- (Rmult_assoc (prob G i t) (weight G i) h), margin_scaled by nra. lra.
  - eapply Rle_trans; [|now apply credited_at_least_shares].
    apply over_run_le; trivial. intros c _. apply sum_le. intros t _. unfold due.
    destruct (Rmult_integral _ _ (eq_sym Hworthless)) as [->|Hflat]; [lra|].
    unfold h, shaped_gain, margin. rewrite Hflat, below_false, Hzero, Rmin_right by lra. lra.
Qed.

Local Lemma mean_credit :
  ratio * sum (arrivals G) (fun t => weight G i * prob G i t * x t) <=
  mean (resources G) (credit_of x i).
Proof.
  rewrite <- (mean_integrate _ i) by auto using tame_credit.
  apply mean_at_least; [auto using tame_integrate, tame_credit|]. intros y [Hy _].
  pose proof (worths_nonneg y Hy) as Hworth.
  assert (Hreward : forall t, 0 <= prob G i t * weight G i)
    by (intros; apply Rmult_le_pos; apply HG).
  pose (area := fun c : nat -> R =>
          sum (arrivals G) (fun t => x t * mean_due (prob G i t * weight G i) (c t))).
  apply Rle_trans with (without G (worths y) i area).
  - unfold without. erewrite <- (over_run_const G (worths y) _ (ratio * _)).
    apply over_run_le; trivial. intros c Hc. rewrite <- sum_scal. apply sum_le. intros t _.
    pose proof (Rmult_le_compat_l _ _ _ (Hx t) (proj2 (due_on_average _ _ (Hreward t) (Hc t)))).
    lra.
  - apply (is_RInt_le (fun z => without G (worths y) i (total_due (g z)))
                      (fun z => credit_of x i (update y i z)) 0 1 _ _ Rle_0_1).
    + apply over_run_integral; trivial. intros c Hc. apply is_RInt_sum. intros t.
      exact (is_RInt_scal _ _ _ (x t) _ (proj1 (due_on_average _ _ (Hreward t) (Hc t)))).
    + exact (RInt_correct _ _ _ (tame_integrable _ y i (tame_credit x i) Hy)).
    + intros z Hz. eapply Rle_trans; [|apply credit_given_seeds, cube_update; [exact Hy | lra]].
      rewrite update_same. right. apply (over_run_ignores_gone _ _ _ i); [|apply update_same].
      intros j Hj. unfold worths. now rewrite update_other.
Qed.

End OneResource.

(** Shares that have deficits are worth at most ALG divided by the ratio of the condition. *)
Theorem guarantee_by_deficits (x : nat -> nat -> R) : (forall i t, 0 <= x i t) ->
  (forall t, (t < arrivals G)%nat -> sum (resources G) (fun i => x i t) <= 1) ->
  (forall i, (i < resources G)%nat -> grants shape (arrivals G) (prob G i) (x i)) ->
  ratio * credit G x <= ALG_with g G.
Proof.
  intros Hx Honce Hgrants. eapply Rle_trans; [|exact (credits_le_ALG x Honce)].
  unfold credit. rewrite <- sum_scal. apply sum_le. auto using mean_credit.
Qed.

End Averaging.
