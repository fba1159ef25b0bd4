(** Adwords in fractions: when a budget runs out within an arrival, the rest of that arrival goes to
    the next best resource. No bid is then cut short, so a resource's spending can be compared
    exactly with the run that lacks it. With slightly larger budgets, this run bounds the real one.
    *)

From Matchproof Require Export Filling.

Section Fractional.
Variables (G : graph) (factor : nat -> R).
Hypothesis Hbid : forall i t, 0 <= prob G i t.
Let n := resources G.
Let m := arrivals G.

(** The scores at arrival t, and the part of it that each resource can pay for. *)
Definition bid_score t i := prob G i t * weight G i * factor i.
Definition affordable (rest : nat -> R) t i :=
  if below 0 (prob G i t) then rest i / prob G i t else 0.

(** What is left of the budgets before arrival t; the mean score of t; and what the run earns. *)
Fixpoint unspent (budget : nat -> R) t : nat -> R :=
  match t with
  | 0%nat => budget
  | S s => let rest := unspent budget s in
           fun i => rest i - prob G i s * filled (bid_score s) n (affordable rest s) i
  end.
Definition mean_score budget t := filled_score (bid_score t) (affordable (unspent budget t) t) n.
Definition revenue budget i := weight G i * (budget i - unspent budget m i).

Local Lemma affordable_le rest rest' t : (forall i, 0 <= rest i <= rest' i) ->
  forall i, 0 <= affordable rest t i <= affordable rest' t i.
Proof.
  intros Hrest i. specialize (Hrest i). unfold affordable, Rdiv.
  destruct (below_spec 0 (prob G i t)) as [Hinverse%Rinv_0_lt_compat|]; nra.
Qed.

Local Lemma unspent_step budget t i : let room := affordable (unspent budget t) t in
  unspent budget (S t) i =
  if below 0 (prob G i t) then prob G i t * (room i - filled (bid_score t) n room i)
  else unspent budget t i.
Proof.
  simpl. unfold affordable at 2. pose proof (Hbid i t) as Hbid_i.
  destruct (below_spec 0 (prob G i t)); [field; lra | replace (prob G i t) with 0; lra].
Qed.

(** With larger budgets, more is left of each at all times. *)
Local Lemma unspent_le budget budget' t : (forall i, 0 <= budget i <= budget' i) ->
  forall i, 0 <= unspent budget t i <= unspent budget' t i.
Proof.
  intros Hbudget. induction t as [|t IH]; [exact Hbudget|]. intros i. rewrite !unspent_step.
  destruct (below_spec 0 (prob G i t)); [|apply IH]. pose proof (affordable_le _ _ t IH) as Hroom.
  pose proof (spare_grows (bid_score t) n _ _ i Hroom).
  pose proof (filled_range (bid_score t) _ (fun j => proj1 (Hroom j)) n i). nra.
Qed.

Section Budget.
Variable budget : nat -> R.
Hypothesis Hbudget : forall i, 0 <= budget i.

Local Lemma unspent_nonneg t i : 0 <= unspent budget t i.
Proof. apply (unspent_le _ budget). auto with real. Qed.

Local Lemma room_nonneg t i : 0 <= affordable (unspent budget t) t i.
Proof. apply (affordable_le _ (unspent budget t)). auto using unspent_nonneg with real. Qed.

Local Lemma unspent_falls s t i : (s <= t)%nat -> unspent budget t i <= unspent budget s i.
Proof.
  induction 1 as [|t _ IH]; [lra|]. simpl. pose proof (Hbid i t) as Hbid_i.
  pose proof (filled_range (bid_score t) _ (room_nonneg t) n i). nra.
Qed.

(** No resource earns less than nothing. *)
Lemma revenue_nonneg i : 0 <= weight G i -> 0 <= revenue budget i.
Proof. pose proof (unspent_falls 0 m i (Nat.le_0_l m)). unfold revenue. simpl in *. nra. Qed.

(** The scores of all arrivals add up to the revenues, each times its factor. *)
Lemma scores_add_up : sum m (mean_score budget) = sum n (fun i => factor i * revenue budget i).
Proof.
  unfold revenue. generalize m as k. induction k as [|k IH]; simpl.
  - symmetry. apply sum_zero. intros i _. ring.
  - rewrite IH. unfold mean_score, filled_score. rewrite <- sum_plus. apply sum_ext.
    intros i _. unfold bid_score at 1. ring.
Qed.

End Budget.

Hypotheses (Hweight : forall i, 0 <= weight G i) (Hfactor : forall i, 0 <= factor i).

Local Lemma bid_score_nonneg t i : 0 <= bid_score t i.
Proof. repeat apply Rmult_le_pos; auto. Qed.

(** With larger budgets, each arrival scores more. *)
Lemma mean_score_le budget budget' t : (forall i, 0 <= budget i <= budget' i) ->
  0 <= mean_score budget t <= mean_score budget' t.
