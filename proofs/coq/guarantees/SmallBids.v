(** The first condition is a guarantee for Adwords with unknown budgets too, up to a factor 1 + γ if
    no bid exceeds γ times its budget. The credit is split in the run in fractions of Fractional.v.
    *)

From Matchproof Require Import Fractional SquaresRatio.

Local Lemma tame_min_1 f : tame f -> tame (fun y => Rmin 1 (f y)).
Proof.
  intros [[B HB] Hf]. split.
  - exists B. intros y Hy%HB. revert Hy. unfold Rmin, Rabs.
    destruct Rle_dec; repeat destruct Rcase_abs; lra.
  - intros i. destruct (Hf i) as [V HV]. exists (1 * V + 0 * V). intros y Hy.
    apply (varies_dominated _ _ _ 1 0 V V Rle_0_1 (Rle_refl 0) (HV y Hy) (HV y Hy)).
    intros a b _ _. unfold Rmin, Rabs. repeat destruct Rle_dec; repeat destruct Rcase_abs; lra.
Qed.

Section SmallBids.
Variables (G : graph) (g : R -> R) (budget : nat -> R).
Hypotheses (Hg : perturbation g) (Htop : g 0 <= 1).
Hypotheses (Hbid : forall i t, 0 <= prob G i t) (Hweight : forall i, 0 <= weight G i).
Hypothesis Hbudget : forall i, 0 <= budget i.
Let n := resources G.
Let m := arrivals G.
Let factors (y : nat -> R) i := g (y i).

Local Lemma factors_range y : cube y -> forall i, 0 <= factors y i <= 1.
Proof. intros Hy i. specialize (Hy i). pose proof (Hg 0 (y i)). unfold factors. lra. Qed.

(** * The means exist *)

Local Lemma tame_filled t rest k : (forall i, tame (fun y => rest y i)) ->
  tame (fun y => filled (bid_score G (factors y) t) n (affordable G (rest y) t) k).
Proof.
  intros Hrest.
  assert (Hroom : forall i, tame (fun y => affordable G (rest y) t i))
    by (intros i; unfold affordable, Rdiv; destruct below; auto with tame).
  assert (Hless : forall i j, tame (fun y =>
            indicator (below (bid_score G (factors y) t i) (bid_score G (factors y) t j)))).
  { intros i j. eapply tame_ext;
    [|apply (tame_comparison g (prob G i t * weight G i) i (prob G j t * weight G j) j 0 Hg)].
    intros y _. cbv beta. now rewrite Rplus_0_r. }
  assert (Hahead : tame (fun y => ahead (bid_score G (factors y) t) n (affordable G (rest y) t) k)).
  { apply tame_sum. intros j _. unfold precedes. destruct (j <? k); [|auto using tame_if with tame].
    eapply tame_ext; [|apply (tame_if _ _ _ (Hless j k) (tame_const 0) (Hroom j))].
    intros y _. cbv beta. now destruct below. }
  apply tame_minus; apply tame_min_1; auto with tame.
Qed.

Local Lemma tame_unspent t : forall i, tame (fun y => unspent G (factors y) budget t i).
Proof. induction t as [|t IH]; intros i; simpl; auto using tame_filled with tame. Qed.

