(** The removal lemma and the main lemma, for any deficit. The seeds are fixed. Resource i is
    credited with the share x(t) of each winning score, and with a bonus if it succeeds. Its credit
    is compared with the run without i, by induction from the last arrival and with no coupling. *)

From Matchproof Require Export Runs.

Section Removal.
Variables (G : graph) (worth x : nat -> R).
Hypotheses (HG : stochastic G) (Hworth : forall j, 0 <= worth j) (Hx : forall t, 0 <= x t).

(** K: the mean total of the shares of the winning scores. *)
Definition shares := collected G worth (fun j t => x t * (prob G j t * worth j)).

Local Lemma shares_step t ts free :
  shares (t :: ts) free = x t * winning G worth t free + after G worth t free (shares ts).
Proof. unfold shares, winning. simpl. destruct (winner G worth t free); ring. Qed.

(** A deficit, as a function of the winning scores, for a resource whose worth is [level]. *)
Definition score_deficit level (ts : list nat) (F : (nat -> R) -> R) :=
  (forall c, nonneg_scores c -> 0 <= F c) /\
  forall t c low high, In t ts -> nonneg_scores c -> 0 <= low <= high ->
    (level - high) * (F (update c t high) + level * x t) <=
    (level - low) * (F (update c t low) + level * x t).

Section Level.
Variables (level : R) (Hlevel : 0 < level).

Local Lemma deficit_later t ts F a : score_deficit level (t :: ts) F -> 0 <= a ->
  score_deficit level ts (fun c => F (update c t a)).
Proof.
  intros [Hsign Hfalls] Ha. split; [auto using scores_update|]. intros s c low high Hs Hc Horder.
  destruct (Nat.eq_dec s t) as [->|Hne].
  - rewrite !update_twice. pose proof (Hsign _ (scores_update c t a Hc Ha)). specialize (Hx t).
    apply Rmult_le_compat_r; nra.
  - rewrite !(update_swap c s t) by exact Hne. apply Hfalls; simpl; auto using scores_update.
Qed.

Local Lemma deficit_on_average t ts F low high free :
  score_deficit level (t :: ts) F -> 0 <= low <= high ->
  (level - high) * (over_run G worth ts (fun c => F (update c t high)) free + level * x t) <=
  (level - low) * (over_run G worth ts (fun c => F (update c t low)) free + level * x t).
Proof.
  intros [_ Hfalls] Horder. rewrite !Rmult_plus_distr_l, <- !over_run_affine.
  apply over_run_le; trivial. intros c Hc. rewrite <- !Rmult_plus_distr_l.
  apply Hfalls; simpl; auto.
Qed.

(** The removal lemma's inequality, for functions Y and K of the free set. *)
Definition removable (Y K : (nat -> bool) -> R) := forall free j, free j = true ->
  (level - worth j) * Y free <=
  level * (Y (update free j false) + K free - K (update free j false)).

Local Lemma removable_winner Y K t free : removable Y K ->
  (level - winning G worth t free) * Y free <=
  level * (after G worth t free Y + K free - after G worth t free K).
Proof.
  intros Hremovable. unfold winning, after.
  destruct (winner G worth t free) as [j|] eqn:Hwinner; [|lra].
  apply winner_available in Hwinner as (_ & Hfree & Hedge).
  pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hedge) (Hremovable free j Hfree)). lra.
Qed.

(** The removal lemma: what taking j away costs the deficit, the shares make up for. *)
Theorem removal ts : forall F, score_deficit level ts F ->
  removable (over_run G worth ts F) (shares ts).
Proof.
  induction ts as [|t ts IH]; intros F HF free j Hfree.
  { unfold shares. simpl. pose proof (proj1 HF _ (fun _ => Rle_refl 0)).
    specialize (Hworth j). nra. }
  assert (Hlater : forall set, removable
            (over_run G worth ts (fun c => F (update c t (winning G worth t set)))) (shares ts))
    by auto using deficit_later, winning_nonneg.
  rewrite !shares_step. cbn [over_run].
  destruct (wins_or_loses G worth t free j) as [Hwins|Hloses].
  - set (rest := update free j false).
    pose proof (removable_winner _ _ t rest (Hlater rest)) as Hsecond.
    pose proof (deficit_on_average t ts F _ _ rest HF
      (conj (winning_nonneg G worth HG Hworth t rest)
            (winning_without_le G worth HG Hworth t free j))) as Hdeficit.
    assert (Hfails : 0 <= 1 - prob G j t) by (pose proof (proj2 HG j t); lra).
    pose proof (Rmult_le_compat_l _ _ _ Hfails (Hlater free free j Hfree)) as Hfirst.
    rewrite !(after_winner _ _ _ _ _ _ Hwins). rewrite (winning_score _ _ _ _ _ Hwins) in *.
    fold rest in Hfirst |- *. lra.
  - rewrite winning_without_loser by exact Hloses. unfold after.
    rewrite winner_without_loser by exact Hloses.
    pose proof (Hlater free free j Hfree) as Hstays.
    destruct (winner G worth t free) as [k|]; [|lra]. assert (Hne : j <> k) by congruence.
    pose proof (Hlater free (update free k false) j) as Hgoes.
    rewrite update_other, (update_swap free k j) in Hgoes by auto.
    destruct (proj2 HG k t) as [Hp Hq].
    apply (Rmult_le_compat_l (1 - prob G k t)) in Hstays; [|lra].
    pose proof (Rmult_le_compat_l _ _ _ Hp (Hgoes Hfree)). lra.
