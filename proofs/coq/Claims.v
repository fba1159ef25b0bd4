(** The claims, in the words of Model.v. Each stands under its line of the ledger, and its proof is
    one reference to another file, which Coq checks and a reader need not open. *)

From Matchproof Require Export Model.
From Matchproof Require Omniscient Greedy Guarantees PrimalDual Adwords Thinning Credit Budgets
  Bids Twin TwinLimit Refutations BestBound EveryPerturbation BestPerturbation LpHardness Perturbed
  Examples SureHardness.
From Matchproof Require Conditions Steps LadderBound PaperGuarantee SquaresRatio SmallBids
  GuaranteeExamples.

(** * The paper

    Lemmas 3.1 to 3.4 stand in repaired form: see [preserves_value] in Model.v. *)

(** omniscient-gap: For n ≥ 1: omniscient(star(n)) = 1 − (1 − 1/n)^n and OPT(star(n)) ≤ 1/n. *)
Theorem omniscient_gap : forall n, (1 <= n)%nat ->
  omniscient (star n) = 1 - (1 - 1 / INR n) ^ n /\ OPT (star n) <= 1 / INR n.
Proof. exact Omniscient.omniscient_gap. Qed.

(** greedy-half: Greedy(ν) ≥ OPT(ν)/2 for every general ν; and for some general ν, OPT(ν) > 0 and
    Greedy(ν) = OPT(ν)/2. *)
Theorem greedy_half :
  (forall G, stochastic G -> earns greedy G >= OPT G / 2) /\
  (exists G, stochastic G /\ OPT G > 0 /\ earns greedy G = OPT G / 2).
Proof. exact Greedy.greedy_half. Qed.

(** lemma-2.1: ALG(ν) ≥ (1 − 1/e)·OPT(ν) for every deterministic ν. *)
Theorem lemma_2_1 : forall G, deterministic G -> ALG G >= (1 - 1 / exp 1) * OPT G.
Proof. exact Guarantees.deterministic_guarantee. Qed.

(** lemma-2.2: ALG(u) ≥ (1 − 1/e)·OPT*(u) for every b-matching u. *)
Theorem lemma_2_2 : forall G b, deterministic G ->
  ALG (b_matching G b) >= (1 - 1 / exp 1) * OPT (b_matching G b).
Proof. exact PrimalDual.b_matching_guarantee. Qed.

(** adwords-embedding: For every b-matching u, ALG(u) = ALG(Adwords(u)) and OPT*(u) =
    OPT*(Adwords(u)). *)
Theorem adwords_embedding : forall G b, deterministic G ->
  ALG (b_matching G b) = ALG (as_adwords G b) /\ OPT (b_matching G b) = OPT (as_adwords G b).
Proof. exact Adwords.adwords_embedding. Qed.

(** theorem-3.1: If a reduction preserves value and ALG(u) ≥ α·OPT(u) for every u in its support,
    then ALG(ν) ≥ α·OPT(ν). *)
Theorem theorem_3_1 : forall nu D alpha, valid nu -> preserves_value nu D ->
  (forall u, possible D u -> ALG u >= alpha * OPT u) -> ALG nu >= alpha * OPT nu.
Proof. exact Guarantees.guarantee_transfers. Qed.

(** corollary-3.1: If a reduction preserves value and draws only deterministic instances, then
    ALG(ν) ≥ (1 − 1/e)·OPT(ν). *)
Theorem corollary_3_1 : forall nu D, preserves_value nu D ->
  (forall u, possible D u -> exists G, u = Independent G /\ deterministic G) ->
  ALG nu >= (1 - 1 / exp 1) * OPT nu.
Proof. exact Guarantees.reducible_guarantee. Qed.

(** lemma-3.1: For every per-arrival ν, keeping each arrival with its probability preserves value
    and that of each scale-free rule. *)
Theorem lemma_3_1 : forall G q, per_arrival G q ->
  preserves_value G (thin_to_sure G q) /\ preserves_scale_free G (thin_to_sure G q).
Proof. exact Thinning.thin_to_sure_preserves. Qed.