(** The credit of i: its shares x of the arrivals' scores, and the part 1 − g of its own revenue. *)
Let credit_of (x : nat -> R) i y :=
  sum m (fun t => x t * mean_score G (factors y) budget t) +
  (1 - factors y i) * revenue G (factors y) budget i.

Local Lemma tame_credit x i : tame (credit_of x i).
Proof.
  pose proof (tame_perturbation g Hg) as Hseed. apply tame_plus.
  - apply tame_sum. intros t _. apply tame_mult, tame_sum; [apply tame_const|]. intros j _.
    apply tame_mult; [unfold bid_score, factors; auto with tame | apply tame_filled, tame_unspent].
  - apply tame_mult; [unfold factors | unfold revenue]; auto using tame_unspent with tame.
Qed.

(** * One resource *)

Variable ratio : R.
Hypothesis Hcondition : condition opt_gain g ratio.

Section OneResource.
Variables (i : nat) (x : nat -> R).
Hypotheses (Hi : (i < n)%nat) (Hx : forall t, 0 <= x t <= 1).
Hypothesis Hfits : sum m (fun t => x t * prob G i t) <= budget i.
Let worth t := prob G i t * weight G i.

Local Lemma worth_nonneg t : 0 <= worth t.
Proof. now apply Rmult_le_pos. Qed.

Local Lemma credit_given_seeds y : cube y -> let rival := rival_score G (factors y) budget i in
  sum m (fun t => x t * (rival t + worth t * opt_gain (g (y i)) (rival t / worth t))) <=
  credit_of x i y.
Proof.
  intros Hy rival. pose proof (factors_range y Hy) as Hrange.
  pose proof (fun j => proj1 (Hrange j)) as Hfactor. specialize (Hrange i).
  pose proof (rival_score_le G _ Hbid Hweight Hfactor budget i Hbudget) as Hrise.
  pose proof (rise_is_paid G _ Hbid Hweight Hfactor budget i Hbudget Hi) as Hpaid.
  pose proof (revenue_nonneg G (factors y) Hbid budget Hbudget i (Hweight i)) as Hrevenue.
  destruct (spent_or_outbid G _ Hbid Hweight Hfactor budget i Hbudget Hi) as [Hspent|Houtbid];
    unfold credit_of; fold rival m in Hrise, Hpaid; change (g (y i)) with (factors y i);
    set (h := factors y i) in *; set (score := mean_score G (factors y) budget) in *.
  - (* Its budget is spent, and it keeps 1 − g of that. *)
    apply Rle_trans with (sum m (fun t => x t * score t + (1 - h) * weight G i * (x t * prob G i
      t))).
    + apply sum_le. intros t _. pose proof (Rmin_l (1 - h) (margin h (rival t / worth t))) as Hgain.
      apply (Rmult_le_compat_l _ _ _ (worth_nonneg t)) in Hgain.
      specialize (Hx t). specialize (Hrise t). unfold opt_gain, worth in *. nra.
    + rewrite sum_plus, sum_scal, Hspent, Rmult_assoc.
      apply Rplus_le_compat_l, Rmult_le_compat_l, Rmult_le_compat_l; trivial. lra.
  - (* It is never used up, so each score rises by g times the margin, and i pays for that. *)
    set (won := sum m (fun t => x t * (worth t * margin h (rival t / worth t)))).
    assert (Hwon : h * won <= sum m (fun t => x t * (score t - rival t))).
    { unfold won. rewrite <- sum_scal. apply sum_le. intros t Ht.
      enough (h * (worth t * margin h (rival t / worth t)) <= score t - rival t)
        by (specialize (Hx t); nra).
      specialize (Hrise t). specialize (Houtbid t Ht). change (worth t * h <= score t) in Houtbid.
      destruct (worth_nonneg t) as [Hworth| <-]; [|lra]. unfold margin, Rmax.
      destruct (below_spec 0 h); [destruct Rle_dec|]; try lra.
      replace (h * _) with (worth t * h - rival t) by (field; lra). lra. }
    assert (Hshares : sum m (fun t => x t * (score t - rival t)) <=
      sum m (fun t => score t - rival t))
      by (apply sum_le; intros t _; specialize (Hx t); specialize (Hrise t); nra).
    assert (Hcovered : won <= revenue G (factors y) budget i).
    { destruct (Rlt_le_dec 0 h) as [|Hzero]; [nra|]. unfold won, margin.
      rewrite below_false, sum_zero by (intros; lra). exact Hrevenue. }
    apply Rle_trans with (sum m (fun t => x t * score t - x t * (score t - rival t)) + won).
    + unfold won. rewrite <- sum_plus. apply sum_le. intros t _.
      pose proof (Rmin_r (1 - h) (margin h (rival t / worth t))) as Hgain.
      apply (Rmult_le_compat_l _ _ _ (worth_nonneg t)) in Hgain.
      specialize (Hx t). unfold opt_gain. nra.
    + rewrite sum_minus. nra.
Qed.

Local Lemma mean_credit : ratio * sum m (fun t => x t * worth t) <= mean n (credit_of x i).
Proof.
  rewrite <- (mean_integrate _ i) by auto using tame_credit.
  apply mean_at_least; [auto using tame_integrate, tame_credit|]. intros y [Hy _].
  set (rival := rival_score G (factors y) budget i).
  assert (Hrival : forall t, 0 <= rival t)
    by (intros t; apply rival_score_le; trivial; intros j; now apply factors_range).
  pose proof (fun t => due_on_average g Hg (fun u => u) ratio (fun a b _ Hab _ => Hab) Hcondition
                         _ _ (worth_nonneg t) (Hrival t)) as Hdue.
  eapply Rle_trans; [|eapply (is_RInt_le _ _ 0 1 _ _ Rle_0_1)].
  - rewrite <- sum_scal. apply sum_le. intros t _.
    rewrite <- Rmult_assoc, (Rmult_comm ratio), Rmult_assoc.
    exact (Rmult_le_compat_l _ _ _ (proj1 (Hx t)) (proj2 (Hdue t))).
  - apply is_RInt_sum. intros t. exact (is_RInt_scal _ _ _ (x t) _ (proj1 (Hdue t))).
  - exact (RInt_correct _ _ _ (tame_integrable _ y i (tame_credit x i) Hy)).
  - intros z Hz. eapply Rle_trans; [|apply credit_given_seeds, cube_update; [exact Hy | lra]].
    rewrite update_same. right. apply sum_ext. intros t _.
    rewrite (rival_score_ignores G _ (factors y)); [reflexivity|].
    intros j Hj. unfold factors. now rewrite update_other.
Qed.

End OneResource.

(** Shares that fit the budgets are worth at most what bounds the run in fractions, over the ratio.
    *)
Local Lemma shares_bounded (x : nat -> nat -> R) bound : (forall i t, 0 <= x i t <= 1) ->
  (forall t, sum n (fun i => x i t) <= 1) ->
  (forall i, sum m (fun t => x i t * prob G i t) <= budget i) -> tame bound ->
  (forall y, cube y -> sum n (revenue G (factors y) budget) <= bound y) ->
  ratio * sum n (fun i => sum m (fun t => x i t * (prob G i t * weight G i))) <= mean n bound.
Proof.
  intros Hx Honce Hfits Htame Hbound.
  apply Rle_trans with (sum n (fun i => mean n (credit_of (x i) i))).
  - rewrite <- sum_scal. apply sum_le. auto using mean_credit.
  - rewrite <- mean_sum by auto using tame_credit.
    apply mean_le; [auto using tame_sum, tame_credit | exact Htame |]. intros y [Hy _].
    eapply Rle_trans; [|exact (Hbound y Hy)]. unfold credit_of. rewrite sum_plus, sum_swap.
    apply Rle_trans with (sum m (mean_score G (factors y) budget) +
                          sum n (fun i => (1 - factors y i) * revenue G (factors y) budget i)).
    + apply Rplus_le_compat_r, sum_le. intros t _.
      rewrite (sum_ext _ _ (fun i => mean_score G (factors y) budget t * x i t)), sum_scal
        by (intros; ring).
      pose proof (rival_score_le G _ Hbid Hweight (fun j => proj1 (factors_range y Hy j))
                    budget 0%nat Hbudget t).
      specialize (Honce t). nra.
    + unfold m. rewrite scores_add_up, <- sum_plus. apply sum_le. intros i _. lra.
Qed.

End SmallBids.

(** An assignment is worth as much as shares that fit the budgets: scale down what exceeds one. *)
Local Lemma shares_of_assignment G budget to : valid (Budgeted G budget) ->
  exists x : nat -> nat -> R, (forall i t, 0 <= x i t <= 1) /\
    (forall t, sum (resources G) (fun i => x i t) <= 1) /\
    (forall i, sum (arrivals G) (fun t => x i t * prob G i t) <= budget i) /\
    assigned G budget to =
    sum (resources G) (fun i => sum (arrivals G) (fun t => x i t * (prob G i t * weight G i))).
Proof.
  intros Hvalid. set (bids i := sum (arrivals G) (fun t => if to t =? i then prob G i t else 0)).
  set (part i := if below (budget i) (bids i) then budget i / bids i else 1).
  assert (Hpart : forall i, 0 <= part i <= 1 /\ part i * bids i = Rmin (budget i) (bids i)).
  { intros i. destruct (Hvalid i 0%nat) as (_ & _ & Hbudget). unfold part.
    destruct (below_spec (budget i) (bids i)); [rewrite Rmin_left | rewrite Rmin_right]; try lra.
    repeat split; [apply Rdiv_le_0_compat | apply Rle_div_l | field]; lra. }
  assert (Hspent : forall i,
    sum (arrivals G) (fun t => (if to t =? i then part i else 0) * prob G i t) =
                             Rmin (budget i) (bids i)).
  { intros i. rewrite <- (proj2 (Hpart i)). unfold bids. rewrite <- sum_scal. apply sum_ext.
    intros t _. destruct (to t =? i); ring. }
  exists (fun i t => if to t =? i then part i else 0). split; [|split; [|split]].
  - intros i t. destruct (to t =? i); [apply Hpart | lra].
  - intros t. rewrite sum_at. destruct (_ <? _); [apply Hpart | lra].
  - intros i. rewrite Hspent. apply Rmin_l.
  - apply sum_ext. intros i _. fold (bids i). rewrite <- Hspent, <- sum_scal. apply sum_ext.
    intros t _. ring.
Qed.

(** The first condition bounds Adwords with small bids, although no budget is known. *)
Theorem small_bids_guarantee : forall g ratio, perturbation g -> g 0 <= 1 ->
  condition opt_gain g ratio -> forall gamma G budget, valid (Budgeted G budget) -> gamma >= 0 ->
  (forall i t, edge G i t -> prob G i t <= gamma * budget i) ->
  (1 + gamma) * ALG_with g (Budgeted G budget) >= ratio * OPT (Budgeted G budget).
Proof.
  intros g ratio Hg Htop Hcondition gamma G budget Hvalid Hgamma%Rge_le Hsmall.
  assert (Hbid : forall i t, 0 <= prob G i t) by apply Hvalid.
  pose proof (fun i => proj1 (Hvalid i 0%nat)) as Hweight.
  pose proof (fun i => proj2 (proj2 (Hvalid i 0%nat))) as Hbudget.
  assert (Hlarger : forall i, budget i <= (1 + gamma) * budget i)
    by (intros i; pose proof (Hbudget i); nra).
  assert (Heach : forall to, ratio * assigned G budget to <=
    (1 + gamma) * ALG_with g (Budgeted G budget)).
  { intros to. destruct (shares_of_assignment G budget to Hvalid) as (x & Hx & Honce & Hfits & ->).
    unfold ALG_with. rewrite <- mean_scal by now apply tame_earns.
    apply (shares_bounded G g (fun i => (1 + gamma) * budget i)); eauto using Rle_trans with tame.
    intros y _. now apply fractional_le_real. }
  apply Rle_ge. destruct (Rlt_le_dec 0 ratio) as [Hratio|Hratio].
  - rewrite (Rmult_comm ratio). apply Rle_div_r, OPT_budgeted_le; [exact Hratio|].
    intros to. apply Rle_div_r; [exact Hratio|]. now rewrite Rmult_comm.
  - pose proof (assigned_le_OPT G budget (fun _ => 0%nat) Hweight).
    specialize (Heach (fun _ => 0%nat)). nra.
Qed.

(** So Squares earns Γ = 0.566… of the optimum as the bids become small. *)
Theorem small_bids_squares : forall gamma G budget, valid (Budgeted G budget) -> gamma >= 0 ->
  (forall i t, edge G i t -> prob G i t <= gamma * budget i) ->
  (1 + gamma) * ALG_with Squares (Budgeted G budget) >= Gamma * OPT (Budgeted G budget).
Proof. apply small_bids_guarantee; apply Squares_condition. Qed.

(** For each γ > 0 there is an instance with bids that small, on which something can be earned. *)
Theorem small_bids_exist : forall gamma, gamma > 0 -> exists G budget, valid (Budgeted G budget) /\
  (forall i t, edge G i t -> prob G i t <= gamma * budget i) /\ OPT (Budgeted G budget) > 0.
Proof.
  intros gamma Hgamma. exists (Graph 1 1 (fun _ => 1) (fun _ _ => gamma)), (fun _ => 1).
  split; [|split]; [simpl; intros; lra..|].
  eapply Rlt_le_trans; [|apply (assigned_le_OPT _ _ (fun _ => 0%nat)); simpl; intros; lra].
  unfold assigned, Rmin. simpl. destruct Rle_dec; lra.
Qed.
