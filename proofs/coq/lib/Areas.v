(** Two upper bounds on an integral over [0, 1], and a whole number above any real. *)

From Matchproof Require Export Variation.

(** If f ≤ a + c·h on [0, 1], the same holds of their integrals. *)
Lemma RInt_le_affine (f h : R -> R) a c : ex_RInt f 0 1 -> ex_RInt h 0 1 ->
  (forall z, 0 <= z <= 1 -> f z <= a + c * h z) -> RInt f 0 1 <= a + c * RInt h 0 1.
Proof.
  intros Hf Hh Hle. assert (Ha : ex_RInt (fun _ => a) 0 1) by apply ex_RInt_const.
  apply Rle_trans with (RInt (fun z => a + c * h z) 0 1).
  - apply RInt_le; [lra | exact Hf | auto using ex_RInt_Rplus, ex_RInt_Rmult |].
    intros z Hz. apply Hle. lra.
  - rewrite RInt_Rplus, RInt_Rmult, RInt_Rconst by auto using ex_RInt_Rmult. lra.
Qed.

(** A function that is at most [top] before s, and at most 0 after it, has an integral ≤ s·top. *)
Lemma RInt_le_prefix (f : R -> R) s top : 0 <= s <= 1 -> ex_RInt f 0 1 ->
  (forall z, 0 < z < s -> f z <= top) -> (forall z, s < z < 1 -> f z <= 0) -> RInt f 0 1 <= s * top.
Proof.
  intros Hs Hf Hbefore Hafter.
  rewrite <- (RInt_RChasles f 0 s 1) by (apply ex_RInt_part; trivial; lra).
  apply Rle_trans with (RInt (fun _ => top) 0 s + RInt (fun _ => 0) s 1).
  - apply Rplus_le_compat;
      (apply RInt_le; [lra | apply ex_RInt_part; [exact Hf | lra..] | apply ex_RInt_const | auto]).
  - rewrite !RInt_Rconst. lra.
Qed.

(** Some whole number is above any real. *)
Lemma INR_unbounded x : exists k, x < INR k.
Proof.
  destruct (is_lim_seq_INR (fun y => x < y)) as [k Hk]; [now exists x|]. exists k. now apply Hk.
Qed.