(** lemma-3.2: For every decomposable ν, keeping arrival t with probability p_t preserves value and
    that of each scale-free rule. *)
Theorem lemma_3_2 : forall G a q, factored G a q ->
  preserves_value G (thin G a q) /\ preserves_scale_free G (thin G a q).
Proof. exact Thinning.thin_preserves. Qed.

(** equation-3.1: For every ν with independent rewards, A(ν) = Σ r_i·p_it·P(A matches i to t) for
    every non-anticipative A. *)
Theorem equation_3_1 : forall G (A : random policy), distribution A ->
  (forall pi, possible A pi -> legal G pi) ->
  E A (value G) = credit G (fun i t => E A (fun pi => matches G pi i t)).
Proof. exact Credit.random_value_is_credit. Qed.

(** lemma-3.3: For every per-resource ν, passing to b-matching with weights r_i·p_i and geometric
    budgets preserves value. *)
Theorem lemma_3_3 : forall G a, per_resource G a -> preserves_value G (draw_budgets G a).
Proof. exact Budgets.draw_budgets_preserves. Qed.

(** theorem-3.2: ALG(ν) ≥ (1 − 1/e)·OPT(ν) for every decomposable ν. *)
Theorem theorem_3_2 : forall G, decomposable G -> ALG G >= (1 - 1 / exp 1) * OPT G.
Proof. exact Guarantees.decomposable_guarantee. Qed.

(** lemma-3.4: For every time-correlated ν, keeping the arrivals whose bit s_t is set preserves
    value and that of each scale-free rule. *)
Theorem lemma_3_4 : forall G law, time_correlated G law ->
  preserves_value (Correlated G law) (keep_bits G law) /\
  preserves_scale_free (Correlated G law) (keep_bits G law).
Proof. exact Thinning.keep_bits_preserves. Qed.

(** theorem-3.3: ALG(ν) ≥ (1 − 1/e)·OPT(ν) for every time-correlated ν. *)
Theorem theorem_3_3 : forall G law, time_correlated G law ->
  ALG (Correlated G law) >= (1 - 1 / exp 1) * OPT (Correlated G law).
Proof. exact Guarantees.correlated_guarantee. Qed.

(** w-bounds: For n ≥ 1: for 1 ≤ t ≤ n, w(t + 1) < w(t) and 0 < w(t) ≤ 1.091; (1/n^2)·w(1) < 1; and
    ∫w over [1, n + 1] ≤ Σw ≤ ∫w over [0, n]. *)
Theorem w_bounds : forall n, (1 <= n)%nat ->
  (forall t, (1 <= t <= n)%nat -> w n (INR t + 1) < w n (INR t) /\ 0 < w n (INR t) <= 1.091) /\
  1 / INR n ^ 2 * w n 1 < 1 /\
  RInt (w n) 1 (INR n + 1) <= total_bids n <= RInt (w n) 0 (INR n).
Proof. exact Bids.w_bounds. Qed.

(** lemma-3.5: For n ≥ 1 and 0 < p ≤ 1/w(1), 1 ≤ ALG(twin(n))/ALG(hard(n, p)) ≤ 1 + (3/5)·n·p and 1
    ≤ OPT(twin(n))/OPT(hard(n, p)) ≤ 1 + (3/5)·n·p. *)
Theorem lemma_3_5 : forall n p, (1 <= n)%nat -> 0 < p <= 1 / w n 1 ->
  1 <= ALG (twin n) / ALG (hard n p) <= 1 + 3 / 5 * INR n * p /\
  1 <= OPT (twin n) / OPT (hard n p) <= 1 + 3 / 5 * INR n * p.
Proof. exact Twin.twin_ratios. Qed.

(** theorem-3.5: For some L, ALG(twin(n))/OPT(twin(n)) tends to L and L ≤ 0.624. *)
Theorem theorem_3_5 : exists limit : R,
  is_lim_seq (fun n => ALG (twin n) / OPT (twin n)) limit /\ limit <= 0.624.
Proof. exact TwinLimit.twin_limit. Qed.

