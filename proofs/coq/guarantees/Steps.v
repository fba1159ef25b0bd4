(** Perturbations with finitely many heights. Between two heights the left side of either condition
    is concave in tau, so only 0 and the heights need be tried. Three steps get 0.532 of the LP. *)

From Matchproof Require Export Conditions DecayBounds.

Local Definition concave (f : R -> R) := forall q a b, 0 <= q <= 1 ->
  q * f a + (1 - q) * f b <= f (q * a + (1 - q) * b).

Local Lemma saturating_concave : concave saturating.
Proof.
  intros q a b Hq. unfold saturating. set (mixed := - (q * a + (1 - q) * b)).
  pose proof (Rmult_le_compat_l q _ _ (proj1 Hq) (exp_tangent_below mixed (- a))) as Hleft.
  pose proof (Rmult_le_compat_l (1 - q) _ _ ltac:(lra) (exp_tangent_below mixed (- b))) as Hright.
  generalize dependent (exp mixed). unfold mixed. intros. lra.
Qed.

(** Either no member lies above tau, or tau lies between two neighbouring members. *)
Local Lemma neighbours tau heights : 0 <= tau ->
  exists low, In low (0 :: heights) /\ 0 <= low <= tau /\
  ((forall h, In h heights -> h <= low) \/
   exists high, In high heights /\ tau < high /\ forall h, In h heights -> h <= low \/ high <= h).
Proof.
  intros Htau. induction heights as [|h rest (low & Hin & Hlow & Hrest)].
  { exists 0. simpl. intuition lra. }
  destruct (Rle_dec h tau) as [Hunder|Hover].
  - exists (Rmax low h). pose proof (Rmax_l low h). pose proof (Rmax_r low h).
    split; [unfold Rmax; destruct Rle_dec; simpl in *; tauto|].
    split; [split; [lra | apply Rmax_lub; lra]|].
    destruct Hrest as [Hall|(high & Hhigh & Habove & Hall)]; [left | right; exists high].
    + intros h' [<-|Hh'%Hall]; lra.
    + split; [now right|]. split; [exact Habove|]. intros h' [<-|Hh'%Hall]; lra.
  - exists low. split; [simpl in *; tauto|]. split; [exact Hlow|]. right.
    destruct Hrest as [Hall|(high & Hhigh & Habove & Hall)].
    + exists h. split; [now left|]. split; [lra|]. intros h' [<-|Hh'%Hall]; lra.
    + exists (Rmin high h). pose proof (Rmin_l high h). pose proof (Rmin_r high h).
      split; [unfold Rmin; destruct Rle_dec; simpl; tauto|].
      split; [apply Rmin_glb_lt; lra|]. intros h' [<-|Hh'%Hall]; lra.
Qed.

Section Heights.
Variables (shape g : R -> R) (Hshape : rising shape) (Hconcave : concave shape).
Hypothesis (Hg : perturbation g).

Local Lemma gain_concave h q low high : 0 <= q <= 1 -> 0 <= low < high -> h <= low \/ high <= h ->
  q * shaped_gain shape h low + (1 - q) * shaped_gain shape h high <=
  shaped_gain shape h (q * low + (1 - q) * high).
Proof.
  intros Hq Horder [Hunder|Hover]; unfold shaped_gain; [rewrite !margin_beaten by nra; lra|].
  replace (margin h (q * low + _)) with (q * margin h low + (1 - q) * margin h high)
    by (rewrite !margin_ahead by nra; field; lra).
  apply Rmin_glb; [|eapply Rle_trans; [|now apply Hconcave]].
  - pose proof (Rmin_l (1 - h) (shape (margin h low))).
    pose proof (Rmin_l (1 - h) (shape (margin h high))). nra.
  - apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra | apply Rmin_r]).
Qed.

Local Lemma heights_suffice_for heights ratio : (forall y, 0 < y < 1 -> In (g y) heights) ->
  (forall tau, In tau (0 :: heights) -> left_side (shaped_gain shape) g tau >= ratio) ->
  condition (shaped_gain shape) g ratio.
