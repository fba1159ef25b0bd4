(** The family that is hard against the LP. Resources leave play in a uniformly random order, and
    before each leaves come q arrivals with p = 1/q. While more than K resources are in play, these
    see them all; afterwards they see only the one about to leave. The LP gives each resource the
    arrivals before it leaves, and earns N. An online algorithm earns [online_bound] at most. *)

From Matchproof Require Export Streams.

(** The chance that one of q arrivals succeeds, and 1/(K + 1) + … + 1/(K + d). *)
Definition hit (q : nat) := 1 - (1 - / INR q) ^ q.
Definition harmonic_from K d := sum d (fun j => / INR (S j + K)).
Definition online_bound K d q := INR d + hit q * INR K * (1 - harmonic_from K d).

Section Family.
Variables N K q : nat.
Hypotheses (HK : (0 < K)%nat) (Hq : (0 < q)%nat).
Let p := / INR q.

(** The family's one probability lies in [0, 1]. *)
Lemma chance_range : 0 <= p <= 1.
Proof.
  pose proof (le_INR 1 q Hq) as Hone. simpl in Hone. split.
  - apply Rlt_le, Rinv_0_lt_compat. lra.
  - rewrite <- Rinv_1. apply Rinv_le_contravar; lra.
Qed.

Local Lemma block_mass : INR q * p = 1.
Proof. apply Rinv_r, not_0_INR. lia. Qed.

(** The last j blocks, for j resources in play; and the d rounds before them, for K + d. *)
Fixpoint last_blocks j (play : nat -> bool) : random stream :=
  match j with
  | 0%nat => [(1, [])]
  | S j' => uniform N play (fun i => block (only i) q (last_blocks j' (update play i false)))
  end.
Fixpoint rounds d (play : nat -> bool) : random stream :=
  match d with
  | 0%nat => last_blocks K play
  | S d' => block play q (uniform N play (fun i => rounds d' (update play i false)))
  end.

Local Lemma size_positive play j : size N play = INR (S j) -> 0 < size N play.
Proof. intros ->. apply lt_0_INR. lia. Qed.

(** * What an online algorithm earns *)

(** In the last blocks, each free resource in play is worth at most [hit q]. *)
Lemma last_blocks_caps M j : forall play, size N play = INR j ->
  caps N M p (fun free => hit q * free_in N play free) (last_blocks j play).
Proof.
  induction j as [|j IH]; intros play Hsize.
  - apply (caps_weaken _ _ _ _ _ _ (caps_nil N M p)). intros free. unfold free_in, total.
    rewrite sum_zero; [lra|]. intros i Hi. now rewrite (size_zero N play i).
  - pose proof (size_positive _ _ Hsize) as Hpositive. eapply caps_weaken.
    + apply (caps_uniform N M p (fun _ free => hit q * free_in N play free)); [exact Hpositive|].
      intros i Hi Hplay. eapply caps_weaken.
      * apply (caps_own_block N M p chance_range (hit q) (update play i false));
          [apply update_same | now apply IH, size_remove].
      * intros free. unfold free_in, hit, p. rewrite total_remove by assumption. lra.
    + intros free. cbv beta. rewrite total_const. right. field. lra.
Qed.

(** With K + d in play, a free resource is among the last K with chance K/(K + d). *)
Definition worth d := hit q * INR K / INR (d + K).

Local Lemma worth_le_1 d : worth d <= 1.
Proof.
  pose proof chance_range. assert (0 <= (1 - p) ^ q) by (apply pow_le; lra).
  pose proof (lt_0_INR K HK). pose proof (pos_INR d).
  unfold worth, hit. fold p. rewrite plus_INR. apply Rle_div_l; nra.
Qed.

(** The potential that caps d rounds and the last blocks. *)
Lemma rounds_caps M d : forall play, size N play = INR (d + K) ->
  caps N M p (fun free => INR d - hit q * INR K * harmonic_from K d + worth d * free_in N play free)
       (rounds d play).
