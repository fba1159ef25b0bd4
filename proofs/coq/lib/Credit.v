(** Equation 3.1: a match may be credited with its expected reward. *)

From Matchproof Require Export Policies.

(** The expected total of c(i, t) over the matches that a policy makes. *)
Fixpoint tally G (c : nat -> nat -> R) (pi : policy) : R :=
  match pi with
  | Stop => 0
  | Try t i yes no => c i t + prob G i t * tally G c yes + (1 - prob G i t) * tally G c no
  end.

(** A tally of credits that are not negative is not negative. *)
Lemma tally_nonneg G c pi : stochastic G -> (forall i t, 0 <= c i t) -> 0 <= tally G c pi.
Proof.
  intros [_ Hprob] Hc. induction pi as [|t i yes IHyes no IHno]; simpl; [lra|].
  specialize (Hprob i t). specialize (Hc i t). nra.
Qed.

(** A sum of tallies is the tally of the summed credits. *)
Lemma tally_sum G k (c : nat -> nat -> nat -> R) pi :
  sum k (fun j => tally G (c j) pi) = tally G (fun i t => sum k (fun j => c j i t)) pi.
Proof.
  induction pi as [|t i yes IHyes no IHno]; simpl; [now apply sum_zero|].
  now rewrite !sum_plus, !sum_scal, IHyes, IHno.
Qed.

(** Crediting each match with p·r gives the value of a legal policy. *)
Lemma tally_is_value G c pi : legal G pi ->
  (forall i t, edge G i t -> c i t = prob G i t * weight G i) -> tally G c pi = value G pi.
Proof.
  intros Hpi Hc.
  enough (forall waiting free, legal_from G waiting free pi -> tally G c pi = value G pi) by eauto.
  clear Hpi.
  induction pi as [|t i yes IHyes no IHno]; intros waiting free; simpl; [reflexivity|].
  intros (Hedge & _ & _ & ->%IHyes & ->%IHno). rewrite Hc by exact Hedge. ring.
Qed.

(** c times the chance of a match is the tally that credits that match alone with c. *)
Lemma matches_tally G pi i t c :
  c * matches G pi i t = tally G (fun i' t' => if t' =? t then if i' =? i then c else 0 else 0) pi.
Proof.
  induction pi as [|t' i' yes IHyes no IHno]; simpl; [ring|].
  rewrite <- IHyes, <- IHno. destruct (i' =? i), (t' =? t); simpl; ring.
Qed.

(** A sum that keeps only its term i, for i in range, is that term. *)
Lemma sum_at_inside k i f : (i < k)%nat -> sum k (fun j => if i =? j then f j else 0) = f i.
Proof. intros Hi%Nat.ltb_lt. now rewrite sum_at, Hi. Qed.

(** A legal policy's value is the LP's objective at its chances of matching. *)
Lemma value_is_credit G pi : legal G pi -> value G pi = credit G (matches G pi).
Proof.
  intros Hpi. unfold credit. symmetry. erewrite sum_ext.
  2: { intros i _. erewrite sum_ext by (intros; apply matches_tally). apply tally_sum. }
  rewrite tally_sum. apply tally_is_value; [exact Hpi|]. intros i t (Hi & Ht & _).
  rewrite (sum_ext _ _ (fun j => if i =? j then weight G j * prob G j t else 0)).
  - rewrite sum_at_inside by exact Hi. ring.
  - intros j _. now rewrite sum_at_inside.
Qed.

(** Equation 3.1: the same holds for a random choice among legal policies. *)
Theorem random_value_is_credit : forall G (A : random policy), distribution A ->
  (forall pi, possible A pi -> legal G pi) ->
  E A (value G) = credit G (fun i t => E A (fun pi => matches G pi i t)).
Proof.
  intros G A HA Hlegal.
  rewrite (E_ext_possible A _ (fun pi => credit G (matches G pi))) by auto using value_is_credit.
  unfold credit. rewrite E_sum. apply sum_ext. intros i _.
  rewrite E_sum. apply sum_ext. intros t _. apply E_scal.
Qed.
