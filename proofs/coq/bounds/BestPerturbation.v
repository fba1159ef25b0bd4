(** No perturbation is 0.585-competitive. Let g resist the ladders whose resources leave play, at
    the ratio x. Then g cannot fall fast after the seed x, so its mean is large, and the plain
    harmonic ladder holds it to x. *)

From Coq Require Import Classical_Prop.
From Coq Require Import Znat.
From Matchproof Require Export LeavingLimit EveryPerturbation.
From Matchproof Require Conditions.

Section Resisting.
Variables (g : R -> R) (Hg : perturbation g) (x : R) (Hx : 0 < x < 1) (Hsign : 0 < g x).

Local Notation mass := (RInt g 0).
Local Notation inverse := (fun z => / g z).

Local Lemma part_integrable f a b : perturbation f -> 0 <= a <= b -> b <= 1 -> ex_RInt f a b.
Proof. intros Hf%perturbation_integrable Ha Hb. apply ex_RInt_part; [exact Hf | lra..]. Qed.

Local Lemma head_positive z : 0 <= z <= x -> 0 < g z.
Proof. intros Hz. apply (Rlt_le_trans _ _ _ Hsign), Hg; lra. Qed.

Local Lemma head_integrable a b : 0 <= a <= b -> b <= x -> ex_RInt inverse a b.
Proof.
  intros Ha Hb. apply (ex_RInt_Chasles_2 inverse 0); [lra|].
  apply (ex_RInt_Chasles_1 inverse 0 b x); [lra | apply inverse_integrable; trivial; lra].
Qed.

Local Lemma mass_step a b : 0 <= a <= b -> b <= 1 -> mass a + (b - a) * g b <= mass b.
Proof.
  intros Ha Hb. rewrite <- (RInt_RChasles g 0 a b) by (apply part_integrable; trivial; lra).
  apply Rplus_le_compat_l, (RInt_between g a b _ (g a)); [lra | now apply part_integrable |].
  intros z Hz. split; apply Hg; lra.
Qed.

(** * One ladder *)

Local Lemma above_prefix u top s : 0 <= s <= 1 -> g s < u <= top ->
  mass_above g u <= mass s /\ chance_above g u - mass_above g u / top <= s - mass s / top.
Proof.
  intros Hs Hu. assert (Hleast : 0 <= g s) by (apply (Hg 0); lra).
  pose proof (reaches_perturbation g Hg u) as Hreaches.
  pose proof (cut_perturbation g Hg u) as Hcut. unfold chance_above, mass_above.
  rewrite <- (RInt_RChasles (cut g u) 0 s 1), <- (RInt_RChasles (fun y => reaches u (g y)) 0 s 1)
    by (apply part_integrable; trivial; lra).
  rewrite (RInt_inside (cut g u) (fun _ => 0) s 1),
    (RInt_inside (fun y => reaches u (g y)) (fun _ => 0) s 1), RInt_Rconst
    by (try lra; intros z Hz; pose proof (Hg s z); unfold cut, reaches; rewrite below_true; lra).
  assert (Hint : forall f, perturbation f -> ex_RInt f 0 s)
    by (intros; apply part_integrable; trivial; lra).
  split.
  - enough (RInt (cut g u) 0 s <= mass s) by lra. apply RInt_le; auto; [lra|]. intros z Hz.
    pose proof (Hg 0 z). unfold cut, reaches. destruct below; lra.
  - assert (Hone : ex_RInt (fun _ => 1) 0 s) by apply ex_RInt_const.
    enough (Hle : RInt (fun y => reaches u (g y) - / top * cut g u y) 0 s <=
                  RInt (fun y => 1 - / top * g y) 0 s).
    { rewrite !RInt_Rminus, !RInt_Rmult, RInt_Rconst in Hle by auto using ex_RInt_Rmult. lra. }
    apply RInt_le; auto using ex_RInt_Rminus, ex_RInt_Rmult; [lra|]. intros z Hz.
    unfold cut, reaches. destruct (below_spec (g z) u); [|lra].
    enough (g z / top <= 1) by lra. apply Rle_div_l; lra.
Qed.