(** theorem-3.4: ALG(ν) < 0.624·OPT(ν) for some general ν. *)
Theorem theorem_3_4 : exists G, stochastic G /\ ALG G < 0.624 * OPT G.
Proof. exact TwinLimit.hard_instance_bound. Qed.

(** * Where the paper, as printed, says too much

    Each theorem here begins with [~]: it proves that its line is false. The first two lines are
    about the reduction that the proof of Lemma 3.1 builds. The third reads the formula in the proof
    of Lemma 3.3, which is printed with no range, for the last budget too. *)

(** lemma-3.1-for-opt: As printed, in its proof: for every ν with identical probabilities, OPT(ν) =
    E[OPT(u)] after keeping each arrival with its probability. *)
Theorem lemma_3_1_for_opt :
  ~ (forall G p, identical G p -> OPT G = E (thin_to_sure G (fun _ => p)) OPT).
Proof. exact Refutations.thinning_changes_opt. Qed.

(** lemma-3.1-for-balance: As printed, in its proof: for every ν with identical probabilities,
    Balance(ν) = E[Balance(u)] after keeping each arrival with its probability. *)
Theorem lemma_3_1_for_balance :
  ~ (forall G p, identical G p ->
       earns balance G = E (thin_to_sure G (fun _ => p)) (earns balance)).
Proof. exact Refutations.thinning_changes_balance. Qed.

(** lemma-3.3-last-budget: As printed, in its proof: for 0 < p ≤ 1 and m ≥ 1: the geometric law of a
    budget up to m + 1 is a distribution. *)
Theorem lemma_3_3_last_budget :
  ~ (forall p m, 0 < p <= 1 -> (1 <= m)%nat -> distribution (first_success p (S m))).
Proof. exact Refutations.printed_budgets_fall_short. Qed.

(** * Beyond the paper *)

(** best-bound: ALG(ν) < 0.5712·OPT(ν) for some general ν. *)
Theorem best_bound : exists G, stochastic G /\ ALG G < 0.5712 * OPT G.
Proof. exact BestBound.best_bound. Qed.

(** every-perturbation: For every perturbation g and δ > 0: for some general ν, OPT(ν) in order > 0
    and ALG_g(ν) ≤ ((√5 − 1)/2 + δ)·OPT(ν) in order. *)
Theorem every_perturbation : forall g delta, perturbation g -> 0 < delta ->
  exists G, stochastic G /\ OPT_in_order G > 0 /\
    ALG_with g G <= ((sqrt 5 - 1) / 2 + delta) * OPT_in_order G.
Proof. exact EveryPerturbation.every_perturbation. Qed.

(** best-perturbation: For every perturbation g, for some general ν, OPT(ν) in order > 0 and
    ALG_g(ν) < 0.585·OPT(ν) in order. *)
Theorem best_perturbation : forall g, perturbation g ->
  exists G, stochastic G /\ OPT_in_order G > 0 /\ ALG_with g G < 0.585 * OPT_in_order G.
Proof. exact BestPerturbation.every_perturbation_585. Qed.

(** lp-hardness: For some finite family with unit weights and one probability, for every randomised
    online A, A(ν) < 0.584·LP(ν) for some ν in the family. *)
Theorem lp_hardness : exists (family : list graph) p,
  (forall G, In G family -> identical G p /\ forall i, weight G i = 1) /\
  forall A : random algorithm, distribution A ->
    exists G, In G family /\ E A (fun rule => earns rule G) < 0.584 * LP G.
Proof. exact LpHardness.lp_hardness. Qed.

(** There A is a finite mixture of rules. One distribution is hard for every rule at once, so
    continuous seeds, or any other randomness, do no better. *)
Theorem lp_hardness_on_average : exists (D : random graph) p, distribution D /\
  (forall G, possible D G -> identical G p /\ forall i, weight G i = 1) /\
  forall A : algorithm, E D (fun G => earns A G) < 0.584 * E D LP.
Proof. exact LpHardness.hard_on_average. Qed.

(** one-minus-one-over-e: For δ > 0: for some finite family with unit weights and sure edges, for
    every randomised online A, A(ν) < (1 − 1/e + δ)·OPT(ν) for some ν in the family. *)
