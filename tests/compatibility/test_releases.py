"""A program and files from each release still work.

The code of each released commit wrote the files in the folder of that name, and the answers
recorded there. They stand for what users have: never edit them, or write them anew.
"""

import doctest
import inspect
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from pkgutil import resolve_name

import pytest
from typer.main import get_command

from matchproof.base import locations
from matchproof.cli import app
from matchproof.evidence.coq import receipt

FIRST, SECOND = RELEASES = [Path(__file__).with_name(commit) for commit in ("d56b7ef", "244993b")]
# Wording, methods, statuses and random draws may change. These keys keep only their type.
FREE = {"method", "text", "status", "statement", "rests_on", "trusted", "evidence", "controls"}
FREE |= {"mean", "low", "high", "opt_lower", "opt_upper", "seconds"}


def stored(release, name):
    return json.loads((release / f"{name}.json").read_text("utf-8"))


def of(*releases):
    return pytest.mark.parametrize("release", releases, ids=lambda release: release.name)


def each(records):
    cases = [(release, old) for release in RELEASES for old in records(release)]
    ids = [f"{release.name} {old['command']}" for release, old in cases]
    return pytest.mark.parametrize(("release", "old"), cases, ids=ids)


@pytest.fixture(autouse=True)
def users_folder(release, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(release, tmp_path / "user"))


def require_kept(old, new, place="the answer"):
    """Require all that the old answer said. The new one may say more."""
    if isinstance(old, dict) and "exact" in old and old["exact"] is None:
        assert old.keys() <= new.keys(), place
        (a, b), (c, d) = ((Fraction(x["lower"]), Fraction(x["upper"])) for x in (old, new))
        assert a <= d and c <= b and d - c < 1e-5, place
    elif isinstance(old, dict):
        for key in old:
            if key in FREE:
                assert type(new[key]) is type(old[key]), f"{place}.{key}"
            else:
                require_kept(old[key], new[key], f"{place}.{key}")
    elif isinstance(old, list):
        for k, pair in enumerate(zip(old, new, strict=True)):
            require_kept(*pair, f"{place}[{k}]")
    else:
        assert new == old, place


@of(*RELEASES)
def test_the_python_session_gives_the_same_answers():
    options = {"module_relative": False, "optionflags": doctest.ELLIPSIS, "encoding": "utf-8"}
    result = doctest.testfile("session.txt", **options)
    assert result.attempted > 30 and result.failed == 0


@of(*RELEASES)
def test_every_public_function_takes_its_old_arguments(release):
    for name, old in stored(release, "interface")["python"].items():
        new = inspect.signature(resolve_name(name))
        by_position = [p.name for p in new.parameters.values() if p.kind != p.KEYWORD_ONLY]
        assert by_position[: len(old["by position"])] == old["by position"], name
        new.bind(**dict.fromkeys(old["required"]))
        new.bind(**dict.fromkeys(old["required"] + old["optional"]))
        for argument, default in old["defaults"].items():
            assert new.parameters[argument].default == default, (name, argument)


@of(*RELEASES)
def test_every_command_takes_its_old_flags(release):
    for words, flags in stored(release, "interface")["commands"].items():
        command = get_command(app)
        for word in words.split()[1:]:
            command = command.commands[word]
        assert set(flags) <= {flag for option in command.params for flag in option.opts}, words


@each(lambda release: stored(release, "commands"))
def test_a_command_gives_the_same_answer(old, matchproof_cli):
    new = matchproof_cli(*old["command"].split())
    assert new.status == old["status"], new.err
    if "json" in old:
        require_kept(old["json"], new.json)
    for name in old["writes"]:
        assert Path(name).stat().st_size > 0


@each(lambda release: stored(release, "interface")["searches"])
def test_a_search_resumes_from_its_checkpoint(release, old, matchproof_cli):
    checkpoint = Path(old["command"].rpartition(" ")[2])
    spent = int(old["json"]["evaluations"])
    as_stored = matchproof_cli(*old["command"].split(), "--evaluations", spent, "--json")
    require_kept(old["json"], as_stored.json)
    before = json.loads(checkpoint.read_text())["state"]
    assert before == json.loads((release / checkpoint).read_text())["state"]
    if old["goes on"]:
        further = matchproof_cli(*old["command"].split(), "--evaluations", spent + 1, "--json").json
        assert int(further["evaluations"]) > spent
        assert Fraction(further["ratio"]["lower"]) <= Fraction(old["json"]["ratio"]["upper"])


def run(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@of(*RELEASES)
def test_the_stand_alone_checker_accepts_the_old_certificates():
    names = sorted(Path().glob("certificate-*.json"))
    said = run("-I", "-S", locations.PROOFS / "check.py", *names)
    assert said.count("accepted") == len(names) > 0


@of(*RELEASES)
def test_a_users_claims_get_their_lines_in_the_ledger(release):
    ledger = run("-m", "pytest", "-p", "no:cacheprovider", "mine.py").partition("= ledger =")[2]
    lines = [line.split()[:2] for line in ledger.splitlines()]
    assert ["half-in-order", "exhaustive"] in lines
    assert release == SECOND or ["greedy-is-best", "refuted"] in lines


@of(SECOND)
def test_the_script_on_ladders_runs():
    assert run("ladders.py") == ""  # it asserts its own figures


@of(SECOND)
def test_the_receipt_opens_whole(release, monkeypatch):
    monkeypatch.setattr(receipt, "path", lambda: release / "receipt.json")
    old, opened = stored(release, "receipt"), receipt.read()
    assert opened.sources == old["sources"]
    assert [t.statement for t in opened.theorems] == [t["statement"] for t in old["theorems"]]
