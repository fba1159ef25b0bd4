(** One arrival and n unlikely edges: knowing the outcomes first is worth far more than OPT. *)

From Matchproof Require Import Policies.

(** A star is in the general class. *)
Lemma star_stochastic n : (1 <= n)%nat -> stochastic (star n).
Proof.
  intros Hn%le_INR. split; intros; simpl in *; [lra|].
  split; [apply Rle_div_r | apply Rle_div_l]; lra.
Qed.

(** With one arrival, OPT is at most the highest p·r. *)
Lemma one_arrival_OPT_le G c : stochastic G -> arrivals G = 1%nat -> 0 <= c ->
  (forall i, (i < resources G)%nat -> prob G i 0%nat * weight G i <= c) -> OPT G <= c.
Proof.
  intros HG Hone Hc Hedges. eapply Rle_trans.
  - apply (OPT_le_prices G (fun _ => c) (fun _ => 0)); trivial; [intros; lra|].
    intros i t (Hi%Hedges & Ht & _). replace t with 0%nat by lia. lra.
  - rewrite Hone, !sum_const. simpl. lra.
Qed.

Definition any k (up : nat -> nat -> bool) := existsb (fun i => up i 0%nat) (seq 0 k).

Local Lemma any_iff k up : any k up = true <-> exists i, (i < k)%nat /\ up i 0%nat = true.
Proof.
  unfold any. rewrite existsb_exists. setoid_rewrite in_seq.
  split; intros (i & Hi & Hup); exists i; split; trivial; lia.
Qed.

Local Lemma any_S k up row : any (S k) (update up k row) = row 0%nat || any k up.
Proof.
  apply eq_true_iff_eq. rewrite orb_true_iff, !any_iff. unfold update. split.
  - intros (i & Hi & Hup).
    destruct (Nat.eqb_spec i k); [now left | right; exists i; split; [lia | easy]].
  - intros [Hrow|(i & Hi & Hup)].
    + exists k. rewrite Nat.eqb_refl. auto.
    + exists i. destruct (Nat.eqb_spec i k); [lia | auto].
Qed.

(** Once its coins are tossed, a star earns 1 just if some edge succeeded. *)
Lemma realised_star n up :
  OPT (with_prob (star n) (fun i t => indicator (up i t))) = indicator (any n up).
Proof.
  set (G := with_prob _ _).
  assert (HG : stochastic G) by (split; intros; [apply Rle_0_1 | apply indicator_range]).
  apply Rle_antisym.
  - apply one_arrival_OPT_le; trivial; [apply indicator_range|]. intros i Hi. simpl.
    pose proof (indicator_range (any n up)). destruct (up i 0%nat) eqn:Hup; [|simpl; lra].
    rewrite (proj2 (any_iff n up)) by now exists i. simpl. lra.
  - destruct (any n up) eqn:Hany; [|now apply OPT_nonneg]. apply any_iff in Hany as (i & Hi & Hup).
    eapply Rle_trans; [|apply (value_le_OPT G (Try 0 i Stop Stop) HG); repeat split; auto];
      simpl; rewrite Hup; simpl; lra.
Qed.

(** Some one of k independent edges succeeds with chance 1 − (1 − p)^k. *)
Lemma chance_of_any p k : 0 <= p <= 1 ->
  E (draws (fun _ => false) k (fun _ => draws false 1 (fun _ => coin p)))
    (fun up => indicator (any k up))
  = 1 - (1 - p) ^ k.
Proof.
  intros Hp. induction k as [|k IH]; [simpl; ring|]. rewrite E_draws_S.
  erewrite E_ext by (intros row; apply E_ext; intros up; rewrite any_S; reflexivity).
  set (others := draws _ k _) in *. simpl. rewrite IH, E_const; [ring|].
  apply distribution_draws. intros i _. apply distribution_draws. auto using distribution_coin.
Qed.

(** On a star, the omniscient benchmark is 1 − (1 − 1/n)^n and OPT is at most 1/n. *)
Theorem omniscient_gap : forall n, (1 <= n)%nat ->
  omniscient (star n) = 1 - (1 - 1 / INR n) ^ n /\ OPT (star n) <= 1 / INR n.
Proof.
  intros n Hn. pose proof (star_stochastic n Hn) as Hstar.
  pose proof (proj2 Hstar 0%nat 0%nat) as Hp.
  simpl in Hp. split.
  - unfold omniscient. rewrite (E_ext _ _ _ (realised_star n)). exact (chance_of_any _ n Hp).
  - apply one_arrival_OPT_le; trivial; intros; simpl; lra.
Qed.
