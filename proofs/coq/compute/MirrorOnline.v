(** Rational instances, and what the online algorithms earn on them, in a form that computes. *)

From Matchproof Require Export Rationals.

Record qgraph := QGraph
  { qresources : nat; qarrivals : nat; qweight : nat -> Q; qprob : nat -> nat -> Q }.
Inductive qinstance :=
| QIndependent (G : qgraph)
| QCorrelated (G : qgraph) (law : qrandom (nat -> bool))
| QBudgeted (G : qgraph) (budget : nat -> Q).

Definition reals (f : nat -> Q) := fun i => Q2R (f i).
Definition real_graph G :=
  Graph (qresources G) (qarrivals G) (reals (qweight G)) (fun i t => Q2R (qprob G i t)).
Definition real_instance nu : instance :=
  match nu with
  | QIndependent G => real_graph G
  | QCorrelated G law => Correlated (real_graph G) (real_law law)
  | QBudgeted G budget => Budgeted (real_graph G) (reals budget)
  end.

(** A graph from its weights, and for each arrival its probabilities. *)
Definition entries (l : list Q) := fun i => nth i l 0%Q.
Definition tabulated (weights : list Q) (rows : list (list Q)) :=
  QGraph (length weights) (length rows) (entries weights) (fun i t => entries (nth t rows []) i).

(** A rational graph stands for the graph with the same weights and probabilities. *)
Lemma graph_real n m qr qp r p :
  (forall i, Q2R (qr i) = r i) -> (forall i t, Q2R (qp i t) = p i t) ->
  real_graph (QGraph n m qr qp) = Graph n m r p.
Proof.
  intros Hr Hp. unfold real_graph, reals. simpl.
  f_equal; extensionality i; [|extensionality t]; auto.
Qed.

Definition qwith_prob G p := QGraph (qresources G) (qarrivals G) (qweight G) p.
Definition qkeep G (s : nat -> bool) := qwith_prob G (fun i t => if s t then qprob G i t else 0%Q).
Definition qmarginals G (law : qrandom (nat -> bool)) :=
  qwith_prob G (fun i t => qprob G i t * qE law (fun s => qindicator (s t)))%Q.

(** [qwith_prob] mirrors [with_prob]. *)
Lemma with_prob_real G qp p : (forall i t, Q2R (qp i t) = p i t) ->
  real_graph (qwith_prob G qp) = with_prob (real_graph G) p.
Proof. now apply graph_real. Qed.

(** [qkeep] mirrors [keep]. *)
Lemma keep_real G s : real_graph (qkeep G s) = keep (real_graph G) s.
Proof. apply with_prob_real. intros i t. now to_real. Qed.

Local Lemma marginals_real G law :
  real_graph (qmarginals G law) = marginals (real_graph G) (real_law law).
Proof.
  apply with_prob_real. intros i t. to_real. f_equal. apply E_real. intros s. apply indicator_real.
Qed.

Fixpoint qvalue G (pi : policy) : Q :=
  match pi with
  | Stop => 0
  | Try t i yes no =>
      Qred (qprob G i t * (qweight G i + qvalue G yes) + (1 - qprob G i t) * qvalue G no)
  end.

Local Lemma value_real G pi : Q2R (qvalue G pi) = value (real_graph G) pi.
Proof.
  induction pi as [|t i yes IHyes no IHno]; cbn [qvalue]; to_real; [reflexivity|].
  now rewrite IHyes, IHno.
Qed.

(** * Running an algorithm *)

Definition qalgorithm := qgraph -> nat -> (nat -> bool) -> list (nat * nat) -> option nat.
Definition mirrors (qA : qalgorithm) (A : algorithm) :=
  forall G t free past, qA G t free past = A (real_graph G) t free past.

Definition qavailable G t (free : nat -> bool) i :=
  (i <? qresources G) && free i && qbelow 0 (qprob G i t).

(** [qavailable] mirrors [available]. *)
Lemma available_real G t free i : qavailable G t free i = available (real_graph G) t free i.
Proof. unfold qavailable. now to_real. Qed.

Section Running.
Variable qA : qalgorithm.

Definition qask G t free past :=
  match qA (qkeep G (fun t' => t' <=? t)) t free past with
  | Some i => if qavailable G t free i then Some i else None
  | None => None
  end.
Fixpoint qfollow G (ts : list nat) free past : policy :=
  match ts with
  | [] => Stop
  | t :: later =>
      match qask G t free past with
      | None => qfollow G later free past
      | Some i => Try t i (qfollow G later (update free i false) ((t, i) :: past))
                          (qfollow G later free ((t, i) :: past))
      end
  end.
Fixpoint qspend G (ts : list nat) (rest : nat -> Q) past : Q :=
  match ts with
  | [] => 0
  | t :: later =>
      match qask G t (fun i => qbelow 0 (rest i)) past with
      | None => qspend G later rest past
      | Some i => let paid := qmin (qprob G i t) (rest i) in
          Qred (qweight G i * paid +
                qspend G later (update rest i (Qred (rest i - paid))) ((t, i) :: past))
      end
  end.
