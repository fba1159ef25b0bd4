(** Lemma 2.2: Perturbed Greedy on b-matching. Each match splits its reward into a price for the
    arrival and a revenue for the resource, and every edge expects 1 − 1/e of its weight. *)

From Matchproof Require Export Policies Perturbed.

Section BMatching.
Variables (G : graph) (HG : deterministic G).

(** * The run, for fixed scores *)

Definition pick (score : nat -> R) t (units : nat -> nat) :=
  best (resources G) (fun i => below 0 (prob G i t) && (0 <? units i)) score.
Definition picks (choice : option nat) i := match choice with Some j => j =? i | None => false end.
Definition use choice (units : nat -> nat) i := if picks choice i then pred (units i) else units i.
Fixpoint units_at score b t :=
  match t with 0%nat => b | S s => use (pick score s (units_at score b s)) (units_at score b s) end.
Definition recipient score b t := pick score t (units_at score b t).
Definition price (score : nat -> R) choice := match choice with Some j => score j | None => 0 end.

Definition open t (units : nat -> nat) i :=
  (i < resources G)%nat /\ 0 < prob G i t /\ (0 < units i)%nat.

Local Lemma pick_spec score t units :
  match pick score t units with
  | Some i => open t units i /\ forall j, open t units j -> beats score i j
  | None => forall j, ~ open t units j
  end.
Proof.
  assert (Hopen : forall i, below 0 (prob G i t) && (0 <? units i) = true <->
                            0 < prob G i t /\ (0 < units i)%nat).
  { intros i. rewrite andb_true_iff, Nat.ltb_lt.
    destruct (below_spec 0 (prob G i t)); intuition easy. }
  unfold pick.
  destruct (best_spec (resources G) (fun i => below 0 (prob G i t) && (0 <? units i)) score)
    as [Hnone|i Hi Hok%Hopen Hbeats].
  - intros j [Hj Hok%Hopen]. now rewrite Hnone in Hok.
  - split; [now split|]. intros j [Hj Hokj%Hopen]. auto.
Qed.

Local Lemma picks_open score t units i : picks (pick score t units) i = true -> open t units i.
Proof.
  pose proof (pick_spec score t units) as Hspec. destruct (pick score t units) as [j|]; [|easy].
  now intros ->%Nat.eqb_eq.
Qed.

Local Lemma price_as_sum f score t units :
  price f (pick score t units) =
    sum (resources G) (fun i => f i * indicator (picks (pick score t units) i)).
Proof.
  pose proof (pick_spec score t units) as Hspec. symmetry.
  destruct (pick score t units) as [j|]; simpl.
  - rewrite (sum_single _ _ j), Nat.eqb_refl; [simpl; ring | apply Hspec |].
    intros i _ Hi. destruct (Nat.eqb_spec j i); [congruence | simpl; ring].
  - apply sum_zero. intros. ring.
Qed.

Local Lemma spend_is_run factor b k : forall t past, (t + k <= arrivals G)%nat ->
  let score := fun i => weight G i * factor i in
  spend (scaled_greedy factor) G (seq t k) (fun i => INR (units_at score b t i)) past =
  sum k (fun s => price (weight G) (recipient score b (t + s))).
Proof.
  induction k as [|k IH]; intros t past Hend score; [reflexivity|].
  rewrite sum_first, Nat.add_0_r. cbn [seq spend].
  erewrite sum_ext by (intros; rewrite Nat.add_succ_r; reflexivity).
  replace (ask _ G t _ past) with (recipient score b t).
  2: { rewrite ask_scaled_greedy. apply best_ext.
       - intros i Hi%Nat.ltb_lt. unfold available. rewrite Hi, andb_comm. simpl. f_equal.
         destruct (units_at score b t i); [now rewrite below_false by (simpl; lra)|].
         now rewrite below_true by (apply lt_0_INR; lia).
       - intros i j Hi Hj [Hpi _]%andb_prop [Hpj _]%andb_prop.
         destruct (below_spec 0 (prob G i t)), (below_spec 0 (prob G j t)); try discriminate.
         rewrite !(deterministic_prob G) by (assumption || lia). unfold score. lra. }
  specialize (IH (S t)). cbn [units_at Nat.add] in IH. fold score (recipient score b t) in IH.
  pose proof (pick_spec score t (units_at score b t)) as Hspec. fold (recipient score b t) in Hspec.
  destruct (recipient score b t) as [i|]; cbn [price].
  - destruct Hspec as [(Hi & Hprob & Hunits) _].
    rewrite (deterministic_prob G), Rmin_left, Rmult_1_r
      by (assumption || lia || now apply (le_INR 1)).
    rewrite <- (IH ((t, i) :: past)) by lia. do 2 f_equal. extensionality j.
    unfold update, use, picks. rewrite Nat.eqb_sym.
    destruct (Nat.eqb_spec i j) as [<-|]; [|reflexivity].
    destruct (units_at score b t i); [lia|]. rewrite S_INR. simpl. ring.
  - rewrite Rplus_0_l. apply IH. lia.
