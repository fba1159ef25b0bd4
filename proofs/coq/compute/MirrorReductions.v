(** The reductions of a rational instance, in a form that computes. *)

From Matchproof Require Export MirrorOnline.

Definition real_instances (D : qrandom qinstance) := image real_instance (real_law D).

(** [qE] computes a mean over random instances. *)
Lemma E_instances_real D qf f : (forall u, Q2R (qf u) = f (real_instance u)) ->
  Q2R (qE D qf) = E (real_instances D) f.
Proof. intros Hf. unfold real_instances. rewrite E_image. now apply E_real. Qed.

Local Lemma instances_real {A} (qf : A -> qinstance) f D : (forall a, real_instance (qf a) = f a) ->
  real_instances (qimage qf D) = image f (real_law D).
Proof.
  intros Hf. unfold real_instances. rewrite image_real. unfold image. rewrite map_map.
  apply map_ext. intros [q a]. now rewrite Hf.
Qed.

(** * Thinning *)

Definition qkeep_bits G law := qimage (fun s => QIndependent (qkeep G s)) law.
Definition qon_edges G (a : nat -> Q) := fun i t => if qbelow 0 (qprob G i t) then a i else 0%Q.
Definition qthin G a q :=
  qkeep_bits (qwith_prob G (qon_edges G a)) (qdraws false (qarrivals G) (fun t => qcoin (q t))).
Definition qthin_to_sure G q := qthin G (fun _ => 1%Q) q.

(** [qkeep_bits] mirrors [keep_bits]. *)
Theorem keep_bits_real G law :
  real_instances (qkeep_bits G law) = keep_bits (real_graph G) (real_law law).
Proof. apply instances_real. intros s. simpl. now rewrite keep_real. Qed.

(** [qthin] mirrors [thin]. *)
Theorem thin_real G a q : real_instances (qthin G a q) = thin (real_graph G) (reals a) (reals q).
Proof.
  unfold qthin, thin. rewrite keep_bits_real. f_equal.
  - apply with_prob_real. intros i t. unfold qon_edges. now to_real.
  - apply draws_real. intros t. apply coin_real.
Qed.

(** [qthin_to_sure] mirrors [thin_to_sure]. *)
Theorem thin_to_sure_real G q :
  real_instances (qthin_to_sure G q) = thin_to_sure (real_graph G) (reals q).
Proof. unfold qthin_to_sure. rewrite thin_real. unfold reals at 1. now rewrite one_real. Qed.

(** * Budgets *)

Definition qb_matching G (b : nat -> nat) := QBudgeted G (fun i => qINR (b i)).
Definition qas_adwords G (b : nat -> nat) :=
  QBudgeted (QGraph (qresources G) (qarrivals G) (fun _ => 1)
                    (fun i t => qweight G i * qprob G i t))%Q
            (fun i => qINR (b i) * qweight G i)%Q.
Definition qbudget_law (p : Q) m : qrandom nat :=
  map (fun k => (p * qpow (1 - p) k, S k)%Q) (seq 0 m) ++ [(qpow (1 - p) m, S m)].
Definition qdraw_budgets G a :=
  qimage (qb_matching (QGraph (qresources G) (qarrivals G) (fun i => qweight G i * a i)%Q
                              (qon_edges G (fun _ => 1%Q))))
         (qdraws 0%nat (qresources G) (fun i => qbudget_law (a i) (qarrivals G))).

(** [qb_matching] mirrors [b_matching]. *)
Theorem b_matching_real G b : real_instance (qb_matching G b) = b_matching (real_graph G) b.
Proof. apply (f_equal (Budgeted _)). extensionality i. apply INR_real. Qed.

(** [qas_adwords] mirrors [as_adwords]. *)
Theorem as_adwords_real G b : real_instance (qas_adwords G b) = as_adwords (real_graph G) b.
Proof.
  apply (f_equal2 Budgeted).
  - apply graph_real; intros; now to_real.
  - extensionality i. unfold reals. now to_real.
Qed.

Local Lemma budget_law_real p m : real_law (qbudget_law p m) = budget_law (Q2R p) m.
Proof.
  unfold real_law, qbudget_law, budget_law. rewrite map_app, map_map. f_equal.
  - apply map_ext. intros k. now to_real.
  - simpl. now to_real.
Qed.

(** [qdraw_budgets] mirrors [draw_budgets]. *)
Theorem draw_budgets_real G a :
  real_instances (qdraw_budgets G a) = draw_budgets (real_graph G) (reals a).
Proof.
  unfold qdraw_budgets, draw_budgets. erewrite instances_real, draws_real; [reflexivity|..].
  - intros i. apply budget_law_real.
  - intros b. rewrite b_matching_real. f_equal.
    apply graph_real; intros; unfold qon_edges; now to_real.
Qed.
