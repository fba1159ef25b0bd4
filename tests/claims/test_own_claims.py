"""A user's formula: what may be tried for it, and which formulas Coq would read otherwise."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st

import matchproof
from matchproof import BadInput, Claim, Instance, family, grid, notation
from matchproof.notation import (
    ALG,
    LP,
    OPT,
    ALG_with,
    E,
    Greedy,
    as_printed,
    both,
    chain,
    either,
    exists,
    exp,
    for_all,
    general,
    identical,
    independent,
    instance,
    maximum,
    per_arrival,
    perturbation,
    preserves_value,
    real,
    score,
    sqrt,
    star,
    thin_identical,
    thin_to_sure,
    twin,
    w,
    whole,
)

nu, x, n = general("ν"), real("x"), whole("n")
HALF = Greedy(nu) >= LP(nu) / 2
SMALL = grid(max_resources=2, max_arrivals=1)
EMPTY, SURE = Instance({"a": 1}, [{}]), Instance({"a": 1}, [{"a": 1}])


def test_the_notation_is_a_door_of_the_package():
    assert matchproof.notation is notation
    public = {name for name in vars(notation) if name[0] != "_"}
    modules = {name for name in public if type(getattr(notation, name)) is type(notation)}
    assert sorted(notation.__all__) == sorted(public - modules)


def test_a_check_runs_without_pytest_and_shows_its_line(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = Claim("x", "y").sampled(lambda k: k < 5, st.integers())()
    assert (found.status, bool(found), repr(found)) == ("refuted", False, "<x: refuted>")
    assert capsys.readouterr().out.split()[:3] == ["x", "refuted", "y"]
    assert list(tmp_path.iterdir()) == []


def test_run_gathers_all_checks(capsys):
    claim = Claim("half", formula := for_all(nu, HALF))
    claim.exhaustive(formula, SMALL)
    claim.control("all", formula.swap(LP(nu) / 2, LP(nu)), [family("greedy-trap", 1)])
    assert claim.run() and "42 cases" in capsys.readouterr().out


def test_a_case_that_fails_a_hypothesis_neither_counts_nor_refutes():
    positive = Greedy(nu) > 0
    claim = Claim("c", for_all(nu, OPT(nu) > 0, positive))
    assert claim.exhaustive(positive, [EMPTY, SURE])().evidence[0].checked == 1
    assert claim.sampled(positive, st.sampled_from([EMPTY, SURE]))().evidence[0].checked == 1
    assert claim.exhaustive(positive, [EMPTY])().status == "failed"


@pytest.mark.parametrize("tried", [OPT(nu) > 0, HALF, lambda _: True])
def test_a_hypothesis_or_half_of_the_conclusion_gives_no_status(tried):
    claim = Claim("c", for_all(nu, OPT(nu) > 0, both(HALF, OPT(nu) < 0)))
    found = claim.exhaustive(tried, [SURE])()
    assert found.status == "failed" and "neither the claim's formula" in found.evidence[0].text


def test_a_witness_shows_an_existence_and_a_wrong_one_refutes_nothing():
    claim = Claim("c", exists(nu, OPT(nu) > 0))
    assert [claim.witness([case])().status for case in (SURE, EMPTY)] == ["exhaustive", "failed"]


def test_a_case_for_several_letters_is_a_tuple_or_a_dict():
    g = perturbation("g")
    formula = for_all(nu, g, ALG_with(g, nu) >= 3 * OPT(nu) / 4)
    trap = family("greedy-trap", 1)
    assert formula(("linear", trap)) and not formula({"ν": trap, "g": "steps:1"})
    with pytest.raises(BadInput, match=r"values for \(g, ν\)"):
        formula(trap)


@pytest.mark.parametrize(
    ("formula", "case"),
    [
        (chain(7, "<", exp(x) ** 2, "<=", 8), 1),
        (both(sqrt(x) > Fraction(7, 10), sqrt(x) < Fraction(71, 100)), "1/2"),
        (both(1 / x == 0, sqrt(x - 1) == 0, exp(x) / maximum(x, -exp(x)) == 0), 0),
        (ALG(star(n + 1)) == ALG(star(2)) * 2 / 3, 2),
        (-ALG(star(n)) > -1, 2),
    ],
)
def test_numbers_mean_on_a_case_what_they_mean_in_coq(formula, case):
    assert formula(case)


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        (for_all(n, n**2 >= n), "n^2 ≥ n for every whole n."),
        (exists(x, both(x > 0, either(x < 1, x > 2))), "For some x, x > 0 and (x < 1 or x > 2)."),
        (exists(x, either(both(x > 0, x < 1), x > 2)), "For some x, (x > 0 and x < 1) or x > 2."),
        (for_all(z := whole("z"), z > 0, z >= 1), "For every whole z, if z > 0, then z ≥ 1."),
        (
            exists(x, for_all(y := real("y"), x < exp(y) ** 2)),
            "For some x, x < (e^y)^2 for every real y.",
        ),
        (
            exists(nu, Greedy(nu) / OPT(nu) < 0),
            "Greedy(ν)/OPT(ν) < 0 for some general ν. Here a quotient by 0 is 0.",
        ),
    ],
)
def test_a_line_leaves_nothing_out(formula, line):
    assert Claim("c", formula).statement == line


@pytest.mark.parametrize("word", [Greedy, LP, score("Mine")])
def test_no_other_value_is_taken_for_that_of_alg_or_opt_on_the_papers_instances(word):
    with pytest.raises(BadInput, match="only ALG and OPT"):
        (word(twin(n)) > 0)(2)


mu, same, arrivals = general("μ"), identical("ν"), per_arrival("ν")


@pytest.mark.parametrize(
    ("build", "fault"),
    [
        (lambda: for_all(nu, mu, OPT(nu) == OPT(mu)), "both need the name G"),
        (lambda: for_all(nu, exists(mu, OPT(nu) < OPT(mu))), "both need the name G"),
        (lambda: for_all(x, other := real("x"), x == other), "both need the name x"),
        (lambda: for_all(p := real("p"), same, OPT(same) >= p), "p is not free"),
        (lambda: for_all(k := real("OPT"), nu, OPT(nu) >= k), "OPT is not free"),
        (lambda: for_all(k := real("fun"), k >= 0), "fun is not free"),
        (
            lambda: for_all(
                arrivals, u := instance("u"), E(lambda _: OPT(u), thin_to_sure(arrivals)) >= 0
            ),
            "both need the name u",
        ),
        (lambda: exists(G := independent("ν"), Greedy(G) < 0), "negative weights"),
        (lambda: for_all(x, as_printed(x > 0)), "around a whole claim"),
        (lambda: thin_identical(nu), "needs a letter for a ν with identical"),
        (lambda: real("x : R), True \\/ (y"), "needs a name"),
        (lambda: general("ν with unit weights"), "needs a name"),
        (lambda: w(n + 1, 1), "does not show its first argument"),
        (lambda: preserves_value(star(2), thin_identical(same)), "is no reduction of star"),
        (lambda: 2**x, "must be a whole number"),
        (lambda: star(x), "must be a whole number"),
        (lambda: Greedy(), "lacks an argument"),
        (lambda: for_all(nu, True), "takes letters and formulas"),
        (lambda: HALF, "none binds ν"),
    ],
)
def test_a_formula_that_coq_would_read_otherwise_is_refused(build, fault):
    with pytest.raises(BadInput, match=fault):
        Claim("c", build())