Qed.

(** * The run without resource i *)

Section Removal.
Variables (score : nat -> R) (b : nat -> nat) (i : nat).
Hypothesis Hscore : forall j, 0 <= score j.

(** With i present, each other resource has as many units left or more, and no more if it
    beats i. *)
Definition coupled (with_i without : nat -> nat) := without i = 0%nat /\
  forall j, (without j <= with_i j)%nat /\ (j <> i -> beats score j i -> with_i j = without j).

Local Lemma coupled_step t with_i without : coupled with_i without ->
  coupled (use (pick score t with_i) with_i) (use (pick score t without) without).
Proof.
  intros [Hremoved Hunits]. split; [unfold use; destruct (picks _ i); lia|]. intros j.
  pose proof (pick_spec score t with_i) as HA. pose proof (pick_spec score t without) as HB.
  assert (Hfewer : forall k, open t without k -> open t with_i k).
  { intros k (? & ? & ?). specialize (Hunits k). repeat split; trivial; lia. }
  assert (Hsame : forall k, with_i k = without k -> open t with_i k -> open t without k).
  { intros k Hk. unfold open. now rewrite Hk. }
  assert (HAB : picks (pick score t with_i) j = true -> with_i j = without j ->
                picks (pick score t without) j = true).
  { destruct (pick score t with_i) as [a|]; [|easy]. intros ->%Nat.eqb_eq Hj.
    destruct HA as [Hopen%(Hsame j Hj) HA], (pick score t without) as [c|];
      [|now apply HB in Hopen].
    apply Nat.eqb_eq, (beats_antisym score); [now apply HB | apply HA, Hfewer, HB]. }
  assert (HBA : picks (pick score t without) j = true -> j <> i -> beats score j i ->
                picks (pick score t with_i) j = true).
  { destruct (pick score t without) as [c|]; [|easy]. intros ->%Nat.eqb_eq Hne Hj.
    destruct HB as [Hopen%Hfewer HB], (pick score t with_i) as [a|]; [|now apply HA in Hopen].
    destruct HA as [Ha HA]. specialize (HA j Hopen).
    apply Nat.eqb_eq, (beats_antisym score); [exact HA|]. apply HB, Hsame; [|exact Ha].
    apply Hunits; [|now apply beats_trans with j]. intros ->. now apply Hne, (beats_antisym score).
    }
  destruct (Hunits j) as [Hle Heq]. unfold use.
  destruct (picks (pick score t with_i) j), (picks (pick score t without) j);
    intuition (easy || lia).
Qed.

(** The runs with and without resource i are coupled before every arrival. *)
Lemma always_coupled t : coupled (units_at score b t) (units_at score (update b i 0%nat) t).
Proof.
  induction t as [|t IH]; [|now apply coupled_step]. split; [apply update_same|].
  intros j. simpl. unfold update. destruct (Nat.eqb_spec j i); split; intros; lia.
Qed.

Definition rival_price t := price score (recipient score (update b i 0%nat) t).

Local Lemma price_nonneg choice : 0 <= price score choice.
Proof. destruct choice; simpl; [apply Hscore | lra]. Qed.

Local Lemma open_le_price t units j : open t units j -> score j <= price score (pick score t units).
Proof.
  intros Hj. pose proof (pick_spec score t units) as Hspec.
  destruct (pick score t units); [now apply beats_le, Hspec | now apply Hspec in Hj].
