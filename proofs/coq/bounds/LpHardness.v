(** No online algorithm is 0.584-competitive against the LP. The family of LpFamily.v shows it with
    K = 1348, 700 rounds and q = 1024. Its bound is computed in whole numbers, rounding down the
    two terms that it subtracts, and Yao's principle carries it over to random algorithms. *)

From Coq Require Import Classical Znat.
From Matchproof Require Import LpFamily.

(** Yao's principle: a bound on each rule's mean holds for a random rule on some instance. *)
Lemma yao {X Y} (A : random X) (D : random Y) (f : X -> Y -> R) bound limit :
  distribution A -> distribution D -> (forall x, E D (f x) <= bound) -> bound < limit ->
  exists y, possible D y /\ E A (fun x => f x y) < limit.
Proof.
  intros HA HD Hbound Hlimit. apply NNPP. intros Hnone.
  assert (Habove : E D (fun _ => limit) <= E D (fun y => E A (fun x => f x y))).
  { apply E_le; [exact HD|]. intros y Hy. apply Rnot_lt_le. eauto. }
  assert (Hbelow : E A (fun x => E D (f x)) <= E A (fun _ => bound)) by now apply E_le.
  rewrite E_swap in Hbelow. rewrite (E_const A) in Hbelow by exact HA.
  rewrite (E_const D) in Habove by exact HD. lra.
Qed.

(** * The figures, in billionths *)

Local Lemma quotient_le a b : (0 < b)%Z -> IZR (a / b) <= IZR a / IZR b.
Proof.
  intros Hb. apply Rle_div_r; [now apply IZR_lt|].
  rewrite <- mult_IZR, Z.mul_comm. now apply IZR_le, Z.mul_div_le.
Qed.

Fixpoint harmonic_floor (K : Z) (d : nat) : Z :=
  match d with 0%nat => 0 | S j => harmonic_floor K j + 1000000000 / (Z.of_nat d + K) end.
Fixpoint miss_floor (q : Z) (n : nat) : Z :=
  match n with 0%nat => 1000000000 | S j => miss_floor q j * (q - 1) / q end.

Local Lemma harmonic_floor_le K d :
  IZR (harmonic_floor (Z.of_nat K) d) <= 1000000000 * harmonic_from K d.
Proof.
  unfold harmonic_from. induction d as [|d IH]; cbn [harmonic_floor sum]; [lra|].
  rewrite plus_IZR, Rmult_plus_distr_l, INR_IZR_INZ, Nat2Z.inj_add.
  apply Rplus_le_compat; [exact IH | apply quotient_le; lia].
Qed.

Local Lemma miss_floor_le n : IZR (miss_floor 1024 n) <= 1000000000 * (1 - / 1024) ^ n.
Proof.
  induction n as [|n IH]; cbn [miss_floor pow]; [lra|].
  eapply Rle_trans; [now apply quotient_le|]. rewrite mult_IZR, minus_IZR. lra.
Qed.

(** With K = 1348, 700 rounds and q = 1024, the online bound is below 0.584·N. *)
Lemma online_bound_figure K d q :
  Z.of_nat K = 1348%Z -> Z.of_nat d = 700%Z -> Z.of_nat q = 1024%Z ->
  online_bound K d q < 0.584 * INR (d + K).
Proof.
  intros HK Hd Hq.
  assert (Hharmonic : 0.4181 <= harmonic_from K d).
  { enough (418100000 <= IZR (harmonic_floor (Z.of_nat K) d))
      by (pose proof (harmonic_floor_le K d); lra).
    rewrite <- (Nat2Z.id d), HK, Hd. apply IZR_le. now vm_compute. }
  assert (Hhit : 0 <= hit q <= 0.63231).
  { unfold hit. rewrite INR_IZR_INZ, Hq.
    assert (Hmiss : (1 - / 1024) ^ q <= 1 ^ q) by (apply pow_incr; lra). rewrite pow1 in Hmiss.
    enough (367690000 <= IZR (miss_floor 1024 q)) by (pose proof (miss_floor_le q); lra).
    rewrite <- (Nat2Z.id q), Hq. apply IZR_le. now vm_compute. }
  unfold online_bound. rewrite plus_INR, !INR_IZR_INZ, HK, Hd. nra.
Qed.

(** * The theorem *)

Local Lemma family_is_hard K d q alpha : (0 < K)%nat -> (0 < q)%nat ->
  online_bound K d q < alpha * INR (d + K) ->
  exists (graphs : list graph) p,
    (forall G, In G graphs -> identical G p /\ forall i, weight G i = 1) /\
    forall A : random algorithm, distribution A ->
      exists G, In G graphs /\ E A (fun rule => earns rule G) < alpha * LP G.
Proof.
  intros HK Hq Hfigure. destruct (family_bound (d + K) K q HK Hq d eq_refl) as (HD & HLP & Hbound).
  exists (map snd (family (d + K) K q d)), (/ INR q). split.
  - intros G (entry & <- & ([c l] & <- & _)%in_map_iff)%in_map_iff.
    split; [|reflexivity]. eapply stream_identical, chance_range; eassumption.
  - intros A HA. destruct (yao A _ _ _ _ HA HD Hbound Hfigure) as (G & HG & Hearns).
    exists G. rewrite (HLP G HG). split; [|exact Hearns].
    destruct HG as (c & Hin & _). exact (in_map snd _ _ Hin).
Qed.

(** On some finite family, every random online algorithm falls below 0.584 of the LP. *)
Theorem lp_hardness : exists (family : list graph) p,
  (forall G, In G family -> identical G p /\ forall i, weight G i = 1) /\
  forall A : random algorithm, distribution A ->
    exists G, In G family /\ E A (fun rule => earns rule G) < 0.584 * LP G.
Proof.
  apply (family_is_hard (Z.to_nat 1348) (Z.to_nat 700) (Z.to_nat 1024)); [lia..|].
  now apply online_bound_figure; apply Z2Nat.id.
Qed.

Local Lemma family_is_hard_on_average K d q alpha : (0 < K)%nat -> (0 < q)%nat ->
  online_bound K d q < alpha * INR (d + K) ->
  exists (D : random graph) p, distribution D /\
    (forall G, possible D G -> identical G p /\ forall i, weight G i = 1) /\
    forall A : algorithm, E D (fun G => earns A G) < alpha * E D LP.
Proof.
  intros HK Hq Hfigure. destruct (family_bound (d + K) K q HK Hq d eq_refl) as (HD & HLP & Hbound).
  exists (family (d + K) K q d), (/ INR q). split; [exact HD|]. split.
  - intros G (l & _ & ->)%possible_image.
    split; [|reflexivity]. eapply stream_identical, chance_range; eassumption.
  - intros A. rewrite (E_ext_possible _ LP _ HD HLP), E_const by exact HD.
    exact (Rle_lt_trans _ _ _ (Hbound A) Hfigure).
Qed.

(** On one distribution, every online algorithm averages less than 0.584 of the LP. *)
Theorem hard_on_average : exists (D : random graph) p, distribution D /\
  (forall G, possible D G -> identical G p /\ forall i, weight G i = 1) /\
  forall A : algorithm, E D (fun G => earns A G) < 0.584 * E D LP.
Proof.
  apply (family_is_hard_on_average (Z.to_nat 1348) (Z.to_nat 700) (Z.to_nat 1024)); [lia..|].
  now apply online_bound_figure; apply Z2Nat.id.
Qed.
