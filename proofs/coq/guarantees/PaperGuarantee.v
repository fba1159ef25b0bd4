(** The paper's perturbation, scaled by 1.075, meets the first condition with 0.517. For tau = s²
    the left side has a closed form in s. It falls until s is near 0.486, and rises from there. *)

From Matchproof Require Export Conditions DecayBounds.

Local Notation scale := 1.075 (only parsing).
Local Definition g y := scale * decay y.

Local Lemma g_perturbation : perturbation g.
Proof. intros y z Hy Hyz Hz. pose proof (decay_perturbation y z Hy Hyz Hz). unfold g. lra. Qed.

Local Lemma g_at_zero : 0.679529 <= g 0 <= 0.679531.
Proof. pose proof decay_at_zero. unfold g. lra. Qed.

Local Lemma g_falls a b : a < b -> g b < g a.
Proof. intros Hab%decay_falls. unfold g. lra. Qed.

Local Lemma g_positive y : y < 1 -> 0 < g y.
Proof. intros Hy%decay_positive. unfold g. lra. Qed.

Local Lemma head_area a b :
  is_RInt (fun y => 1 - g y) a b (b - scale * b - g b - (a - scale * a - g a)).
Proof.
  apply (is_RInt_derive (fun y => y - scale * y - g y)); intros y _; unfold g, decay.
  - auto_derive; [exact I | unfold Rminus; ring].
  - apply (ex_derive_continuous (fun y => 1 - scale * (1 - exp (y - 1)))). now auto_derive.
Qed.

Local Lemma middle_area tau a b : a <= b < 1 -> is_RInt (fun y => 1 - tau / g y) a b
  (b - tau / scale * (b - ln (g b)) - (a - tau / scale * (a - ln (g a)))).
Proof.
  intros Hab. apply (is_RInt_derive (fun y => y - tau / scale * (y - ln (g y))));
    rewrite Rmin_left, Rmax_right by lra; intros y Hy;
    pose proof (g_positive y ltac:(lra)) as Hsign; unfold g, decay, Rminus in *.
  - auto_derive; [exact Hsign|]. generalize dependent scale. intros c Hsign. field. split; nra.
  - apply (ex_derive_continuous (fun y => 1 - tau / (scale * (1 - exp (y - 1))))). auto_derive. lra.
Qed.

(** The gain is 1 − g while g² ≥ tau, up to a. From there to b it is at least 1 − tau/g. *)
Local Lemma left_side_at_least tau a b : 0 <= tau -> 0 <= a <= b -> b < 1 ->
  a = 0 \/ tau <= g a * g a -> g a * g a <= tau ->
  tau + g 0 - scale * a - g a + b - tau / scale * (b - a + ln (g a) - ln (g b)) <=
  left_side opt_gain g tau.
Proof.
  intros Htau Hab Hb Hhead Hmiddle. pose proof g_at_zero as Htop.
  pose proof (fun u v => ex_RInt_part _ u v (proj1 (gains_integrable g tau g_perturbation Htau)))
    as Hint.
  unfold left_side. set (gain := fun y => opt_gain (g y) tau) in *.
  assert (Hmargin : forall y, y < 1 -> 1 - tau / g y <= margin (g y) tau).
  { intros y Hy%g_positive. unfold margin. rewrite below_true by exact Hy. apply Rmax_r. }
  rewrite <- (RInt_RChasles gain 0 b 1), <- (RInt_RChasles gain 0 a b) by (apply Hint; lra).
  assert (Hfirst : a - scale * a - g a - (0 - scale * 0 - g 0) <= RInt gain 0 a).
  { apply (is_RInt_le _ gain 0 a _ _ (proj1 Hab) (head_area 0 a));
      [apply (RInt_correct gain), Hint; lra|].
    intros y Hy. apply Rmin_glb; [lra|]. eapply Rle_trans; [|apply Hmargin; lra].
    pose proof (g_falls y a (proj2 Hy)). pose proof (g_positive a ltac:(lra)).
    enough (tau / g y <= g y) by lra. apply Rle_div_l; nra. }
  assert (Hsecond : b - tau / scale * (b - ln (g b)) - (a - tau / scale * (a - ln (g a))) <=
    RInt gain a b).
  { apply (is_RInt_le _ gain a b _ _ (proj2 Hab) (middle_area tau a b (conj (proj2 Hab) Hb)));
      [apply (RInt_correct gain), Hint; lra|].
    intros y Hy. apply Rmin_glb; [|apply Hmargin; lra].
    pose proof (g_falls a y (proj1 Hy)). pose proof (g_positive y ltac:(lra)).
    enough (g y <= tau / g y) by lra. apply (Rle_div_r (g y)); nra. }
  enough (0 <= RInt gain b 1) by lra. apply RInt_ge_0; [lra | apply Hint; lra |].
  intros y Hy. pose proof (g_falls 0 y). apply Rmin_glb; [lra | now apply margin_range].