Proof.
  pose proof (lt_0_INR K HK) as HKreal. induction d as [|d IH]; intros play Hsize.
  - apply (caps_weaken _ _ _ _ _ _ (last_blocks_caps M K play Hsize)).
    intros free. right. unfold worth, harmonic_from. simpl. field. lra.
  - set (a := INR d - hit q * INR K * harmonic_from K d) in *. pose proof (pos_INR d) as Hd.
    assert (Hleaving : caps N M p (fun free => a + worth (S d) * free_in N play free)
                            (uniform N play (fun i => rounds d (update play i false)))).
    { eapply caps_weaken.
      - apply caps_uniform; [exact (size_positive _ _ Hsize)|].
        intros i Hi Hplay. now apply IH, size_remove.
      - intros free. cbv beta.
        rewrite (total_ext _ _ _
          (fun i => a + worth d * free_in N play free + - worth d * indicator (free i))).
        + rewrite total_affine, Hsize. unfold worth, free_in. rewrite !plus_INR, S_INR.
          right. field. lra.
        + intros i Hi Hplay. unfold free_in. rewrite total_remove by assumption. ring. }
    apply (caps_weaken _ _ _ _ _ _
             (caps_shared_block N M p chance_range _ _ _ _ q (worth_le_1 _) Hleaving)).
    intros free. rewrite block_mass, S_INR.
    change (harmonic_from K (S d)) with (harmonic_from K d + / INR (S d + K)).
    unfold a, worth. lra.
Qed.

(** * What the LP earns *)

(** The stream has q arrivals for each resource in play, and they can be shared out so. *)
Definition fills (play : nat -> bool) (l : stream) :=
  INR (length l) = INR q * size N play /\
  exists to : nat -> nat, forall i, (i < N)%nat ->
    sum (length l) (fun t => if i =? to t then stream_prob p l i t else 0) = indicator (play i).

Local Lemma fills_block play s l i : (i < N)%nat -> play i = true -> s i = true ->
  fills (update play i false) l -> fills play (repeat s q ++ l).
Proof.
  intros Hi Hplay Hs (Hlength & to & Hto). unfold fills. rewrite app_length, repeat_length. split.
  - rewrite plus_INR, Hlength. unfold size. rewrite total_remove by assumption. ring.
  - exists (fun t => if t <? q then i else to (t - q)%nat). intros j Hj.
    rewrite sum_split, (sum_ext q _ (fun _ => if j =? i then p else 0)), sum_const.
    + erewrite sum_ext, (Hto j Hj).
      * unfold update. destruct (Nat.eqb_spec j i) as [->|]; [rewrite Hplay, block_mass|];
          simpl; ring.
      * intros t _. unfold stream_prob. rewrite app_nth2; rewrite repeat_length; [|lia].
        destruct (Nat.ltb_spec (q + t) q); [lia|]. now replace (q + t - q)%nat with t by lia.
    + intros t Ht. rewrite (proj2 (Nat.ltb_lt t q) Ht). unfold stream_prob.
      rewrite app_nth1, (nth_indep _ _ s), nth_repeat by now rewrite repeat_length.
      destruct (Nat.eqb_spec j i) as [->|]; [now rewrite Hs | reflexivity].
Qed.

Local Lemma last_blocks_fills j : forall play l, size N play = INR j ->
  possible (last_blocks j play) l ->
  fills play l.
Proof.
  induction j as [|j IH]; intros play l Hsize Hl.
  - destruct Hl as (c & [[= _ <-]|[]] & _). split; [rewrite Hsize; simpl; ring|].
    exists (fun t => t). intros i Hi. now rewrite (size_zero N play i).
  - apply possible_uniform in Hl as (i & Hi & Hplay & (later & Hlater & ->)%possible_image);
      [|exact (size_positive _ _ Hsize)].
    apply (fills_block _ _ _ i Hi Hplay (Nat.eqb_refl i)), IH; auto using size_remove.
