"""One formula gives the ledger's line, the statement for Coq, and the check on a case."""

import pytest

from matchproof import Instance
from matchproof.claims.paper import PaperClaim
from matchproof.claims.terms import Word, compare
from matchproof.errors import BadInput
from matchproof.notation import (
    ALG,
    OPT,
    Greedy,
    both,
    chain,
    decimal,
    deterministic,
    e,
    exists,
    for_all,
    real,
    whole,
)

n, x, nu = whole("n"), real("x"), deterministic("ν")
GUARANTEE = ALG(nu) >= (1 - 1 / e) * OPT(nu)
SURE, UNSURE = (Instance({"a": 1}, [{"a": p}]) for p in (1, "1/2"))


@pytest.mark.parametrize(
    ("relation", "in_coq", "truths"),
    [
        ("<", "<", [True, False, False]),
        ("≤", "<=", [True, True, False]),
        ("=", "=", [False, True, False]),
        ("≥", ">=", [False, True, True]),
        (">", ">", [False, False, True]),
    ],
)
def test_a_relation_is_the_same_in_all_three(relation, in_coq, truths):
    formula = compare(x, relation, decimal("2.0"))
    assert (str(formula), formula.coq()) == (f"x {relation} 2.0", f"(x {in_coq} 2.0)")
    assert [bool(formula(case)) for case in (1, 2, 3)] == truths


@pytest.mark.parametrize(
    ("formula", "says", "at_three"),
    [
        (1 - (x - 2), "1 − (x − 2)", "0"),
        (1 - x - 2, "1 − x − 2", "-4"),
        (1 / (x * 2), "1/(x·2)", "1/6"),
        (1 / x * 2, "(1/x)·2", "2/3"),
        ((x**2) ** 3, "(x^2)^3", "729"),
        ((1 + x) * x**2, "(1 + x)·x^2", "36"),
    ],
)
def test_brackets_keep_the_meaning(formula, says, at_three):
    assert (str(formula), str(formula(3))) == (says, at_three)


def test_a_quantifier_carries_its_hypotheses_into_coq():
    assert (
        PaperClaim("c", for_all(nu, GUARANTEE)).statement
        == "ALG(ν) ≥ (1 − 1/e)·OPT(ν) for every deterministic ν."
    )
    assert for_all(nu, Greedy(nu) > 0).coq() == (
        "(forall G, (deterministic G) -> ((earns greedy G) > 0))"
    )
    assert exists(nu, OPT(nu) > 0).coq() == "(exists G, (deterministic G) /\\ ((OPT G) > 0))"
    assert for_all(n, n >= 1, chain(0, "<", 1 / n, "≤", 1)).coq() == (
        "(forall (n : nat), (n >= 1%nat)%nat -> ((0 < (1 / (INR n))) /\\ ((1 / (INR n)) <= 1)))"
    )


@pytest.mark.parametrize(
    ("build", "fault"),
    [
        (lambda: x >= 0.64, "write a decimal"),
        (lambda: 0 < x < 1, "no truth value"),
        (lambda: Word("at least 0.64", "x", float), "holds a number"),
        (lambda: real("ν64"), "holds a number or a relation"),
        (lambda: PaperClaim("free", GUARANTEE), "binds each letter"),
        (lambda: PaperClaim("text", "ALG ≥ 0.64·OPT"), "a claim is a formula"),
    ],
)
def test_nothing_enters_a_line_behind_the_formulas_back(build, fault):
    with pytest.raises(BadInput, match=fault):
        build()


@pytest.mark.parametrize(
    ("tried", "case", "said"),
    [
        (GUARANTEE, SURE, "1 case"),
        (GUARANTEE, UNSURE, "outside the claim"),
        (ALG(nu) >= decimal("0.64") * OPT(nu), SURE, "no part of the claim"),
        (GUARANTEE.swap(ALG, Greedy), SURE, "no part of the claim"),
        (lambda _: True, SURE, "no part of the claim"),
    ],
)
def test_only_a_part_of_the_claim_on_one_of_its_cases_is_evidence(tried, case, said):
    claim = PaperClaim("mine", for_all(nu, both(GUARANTEE, OPT(nu) >= 0)))
    claim.exhaustive(tried, [case])
    evidence = claim._run(claim._checks[0], thorough=False).evidence
    assert said in evidence.text and evidence.passed == (said == "1 case")
