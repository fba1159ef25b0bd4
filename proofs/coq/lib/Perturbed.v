(** What Perturbed Greedy earns is a tame function of its seeds, so its mean exists. *)

From Matchproof Require Export Seeds Choice.

(** exp never falls. *)
Lemma exp_le a b : a <= b -> exp a <= exp b.
Proof. intros [Hlt| ->]; [left; now apply exp_increasing | lra]. Qed.

(** The paper's perturbation is 0 at 1. *)
Lemma decay_one : decay 1 = 0.
Proof. unfold decay. rewrite Rminus_eq_0, exp_0. ring. Qed.

(** The paper's perturbation falls strictly. *)
Lemma decay_falls a b : a < b -> decay b < decay a.
Proof. intros Hab. unfold decay. pose proof (exp_increasing (a - 1) (b - 1)). lra. Qed.

(** The paper's perturbation is positive below 1. *)
Lemma decay_positive y : y < 1 -> 0 < decay y.
Proof. rewrite <- decay_one. apply decay_falls. Qed.

(** The paper's [decay] is a perturbation. *)
Lemma decay_perturbation : perturbation decay.
Proof.
  intros y z _ Hyz Hz. pose proof decay_one. unfold decay in *.
  pose proof (exp_le (y - 1) (z - 1)). pose proof (exp_le (z - 1) (1 - 1)). lra.
Qed.

Section Perturbed.
Variables (g : R -> R) (Hg : perturbation g).

(** A perturbation of one seed is tame. *)
Lemma tame_perturbation i : tame (fun y => g (y i)).
Proof. apply tame_falling. intros a b Ha Hab Hb. specialize (Hg a b). lra. Qed.

(** Going on by the best option keeps a function tame. *)
Lemma tame_best k ok (worth : nat -> R) (next : option nat -> (nat -> R) -> R) :
  (forall choice, tame (next choice)) ->
  tame (fun y => next (best k ok (fun i => worth i * g (y i))) y).
Proof.
  revert next. induction k as [|k IH]; intros next Hnext; [exact (Hnext None)|]. simpl.
  eapply tame_ext; [|apply (IH (fun choice y =>
    match choice with
    | None => next (if ok k then Some k else None) y
    | Some j => if ok k && below (worth j * g (y j) + 0) (worth k * g (y k))
                then next (Some k) y else next (Some j) y
    end))].
  - intros y _. simpl. destruct (best k ok _) as [j|]; [|reflexivity].
    rewrite Rplus_0_r. now destruct (_ && _).
  - intros [j|]; [|apply Hnext]. destruct (ok k); simpl; [|apply Hnext].
    apply tame_if; auto using tame_comparison.
Qed.

(** Going on by the choice of Perturbed Greedy keeps a function tame. *)
Lemma tame_ask G t free past (next : option nat -> (nat -> R) -> R) :
  (forall choice, tame (next choice)) ->
  tame (fun y => next (ask (perturbed_greedy g y) G t free past) y).
Proof.
  intros Hnext.
  eapply tame_ext; [|apply (tame_best (resources G) (available G t free)
                                      (fun i => prob G i t * weight G i) next Hnext)].
  intros y _. unfold perturbed_greedy. now rewrite ask_scaled_greedy.
Qed.

(** The value of the policy that Perturbed Greedy follows is tame. *)
Lemma tame_follow G G' ts free past :
  tame (fun y => value G' (follow (perturbed_greedy g y) G ts free past)).
Proof.
  revert free past. induction ts as [|t ts IH]; intros free past; simpl; [apply tame_const|].
  apply (tame_ask G t free past (fun choice y => value G' match choice with
    | None => follow (perturbed_greedy g y) G ts free past
    | Some i => Try t i (follow (perturbed_greedy g y) G ts (update free i false) ((t, i) :: past))
                        (follow (perturbed_greedy g y) G ts free ((t, i) :: past)) end)).
  intros [i|]; simpl; auto with tame.
Qed.

Local Lemma tame_spend G ts rest past : tame (fun y => spend (perturbed_greedy g y) G ts rest past).
Proof.
  revert rest past. induction ts as [|t ts IH]; intros rest past; simpl; [apply tame_const|].
  apply (tame_ask G t _ past (fun choice y => match choice with
    | None => spend (perturbed_greedy g y) G ts rest past
    | Some i => _ + spend (perturbed_greedy g y) G ts _ ((t, i) :: past) end)).
  intros [i|]; auto with tame.
Qed.

(** What Perturbed Greedy earns is tame, on every kind of instance. *)
Lemma tame_earns nu : tame (fun y => earns (perturbed_greedy g y) nu).
Proof.
  destruct nu as [G|G law|G budget]; simpl.
  - apply tame_follow.
  - apply tame_E. intros s. apply tame_follow.
  - apply tame_spend.
Qed.

End Perturbed.

#[export] Hint Resolve decay_perturbation tame_earns tame_spend tame_follow : tame.

(** [decay] is a perturbation, and for any perturbation the mean over the seeds exists. *)
Theorem means_exist : perturbation decay /\ forall g nu, perturbation g ->
  has_mean (resources (graph_of nu)) (fun y => earns (perturbed_greedy g y) nu).
Proof. split; [exact decay_perturbation|]. intros g nu Hg. now apply tame_has_mean, tame_earns. Qed.
