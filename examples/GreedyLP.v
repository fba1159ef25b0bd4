(** Greedy earns half of the LP. The library has prices that Greedy's run pays twice over, and that
    cover every edge. What is new here is weak duality: such prices bound the LP. *)

From Matchproof Require Import Policies Credit Greedy.

Lemma LP_le_prices G (a b : nat -> R) :
  stochastic G -> (forall t, 0 <= a t) -> (forall i, 0 <= b i) ->
  (forall i t, edge G i t -> prob G i t * weight G i <= a t + prob G i t * b i) ->
  LP G <= sum (arrivals G) a + sum (resources G) b.
Proof.
  intros [_ Hprob] Ha Hb Hcover. apply (sup_spec (feasible G) (credit G) (fun _ _ => 0)).
  { repeat split; intros; rewrite ?sum_zero by (intros; ring); lra. }
  intros x (Hx & Harrival & Hresource).
  apply Rle_trans with
    (sum (resources G) (fun i => sum (arrivals G) (fun t => a t * x i t)) +
     sum (resources G) (fun i => sum (arrivals G) (fun t => b i * (prob G i t * x i t)))).
  - rewrite <- sum_plus. apply sum_le. intros i Hi. rewrite <- sum_plus. apply sum_le. intros t Ht.
    specialize (Hx i t). specialize (Ha t). destruct (Hprob i t) as [[Hedge | <-] _]; [|nra].
    specialize (Hcover i t (conj Hi (conj Ht Hedge))). nra.
  - rewrite sum_swap. apply Rplus_le_compat; apply sum_le.
    + intros t Ht. rewrite sum_scal. specialize (Harrival t Ht). specialize (Ha t). nra.
    + intros i Hi. rewrite sum_scal. specialize (Hresource i Hi). specialize (Hb i). nra.
Qed.

(** greedy-lp: Greedy(ν) ≥ LP(ν)/2 for every general ν. *)
Theorem greedy_lp :
  forall G, stochastic G -> earns greedy G >= (LP G / 2).
Proof.
  intros G HG. set (pi := policy_of greedy G).
  assert (Hpi : legal G pi) by now apply follow_legal.
  assert (Hdual : LP G <= sum (arrivals G) (arrival_price G pi) +
                          sum (resources G) (resource_price G pi)).
  { apply LP_le_prices; auto using arrival_price_nonneg, resource_price_nonneg.
    intros i t Hedge. apply greedy_covers; trivial. apply in_seq. destruct Hedge. lia. }
  unfold arrival_price, resource_price in Hdual.
  rewrite !tally_sum, !tally_is_value in Hdual; trivial.
  - change (value G pi >= LP G / 2). lra.
  - intros i t (Hi & _). now apply (sum_at_inside _ i (fun _ => _)).
  - intros i t (_ & Ht & _). now apply (sum_at_inside _ t (fun _ => _)).
Qed.
