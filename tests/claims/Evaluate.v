(** Tactics that compute a score's value on a small instance, from the definitions in Model.v. *)

From Matchproof Require Export Sums.

Lemma first_piece (cut low : R) (f : R -> R) u v : low <= cut ->
  (forall z, low < z < cut -> f z = u) -> is_RInt f cut 1 v -> is_RInt f low 1 ((cut - low) * u + v).
Proof.
  intros Hcut Hconstant Hrest. apply (is_RInt_Chasles f low cut 1 _ v); [|exact Hrest].
  apply is_RInt_ext with (fun _ => u); [|exact (is_RInt_const low cut u)].
  rewrite Rmin_left, Rmax_right by exact Hcut. intros z Hz. symmetry. now apply Hconstant.
Qed.

Lemma no_piece (f : R -> R) : is_RInt f 1 1 0.
Proof. exact (is_RInt_point f 1). Qed.

Ltac unfold_all := cbv -[below Rmin Rmax Rplus Rminus Rmult Rdiv Rinv Ropp IZR pow Q2R].

(** Settles each comparison of numbers, from the inside out. *)
Ltac is_plain x := lazymatch x with
  | context [below] => fail | context [Rmin] => fail | context [Rmax] => fail | _ => idtac end.
Ltac settle := unfold_all; repeat (match goal with
  | |- context [below ?a ?b] => is_plain (a, b);
      first [rewrite (below_true a b) by lra | rewrite (below_false a b) by lra]
  | |- context [Rmin ?a ?b] => is_plain (a, b);
      first [rewrite (Rmin_left a b) by lra | rewrite (Rmin_right a b) by lra]
  | |- context [Rmax ?a ?b] => is_plain (a, b);
      first [rewrite (Rmax_left a b) by lra | rewrite (Rmax_right a b) by lra]
  end; unfold_all).

Ltac run_rule :=
  unfold earns, correlated_value, policy_of, b_matching;
  cbn [arrivals marginals with_prob seq follow spend];
  repeat match goal with |- context [ask ?A ?G ?t ?free ?past] =>
    let H := fresh in eassert (H : ask A G t free past = _) by (settle; reflexivity);
    rewrite H; clear H; cbv beta iota end;
  settle; reflexivity.

(** [ends] are the right ends of the perturbation's steps. *)
Ltac over_pieces ends each := lazymatch ends with
  | nil => apply no_piece
  | ?cut :: ?later => eapply (first_piece cut); [lra | intros; each () | over_pieces later each]
  end.
Ltac over_seeds ends := lazymatch goal with
  | |- RInt _ _ _ = _ => eapply is_RInt_unique; over_pieces ends ltac:(fun _ => over_seeds ends)
  | _ => run_rule
  end.

Ltac evaluate ends :=
  unfold ALG_with; cbn [mean resources graph_of b_matching];
  etransitivity; [over_seeds ends | lra].
