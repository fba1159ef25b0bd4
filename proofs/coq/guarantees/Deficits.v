(** Deficits, and what one grants when the seeds are fixed. Resource i has the height h = g(y_i).
    Its margin w(t) at arrival t is the share of its score by which it beats the winner of the run
    without it. A deficit is a function of these margins. *)

From Matchproof Require Export Removal.

(** A margin lies between 0 and 1. *)
Lemma margin_range score tau : 0 <= tau -> 0 <= margin score tau <= 1.
Proof.
  intros Htau. unfold margin. destruct (below_spec 0 score) as [Hscore|]; [|lra].
  pose proof (Rdiv_le_0_compat _ _ Htau Hscore). split; [apply Rmax_l | apply Rmax_lub; lra].
Qed.

(** A score that does not exceed its rival has no margin. *)
Lemma margin_beaten score tau : score <= tau -> margin score tau = 0.
Proof.
  intros Hle. unfold margin. destruct (below_spec 0 score) as [Hscore|]; [|reflexivity].
  apply Rmax_left. enough (1 <= tau / score) by lra. apply Rle_div_r; lra.
Qed.

(** The margin of a score that reaches its rival. *)
Lemma margin_ahead score tau : 0 < score -> tau <= score -> margin score tau = 1 - tau / score.
Proof.
  intros Hscore Hle. unfold margin. rewrite below_true by exact Hscore.
  apply Rmax_right. enough (tau / score <= 1) by lra. apply Rle_div_l; lra.
Qed.

(** The lead over the rival is the score times the margin. *)
Lemma score_times_margin score tau : 0 <= tau -> score * margin score tau = Rmax 0 (score - tau).
Proof.
  intros Htau. destruct (Rle_dec score tau).
  - rewrite margin_beaten, Rmax_left by lra. ring.
  - rewrite margin_ahead, Rmax_right by lra. field. lra.
Qed.

(** A margin rises with the score and falls with the rival. *)
Lemma margin_le score score' tau tau' : score <= score' -> 0 <= tau' <= tau ->
  margin score tau <= margin score' tau'.
Proof.
  intros Hscore Htau. destruct (Rle_dec score tau).
  - rewrite margin_beaten by assumption. now apply margin_range.
  - rewrite !margin_ahead by lra. apply Rplus_le_compat_l, Ropp_le_contravar.
    apply Rmult_le_compat; [lra | apply Rlt_le, Rinv_0_lt_compat; lra | lra |].
    apply Rinv_le_contravar; lra.
Qed.

(** Only the ratio of the two scores matters. *)
Lemma margin_scaled c score tau : 0 < c -> margin (c * score) tau = margin score (tau / c).
Proof.
  intros Hc. unfold margin. rewrite (below_iff 0 (c * score) 0 score) by (split; nra).
  destruct (below_spec 0 score); [|reflexivity]. f_equal. field. lra.
Qed.

(** F is a deficit for a resource of height h, with the probabilities p and the shares x of m
    arrivals. *)
Definition deficit m (p x : nat -> R) h (F : (nat -> R) -> R) :=
  (forall w, cube w -> 0 <= F w) /\
  (forall w, cube w -> (forall t, (t < m)%nat -> w t = 0) -> 1 - h <= F w) /\
  forall t w low high, (t < m)%nat -> cube w -> 0 <= low -> low <= high -> high <= 1 ->
    (1 - p t + p t * low) * (F (update w t low) + h * x t) <=
    (1 - p t + p t * high) * (F (update w t high) + h * x t).

Section FixedSeeds.
Variables (G : graph) (worth x : nat -> R) (i : nat) (h : R).
Hypotheses (HG : stochastic G) (Hworth : forall j, 0 <= worth j) (Hx : forall t, 0 <= x t).
Hypotheses (Hi : (i < resources G)%nat) (Hheight : worth i = weight G i * h) (Hh : 0 <= h <= 1).

Let everyone := fun _ : nat => true.
Let ts := seq 0 (arrivals G).

(** The margins of i against the winning nonneg_scores c. *)
Definition margins (c : nat -> R) t := margin (prob G i t * worth i) (c t).

(** The margins lie in the unit cube. *)
Lemma margins_cube c : nonneg_scores c -> cube (margins c).
Proof. intros Hc t. now apply margin_range. Qed.

Local Lemma deficit_of_scores F : 0 < worth i -> deficit (arrivals G) (prob G i) x h F ->
  score_deficit x (worth i) ts (fun c => weight G i * F (margins c)).
