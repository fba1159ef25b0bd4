import json
from dataclasses import replace
from pathlib import Path

import pytest
from flint import fmpq

from matchproof.errors import BadInput, Undecided
from matchproof.formats import checker
from matchproof.formats.certificates import (
    dumps_certificate,
    is_certificate,
    load_certificate,
    loads_certificate,
    save_certificate,
)
from matchproof.formats.checker import check_file, check_text

SAMPLES = Path(__file__).parent / "format-1"
BOUND = SAMPLES / "bound-on-an-instance.json"
LADDER = SAMPLES / "bound-on-a-ladder.json"
REFUTATION = SAMPLES / "lemma-3.1-for-opt.json"


@pytest.mark.parametrize(
    ("path", "statement"),
    [
        (BOUND, "at most 0.74 times OPT"),
        (LADDER, "at most 0.9 times OPT"),
        (REFUTATION, "it earns 29/8, but 15/4"),
        (SAMPLES / "lemma-3.3-last-budget.json", "3/4"),
    ],
)
def test_the_checker_accepts_a_sample_and_what_is_written_from_it(path, statement, tmp_path):
    save_certificate(load_certificate(path), tmp_path / "again.json")
    assert load_certificate(tmp_path / "again.json") == load_certificate(path)
    for verdict in (check_file(path), check_file(tmp_path / "again.json")):
        assert verdict.accepted
        assert statement in verdict.text


def test_reading_does_not_judge_but_the_checker_does():
    false = replace(load_certificate(BOUND), bound=fmpq(73, 100))
    assert loads_certificate(dumps_certificate(false)) == false
    verdict = check_text(dumps_certificate(false))
    assert not verdict
    assert "the bound 0.73 is not established" in verdict.text


@pytest.mark.parametrize(
    "program",
    ["1 / 0", "pass", "print(\"accepted 'certificate.json': all\"); 1 / 0", "import flint"],
)
def test_a_checker_that_breaks_gives_no_verdict(program, tmp_path, monkeypatch):
    (tmp_path / "check.py").write_text(program)
    monkeypatch.setattr(checker, "CHECKER", tmp_path / "check.py")
    with pytest.raises(Undecided, match="the checker gave no verdict") as refusal:
        check_file(BOUND)
    assert ("No module named 'flint'" in str(refusal.value)) == (program == "import flint")


@pytest.mark.parametrize(
    ("path", "change", "message"),
    [
        (BOUND, {"format": 2}, "format 2 is newer"),
        (BOUND, {"kind": "ratio_bound"}, "did you mean 'ratio-bound'"),
        (BOUND, {"bound": "low"}, "bound: 'low' is not a finite number"),
        (BOUND, {"n": 3}, "unknown key 'n'"),
        (BOUND, {"instance": {"resources": {}}}, "instance: the key 'arrivals' is missing"),
        (LADDER, {"n": 5}, "share 1: .* not a whole number"),
        (LADDER, {"ladder": {"weights": [1]}}, "ladder: the key 'shares' is missing"),
        (REFUTATION, {"claim": "lemma-9"}, "unknown claim 'lemma-9'"),
        (REFUTATION, {"total": 1}, "unknown key 'total'"),
        (SAMPLES / "three.json", {}, "is not a certificate"),
    ],
)
def test_a_malformed_certificate_is_refused(path, change, message):
    with pytest.raises(BadInput, match=f"^mine: .*{message}"):
        loads_certificate(json.dumps(json.loads(path.read_text()) | change), "mine")


def test_a_certificate_is_told_from_an_instance():
    assert is_certificate(BOUND.read_bytes())
    assert is_certificate(BOUND.read_bytes()[:60])
    assert not is_certificate('{"resources": {"kind": "1/2"}, "arrivals": []}')
    assert not is_certificate((SAMPLES / "three-edges.csv").read_bytes())
