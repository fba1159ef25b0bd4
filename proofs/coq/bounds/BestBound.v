(** The harmonic ladder for the paper's perturbation. Its ratio tends to 0.57112… *)

From Matchproof Require Export Harmonic DecayBounds.

(** The paper's perturbation meets the condition of [ladder_bound] at 0.57115. *)
Lemma past_the_root : 1 - 0.57115 <= RInt decay 0 1 * RInt (fun z => / decay z) 0 0.57115.
Proof.
  rewrite mean_of_decay, integral_of_inverse_decay by lra. pose proof decay_at_zero as Hzero.
  enough (0.59465 + ln (decay 0.57115) <= ln (decay 0)) by nra.
  assert (Hlast : 0.3487 <= decay 0.57115 <= 0.348745).
  { assert (1.53549 <= exp 0.42885 <= 1.535495) by bound_exp 0.42885.
    pose proof (decay_times_exp 0.57115 0.42885 ltac:(lra)). nra. }
  assert (Hexp : 1.812 <= exp 0.59465 <= 1.8124) by bound_exp 0.59465.
  rewrite <- (ln_exp 0.59465), <- ln_mult by lra. apply ln_le; nra.
Qed.

(** On some instance ALG is below 0.5712 times OPT in order. *)
Theorem best_bound_in_order : witnessed decay 0.5712.
Proof.
  apply (ladder_bound decay decay_perturbation 0.57115);
    [lra | apply decay_positive; lra | lra | exact past_the_root].
Qed.

(** On some instance ALG is below 0.5712 times OPT. *)
Theorem best_bound : exists G, stochastic G /\ ALG G < 0.5712 * OPT G.
Proof.
  destruct best_bound_in_order as (G & HG & _ & Hbelow). exists G. split; [exact HG|].
  pose proof (earns_le_OPT greedy G HG). unfold ALG. lra.
Qed.
