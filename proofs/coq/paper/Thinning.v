(** Lemmas 3.1, 3.2 and 3.4: keeping a random set of arrivals preserves value. *)

From Matchproof Require Export Policies Perturbed.

(** * The algorithm *)

(** On the kept arrivals, the graph [seen] is G up to a factor for each arrival. *)
Definition resembles seen G (s : nat -> bool) :=
  resources seen = resources G /\ arrivals seen = arrivals G /\ weight seen = weight G /\
  forall t, (t < arrivals G)%nat -> s t = true ->
    exists c, 0 < c /\ forall i, (i < resources G)%nat -> prob seen i t = c * prob G i t.

Local Lemma available_so_far G t free i :
  available (keep G (fun t' => t' <=? t)) t free i = available G t free i.
Proof. unfold available. simpl. now rewrite Nat.leb_refl. Qed.

(** At a kept arrival, a scale-free rule chooses as it does on the graph of the kept arrivals. *)
Lemma ask_kept A seen G s t free past past' :
  scale_free A -> resembles seen G s -> (t < arrivals G)%nat -> s t = true ->
  ask A seen t free past = ask A (keep G s) t free past'.
Proof.
  intros HA (Hsize & _ & Hweight & Hscaled) Ht Hs. destruct (Hscaled t Ht Hs) as (c & Hc & Hprob).
  assert (Hsame : forall i, available seen t free i = available (keep G s) t free i).
  { intros i. unfold available. simpl. rewrite Hs, Hsize.
    destruct (Nat.ltb_spec i (resources G)) as [Hi|]; [|reflexivity].
    f_equal. apply below_iff. rewrite Hprob by exact Hi. split; nra. }
  unfold ask.
  rewrite (HA _ (keep (keep G s) (fun t' => t' <=? t)) t t free free past past' c); trivial.
  - destruct (A _ t free past') as [i|]; [now rewrite Hsame | reflexivity].
  - intros i. now rewrite !available_so_far.
  - intros i (Hi & _)%available_iff. simpl in *. rewrite Nat.leb_refl, Hs, Hweight.
    split; [reflexivity | apply Hprob; lia].
Qed.

Local Lemma ask_dropped A G s t free past : s t = false -> ask A (keep G s) t free past = None.
Proof.
  intros Hs. destruct (ask _ _ _ _ _) as [i|] eqn:Hask; [|reflexivity].
  apply ask_available, available_iff in Hask. simpl in Hask. rewrite Hs in Hask. lra.
Qed.

(** Given the kept arrivals, a scale-free rule earns what it does on their graph. *)
Lemma earns_kept A seen G s : scale_free A -> resembles seen G s ->
  value (keep G s) (policy_of A seen) = earns A (keep G s).
Proof.
  intros HA Hseen. unfold earns, policy_of. rewrite (proj1 (proj2 Hseen)). simpl arrivals.
  assert (Hrange : forall t, In t (seq 0 (arrivals G)) -> (t < arrivals G)%nat)
    by (intros t Ht%in_seq; lia).
  generalize (fun _ : nat => true) as free. generalize (@nil (nat * nat)) at 2 as past'.
  generalize (@nil (nat * nat)) as past.
  induction (seq 0 (arrivals G)) as [|t ts IH]; intros past past' free; [reflexivity|].
  specialize (IH (fun t' Hin => Hrange t' (or_intror Hin))). cbn [follow]. destruct (s t) eqn:Hs.
  - rewrite (ask_kept A seen G s t free past past') by (simpl in Hrange; auto).
    destruct (ask _ _ _ _ _) as [i|]; [|apply IH]. cbn [value].
    now rewrite !(IH ((t, i) :: past) ((t, i) :: past')).
  - rewrite ask_dropped by exact Hs. destruct (ask _ _ _ _ _) as [i|]; [|apply IH].
    cbn [value]. rewrite (IH _ past' free). simpl prob. rewrite Hs. ring.
Qed.

(** * The benchmark *)

(** A policy for G earns as much on a graph with fewer edges, if it skips the lost ones. *)
Lemma value_on_subgraph_le_OPT G G' pi : stochastic G' ->
  resources G' = resources G -> arrivals G' = arrivals G -> legal G pi -> value G' pi <= OPT G'.
Proof.
  intros HG' Hresources Harrivals Hpi.
  enough (Hskip : forall waiting waiting' free, legal_from G waiting free pi ->
            (forall t, waiting t = true -> waiting' t = true) ->
            exists pi', legal_from G' waiting' free pi' /\ value G' pi' = value G' pi).
  { destruct (Hskip _ (fun _ => true) _ Hpi) as (pi' & Hpi' & <-); auto using value_le_OPT. }
  clear Hpi.
  induction pi as [|t i yes IHyes no IHno]; intros waiting waiting' free; [now exists Stop|].
  intros ((Hi & Ht & _) & Hwaiting & Hfree & Hyes & Hno) Hmore.
  destruct (proj2 HG' i t) as [[Hedge|Hlost] _].
  - assert (Hmore' : forall s, update waiting t false s = true -> update waiting' t false s = true).
    { intros s. unfold update. destruct (s =? t); auto. }
    destruct (IHyes _ _ _ Hyes Hmore') as (yes' & Hyes' & Hvyes).
    destruct (IHno _ _ _ Hno Hmore') as (no' & Hno' & Hvno).
    exists (Try t i yes' no'). simpl. rewrite Hvyes, Hvno. repeat split; auto; lia.
  - destruct (IHno _ waiting' _ Hno) as (no' & Hno' & Hvno).
    + intros s. unfold update. destruct (s =? t); [discriminate | auto].
    + exists no'. split; [exact Hno'|]. simpl. rewrite <- Hlost, Hvno. ring.
Qed.

(** * Both together *)

(** Keeping random arrivals preserves value, if the graph that a rule sees resembles them. *)
Lemma kept_preserves nu seen G law : stochastic G -> distribution law ->
  resources (graph_of nu) = resources G -> (forall s, possible law s -> resembles seen G s) ->
  (forall A, earns A nu = correlated_value G law (policy_of A seen)) ->
  OPT nu <= E law (fun s => OPT (keep G s)) ->
  preserves_value nu (keep_bits G law) /\ preserves_scale_free nu (keep_bits G law).
Proof.
  intros HG Hlaw Hsize Hseen Hearns Hopt.
  assert (Hrules : preserves_scale_free nu (keep_bits G law)).
  { intros A HA. unfold keep_bits. rewrite Hearns, E_image.
    apply E_ext_possible; auto using earns_kept. }
  split; [|exact Hrules]. split; [now apply distribution_image|]. unfold keep_bits in *.
  split; [|now rewrite E_image].
  unfold ALG, ALG_with. rewrite E_image, Hsize. simpl resources.
  rewrite <- mean_E by auto with tame.
  apply mean_ext. intros y _. rewrite Hrules by apply scaled_greedy_scale_free. apply E_image.
Qed.

(** A bit that is set in a possible outcome has a positive chance. *)
Lemma possible_bit law (s : nat -> bool) t : distribution law -> possible law s -> s t = true ->
  0 < E law (fun s => indicator (s t)).
Proof.
  intros Hlaw Hs Ht. apply (E_positive _ _ s); trivial; [intros; apply indicator_range|].
  rewrite Ht. apply Rlt_0_1.
Qed.

(** Lemma 3.4: keeping the arrivals whose bit is set preserves value. *)
Theorem keep_bits_preserves : forall G law, time_correlated G law ->
  preserves_value (Correlated G law) (keep_bits G law) /\
  preserves_scale_free (Correlated G law) (keep_bits G law).
Proof.
  intros G law HG. pose proof (time_correlated_stochastic G law HG). destruct HG as [_ Hlaw].
  apply (kept_preserves _ (marginals G law)); trivial.
  - intros s Hs. repeat split. intros t _ Ht. exists (E law (fun s => indicator (s t))).
    split; [now apply (possible_bit law s) | intros; apply Rmult_comm].
  - apply (sup_spec (legal G) _ Stop _ I). intros pi Hpi. apply E_le; [exact Hlaw|].
    intros s _. apply (value_on_subgraph_le_OPT G); auto using stochastic_keep.
Qed.

(** * Independent bits *)

Local Lemma stochastic_on_edges G a : stochastic G -> probabilities a ->
  stochastic (with_prob G (on_edges G a)).
Proof.
  intros [Hweight _] Ha. split; [exact Hweight|]. intros i t. simpl. unfold on_edges.
  destruct (below _ _); [apply Ha | lra].
Qed.

(** A legal policy's value does not depend on the bit of an arrival that has gone. *)
Lemma value_ignores_gone G G' s t b pi : forall waiting free,
  legal_from G waiting free pi -> waiting t = false ->
  value (keep G' (update s t b)) pi = value (keep G' s) pi.
Proof.
  induction pi as [|t' i yes IHyes no IHno]; intros waiting free; [reflexivity|].
  intros (_ & Hwaiting & _ & Hyes & Hno) Ht. assert (Hne : t' <> t) by congruence. simpl.
  now rewrite (IHyes _ _ Hyes), (IHno _ _ Hno), update_other by (rewrite ?update_other; auto).
Qed.

Section Factored.
Variables (G : graph) (a q : nat -> R) (HG : factored G a q).
Let bits := draws false (arrivals G) (fun t => coin (q t)).
Let base := with_prob G (on_edges G a).

Local Lemma coins_distribution t : distribution (coin (q t)).
Proof. apply distribution_coin, HG. Qed.

Local Lemma bits_distribution : distribution bits.
Proof. apply distribution_draws. auto using coins_distribution. Qed.

(** A policy matches an arrival once, so its bit acts as a coin of the edge's own. *)
Lemma split_coin pi : forall waiting free, legal_from G waiting free pi ->
  value G pi = correlated_value base bits pi.
Proof.
  unfold correlated_value.
  induction pi as [|t i yes IHyes no IHno]; intros waiting free;
    [intros _; symmetry; apply E_zero|].
  intros (Hedge & _ & _ & Hyes & Hno). pose proof Hedge as (_ & Ht & Hprob).
  assert (Hgiven : forall b,
    E bits (fun s => value (keep base (update s t b)) (Try t i yes no)) =
    indicator b * a i * (weight G i + value G yes) + (1 - indicator b * a i) * value G no).
  { intros b. rewrite (IHyes _ _ Hyes), (IHno _ _ Hno).
    rewrite <- (E_const bits (weight G i) bits_distribution), <- E_plus, <- !E_scal, <- E_plus.
    apply E_ext. intros s. cbn [value].
    rewrite (value_ignores_gone G _ _ _ _ _ _ _ Hyes), (value_ignores_gone G _ _ _ _ _ _ _ Hno)
      by apply update_same.
    simpl. unfold on_edges. rewrite update_same, below_true by exact Hprob. destruct b; simpl; ring.
    }
  unfold bits at 1. rewrite (E_draws_again _ _ _ t) by auto using coins_distribution.
  fold bits. cbn [E coin]. rewrite !Hgiven. simpl.
  destruct HG as (_ & _ & _ & ->); [ring | exact Hedge].
Qed.

Local Lemma factored_resembles s : possible bits s -> resembles G base s.
Proof.
  intros Hs. repeat split. intros t Ht Hkept. exists (q t). split.
  - apply (possible_draws _ _ _ _ Hs) in Ht; [|auto using coins_distribution].
    rewrite Hkept in Ht. now destruct Ht as (c & [[= ->]|[[=]|[]]] & Hc).
  - intros i Hi. simpl. unfold on_edges. destruct HG as ([_ Hprob] & _ & _ & Hfactors).
    destruct (below_spec 0 (prob G i t)).
    + rewrite Hfactors by now repeat split. ring.
    + specialize (Hprob i t). lra.
Qed.

(** Lemma 3.2: keeping arrival t with chance q(t) preserves value. *)
Theorem thin_preserves : preserves_value G (thin G a q) /\ preserves_scale_free G (thin G a q).
Proof.
  assert (Hbase : stochastic base) by (apply stochastic_on_edges; apply HG).
  apply (kept_preserves _ G); auto using bits_distribution, factored_resembles.
  - intros A. eapply split_coin, (follow_legal A G _ 0 (fun _ => true)); auto.
  - apply OPT_le. intros pi Hpi. rewrite (split_coin pi _ _ Hpi).
    apply E_le; [exact bits_distribution|]. intros s _.
    apply (value_on_subgraph_le_OPT G); auto using stochastic_keep.
Qed.

End Factored.

(** Lemma 3.1: thinning to sure edges preserves value. *)
Theorem thin_to_sure_preserves : forall G q, per_arrival G q ->
  preserves_value G (thin_to_sure G q) /\ preserves_scale_free G (thin_to_sure G q).
Proof. intros G q. apply thin_preserves. Qed.

(** After thinning, each resource has one probability. *)
Lemma thin_support G a q u : factored G a q -> possible (thin G a q) u ->
  exists G', u = Independent G' /\ per_resource G' a.
Proof.
  intros (HG & Ha & _) (s & _ & ->)%possible_image. eexists. split; [reflexivity|].
  split; [now apply stochastic_keep, stochastic_on_edges|]. split; [exact Ha|].
  split; [intros t; lra|]. intros i t (_ & _ & Hedge). revert Hedge. simpl. unfold on_edges.
  destruct (s t), (below 0 (prob G i t)); lra.
Qed.
