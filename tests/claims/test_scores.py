"""A user's score is the same algorithm in the engine and in Coq, or else is never proved."""

import shutil
from fractions import Fraction
from itertools import accumulate
from pathlib import Path

import pytest

from matchproof import Algorithm, BadInput, BMatching, Claim, Instance, grid, prove, value
from matchproof.notation import (
    OPT,
    exp,
    for_all,
    general,
    instance,
    maximum,
    minimum,
    python_function,
    real,
    score,
    table,
    whole,
)

p, r, load, nu = real("p"), real("r"), real("load"), general("ν")

EDGES = [{"a": "1/3", "b": "1/2"}, {"a": "1/2", "b": "2/3"}, {"a": "1/4", "b": "1/5"}]
GENERAL = Instance({"a": 3, "b": 2}, EDGES)
CORRELATED = Instance({"a": 3, "b": 2}, EDGES, joint={"110": "1/3", "011": "2/3"})
BUDGETED = BMatching({"a": 3, "b": 2}, [["a", "b"], ["a", "b"], ["a"]], {"a": 2, "b": 2})
SHORT = Instance({"a": 3, "b": 2}, [{"a": "1/3", "b": "1/2"}, {"a": "3/4"}])

CASES = [
    ({"worth": p**2 * r}, GENERAL),
    ({"worth": r * table(p, {0: 1, "1/2": "7/4"})}, GENERAL),
    ({"worth": minimum(p * r, 1) + maximum(p, Fraction(2, 5))}, GENERAL),
    ({"discount": table(load, {0: 1, "1/3": "1/2"})}, GENERAL),
    ({"factors": ["9/10"]}, GENERAL),
    ({"discount": 1 - load, "factors": [1, "1/2"]}, GENERAL),
    ({"discount": 1 - 4 * load}, CORRELATED),
    ({"worth": 1, "discount": "inverse"}, BUDGETED),
    ({"perturbation": "steps:3@1/4,2@3/4"}, SHORT),
    ({"perturbation": "steps:3,2,0", "worth": r, "factors": ["2/3"]}, SHORT),
]


def in_coq(nu):
    def listed(numbers):
        return f"[{'; '.join(map(str, numbers))}]"

    rows = listed(listed(row.get(i, 0) for i in range(nu.n)) for row in nu.edges)
    graph = f"(Graph {nu.n} {nu.m} (fun i => nth i {listed(nu.r)} 0) "
    graph += f"(fun i t => nth i (nth t {rows} []) 0))"
    if isinstance(nu, BMatching):
        return f"(Budgeted {graph} (fun i => nth i {listed(nu.b)} 0))"
    if nu.law is None:
        return f"(Independent {graph})"
    bits = {listed(["false", "true"][bit] for bit in s): q for s, q in nu.law.items()}
    law = listed(f"({q}, fun t => nth t {s} false)" for s, q in bits.items())
    return f"(Correlated {graph} {law})"


@pytest.mark.coq
def test_coq_computes_the_engines_values(tmp_path):
    lines = ["Require Import Evaluate."]
    for k, (parts, case) in enumerate(CASES):
        Mine = score("Mine", **parts)
        found, g = value(case, Mine.algorithm), Mine.algorithm.g
        assert found != value(case, "greedy"), "this case would not tell the score from Greedy"
        term = Mine(instance("CASE")).coq().replace("CASE", in_coq(case))
        ends = " :: ".join([*map(str, accumulate(g.lengths if g else ())), "@nil R"])
        lines.append(f"Theorem case_{k} : {term} = {found}. Proof. evaluate ({ends}). Qed.")
    shutil.copy(Path(__file__).with_name("Evaluate.v"), tmp_path)
    (tmp_path / "Scores.v").write_text("\n".join(lines))
    assert len(prove(tmp_path / "Scores.v").theorems) >= len(CASES)


@pytest.mark.parametrize(
    ("perturbation", "expected"),
    [
        ("exp:1", "decay"),
        ("exp:3/2", "(fun z => 1 - exp ((3 / 2) * (z - 1)))"),
        ("squares", "Squares"),
        ("linear", "(fun z => 1 - z)"),
    ],
)
def test_a_named_perturbation_is_the_librarys_perturbed_greedy(perturbation, expected):
    Mine = score("Mine", Algorithm(perturbation=perturbation))
    assert Mine(nu).coq() == f"(ALG_with {expected} G)"


def test_factors_scale_the_seeds_of_a_smooth_perturbation():
    # Halving a's score is halving its worth, and a alone has the weight 3.
    scaled = score("Mine", perturbation="linear", factors=["1/2"])
    same = Algorithm(perturbation="linear", worth=lambda p, r: p * r / (2 if r == 3 else 1))
    assert abs(float(value(GENERAL, scaled.algorithm)) - float(value(GENERAL, same))) < 1e-9


def test_the_line_says_what_the_score_is():
    Mine = score("Mine", worth=p**2 * r, discount=table(load, {0: 1, "1/2": 0}), factors=[2])
    assert Claim("c", for_all(nu, Mine(nu) <= OPT(nu))).statement == (
        "Mine(ν) ≤ OPT(ν) for every general ν. Here Mine is the score with worth p^2·r, "
        "discount table(load: 1 from 0, 0 from 1/2) and factors (2)."
    )


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        (score("Mine", worth=lambda p, r: p), "its worth is a Python function"),
        (score("Mine", Algorithm(discount=lambda load: 1)), "its discount is a Python function"),
        (score("Mine", Algorithm(lambda view: None)), "cannot read its Python"),
        (score("Mine", Algorithm(offers_used_up=True)), "cannot read its Python"),
        (python_function(lambda nu: value(nu, "greedy")), "it is a Python function"),
    ],
)
def test_python_can_be_tried_but_is_never_proved(word, reason, capsys):
    claim = Claim("mine", formula := for_all(nu, word(nu) / 2 <= OPT(nu)))
    assert claim.exhaustive(formula, grid(max_resources=2, max_arrivals=1))().status == "exhaustive"
    claim.proof("Mine.v")
    assert claim.run().status == "failed"
    shown = " ".join(capsys.readouterr().out.split())
    assert reason in shown and "proved" not in shown
    with pytest.raises(BadInput, match="cannot be carried into Coq"):
        claim.skeleton()


@pytest.mark.parametrize(
    ("build", "fault"),
    [
        (lambda: score("OPT"), "no new name"),
        (lambda: score("a) \\/ (True"), "no new name"),
        (lambda: score("Mine", worth=load), "cannot hold load"),
        (lambda: score("Mine", worth=whole("p")), "cannot hold p"),
        (lambda: score("Mine", discount=1 - exp(load - 1)), "made of rationals"),
        (lambda: score("Mine", Algorithm(), worth=p), "either an Algorithm"),
        (lambda: table(p, {"1/2": 1}), "the least be 0"),
        (lambda: table(p, {0: 1, "1/2": 2, 0.5: 3}), "must differ"),
    ],
)
def test_a_bad_score_is_refused(build, fault):
    with pytest.raises(BadInput, match=fault):
        build()
