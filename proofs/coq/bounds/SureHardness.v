(** No online algorithm beats 1 − 1/e, even with unit weights and sure edges (Karp, Vazirani and
    Vazirani). The family of LpFamily.v shows it with q = 1: OPT matches all N resources,
      and if K is
    about N/e, an online algorithm earns no more than the number N − K of rounds. *)

From Coq Require Import Classical.
From Matchproof Require Import LpFamily LpHardness.

(** If each resource has a sure edge to an arrival that is set aside for it, OPT takes them all. *)
Lemma OPT_of_perfect_matching G (to : nat -> nat) : stochastic G ->
  (forall i, (i < resources G)%nat ->
    exists t, (t < arrivals G)%nat /\ to t = i /\ prob G i t = 1) ->
  OPT G = sum (resources G) (weight G).
Proof.
  intros HG Hmatching.
  assert (Hpolicy : forall k waiting free, (k <= resources G)%nat ->
    (forall i, (i < k)%nat -> free i = true) -> (forall t, (to t < k)%nat -> waiting t = true) ->
    exists pi, legal_from G waiting free pi /\ value G pi = sum k (weight G)).
  { induction k as [|k IH]; intros waiting free Hk Hfree Hwaiting; [now exists Stop|].
    destruct (Hmatching k Hk) as (t & Ht & Hto & Hsure).
    destruct (IH (update waiting t false) (update free k false)) as (pi & Hlegal & Hvalue).
    - lia.
    - intros i Hi. rewrite update_other by lia. apply Hfree. lia.
    - intros s Hs. rewrite update_other by (intros ->; lia). apply Hwaiting. lia.
    - exists (Try t k pi Stop). simpl. rewrite Hsure, Hvalue. split; [|ring].
      repeat split; auto; [lra | apply Hwaiting; lia]. }
  apply Rle_antisym.
  - apply OPT_le. intros pi. now apply value_le_weights.
  - destruct (Hpolicy (resources G) (fun _ => true) (fun _ => true)) as (pi & Hlegal & <-); auto.
    now apply value_le_OPT.
Qed.

Local Lemma sure_chance : / INR 1 = 1.
Proof. apply Rinv_1. Qed.

Local Lemma filled_OPT N l : fills N 1 (fun _ => true) l ->
  OPT (stream_graph N (length l) (/ INR 1) l) = INR N.
Proof.
  intros (_ & to & Hto). rewrite sure_chance in *. rewrite (OPT_of_perfect_matching _ to).
  - simpl. rewrite sum_const. ring.
  - apply (stream_identical N (length l) 1). lra.
  - intros i Hi. apply NNPP. intros Hnone. specialize (Hto i Hi).
    rewrite sum_zero in Hto; [simpl in Hto; lra|]. intros t Ht.
    destruct (Nat.eqb_spec i (to t)) as [Hit|]; [|reflexivity].
    simpl in Hnone. unfold stream_prob in *.
    destruct (nth t l (fun _ => false) i) eqn:Hedge; [|reflexivity].
    elim Hnone. exists t. now rewrite Hedge.
Qed.

Local Lemma sure_family_OPT K d G : (0 < K)%nat -> possible (family (d + K) K 1 d) G ->
  OPT G = INR (d + K).
Proof.
  intros HK (l & Hl & ->)%possible_image.
  assert (Hall : size (d + K) (fun _ => true) = INR (d + K))
    by (unfold size, total; rewrite sum_const; ring).
  assert (Hfills : fills (d + K) 1 (fun _ => true) l) by (eapply rounds_fills; eauto).
  replace (1 * (d + K))%nat with (length l); [now apply filled_OPT|].
  apply INR_eq. now rewrite (proj1 Hfills), Hall, mult_INR.
Qed.

(** The sum 1/(K + 1) + … + 1/(K + d) is at least ln((K + d + 1)/(K + 1)). *)
Local Lemma exp_harmonic K d : INR (d + K) + 1 <= (INR K + 1) * exp (harmonic_from K d).
Proof.
  unfold harmonic_from. induction d as [|d IH]; cbn [sum]; [rewrite exp_0; simpl; lra|].
  rewrite exp_plus, <- Rmult_assoc. change (S d + K)%nat with (S (d + K)). rewrite S_INR.
  pose proof (pos_INR (d + K)) as Hsize. set (n := INR (d + K) + 1) in *.
  assert (Hn : 0 < n) by (unfold n; lra). pose proof (Rinv_0_lt_compat n Hn).
  replace (n + 1) with (n * (1 + / n)) by (field; lra).
  apply Rmult_le_compat; [lra | lra | exact IH | apply exp_ineq1_le].
