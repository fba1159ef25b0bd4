(** What [best] picks, and so what a greedy rule picks. *)

From Matchproof Require Export Sums.

(** i is chosen before j: it scores higher, or the same and is not listed later. *)
Definition beats (score : nat -> R) i j := score j < score i \/ score j = score i /\ (i <= j)%nat.

(** What is chosen first scores at least as much. *)
Lemma beats_le score i j : beats score i j -> score j <= score i.
Proof. intros [|[]]; lra. Qed.

(** The order of choice is transitive. *)
Lemma beats_trans score i j k : beats score i j -> beats score j k -> beats score i k.
Proof. intros [|[]] [|[]]; [left; lra..|right; split; [lra | lia]]. Qed.

(** Two resources that each come before the other are the same. *)
Lemma beats_antisym score i j : beats score i j -> beats score j i -> i = j.
Proof. intros [|[]] [|[]]; [lra..|lia]. Qed.

Inductive best_is k (ok : nat -> bool) score : option nat -> Prop :=
| NoneOk (Hnone : forall j, (j < k)%nat -> ok j = false) : best_is k ok score None
| Best i (Hrange : (i < k)%nat) (Hok : ok i = true)
    (Hbeats : forall j, (j < k)%nat -> ok j = true -> beats score i j) :
    best_is k ok score (Some i).

(** [best] gives an option that beats every other, or [None] if there is no option. *)
Lemma best_spec k ok score : best_is k ok score (best k ok score).
Proof.
  assert (Hcases : forall j k, (j < S k -> j < k \/ j = k)%nat) by lia.
  induction k as [|k IH]; simpl; [constructor; lia|].
  destruct IH as [Hnone|i Hrange Hok Hbeats], (ok k) eqn:Hk; simpl.
  - constructor; auto. intros j [Hj| ->]%Hcases Hokj; [|now right].
    rewrite Hnone in Hokj by exact Hj. discriminate.
  - constructor. intros j [Hj| ->]%Hcases; auto.
  - destruct (below_spec (score i) (score k)) as [Hlt|Hge]; constructor; auto.
    + intros j [Hj| ->]%Hcases Hokj; [|now right].
      apply beats_trans with i; [now left | auto].
    + intros j [Hj| ->]%Hcases Hokj; [auto|].
      destruct (Req_dec (score k) (score i)); [right; split; [assumption | lia] | left; lra].
  - constructor; auto. intros j [Hj| ->]%Hcases Hokj; [auto | congruence].
Qed.

(** The choice depends only on how the scores of the options compare. *)
Lemma best_ext k ok ok' score score' :
  (forall i, (i < k)%nat -> ok i = ok' i) ->
  (forall i j, (i < k)%nat -> (j < k)%nat -> ok i = true -> ok j = true ->
               score i < score j <-> score' i < score' j) ->
  best k ok score = best k ok' score'.
Proof.
  induction k as [|k IH]; intros Hsame Horder; simpl; [reflexivity|].
  rewrite <- IH, <- Hsame by auto.
  destruct (best_spec k ok score) as [|i Hrange Hok _]; [reflexivity|].
  destruct (ok k) eqn:Hk; [|reflexivity].
  now rewrite (below_iff _ _ (score' i) (score' k)) by auto.
Qed.

(** A resource is available just if it exists, is free and has an edge to the arrival. *)
Lemma available_iff G t free i :
  available G t free i = true <-> (i < resources G)%nat /\ free i = true /\ 0 < prob G i t.
Proof.
  unfold available. rewrite !andb_true_iff, Nat.ltb_lt.
  destruct (below_spec 0 (prob G i t)); intuition discriminate.
Qed.

(** Whatever the algorithm, a resource that gets an arrival was available. *)
Lemma ask_available A G t free past i : ask A G t free past = Some i -> available G t free i = true.
Proof.
  unfold ask. destruct (A _ t free past) as [j|]; [|discriminate].
  destruct (available G t free j) eqn:Hj; congruence.
Qed.

(** A greedy rule picks the available resource with the highest p·r·factor. *)
Lemma ask_scaled_greedy factor G t free past :
  ask (scaled_greedy factor) G t free past =
  best (resources G) (available G t free) (fun i => prob G i t * weight G i * factor i).
Proof.
  unfold ask, scaled_greedy, available at 1. simpl. rewrite Nat.leb_refl.
  fold (available G t free).
  destruct (best_spec (resources G) (available G t free)
              (fun i => prob G i t * weight G i * factor i)) as [|i _ -> _]; reflexivity.
Qed.

(** Every greedy rule is scale-free. *)
Lemma scaled_greedy_scale_free factor : scale_free (scaled_greedy factor).
Proof.
  intros G G' t t' free free' past past' c Hc Hsize Hsame Hscaled.
  unfold scaled_greedy. rewrite <- Hsize. apply best_ext; [auto|].
  intros i j _ _ Hi Hj.
  destruct (Hscaled i Hi) as [-> ->], (Hscaled j Hj) as [-> ->].
  rewrite !(Rmult_assoc c). split; [now apply Rmult_lt_reg_l | now apply Rmult_lt_compat_l].
Qed.
