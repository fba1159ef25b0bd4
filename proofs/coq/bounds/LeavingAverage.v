(** No perturbation is better than 0.599. Averaged over the parameter v, with the law
    min(1, e^(x − 1)/(1 − v)), the ladders whose resources leave play hold it below any x with
    (1 − x)·e^(1 − x) < x. The law is taken in finitely many steps. *)

From Matchproof Require Export LeavingLimit EveryPerturbation DecayBounds.

Section Average.
Variables (s : R) (Hs : 0 < s < 1).

Fixpoint average k (f : R -> R) : R :=
  match k with 0%nat => f (1 - s) | S j => s * average j f + (1 - s) * f (1 - s ^ S k) end.

Local Lemma power_range k : 0 < s ^ S k <= s.
Proof. induction k as [|k IH]; simpl in *; nra. Qed.

Local Lemma average_witness k f h : average k f < average k h ->
  exists v, 0 < v <= 1 - s ^ S k /\ f v < h v.
Proof.
  induction k as [|k IH]; intros Hless; [exists (1 - s); simpl in *; lra|].
  pose proof (power_range k). pose proof (power_range (S k)). cbn [average] in Hless.
  destruct (Rlt_dec (average k f) (average k h)) as [(v & Hv & Hwins)%IH|Hnot].
  - exists v. simpl in *. nra.
  - exists (1 - s ^ S (S k)). split; nra.
Qed.

Local Lemma average_le k f h :
  (forall v, 0 < v <= 1 - s ^ S k -> f v <= h v) -> average k f <= average k h.
Proof. intros Hle. apply Rnot_lt_le. intros (v & Hv%Hle & Hless)%average_witness. lra. Qed.

Local Lemma average_plus k a f : average k (fun v => a + f v) = a + average k f.
Proof. induction k as [|k IH]; simpl; [|rewrite IH]; ring. Qed.

Local Lemma average_const k a : average k (fun _ => a) = a.
Proof. induction k as [|k IH]; simpl; [|rewrite IH]; ring. Qed.

Local Lemma average_rest k a :
  average k (fun v => a * (1 - v)) = a * s ^ S k * (1 + INR k * (1 - s)).
Proof. induction k as [|k IH]; [|cbn [average]; rewrite IH, S_INR]; simpl; ring. Qed.

Local Lemma average_RInt k (f : R -> R -> R) a b :
  (forall v, 0 < v <= 1 - s ^ S k -> ex_RInt (f v) a b) ->
  ex_RInt (fun z => average k (fun v => f v z)) a b /\
  average k (fun v => RInt (f v) a b) = RInt (fun z => average k (fun v => f v z)) a b.
Proof.
  induction k as [|k IH]; intros Hint; [split; [apply Hint; simpl; lra | reflexivity]|].
  pose proof (power_range k). pose proof (power_range (S k)). cbn [average].
  destruct IH as [Hfirst ->]; [intros v Hv; apply Hint; simpl in *; nra|].
  specialize (Hint (1 - s ^ S (S k)) ltac:(lra)).
  split; [|rewrite RInt_Rplus, !RInt_Rmult]; auto using ex_RInt_Rplus, ex_RInt_Rmult.
Qed.

