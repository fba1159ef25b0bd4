"""A line that is printed beside `proved` must not read as more than its statement in Coq."""

import pytest

from matchproof import BadInput, Claim, prove
from matchproof import notation as N
from matchproof.notation import OPT, Greedy, both, either, exists, for_all, real, score, whole

nu, x, y, n, g = N.general("ν"), real("x"), real("y"), whole("n"), N.perturbation("g")
t, real_n, any_nu, policy = (
    whole("t"),
    real("n"),
    N.valid_instance("ν"),
    N.non_anticipative("A", nu),
)
SQUARE = for_all(y, y**2 >= 0)


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        (
            for_all(nu, N.resources(nu) == 0, Greedy(nu) >= OPT(nu)),
            "For every general ν, if resources(ν) = 0, then Greedy(ν) ≥ OPT(ν).",
        ),
        (for_all(x, for_all(x > 1, x > 0)), "For every real x, if x > 1, then x > 0."),
        (for_all(x, x > 1, x > 0), "x > 0 for x > 1."),
        (for_all(t, t > 0, t >= 1), "t ≥ 1 for t > 0. Here t is whole."),
        (exists(real_n, 2 * real_n == 1), "2·n = 1 for some real n."),
        (
            for_all(x, for_all(y, y**2 > 1, y**2 > x), x <= 1),
            "If (for every real y, if y^2 > 1, then y^2 > x), then x ≤ 1.",
        ),
        (
            for_all(x, for_all(y, y > 0, x <= y), x >= 0, x == 0),
            "For x ≥ 0: if x ≤ y for y > 0, then x = 0.",
        ),
        (
            for_all(x, for_all(y, y > 0, x <= y), 2 * x >= 0, x == 0),
            "If (x ≤ y for y > 0) and 2·x ≥ 0, then x = 0.",
        ),
        (
            for_all(x, x < x, both(SQUARE, N.e < 0)),
            "For x < x, (y^2 ≥ 0 for every real y; and e < 0).",
        ),
        (either(N.e < 0, SQUARE), "e < 0 or (y^2 ≥ 0 for every real y)."),
        (for_all(n, N.total_bids(n) ** 2 >= 0), "(Σw)^2 ≥ 0 for every whole n."),
    ],
)
def test_a_line_shows_each_hypothesis_and_how_far_each_letter_reaches(formula, line):
    assert Claim("c", formula).statement == line


@pytest.mark.parametrize(
    ("formula", "remark"),
    [
        (exists(g, N.integral(g, lambda h: 1 / h) == 0), "an integral that does not exist is 0"),
        (exists(any_nu, N.ALG(any_nu) < OPT(any_nu) / 2), "ν may have correlated rewards, or"),
        (exists(x, N.ALG(N.hard(2, x)) < 0), "hard(2, x) may have weights or probabilities"),
        (N.tends_to(z := whole("z"), z * 0, 0), "as the whole number z grows"),
        (for_all(x, N.table(x, {0: 1}) == 1), "its first value below 0 too"),
        (for_all(nu, score("Mine", worth=1 / real("r"))(nu) >= 0), "a quotient by 0 is 0"),
    ],
)
def test_a_line_says_what_coq_takes_for_granted(formula, remark):
    assert remark in Claim("c", formula).statement


@pytest.mark.coq
def test_an_integral_that_does_not_exist_is_zero_in_coq(tmp_path):
    (tmp_path / "Default.v").write_text("""From Matchproof Require Import Model.
Theorem default (f : R -> R) a b : ~ ex_RInt f a b -> RInt f a b = 0.
Proof.
  intros none. unfold RInt, iota, lim; simpl. unfold R_complete_lim.
  rewrite (is_lub_Rbar_unique _ p_infty); [reflexivity|]. split; [now intros|].
  assert (all : forall x l : R, is_RInt f a b l -> ball (x + 1) 1 l).
  { intros x l found. destruct none. now exists l. }
  intros [top| |] bound; [|easy|exact (bound 0 (all 0))].
  exact (Rlt_not_le _ _ (Rlt_plus_1 top) (bound _ (all _))).
Qed.
""")
    assert [theorem.name for theorem in prove(tmp_path / "Default.v").theorems] == ["default"]


u, D, arrivals = N.adwords("u"), N.reduction("a reduction"), N.per_arrival("ν")
thinned = N.thin_to_sure(arrivals)


@pytest.mark.parametrize(
    ("build", "fault"),
    [
        (lambda: for_all(u, N.bids_at_most(N.twin(2), 1), OPT(u) > 0), "needs a letter for"),
        (lambda: exists(k := real("Γ"), both(k > 1, N.Gamma > 0)), "Γ with another meaning"),
        (
            lambda: for_all(nu, r := real("r"), score("Mine", worth=r)(nu) >= 0),
            "r with another meaning",
        ),
        (
            lambda: for_all(nu, score("Mine")(nu) >= score("Mine", worth=1)(nu)),
            "both written Mine",
        ),
        (lambda: for_all(n, N.w(n, 1).swap(n, 5) > 0), "does not show its first argument"),
        (lambda: for_all(nu, exists(policy, N.policy_value(policy, N.star(2)) > 1)), "its own"),
        (lambda: N.non_anticipative("A", N.star(2)), "needs a letter"),
        (lambda: exists(D, N.E(OPT, D) < 0), "negative weights"),
        (lambda: N.draws_only_deterministic(thinned), "needs a letter for a reduction"),
        (
            lambda: for_all(
                arrivals,
                D,
                both(N.preserves_value(arrivals, D), N.preserves_scale_free(arrivals, thinned)),
            ),
            "does not name its reduction",
        ),
    ],
)
def test_a_formula_whose_line_would_speak_of_another_thing_is_refused(build, fault):
    with pytest.raises(BadInput, match=fault):
        Claim("c", build())