(** When the ladder with bids tuned to the seed w, and the cut-off u, holds g below x. *)
Lemma tuned_ladder w s u : 0 <= w <= x -> 0 <= s <= 1 -> g s < u <= g w ->
  u <= mass_above g u -> x * u <= (x - w) * mass s -> s - x < mass s * RInt inverse 0 w ->
  witnessed g x.
Proof.
  intros Hw Hs Hu Henough Htuned Hlarge. pose proof (head_positive w Hw) as Hlevel.
  assert (Hleast : 0 <= g s) by (apply (Hg 0); lra).
  set (v := u / g w). assert (Hcut : v * g w = u) by (unfold v; field; lra).
  assert (Hv : 0 < v <= 1) by (clear - Hcut Hu Hleast; nra).
  assert (Hint : ex_RInt (excess g w v) 0 1) by now apply excess_integrable.
  assert (Hexcess : forall z, excess g w v z <= s - mass s / floored g w z).
  { intros z. apply above_prefix; [exact Hs|]. pose proof (Rmax_r (g z) (g w)) as Hfloor.
    unfold floored. clear - Hfloor Hcut Hv Hu Hlevel. nra. }
  pose proof (head_integrable 0 w ltac:(lra) ltac:(lra)) as Hinverse.
  assert (Hconst : forall (c : R) a b, ex_RInt (fun _ => c) a b) by (intros; apply ex_RInt_const).
  assert (Hmean : RInt (excess g w v) 0 1 <=
    RInt (fun z => s - mass s * / g z) 0 w + RInt (fun _ => s - mass s / g w) w 1).
  { rewrite <- (RInt_RChasles _ 0 w 1) by (apply ex_RInt_part; [exact Hint | lra..]).
    apply Rplus_le_compat; (apply RInt_le; [lra | apply ex_RInt_part; [exact Hint | lra..] | |]);
      auto using ex_RInt_Rminus, ex_RInt_Rmult; intros z Hz; specialize (Hexcess z);
      unfold floored in Hexcess.
    - now rewrite Rmax_left in Hexcess by (apply Hg; lra).
    - now rewrite Rmax_right in Hexcess by (apply Hg; lra). }
  rewrite RInt_Rminus, RInt_Rmult, !RInt_Rconst in Hmean by auto using ex_RInt_Rmult.
  destruct (above_prefix u (g w) s Hs Hu) as [Hmass _]. apply Rinv_0_lt_compat in Hlevel as Hscale.
  apply (leaving_witness g Hg w v); trivial; unfold pace; rewrite ?Hcut; [unfold v; nra | lra |].
  enough (((1 - x) * mass_above g u + x * u) / g w <= (1 - w) * mass s / g w)
    by (unfold v at 2; lra).
  apply Rmult_le_compat_r; [lra|]. clear - Hmass Htuned Hx. nra.
Qed.

(** * How far g is from a constant before x *)

Hypothesis Hscaled : RInt inverse 0 x = 1 :> R.

Let spread := mass x / x ^ 2 - 1.

Local Lemma mass_spread : mass x = x ^ 2 * (1 + spread) :> R /\ 0 <= spread.
Proof.
  split; [unfold spread; symmetry; field; lra|].
  pose proof (head_times_inverse g Hg x Hx Hsign) as Hsquare.
  rewrite Hscaled in Hsquare. unfold spread. enough (1 <= mass x / x ^ 2) by lra.
  apply Rle_div_r; nra.
Qed.

Local Lemma head_tangent c a b : 0 <= a <= b -> b <= x ->
  2 * c * (b - a) <= RInt g a b + c ^ 2 * RInt inverse a b.
Proof.
  intros Ha Hb. pose proof (head_integrable a b Ha Hb) as Hinverse.
  pose proof (part_integrable g a b Hg Ha ltac:(lra)) as Hint.
  rewrite Rmult_comm, <- RInt_Rconst, <- RInt_Rmult, <- RInt_Rplus by auto using ex_RInt_Rmult.
  apply RInt_le; [lra | apply ex_RInt_const | auto using ex_RInt_Rplus, ex_RInt_Rmult |].
  intros z Hz. pose proof (head_positive z ltac:(lra)).
  replace (g z + _) with (2 * c + (g z - c) ^ 2 / g z) by (field; lra).
  pose proof (Rdiv_le_0_compat _ (g z) (pow2_ge_0 (g z - c))). lra.
