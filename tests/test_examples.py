import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from matchproof import Instance, formats, load, value

EXAMPLES = Path(__file__).parent.parent / "examples"


def run(folder, *arguments, status=0):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=folder)
    assert done.returncode == status, done.stderr
    return done.stdout


def test_every_example_is_run_here():
    assert all(path.name in Path(__file__).read_text() for path in EXAMPLES.glob("*.py"))


def test_the_conjecture_is_refuted(tmp_path):
    out = run(
        tmp_path,
        "-m",
        "pytest",
        "-p",
        "no:cacheprovider",
        EXAMPLES / "test_conjecture.py",
        status=1,
    )
    ledger = out.split("= ledger =")[1].split("Not as expected")[0]
    nu = formats.loads(ledger[ledger.index("{") : ledger.rindex("}") + 1])
    heavier = Instance(nu.resources | {"a": 2 * nu.resources["a"]}, nu.arrivals)
    assert value(heavier, "greedy") < value(nu, "greedy") and (nu.n, nu.m) == (2, 2)


def test_the_worst_case_is_found(tmp_path):
    ratio = re.search(r"^ratio (\S+)", run(tmp_path, EXAMPLES / "worst_case.py"), re.MULTILINE)
    assert Fraction(ratio[1]) <= Fraction(3, 4)


def test_the_reductions_are_judged(tmp_path):
    lines = run(tmp_path, EXAMPLES / "own_reduction.py").splitlines()
    assert [line.split()[0] for line in lines] == ["holds:", "holds", "refuted:"]


def test_the_rule_loads(samples):
    by_hand = Fraction(9, 10) + Fraction(2, 3) * 2 + Fraction(3, 4) * 3
    assert value(load(samples / "three.json"), f"{EXAMPLES / 'cautious.py'}:choose") == by_hand
