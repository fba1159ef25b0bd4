(** The general guarantees are not empty: their hypotheses are met, and each value in them
    exists. *)

From Matchproof Require Export Steps PaperGuarantee SquaresRatio.

(** Three perturbations that meet a condition, and one that meets the ladders' hypothesis. *)
Theorem conditions_are_met :
  let meets gain g ratio := perturbation g /\ g 0 <= 1 /\ condition gain g ratio in
  meets opt_gain Squares Gamma /\ meets opt_gain (fun y => 1.075 * decay y) 0.517 /\
  meets lp_gain (steps [(0.5321, 0.5746); (0.4492, 0.0702); (0.3679, 0.3552)]) 0.532 /\
  RInt Squares 0 1 * RInt (fun y => 1 / Squares y) 0 Gamma >= 1 - Gamma.
Proof.
  exact (conj Squares_condition (conj paper_condition (conj three_steps Squares_at_the_root))).
Qed.

(** The integrals of the two conditions and of the ladders' bound exist. *)
Theorem integrals_exist : forall g, perturbation g ->
  (forall tau, 0 <= tau ->
     ex_RInt (fun y => opt_gain (g y) tau) 0 1 /\ ex_RInt (fun y => lp_gain (g y) tau) 0 1) /\
  (forall eps, 0 < eps < 1 -> g eps <> 0 -> ex_RInt g 0 1 /\ ex_RInt (fun y => 1 / g y) 0 eps).
Proof.
  intros g Hg. split; intros; [now apply gains_integrable | now apply ladder_integrals_exist].
Qed.

(** Γ is the one root, and Squares has the steps that its name says. *)
Theorem squares_as_described :
  (forall x, 0 <= x -> is_lim_seq (sum_of_squares x) 1 <-> x = Gamma) /\
  Squares 1 = 0 /\ forall k y,
    sum_of_squares Gamma k <= y < sum_of_squares Gamma (S k) -> Squares y = Gamma ^ (2 ^ k).
Proof. exact (conj Gamma_is_the_root Squares_values). Qed.
