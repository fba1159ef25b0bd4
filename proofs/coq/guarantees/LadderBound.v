(** The upper end for any perturbation: the harmonic ladders' bound, against each benchmark. *)

From Matchproof Require Export EveryPerturbation PolicyDeficit.

(** A policy uses resource i up at most once. *)
Local Lemma succeeds_once G i pi : stochastic G ->
  forall waiting free, legal_from G waiting free pi ->
  sum (arrivals G) (fun t => prob G i t * matches G pi i t) <= indicator (free i).
Proof.
  intros HG. induction pi as [|t j yes IHyes no IHno]; intros waiting free; simpl.
  { intros _. rewrite sum_zero by (intros; ring). apply indicator_range. }
  intros ((_ & Ht & _) & _ & Hfree & Hyes%IHyes & Hno%IHno). pose proof (proj2 HG j t) as Hp.
  rewrite (sum_ext _ _ (fun s => (if t =? s then indicator (j =? i) * prob G i s else 0) +
    prob G j t * (prob G i s * matches G yes i s) +
    (1 - prob G j t) * (prob G i s * matches G no i s)))
    by (intros s _; destruct (j =? i), (t =? s); simpl; ring).
  rewrite !sum_plus, !sum_scal, sum_at_inside by exact Ht. destruct (Nat.eqb_spec j i) as [->|Hne].
  - rewrite update_same in Hyes. rewrite Hfree in *. simpl in *. nra.
  - rewrite update_other in Hyes by auto. simpl. nra.
Qed.

(** The chances with which a policy matches are shares of the linear program. *)
Theorem OPT_le_LP G : stochastic G -> OPT G <= LP G.
Proof.
  intros HG. apply OPT_le. intros pi Hpi. rewrite value_is_credit by exact Hpi.
  apply credit_le_LP; [exact HG|]. split; [now apply matches_nonneg|]. split.
  - intros t _. exact (matches_once G HG t pi _ _ Hpi).
  - intros i _. exact (succeeds_once G i pi HG _ _ Hpi).
Qed.

Local Lemma one_over (g : R -> R) : (fun y => 1 / g y) = (fun y => / g y).
Proof. extensionality y. apply Rmult_1_l. Qed.

(** At or past the root of mean(g)·I(eps) = 1 − eps, or where g is 0, eps bounds the ratio. *)
Theorem bound_of_ladders : forall g eps delta, perturbation g -> 0 < eps < 1 -> 0 < delta ->
  g eps = 0 \/ RInt g 0 1 * RInt (fun y => 1 / g y) 0 eps >= 1 - eps ->
  exists G, stochastic G /\ 0 < OPT_in_order G <= OPT G /\ OPT G <= LP G /\
    ALG_with g G < (eps + delta) * OPT_in_order G.
Proof.
  intros g eps delta Hg Heps Hdelta Hroot. rewrite one_over in Hroot.
  assert (Hwitness : witnessed g (eps + delta)).
  { destruct (Hg eps eps) as [[Hsign|Hzero] _]; try lra.
    - apply (ladder_bound g Hg eps); lra.
    - apply (vanishing_bound g Hg eps); lra. }
  destruct Hwitness as (G & HG & Hsign & Hbelow). exists G.
  pose proof (earns_le_OPT greedy G HG). pose proof (OPT_le_LP G HG). split; [exact HG | lra].
Qed.

(** The integrals there exist, unless g(eps) is 0. *)
Theorem ladder_integrals_exist : forall g eps, perturbation g -> 0 < eps < 1 -> g eps <> 0 ->
  ex_RInt g 0 1 /\ ex_RInt (fun y => 1 / g y) 0 eps.
Proof.
  intros g eps Hg Heps Hsign. pose proof (Hg eps eps). rewrite one_over.
  split; [now apply perturbation_integrable | apply inverse_integrable; trivial; lra].
Qed.