Theorem one_minus_one_over_e : forall delta, delta > 0 -> exists family : list graph,
  (forall G, In G family -> deterministic G /\ forall i, weight G i = 1) /\
  forall A : random algorithm, distribution A -> exists G, In G family /\
    E A (fun rule => earns rule G) < (1 - 1 / exp 1 + delta) * OPT G.
Proof. exact SureHardness.sure_hardness. Qed.

(** Here too one distribution is hard for every rule at once. *)
Theorem one_minus_one_over_e_on_average : forall delta, delta > 0 ->
  exists (D : random graph) (n : nat), distribution D /\
    (forall G, possible D G -> deterministic G /\ (forall i, weight G i = 1) /\ OPT G = INR n) /\
    forall A : algorithm, E D (fun G => earns A G) < (1 - 1 / exp 1 + delta) * INR n.
Proof. exact SureHardness.sure_hardness_on_average. Qed.

(** * Beyond the paper: guarantees for any probabilities

    Their words stand at the end of Model.v. *)

(** guarantee: For every perturbation g, if g(0) ≤ 1 and τ + (∫ min(1 − g(y), margin(g(y), τ)) dy
    over [0, 1]) ≥ Γ for 0 ≤ τ, then ALG_g(ν) ≥ Γ·OPT(ν) for every general ν. *)
Theorem guarantee : forall g ratio, perturbation g -> g 0 <= 1 -> condition opt_gain g ratio ->
  forall G, stochastic G -> ALG_with g G >= ratio * OPT G.
Proof. exact Conditions.guarantee_against_OPT. Qed.

(** guarantee-lp: For every perturbation g, if g(0) ≤ 1 and τ + (∫ min(1 − g(y), 1 −
    exp(−margin(g(y), τ))) dy over [0, 1]) ≥ Γ for 0 ≤ τ, then ALG_g(ν) ≥ Γ·LP(ν) for every general
    ν. *)
Theorem guarantee_lp : forall g ratio, perturbation g -> g 0 <= 1 -> condition lp_gain g ratio ->
  forall G, stochastic G -> ALG_with g G >= ratio * LP G.
Proof. exact Conditions.guarantee_against_LP. Qed.

(** guarantee-correlated: For every perturbation g, if g(0) ≤ 1 and τ + (∫ min(1 − g(y),
    margin(g(y), τ)) dy over [0, 1]) ≥ Γ for 0 ≤ τ, then ALG_g(ν) ≥ Γ·OPT(ν) for every ν with any
    probabilities and any law of the bits. *)
Theorem guarantee_correlated : forall g ratio, perturbation g -> g 0 <= 1 ->
  condition opt_gain g ratio -> forall G law, stochastic G -> distribution law ->
  ALG_with g (Correlated G law) >= ratio * OPT (Correlated G law).
Proof. exact Conditions.guarantee_under_correlation. Qed.

(** A condition may be met at any scale of g, since the scale changes no run. *)
Theorem scale_plays_no_part : forall g c nu, 0 < c ->
  ALG_with (fun y => c * g y) nu = ALG_with g nu.
Proof. exact Conditions.scale_plays_no_part. Qed.

(** If g has finitely many heights, a condition need only be tried at 0 and at those heights. *)
Theorem heights_suffice : forall gain g heights ratio, gain = opt_gain \/ gain = lp_gain ->
  perturbation g -> (forall y, 0 < y < 1 -> In (g y) heights) ->
  (forall tau, In tau (0 :: heights) -> left_side gain g tau >= ratio) -> condition gain g ratio.
Proof. exact Steps.heights_suffice. Qed.

(** ladder-bound: For every perturbation g, 0 < ε < 1 and δ > 0: if g(ε) = 0 or (∫ g(y) dy over [0,
    1])·(∫ 1/g(y) dy over [0, ε]) ≥ 1 − ε, then for some general ν, 0 < OPT(ν) in order ≤ OPT(ν),
    OPT(ν) ≤ LP(ν) and ALG_g(ν) < (ε + δ)·OPT(ν) in order. *)