Qed.

(** Monotonicity: adding resource i never lowers an arrival's price. *)
Lemma monotonicity t : rival_price t <= price score (recipient score b t).
Proof.
  unfold rival_price, recipient at 1.
  pose proof (pick_spec score t (units_at score (update b i 0%nat) t)) as HB.
  destruct (pick _ _ _) as [j|]; [|apply price_nonneg]. destruct HB as [(? & ? & ?) _].
  apply open_le_price. pose proof (proj2 (always_coupled t) j). repeat split; trivial; lia.
Qed.

(** Dominance: if i is open and scores above the price without it, it gets the arrival. *)
Lemma dominance t :
  open t (units_at score b t) i -> rival_price t < score i -> recipient score b t = Some i.
Proof.
  intros Hi Hrival. unfold recipient. pose proof (pick_spec score t (units_at score b t)) as HA.
  destruct (pick _ _ _) as [j|]; [|now apply HA in Hi]. destruct HA as [Hj HA].
  specialize (HA i Hi).
  destruct (Nat.eq_dec j i) as [->|Hne]; [reflexivity|]. exfalso.
  enough (score j <= rival_price t) by (apply beats_le in HA; lra).
  apply open_le_price. unfold open. now rewrite <- (proj2 (proj2 (always_coupled t) j) Hne HA).
Qed.

(** i is matched as often as it outscores its rival, unless its budget runs out. *)
Lemma enough_matches (x : nat -> R) m : (i < resources G)%nat ->
  (forall t, (t < m)%nat -> 0 <= x t <= 1 /\ (0 < x t -> 0 < prob G i t)) -> sum m x <= INR (b i) ->
  sum m (fun t => x t * indicator (below (rival_price t) (score i))) <=
  sum m (fun t => indicator (picks (recipient score b t) i)).
Proof.
  intros Hi Hx Hbudget.
  assert (Hused : forall k, sum k (fun t => indicator (picks (recipient score b t) i)) =
                            INR (b i) - INR (units_at score b k i)).
  { induction k as [|k IH]; simpl; [ring|]. rewrite IH. unfold use, recipient.
    destruct (picks _ i) eqn:Hpicks; simpl; [|ring]. apply picks_open in Hpicks as (_ & _ & Hunits).
    destruct (units_at score b k i); [lia|]. rewrite S_INR. simpl. ring. }
  destruct (Nat.eq_dec (units_at score b m i) 0) as [Hempty|Hleft].
  - rewrite Hused, Hempty, Rminus_0_r. eapply Rle_trans; [|exact Hbudget]. apply sum_le.
    intros t Ht%Hx. pose proof (indicator_range (below (rival_price t) (score i))). nra.
  - clear Hbudget Hused. induction m as [|t IH]; simpl; [lra|].
    assert (Hbefore : units_at score b t i <> 0%nat).
    { simpl in Hleft. unfold use in Hleft. destruct (picks _ i); lia. }
    apply Rplus_le_compat; [apply IH; auto|]. destruct (Hx t (le_n _)) as [Hrange Hedge].
    pose proof (indicator_range (picks (recipient score b t) i)).
    destruct (below_spec (rival_price t) (score i)), (Rlt_dec 0 (x t)); simpl; try lra.
    rewrite dominance by (repeat split; auto; lia). simpl. rewrite Nat.eqb_refl. simpl. lra.
Qed.

End Removal.

(** The price without i does not depend on the score of i. *)
Lemma rival_ignores_score score score' b i t : (forall j, j <> i -> score j = score' j) ->
  rival_price score b i t = rival_price score' b i t.
