(** Greedy earns half of OPT: its expected credits, by arrival and by resource, are feasible
    prices. *)

From Matchproof Require Import Credit.

Section Prices.
Variables (G : graph) (HG : stochastic G).

Definition arrival_price pi t :=
  tally G (fun i t' => if t' =? t then prob G i t' * weight G i else 0) pi.
Definition resource_price pi i :=
  tally G (fun i' t => if i' =? i then prob G i' t * weight G i' else 0) pi.

Local Lemma credit_nonneg (b : bool) i t : 0 <= if b then prob G i t * weight G i else 0.
Proof. destruct b; [apply Rmult_le_pos; apply HG | lra]. Qed.

(** No arrival's price is negative. *)
Lemma arrival_price_nonneg pi t : 0 <= arrival_price pi t.
Proof. apply tally_nonneg; auto using credit_nonneg. Qed.

(** No resource's price is negative. *)
Lemma resource_price_nonneg pi i : 0 <= resource_price pi i.
Proof. apply tally_nonneg; auto using credit_nonneg. Qed.

(** Either i is used up before t, or Greedy's choice at t is worth at least the edge. *)
Lemma greedy_covers i t ts : edge G i t -> forall free past, In t ts -> free i = true ->
  prob G i t * weight G i <= arrival_price (follow greedy G ts free past) t +
                             prob G i t * resource_price (follow greedy G ts free past) i.
Proof.
  intros (Hi & _ & Hedge). induction ts as [|s ts IH]; intros free past Hin Hfree; [easy|].
  assert (Hnow : s = t -> available G s free i = true) by (intros ->; now apply available_iff).
  simpl follow. unfold greedy at 1 5. rewrite ask_scaled_greedy.
  destruct (best_spec (resources G) (available G s free) (fun i => prob G i s * weight G i * 1))
    as [Hnone|j _ _ Hbeats].
  - destruct Hin as [Hs|Hin]; [|now apply IH]. rewrite Hnone in Hnow by exact Hi.
    now apply Hnow in Hs.
  - pose proof (IH (update free j false) ((s, j) :: past)) as IHyes.
    pose proof (IH free ((s, j) :: past)) as IHno.
    set (yes := follow greedy G ts (update free j false) _) in *.
    set (no := follow greedy G ts free ((s, j) :: past)) in *.
    pose proof (arrival_price_nonneg yes t) as Hay. pose proof (arrival_price_nonneg no t) as Han.
    pose proof (resource_price_nonneg yes i) as Hry. pose proof (proj2 HG j s) as Hp.
    pose proof (resource_price_nonneg (Try s j yes no) i) as Hr.
    unfold arrival_price, resource_price in *. cbn [tally] in *.
    destruct (Nat.eqb_spec s t) as [Hs|Hs].
    + pose proof (beats_le _ _ _ (Hbeats i Hi (Hnow Hs))) as Hworth. subst s. simpl in Hworth.
      apply (Rmult_le_pos (prob G i t)) in Hr; nra.
    + destruct Hin as [|Hin]; [contradiction|]. specialize (IHno Hin Hfree).
      apply (Rmult_le_compat_l (1 - prob G j s)) in IHno; [|lra].
      destruct (Nat.eqb_spec j i) as [->|Hj].
      * apply (Rmult_le_pos (prob G i t)) in Hry; nra.
      * rewrite update_other in IHyes by auto. specialize (IHyes Hin Hfree). nra.
Qed.

Local Lemma greedy_at_least_half : earns greedy G >= OPT G / 2.
Proof.
  set (pi := policy_of greedy G). assert (Hpi : legal G pi) by now apply follow_legal.
  assert (Hdual : OPT G <= sum (arrivals G) (arrival_price pi) + sum (resources G)
    (resource_price pi)).
  { apply OPT_le_prices; auto using arrival_price_nonneg, resource_price_nonneg.
    intros i t Hedge. apply greedy_covers; trivial. apply in_seq. destruct Hedge. lia. }
  unfold arrival_price, resource_price in Hdual.
  rewrite !tally_sum, !tally_is_value in Hdual; trivial.
  - change (value G pi >= OPT G / 2). lra.
  - intros i t (Hi & _). now apply (sum_at_inside _ i (fun _ => _)).
  - intros i t (_ & Ht & _). now apply (sum_at_inside _ t (fun _ => _)).
Qed.

End Prices.

(** Runs a greedy rule on a graph that is written out. *)
Ltac run_greedy := repeat first
  [ rewrite ask_scaled_greedy | progress unfold available, update | progress simpl
  | match goal with |- context [below ?a ?b] =>
      first [rewrite (below_true a b) by lra | rewrite (below_false a b) by lra] end ].

(** Arrivals {a, b} and {a}: the tie goes to a. *)
Definition greedy_trap := Graph 2 2 (fun _ => 1) (fun i t => indicator ((i =? 0) || (t =? 0))).

(** Greedy earns at least half of OPT, and on some instance just half. *)
Theorem greedy_half :
  (forall G, stochastic G -> earns greedy G >= OPT G / 2) /\
  (exists G, stochastic G /\ OPT G > 0 /\ earns greedy G = OPT G / 2).
Proof.
  split; [exact greedy_at_least_half|]. exists greedy_trap.
  assert (Htrap : stochastic greedy_trap)
    by (split; intros; [apply Rle_0_1 | apply indicator_range]).
  assert (Hgreedy : earns greedy greedy_trap = 1).
  { unfold earns, policy_of, greedy. simpl seq. cbn [follow]. run_greedy. lra. }
  assert (Hbest : value greedy_trap (Try 0 1 (Try 1 0 Stop Stop) Stop) <= OPT greedy_trap).
  { apply value_le_OPT; [exact Htrap|]. repeat split; simpl; (lia || lra). }
  pose proof (greedy_at_least_half greedy_trap Htrap) as Hhalf. cbn -[OPT] in Hbest.
  split; [exact Htrap | lra].
Qed.
