(** Lemma 3.3: for p_it = p_i, the wait for a resource's first success becomes its budget. *)

From Matchproof Require Export Thinning.

(** * The law of a budget *)

Local Lemma first_success_S p m f :
  E (first_success p (S m)) f = p * f 1%nat + (1 - p) * E (first_success p m) (fun k => f (S k)).
Proof.
  unfold first_success. cbn [seq map E]. rewrite <- seq_shift. f_equal; [simpl; ring|].
  induction (seq 0 m) as [|k ks IH]; cbn [map E]; [|rewrite IH; simpl]; ring.
Qed.

Local Lemma budget_law_S p m f :
  E (budget_law p (S m)) f = p * f 1%nat + (1 - p) * E (budget_law p m) (fun k => f (S k)).
Proof. unfold budget_law. rewrite !E_app, first_success_S. simpl. ring. Qed.

Local Lemma budget_law_entry p m q k :
  0 <= p <= 1 -> In (q, k) (budget_law p m) -> 0 <= q /\ (1 <= k)%nat.
Proof.
  intros Hp [(j & [= <- <-] & _)%in_map_iff|[[= <- <-]|[]]]%in_app_or; (split; [|lia]).
  - apply Rmult_le_pos; [|apply pow_le]; lra.
  - apply pow_le. lra.
Qed.

(** The law of a budget, with the rest of the chance on m + 1, is a distribution. *)
Lemma budget_law_distribution p m : 0 <= p <= 1 -> distribution (budget_law p m).
Proof.
  intros Hp. split; [intros q k; now apply budget_law_entry|].
  induction m as [|m IH]; [simpl | rewrite budget_law_S, IH]; ring.
Qed.

Section PerResource.
Variables (G : graph) (a : nat -> R) (HG : per_resource G a).

Definition credited :=
  Graph (resources G) (arrivals G) (fun i => weight G i * a i) (on_edges G (fun _ => 1)).
Let waits (trials : nat -> nat) :=
  draws 0%nat (resources G) (fun i => budget_law (a i) (trials i)).

(** The graph with the weights r·p and sure edges is deterministic. *)
Lemma credited_deterministic : deterministic credited.
Proof.
  destruct HG as ([Hweight _] & Ha & _). unfold credited, on_edges.
  split; [split|split; [|split]]; try (intros i; lra); simpl.
  - intros i. apply Rmult_le_pos; [apply Hweight | apply Ha].
  - intros i t. destruct (below _ _); lra.
  - intros i t (_ & _ & Hedge). revert Hedge. simpl. destruct (below _ _); lra.
Qed.

Local Lemma wait_distribution i m : distribution (budget_law (a i) m).
Proof. apply budget_law_distribution, HG. Qed.

Local Lemma waits_distribution trials : distribution (waits trials).
Proof. apply distribution_draws. auto using wait_distribution. Qed.

Local Lemma waits_positive trials k : possible (waits trials) k ->
  forall i, (i < resources G)%nat -> (1 <= k i)%nat.
Proof.
  intros Hk i Hi. apply (possible_draws _ _ _ _ Hk) in Hi; [|auto using wait_distribution].
  destruct Hi as (q & Hin & _). eapply budget_law_entry; [|exact Hin]. apply HG.
Qed.

(** The wait has no memory. *)
Lemma waits_step trials i m f : (i < resources G)%nat -> trials i = S m ->
  E (waits trials) f =
  a i * E (waits (update trials i m)) (fun k => f (update k i 1%nat)) +
  (1 - a i) * E (waits (update trials i m)) (fun k => f (update k i (S (k i)))).
Proof.
  intros Hi Htrials. set (shorter := fun j => budget_law (a j) (update trials i m j)).
  unfold waits. fold shorter.
  rewrite (draws_ext _ _ _ (update shorter i (budget_law (a i) (S m)))).
  2: { intros j _. unfold shorter, update. destruct (Nat.eqb_spec j i); congruence. }
  rewrite E_draws_first, budget_law_S by (trivial; apply wait_distribution). do 2 f_equal.
  rewrite (E_draws_again _ _ shorter i) by (trivial; apply wait_distribution).
  unfold shorter at 2. rewrite update_same. apply E_ext. intros b. apply E_ext. intros k.
  now rewrite update_twice, update_same.
Qed.

(** * A policy's credit, given the waits *)

Fixpoint credit_given_waits (pi : policy) (k : nat -> nat) : R :=
  match pi with
  | Stop => 0
  | Try _ i yes no =>
      weight G i * a i + if k i <=? 1 then credit_given_waits yes k
        else credit_given_waits no (update k i (pred (k i)))
  end.

Local Lemma replay_ext pi : forall waiting free k k', legal_from G waiting free pi ->
  (forall i, free i = true -> k i = k' i) -> credit_given_waits pi k = credit_given_waits pi k'.
Proof.
  induction pi as [|t i yes IHyes no IHno]; intros waiting free k k'; [reflexivity|].
  intros (_ & _ & Hfree & Hyes & Hno) Hsame. simpl. rewrite <- (Hsame i Hfree). f_equal.
  destruct (k i <=? 1); [apply (IHyes _ _ _ _ Hyes) | apply (IHno _ _ _ _ Hno)];
    intros j; unfold update; destruct (j =? i); auto; discriminate.
Qed.

(** A policy's value is the mean, over the waits, of the credit of its replay. *)
Lemma value_is_replay pi : forall waiting free trials, legal_from G waiting free pi ->
  (forall i, total (arrivals G) waiting (fun _ => 1) <= INR (trials i)) ->
  value G pi = E (waits trials) (credit_given_waits pi).
Proof.
  induction pi as [|t i yes IHyes no IHno]; intros waiting free trials.
  { intros _ _. symmetry. apply E_zero. }
  intros (Hedge & Hwaiting & _ & Hyes & Hno) Henough. pose proof Hedge as (Hi & Ht & _).
  pose proof (total_remove _ waiting (fun _ => 1) t Ht Hwaiting) as Hfewer.
  destruct (trials i) as [|m] eqn:Htrials.
  { specialize (Henough i). rewrite Htrials in Henough. simpl in Henough.
    pose proof (total_nonneg (arrivals G) (update waiting t false) _ (fun _ => Rle_0_1)). lra. }
  assert (Hstill : forall j, total (arrivals G) (update waiting t false) (fun _ => 1)
                             <= INR (update trials i m j)).
  { intros j. rewrite Hfewer. specialize (Henough j). unfold update.
    destruct (Nat.eqb_spec j i) as [->|]; [rewrite Htrials, S_INR in Henough|]; lra. }
  rewrite (waits_step trials i m _ Hi Htrials). pose proof (waits_distribution (update trials i m)).
  rewrite (E_ext _ _ (fun k => weight G i * a i + credit_given_waits yes k)).
  2: { intros k. simpl. rewrite update_same. simpl. f_equal. apply (replay_ext _ _ _ _ _ Hyes).
       intros j. unfold update. destruct (j =? i); [discriminate | reflexivity]. }
  rewrite (E_ext_possible _ (fun k => credit_given_waits _ (update k i _))
    (fun k => weight G i * a i + credit_given_waits no k));
    trivial.
  - rewrite !E_plus, !E_const, <- (IHyes _ _ _ Hyes), <- (IHno _ _ _ Hno) by assumption. simpl.
    destruct HG as (_ & _ & _ & ->); [ring | exact Hedge].
  - intros k Hk. pose proof (waits_positive _ k Hk i Hi). cbn [credit_given_waits].
    rewrite update_same.
    destruct (Nat.leb_spec (S (k i)) 1); [lia|]. f_equal. apply (replay_ext _ _ _ _ _ Hno).
    intros j _. unfold update. now destruct (Nat.eqb_spec j i) as [->|].
Qed.

Local Lemma legal_value_is_replay pi :
  legal G pi -> value G pi = E (waits (fun _ => arrivals G)) (credit_given_waits pi).
Proof.
  intros Hpi. apply (value_is_replay pi _ _ _ Hpi). intros _. unfold total. rewrite sum_const. lra.
Qed.

(** * The algorithm makes the same matches on the budgets *)

(** The replay of a greedy rule earns what that rule earns with the waits as budgets. *)
Lemma replay_is_spend factor ts : forall (free : nat -> bool) past k rest,
  (forall t, In t ts -> (t < arrivals G)%nat) ->
  (forall i, (i < resources G)%nat -> (1 <= k i)%nat /\ rest i = if free i then INR (k i) else 0) ->
  credit_given_waits (follow (scaled_greedy factor) G ts free past) k =
  spend (scaled_greedy factor) credited ts rest past.
Proof.
  induction ts as [|t ts IH]; intros free past k rest Hrange Hcoupled; [reflexivity|].
  cbn [follow spend].
  assert (Hchoice : ask (scaled_greedy factor) G t free past =
                    ask (scaled_greedy factor) credited t (fun i => below 0 (rest i)) past).
  { rewrite !ask_scaled_greedy. apply best_ext.
    - intros i Hi. destruct (Hcoupled i Hi) as [Hk%le_INR Hrest]. unfold available. simpl in *.
      unfold on_edges. rewrite Hrest.
      destruct (free i), (below 0 (prob G i t));
        now rewrite ?(below_false 0 0), ?below_true by lra.
    - intros i j Hi Hj (_ & _ & Hpi)%available_iff (_ & _ & Hpj)%available_iff.
      simpl. unfold on_edges. rewrite !below_true by assumption.
      destruct HG as (_ & _ & _ & Hfactors).
      rewrite !Hfactors by (repeat split; simpl in Hrange; auto). lra. }
  rewrite <- Hchoice. simpl in Hrange.
  destruct (ask _ G t free past) as [i|] eqn:Hask; [|apply IH; auto].
  apply ask_available, available_iff in Hask as (Hi & Hfree & Hprob).
  destruct (Hcoupled i Hi) as [Hk Hrest]. rewrite Hfree in Hrest.
  simpl. unfold on_edges.
  rewrite below_true, Hrest, Rmin_left, Rmult_1_r by now try apply (le_INR 1).
  f_equal. destruct (Nat.leb_spec (k i) 1) as [Hlast|Hmore]; apply IH; auto; intros j Hj;
    unfold update; destruct (Nat.eqb_spec j i) as [->|]; auto.
  - replace (k i) with 1%nat by lia. split; [lia | simpl; ring].
  - rewrite Hfree. destruct (k i) as [|m]; [lia|]. rewrite S_INR. split; simpl; [lia | ring].
Qed.

(** * A policy's matches are an assignment within the budgets *)

Let count (to : nat -> nat) i :=
  sum (arrivals G) (fun t => if to t =? i then prob credited i t else 0).

(** The replay of a legal policy earns what some assignment within the budgets does. *)
Lemma replay_is_assignment pi : forall waiting free k, legal_from G waiting free pi ->
  (forall i, (i < resources G)%nat -> (1 <= k i)%nat) ->
  exists to, (forall t, waiting t = false -> to t = resources G) /\
    credit_given_waits pi k = sum (resources G) (fun i => weight G i * a i * count to i) /\
    forall i, (i < resources G)%nat -> count to i <= if free i then INR (k i) else 0.
Proof.
  induction pi as [|t i yes IHyes no IHno]; intros waiting free k Hpi Hk.
  - exists (fun _ => resources G).
    assert (Hnone : forall i, (i < resources G)%nat -> count (fun _ => resources G) i = 0).
    { intros i Hi. apply sum_zero. intros t _.
      destruct (Nat.eqb_spec (resources G) i); [lia | easy]. }
    repeat split.
    + symmetry. apply sum_zero. intros i Hi. rewrite Hnone by exact Hi. ring.
    + intros i Hi. rewrite Hnone by exact Hi. destruct (free i); [apply pos_INR | lra].
  - destruct Hpi as ((Hi & Ht & Hprob) & Hwaiting & Hfree & Hyes & Hno).
    assert (Hlater : exists to, (forall s, update waiting t false s = false ->
      to s = resources G) /\
      (if k i <=? 1 then credit_given_waits yes k
        else credit_given_waits no (update k i (pred (k i)))) =
        sum (resources G) (fun j => weight G j * a j * count to j) /\
      forall j, (j < resources G)%nat ->
        count to j + (if i =? j then 1 else 0) <= if free j then INR (k j) else 0).
    { pose proof (le_INR _ _ (Hk i Hi)) as Hone. destruct (Nat.leb_spec (k i) 1).
      - destruct (IHyes _ _ k Hyes Hk) as (to & Hgone & Hvalue & Hfits). exists to.
        repeat split; trivial.
        intros j Hrange. pose proof (Hfits j Hrange) as Hj. unfold update in Hj.
        rewrite Nat.eqb_sym.
        destruct (Nat.eqb_spec j i) as [->|]; [rewrite Hfree|]; simpl in Hone; lra.
      - destruct (IHno _ _ (update k i (pred (k i))) Hno) as (to & Hgone & Hvalue & Hfits).
        { intros j Hj. unfold update. destruct (j =? i); [lia | auto]. }
        exists to. repeat split; trivial.
        intros j Hrange. pose proof (Hfits j Hrange) as Hj. unfold update in Hj.
        rewrite Nat.eqb_sym.
        destruct (Nat.eqb_spec j i) as [->|]; [|lra]. rewrite Hfree in *.
        destruct (k i); [lia|]. rewrite S_INR. simpl in Hj. lra. }
    destruct Hlater as (to & Hgone & Hvalue & Hfits). exists (update to t i).
    assert (Hcount : forall j, (j < resources G)%nat ->
                     count (update to t i) j = count to j + if i =? j then 1 else 0).
    { intros j Hj. unfold count.
      rewrite (sum_change _ _ (fun s => if to s =? j then prob credited j s else 0) t Ht).
      2: { intros s _ Hs. now rewrite update_other. }
      rewrite update_same, (Hgone t) by apply update_same. f_equal.
      destruct (Nat.eqb_spec (resources G) j); [lia|].
      destruct (Nat.eqb_spec i j) as [<-|]; [|ring].
      simpl. unfold on_edges. rewrite below_true by exact Hprob. ring. }
    repeat split.
    + intros s Hs. assert (s <> t) by congruence. rewrite update_other by assumption.
      apply Hgone. now rewrite update_other.
    + cbn [credit_given_waits]. rewrite Hvalue. symmetry.
      rewrite (sum_change _ _ (fun j => weight G j * a j * count to j) i Hi).
      * rewrite Hcount, Nat.eqb_refl by exact Hi. ring.
      * intros j Hj Hne. rewrite Hcount by exact Hj.
        destruct (Nat.eqb_spec i j); [congruence | ring].
    + intros j Hj. rewrite Hcount; auto.
Qed.

(** Lemma 3.3: passing to geometric budgets preserves value. *)
Theorem draw_budgets_preserves : preserves_value G (draw_budgets G a).
Proof.
  change (draw_budgets G a) with (image (b_matching credited) (waits (fun _ => arrivals G))).
  pose proof (waits_distribution (fun _ => arrivals G)) as Hwaits.
  split; [now apply distribution_image|]. rewrite !E_image. split.
  - unfold ALG, ALG_with. simpl resources. rewrite <- mean_E by auto with tame.
    apply mean_ext. intros y _. simpl earns.
    rewrite legal_value_is_replay by now apply follow_legal.
    apply E_ext_possible; [exact Hwaits|]. intros k Hk. apply replay_is_spend.
    + intros t Ht%in_seq. lia.
    + eauto using waits_positive.
  - apply OPT_le. intros pi Hpi. rewrite legal_value_is_replay by exact Hpi.
    apply E_le; [exact Hwaits|]. intros k Hk.
    destruct (replay_is_assignment pi _ _ k Hpi (waits_positive _ k Hk)) as (to & _ & -> & Hfits).
    eapply Rle_trans; [|apply (assigned_le_OPT credited _ to), credited_deterministic].
    apply sum_le. intros i Hi. rewrite Rmin_right by now apply Hfits. apply Rle_refl.
Qed.

End PerResource.
