import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest

from matchproof.base import locations
from matchproof.cli import common
from matchproof.engine import limits


def test_eval_prints_exact_values_and_enclosures(matchproof_cli, samples):
    run = matchproof_cli("eval", samples / "three.json", "--json")
    algorithm, benchmark, ratio = (run.json[key] for key in ("algorithm", "benchmark", "ratio"))
    low, high = Fraction(algorithm["lower"]), Fraction(algorithm["upper"])
    assert (run.status, run.err, algorithm["exact"], benchmark["exact"]) == (0, "", None, "139/30")
    assert 0 < high - low <= Fraction("1e-12") and abs(low - Fraction("3.915157982136")) < 2e-12
    assert Fraction(ratio["lower"]) <= low / Fraction(139, 30) and algorithm["method"]
    assert common.MAX_SECONDS == limits.MAX_SECONDS


def test_eval_for_people(matchproof_cli, samples):
    out = matchproof_cli("eval", samples / "three.json", "--algorithm", "greedy", "--explain").out
    assert out.startswith("3 resources, 3 arrivals, 6 edges, general probabilities\n")
    assert "95/24 = 3.958333333333…" in out and "worth 139/30" in out


@pytest.mark.parametrize(
    "content", [{"resources": {}, "arrivals": []}, {"resources": {"a": 0}, "arrivals": [{"a": 1}]}]
)
def test_the_ratio_over_nothing_is_undefined(matchproof_cli, tmp_path, content):
    (path := tmp_path / "empty.json").write_text(json.dumps(content))
    assert matchproof_cli("eval", path, "--json", "--explain").json["ratio"] is None
    assert "undefined" in matchproof_cli("eval", path).out


def test_an_estimate_is_labelled_and_fills_no_exact_field(matchproof_cli, samples):
    arguments = "eval", samples / "three.json", "--estimate", "--samples", 1000
    assert "estimate" in matchproof_cli(*arguments).out
    assert {key for key, found in matchproof_cli(*arguments, "--json").json.items() if found} == {
        "estimate"
    }


def test_instance_pipes_into_eval_and_leaves_no_file(tmp_path):
    def run(*arguments, text=None):
        command = [sys.executable, "-m", "matchproof", *arguments]
        return subprocess.run(
            command, input=text, capture_output=True, text=True, cwd=tmp_path, check=True
        )

    made = run("instance", "hard", "--n", "10")
    ratio = json.loads(run("eval", "-", "--json", text=made.stdout).stdout)["ratio"]
    assert "1e-15" in made.stderr and "ladder" in ratio["method"]
    assert round(Fraction(ratio["upper"]), 6) == Fraction("0.651608")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("algorithm", "status"), [("perturbed-greedy", 0), ("ranking", 0), ("opt", 1)]
)
def test_reduce(matchproof_cli, samples, algorithm, status):
    run = matchproof_cli(
        "reduce",
        samples / "identical.json",
        "--by",
        "lemma-3.1",
        "--algorithm",
        algorithm,
        "--json",
    )
    assert (run.status, run.json["preserved"]) == (status, status == 0)
    assert sum(Fraction(entry["probability"]) for entry in run.json["distribution"]) == 1


def test_a_users_rule_and_reduction(matchproof_cli, samples, tmp_path):
    (own := tmp_path / "own.py").write_text("def idle(view): pass\ndef same(nu): return [(1, nu)]")
    run = matchproof_cli(
        "reduce", samples / "three.json", "--by", f"{own}:same", "--algorithm", f"{own}:idle"
    )
    assert run.status == 0 and "preserved" in run.out


def test_names_stay_text(matchproof_cli, tmp_path):
    name = "[red]\x1b[2J"
    (path := tmp_path / "x.json").write_text(
        json.dumps({"resources": {name: 1}, "arrivals": [{name: 0.5}]})
    )
    for run in (
        matchproof_cli("eval", path, "--explain"),
        matchproof_cli("reduce", path, "--by", "lemma-3.3"),
    ):
        assert "\x1b" not in run.out and r"[red]\x1b[2J" in run.out


