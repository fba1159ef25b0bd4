(** Numbers and integrals of the paper's perturbation. The bounds come from Taylor's formula, in
    rational arithmetic. *)

From Coq Require Export Factorial.
From Matchproof Require Export Perturbed.

Fixpoint taylor_term (x : R) k := match k with 0%nat => 1 | S j => taylor_term x j * x / INR k end.

Local Lemma taylor_term_eq x k : taylor_term x k = x ^ k / INR (fact k).
Proof.
  induction k as [|k IH]; [simpl; lra|]. cbn [taylor_term pow]. rewrite IH, fact_simpl, mult_INR.
  field. split; [apply INR_fact_neq_0 | now apply not_0_INR].
Qed.

(** On (0, 1], exp exceeds its Taylor sum by between 0 and 3 times the next term. *)
Lemma exp_taylor k x : 0 < x <= 1 ->
  sum (S k) (taylor_term x) <= exp x <= sum (S k) (taylor_term x) + 3 * taylor_term x (S k).
Proof.
  intros Hx. assert (Hderive : forall j z, Derive_n exp j z = exp z).
  { intros j z. apply is_derive_n_unique, is_derive_n_exp. }
  destruct (Taylor_Lagrange exp k 0 x) as (z & Hz & ->); [lra| |].
  { intros z _ [|j] _; [exact I|]. eexists. apply (is_derive_n_exp (S j)). }
  rewrite Rminus_0_r, Hderive, <- taylor_term_eq.
  replace (sum_f_R0 _ k) with (sum (S k) (taylor_term x)).
  - assert (0 < taylor_term x (S k)).
    { rewrite taylor_term_eq. apply Rdiv_lt_0_compat; [apply pow_lt; lra | apply INR_fact_lt_0]. }
    pose proof (exp_pos z). pose proof (exp_le z 1). pose proof exp_le_3. nra.
  - induction k as [|k IH]; [simpl; rewrite exp_0; lra|].
    cbn [sum_f_R0]. rewrite <- IH, Hderive, exp_0, <- taylor_term_eq. cbn [sum]. ring.
Qed.

(** The k-th term at n/d and the sum before it, in units of 1/unit. Each term is rounded down. *)
Fixpoint rounded_taylor (unit n d : Z) k : Z * Z :=
  match k with
  | 0%nat => (unit, 0%Z)
  | S j => let (term, total) := rounded_taylor unit n d j in
           (term * n / (d * Z.of_nat k), total + term)%Z
  end.

Local Lemma rounded_taylor_close unit n d k : (0 < n <= d)%Z ->
  let x := IZR n / IZR d in let (term, total) := rounded_taylor unit n d k in
  IZR term <= IZR unit * taylor_term x k <= IZR term + INR k /\
  IZR total <= IZR unit * sum k (taylor_term x) <= IZR total + INR k * INR k.
Proof.
  intros Hnd x. assert (Hd : 0 < IZR n <= IZR d) by (split; [apply IZR_lt | apply IZR_le]; lia).
  induction k as [|k IH]; [simpl; lra|]. cbn [rounded_taylor sum taylor_term].
  destruct (rounded_taylor unit n d k) as [term total]. pose proof (pos_INR k) as Hk.
  split; [|rewrite plus_IZR, S_INR; lra]. set (next := (_ / _)%Z).
  assert (Hnext : (next * (d * Z.of_nat (S k)) <= term * n <= (next + 1) * (d * Z.of_nat (S k)))%Z).
  { pose proof (Z.div_mod (term * n) (d * Z.of_nat (S k))) as Hwhole. fold next in Hwhole.
    pose proof (Z.mod_pos_bound (term * n) (d * Z.of_nat (S k)) ltac:(nia)). lia. }
  destruct Hnext as [Hlow%IZR_le Hhigh%IZR_le].
  rewrite !mult_IZR, <- INR_IZR_INZ, ?plus_IZR, S_INR in *.
  replace (IZR unit * _) with (IZR unit * taylor_term x k * IZR n / (IZR d * (INR k + 1)))
    by (unfold x; field; lra).
  destruct IH as [Hterm _]. set (exact := IZR unit * _) in *.
  split; [apply (Rle_div_r (IZR next)) | apply Rle_div_l]; nra.
Qed.

(** Ten rounded terms enclose exp at a fraction in (0, 1]. *)
Lemma exp_enclosed n d term total : (0 < n <= Z.pos d)%Z ->
  rounded_taylor 10000000000 n (Z.pos d) 10 = (term, total) ->
  IZR total <= 10000000000 * exp (Q2R (QArith_base.Qmake n d)) <= IZR total + 3 * IZR term + 130.
