(** Instances and their distributions written out, so that the tests can hold Model.v to the engine.
    An instance holds functions, which say more than matters; its listing holds only what does. *)

From Matchproof Require Export MirrorReductions.

(** The weights; the budgets, if any; and a row for each arrival that has an edge. *)
Definition listing (nu : instance) : list (list R) :=
  let G := graph_of nu in
  let row (f : nat -> R) := map f (seq 0 (resources G)) in
  row (weight G) :: match nu with Budgeted _ budget => row budget | _ => [] end ::
  filter (existsb (below 0)) (map (fun t => row (fun i => prob G i t)) (seq 0 (arrivals G))).

Definition real_rows := map (map Q2R).

(** The listing of a random instance has the law D. *)
Definition listed_as (u : random instance) (D : qrandom (list (list Q))) :=
  forall f, E u (fun nu => f (listing nu)) = E (real_law D) (fun rows => f (real_rows rows)).

Definition qlisting nu : list (list Q) :=
  let G := match nu with QIndependent G | QCorrelated G _ | QBudgeted G _ => G end in
  let row (f : nat -> Q) := map (fun i => Qred (f i)) (seq 0 (qresources G)) in
  row (qweight G) :: match nu with QBudgeted _ budget => row budget | _ => [] end ::
  filter (existsb (qbelow 0)) (map (fun t => row (fun i => qprob G i t)) (seq 0 (qarrivals G))).

Local Lemma row_real f (l : list nat) : map Q2R (map (fun i => Qred (f i)) l) = map (reals f) l.
Proof. rewrite map_map. apply map_ext. intros i. apply reduced_real. Qed.

Local Lemma filter_real rows :
  real_rows (filter (existsb (qbelow 0)) rows) = filter (existsb (below 0)) (real_rows rows).
Proof.
  induction rows as [|row rows IH]; simpl; [reflexivity|]. rewrite <- IH.
  replace (existsb (below 0) (map Q2R row)) with (existsb (qbelow 0) row).
  - now destruct (existsb _ row).
  - induction row as [|a row IHrow]; simpl; [|to_real; rewrite IHrow]; reflexivity.
Qed.

(** [qlisting] mirrors [listing]. *)
Theorem listing_real nu : real_rows (qlisting nu) = listing (real_instance nu).
Proof.
  unfold qlisting, listing. destruct nu; cbn [real_rows map]; fold real_rows;
    rewrite filter_real, !row_real; unfold real_rows; rewrite map_map;
    do 3 f_equal; apply map_ext; intros t; apply row_real.
Qed.

(** * Two laws are the same when their difference cancels *)

Definition same_rows : forall a b : list (list Q), {a = b} + {a <> b}.
Proof. do 2 apply list_eq_dec. decide equality; [apply Pos.eq_dec | apply Z.eq_dec]. Defined.

Fixpoint add_chance (q : Q) rows (D : qrandom (list (list Q))) :=
  match D with
  | [] => if Qeq_bool q 0 then [] else [(Qred q, rows)]
  | (q', rows') :: rest =>
      if same_rows rows rows' then add_chance (q + q') rows rest
      else (q', rows') :: add_chance q rows rest
  end.
Definition add_law (c : Q) (D D' : qrandom (list (list Q))) :=
  fold_right (fun '(q, rows) => add_chance (c * q) rows) D' D.

(** The listings to which u and D give different chances, each with the difference. *)
Definition discrepancies u D := add_law 1 (qimage qlisting u) (add_law (-1) D []).

Local Lemma E_add_chance rows f D : forall q,
  E (real_law (add_chance q rows D)) f = Q2R q * f rows + E (real_law D) f.
Proof.
  induction D as [|[q' rows'] D IH]; intros q; cbn [add_chance].
  - destruct (Qeq_bool q 0) eqn:Hq; cbn [real_law map E];
      [rewrite (null_real q Hq) | to_real]; ring.
  - destruct (same_rows rows rows') as [<-|]; simpl; rewrite IH; to_real; ring.
Qed.

Local Lemma E_add_law c D D' f :
  E (real_law (add_law c D D')) f = Q2R c * E (real_law D) f + E (real_law D') f.
Proof. induction D as [|[q rows] D IH]; simpl; [|rewrite E_add_chance, IH; to_real]; ring. Qed.

(** If the comparison finds no discrepancy, the distribution is as listed. *)
Theorem no_discrepancies u D : discrepancies u D = [] -> listed_as (real_instances u) D.
Proof.
  intros Hnone f. unfold real_instances. rewrite E_image.
  rewrite (E_ext _ _ (fun nu => f (real_rows (qlisting nu)))) by (intros; now rewrite listing_real).
  apply (f_equal (fun L => E (real_law L) (fun rows => f (real_rows rows)))) in Hnone.
  unfold discrepancies in Hnone. rewrite !E_add_law, image_real, E_image in Hnone.
  change (E (real_law []) _) with 0 in Hnone. lra.
Qed.

(** * Named instances *)

Definition qstar n := QGraph n 1 (fun _ => 1%Q) (fun _ _ => 1 / qINR n)%Q.
Definition qtriangle n := QGraph n n (fun _ => 1%Q) (fun i t => qindicator (t <=? i)).

(** [qstar] mirrors [star]. *)
Lemma star_real n : real_graph (qstar (S n)) = star (S n).
Proof. apply graph_real; intros; [|rewrite Q2R_div by discriminate]; now to_real. Qed.

(** [qtriangle] mirrors [triangle]. *)
Lemma triangle_real n : real_graph (qtriangle n) = triangle n.
Proof. apply graph_real; intros; now to_real. Qed.