Definition qpolicy_of G := qfollow G (seq 0 (qarrivals G)) (fun _ => true) [].
Definition qearns nu : Q :=
  match nu with
  | QIndependent G => qvalue G (qpolicy_of G)
  | QCorrelated G law => let pi := qpolicy_of (qmarginals G law) in
      qE law (fun s => qvalue (qkeep G s) pi)
  | QBudgeted G budget => qspend G (seq 0 (qarrivals G)) budget []
  end.

Variable A : algorithm.
Hypothesis HA : mirrors qA A.

Local Lemma ask_real G t free past : qask G t free past = ask A (real_graph G) t free past.
Proof.
  unfold qask, ask. rewrite HA, keep_real.
  destruct (A _ t free past); [now rewrite available_real | reflexivity].
Qed.

(** A rule and its mirror follow the same policy. *)
Lemma follow_real G ts : forall free past,
  qfollow G ts free past = follow A (real_graph G) ts free past.
Proof.
  induction ts as [|t later IH]; intros free past; simpl; [reflexivity|].
  rewrite ask_real. destruct (ask _ _ _ _ _); now rewrite !IH.
Qed.

Local Lemma spend_real G ts : forall rest past,
  Q2R (qspend G ts rest past) = spend A (real_graph G) ts (reals rest) past.
Proof.
  induction ts as [|t later IH]; intros rest past; cbn [qspend spend]; [apply zero_real|].
  replace (fun i => qbelow 0 (rest i)) with (fun i => below 0 (reals rest i))
    by (extensionality i; now to_real).
  rewrite ask_real. destruct (ask _ _ _ _ _) as [i|]; [|apply IH].
  to_real. rewrite IH. do 2 f_equal. extensionality j. unfold reals, update. now to_real.
Qed.

(** [qearns] computes what a mirrored rule earns. *)
Theorem earns_real nu : Q2R (qearns nu) = earns A (real_instance nu).
Proof.
  destruct nu as [G|G law|G budget]; cbn [qearns]; unfold qpolicy_of.
  - now rewrite value_real, follow_real.
  - apply E_real. intros s. now rewrite value_real, follow_real, keep_real, marginals_real.
  - apply spend_real.
Qed.

End Running.

(** * The algorithms *)

Fixpoint qbest (k : nat) (ok : nat -> bool) (score : nat -> Q) : option nat :=
  match k with
  | 0%nat => None
  | S i => match qbest i ok score with
           | None => if ok i then Some i else None
           | Some j => if ok i && qbelow (score j) (score i) then Some i else Some j
           end
  end.

(** [qbest] makes the choice of [best] among the available resources. *)
Lemma best_real k G t free qscore score : (forall i, Q2R (qscore i) = score i) ->
  qbest k (qavailable G t free) qscore = best k (available (real_graph G) t free) score.
Proof.
  intros Hscore. induction k as [|k IH]; simpl; [reflexivity|]. rewrite IH, available_real.
  destruct (best _ _ _); [now rewrite below_real, !Hscore | reflexivity].
Qed.

Definition qscaled_greedy (factor : nat -> Q) : qalgorithm := fun G t free _ =>
  qbest (qresources G) (qavailable G t free) (fun i => qprob G i t * qweight G i * factor i)%Q.
Definition qgreedy := qscaled_greedy (fun _ => 1%Q).
Definition qranking (rank : nat -> Q) : qalgorithm := fun G t free _ =>
  qbest (qresources G) (qavailable G t free) (fun i => - rank i)%Q.
Definition qload G (past : list (nat * nat)) i : Q :=
  fold_right (fun '(t, j) total => Qred ((if j =? i then qprob G i t else 0) + total)) 0%Q past.
Definition qbalance : qalgorithm := fun G t free past =>
  qbest (qresources G) (qavailable G t free) (fun i => - qload G past i)%Q.

Local Lemma scaled_greedy_real factor :
  mirrors (qscaled_greedy factor) (scaled_greedy (reals factor)).
Proof. intros G t free past. apply best_real. intros i. now to_real. Qed.

(** [qgreedy] mirrors Greedy. *)
Lemma greedy_real : mirrors qgreedy greedy.
Proof. intros G t free past. apply best_real. intros i. now to_real. Qed.

(** [qranking] mirrors Ranking. *)
Lemma ranking_real rank : mirrors (qranking rank) (ranking (reals rank)).
Proof. intros G t free past. apply best_real. intros i. now to_real. Qed.

(** [qbalance] mirrors Balance. *)
Lemma balance_real : mirrors qbalance balance.
Proof.
  intros G t free past. apply best_real. intros i. to_real. f_equal. unfold qload, load.
  induction past as [|[t' j] past IH]; cbn [fold_right]; to_real; [|rewrite IH]; reflexivity.
Qed.