Proof.
  intros Hnd Hrounded. pose proof (rounded_taylor_close 10000000000 n _ 10 Hnd) as Hclose.
  cbv zeta in Hclose. rewrite Hrounded in Hclose. change (Q2R _) with (IZR n / IZR (Z.pos d)).
  assert (Hd : 0 < IZR n <= IZR (Z.pos d)) by (split; [apply IZR_lt | apply IZR_le]; lia).
  assert (Hx : 0 < IZR n / IZR (Z.pos d) <= 1)
    by (split; [apply Rdiv_lt_0_compat | apply Rle_div_l]; lra).
  pose proof (exp_taylor 9 _ Hx). replace (INR 10) with 10 in Hclose by (simpl; lra). lra.
Qed.

(** Proves lo <= exp x <= hi for rationals, where x is 1 or a decimal in (0, 1). *)
Ltac bound_exp x :=
  let q := match x with Q2R ?q => q | 1 => constr:(QArith_base.Qmake 1 1) end in
  match q with QArith_base.Qmake ?n ?d =>
    match eval vm_compute in (rounded_taylor 10000000000 n (Z.pos d) 10) with (?term, ?total) =>
      let H := fresh in
      pose proof (exp_enclosed n d term total ltac:(lia) eq_refl) as H;
      try replace (Q2R (QArith_base.Qmake 1 1)) with 1 in H by lra; lra
    end
  end.

(** decay(y)·e^x = e^x − 1 at x = 1 − y. *)
Lemma decay_times_exp y x : y + x = 1 -> decay y * exp x = exp x - 1.
Proof.
  intros Hsum. unfold decay. rewrite Rmult_minus_distr_r, <- exp_plus.
  replace (y - 1 + x) with 0 by lra. rewrite exp_0. ring.
Qed.

(** 1 − 1/e, to six places. *)
Lemma decay_at_zero : 0.63212 <= decay 0 <= 0.632121.
Proof.
  assert (2.718281 <= exp 1 <= 2.718283) by bound_exp 1.
  pose proof (decay_times_exp 0 1 ltac:(lra)). nra.
Qed.

(** decay(0.133), to four places. *)
Lemma decay_at_epsilon : 0.5797 <= decay 0.133 <= 0.5798.
Proof.
  assert (2.3797 <= exp 0.867 <= 2.3798) by bound_exp 0.867.
  pose proof (decay_times_exp 0.133 0.867 ltac:(lra)). nra.
Qed.

(** The paper's perturbation never rises. *)
Lemma decay_never_rises a b : a <= b -> decay b <= decay a.
Proof. intros [Hlt| ->]; [left; now apply decay_falls | lra]. Qed.

(** A shift costs more, in proportion, the later it starts. *)
Lemma decay_shift x d : 0 <= x -> 0 <= d -> decay (x + d) * decay 0 <= decay x * decay d.
Proof.
  intros Hx%exp_le Hd%exp_le. rewrite exp_0 in *. unfold decay, Rminus. rewrite !exp_plus, exp_0.
  pose proof (exp_pos (- (1))). assert (0 <= (exp x - 1) * (exp d - 1)) by nra. nra.
Qed.

(** The mean of the paper's perturbation is 1/e. *)
Lemma mean_of_decay : RInt decay 0 1 = 1 - decay 0 :> R.
Proof.
  replace (1 - decay 0) with ((1 + decay 1) - (0 + decay 0)) by (rewrite decay_one; ring).
  apply is_RInt_unique, (is_RInt_derive (fun y => y + decay y)); intros y _; unfold decay.
  - auto_derive; [exact I | unfold Rminus; ring].
  - apply (ex_derive_continuous (fun y => 1 - exp (y - 1))). now auto_derive.
Qed.

(** The integral of 1/decay from 0 to x, in closed form. *)
Lemma integral_of_inverse_decay x : 0 <= x < 1 ->
  RInt (fun y => / decay y) 0 x = x + ln (decay 0) - ln (decay x) :> R.
Proof.
  intros Hx. replace (x + _ - _) with ((x - ln (decay x)) - (0 - ln (decay 0))) by ring.
  apply is_RInt_unique, (is_RInt_derive (fun y => y - ln (decay y)));
    rewrite Rmin_left, Rmax_right by lra; intros y Hy;
    pose proof (decay_positive y ltac:(lra)) as Hsign; unfold decay, Rminus in *.
  - auto_derive; [exact Hsign | field; lra].
  - apply (ex_derive_continuous (fun y => / (1 - exp (y - 1)))). auto_derive. lra.
Qed.