Qed.

(** Every stream that the rounds can draw fills the resources in play. *)
Lemma rounds_fills d : forall play l, size N play = INR (d + K) -> possible (rounds d play) l ->
  fills play l.
Proof.
  induction d as [|d IH]; intros play l Hsize Hl; [now apply (last_blocks_fills K)|].
  apply possible_image in Hl as (later & Hlater & ->).
  apply possible_uniform in Hlater as (i & Hi & Hplay & Hlater);
    [|exact (size_positive _ _ Hsize)].
  apply (fills_block _ _ _ i Hi Hplay Hplay), IH; auto using size_remove.
Qed.

(** The LP earns N on a stream that fills all N resources. *)
Lemma filled_LP l : fills (fun _ => true) l -> LP (stream_graph N (length l) p l) = INR N.
Proof.
  intros (_ & to & Hto). set (G := stream_graph N (length l) p l).
  set (x i t := if i =? to t then 1 else 0).
  assert (Hload : forall i, (i < N)%nat -> sum (length l) (fun t => prob G i t * x i t) = 1).
  { intros i Hi. etransitivity; [|exact (Hto i Hi)]. apply sum_ext. intros t _.
    unfold x. destruct (i =? to t); simpl; ring. }
  assert (Hx : feasible G x).
  { repeat split.
    - intros i t. apply (indicator_range (i =? to t)).
    - intros t _. rewrite (sum_ext _ _ (fun i => if to t =? i then 1 else 0)), sum_at.
      + apply (indicator_range (_ <? _)).
      + intros i _. now rewrite Nat.eqb_sym.
    - intros i Hi. right. now apply Hload. }
  pose proof (credit_le_LP G x (proj1 (stream_identical _ _ _ chance_range l)) Hx) as Hbounds.
  unfold credit in Hbounds. simpl in Hbounds.
  rewrite (sum_ext N _ (fun _ => 1)), sum_const in Hbounds; [lra|].
  intros i Hi. etransitivity; [|exact (Hload i Hi)]. apply sum_ext. intros t _. simpl. ring.
Qed.

(** * The family *)

Definition family d : random graph := image (stream_graph N (q * N) p) (rounds d (fun _ => true)).

(** The LP earns N on each member, and an algorithm at most [online_bound] on average. *)
Theorem family_bound d : N = (d + K)%nat ->
  distribution (family d) /\ (forall G, possible (family d) G -> LP G = INR N) /\
  forall rule, E (family d) (fun G => earns rule G) <= online_bound K d q.
Proof.
  intros HN.
  assert (Hall : size N (fun _ => true) = INR N) by (unfold size, total; rewrite sum_const; ring).
  assert (Hsize : size N (fun _ => true) = INR (d + K)) by now rewrite <- HN.
  destruct (rounds_caps (q * N) d _ Hsize) as [HD Hcap].
  assert (Hlength : forall l, possible (rounds d (fun _ => true)) l -> (q * N)%nat = length l).
  { intros l [Hl _]%(rounds_fills d _ _ Hsize). apply INR_eq. now rewrite Hl, Hall, mult_INR. }
  split; [now apply distribution_image|]. split.
  - intros G (l & Hl & ->)%possible_image. rewrite (Hlength l Hl).
    now apply filled_LP, (rounds_fills d).
  - intros rule. unfold family. rewrite E_image.
    rewrite (E_ext_possible _ _ (earns_after N (q * N) p rule [] (fun _ => true) []) HD).
    + eapply Rle_trans; [apply Hcap|]. change (free_in N _ _) with (size N (fun _ => true)).
      rewrite Hsize. right. unfold online_bound, worth. field. apply not_0_INR. lia.
    + intros l Hl. unfold earns_after. now rewrite <- (Hlength l Hl).
Qed.

End Family.