def test_verify_one_claim_shows_its_tree(matchproof_cli):
    run = matchproof_cli("verify", "omniscient-gap")
    assert run.status == 0 and "omniscient-gap rests on" in run.out and "[page]" in run.out
    (claim,) = matchproof_cli("verify", "lemma-3.3-last-budget", "--json").json["claims"]
    assert (claim["id"], claim["status"], claim["passed"]) == (
        "lemma-3.3-last-budget",
        "refuted",
        True,
    )


def test_check(matchproof_cli, tmp_path):
    stored = locations.CERTIFICATES / "lemma-3.1-for-opt.json"
    obligation = next((locations.PROOFS / "smt").glob("*.smt2"))
    assert matchproof_cli("check", stored, obligation, "--json").json["accepted"] is True
    (tmp_path / "false.json").write_text(stored.read_text().replace("15/4", "7/2"))
    for name in (obligation.name, "unknown.smt2"):
        (tmp_path / name).write_text("(assert false)(check-sat)")
    run = matchproof_cli("check", stored, *tmp_path.iterdir())
    assert run.status == 1 and run.out.endswith("1 accepted, 3 rejected\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("eval nothing.json", "nothing.json"),
        ("eval three.json --algorithm best", "unknown algorithm 'best'"),
        ("eval three.json --benchmark best", "unknown benchmark 'best'"),
        ("eval three.json --width 0", "--width: '0' is not positive"),
        ("eval three.json --samples 9", "--samples is for --estimate"),
        ("eval three.json --draw x.bmp", "x.bmp"),
        ("reduce three.json --by lemma-3.1", "lemma-3.1 does not apply"),
        ("instance square --n 2", "unknown family 'square'"),
        ("verify lemma-9", "unknown claim 'lemma-9'"),
        ("check nothing.json", "nothing.json: there is no such file"),
    ],
)
def test_bad_input_is_one_message_and_status_2(
    matchproof_cli, samples, monkeypatch, arguments, message
):
    monkeypatch.chdir(samples)
    run = matchproof_cli(*arguments.split())
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1) and message in run.err


def test_work_too_large_is_refused_with_a_way_out(matchproof_cli, tmp_path):
    (path := tmp_path / "big.json").write_text(matchproof_cli("instance", "random", "--n", 40).out)
    run = matchproof_cli("eval", path)
    assert run.status == 2 and all(part in run.err for part in ("40 by 40", "limit", "--estimate"))


@pytest.mark.parametrize(
    "arguments",
    [
        "eval {three} --algorithm own.py:idle",
        "eval {three} --algorithm own.py:idle --estimate --samples 2",
        "reduce {three} --by own.py:same",
        "search worst --resources 1 --arrivals 1 --evaluations 5 --algorithm own.py:idle",
    ],
)
def test_what_a_users_code_prints_stays_out_of_the_result(
    matchproof_cli, samples, tmp_path, monkeypatch, arguments
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(
        "print('loaded')\ndef idle(view): print('asked')\ndef same(nu): return print(nu) or {nu: 1}"
    )
    words = (word.format(three=samples / "three.json") for word in arguments.split())
    run = matchproof_cli(*words, "--json")
    assert run.status == 0 and run.json and "loaded" in run.err


@pytest.mark.filterwarnings("default")
def test_a_warning_is_one_line(matchproof_cli, samples, tmp_path):
    (own := tmp_path / "own.py").write_text("def thirds(view): return {None: 1 / 3}")
    run = matchproof_cli("eval", samples / "three.json", "--algorithm", f"{own}:thirds")
    first, second, *_ = run.err.splitlines()
    assert first.startswith("matchproof: warning: ") and "not to 1" in second


def test_output_that_cannot_be_written_is_not_a_failed_claim():
    def run(output):
        command = [sys.executable, "-m", "matchproof", "instance", "star", "--n", "2"]
        done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE, check=False)
        os.close(output)
        return done.returncode, done.stderr.decode()

    reading, writing = os.pipe()
    os.close(reading)
    assert run(writing) == (141, "")
    status, message = run(os.open(os.devnull, os.O_RDONLY))
    assert status == 2 and message.startswith("matchproof: cannot write standard output")
