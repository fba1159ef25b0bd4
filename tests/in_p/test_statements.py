from fractions import Fraction
from functools import cache

import pytest
import sympy

from matchproof import (
    Claim,
    Enclosure,
    Instance,
    NotApplicable,
    at_least,
    check_reduction,
    evaluate,
    family,
    formats,
    grid,
    notation,
    ratio,
    reduce,
    value,
)

p = sympy.Symbol("p")
JUMP = Instance({"a": 3, "b": 1}, [{"a": "p", "b": 1}, {"b": 1}])
PATH = Instance({"a": 3, "b": 2, "c": 1}, [dict.fromkeys(row, "p") for row in ("ab", "ab", "ac")])


def evidence(statement, *cases):
    claim = Claim("mine", "My conjecture.")
    claim.exhaustive(statement, cases)
    return claim.run().evidence[0]


@pytest.mark.parametrize("lemma", ["lemma-3.1", "lemma-3.2", "lemma-3.3"])
def test_the_lemmas_hold_for_every_p(lemma):
    assert check_reduction(lemma, PATH).status == "symbolic"
    assert check_reduction(lemma, PATH, "opt", relation="<=").status == "symbolic"
    assert not check_reduction(lemma, PATH, "opt", relation=">=")


def test_lemma_3_4_holds_for_every_p():
    rows = [{"a": "p", "b": "p/2"}, {"a": "p"}]
    nu = Instance({"a": 2, "b": 3}, rows, {"10": "1/3", "11": "2/3"})
    assert check_reduction("lemma-3.4", nu).status == "symbolic"
    assert check_reduction("lemma-3.4", nu, "opt", relation="<=").status == "symbolic"


@pytest.mark.parametrize("algorithm", ["opt", "balance"])
def test_a_refuting_p_replays_with_numbers(algorithm):
    found = check_reduction("lemma-3.1", [family("triangle", 1, p="p"), PATH], algorithm)
    again = check_reduction("lemma-3.1", PATH.at(found.p), algorithm)
    assert (found.status, found.checked, bool(again)) == ("refuted", 2, False)
    assert (found.original, found.reduced) == (again.original, again.reduced)


def test_the_distribution_at_a_p_is_the_numeric_one():
    nu = Instance({"a": 1, "b": 2}, [{"a": "p", "b": "1/2"}, {"a": "p"}])
    for lemma, x in (("lemma-3.2", "1/4"), ("lemma-3.2", "3/4"), ("lemma-3.3", "1/3")):
        pairs = [(q.subs(p, Fraction(x)), u) for q, u in reduce(nu, lemma)]
        merged = {}
        for q, u in filter(lambda pair: pair[0], pairs):
            merged[u.at(x)] = merged.get(u.at(x), 0) + q
        assert merged == {u: q for q, u in reduce(nu.at(x), lemma)}
        assert check_reduction(lemma, nu).status == "symbolic"


def test_a_lemma_that_does_not_apply_says_where():
    with pytest.raises(NotApplicable, match=r"must share one probability.*0 < p < 1"):
        reduce(JUMP, "lemma-3.1")


def test_a_users_reduction_may_compute_with_p():
    def make_sure(nu):
        weights, rows = nu.resources, nu.arrivals
        weights["a"] *= rows[0]["a"]
        rows[0]["a"] = 1
        return [(1, Instance(weights, rows))]

    def wrong_at_one_p(nu):
        return [(1, Instance(nu.resources, [] if 7 * nu.arrivals[0]["a"] == 2 else nu.arrivals))]

    assert check_reduction(make_sure, JUMP, "greedy").status == "symbolic"
    assert check_reduction(wrong_at_one_p, JUMP, "greedy").p == Fraction(2, 7)


@pytest.mark.parametrize(
    "statement",
    [
        lambda nu: at_least(value(nu), (1 - 1 / sympy.E) * value(nu, "opt")),
        lambda nu: value(nu, "greedy") >= value(nu, "opt") / 2,
        lambda nu: ratio(nu, "ranking") > Fraction(1, 2),
        lambda nu: value(nu, "greedy") == 2 * p**3 - 5 * p**2 + 9 * p,
        lambda nu: bool(check_reduction("lemma-3.1", nu, "greedy")),
        lambda nu: (
            sum(q * value(u, "ranking") for q, u in reduce(nu, "lemma-3.1")) == value(nu, "ranking")
        ),
        lambda nu: p <= 1,
    ],
)
def test_a_true_claim_is_symbolic(statement):
    found = evidence(statement, PATH)
    assert (found.status, found.passed) == ("symbolic", True), found