Qed.

(** Cauchy and Schwarz on both sides of the seed q·x. *)
Lemma head_share q k : 0 <= q <= 1 -> 0 < k ->
  q - k <= (1 - k + spread / (4 * k)) * RInt inverse 0 (q * x).
Proof.
  intros Hq Hk. destruct mass_spread as [Hmass Hspread]. assert (Hw : 0 <= q * x <= x) by nra.
  set (e := spread / (4 * k)). assert (He : 0 <= e) by (apply Rdiv_le_0_compat; lra).
  replace spread with (4 * k * e) in Hmass by (unfold e; field; lra).
  pose proof (head_tangent (x * (1 + 2 * e)) 0 (q * x) ltac:(lra) ltac:(lra)) as Hbefore.
  pose proof (head_tangent (x * (1 - 2 * k)) (q * x) x Hw ltac:(lra)) as Hafter.
  rewrite <- (RInt_RChasles g 0 (q * x) x) in Hmass by (apply part_integrable; trivial; lra).
  pose proof Hscaled as Hsum.
  rewrite <- (RInt_RChasles _ 0 (q * x) x) in Hsum by (apply head_integrable; lra).
  replace (RInt inverse (q * x) x) with (1 - RInt inverse 0 (q * x)) in Hafter by lra.
  apply (Rmult_le_reg_l (4 * x ^ 2 * (e + k))); [apply Rmult_lt_0_compat; nra | lra].
Qed.

Local Lemma head_high w : 0 <= w <= x -> x - w <= g w /\ 0 <= RInt inverse 0 w.
Proof.
  intros Hw. pose proof (head_positive w Hw) as Hlevel.
  assert (Hbefore : 0 <= RInt inverse 0 w).
  { apply RInt_ge_0; [lra | apply head_integrable; lra |]. intros z Hz.
    apply Rlt_le, Rinv_0_lt_compat, head_positive. lra. }
  split; [|exact Hbefore].
  destruct (RInt_between inverse w x (/ g w) (/ g x)) as [Hafter _];
    [lra | apply head_integrable; lra | |].
  { intros z Hz. split; apply Rinv_le_contravar; (apply head_positive || apply Hg); lra. }
  pose proof Hscaled as Hsum.
  rewrite <- (RInt_RChasles _ 0 w x) in Hsum by (apply head_integrable; lra).
  rewrite <- (Rmult_1_l (g w)). apply Rle_div_l; lra.
Qed.

Hypothesis Hrange : 1 / 2 <= x <= 0.585.

