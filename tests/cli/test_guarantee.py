"""``matchproof guarantee``, its certificates, its statuses and its pictures."""

import json
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest

import matchproof as mp
from matchproof.claims.ledger import Entry, Evidence, Status
from matchproof.evidence.coq import receipt, sources
from matchproof.formats import certificates
from matchproof.formats.checker import check_file, check_text
from matchproof.report.guarantees import guarantees_section
from matchproof.report.markup import join

MANY = "steps:" + ",".join(str(9973 - 97 * k) for k in range(60))
VANISHING = "steps:1@0.6,0@0.4"


def test_both_ends_with_their_theorems(matchproof_cli):
    run = matchproof_cli("guarantee", "--perturbation", "steps:3,3,2", "--json")
    assert run.json["ratio"]["exact"] == "9/17"
    assert run.json["scale"] == "3/17"
    theorems = [(end["id"], end["status"]) for end in run.json["theorems"].values()]
    assert theorems == [("guarantee", "proved"), ("ladder-bound", "proved")]
    assert run.status == 0


@pytest.mark.parametrize(("benchmark", "upper"), [("opt", "0.585"), ("lp", "0.584")])
def test_a_proved_bound_for_every_g_is_taken_where_it_is_lower(benchmark, upper):
    found = mp.guarantee(VANISHING, benchmark)
    assert found.upper <= Fraction(upper) < Fraction(3, 5)
    assert found.upper_theorem.id != "ladder-bound"
    assert found.upper_theorem.status == "proved"


def test_a_theorem_that_the_receipt_lacks_is_not_proved(matchproof_cli, monkeypatch):
    whole = receipt.read()
    monkeypatch.setattr(receipt, "read", lambda: replace(whole, theorems=()))
    run = matchproof_cli("guarantee", "--perturbation", VANISHING)
    assert run.status == 3
    assert "proved" not in run.out
    assert "3/5" in run.out


def test_a_changed_proof_fails_both_ends(matchproof_cli, monkeypatch, tmp_path):
    folder = shutil.copytree(sources.folder(), tmp_path / "coq")
    with (folder / "Model.v").open("a") as file:
        file.write("(* *)")
    monkeypatch.setattr(sources, "folder", lambda: folder)
    run = matchproof_cli("guarantee", "--perturbation", VANISHING)
    assert run.status == 1
    assert run.out.count("failed, as Model.v changed") == 2
    assert "proved" not in run.out


@pytest.mark.parametrize(
    ("g", "benchmark"),
    [
        ("steps:3,3,2", "opt"),
        ("steps:3,3,2", "lp"),
        ("steps:3", "lp"),
        ("squares", "opt"),
        ("squares", "lp"),
        ("steps:1000@0.001,1@0.999", "opt"),
        (VANISHING, "lp"),
        (MANY, "opt"),
    ],
)
def test_the_checker_accepts_the_ends_and_no_better(tmp_path, g, benchmark):
    mp.guarantee(g, benchmark).save_certificate(path := tmp_path / "c.json")
    assert check_file(path)
    assert certificates.dumps_certificate(certificates.load_certificate(path)) == path.read_text()
    stored = json.loads(path.read_text())
    for end, inward in (("lower", 1), ("upper", -1)):
        better = str(Fraction(stored[end]) + Fraction(inward, 10**8))
        verdict = check_text(json.dumps(stored | {end: better}))
        assert f"the {end} end is not established" in verdict.text


def test_a_curve_is_certified_and_reported(matchproof_cli, tmp_path):
    out, page = tmp_path / "c.json", tmp_path / "page.html"
    run = matchproof_cli("guarantee", "--out", out, "--draw", tmp_path / "g.svg")
    assert "The checker accepts it." in run.out
    assert "guarantee: 0.51717" in (tmp_path / "g.svg").read_text()
    mp.guarantee("squares").save_certificate(out)
    assert matchproof_cli("report", out, "--out", page).status == 0
    assert "guarantee: 0.56612" in page.read_text()
    out.write_text(out.read_text().replace('"lower": "0.56', '"lower": "0.57'))
    assert matchproof_cli("report", out, "--out", page).status == 1
    assert "guarantee: 0.5" not in page.read_text()


def test_a_notebook_shows_both_ends_and_the_picture(tmp_path):
    found = mp.guarantee("steps:3,3,2")
    shown = mp.draw(found, tmp_path / "g.png")._repr_html_()
    assert shown.count("9/17") == 2
    assert "<img" in shown
    assert (tmp_path / "g.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--perturbation steps:1,2", "rises from 1 to 2 at step 2"),
        ("--perturbation steps:1,-1", "is negative"),
        ("--perturbation steps:0,0", "is 0 everywhere"),
        ("--perturbation exp:0", "is 0 everywhere"),
        ("--perturbation steps:2@1/2,1@1/3", "lengths sum to"),
        ("--perturbation g.py:zero", "is 0 everywhere"),
        ("--perturbation g.py:rising", "rises from"),
        ("--perturbation g.py:unbounded", "perturbation(0.0) raised"),
        ("--perturbation g.py:flat --out c.json", "no certificate for the function flat"),
        ("--perturbation steps:1e70 --out c.json", "at most 60 characters"),
        ("--benchmark omniscient", "--benchmark: a guarantee is against opt or lp"),
        ("--steps 3", "--steps is the most that --best may use"),
        ("--best --perturbation linear", "not both"),
        ("--draw g.tex", "end the name in .svg, .pdf or .png"),
    ],
)
def test_bad_input_gets_one_message(matchproof_cli, monkeypatch, tmp_path, arguments, message):
    functions = {"zero": "0", "rising": "y", "unbounded": "1 / y", "flat": "1"}
    source = (f"def {name}(y): return {body}\n" for name, body in functions.items())
    (tmp_path / "g.py").write_text("".join(source))
    monkeypatch.chdir(tmp_path)
    run = matchproof_cli("guarantee", *arguments.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_the_report_has_both_ends_only_if_the_ledger_has_their_theorems():
    def ledger(*statuses):
        claims = zip(("guarantee", "guarantee-lp", "ladder-bound"), statuses, strict=True)
        return [Entry(id, "", (Evidence(status, True, ""),), ()) for id, status in claims]

    assert guarantees_section(ledger(Status.PROVED, Status.PROVED, Status.ARGUED)) is None
    shown = join(guarantees_section(ledger(*[Status.PROVED] * 3)).content)
    assert "0.51717 to 0.57113" in shown
    assert shown.count("<figure") == 2
