(** The statements are not empty: suprema are finite, hypotheses are met, and ALG has a known
    value. *)

From Matchproof Require Import Thinning Greedy Omniscient.

(** Each benchmark is at least every value of which it is the supremum. *)
Theorem benchmarks_are_bounds :
  (forall G pi, stochastic G -> legal G pi ->
     value G pi <= OPT G /\ (in_order 0 pi -> value G pi <= OPT_in_order G)) /\
  (forall G law pi, time_correlated G law -> legal G pi ->
     correlated_value G law pi <= OPT (Correlated G law)) /\
  (forall G budget to, valid (Budgeted G budget) ->
     assigned G budget to <= OPT (Budgeted G budget)) /\
  (forall G x, stochastic G -> feasible G x -> credit G x <= LP G).
Proof.
  split; [|split; [exact correlated_value_le_OPT | split]].
  - intros G pi HG Hpi. split; [now apply value_le_OPT | now apply value_le_OPT_in_order].
  - intros G budget to Hvalid. apply assigned_le_OPT. intros i. apply (Hvalid i 0%nat).
  - intros G x HG Hx. now apply credit_le_LP.
Qed.

Local Lemma triangle_deterministic n : deterministic (triangle n).
Proof.
  split; [split; intros; [apply Rle_0_1 | apply indicator_range]|].
  do 2 (split; [intros j; lra|]). intros i t (_ & _ & Hedge). revert Hedge. simpl.
  destruct (t <=? i); simpl; lra.
Qed.

Local Lemma star_factored a q : 0 <= a <= 1 -> 0 <= q <= 1 -> a * q = 1 / 2 ->
  factored (star 2) (fun _ => a) (fun _ => q).
Proof.
  intros Ha Hq Hhalf. split; [apply star_stochastic; lia|]. do 2 (split; [now intros j|]).
  intros i t _. simpl. lra.
Qed.

Local Lemma ranking_scale_free rank : scale_free (ranking rank).
Proof.
  intros G G' t t' free free' past past' c _ Hsize Hsame _.
  unfold ranking. rewrite <- Hsize. now apply best_ext.
Qed.

(** Each set of hypotheses in the paper's claims has an instance. *)
Theorem hypotheses_are_met :
  let G := star 2 in let half := fun _ => 1 / 2 in let D := thin_to_sure G half in
  deterministic (triangle 2) /\ per_arrival G half /\ per_resource G half /\ decomposable G /\
  time_correlated G (draws false 1 (fun _ => coin (1 / 2))) /\
  legal G (Try 0 0 Stop Stop) /\ OPT G > 0 /\ preserves_value G D /\
  (forall u, possible D u -> exists G', u = Independent G' /\ deterministic G') /\
  (forall factor, scale_free (scaled_greedy factor) /\ scale_free (ranking factor)) /\
  (forall n, (1 <= n)%nat -> 0 < 1 / w n 1).
Proof.
  intros G half D.
  assert (Harrival : per_arrival G half) by (apply star_factored; lra).
  assert (Hresource : per_resource G half) by (apply star_factored; lra).
  assert (Hlegal : legal G (Try 0 0 Stop Stop)) by (repeat split; simpl; (lia || lra)).
  split; [apply triangle_deterministic|]. do 2 (split; [assumption|]).
  split; [exists half; eexists; exact Hresource|]. split.
  { split; [now exists half|]. apply distribution_draws. intros j _. apply distribution_coin. lra. }
  split; [exact Hlegal|]. split.
  { pose proof (value_le_OPT G _ (proj1 Harrival) Hlegal) as Hvalue. cbn -[OPT] in Hvalue. lra. }
  split; [now apply thin_to_sure_preserves|]. split; [intros u; now apply thin_support|].
  split; [auto using scaled_greedy_scale_free, ranking_scale_free|].
  intros n Hn%le_INR. simpl in Hn.
  apply Rdiv_lt_0_compat; [lra|].
  apply Rdiv_lt_0_compat; apply decay_positive; [apply Rlt_div_l|]; lra.
Qed.

(** * The triangle of two *)

(** The second arrival is matched unless the first has taken its one neighbour. *)
Lemma triangle_run y :
  earns (perturbed_greedy decay y) (triangle 2) = if below (y 1%nat) (y 0%nat) then 1 else 2.
Proof.
  unfold earns, policy_of, perturbed_greedy. simpl seq. cbn [follow].
  destruct (below_spec (y 1%nat) (y 0%nat)) as [Hless%decay_falls|Hmore].
  - run_greedy. lra.
  - assert (decay (y 1%nat) <= decay (y 0%nat)).
    { unfold decay. pose proof (exp_le (y 0%nat - 1) (y 1%nat - 1)). lra. }
    run_greedy. lra.
Qed.

Local Lemma RInt_step z :
  0 <= z <= 1 -> RInt (fun x => if below z x then 1 else 2) 0 1 = 1 + z :> R.
Proof.
  intros Hz. set (step := fun x => if below z x then 1 else 2).
  assert (Hleft : forall x, 0 < x < z -> 2 = step x).
  { intros x Hx. unfold step. now rewrite below_false by lra. }
  assert (Hright : forall x, z < x < 1 -> 1 = step x).
  { intros x Hx. unfold step. now rewrite below_true by lra. }
  change (RInt step 0 1 = 1 + z :> R). rewrite <- (RInt_RChasles step 0 z 1).
  - rewrite <- (RInt_inside _ _ 0 z (proj1 Hz) Hleft), <- (RInt_inside _ _ z 1 (proj2 Hz) Hright).
    rewrite !RInt_Rconst. ring.
  - apply (Variation.ex_RInt_inside _ _ 0 z (proj1 Hz) Hleft), ex_RInt_const.
  - apply (Variation.ex_RInt_inside _ _ z 1 (proj2 Hz) Hright), ex_RInt_const.
Qed.

(** On the triangle of two, ALG is 3/2 and OPT is 2. *)
Theorem triangle_of_two : ALG (triangle 2) = 3 / 2 /\ OPT (triangle 2) = 2.
Proof.
  split.
  - unfold ALG, ALG_with. rewrite (mean_ext _ _ _ (fun y _ => triangle_run y)).
    change (RInt (fun z => RInt (fun x => if below z x then 1 else 2) 0 1) 0 1 = 3 / 2 :> R).
    rewrite (RInt_inside _ (fun z => 1 + z)); [|lra | intros z Hz; apply RInt_step; lra].
    replace (3 / 2) with (1 + 1 * 1 / 2 - (0 + 0 * 0 / 2)) by lra. apply is_RInt_unique.
    apply (is_RInt_derive (fun z => z + z * z / 2)); intros z _.
    + auto_derive; [exact I | lra].
    + apply (ex_derive_continuous (fun z => 1 + z)). now auto_derive.
  - pose proof (proj1 (triangle_deterministic 2)) as HG. apply Rle_antisym.
    + apply OPT_le. intros pi Hpi%(value_le_weights _ _ _ HG). simpl in Hpi. lra.
    + eapply Rle_trans; [|apply (value_le_OPT _ (Try 0 0 (Try 1 1 Stop Stop) Stop) HG)].
      * simpl. lra.
      * repeat split; simpl; (lia || lra).
Qed.