Proof.
  intros Hheights Htried tau Htau. unfold left_side in *.
  destruct (neighbours tau heights Htau)
    as (low & Hlow%Htried & Horder & [Hall|(high & Hin & Habove & Hall)]).
  - rewrite (RInt_inside _ (fun y => shaped_gain shape (g y) low)); [lra..|].
    intros y Hy%Hheights%Hall. unfold shaped_gain. now rewrite !margin_beaten by lra.
  - pose proof (Htried high (or_intror Hin)) as Hhigh. set (q := (high - tau) / (high - low)).
    assert (Hq : 0 <= q <= 1) by (split; [apply Rdiv_le_0_compat | apply Rle_div_l]; lra).
    assert (Hmixed : tau = q * low + (1 - q) * high) by (unfold q; field; lra). clearbody q.
    pose proof (fun t => gain_integrable shape g t Hshape Hg) as Hint.
    assert (Hsigns : 0 <= low /\ 0 <= high) by lra. destruct Hsigns as [Hsign Hsign'].
    assert (Hchord :
      RInt (fun y => q * shaped_gain shape (g y) low +
                     (1 - q) * shaped_gain shape (g y) high) 0 1 <=
      RInt (fun y => shaped_gain shape (g y) tau) 0 1).
    { apply RInt_le; [lra | auto using ex_RInt_Rplus, ex_RInt_Rmult | auto |].
      intros y Hy%Hheights%Hall. rewrite Hmixed. apply gain_concave; lra. }
    rewrite RInt_Rplus, !RInt_Rmult in Hchord by auto using ex_RInt_Rmult. nra.
Qed.

End Heights.

(** With finitely many heights, a condition that holds at 0 and at each height holds everywhere. *)
Theorem heights_suffice : forall gain g heights ratio, gain = opt_gain \/ gain = lp_gain ->
  perturbation g -> (forall y, 0 < y < 1 -> In (g y) heights) ->
  (forall tau, In tau (0 :: heights) -> left_side gain g tau >= ratio) -> condition gain g ratio.
Proof.
  intros gain g heights ratio [-> | ->] Hg.
  - apply (heights_suffice_for (fun w => w)); [now intros a b | intros q a b _; lra | exact Hg].
  - exact (heights_suffice_for _ g saturating_rises saturating_concave Hg heights ratio).
Qed.

(** * Step functions *)

(** The total over the steps of the length times f of the height. *)
Fixpoint over_steps (f : R -> R) (stairs : list (R * R)) : R :=
  match stairs with [] => 0 | (height, len) :: rest => len * f height + over_steps f rest end.

(** The integral of a function of the height is that total. *)
Lemma steps_integral f stairs : List.Forall (fun step => 0 <= snd step) stairs -> forall start,
  0 <= over_steps (fun _ => 1) stairs /\
  is_RInt (fun y => f (steps stairs (y - start))) start (start + over_steps (fun _ => 1) stairs)
    (over_steps f stairs).
Proof.
  induction 1 as [|[height len] rest Hlen _ IH]; intros start; simpl in *.
  { rewrite Rplus_0_r. split; [lra | exact (is_RInt_point _ start)]. }
  destruct (IH (start + len)) as [Hrest Harea]. split; [lra|].
  rewrite Rmult_1_r, <- Rplus_assoc.
  apply (is_RInt_Chasles (V := R_NormedModule) _ _ (start + len)).
  - replace (len * f height) with ((start + len - start) * f height) by ring.
    apply (is_RInt_ext (fun _ => f height)); [|exact (is_RInt_const _ _ (f height))].
    rewrite Rmin_left, Rmax_right by lra. intros y Hy. now rewrite below_true by lra.
  - revert Harea. apply is_RInt_ext. rewrite Rmin_left, Rmax_right by lra. intros y Hy.
    rewrite below_false by lra. do 2 f_equal. ring.
Qed.

(** So the left side of a condition is a finite sum. *)
Lemma left_side_of_steps gain stairs tau : List.Forall (fun step => 0 <= snd step) stairs ->
  over_steps (fun _ => 1) stairs = 1 ->
  left_side gain (steps stairs) tau = tau + over_steps (fun h => gain h tau) stairs.
Proof.
  intros Hlengths Hwhole.
  destruct (steps_integral (fun h => gain h tau) stairs Hlengths 0) as [_ Harea].
  rewrite Hwhole, Rplus_0_l in Harea. unfold left_side. f_equal. apply is_RInt_unique.
  revert Harea. apply is_RInt_ext. intros y _. now rewrite Rminus_0_r.
Qed.

(** * Three steps against the LP *)

Local Definition three_stairs := [(0.5321, 0.5746); (0.4492, 0.0702); (0.3679, 0.3552)].

Local Lemma lp_gain_at_least h tau w v : 0 < h -> tau <= h * (1 - w) -> 0 <= w ->
  0 <= v <= 1 - h -> 1 <= exp w * (1 - v) -> v <= lp_gain h tau.
Proof.
  intros Hh Htau Hw Hv Hexp. apply Rmin_glb; [lra|]. rewrite margin_ahead by nra.
  assert (Hshare : tau / h <= 1 - w) by (apply Rle_div_l; lra).
  pose proof (exp_le (- (1 - tau / h)) (- w)) as Hfalls. rewrite (exp_Ropp w) in Hfalls.
  enough (1 / exp w <= 1 - v) by lra. apply Rle_div_l; [apply exp_pos | lra].
Qed.

Local Lemma lp_gain_beaten h tau : h <= tau -> h <= 1 -> lp_gain h tau = 0.
Proof.
  intros Hbeaten Hh. unfold lp_gain. rewrite margin_beaten, Ropp_0, exp_0, Rmin_right; lra.
Qed.

(** Those steps meet the second condition with 0.532. *)
Theorem three_steps : let g := steps [(0.5321, 0.5746); (0.4492, 0.0702); (0.3679, 0.3552)] in
  perturbation g /\ g 0 <= 1 /\ condition lp_gain g 0.532.
Proof.
  fold three_stairs. cbv zeta. assert (Hg : perturbation (steps three_stairs)).
  { intros y z Hy Hyz Hz. simpl. unfold below. repeat (destruct Rlt_dec; try lra). }
  split; [exact Hg|]. split; [simpl; rewrite below_true; lra|].
  apply (heights_suffice _ _ [0.5321; 0.4492; 0.3679]); [now right | exact Hg | |].
  { intros y Hy. simpl. unfold below. repeat (destruct Rlt_dec; [tauto|]). lra. }
  intros tau Htau. rewrite left_side_of_steps; [|repeat constructor; simpl; lra | simpl; lra].
  simpl. destruct Htau as [<-|[<-|[<-|[<-|[]]]]].
  - assert (Hexp : 2.7182 <= exp 1) by bound_exp 1.
    pose proof (lp_gain_at_least 0.5321 0 1 0.4679).
    pose proof (lp_gain_at_least 0.4492 0 1 0.5508).
    pose proof (lp_gain_at_least 0.3679 0 1 0.6321). lra.
  - rewrite !lp_gain_beaten; lra.
  - assert (Hexp : 1.16857 <= exp 0.15579) by bound_exp 0.15579.
    pose proof (lp_gain_at_least 0.5321 0.4492 0.15579 0.14425).
    rewrite (lp_gain_beaten 0.4492), (lp_gain_beaten 0.3679); lra.
  - assert (Hexp : 1.36148 <= exp 0.30858) by bound_exp 0.30858.
    assert (Hexp' : 1.19839 <= exp 0.18098) by bound_exp 0.18098.
    pose proof (lp_gain_at_least 0.5321 0.3679 0.30858 0.2655).
    pose proof (lp_gain_at_least 0.4492 0.3679 0.18098 0.16554).
    rewrite (lp_gain_beaten 0.3679); lra.
Qed.

(** So some perturbation earns 0.532 of the LP. *)
Theorem lp_guarantee_of_steps : exists g, perturbation g /\
  forall G, stochastic G -> ALG_with g G >= 0.532 * LP G.
Proof.
  destruct three_steps as (Hg & Htop & Hcondition). eexists. split; [exact Hg|].
  now apply guarantee_against_LP.
Qed.