(** Below x²·(1 − spread), the part of g's mean that is earned above a level reaches it. *)
Lemma enough_above u : u <= x ^ 2 * (1 - spread) -> u <= mass_above g u.
Proof.
  intros Hu. destruct mass_spread as [Hmass Hspread]. pose proof (cut_perturbation g Hg u) as Hcut.
  unfold mass_above. rewrite <- (RInt_RChasles _ 0 x 1) by (apply part_integrable; trivial; lra).
  assert (Htail : 0 <= RInt (cut g u) x 1).
  { apply RInt_ge_0; [lra | apply part_integrable; trivial; lra | intros; apply (Hcut 0); lra]. }
  pose proof (head_integrable 0 x ltac:(lra) ltac:(lra)) as Hinverse.
  pose proof (part_integrable g 0 x Hg ltac:(lra) ltac:(lra)) as Hint.
  assert (Hconst : ex_RInt (fun _ => 4 * x) 0 x) by apply ex_RInt_const.
  enough (Hhead : RInt (fun z => 4 * x - g z - 2 * x ^ 2 * / g z) 0 x <= RInt (cut g u) 0 x).
  { rewrite !RInt_Rminus, RInt_Rconst, RInt_Rmult, Hscaled in Hhead
      by auto using ex_RInt_Rminus, ex_RInt_Rmult. lra. }
  apply RInt_le; auto using ex_RInt_Rminus, ex_RInt_Rmult;
    [lra | apply part_integrable; trivial; lra |].
  intros z Hz. pose proof (head_positive z ltac:(lra)) as Hlevel.
  enough ((4 * x - g z - cut g u z) * g z <= 2 * x ^ 2) as Hle%Rle_div_r by lra.
  unfold cut, reaches. destruct (below_spec (g z) u) as [Hlow|_].
  - assert (Hsmall : g z <= 0.585 * x) by (clear - Hlow Hu Hspread Hrange; nra).
    clear - Hsmall Hrange. nra.
  - pose proof (pow2_ge_0 (g z - x)). lra.
Qed.

(** * The mean grows after x *)

Hypotheses (Hresists : ~ witnessed g x) (Hmean : mass 1 <= 1 - x).

(** A g that resists the ladders is high after x, in proportion to its integral so far. *)
Lemma tail_high t u : 0 < t <= 1 - x -> u <= x ^ 2 * (1 - spread) ->
  u < (1 - t / 4) * (mass (x + t) - t) - spread -> u <= g (x + t).
Proof.
  intros Ht Hsmall%enough_above Hu. apply Rnot_lt_le. intros Hlow. apply Hresists.
  assert (Hleast : 0 <= g (x + t)) by (apply (Hg 0); lra). destruct mass_spread as [_ Hspread].
  assert (Hmost : mass (x + t) <= x).
  { pose proof (mass_step (x + t) 1 ltac:(lra) ltac:(lra)) as Hstep.
    assert (Hlast : 0 <= g 1) by (apply (Hg 0); lra). clear - Hstep Hlast Hmean Ht Hrange. nra. }
  set (m := mass (x + t) : R) in *.
  assert (Hm : 0 < u < m) by (assert (0 < m - t) by nra; nra).
  set (q := 1 - u / m). assert (Hshare : u = (1 - q) * m) by (unfold q; field; lra).
  assert (Hq : 0 <= q <= 1) by (clear - Hshare Hm; nra). assert (Hw : 0 <= q * x <= x) by nra.
  destruct (head_high _ Hw) as [Hhigh Hbefore].
  apply (tuned_ladder (q * x) (x + t) u); trivial; fold m; [lra | nra | nra |].
  pose proof (head_share q (t / 4) Hq ltac:(lra)) as Hcauchy.
  replace (4 * (t / 4)) with t in Hcauchy by field.
  assert (Hrate : 0 <= spread / t) by (apply Rdiv_le_0_compat; lra).
  assert (Hunit : spread / t * t = spread) by (field; lra).
  apply (Rmult_le_compat_l m) in Hcauchy; [|lra].
  apply (Rmult_lt_reg_l (1 - t / 4 + spread / t)); lra.
Qed.

(** [curve] lies below Euler's solution of y′ = (1 − t/4)·y − 1 from x², in steps of h. *)
Variables (curve slope : R -> R) (h : R) (Hh : 0 < h) (Hstart : curve 0 <= x ^ 2).
Hypothesis Hcurve : forall t, 0 <= t <= 1 - x -> curve (t + h) <= curve t + h * slope t /\
  slope t <= x ^ 2 - 1 /\ slope t < (1 - (t + h) / 4) * (curve t - h) - 1.

(** After n steps, the integral of g is still ahead of the curve. *)
Lemma mass_above_curve n : INR n * h <= 1 - x ->
  (1 + spread) * curve (INR n * h) <= mass (x + INR n * h) - INR n * h.
Proof.
  destruct mass_spread as [Hmass Hspread]. induction n as [|n IH]; intros Hend.
  { simpl INR. rewrite Rmult_0_l, Rplus_0_r, Hmass. nra. }
  replace (INR (S n) * h) with (INR n * h + h) in * by (rewrite S_INR; ring).
  assert (Ht : 0 <= INR n * h) by (pose proof (pos_INR n); nra). set (t := INR n * h) in *.
  specialize (IH ltac:(lra)). destruct (Hcurve t) as (Hnext & Hsteep & Hslope); [lra|].
  pose proof (mass_step (x + t) (x + (t + h)) ltac:(lra) ltac:(lra)) as Hstep.
  enough (Hhigh : (1 + spread) * slope t + 1 <= g (x + (t + h))).
  { apply (Rmult_le_compat_l (1 + spread)) in Hnext; [|lra].
    apply (Rmult_le_compat_l h) in Hhigh; lra. }
  apply tail_high; [lra | |].
  - assert (Hsquare : x ^ 2 <= 1 / 2) by (clear - Hrange; nra). clear - Hsquare Hsteep Hspread. nra.
  - assert (Hleast : 0 <= g (x + (t + h))) by (apply (Hg 0); lra).
    assert (Hgrown : (1 + spread) * (curve t - h) <= mass (x + (t + h)) - (t + h))
      by (clear - IH Hstep Hleast Hh Hspread; nra).
    apply (Rmult_le_compat_l (1 - (t + h) / 4)) in Hgrown; [|lra].
    apply (Rmult_lt_compat_l (1 + spread)) in Hslope; lra.
Qed.

Local Lemma curve_ends_low n : INR n * h = 1 - x -> curve (1 - x) <= 0.
Proof.
  intros Hend. pose proof (mass_above_curve n ltac:(lra)) as Hlast.
  destruct mass_spread as [_ Hspread]. rewrite Hend, Rplus_minus in Hlast.
  clear - Hlast Hspread Hmean. nra.
Qed.

End Resisting.

Local Lemma scaled_bound g : perturbation g -> 0 < g 0.5849 ->
  RInt (fun z => / g z) 0 0.5849 = 1 :> R -> witnessed g 0.585.
Proof.
  intros Hg Hsign Hscaled. destruct (Rle_dec (RInt g 0 1) (1 - 0.5849)) as [Hmean|Hlarge].
  2: { apply (ladder_bound g Hg 0.5849); rewrite ?Hscaled; lra. }
  destruct (classic (witnessed g 0.5849)) as [(G & HG & HOPT & Hbelow)|Hresists].
  { exists G. split; [exact HG | lra]. }
  set (curve t := 0.5849 ^ 2 - 0.658 * t - 0.372 * t ^ 2 - 0.066 * t ^ 3).
  enough (curve (1 - 0.5849) <= 0) by (unfold curve in *; lra).
  apply (curve_ends_low g Hg 0.5849) with (n := Z.to_nat 41510) (h := 0.00001)
    (slope := fun t => - 0.658 - 0.744 * t - 0.198 * t ^ 2); trivial; unfold curve; try lra.
  - intros t [Ht _]. pose proof (pow2_ge_0 t). pose proof (pow2_ge_0 (t - 0.19)) as Hnear.
    pose proof (Rmult_le_pos _ _ Ht Hnear) as Honce. pose proof (Rmult_le_pos _ _ Ht Honce). lra.
  - rewrite INR_IZR_INZ, Z2Nat.id by easy. lra.
Qed.

(** Every perturbation has an instance on which it earns less than 0.585 of OPT in order. *)
Theorem every_perturbation_585 : forall g, perturbation g ->
  exists G, stochastic G /\ OPT_in_order G > 0 /\ ALG_with g G < 0.585 * OPT_in_order G.
Proof.
  intros g Hg. destruct (Hg 0.5849 0.5849) as [[Hsign|Hzero] _]; try lra.
  2: { apply (vanishing_bound g Hg 0.5849); lra. }
  pose proof (inverse_integrable g Hg 0.5849 ltac:(lra) Hsign) as Hint.
  pose proof (head_times_inverse g Hg 0.5849 ltac:(lra) Hsign) as Hsquare.
  pose proof (mass_step g Hg 0 0.5849 ltac:(lra) ltac:(lra)) as Hmass.
  rewrite RInt_point in Hmass. change (@zero _) with 0 in Hmass.
  set (c := RInt (fun z => / g z) 0 0.5849 : R) in *. assert (Hc : 0 < c) by nra.
  destruct (scaled_bound (fun y => c * g y)) as (G & HG); [|nra| |].
  - intros y z Hy Hyz Hz. specialize (Hg y z Hy Hyz Hz). nra.
  - rewrite (RInt_inside _ (fun z => / c * / g z)), RInt_Rmult; trivial;
      [now apply Rinv_l, Rgt_not_eq | lra | intros; apply Rinv_mult].
  - exists G. now rewrite Conditions.scale_plays_no_part in HG.
Qed.