Proof.
  intros Hbudget. pose proof (affordable_le _ _ t (unspent_le _ _ t Hbudget)) as Hroom.
  pose proof (filled_range (bid_score t) _ (fun j => proj1 (Hroom j)) n) as Hrange. split.
  - apply sum_nonneg. intros i _. apply Rmult_le_pos; [apply bid_score_nonneg | apply Hrange].
  - apply filled_score_best; [intros i; specialize (Hroom i); lra | apply bid_score_nonneg | |].
    + intros i. specialize (Hroom i). specialize (Hrange i). lra.
    + rewrite filled_sum by apply Hroom. apply Rmin_l.
Qed.

(** * One resource, against the run without it *)

Section OneResource.
Variables (budget : nat -> R) (i : nat).
Hypotheses (Hbudget : forall j, 0 <= budget j) (Hi : (i < n)%nat).

(** The mean score of t in the run without i. *)
Definition rival_score := mean_score (update budget i 0).

Local Lemma without_le j : 0 <= update budget i 0 j <= budget j.
Proof. pose proof (Hbudget j). unfold update. destruct (j =? i); lra. Qed.

(** Adding i raises the score of each arrival. *)
Lemma rival_score_le t : 0 <= rival_score t <= mean_score budget t.
Proof. exact (mean_score_le _ _ t without_le). Qed.

