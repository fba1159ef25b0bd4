(** The model: every word that Claims.v uses is defined here, and nothing is proved.

    To trust a claim, read this file and its statement in Claims.v. Coq's kernel checks the rest.

    [f x y] is f(x, y), and [fun x => b] is the function x ↦ b. [R] is the real numbers, [nat] the
    whole numbers from 0, and [INR k] is k as a real. [S k] is k + 1. [/\], [~] and [->] are "and",
    "not" and "implies", [forall] and [exists] are ∀ and ∃, and a [Prop] is a statement. [=?], [<?]
    and [&&] are =, < and "and" as tests that give [true] or [false]. [%nat] says that a formula is
    about whole numbers. [x :: l] is the list l with x in front, [++] joins two lists, and [seq 0 k]
    is 0, …, k − 1. [In x l] says that x is in l. [map f l] applies f to each member, [flat_map]
    joins the lists that f gives, and [fold_right] accumulates. ['(q, a)] names the parts of a pair,
    and [_] is an argument that is not used. [Some i] is a choice and [None] is none. [match] splits
    into cases, and a [Fixpoint] is a recursive definition. Resources i and arrivals t count from 0.
    From Coquelicot come the Riemann integral [RInt], its existence [ex_RInt], the least upper bound
    [Lub_Rbar] and the limit [is_lim_seq]. *)

From Coq Require Export Reals List Bool.
From Coquelicot Require Export Coquelicot.
Export ListNotations.
Open Scope R_scope.

(** * Sums, suprema and chance *)

Definition below (a b : R) : bool := if Rlt_dec a b then true else false.
Definition indicator (b : bool) : R := if b then 1 else 0.
Definition update {A} (f : nat -> A) (i : nat) (a : A) := fun j => if j =? i then a else f j.

(** f(0) + … + f(k − 1). *)
Fixpoint sum (k : nat) (f : nat -> R) : R :=
  match k with 0%nat => 0 | S j => sum j f + f j end.

(** The supremum of f(a) over the a with P(a). Claims.v shows that each one used is finite. *)
Definition sup {A} (P : A -> Prop) (f : A -> R) : R :=
  real (Lub_Rbar (fun v => exists a, P a /\ v = f a)).

(** A finite random object is a list of pairs (chance, outcome). [E D f] is the mean of f. *)
Definition random (A : Type) := list (R * A).
Fixpoint E {A} (D : random A) (f : A -> R) : R :=
  match D with [] => 0 | (q, a) :: rest => q * f a + E rest f end.
Definition distribution {A} (D : random A) :=
  (forall q a, In (q, a) D -> 0 <= q) /\ E D (fun _ => 1) = 1.
Definition possible {A} (D : random A) (a : A) := exists q, In (q, a) D /\ 0 < q.
Definition image {A B} (f : A -> B) (D : random A) : random B :=
  map (fun '(q, a) => (q, f a)) D.
Definition coin (q : R) : random bool := [(q, true); (1 - q, false)].

(** k independent draws, the j-th from [law j]. The entries from k on are [unused]. *)
Fixpoint draws {A} (unused : A) (k : nat) (law : nat -> random A) : random (nat -> A) :=
  match k with
  | 0%nat => [(1, fun _ => unused)]
  | S j => flat_map (fun '(q, a) => map (fun '(q', x) => (q * q', update x j a))
                                        (draws unused j law)) (law j)
  end.

(** The mean over k independent seeds, uniform on [0, 1], is k nested integrals. [has_mean] says
    that they all exist. *)
Fixpoint mean (k : nat) (f : (nat -> R) -> R) : R :=
  match k with
  | 0%nat => f (fun _ => 0)
  | S j => RInt (fun z => mean j (fun y => f (update y j z))) 0 1
  end.
Fixpoint has_mean (k : nat) (f : (nat -> R) -> R) : Prop :=
  match k with
  | 0%nat => True
  | S j => (forall z, 0 <= z <= 1 -> has_mean j (fun y => f (update y j z))) /\
           ex_RInt (fun z => mean j (fun y => f (update y j z))) 0 1
  end.

(** * Instances *)

(** [prob G i t] is p_it, or a bid where there are budgets; 0 is no edge. Entries with an index out
    of range play no part. *)
Record graph := Graph
  { resources : nat; arrivals : nat; weight : nat -> R; prob : nat -> nat -> R }.

(** Rewards are independent; or a match of t also needs the bit s(t), and the bits have a joint law;
    or each resource has a budget. A graph that stands for an instance has independent rewards. *)
Inductive instance :=
| Independent (G : graph)
| Correlated (G : graph) (law : random (nat -> bool))
| Budgeted (G : graph) (budget : nat -> R).
Coercion Independent : graph >-> instance.
Definition graph_of (nu : instance) : graph :=
  match nu with Independent G | Correlated G _ | Budgeted G _ => G end.

Definition edge G i t := (i < resources G)%nat /\ (t < arrivals G)%nat /\ 0 < prob G i t.
Definition probabilities (a : nat -> R) := forall j, 0 <= a j <= 1.

(** The classes. [stochastic] is the general one, and [factored] says p_it = a(i)·q(t) on each edge.
    A [valid] instance has its numbers in range. *)
Definition stochastic G := (forall i, 0 <= weight G i) /\ forall i t, 0 <= prob G i t <= 1.
Definition factored G a q := stochastic G /\ probabilities a /\ probabilities q /\
  forall i t, edge G i t -> prob G i t = a i * q t.
Definition decomposable G := exists a q, factored G a q.
Definition per_resource G a := factored G a (fun _ => 1).
Definition per_arrival G q := factored G (fun _ => 1) q.
Definition identical G p := per_arrival G (fun _ => p).
Definition deterministic G := identical G 1.
Definition time_correlated G (law : random (nat -> bool)) :=
  (exists a, per_resource G a) /\ distribution law.
Definition valid (nu : instance) :=
  match nu with
  | Independent G => stochastic G
  | Correlated G law => time_correlated G law
  | Budgeted G budget => forall i t, 0 <= weight G i /\ 0 <= prob G i t /\ 0 <= budget i
  end.

(** b-matching is a deterministic graph with whole budgets. Adwords has weights 1 and any bids. *)
Definition b_matching G (b : nat -> nat) := Budgeted G (fun i => INR (b i)).
Definition as_adwords G (b : nat -> nat) :=
  Budgeted (Graph (resources G) (arrivals G) (fun _ => 1) (fun i t => weight G i * prob G i t))
           (fun i => INR (b i) * weight G i).

(** G with other probabilities; G where only the arrivals with s(t) keep their edges; and the
    probabilities that an online algorithm is told under correlation. *)
Definition with_prob G p := Graph (resources G) (arrivals G) (weight G) p.
Definition keep G (s : nat -> bool) := with_prob G (fun i t => if s t then prob G i t else 0).
Definition marginals G (law : random (nat -> bool)) :=
  with_prob G (fun i t => prob G i t * E law (fun s => indicator (s t))).

(** * Policies and benchmarks *)

(** A policy stops, or matches arrival t to resource i and goes on by the outcome. *)
Inductive policy := Stop | Try (t i : nat) (on_success on_failure : policy).

(** It may match any waiting arrival, in any order, along an edge to a free resource. *)
Fixpoint legal_from G (waiting free : nat -> bool) (pi : policy) : Prop :=
  match pi with
  | Stop => True
  | Try t i yes no => edge G i t /\ waiting t = true /\ free i = true /\
      legal_from G (update waiting t false) (update free i false) yes /\
      legal_from G (update waiting t false) free no
  end.
Definition legal G := legal_from G (fun _ => true) (fun _ => true).
Fixpoint in_order (first : nat) (pi : policy) : Prop :=
  match pi with
  | Stop => True
  | Try t _ yes no => (first <= t)%nat /\ in_order (S t) yes /\ in_order (S t) no
  end.

(** Its expected reward; the same under correlation; and the chance that it matches t to i. *)
Fixpoint value G (pi : policy) : R :=
  match pi with
  | Stop => 0
  | Try t i yes no => prob G i t * (weight G i + value G yes) + (1 - prob G i t) * value G no
  end.
Definition correlated_value G law pi := E law (fun s => value (keep G s) pi).
Fixpoint matches G (pi : policy) (i t : nat) : R :=
  match pi with
  | Stop => 0
  | Try t' i' yes no => indicator ((i' =? i) && (t' =? t)) +
      prob G i' t' * matches G yes i t + (1 - prob G i' t') * matches G no i t
  end.

(** With budgets, the reward if each arrival t goes to resource [to t], or to none if there is no
    such resource. *)
Definition assigned G (budget : nat -> R) (to : nat -> nat) :=
  sum (resources G) (fun i => weight G i *
    Rmin (budget i) (sum (arrivals G) (fun t => if to t =? i then prob G i t else 0))).

(** With budgets this is the paper's OPT*. *)
Definition OPT (nu : instance) : R :=
  match nu with
  | Independent G => sup (legal G) (value G)
  | Correlated G law => sup (legal G) (correlated_value G law)
  | Budgeted G budget => sup (fun _ => True) (assigned G budget)
  end.
Definition OPT_in_order G := sup (fun pi => legal G pi /\ in_order 0 pi) (value G).

(** Every edge's coin is tossed first, and then the best matching is taken. *)
Definition omniscient G :=
  E (draws (fun _ => false) (resources G)
       (fun i => draws false (arrivals G) (fun t => coin (prob G i t))))
    (fun up => OPT (with_prob G (fun i t => indicator (up i t)))).

(** The linear program: x(i, t) is the share of arrival t that goes to resource i. *)
Definition feasible G (x : nat -> nat -> R) := (forall i t, 0 <= x i t) /\
  (forall t, (t < arrivals G)%nat -> sum (resources G) (fun i => x i t) <= 1) /\
  (forall i, (i < resources G)%nat -> sum (arrivals G) (fun t => prob G i t * x i t) <= 1).
Definition credit G (x : nat -> nat -> R) :=
  sum (resources G) (fun i => sum (arrivals G) (fun t => weight G i * prob G i t * x i t)).
Definition LP G := sup (feasible G) (credit G).

(** * Online algorithms *)

(** At arrival t an algorithm is told the graph so far, t, the free resources, and its past matches
    (arrival, resource), the latest first. It is told no later edge, no budget and no law. It does
    see the number of arrivals, which no rule below uses, and which only strengthens a bound on
    every algorithm. A choice that is no free neighbour is wasted. *)
Definition algorithm := graph -> nat -> (nat -> bool) -> list (nat * nat) -> option nat.
Definition available G t (free : nat -> bool) i :=
  (i <? resources G) && free i && below 0 (prob G i t).
Definition ask (A : algorithm) G t free past : option nat :=
  match A (keep G (fun t' => t' <=? t)) t free past with
  | Some i => if available G t free i then Some i else None
  | None => None
  end.

(** The policy that A follows on the arrivals [ts]; and what it earns on them from budgets. *)
Fixpoint follow A G (ts : list nat) free past : policy :=
  match ts with
  | [] => Stop
  | t :: later =>
      match ask A G t free past with
      | None => follow A G later free past
      | Some i => Try t i (follow A G later (update free i false) ((t, i) :: past))
                          (follow A G later free ((t, i) :: past))
      end
  end.
Fixpoint spend A G (ts : list nat) (rest : nat -> R) past : R :=
  match ts with
  | [] => 0
  | t :: later =>
      match ask A G t (fun i => below 0 (rest i)) past with
      | None => spend A G later rest past
      | Some i => let paid := Rmin (prob G i t) (rest i) in
          weight G i * paid + spend A G later (update rest i (rest i - paid)) ((t, i) :: past)
      end
  end.
Definition policy_of A G := follow A G (seq 0 (arrivals G)) (fun _ => true) [].
Definition earns (A : algorithm) (nu : instance) : R :=
  match nu with
  | Independent G => value G (policy_of A G)
  | Correlated G law => correlated_value G law (policy_of A (marginals G law))
  | Budgeted G budget => spend A G (seq 0 (arrivals G)) budget []
  end.

(** Of the i < k that are [ok], the one with the highest score. A tie goes to the first. *)
Fixpoint best (k : nat) (ok : nat -> bool) (score : nat -> R) : option nat :=
  match k with
  | 0%nat => None
  | S i => match best i ok score with
           | None => if ok i then Some i else None
           | Some j => if ok i && below (score j) (score i) then Some i else Some j
           end
  end.
Definition scaled_greedy (factor : nat -> R) : algorithm := fun G t free _ =>
  best (resources G) (available G t free) (fun i => prob G i t * weight G i * factor i).
Definition greedy := scaled_greedy (fun _ => 1).

(** Ranking takes the least rank. Balance takes the least load: the sum of p over past matches. *)
Definition ranking (rank : nat -> R) : algorithm := fun G t free _ =>
  best (resources G) (available G t free) (fun i => - rank i).
Definition load G (past : list (nat * nat)) i :=
  fold_right (fun '(t, j) total => (if j =? i then prob G i t else 0) + total) 0 past.
Definition balance : algorithm := fun G t free past =>
  best (resources G) (available G t free) (fun i => - load G past i).

(** Perturbed Greedy with the perturbation g and the seeds y; its mean; and the paper's ALG. *)
Definition perturbation (g : R -> R) := forall y z, 0 <= y -> y <= z -> z <= 1 -> 0 <= g z <= g y.
Definition perturbed_greedy (g : R -> R) (y : nat -> R) := scaled_greedy (fun i => g (y i)).
Definition ALG_with g nu :=
  mean (resources (graph_of nu)) (fun y => earns (perturbed_greedy g y) nu).
Definition decay (y : R) := 1 - exp (y - 1).
Definition ALG := ALG_with decay.

(** A looks only at the available neighbours, and ignores a factor common to their probabilities. *)
Definition scale_free (A : algorithm) := forall G G' t t' free free' past past' c,
  0 < c -> resources G = resources G' ->
  (forall i, available G t free i = available G' t' free' i) ->
  (forall i, available G t free i = true ->
             weight G i = weight G' i /\ prob G i t = c * prob G' i t') ->
  A G t free past = A G' t' free' past'.

(** * Reductions *)

(** The paper asks that every algorithm, OPT included, keep its value. Claims.v refutes that for its
    reduction. So here ALG keeps its value and OPT may gain, which is all that Theorem 3.1 needs. *)
Definition preserves_value (nu : instance) (u : random instance) :=
  distribution u /\ ALG nu = E u ALG /\ OPT nu <= E u OPT.
Definition preserves_scale_free (nu : instance) (u : random instance) :=
  forall A, scale_free A -> earns A nu = E u (earns A).

(** Lemma 3.4 keeps the arrivals with s(t). Lemmas 3.1 and 3.2 keep arrival t with chance q(t),
    independently, and give the edges of resource i the probability a(i). *)
Definition keep_bits G law : random instance := image (fun s => Independent (keep G s)) law.
Definition on_edges G (a : nat -> R) := fun i t => if below 0 (prob G i t) then a i else 0.
Definition thin G a q :=
  keep_bits (with_prob G (on_edges G a)) (draws false (arrivals G) (fun t => coin (q t))).
Definition thin_to_sure G q := thin G (fun _ => 1) q.

(** Lemma 3.3: a budget is the number of the first success in m trials, or m + 1 if all fail. *)
Definition first_success (p : R) (m : nat) : random nat :=
  map (fun k => (p * (1 - p) ^ k, S k)) (seq 0 m).
Definition budget_law p m : random nat := first_success p m ++ [((1 - p) ^ m, S m)].
Definition draw_budgets G a : random instance :=
  image (b_matching (Graph (resources G) (arrivals G) (fun i => weight G i * a i)
                           (on_edges G (fun _ => 1))))
        (draws 0%nat (resources G) (fun i => budget_law (a i) (arrivals G))).

(** * Named instances *)

(** One arrival with n edges at p = 1/n; and arrival t with sure edges to the resources from t on. *)
Definition star n := Graph n 1 (fun _ => 1) (fun _ _ => 1 / INR n).
Definition triangle n := Graph n n (fun _ => 1) (fun i t => indicator (t <=? i)).

(** The hard instance: n sure resources, then a long shot whose bid on the t-th arrival, counted
    from 1, is w(t). Its twin is an Adwords instance, on which ALG and OPT are the paper's ALG*
    and OPT*. *)
Definition w (n : nat) (t : R) := decay (t / (INR n + 1)) / decay 0.133.
Definition total_bids n := sum n (fun t => w n (INR t + 1)).
Definition hard_edges n (p : R) := fun i t =>
  if i =? n then if t <? n then p * w n (INR t + 1) else 0 else 1.
Definition hard n p := Graph (S n) (2 * n) (fun i => if i =? n then 1 / p else 1) (hard_edges n p).
Definition twin n := Budgeted (Graph (S n) (2 * n) (fun _ => 1) (hard_edges n 1))
                              (fun i => if i =? n then total_bids n else 1).

(** * Guarantees for any probabilities

    The paper's claims use nothing from here on. *)

(** The share of a score by which it exceeds a rival's score tau. *)
Definition margin (score tau : R) := if below 0 score then Rmax 0 (1 - tau / score) else 0.

(** The two conditions are [condition opt_gain] and [condition lp_gain]. Claims.v shows that the
    integral exists in both. *)
Definition opt_gain (height tau : R) := Rmin (1 - height) (margin height tau).
Definition lp_gain (height tau : R) := Rmin (1 - height) (1 - exp (- margin height tau)).
Definition left_side (gain : R -> R -> R) (g : R -> R) (tau : R) :=
  tau + RInt (fun y => gain (g y) tau) 0 1.
Definition condition gain g (ratio : R) := forall tau, 0 <= tau -> left_side gain g tau >= ratio.

(** A step function, from its pairs (height, length). It is 0 after the last step. *)
Fixpoint steps (stairs : list (R * R)) (y : R) : R :=
  match stairs with
  | [] => 0
  | (height, len) :: rest => if below y len then height else steps rest (y - len)
  end.

(** x + x² + x⁴ + x⁸ + … to k terms, and the largest x for which no such sum exceeds 1. *)
Definition sum_of_squares (x : R) (k : nat) := sum k (fun j => x ^ (2 ^ j)).
Definition Gamma := sup (fun x => 0 <= x /\ forall k, sum_of_squares x k <= 1) (fun x => x).

(** The perturbation Squares: its k-th step has both the height and the length Γ^(2^k). *)
Definition Squares (y : R) := sup (fun _ : nat => True)
  (fun k => if below y (sum_of_squares Gamma (S k)) then Gamma ^ (2 ^ k) else 0).