Qed.

Local Lemma sizes_exist delta : 0 < delta ->
  exists K d, (0 < K)%nat /\ online_bound K d 1 < (1 - 1 / exp 1 + delta) * INR (d + K).
Proof.
  intros Hdelta. assert (He : 2 <= exp 1) by (pose proof (exp_ineq1_le 1); lra).
  destruct (nfloor_ex (1 / delta)) as (k & _ & Hk); [apply Rlt_le, Rdiv_lt_0_compat; lra|].
  rewrite <- S_INR in Hk. set (K := S k) in *. pose proof (pos_INR K) as HK.
  apply Rlt_div_l in Hk; [|exact Hdelta].
  destruct (nfloor_ex ((exp 1 - 1) * (INR K + 1))) as (j & Hlow & Hhigh); [nra|].
  exists K, (S j). split; [unfold K; lia|].
  assert (Hsum : 1 <= harmonic_from K (S j)).
  { apply Rnot_lt_le. intros Hsmall%exp_increasing.
    pose proof (exp_harmonic K (S j)) as Hlarge. rewrite plus_INR, (S_INR j) in Hlarge. nra. }
  unfold online_bound, hit. rewrite sure_chance, plus_INR, (S_INR j).
  assert (Hshare : (INR j + 1 + INR K) / exp 1 <= INR K + 1) by (apply Rle_div_l; lra).
  pose proof (pos_INR j). unfold Rdiv in *. simpl pow. nra.
Qed.

(** One distribution of instances with unit weights and sure edges is hard for every rule at once.
    *)
Theorem sure_hardness_on_average delta : 0 < delta ->
  exists (D : random graph) (n : nat), distribution D /\
    (forall G, possible D G -> deterministic G /\ (forall i, weight G i = 1) /\ OPT G = INR n) /\
    forall A : algorithm, E D (fun G => earns A G) < (1 - 1 / exp 1 + delta) * INR n.
Proof.
  intros (K & d & HK & Hfigure)%sizes_exist.
  destruct (family_bound (d + K) K 1 HK Nat.lt_0_1 d eq_refl) as (HD & _ & Hbound).
  exists (family (d + K) K 1 d), (d + K)%nat. split; [exact HD|]. split.
  - intros G HG. pose proof (sure_family_OPT K d G HK HG) as Hopt.
    apply possible_image in HG as (l & _ & ->). split; [|now split].
    rewrite sure_chance. apply stream_identical. lra.
  - intros A. exact (Rle_lt_trans _ _ _ (Hbound A) Hfigure).
Qed.

(** So every random algorithm earns less than (1 − 1/e + δ)·OPT on one of finitely many instances.
    *)
Theorem sure_hardness : forall delta, 0 < delta -> exists graphs : list graph,
  (forall G, In G graphs -> deterministic G /\ forall i, weight G i = 1) /\
  forall A : random algorithm, distribution A -> exists G, In G graphs /\
    E A (fun rule => earns rule G) < (1 - 1 / exp 1 + delta) * OPT G.
Proof.
  intros delta (K & d & HK & Hfigure)%sizes_exist.
  destruct (family_bound (d + K) K 1 HK Nat.lt_0_1 d eq_refl) as (HD & _ & Hbound).
  exists (map snd (family (d + K) K 1 d)). split.
  - intros G (entry & <- & ([c l] & <- & _)%in_map_iff)%in_map_iff.
    split; [|reflexivity]. cbn [snd]. rewrite sure_chance. apply stream_identical. lra.
  - intros A HA. destruct (yao A _ _ _ _ HA HD Hbound Hfigure) as (G & HG & Hearns).
    exists G. rewrite (sure_family_OPT K d G HK HG). split; [|exact Hearns].
    destruct HG as (c & Hin & _). exact (in_map snd _ _ Hin).
Qed.