Qed.

(** The seed at which g has the height h. *)
Local Definition seed_of h := 1 + ln (1 - h / scale).

Local Lemma g_seed_of h : h < scale -> g (seed_of h) = h.
Proof.
  intros Hh. unfold g, decay, seed_of. replace (1 + _ - 1) with (ln (1 - h / scale)) by ring.
  rewrite exp_ln; lra.
Qed.

(** [scale] times the integral of 1/g between the heights s and s². *)
Local Definition span s := seed_of (s * s) - seed_of s - ln s.
Local Definition closed_form s :=
  s * s + g 0 - scale * seed_of s - s + seed_of (s * s) - s * s / scale * span s.

Local Lemma closed_form_le s : 0 < s <= g 0 -> closed_form s <= left_side opt_gain g (s * s).
Proof.
  intros Hs. pose proof g_at_zero as Htop. assert (Hsquare : 0 < s * s <= s) by nra.
  pose proof (g_seed_of s ltac:(lra)) as Ha. pose proof (g_seed_of (s * s) ltac:(lra)) as Hb.
  eapply Rle_trans; [|apply (left_side_at_least _ (seed_of s) (seed_of (s * s)))]; rewrite ?Ha, ?Hb.
  - unfold closed_form, span. rewrite (ln_mult s s); lra.
  - lra.
  - split; apply Rnot_lt_le; intros Hwrong%g_falls; lra.
  - unfold seed_of. pose proof (ln_increasing (1 - s * s / scale) 1) as Hlog. rewrite ln_1 in Hlog.
    lra.
  - right. lra.
  - lra.
Qed.

Local Lemma closed_form_slope s : 0 < s < 1 ->
  is_derive closed_form s (2 * s * (1 - span s / scale)).
Proof.
  intros Hs. assert (Hroom : 0 < s * s < 1) by nra. unfold closed_form, span, seed_of.
  assert (Hscale : 1 < scale) by lra. generalize (g 0). generalize dependent scale. intros c Hc top.
  assert (Hparts : s / c < 1 /\ s * s / c < 1) by (split; apply Rlt_div_l; lra).
  auto_derive; [repeat split; lra|]. unfold Rminus, Rdiv. field. lra.
Qed.

Local Lemma exp_span s : 0 < s < 1 -> exp (span s) * (s * (scale - s)) = scale - s * s.
Proof.
  intros Hs. assert (Hroom : 0 < s * s < 1) by nra.
  assert (Hproduct : exp (span s) * exp (ln s) * exp (ln (1 - s / scale)) =
    exp (ln (1 - s * s / scale))).
  { rewrite <- !exp_plus. f_equal. unfold span, seed_of. ring. }
  rewrite !exp_ln in Hproduct; lra.
Qed.

Local Lemma exp_reflects a b : exp a <= exp b -> a <= b.
Proof. intros Hle. apply Rnot_lt_le. intros Hwrong%exp_increasing. lra. Qed.

Local Lemma span_late s : 0.4861 <= s <= 0.68 -> span s <= scale.
Proof.
  intros Hs. apply exp_reflects, Rle_trans with 2.9299.
  - apply (Rmult_le_reg_r (s * (scale - s))); [|rewrite exp_span by lra]; nra.
  - replace scale with (0.5375 + 0.5375) by lra. rewrite exp_plus.
    assert (1.71171 <= exp 0.5375) by bound_exp 0.5375. nra.
Qed.

Local Lemma span_early s : 0 < s <= 0.4861 -> 1.0749 <= span s.
Proof.
  intros Hs. apply exp_reflects, Rle_trans with 2.9298.
  - replace 1.0749 with (0.53745 + 0.53745) by lra. rewrite exp_plus.
    assert (0 <= exp 0.53745 <= 1.71165) by bound_exp 0.53745. nra.
  - apply (Rmult_le_reg_r (s * (scale - s))); [|rewrite exp_span by lra]; nra.
Qed.