Theorem ladder_bound : forall g eps delta, perturbation g -> 0 < eps < 1 -> 0 < delta ->
  g eps = 0 \/ RInt g 0 1 * RInt (fun y => 1 / g y) 0 eps >= 1 - eps ->
  exists G, stochastic G /\ 0 < OPT_in_order G <= OPT G /\ OPT G <= LP G /\
    ALG_with g G < (eps + delta) * OPT_in_order G.
Proof. exact LadderBound.bound_of_ladders. Qed.

(** paper-guarantee: ALG(ν) ≥ 0.517·OPT(ν) for every general ν. *)
Theorem paper_guarantee : forall G, stochastic G -> ALG G >= 0.517 * OPT G.
Proof. exact PaperGuarantee.paper_guarantee. Qed.

(** squares: ALG_Squares(ν) ≥ Γ·OPT(ν) for every general ν; for δ > 0: for some general ν, OPT(ν) >
    0 and ALG_Squares(ν) < (Γ + δ)·OPT(ν); Γ and its repeated squares sum to 1; and 0.56612 < Γ <
    0.56613. *)
Theorem squares :
  (forall G, stochastic G -> ALG_with Squares G >= Gamma * OPT G) /\
  (forall delta, delta > 0 ->
     exists G, stochastic G /\ OPT G > 0 /\ ALG_with Squares G < (Gamma + delta) * OPT G) /\
  is_lim_seq (sum_of_squares Gamma) 1 /\ 0.56612 < Gamma < 0.56613.
Proof. exact SquaresRatio.squares_ratio. Qed.

(** lp-guarantee: For some perturbation g, ALG_g(ν) ≥ 0.532·LP(ν) for every general ν. *)
Theorem lp_guarantee : exists g, perturbation g /\
  forall G, stochastic G -> ALG_with g G >= 0.532 * LP G.
Proof. exact Steps.lp_guarantee_of_steps. Qed.

(** adwords-guarantee: For every Adwords u and γ ≥ 0: if no bid of u exceeds γ times its budget,
    then (1 + γ)·ALG_Squares(u) ≥ Γ·OPT*(u). *)
Theorem adwords_guarantee : forall gamma G budget, valid (Budgeted G budget) -> gamma >= 0 ->
  (forall i t, edge G i t -> prob G i t <= gamma * budget i) ->
  (1 + gamma) * ALG_with Squares (Budgeted G budget) >= Gamma * OPT (Budgeted G budget).
Proof. exact SmallBids.small_bids_squares. Qed.

(** The same holds for every perturbation that meets the first condition. *)
Theorem adwords_condition : forall g ratio, perturbation g -> g 0 <= 1 ->
  condition opt_gain g ratio -> forall gamma G budget, valid (Budgeted G budget) -> gamma >= 0 ->
  (forall i t, edge G i t -> prob G i t <= gamma * budget i) ->
  (1 + gamma) * ALG_with g (Budgeted G budget) >= ratio * OPT (Budgeted G budget).
Proof. exact SmallBids.small_bids_guarantee. Qed.

(** * The statements are not empty *)

(** Each mean over the seeds exists, so no [mean] stands for a default value. *)
Theorem means_exist : perturbation decay /\ forall g nu, perturbation g ->
  has_mean (resources (graph_of nu)) (fun y => earns (perturbed_greedy g y) nu).
Proof. exact Perturbed.means_exist. Qed.

(** Each supremum is finite, so no benchmark stands for a default value. *)
Theorem benchmarks_are_bounds :
  (forall G pi, stochastic G -> legal G pi ->
     value G pi <= OPT G /\ (in_order 0 pi -> value G pi <= OPT_in_order G)) /\
  (forall G law pi, time_correlated G law -> legal G pi ->
     correlated_value G law pi <= OPT (Correlated G law)) /\
  (forall G budget to, valid (Budgeted G budget) ->
     assigned G budget to <= OPT (Budgeted G budget)) /\
  (forall G x, stochastic G -> feasible G x -> credit G x <= LP G).
Proof. exact Examples.benchmarks_are_bounds. Qed.