def test_a_formula_is_decided_for_every_p():
    nu = notation.general("ν")
    ALG, OPT, Greedy, LP = (
        x(nu) for x in (notation.ALG, notation.OPT, notation.Greedy, notation.LP)
    )
    for formula, case, status in [
        ((1 - 1 / notation.e) * OPT <= ALG, PATH, "symbolic"),
        (notation.minimum(Greedy / LP, 1) >= notation.decimal("0.5"), JUMP, "symbolic"),
        (Greedy >= notation.decimal("0.51") * OPT, JUMP, "refuted"),
        (Greedy < 3, JUMP, "refuted"),
        (notation.exp(Greedy) >= 1, JUMP, "failed"),
    ]:
        claim = Claim("mine", notation.for_all(nu, formula))
        assert claim.exhaustive(formula, [case])().status == status


def test_a_formula_with_a_reduction():
    nu = notation.per_arrival("ν")
    for word, status in ((notation.ALG, "symbolic"), (notation.Balance, "refuted")):
        same = word(nu) == notation.E(word, notation.thin_to_sure(nu))
        assert Claim("mine", notation.for_all(nu, same)).exhaustive(same, [PATH])().status == status


def test_a_grid_in_p():
    cases = grid("identical", max_resources=2, max_arrivals=2, weights=[1], probabilities=["p"])
    assert (
        evidence(lambda nu: value(nu, "opt") >= value(nu, "balance"), *cases).status == "symbolic"
    )
    assert check_reduction("lemma-3.1", cases, "ranking").status == "symbolic"


@cache
def greedy(nu):
    return value(nu, "greedy")


@pytest.mark.parametrize(
    ("statement", "at"),
    [
        (lambda nu: at_least(ratio(nu, "greedy"), "3/5"), "1/4"),
        (lambda nu: value(nu, "greedy") != 2, "1/3"),
        (lambda nu: not at_least(value(nu, "greedy"), 4), "1"),
        (lambda nu: greedy(nu) == 1, "1/3"),
        (lambda nu: nu.arrivals[0]["a"] != Fraction(5, 7), "5/7"),
    ],
)
def test_a_false_claim_names_its_p(statement, at):
    found = evidence(statement, JUMP)
    assert (found.status, found.passed) == ("refuted", False)
    case = found.counterexample.case
    assert f"at p = {at}" in found.text and formats.loads(case) == JUMP.at(at)
    assert not statement(JUMP.at(at))


def test_a_claim_that_is_false_at_one_irrational_p():
    found = evidence(lambda nu: (value(nu, "opt") - 1) ** 2 != 2, JUMP)
    assert found.status == "refuted" and "sqrt(2)/3" in found.counterexample.case


def test_an_instance_within_a_case_and_a_function_within_a_statement():
    assert evidence(lambda case: value(case[0], "greedy") != case[1], (JUMP, 2)).status == "refuted"
    same = evidence(lambda nu: evaluate(nu, "greedy").algorithm == value(nu, "greedy"), JUMP)
    assert same.status == "symbolic"


def test_enclosures_that_overlap_are_undecided():
    assert evidence(lambda nu: value(nu) <= value(nu), PATH).status == "undecided"


def test_at_least_decides_expressions_outside_a_claim():
    assert at_least(value(JUMP, "greedy"), value(JUMP, "opt") / 2)
    assert at_least(value(PATH, "opt") * 2, value(PATH) + 0)
    assert value(PATH) > value(PATH, "opt") / 2 and not value(PATH) <= value(PATH, "opt") / 2
    verdict = at_least(value(JUMP, "greedy"), value(JUMP, "opt"))
    assert str(verdict) == "1 ≥ 7/4 is false at p = 1/4" and isinstance(verdict.left, Enclosure)
