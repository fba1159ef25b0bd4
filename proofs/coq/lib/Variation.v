(** Integrals over [0, 1]. A function of bounded variation has one, and its mean on a grid of K
    points is within the variation over K of it. *)

From Matchproof Require Export Sums.

Implicit Types f h : R -> R.

(** Coquelicot's lemmas, for real functions. *)

(** The sum of two integrable functions is integrable. *)
Lemma ex_RInt_Rplus f h a b : ex_RInt f a b -> ex_RInt h a b -> ex_RInt (fun z => f z + h z) a b.
Proof. exact (ex_RInt_plus f h a b). Qed.

(** The difference of two integrable functions is integrable. *)
Lemma ex_RInt_Rminus f h a b : ex_RInt f a b -> ex_RInt h a b -> ex_RInt (fun z => f z - h z) a b.
Proof. exact (ex_RInt_minus f h a b). Qed.

(** A multiple of an integrable function is integrable. *)
Lemma ex_RInt_Rmult c f a b : ex_RInt f a b -> ex_RInt (fun z => c * f z) a b.
Proof. exact (ex_RInt_scal f a b c). Qed.

(** The integral of a sum is the sum of the integrals. *)
Lemma RInt_Rplus f h a b : ex_RInt f a b -> ex_RInt h a b ->
  RInt (fun z => f z + h z) a b = RInt f a b + RInt h a b :> R.
Proof. exact (RInt_plus f h a b). Qed.

(** The integral of a difference is the difference of the integrals. *)
Lemma RInt_Rminus f h a b : ex_RInt f a b -> ex_RInt h a b ->
  RInt (fun z => f z - h z) a b = RInt f a b - RInt h a b :> R.
Proof. exact (RInt_minus f h a b). Qed.

(** A constant factor comes out of an integral. *)
Lemma RInt_Rmult c f a b : ex_RInt f a b -> RInt (fun z => c * f z) a b = c * RInt f a b :> R.
Proof. exact (RInt_scal f a b c). Qed.

(** The integral of a constant is the length of the interval times the constant. *)
Lemma RInt_Rconst (c : R) a b : RInt (fun _ => c) a b = (b - a) * c :> R.
Proof. exact (RInt_const a b c). Qed.

(** The integrals over two intervals that meet add up. *)
Lemma RInt_RChasles f a b c : ex_RInt f a b -> ex_RInt f b c ->
  RInt f a b + RInt f b c = RInt f a c.
Proof. exact (RInt_Chasles f a b c). Qed.

(** Functions that agree inside an interval have the same integral over it. *)
Lemma RInt_inside f h a b : a <= b -> (forall z, a < z < b -> f z = h z) ->
  RInt f a b = RInt h a b :> R.
Proof. intros Hab Heq. apply RInt_ext. now rewrite Rmin_left, Rmax_right. Qed.

(** A function that agrees with an integrable one inside an interval is integrable. *)
Lemma ex_RInt_inside f h a b : a <= b -> (forall z, a < z < b -> f z = h z) ->
  ex_RInt f a b -> ex_RInt h a b.
Proof. intros Hab Heq. apply ex_RInt_ext. now rewrite Rmin_left, Rmax_right. Qed.

(** A function that is integrable on [0, 1] is so on each interval within it. *)
Lemma ex_RInt_part f a b : ex_RInt f 0 1 -> 0 <= a -> a <= b -> b <= 1 -> ex_RInt f a b.
Proof.
  intros Hf Ha Hab Hb. apply (ex_RInt_Chasles_2 f 0); [lra|].
  apply (ex_RInt_Chasles_1 f 0 b 1); [lra | exact Hf].
Qed.

(** A finite sum of integrable functions is integrable. *)
Lemma ex_RInt_sum k (f : nat -> R -> R) a b : (forall j, (j < k)%nat -> ex_RInt (f j) a b) ->
  ex_RInt (fun z => sum k (fun j => f j z)) a b.
Proof.
  induction k as [|k IH]; intros Hf; simpl; [apply ex_RInt_const | apply ex_RInt_Rplus; auto].
Qed.

(** An integral and a finite sum may be swapped. *)
Lemma RInt_sum k (f : nat -> R -> R) a b : (forall j, (j < k)%nat -> ex_RInt (f j) a b) ->
  RInt (fun z => sum k (fun j => f j z)) a b = sum k (fun j => RInt (f j) a b) :> R.
Proof.
  induction k as [|k IH]; intros Hf; simpl.
  - rewrite RInt_Rconst. ring.
  - rewrite RInt_Rplus, IH; auto using ex_RInt_sum.
Qed.

(** Bounds on a function inside an interval bound its integral. *)
Lemma RInt_between f a b lo hi : a <= b -> ex_RInt f a b ->
  (forall z, a < z < b -> lo <= f z <= hi) -> (b - a) * lo <= RInt f a b <= (b - a) * hi.
Proof.
  intros Hab Hf Hrange. rewrite <- !RInt_Rconst.
  split; apply RInt_le; auto using ex_RInt_const; apply Hrange.
Qed.

(** * Monotone functions *)

Definition rising f := forall a b, 0 <= a -> a <= b -> b <= 1 -> f a <= f b.

(** A rising function is below c before some point, and at least c after it. *)
Lemma rising_threshold f c : rising f -> exists s, 0 <= s <= 1 /\
  (forall z, 0 < z < s -> f z < c) /\ (forall z, s < z < 1 -> c <= f z).
Proof.
  intros Hf. set (low := fun z => z = 0 \/ 0 <= z <= 1 /\ f z < c).
  assert (Hlow : forall z, low z -> z <= 1) by (intros z [|[]]; lra).
  assert (H0 : low 0) by now left.
  pose proof (sup_spec low (fun z => z) 0 1 H0 Hlow) as Hs.
  exists (sup low (fun z => z)). split; [exact Hs|]. split; intros z Hz.
  - apply Rnot_le_lt. intros Hhigh.
    enough (sup low (fun z => z) <= z) by lra.
    apply (sup_spec low (fun z => z) 0 z H0). intros b [|[Hb Hfb]]; [lra|].
    apply Rnot_lt_le. intros Hzb. specialize (Hf z b). lra.
  - apply Rnot_lt_le. intros Hfz.
    enough (z <= sup low (fun z => z)) by lra.
    apply (sup_spec low (fun z => z) z 1); [right; lra | exact Hlow].
Qed.

Local Lemma ex_RInt_level f c : rising f -> ex_RInt (fun z => if below (f z) c then 0 else 1) 0 1.
Proof.
  intros Hf. destruct (rising_threshold f c Hf) as (s & Hs & Hlow & Hhigh).
  apply ex_RInt_Chasles with s.
  - apply (ex_RInt_inside (fun _ => 0)); [lra | | apply ex_RInt_const].
    intros z Hz. now rewrite below_true by auto.
  - apply (ex_RInt_inside (fun _ => 1)); [lra | | apply ex_RInt_const].
    intros z Hz. now rewrite below_false by auto.
Qed.

Local Lemma count_levels d x k : 0 < d -> 0 <= x ->
  let count := d * sum k (fun j => if below x (INR (S j) * d) then 0 else 1) in
  count <= x /\ (count = INR k * d \/ x < count + d /\ x < INR k * d).
Proof.
  intros Hd Hx. induction k as [|k IH]; [simpl; lra|]. cbn [sum]. cbv zeta in *.
  set (count := sum k _) in *. rewrite S_INR.
  destruct (below_spec x ((INR k + 1) * d)); lra.
Qed.

(** c/(k + 1) is below any positive d for all large k. *)
Lemma unit_fraction_small c d : 0 < d -> exists K, forall k, (K <= k)%nat -> c / INR (S k) < d.
Proof.
  intros Hd. destruct (is_lim_seq_INR (fun x => c / d < x)) as [K HK]; [now exists (c / d)|].
  exists K. intros k Hk%HK%Rlt_div_l; [|exact Hd].
  pose proof (pos_INR k). rewrite S_INR. apply Rlt_div_l; nra.
Qed.

(** A rising function is a uniform limit of sums of its level sets. *)
Lemma rising_integrable f : rising f -> ex_RInt f 0 1.
Proof.
  intros Hf. set (clamp := fun z => Rmax 0 (Rmin z 1)).
  assert (Hclamp : forall z, 0 <= clamp z <= 1).
  { intros z. unfold clamp, Rmax, Rmin. repeat destruct Rle_dec; lra. }
  assert (Hinside : forall z, 0 <= z <= 1 -> clamp z = z).
  { intros z Hz. unfold clamp, Rmax, Rmin. repeat destruct Rle_dec; lra. }
  set (h := fun z => f (clamp z) - f 0). set (top := f 1 - f 0 + 1).
  assert (Hrange : forall z, 0 <= h z < top).
  { intros z. pose proof (Hclamp z). pose proof (Hf 0 (clamp z)). pose proof (Hf (clamp z) 1).
    unfold h, top. lra. }
  assert (Hh : rising h).
  { intros a b Ha Hab Hb. unfold h. rewrite !Hinside by lra. specialize (Hf a b). lra. }
  apply (ex_RInt_inside (fun z => h z + f 0)); [lra | |].
  { intros z Hz. unfold h. rewrite Hinside; lra. }
  apply ex_RInt_Rplus; [|apply ex_RInt_const].
  set (steps := fun k z => top / INR (S k) *
    sum (S k) (fun j => if below (h z) (INR (S j) * (top / INR (S k))) then 0 else 1)).
  destruct (filterlim_RInt steps 0 1 eventually _ h (fun k => RInt (steps k) 0 1))
    as (area & _ & Harea); [| |now exists area].
  - intros k. apply RInt_correct, ex_RInt_Rmult, ex_RInt_sum. intros j _. now apply ex_RInt_level.
  - apply filterlim_locally. intros eps.
    destruct (unit_fraction_small top eps (cond_pos eps)) as [K HK]. exists K. intros k Hk z.
    change (Rabs (steps k z - h z) < eps). specialize (HK k Hk). specialize (Hrange z).
    assert (Hk0 : 0 < INR (S k)) by (apply lt_0_INR; lia).
    assert (Hd : 0 < top / INR (S k)) by (apply Rdiv_lt_0_compat; lra).
    pose proof (count_levels _ (h z) (S k) Hd (proj1 Hrange)) as Hcount. cbv zeta in Hcount.
    fold (steps k z) in Hcount.
    replace (INR (S k) * (top / INR (S k))) with top in Hcount by (field; lra).
    apply Rabs_def1; lra.
Qed.

(** A perturbation has an integral over [0, 1]. *)
Lemma perturbation_integrable g : perturbation g -> ex_RInt g 0 1.
Proof.
  intros Hg. apply (ex_RInt_inside (fun z => -1 * - g z)); [lra | intros; ring |].
  apply ex_RInt_Rmult, rising_integrable. intros a b Ha Hab Hb. specialize (Hg a b). lra.
Qed.

(** * Bounded variation *)

Definition chain k (z : nat -> R) :=
  (forall j, (j <= k)%nat -> 0 <= z j <= 1) /\ forall j, (j < k)%nat -> z j <= z (S j).
Definition variation_on f k (z : nat -> R) := sum k (fun j => Rabs (f (z (S j)) - f (z j))).
Definition varies f V := forall k z, chain k z -> variation_on f k z <= V.

Local Lemma varies_nonneg f V : varies f V -> 0 <= V.
Proof. intros Hf. apply (Hf 0%nat (fun _ => 0)). split; intros; lra. Qed.

(** A constant has no variation. *)
Lemma varies_const c V : 0 <= V -> varies (fun _ => c) V.
Proof.
  intros HV k z _. unfold variation_on. rewrite sum_zero; [exact HV|].
  intros. now rewrite Rminus_eq_0, Rabs_R0.
Qed.

(** The variation of a rising function is at most its rise. *)
Lemma varies_rising f V : rising f -> f 1 - f 0 <= V -> varies f V.
Proof.
  intros Hf HV k z [Hin Hup]. unfold variation_on.
  rewrite (sum_ext _ _ (fun j => f (z (S j)) - f (z j))).
  - rewrite (sum_telescope k (fun j => f (z j))).
    pose proof (Hin 0%nat (Nat.le_0_l k)). pose proof (Hin k (le_n k)).
    pose proof (Hf 0 (z 0%nat)). pose proof (Hf (z k) 1). lra.
  - intros j Hj. apply Rabs_pos_eq.
    enough (f (z j) <= f (z (S j))) by lra. apply Hf; [apply Hin | apply Hup | apply Hin]; lia.
Qed.

(** A function whose changes are bounded by those of two others. *)
Lemma varies_dominated f f1 f2 c1 c2 V1 V2 : 0 <= c1 -> 0 <= c2 -> varies f1 V1 -> varies f2 V2 ->
  (forall a b, 0 <= a <= 1 -> 0 <= b <= 1 ->
     Rabs (f b - f a) <= c1 * Rabs (f1 b - f1 a) + c2 * Rabs (f2 b - f2 a)) ->
  varies f (c1 * V1 + c2 * V2).
Proof.
  intros Hc1 Hc2 H1 H2 Hstep k z Hz. specialize (H1 k z Hz). specialize (H2 k z Hz).
  enough (variation_on f k z <= c1 * variation_on f1 k z + c2 * variation_on f2 k z) by nra.
  unfold variation_on. rewrite <- !sum_scal, <- sum_plus.
  apply sum_le. intros j Hj. apply Hstep; apply Hz; lia.
Qed.

(** Functions that agree on [0, 1] have the same variation. *)
Lemma varies_ext f h V : (forall z, 0 <= z <= 1 -> f z = h z) -> varies f V -> varies h V.
Proof.
  intros Heq Hf k z Hz. eapply Rle_trans; [|exact (Hf k z Hz)].
  apply sum_le. intros j Hj. rewrite !Heq by (apply Hz; lia). lra.
Qed.

(** The variation of a falling function is at most its fall. *)
Lemma varies_falling f V : rising (fun z => - f z) -> f 0 - f 1 <= V -> varies f V.
Proof.
  intros Hf HV k z Hz. eapply Rle_trans; [|apply (varies_rising _ V Hf ltac:(lra) k z Hz)].
  apply sum_le. intros j _. rewrite Rabs_minus_sym. right. f_equal. ring.
Qed.

(** The variation up to x rises by at least as much as f changes. *)
Lemma running_variation f V : varies f V -> exists total, total 1 - total 0 <= V /\
  forall a b, 0 <= a -> a <= b -> b <= 1 -> Rabs (f b - f a) <= total b - total a.
Proof.
  intros Hf. set (ends := fun x '(k, z) => chain k z /\ z k = x :> R).
  set (size := fun '(k, z) => variation_on f k z).
  assert (Hpoint : forall x, 0 <= x <= 1 -> ends x (0%nat, fun _ => x)).
  { intros x Hx. repeat split; intros; lra. }
  assert (Hbound : forall x c, ends x c -> size c <= V) by (intros x [k z] [Hz _]; now apply Hf).
  exists (fun x => sup (ends x) size). split.
  - pose proof (sup_spec _ size _ V (Hpoint 0 ltac:(lra)) (Hbound 0)) as H0.
    pose proof (sup_spec _ size _ V (Hpoint 1 ltac:(lra)) (Hbound 1)) as H1.
    change (size (0%nat, _)) with 0 in H0. lra.
  - intros a b Ha Hab Hb.
    enough (sup (ends a) size <= sup (ends b) size - Rabs (f b - f a)) by lra.
    apply (sup_spec _ size _ _ (Hpoint a ltac:(lra))). intros [k z] [[Hin Hup] Hend].
    assert (Hlonger : ends b (S k, update z (S k) b)).
    { split; [split | apply update_same]; intros j Hj; unfold update.
      - destruct (Nat.eqb_spec j (S k)); [lra | apply Hin; lia].
      - destruct (Nat.eqb_spec j (S k)), (Nat.eqb_spec (S j) (S k)) as [[= ->]|];
          [lia | lia | lra | apply Hup; lia]. }
    destruct (sup_spec _ size _ V Hlonger (Hbound b)) as [Hle _].
    change (size (S k, ?u)) with (variation_on f k u + Rabs (f (u (S k)) - f (u k))) in Hle.
    rewrite update_same, update_other, Hend in Hle by lia.
    replace (variation_on f k (update z (S k) b)) with (size (k, z)) in Hle; [lra|].
    apply sum_ext. intros j Hj. now rewrite !update_other by lia.
Qed.

(** A function of bounded variation is integrable. *)
Lemma varies_integrable f V : varies f V -> ex_RInt f 0 1.
Proof.
  intros (total & _ & Htotal)%running_variation.
  apply (ex_RInt_inside (fun z => total z - (total z - f z))); [lra | intros; ring |].
  apply ex_RInt_Rminus; apply rising_integrable; intros a b Ha Hab Hb;
    specialize (Htotal a b Ha Hab Hb); apply Rabs_le_between in Htotal; lra.
Qed.

Definition grid_mean K f := / INR K * sum K (fun j => f (INR j / INR K)).

Local Lemma grid_point j K : (0 < K)%nat -> (j <= K)%nat -> 0 <= INR j / INR K <= 1.
Proof.
  intros HK%lt_0_INR Hj%le_INR. pose proof (pos_INR j).
  split; [apply Rle_div_r | apply Rle_div_l]; lra.
Qed.

(** The mean on a grid of K points is within the variation over K of the integral. *)
Lemma grid_mean_close f V K : varies f V -> (0 < K)%nat ->
  Rabs (RInt f 0 1 - grid_mean K f) <= V / INR K.
Proof.
  intros Hf HK. pose proof (varies_integrable f V Hf) as Hint.
  destruct (running_variation f V Hf) as (total & HV & Htotal).
  pose proof (lt_0_INR K HK) as HK0. pose proof (Rinv_0_lt_compat _ HK0) as Hwidth.
  assert (Hupto : forall k, (k <= K)%nat ->
    Rabs (RInt f 0 (INR k / INR K) - / INR K * sum k (fun j => f (INR j / INR K)))
    <= / INR K * (total (INR k / INR K) - total 0)).
  { induction k as [|k IH]; intros Hk.
    - simpl. replace (0 / INR K) with 0 by (field; lra). rewrite RInt_point.
      change zero with 0. apply Rabs_le. lra.
    - specialize (IH ltac:(lia)). cbn [sum].
      pose proof (grid_point k K HK ltac:(lia)) as Ha. pose proof (grid_point (S k) K HK Hk) as Hb.
      assert (Hgap : INR (S k) / INR K - INR k / INR K = / INR K) by (rewrite S_INR; field; lra).
      set (a := INR k / INR K) in *. set (b := INR (S k) / INR K) in *.
      rewrite <- (RInt_RChasles f 0 a b) by (apply ex_RInt_part; trivial; lra).
      assert (Hpiece : (b - a) * (f a - (total b - total a)) <= RInt f a b
                       <= (b - a) * (f a + (total b - total a))).
      { apply RInt_between; [lra | apply ex_RInt_part; trivial; lra |]. intros z Hz.
        assert (H1 : Rabs (f z - f a) <= total z - total a) by (apply Htotal; lra).
        assert (H2 : Rabs (f b - f z) <= total b - total z) by (apply Htotal; lra).
        apply Rabs_le_between in H1, H2. lra. }
      rewrite Hgap in Hpiece. apply Rabs_le_between in IH. apply Rabs_le. lra. }
  specialize (Hupto K (le_n K)). replace (INR K / INR K) with 1 in Hupto by (field; lra).
  unfold grid_mean, Rdiv at 2. nra.
Qed.

(** Two integrals may be swapped, as each is close to a finite sum. *)
Lemma RInt_swap (F : R -> R -> R) V :
  (forall b, 0 <= b <= 1 -> varies (fun a => F a b) V) ->
  (forall a, 0 <= a <= 1 -> ex_RInt (F a) 0 1) ->
  varies (fun a => RInt (F a) 0 1) V -> ex_RInt (fun b => RInt (fun a => F a b) 0 1) 0 1 ->
  RInt (fun a => RInt (F a) 0 1) 0 1 = RInt (fun b => RInt (fun a => F a b) 0 1) 0 1 :> R.
Proof.
  intros Hrows Hcolumns Houter Hother. apply cond_eq. intros eps Heps.
  destruct (unit_fraction_small (2 * V) eps Heps) as [K HK]. specialize (HK K (le_n K)).
  assert (HK0 : (0 < S K)%nat) by lia.
  assert (Hterms : forall j, (j < S K)%nat -> ex_RInt (F (INR j / INR (S K))) 0 1).
  { intros j Hj. apply Hcolumns, grid_point; lia. }
  pose proof (grid_mean_close _ V (S K) Houter HK0) as Hleft.
  assert (Hright : (1 - 0) * - (V / INR (S K)) <=
    RInt (fun b => RInt (fun a => F a b) 0 1 - grid_mean (S K) (fun a => F a b)) 0 1
    <= (1 - 0) * (V / INR (S K))).
  { apply RInt_between; [lra | apply ex_RInt_Rminus, ex_RInt_Rmult, ex_RInt_sum; assumption |].
    intros b Hb. apply Rabs_le_between, grid_mean_close; [apply Hrows; lra | exact HK0]. }
  unfold grid_mean in *. pose proof (ex_RInt_sum _ _ 0 1 Hterms) as Hsum.
  rewrite (RInt_Rminus _ _ 0 1 Hother (ex_RInt_Rmult _ _ 0 1 Hsum)) in Hright.
  rewrite (RInt_Rmult _ _ 0 1 Hsum), (RInt_sum _ _ 0 1 Hterms) in Hright.
  apply Rabs_le_between in Hleft. apply Rabs_def1; lra.
Qed.

(** Integrating over one argument keeps a bound on the variation in the other. *)
Lemma varies_RInt (F : R -> R -> R) V :
  (forall b, 0 <= b <= 1 -> varies (fun a => F a b) V) ->
  (forall a, 0 <= a <= 1 -> ex_RInt (F a) 0 1) -> varies (fun a => RInt (F a) 0 1) V.
Proof.
  intros Hrows Hcolumns k z Hz.
  assert (Hends : forall j, (j <= k)%nat -> ex_RInt (F (z j)) 0 1)
    by (intros; now apply Hcolumns, Hz).
  assert (Hstep : forall j, (j < k)%nat -> ex_RInt (fun b => F (z (S j)) b - F (z j) b) 0 1).
  { intros j Hj. apply ex_RInt_Rminus; apply Hends; lia. }
  assert (Habs : forall j, (j < k)%nat -> ex_RInt (fun b => Rabs (F (z (S j)) b - F (z j) b)) 0 1).
  { intros j Hj. exact (ex_RInt_norm _ 0 1 (Hstep j Hj)). }
  apply Rle_trans with (RInt (fun b => variation_on (fun a => F a b) k z) 0 1).
  - unfold variation_on. rewrite (RInt_sum k _ 0 1 Habs). apply sum_le. intros j Hj.
    rewrite <- RInt_Rminus by (apply Hends; lia). apply abs_RInt_le; [lra | auto].
  - replace V with (RInt (fun _ => V) 0 1 : R) by (rewrite RInt_Rconst; ring).
    apply RInt_le; [lra | exact (ex_RInt_sum k _ 0 1 Habs) | apply ex_RInt_const |].
    intros b Hb. apply Hrows; [lra | exact Hz].
Qed.