(** So is OPT under correlation with any probabilities. *)
Theorem correlated_OPT_is_bound : forall G law pi, stochastic G -> distribution law -> legal G pi ->
  correlated_value G law pi <= OPT (Correlated G law).
Proof. exact Conditions.correlated_OPT_is_bound. Qed.

(** The integrals of the two conditions exist, and so do those that ladder-bound needs. *)
Theorem integrals_exist : forall g, perturbation g ->
  (forall tau, 0 <= tau ->
     ex_RInt (fun y => opt_gain (g y) tau) 0 1 /\ ex_RInt (fun y => lp_gain (g y) tau) 0 1) /\
  (forall eps, 0 < eps < 1 -> g eps <> 0 -> ex_RInt g 0 1 /\ ex_RInt (fun y => 1 / g y) 0 eps).
Proof. exact GuaranteeExamples.integrals_exist. Qed.

(** Γ is the one root of its equation, and Squares has the steps that Model.v describes. *)
Theorem squares_as_described :
  (forall x, 0 <= x -> is_lim_seq (sum_of_squares x) 1 <-> x = Gamma) /\
  Squares 1 = 0 /\ forall k y,
    sum_of_squares Gamma k <= y < sum_of_squares Gamma (S k) -> Squares y = Gamma ^ (2 ^ k).
Proof. exact GuaranteeExamples.squares_as_described. Qed.

(** The reductions of Lemmas 3.1 to 3.4 land in the classes that the paper names. *)
Theorem where_reductions_land :
  (forall G q u, per_arrival G q -> possible (thin_to_sure G q) u ->
     exists G', u = Independent G' /\ deterministic G') /\
  (forall G a q u, factored G a q -> possible (thin G a q) u ->
     exists G', u = Independent G' /\ per_resource G' a) /\
  (forall G a u, per_resource G a -> possible (draw_budgets G a) u ->
     exists G' b, u = b_matching G' b /\ deterministic G') /\
  (forall G a law u, per_resource G a -> possible (keep_bits G law) u ->
     exists G', u = Independent G' /\ per_resource G' a).
Proof. exact Guarantees.where_reductions_land. Qed.

(** Each set of hypotheses above has an instance. *)
Theorem hypotheses_are_met :
  let G := star 2 in let half := fun _ => 1 / 2 in let D := thin_to_sure G half in
  deterministic (triangle 2) /\ per_arrival G half /\ per_resource G half /\ decomposable G /\
  time_correlated G (draws false 1 (fun _ => coin (1 / 2))) /\
  legal G (Try 0 0 Stop Stop) /\ OPT G > 0 /\ preserves_value G D /\
  (forall u, possible D u -> exists G', u = Independent G' /\ deterministic G') /\
  (forall factor, scale_free (scaled_greedy factor) /\ scale_free (ranking factor)) /\
  (forall n, (1 <= n)%nat -> 0 < 1 / w n 1).
Proof. exact Examples.hypotheses_are_met. Qed.

(** So have those of the general guarantees, and of ladder-bound. *)
Theorem conditions_are_met :
  let meets gain g ratio := perturbation g /\ g 0 <= 1 /\ condition gain g ratio in
  meets opt_gain Squares Gamma /\ meets opt_gain (fun y => 1.075 * decay y) 0.517 /\
  meets lp_gain (steps [(0.5321, 0.5746); (0.4492, 0.0702); (0.3679, 0.3552)]) 0.532 /\
  RInt Squares 0 1 * RInt (fun y => 1 / Squares y) 0 Gamma >= 1 - Gamma.
Proof. exact GuaranteeExamples.conditions_are_met. Qed.

(** Ranking's known value on the smallest hard graph. *)
Theorem triangle_of_two : ALG (triangle 2) = 3 / 2 /\ OPT (triangle 2) = 2.
Proof. exact Examples.triangle_of_two. Qed.

(** Adwords has instances with bids as small as one likes. *)
Theorem small_bids_exist : forall gamma, gamma > 0 -> exists G budget, valid (Budgeted G budget) /\
  (forall i t, edge G i t -> prob G i t <= gamma * budget i) /\ OPT (Budgeted G budget) > 0.
Proof. exact SmallBids.small_bids_exist. Qed.
