"""The ladder searches under other perturbations than the paper's."""

import json
import shlex
from dataclasses import replace

import numpy as np
import pytest
from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.claims.witnesses import certified
from matchproof.engine.ladders import subject
from matchproof.errors import BadInput, TooLarge
from matchproof.formats.certificates import dumps_certificate, load_certificate, loads_certificate
from matchproof.formats.checker import check_text
from matchproof.report import given
from matchproof.search.ladder import finite_floats, ladder_search, limit_floats
from matchproof.search.ladder.certifying import just_below, short
from matchproof.search.ladder.law_floats import law_of
from matchproof.search.runner import Settings
from matchproof.search.tasks import Task

SMALL = {"weights": 8, "stretches": 150}


@pytest.mark.parametrize(
    ("text", "options", "evaluations", "floor", "goal"),
    [
        ("steps:3,3,2", SMALL, 200, "9/17", "0.531"),
        ("steps:3,3,2", {"resources": 5}, 300, "9/17", "0.57"),
        ("steps:1", {"resources": 2}, 50, "1/2", "0.501"),
        ("steps:1@1/4,0@3/4", SMALL, 200, "1/8", "0.251"),
        ("squares", SMALL, 300, "0.5661", "0.568"),
        ("squares", {"resources": 4}, 200, "0.5661", "0.64"),
        ("linear", SMALL, 60, "0.476", "0.59"),
        ("exp:20", {"weights": 2, "stretches": 100}, 30, "0.5", "0.52"),
        ("exp:3", {"resources": 2}, 100, "0.5547", "0.71"),
    ],
)
def test_one_task_finds_a_bound_that_the_checker_accepts(text, options, evaluations, floor, goal):
    search = ladder_search(Settings(), perturbation=text, **options)
    finding = search.explore(Task(0, 0, evaluations, ()))
    certificate = search.certificate(finding)
    assert rational(floor) <= finding.ratio.hi < certificate.bound <= rational(goal)
    assert loads_certificate(search.file_text(finding)) == certificate
    verdict = check_text(search.file_text(finding))
    assert verdict.accepted and f"with the perturbation {search.g.name} " in verdict.text
    too_low = replace(certificate, bound=(finding.ratio.lo * 10**6 - 1).floor() / fmpq(10**6))
    assert "is not established" in check_text(dumps_certificate(too_low)).text
    with pytest.raises(BadInput, match="no bound on the ratio of the paper's"):
        certified(certificate)


def test_forty_resources_come_within_a_hundredth_of_nine_seventeenths():
    search = ladder_search(Settings(), resources=40, perturbation="steps:3,3,2")
    finding = search.explore(Task(0, 0, 1, ()))
    finding = search.explore(Task(0, 0, 60, (finding,))) or finding
    assert search.certificate(finding).bound < fmpq(9, 17) + fmpq(1, 100)
    assert check_text(search.file_text(finding)).accepted


def test_the_papers_perturbation_is_named_in_no_file():
    named, plain = (ladder_search(Settings(), perturbation=g, **SMALL) for g in ("exp:1.0", None))
    assert named.identity == plain.identity == {"search": "ladder", **SMALL}
    assert "perturbation" not in named.file_text(named.explore(Task(0, 0, 1, ())))


def test_files_belong_to_their_perturbation(matchproof_cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = ["search", "ladder", "--stretches", "30", "--evaluations", "20", "--workers", "1"]
    files = ["--out", "first", "--checkpoint", "kept"]
    done = matchproof_cli(*command, *files, "--perturbation", "steps:3@0.5,2@0.5", "--json")
    assert json.loads(done.out)["perturbation"] == "steps:3@1/2,2@1/2"
    assert "about the perturbation 'steps:3@1/2" in matchproof_cli(*command, *files[:2]).err
    assert "is of another search: perturbation is" in matchproof_cli(*command, *files[2:]).err
    _, *recorded = shlex.split(load_certificate("first").command)
    assert recorded[:4] == ["search", "ladder", "--perturbation", "steps:3@1/2,2@1/2"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"perturbation": "mine.py:g"}, BadInput, "a certificate cannot hold a function"),
        ({"perturbation": "steps:0,0"}, BadInput, "0 everywhere"),
        ({"perturbation": "steps:1,2"}, BadInput, "rises"),
        ({"perturbation": "steps:1,1e-200"}, BadInput, "more than 120 characters"),
        ({"perturbation": "steps:" + "1," * 64 + "1"}, TooLarge, "steps: 65 is past the limit"),
        ({"perturbation": "steps:" + "1," * 16 + "1", "resources": 15}, TooLarge, "limit of 16"),
        ({"perturbation": "exp:3", "weights": 51}, TooLarge, "weights: 51 is past the limit of 50"),
    ],
)
def test_what_no_certificate_can_hold_is_refused(options, error, message):
    with pytest.raises(error, match=message):
        ladder_search(Settings(), **options)


@pytest.mark.parametrize("text", ["linear", "exp:3", "steps:3,3,2", "steps:2,1,0", "squares"])
def test_a_finite_estimate_is_near_the_engines(text):
    rng, search = (
        np.random.default_rng(0),
        ladder_search(Settings(), resources=5, perturbation=text),
    )
    law = law_of(search.g)
    rungs = finite_floats.tied(finite_floats.random_rungs(4, 2, rng), law)
    estimate = finite_floats.ratio(
        rungs, finite_floats.sample(4, 2**14, rng, law), triangle=True, law=law
    )
    found = {"weights": short(rungs.weights, 15), "bids": just_below(rungs.bids)}
    assert estimate == pytest.approx(float(search.judge(found)), abs=5e-4)


@pytest.mark.parametrize("text", ["linear", "exp:3"])
def test_an_estimate_in_the_limit_is_near_the_engines(text):
    search = ladder_search(Settings(), perturbation=text)
    shape = limit_floats.random_shape(4, 20, np.random.default_rng(0))
    ladder = search.build({key: short(row, 6) for key, row in shape._asdict().items()})
    estimate, _ = limit_floats.ratio_and_slopes(shape, law_of(search.g))
    assert estimate == pytest.approx(
        float(subject.limit_ratio(ladder, perturbation=text)), abs=2e-4
    )


@pytest.mark.parametrize("options", [{"resources": 2}, {"weights": 1, "stretches": 3}])
def test_a_report_values_the_subject_under_its_own_perturbation(tmp_path, options):
    search = ladder_search(Settings(), perturbation="steps:1", **options)
    (tmp_path / "c.json").write_text(search.file_text(search.explore(Task(0, 0, 1, ()))))
    page = given.given_page(given.read_given([tmp_path / "c.json"]), 10)
    assert "0.500000" in page.partition("perturbed-greedy with steps:1")[2].partition("</tr>")[0]