Local Lemma closed_form_at_the_dip : 0.5171 <= closed_form 0.4861.
Proof.
  assert (Hfirst : ln (1 - 0.4861 / scale) <= - 0.6018).
  { assert (0 <= exp 0.6018 <= 1.82541) by bound_exp 0.6018.
    enough (Hsum : ln (1 - 0.4861 / scale) + 0.6018 <= 0) by lra.
    apply exp_reflects. rewrite exp_plus, exp_0, exp_ln; lra. }
  assert (Hsecond : - 0.24823 <= ln (1 - 0.4861 * 0.4861 / scale)).
  { assert (1.28175 <= exp 0.24823) by bound_exp 0.24823.
    enough (Hsum : 0 <= ln (1 - 0.4861 * 0.4861 / scale) + 0.24823) by lra.
    apply exp_reflects. rewrite exp_plus, exp_0, exp_ln; lra. }
  pose proof (span_late 0.4861). pose proof g_at_zero. unfold closed_form, seed_of. lra.
Qed.

Local Lemma closed_form_at_least s : 0 < s <= 0.68 -> 0.517 <= closed_form s.
Proof.
  intros Hs. pose proof closed_form_at_the_dip as Hdip.
  assert (Hbetween : forall u, Rmin 0.4861 s <= u <= Rmax 0.4861 s ->
                       s <= u <= 0.4861 \/ 0.4861 <= u <= s).
  { intros u. unfold Rmin, Rmax. destruct Rle_dec; lra. }
  destruct (MVT_gen closed_form 0.4861 s (fun u => 2 * u * (1 - span u / scale)))
    as (u & Hu%Hbetween & Hchange).
  - intros u Hu. apply closed_form_slope. specialize (Hbetween u). lra.
  - intros u Hu%Hbetween. apply continuity_pt_filterlim, (ex_derive_continuous closed_form).
    eexists. apply closed_form_slope. lra.
  - set (slope := 2 * u * _) in Hchange. destruct Hu as [Hu|Hu].
    + pose proof (span_early u ltac:(lra)). assert (slope <= 0.0001) by (unfold slope; nra). nra.
    + pose proof (span_late u ltac:(lra)). assert (0 <= slope) by (unfold slope; nra). nra.
Qed.

Local Lemma left_side_at_zero : left_side opt_gain g 0 >= 0.517.
Proof.
  pose proof g_at_zero as Htop. unfold left_side. rewrite (RInt_inside _ (fun y => 1 - g y)).
  - rewrite (is_RInt_unique _ _ _ _ (head_area 0 1)). unfold g at 1. rewrite decay_one. lra.
  - lra.
  - intros y [_ Hy%g_positive]. unfold opt_gain. rewrite margin_ahead by lra. apply Rmin_left. lra.
Qed.

Local Lemma left_side_late tau : g 0 * g 0 <= tau -> left_side opt_gain g tau >= 0.517.
Proof.
  intros Htau. pose proof g_at_zero as Htop. assert (Hlate : 0.46 <= tau) by nra.
  assert (Hheight : 0.513 <= g 0.35).
  { assert (1.9155 <= exp 0.65) by bound_exp 0.65.
    pose proof (decay_times_exp 0.35 0.65 ltac:(lra)). unfold g. nra. }
  assert (Hlog : ln (g 0) <= ln (g 0.35) + 0.33).
  { apply exp_reflects. rewrite exp_plus, !exp_ln by lra. pose proof (exp_ineq1_le 0.33). nra. }
  pose proof (left_side_at_least tau 0 0.35) as Hbound. nra.
Qed.

(** The scaled perturbation meets the first condition with 0.517. *)
Theorem paper_condition : let g := fun y => 1.075 * decay y in
  perturbation g /\ g 0 <= 1 /\ condition opt_gain g 0.517.
Proof.
  fold g. cbv zeta. pose proof g_at_zero as Htop. split; [exact g_perturbation|]. split; [lra|].
  intros tau [Htau| <-]; [|exact left_side_at_zero].
  destruct (Rle_dec (g 0 * g 0) tau); [now apply left_side_late|].
  pose proof (sqrt_lt_R0 tau Htau) as Hsign. pose proof (sqrt_sqrt tau ltac:(lra)) as Hsquare.
  assert (Hroot : sqrt tau <= g 0) by nra. rewrite <- Hsquare.
  apply Rle_ge, Rle_trans with (closed_form (sqrt tau));
    [apply closed_form_at_least | apply closed_form_le]; lra.
Qed.

(** The paper's algorithm earns 0.517 of OPT. *)
Theorem paper_guarantee : forall G, stochastic G -> ALG G >= 0.517 * OPT G.
Proof.
  intros G HG. destruct paper_condition as (Hg & Htop & Hcondition).
  unfold ALG. rewrite <- (scale_plays_no_part decay scale) by lra. now apply guarantee_against_OPT.
Qed.