Proof.
  intros Hsame.
  assert (Hpick : forall s units, units i = 0%nat -> pick score s units = pick score' s units).
  { intros s units Hempty. apply best_ext; [reflexivity|].
    intros j k _ _ [_ Hj%Nat.ltb_lt]%andb_prop [_ Hk%Nat.ltb_lt]%andb_prop.
    now rewrite !Hsame by (intros ->; lia). }
  assert (Hunits : units_at score (update b i 0%nat) t = units_at score' (update b i 0%nat) t).
  { induction t as [|t IH]; simpl; [reflexivity|]. now rewrite Hpick, IH by apply always_coupled. }
  unfold rival_price, recipient. rewrite <- Hunits, <- Hpick by apply always_coupled.
  pose proof (pick_spec score t (units_at score (update b i 0%nat) t)) as Hspec.
  destruct (pick _ _ _) as [j|]; [|reflexivity]. apply Hsame. intros ->.
  destruct Hspec as [(_ & _ & Hleft) _]. rewrite (proj1 (always_coupled score b i t)) in Hleft. lia.
Qed.

(** * Averaging over the seed of i *)

Definition scores (y : nat -> R) i := weight G i * decay (y i).
Definition dual_share (r s z : R) := s + r * exp (z - 1) * indicator (below s (r * decay z)).
Definition edge_share b i t y := dual_share (weight G i) (rival_price (scores y) b i t) (y i).

Local Lemma scores_nonneg y : cube y -> forall i, 0 <= scores y i.
Proof.
  intros Hy i. apply Rmult_le_pos; [apply HG|].
  apply (decay_perturbation (y i)); [apply Hy | lra | apply Hy].
Qed.

Local Lemma tame_winner b t (next : option nat -> (nat -> R) -> R) :
  (forall choice, tame (next choice)) ->
  tame (fun y => next (recipient (scores y) b t) y).
Proof.
  assert (Hunits : forall next : (nat -> nat) -> (nat -> R) ->
    R, (forall units, tame (next units)) ->
                   tame (fun y => next (units_at (scores y) b t) y)).
  { induction t as [|t IH]; intros after Hafter; [exact (Hafter b)|].
    apply (IH (fun units y => after (use (pick (scores y) t units) units) y)). intros units.
    apply (tame_best decay decay_perturbation _ _ _ (fun choice => after (use choice units))). auto.
    }
  intros Hnext. apply (Hunits (fun units y => next (pick (scores y) t units) y)). intros units.
  now apply (tame_best decay decay_perturbation).
Qed.

Local Lemma tame_edge_share b i t : tame (edge_share b i t).
Proof.
  apply (tame_winner _ t (fun choice y => dual_share (weight G i) (price (scores y) choice) (y i))).
  assert (Hshare : forall c j, tame (fun y => dual_share (weight G i) (c * decay (y j) + 0) (y i))).
  { intros c j. pose proof (tame_perturbation decay decay_perturbation j).
    apply tame_plus; [auto with tame|].
    apply tame_mult; [|apply tame_comparison, decay_perturbation].
    apply tame_mult; [apply tame_const|]. apply (tame_rising (fun z => exp (z - 1))).
    intros u v _ Huv _. apply exp_le. lra. }
  intros [j|]; [generalize (Hshare (weight G j) j) | generalize (Hshare 0 i)]; apply tame_ext;
    intros y _; f_equal; simpl; unfold scores; ring.
Qed.

(** Whatever the price without it, a resource's share has a mean of at least (1 − 1/e)·r. *)
Lemma share_mean r s : 0 <= r -> 0 <= s -> ex_RInt (dual_share r s) 0 1 ->
  (1 - 1 / exp 1) * r <= RInt (dual_share r s) 0 1.
Proof.
  intros Hr Hs Hint.
  assert (He : 1 / exp 1 = exp (0 - 1)) by (rewrite Rminus_0_l, exp_Ropp; lra). rewrite He.
  assert (Hfloor : forall a, 0 <= a <= 1 -> (1 - a) * s <= RInt (dual_share r s) a 1).
  { intros a Ha. rewrite <- RInt_Rconst.
    apply RInt_le; [lra | apply ex_RInt_const | apply ex_RInt_part; trivial; lra |]. intros z _.
    pose proof (Rmult_le_pos _ _ Hr (Rlt_le _ _ (exp_pos (z - 1)))).
    unfold dual_share. destruct (below _ _); simpl; lra. }
  destruct (Rle_dec ((1 - exp (0 - 1)) * r) s) as [Hhigh|Hlow]; [specialize (Hfloor 0); lra|].
  assert (Hcross : exists theta, 0 <= theta <= 1 /\ s - r * decay theta = 0).
  { destruct (IVT_cor (fun z => s - r * decay z) 0 1) as [theta Htheta];
      [unfold decay; reg | lra | | eauto].
    rewrite decay_one. unfold decay. nra. }
  destruct Hcross as (theta & Htheta & Hcross). assert (Hr0 : 0 < r) by (destruct Hr as [|<-]; lra).
  rewrite <- (RInt_RChasles _ 0 theta 1) by (apply ex_RInt_part; trivial; lra).
  rewrite (RInt_inside _ (fun z => s + r * exp (z - 1)) 0 theta); [|lra|].
  2: { intros z [_ Hz%decay_falls]. unfold dual_share. rewrite below_true by nra. simpl. ring. }
  rewrite (is_RInt_unique _ 0 theta (s * theta + r * exp (theta - 1) - (s * 0 + r * exp (0 - 1)))).
  - specialize (Hfloor theta Htheta). unfold decay in Hcross. lra.
  - apply (is_RInt_derive (fun z => s * z + r * exp (z - 1))); intros z _.
    + auto_derive; [exact I | unfold Rminus; ring].
    + apply (ex_derive_continuous (fun z => s + r * exp (z - 1))). now auto_derive.
Qed.

(** Over all the seeds, each edge's share has a mean of at least 1 − 1/e of its weight. *)
Lemma edge_share_mean b i t : (i < resources G)%nat ->
  (1 - 1 / exp 1) * weight G i <= mean (resources G) (edge_share b i t).
Proof.
  intros Hi. pose proof (tame_edge_share b i t) as Htame.
  rewrite <- (mean_integrate _ i) by assumption.
  apply mean_at_least; [now apply tame_integrate|]. intros y [Hy _].
  pose proof (tame_integrable _ y i Htame Hy) as Hint. unfold integrate.
  replace (fun z => edge_share b i t (update y i z))
    with (dual_share (weight G i) (rival_price (scores y) b i t)) in *.
  - apply share_mean; [apply HG | now apply price_nonneg, scores_nonneg | exact Hint].
  - extensionality z. unfold edge_share. rewrite update_same. f_equal.
    apply rival_ignores_score. intros j Hj. unfold scores. now rewrite update_other.
Qed.

(** * Summing over a fractional b-matching *)

Section Fractional.
Variables (b : nat -> nat) (x : nat -> nat -> R).
Hypothesis Hedges : forall i t, 0 <= x i t <= 1 /\ (0 < x i t -> 0 < prob G i t).
Hypothesis Harrivals : forall t, sum (resources G) (fun i => x i t) <= 1.
Hypothesis Hbudgets : forall i, sum (arrivals G) (x i) <= INR (b i).

(** The shares along a fractional matching sum to at most the reward of the run. *)
Lemma shares_le_reward y : cube y ->
  sum (resources G) (fun i => sum (arrivals G) (fun t => x i t * edge_share b i t y)) <=
  earns (perturbed_greedy decay y) (b_matching G b).
Proof.
  intros Hy. pose proof (scores_nonneg y Hy) as Hscores.
  set (won := fun i t => indicator (picks (recipient (scores y) b t) i)).
  set (paid := fun t => price (scores y) (recipient (scores y) b t)).
  apply Rle_trans with (sum (resources G) (fun i => sum (arrivals G) (fun t =>
    paid t * x i t + weight G i * exp (y i - 1) * won i t))).
  - apply sum_le. intros i Hi. unfold edge_share, dual_share. fold (scores y i).
    rewrite (sum_ext _ _ (fun t => rival_price (scores y) b i t * x i t +
      weight G i * exp (y i - 1) *
      (x i t * indicator (below (rival_price (scores y) b i t) (scores y i))))) by (intros; ring).
    rewrite !sum_plus, !sum_scal. apply Rplus_le_compat.
    + apply sum_le. intros t _. apply Rmult_le_compat_r; [apply Hedges | now apply monotonicity].
    + apply Rmult_le_compat_l; [apply Rmult_le_pos; [apply HG | left; apply exp_pos]|].
      apply enough_matches; auto.
  - eapply Rle_trans; [|right; symmetry; now apply (spend_is_run (fun i => decay (y i)) b _ 0)].
    rewrite sum_swap. apply sum_le. intros t _. rewrite sum_plus, sum_scal.
    unfold won, recipient at 1. rewrite <- price_as_sum. simpl Nat.add.
    change (fun i => weight G i * decay (y i)) with (scores y). fold (recipient (scores y) b t).
    pose proof (price_nonneg _ Hscores (recipient (scores y) b t)) as Hpaid.
    specialize (Harrivals t).
    unfold paid. destruct (recipient (scores y) b t) as [j|]; simpl in *; [|lra].
    unfold scores, decay in *. nra.
Qed.

(** In b-matching, ALG earns 1 − 1/e of any fractional matching. *)
Lemma fractional_guarantee :
  (1 - 1 / exp 1) * sum (resources G) (fun i => weight G i * sum (arrivals G) (x i)) <=
    ALG (b_matching G b).
Proof.
  pose proof (tame_edge_share b) as Htame.
  eapply Rle_trans;
    [|apply mean_le; [| |intros y [Hy _]; exact (shares_le_reward y Hy)]; auto with tame].
  rewrite mean_sum, <- sum_scal by auto with tame. apply sum_le. intros i Hi.
  rewrite mean_sum, <- !sum_scal by auto with tame. apply sum_le. intros t _.
  rewrite mean_scal by auto. pose proof (edge_share_mean b i t Hi). pose proof (Hedges i t).
  simpl resources. nra.
Qed.

End Fractional.

(** An assignment that overfills a resource is scaled down to its budget. *)
Lemma assignment_guarantee b to :
  (1 - 1 / exp 1) * assigned G (fun i => INR (b i)) to <= ALG (b_matching G b).
Proof.
  set (given := fun i t => if to t =? i then prob G i t else 0).
  assert (Hgiven : forall i t, 0 <= given i t <= prob G i t /\ prob G i t <= 1).
  { intros i t. pose proof (proj2 (proj1 HG) i t). unfold given. destruct (to t =? i); lra. }
  set (asked := fun i => sum (arrivals G) (given i)).
  set (part := fun i => if below (INR (b i)) (asked i) then INR (b i) / asked i else 1).
  assert (Hpart : forall i, 0 <= part i <= 1 /\ part i * asked i = Rmin (INR (b i)) (asked i)).
  { intros i. unfold part. pose proof (pos_INR (b i)). destruct (below_spec (INR (b i)) (asked i)).
    - rewrite Rmin_left by lra. repeat split; [apply Rle_div_r | apply Rle_div_l | field]; lra.
    - rewrite Rmin_right; lra. }
  eapply Rle_trans; [|apply (fractional_guarantee b (fun i t => part i * given i t))].
  - right. f_equal. apply sum_ext. intros i _. rewrite sum_scal. f_equal. symmetry. apply Hpart.
  - intros i t. specialize (Hpart i). specialize (Hgiven i t). split; [split|]; nra.
  - intros t. apply Rle_trans with (sum (resources G) (fun i => if to t =? i then 1 else 0)).
    + apply sum_le. intros i _. specialize (Hpart i). specialize (Hgiven i t).
      unfold given in *. destruct (to t =? i); nra.
    + rewrite (sum_at _ _ (fun _ => 1)). destruct (_ <? _); lra.
  - intros i. rewrite sum_scal. fold (asked i). rewrite (proj2 (Hpart i)). apply Rmin_l.
Qed.

End BMatching.

(** 1 − 1/e is positive. *)
Lemma guarantee_positive : 0 < 1 - 1 / exp 1.
Proof.
  pose proof (decay_positive 0 Rlt_0_1) as Hdecay. unfold decay in Hdecay.
  rewrite Rminus_0_l, exp_Ropp in Hdecay. lra.
Qed.

(** Lemma 2.2: in b-matching, ALG earns 1 − 1/e of OPT. *)
Theorem b_matching_guarantee : forall G b, deterministic G ->
  ALG (b_matching G b) >= (1 - 1 / exp 1) * OPT (b_matching G b).
Proof.
  intros G b HG. apply Rle_ge. rewrite Rmult_comm. apply Rle_div_r; [exact guarantee_positive|].
  apply OPT_budgeted_le. intros to. apply (Rle_div_r _ _ _ guarantee_positive).
  rewrite Rmult_comm. now apply assignment_guarantee.
Qed.