Qed.

End Level.

(** Taking a resource away never raises the shares, as 0 is a deficit. *)
Lemma shares_without_le ts free j : free j = true ->
  shares ts (update free j false) <= shares ts free.
Proof.
  intros Hfree. assert (Hzero : score_deficit 1 ts (fun _ => 0)).
  { split; [intros; lra|]. intros t _ low high _ _ Horder. specialize (Hx t). nra. }
  pose proof (removal 1 Rlt_0_1 ts _ Hzero free j Hfree) as Hremoval.
  rewrite !over_run_const in Hremoval. lra.
Qed.

Variables (i : nat) (bonus : R).

(** The bonus times the chance that i succeeds. *)
Definition bonuses := collected G worth (fun j t => if j =? i then prob G j t * bonus else 0).

Local Lemma bonuses_gone ts : forall free, free i = false -> bonuses ts free = 0.
Proof.
  unfold bonuses. induction ts as [|t ts IH]; intros free Hgone; simpl; [reflexivity|].
  unfold after.
  destruct (winner G worth t free) as [j|] eqn:Hwinner; [|rewrite IH; [ring | exact Hgone]].
  apply winner_available in Hwinner as (_ & Hfree & _). destruct (Nat.eqb_spec j i); [congruence|].
  rewrite !IH by (rewrite ?update_other; auto). ring.
Qed.

(** The main lemma: the credit of i falls short of its bonus and of the shares in the run without
    it by no more than the mean deficit in that run. *)
Theorem main_lemma ts : (i < resources G)%nat -> 0 < worth i ->
  forall F, score_deficit (worth i) ts F ->
  (forall c, nonneg_scores c ->
     (forall t, In t ts -> prob G i t * worth i <= c t) -> bonus <= F c) ->
  forall free, free i = true ->
  bonus + shares ts (update free i false) - (shares ts free + bonuses ts free) <=
  over_run G worth ts F (update free i false).
Proof.
  intros Hi Hlevel. induction ts as [|t ts IH]; intros F HF Hfull free Hfree.
  { unfold shares, bonuses. simpl. enough (bonus <= F (fun _ => 0)) by lra.
    apply Hfull; [intros t; lra | intros t []]. }
  assert (Hlater : forall set, set i = true ->
    bonus + shares ts (update set i false) - (shares ts set + bonuses ts set) <=
    over_run G worth ts (fun c => F (update c t (winning G worth t free))) (update set i false)).
  { pose proof (winning_nonneg G worth HG Hworth t free) as Hsign.
    apply IH; [now apply deficit_later|]. intros c Hc Hbeaten.
    apply Hfull; [now apply scores_update|]. intros s Hs. unfold update.
    destruct (Nat.eqb_spec s t) as [->|Hne]; [now apply score_le_winning|].
    apply Hbeaten. now destruct Hs as [<-|]. }
  rewrite !shares_step. unfold bonuses. cbn [over_run collected]. fold bonuses.
  pose proof (Hlater free Hfree) as Hstays.
  destruct (wins_or_loses G worth t free i) as [Hwins|Hloses].
  - set (rest := update free i false) in *.
    pose proof (winning_nonneg G worth HG Hworth t rest) as Hsign.
    pose proof (removable_winner _ _ _ t rest
      (removal _ Hlevel ts _ (deficit_later _ Hlevel t ts F _ HF Hsign))) as Hsecond.
    pose proof (deficit_on_average _ t ts F _ _ rest HF
      (conj Hsign (winning_without_le G worth HG Hworth t free i))) as Hdeficit.
    apply (Rmult_le_compat_l (worth i * (1 - prob G i t))) in Hstays;
      [|pose proof (proj2 HG i t); nra].
    rewrite !(after_winner _ _ _ _ _ _ Hwins), Hwins, Nat.eqb_refl.
    rewrite (winning_score _ _ _ _ _ Hwins) in *. fold rest.
    rewrite (bonuses_gone ts rest) by apply update_same. apply (Rmult_le_reg_l _ _ _ Hlevel). lra.
  - rewrite winning_without_loser by exact Hloses. unfold after.
    rewrite winner_without_loser by exact Hloses.
    destruct (winner G worth t free) as [k|]; [|lra]. destruct (Nat.eqb_spec k i); [congruence|].
    pose proof (Hlater (update free k false)) as Hgoes.
    rewrite update_other, (update_swap free k i) in Hgoes by auto.
    destruct (proj2 HG k t) as [Hp Hq].
    apply (Rmult_le_compat_l (1 - prob G k t)) in Hstays; [|lra].
    pose proof (Rmult_le_compat_l _ _ _ Hp (Hgoes Hfree)). lra.
Qed.

End Removal.