(** The others only spend less, so i's own spending pays for all of that rise. *)
Lemma rise_is_paid :
  sum m (fun t => mean_score budget t - rival_score t) <= factor i * revenue budget i.
Proof.
  unfold rival_score. rewrite sum_minus, !scores_add_up, <- sum_minus.
  apply Rle_trans with (sum n (fun j => if i =? j then factor j * revenue budget j else 0));
    [|rewrite sum_at, (proj2 (Nat.ltb_lt _ _) Hi); lra].
  apply sum_le. intros j _. unfold revenue. pose proof (Rmult_le_pos _ _ (Hfactor j) (Hweight j)).
  destruct (Nat.eqb_spec i j) as [<-|Hother].
  - pose proof (unspent_falls _ (fun j => proj1 (without_le j)) 0 m i (Nat.le_0_l m)). simpl in *.
  nra.
  - pose proof (unspent_le _ _ m without_le j). rewrite update_other by auto. nra.
Qed.

(** Either i earns its whole budget, or no arrival scores less than it would with i. *)
Lemma spent_or_outbid : revenue budget i = weight G i * budget i \/
  forall t, (t < m)%nat -> bid_score t i <= mean_score budget t.
Proof.
  destruct (unspent_nonneg budget Hbudget m i) as [Hleft|Hnone];
    [right | left; unfold revenue; rewrite <- Hnone; ring].
  intros t Hlater%(unspent_falls budget Hbudget _ _ i). rewrite unspent_step in Hlater.
  destruct (below_spec 0 (prob G i t)) as [Hedge|Hnone].
  - apply filled_score_spare; [now apply room_nonneg | exact Hi | nra].
  - pose proof (rival_score_le t). pose proof (Hbid i t) as Hbid_i. unfold bid_score.
    replace (prob G i t) with 0; lra.
Qed.

End OneResource.

(** * The real run *)

Section RealRun.
Variables (budget : nat -> R) (gamma : R).
Hypotheses (Hbudget : forall i, 0 <= budget i) (Hgamma : 0 <= gamma).
Hypothesis Hsmall : forall i t, edge G i t -> prob G i t <= gamma * budget i.
Let larger i := (1 + gamma) * budget i.

Local Lemma larger_nonneg i : 0 <= larger i.
Proof. pose proof (Hbudget i). unfold larger. nra. Qed.

(** While a budget lasts in the real run, the run in fractions has a whole bid more of it. *)
Let lags t (rest : nat -> R) := forall i, (i < n)%nat ->
  0 <= rest i <= budget i /\ (0 < rest i -> rest i + gamma * budget i <= unspent larger t i).

Local Lemma lags_step t rest : (t < m)%nat -> lags t rest ->
  lags (S t) match best n (available G t (fun i => below 0 (rest i))) (bid_score t) with
             | None => rest
             | Some j => update rest j (rest j - Rmin (prob G j t) (rest j))
             end.
Proof.
  intros Ht Hlags i Hi. destruct (Hlags i Hi) as [Hrange Hmore]. simpl.
  pose proof (room_nonneg larger larger_nonneg t) as Hroom.
  pose proof (filled_range (bid_score t) _ Hroom n i) as Hpart. pose proof (Hbid i t) as Hbid_i.
  assert (Hoption : 0 < rest i -> 0 < prob G i t ->
    available G t (fun i => below 0 (rest i)) i = true)
    by (intros Hfree%below_true Hedge; now apply available_iff).
  destruct (best_spec n (available G t (fun i => below 0 (rest i))) (bid_score t))
    as [Hnone|j Hj (_ & Hfree & Hedge)%available_iff Hbest].
  - split; [exact Hrange|]. intros Hleft. destruct Hbid_i as [Hedge| <-]; [|lra].
    now rewrite Hnone in Hoption; [specialize (Hoption Hleft Hedge)|].
  - unfold update. destruct (Nat.eqb_spec i j) as [<-|Hother].
    + unfold Rmin. destruct Rle_dec; split; try lra. intros Hleft. nra.
    + split; [exact Hrange|]. intros Hleft. destruct Hbid_i as [Hedge_i| <-]; [|lra].
      rewrite (filled_behind _ _ Hroom n j i Hj); [lra | |left].
      * destruct (precedes_spec (bid_score t) j i) as [|[]]; auto.
      * unfold affordable. rewrite below_true by exact Hedge. apply Rle_div_r; [exact Hedge|].
        pose proof (Hsmall j t (conj Hj (conj Ht Hedge))). pose proof (Hlags j Hj).
        destruct (below_spec 0 (rest j)); [lra | discriminate].
Qed.

Local Lemma real_run_from k : forall t rest past, (t + k)%nat = m -> lags t rest ->
  sum n (revenue larger) <= (1 + gamma) *
    (sum n (fun i => weight G i * (budget i - rest i)) +
     spend (scaled_greedy factor) G (seq t k) rest past).
Proof.
  induction k as [|k IH]; intros t rest past Hend Hlags; simpl.
  - rewrite Rplus_0_r, <- sum_scal. apply sum_le. intros i [[[Hleft|Hspent] Hrest] Hmore]%Hlags;
      unfold revenue; rewrite <- Hend, Nat.add_0_r, <- Rmult_assoc, (Rmult_comm (1 + gamma)),
        Rmult_assoc;
      apply Rmult_le_compat_l; trivial; unfold larger at 1.
    + nra.
    + pose proof (unspent_nonneg larger larger_nonneg t i). nra.
  - apply lags_step in Hlags; [|lia]. rewrite ask_scaled_greedy. fold n (bid_score t).
    destruct (best_spec n (available G t (fun i => below 0 (rest i))) (bid_score t)) as [|j Hj _ _].
    + apply IH; [lia | exact Hlags].
    + eapply Rle_trans; [refine (IH (S t) _ ((t, j) :: past) _ Hlags); lia|].
      rewrite (sum_change n _ (fun i => weight G i * (budget i - rest i)) j Hj).
      * rewrite update_same. lra.
      * intros i _ Hother. now rewrite update_other.
Qed.

(** If no bid exceeds γ times its budget, the run in fractions with 1 + γ times the budgets earns at
    most 1 + γ times as much as the real run. *)
Theorem fractional_le_real : sum n (revenue (fun i => (1 + gamma) * budget i)) <=
  (1 + gamma) * earns (scaled_greedy factor) (Budgeted G budget).
Proof.
  eapply Rle_trans; [apply (real_run_from m 0 budget []); [reflexivity|]|].
  - intros i _. pose proof (Hbudget i). unfold larger. simpl. lra.
  - rewrite sum_zero by (intros; ring). simpl. unfold m. lra.
Qed.

End RealRun.
End Fractional.

(** The run without i does not depend on the factor of i. *)
Lemma rival_score_ignores G factor factor' budget i t :
  (forall j, j <> i -> factor j = factor' j) ->
  rival_score G factor budget i t = rival_score G factor' budget i t.
Proof.
  intros Hsame. set (others := update budget i 0).
  assert (Hscore : forall s j, j <> i -> bid_score G factor s j = bid_score G factor' s j)
    by (intros s j Hj; unfold bid_score; now rewrite Hsame).
  assert (Hfull : forall rest s, rest i = 0 -> affordable G rest s i = 0)
    by (intros rest s Hrest; unfold affordable; rewrite Hrest; destruct below; lra).
  assert (Hnothing : forall score room, room i = 0 -> filled score (resources G) room i = 0)
    by (intros score room Hroom; unfold filled; rewrite Hroom, Rplus_0_r; ring).
  assert (Hrun : unspent G factor' others t = unspent G factor others t /\
    unspent G factor others t i = 0).
  { induction t as [|t [IH Hzero]]; simpl; [split; [reflexivity | apply update_same]|]. split.
    - extensionality j. now rewrite IH,
      (filled_ignores_full _ _ _ _ i j (Hfull _ t Hzero) (Hscore t)).
    - rewrite Hnothing, Hzero by auto. ring. }
  destruct Hrun as [Hrun Hzero]. unfold rival_score, mean_score. fold others. rewrite Hrun.
  apply sum_ext. intros j _. destruct (Nat.eq_dec j i) as [->|Hj].
  - rewrite !Hnothing by auto. ring.
  - now rewrite Hscore, (filled_ignores_full _ _ _ _ i j (Hfull _ t Hzero) (Hscore t)).
Qed.