(** What a resource adds to the excess, if its factor is a times the long shot's. *)
Lemma average_kernel k a :
  average k (fun v => reaches v a * (1 - a)) <= 1 - a /\
  average k (fun v => reaches v a * (1 - a)) <= s ^ S k.
Proof.
  assert (Hplain : forall k, average k (fun v => reaches v a * (1 - a)) <= 1 - a).
  { intros j. rewrite <- (average_const j (1 - a)) at 1. apply average_le. intros v Hv.
    pose proof (power_range j). unfold reaches. destruct (below_spec a v); lra. }
  split; [apply Hplain|]. induction k as [|k IH].
  - simpl. unfold reaches. destruct (below_spec a (1 - s)); lra.
  - specialize (Hplain (S k)). cbn [average] in *. revert Hplain. unfold reaches at 2 4.
    destruct (below_spec a (1 - s ^ S (S k))); [simpl in *; nra | lra].
Qed.

Variables (g : R -> R) (Hg : perturbation g) (x : R) (Hx : 0 < x < 1) (Hsign : 0 < g x).

Local Lemma early_excess v z :
  0 < z < x -> let kernel y := reaches v (g y / g z) * (1 - g y / g z) in
  ex_RInt kernel 0 1 /\ excess g x v z = RInt kernel 0 1.
Proof.
  intros Hz kernel. assert (Hearly : g x <= g z) by (apply Hg; lra).
  pose proof (perturbation_integrable _ (reaches_perturbation g Hg (v * g z))) as Hchance.
  pose proof (perturbation_integrable _ (cut_perturbation g Hg (v * g z))) as Hmass.
  replace kernel with (fun y => reaches (v * g z) (g y) - / g z * cut g (v * g z) y).
  - split; [auto using ex_RInt_Rminus, ex_RInt_Rmult|].
    rewrite RInt_Rminus, RInt_Rmult by auto using ex_RInt_Rmult.
    unfold excess, floored, chance_above, mass_above. rewrite Rmax_left by exact Hearly. lra.
  - extensionality y. unfold kernel, cut, reaches.
    rewrite (below_iff (g y / g z) v (g y) (v * g z)) by (apply Rlt_div_l; lra). lra.
Qed.

Local Lemma average_excess k z : 0 < z < x ->
  average k (fun v => excess g x v z) <= x + (1 - x) * s ^ S k - RInt g 0 x * / g z.
Proof.
  intros Hz. set (kernel := fun v y => reaches v (g y / g z) * (1 - g y / g z)).
  destruct (average_RInt k kernel 0 1) as [Hint Hswap]; [intros v _; now apply early_excess|].
  apply Rle_trans with (average k (fun v => RInt (kernel v) 0 1)).
  { apply average_le. intros v _. right. now apply early_excess. }
  rewrite Hswap, <- (RInt_RChasles _ 0 x 1) by (apply ex_RInt_part; [exact Hint | lra..]).
  assert (Hhead :
    ex_RInt g 0 x) by (apply ex_RInt_part; [now apply perturbation_integrable | lra..]).
  assert (Hone : ex_RInt (fun _ => 1) 0 x) by apply ex_RInt_const.
  apply Rle_trans with (RInt (fun y => 1 - / g z * g y) 0 x + RInt (fun _ => s ^ S k) x 1).
  - apply Rplus_le_compat; (apply RInt_le; [lra | apply ex_RInt_part; [exact Hint | lra..] | |]).
    + auto using ex_RInt_Rminus, ex_RInt_Rmult.
    + intros y _. rewrite (Rmult_comm (/ g z)). apply average_kernel.
    + apply ex_RInt_const.
    + intros y _. apply average_kernel.
  - rewrite RInt_Rminus, RInt_Rmult, !RInt_Rconst by auto using ex_RInt_Rmult. lra.
Qed.

(** Averaged over v, the excess of the seeds before x is at most x·(1 − x)·s^(k + 1). *)
Lemma average_early k : 1 - s ^ S k <= x ->
  average k (fun v => RInt (excess g x v) 0 x) <= x * (1 - x) * s ^ S k.
Proof.
  intros Hsmall. destruct (average_RInt k (excess g x) 0 x) as [Hint ->].
  { intros v Hv. apply ex_RInt_part; [apply excess_integrable; trivial|..]; lra. }
  pose proof (inverse_integrable g Hg x ltac:(lra) Hsign) as Hinverse.
  assert (Hconst : ex_RInt (fun _ => x + (1 - x) * s ^ S k) 0 x) by apply ex_RInt_const.
  apply Rle_trans with (RInt (fun z => x + (1 - x) * s ^ S k - RInt g 0 x * / g z) 0 x).
  - apply RInt_le;
      [lra | exact Hint | auto using ex_RInt_Rminus, ex_RInt_Rmult | apply average_excess].
  - rewrite RInt_Rminus, RInt_Rmult, RInt_Rconst by auto using ex_RInt_Rmult.
    pose proof (head_times_inverse g Hg x Hx Hsign). lra.
Qed.

(** If k steps of the law are fine enough, some instance holds g below x. *)
Theorem average_bound k : INR k * (1 - s) = 1 - x -> 1 - x < x * s ^ S k -> witnessed g x.
Proof.
  intros Hsteps Hroot. assert (Hsmall : 1 - s ^ S k <= x) by (pose proof (power_range k); nra).
  destruct (average_witness k (fun v => 1 - x + RInt (excess g x v) 0 x) (fun v => x * (1 - v)))
    as (v & Hv & Hwins).
  { rewrite average_plus, average_rest, Hsteps. pose proof (average_early k Hsmall). lra. }
  apply (leaving_witness g Hg x v); try lra.
  assert (Hint : ex_RInt (excess g x v) 0 1) by (apply excess_integrable; trivial; lra).
  rewrite <- (RInt_RChasles _ 0 x 1) by (apply ex_RInt_part; [exact Hint | lra..]).
  rewrite (RInt_inside _ (fun _ => chance_above g (v * g x) - pace g x v) x 1), RInt_Rconst;
    [|lra|].
  - pose proof (chance_above_range g Hg (v * g x)). nra.
  - intros z Hz. unfold excess, floored. now rewrite Rmax_right by (apply Hg; lra).
Qed.

End Average.

Local Lemma enough_steps x : 0 < x < 1 -> (1 - x) * exp (1 - x) < x ->
  exists s k, 0 < s < 1 /\ INR k * (1 - s) = 1 - x /\ 1 - x < x * s ^ S k.
Proof.
  intros Hx Hroot. set (odds := ln (x / (1 - x))).
  assert (Hexp : exp odds = x / (1 - x)) by (apply exp_ln, Rdiv_lt_0_compat; lra).
  assert (Hodds : 1 - x < odds) by (apply exp_lt_inv; rewrite Hexp; apply Rlt_div_r; lra).
  destruct (INR_unbounded (Rmax 1 ((1 - x) * (1 + odds) / (odds - (1 - x)))))
    as [k [Hk Hfine%Rlt_div_l]%Rmax_Rlt]; [|lra].
  set (d := (1 - x) / INR k). assert (Hsteps : INR k * d = 1 - x) by (unfold d; field; lra).
  clearbody d. assert (Hd : 0 < d < 1) by nra. exists (1 - d), k. repeat split; try lra.
  assert (Hpower : forall j, exp (- (d / (1 - d)) * INR j) <= (1 - d) ^ j).
  { induction j as [|j IH]; [simpl; rewrite Rmult_0_r, exp_0; lra|].
    rewrite S_INR, Rmult_plus_distr_l, exp_plus, Rmult_1_r, Rmult_comm.
    apply Rmult_le_compat; auto using Rlt_le, exp_pos.
    pose proof (exp_decay_bound (d / (1 - d))) as Hone.
    replace (1 + d / (1 - d)) with (/ (1 - d)) in Hone by (field; lra).
    rewrite Rmult_comm in Hone. apply Rle_div_l in Hone; lra. }
  assert (Hclose : exp (- odds) < exp (- (d / (1 - d)) * INR (S k))).
  { apply exp_increasing. rewrite S_INR.
    enough ((1 - x + d) / (1 - d) < odds) by (rewrite <- Hsteps in *; lra).
    apply Rlt_div_l; [lra|]. apply (Rmult_lt_reg_l (INR k)); [lra|].
    rewrite <- Hsteps in Hfine at 1. lra. }
  rewrite exp_Ropp, Hexp in Hclose. specialize (Hpower (S k)).
  replace (1 - x) with (x * / (x / (1 - x))) at 1 by (field; lra). apply Rmult_lt_compat_l; lra.
Qed.

(** If (1 − x)·e^(1 − x) < x, any perturbation falls below each ratio > x on some instance. *)
Theorem every_perturbation_above_root g x ratio : perturbation g -> 0 < x < 1 ->
  (1 - x) * exp (1 - x) < x -> x < ratio -> witnessed g ratio.
Proof.
  intros Hg Hx Hroot Hratio. destruct (Hg x x) as [[Hsign|Hzero] _]; try lra.
  - destruct (enough_steps x Hx Hroot) as (s & k & Hs & Hsteps & Hpower).
    destruct (average_bound s Hs g Hg x Hx Hsign k Hsteps Hpower) as (G & HG & HOPT & Hbelow).
    exists G. split; [exact HG | nra].
  - apply (vanishing_bound g Hg x); lra.
Qed.

(** Each perturbation has an instance that holds it below 0.599 of OPT in order. *)
Theorem every_perturbation_599 : forall g, perturbation g ->
  exists G, stochastic G /\ OPT_in_order G > 0 /\ ALG_with g G < 0.599 * OPT_in_order G.
Proof.
  intros g Hg. apply (every_perturbation_above_root g 0.59895); trivial; try lra.
  replace (1 - 0.59895) with 0.40105 by lra. bound_exp 0.40105.
Qed.
