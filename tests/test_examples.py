import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from matchproof import Adwords, Instance, family, load, value

EXAMPLES = Path(__file__).parent.parent / "examples"


def run(folder, *arguments, status=0):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=folder)
    assert done.returncode == status, done.stderr
    return done.stdout


def test_every_example_is_run_here_or_by_the_manual():
    manual = "".join(page.read_text("utf-8") for page in EXAMPLES.parent.glob("docs/**/*.md"))
    commands = "".join(re.findall(r"^\$ .*", manual, re.MULTILINE)) + Path(__file__).read_text()
    assert [path.name for path in EXAMPLES.glob("*.py") if path.name not in commands] == []


@pytest.mark.coq
def test_a_conjecture_becomes_proved_in_a_users_own_folder(tmp_path):
    (tmp_path / "own").mkdir()
    for name in ("test_greedy_lp.py", "GreedyLP.v"):
        shutil.copy(EXAMPLES / name, tmp_path / "own")
    line = r"greedy-lp +proved +Greedy\(ν\) ≥ LP\(ν\)/2 for every general ν"
    first, second = run(tmp_path, "own/test_greedy_lp.py"), run(tmp_path, "-m", "pytest", "own")
    assert re.search(line, first) and "in this run" in first
    assert re.search(line, second) and "relies on own/GreedyLP.receipt.json" in second


def test_the_worst_case_is_found(tmp_path):
    ratio = re.search(r"^ratio (\S+)", run(tmp_path, EXAMPLES / "worst_case.py"), re.MULTILINE)
    assert Fraction(ratio[1]) <= Fraction(3, 4)


def test_the_reductions_are_judged(tmp_path):
    lines = run(tmp_path, EXAMPLES / "own_reduction.py").splitlines()
    assert [line.split()[0] for line in lines] == ["holds:", "holds", "refuted:"]


def test_the_rule_loads(samples):
    by_hand = Fraction(9, 10) + Fraction(2, 3) * 2 + Fraction(3, 4) * 3
    assert value(load(samples / "three.json"), f"{EXAMPLES / 'cautious.py'}:choose") == by_hand


def test_each_example_runs_the_command_that_it_gives(matchproof_cli, monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent)
    text = "".join(path.read_text(encoding="utf-8") for path in EXAMPLES.glob("*.py"))
    commands = re.findall(r"^matchproof (eval .*)", text, re.MULTILINE)
    assert len(commands) == 5
    for done in (matchproof_cli(*command.split()) for command in commands):
        assert done.status == 0 and re.search(r"^ratio +\S", done.out, re.MULTILINE)


def test_stochastic_balance_is_balance_until_weights_differ():
    own, nu = f"{EXAMPLES / 'stochastic_balance.py'}:balance", family("mehta-panigrahi", 3, p="1/4")
    assert value(nu, own) == value(nu, "balance")
    assert value(Instance({"a": 1, "b": 2}, [{"a": 1, "b": 1}]), own) == 2


def test_msvv_goes_by_the_part_of_the_budget_that_is_spent():
    # After 1 of 2 and 2 of 8, b is the fresher, though it has spent more.
    nu = Adwords({"a": 2, "b": 8}, [{"a": 1}, {"b": 2}, {"a": 1, "b": 1}, {"a": 1}])
    assert (value(nu, f"{EXAMPLES / 'msvv.py'}:msvv"), value(nu, "balance")) == (5, 4)


def test_a_second_choice_gains_on_the_non_adaptive_rule():
    # Both offer a, b, a. In the third step a alone is used up with chance 1/4.
    nu = Instance({"a": 1, "b": 1}, [{"a": "1/2", "b": "1/2"}] * 3)
    assert value(nu, f"{EXAMPLES / 'non_adaptive.py'}:non_adaptive") == Fraction(5, 4)
    assert value(nu, f"{EXAMPLES / 'semi_adaptive.py'}:semi") == Fraction(5, 4) + Fraction(1, 8)