Proof.
  intros Hlevel (Hsign & _ & Hrises). pose proof (proj1 HG i) as Hweight.
  split; [auto using Rmult_le_pos, margins_cube|]. intros t c low high Ht%in_seq Hc Horder.
  set (p := prob G i t). set (score := p * worth i).
  assert (Hupdate : forall a, margins (update c t a) = update (margins c) t (margin score a)).
  { intros a. extensionality s. unfold margins, update. now destruct (Nat.eqb_spec s t) as [->|]. }
  pose (size := fun a => F (update (margins c) t a) + h * x t).
  assert (Hsize : forall a, 0 <= a -> 0 <= size (margin score a)).
  { intros a Ha. apply Rplus_le_le_0_compat; [|now apply Rmult_le_pos].
    auto using margins_cube, margin_range. }
  enough (Hsizes : (worth i - high) * size (margin score high) <=
                   (worth i - low) * size (margin score low)).
  { apply (Rmult_le_compat_l _ _ _ Hweight) in Hsizes. rewrite !Hupdate. unfold size in Hsizes.
    rewrite Hheight in *. lra. }
  destruct (Rle_dec score low) as [Hbeaten|Hahead].
  - specialize (Hsize low). rewrite !margin_beaten in * by lra. nra.
  - pose proof (margin_range score low) as Hlow. pose proof (margin_range score high) as Hhigh.
    assert (Hstep : (1 - p + p * margin score high) * size (margin score high) <=
                    (1 - p + p * margin score low) * size (margin score low)).
    { apply Hrises; [lia | now apply margins_cube | lra | apply margin_le; lra | lra]. }
    apply (Rmult_le_compat_l (worth i)) in Hstep; [|lra].
    replace (worth i - low) with (worth i * (1 - p) + score * margin score low)
      by (rewrite score_times_margin, Rmax_right by lra; unfold score; ring).
    apply Rle_trans with
      ((worth i * (1 - p) + score * margin score high) * size (margin score high)).
    + apply Rmult_le_compat_r; [apply Hsize; lra|]. rewrite score_times_margin by lra.
      pose proof (Rmax_r 0 (score - high)). unfold score in *. lra.
    + unfold score in *. lra.
Qed.

(** The credit of i: its shares of the winning scores, and its weight less its worth on success. *)
Definition resource_credit :=
  shares G worth x ts everyone + bonuses G worth i (weight G i * (1 - h)) ts everyone.

(** The mean of a function of the winning scores in the run without i. *)
Definition without (F : (nat -> R) -> R) := over_run G worth ts F (update everyone i false).

(** The credit of i is at least its shares of the scores in the run without it. *)
Lemma credited_at_least_shares :
  without (fun c => sum (arrivals G) (fun t => x t * c t)) <= resource_credit.
Proof.
  pose proof (shares_without_le G worth x HG Hworth Hx ts everyone i eq_refl) as Hshares.
  unfold shares at 1, ts in Hshares. rewrite collected_scores in Hshares.
  rewrite <- (Rplus_0_r (without _)). apply Rplus_le_compat; [exact Hshares|].
  rewrite (collected_sum G worth 0 (fun _ _ _ => 0) ts everyone : 0 = _) at 1.
  apply collected_le; [exact HG|]. intros j t _ _. simpl. destruct (j =? i); [|lra].
  apply Rmult_le_pos; [apply HG | apply Rmult_le_pos; [apply HG | lra]].
Qed.

(** With any deficit F, it is more by r_i times the mean of 1 − h − F. *)
Theorem credited_by_deficit F : 0 < worth i -> deficit (arrivals G) (prob G i) x h F ->
  without (fun c => sum (arrivals G) (fun t => x t * c t) + weight G i * (1 - h - F (margins c))) <=
  resource_credit.
Proof.
  intros Hlevel HF.
  assert (Hfull : forall c, nonneg_scores c -> (forall t, In t ts -> prob G i t * worth i <= c t) ->
                  weight G i * (1 - h) <= weight G i * F (margins c)).
  { intros c Hc Hbeaten. apply Rmult_le_compat_l; [apply HG|]. apply HF; [now apply margins_cube|].
    intros t Ht. apply margin_beaten, Hbeaten, in_seq. lia. }
  pose proof (main_lemma G worth x HG Hworth Hx i _ ts Hi Hlevel _
                (deficit_of_scores F Hlevel HF) Hfull everyone eq_refl) as Hmain.
  unfold shares at 1, ts at 1 in Hmain. rewrite collected_scores in Hmain. cbn [Nat.add] in Hmain.
  unfold without, resource_credit. rewrite (over_run_ext _ _ _ _ (fun c =>
    1 * sum (arrivals G) (fun t => x t * c t) +
    1 * (-1 * (weight G i * F (margins c)) + weight G i * (1 - h)))) by (intros; ring).
  rewrite over_run_linear, over_run_affine. fold ts in Hmain. lra.
Qed.

End FixedSeeds.
