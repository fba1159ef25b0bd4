"""The checker as a referee runs it: alone, with nothing installed."""

import ast
import json
import re
import shutil
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest

STORED = ["theorem-3.4", "lemma-3.1-for-opt", "lemma-3.1-for-balance", "lemma-3.3-last-budget"]


def run(script, *files):
    resource = pytest.importorskip("resource")  # not on Windows

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))

    command = [sys.executable, "-I", "-S", script, *files]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, check=False)
    assert done.stderr == ""
    return done.returncode, done.stdout.splitlines()


def test_with_no_file_it_checks_those_beside_it(script, tmp_path):
    alone = shutil.copy(script, tmp_path)
    assert run(alone) == (1, [f"REJECTED: no certificates in '{tmp_path / 'certificates'}'"])
    (tmp_path / "certificates").mkdir()
    for name in STORED:
        shutil.copy(script.parent / "certificates" / f"{name}.json", tmp_path / "certificates")
    status, lines = run(alone)
    assert status == 0
    assert [line.split()[0] for line in lines] == ["accepted"] * len(STORED)
    assert "Perturbed Greedy earns at most 0.624 times OPT" in lines[-1]


def test_one_rejection_fails_the_run_and_hides_no_other_verdict(script, tmp_path):
    good = script.parent / "certificates" / "theorem-3.4.json"
    status, lines = run(script, tmp_path / "\x1b[2J", tmp_path, good)
    assert status == 1
    assert lines[0].endswith("\\x1b[2J': No such file or directory")
    assert lines[1].startswith("REJECTED") and lines[2].startswith("accepted")


def test_limits_hold_under_a_cap_on_memory(script, tmp_path, ratio_bound, finite_ladder):
    crowded = {
        "resources": {str(i): 10 + i for i in range(6)},
        "arrivals": [{str(i): F(1, 2 + (i + 2) ** t) for i in range(6)} for t in range(6)],
    }
    tall = finite_ladder(range(1, 41), [1] * 40, "1e-9")
    wide = {"weights": [f"1e{k}" for k in range(-100, 100)], "shares": ["1/200"] * 200, "bids": [1]}
    reasons = {
        b"[" * 100_000: "nested more than 8 deep",
        b'["\\"",' + b'{"a":' * 100_000: "nested more than 8 deep",
        ratio_bound("1e999999999", instance={}): "exponent beyond",
        ratio_bound("9" * 900_000, instance={}): "longer than",
        ratio_bound(1, instance=crowded): "too large: the seeds need more than",
        ratio_bound(1, instance=tall): "too large: one seed takes",
        ratio_bound(1, ladder=wide, n=200, p=1): "too large: too many weights",
    }
    files = [tmp_path / str(k) for k in range(len(reasons) + 1)]
    for file, data in zip(files, reasons, strict=False):
        file.write_bytes(data)
    with files[-1].open("wb") as huge:
        huge.truncate(1 << 30)
    status, lines = run(script, *files)
    assert status == 1
    for line, reason in zip(lines, [*reasons.values(), "larger than 1048576 bytes"], strict=True):
        assert line.startswith("REJECTED") and reason in line


@pytest.mark.parametrize("version", [(3, 6, 15), (3, 10, 12)])
def test_an_old_python_is_told_which_version_is_needed(script, load_checker, monkeypatch, version):
    tree = ast.parse(script.read_text(), feature_version=version[:2])
    before = tree.body[: [type(node) for node in tree.body].index(ast.If)]
    assert [ast.unparse(node) for node in before[1:]] == ["import sys"]
    with monkeypatch.context() as old, pytest.raises(SystemExit, match=r"needs Python 3\.11 or"):
        old.setattr(sys, "version_info", version)
        load_checker(tree)


def test_the_reading_paths_name_functions_in_their_sections(script, checker):
    sections = dict(re.findall(r"(?ms)^# (\d+)\. (.*?)(?=^# \d+\. |\Z)", script.read_text()))
    page = (script.parent / "notes" / "certificates.md").read_text(encoding="utf-8")
    for text in (checker.__doc__, page.partition("## 1. Reading")[0]):
        stops = re.findall(r" (\d+) +`(\w+)`", text)
        assert len(stops) >= 12
        for section, function in stops:
            assert f"def {function}(" in sections[section]


def test_the_source_has_no_float_no_assert_and_only_standard_imports(script):
    allowed = {"bisect", "collections", "collections.abc", "fractions", "functools", "heapq"}
    allowed |= {"itertools", "json", "math", "pathlib", "re", "sys", "typing"}
    for node in ast.walk(ast.parse(script.read_text())):
        match node:
            case ast.Import(names):
                assert {alias.name for alias in names} <= allowed - {"math"}
            case ast.ImportFrom("math", names):
                assert {a.name for a in names} <= {"comb", "factorial", "isqrt", "lcm", "prod"}
            case ast.ImportFrom(module):
                assert module in allowed
            case ast.Constant(value):
                assert not isinstance(value, float | complex), node.lineno
            case ast.Name(name):
                assert name not in ("float", "round", "eval", "exec", "__import__"), node.lineno
            case _:
                assert not isinstance(node, ast.Assert), node.lineno


class Quotients(ast.NodeTransformer):
    """Sends the result of each / and ** through `seen`: on integers these can give floats."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div | ast.Pow):
            return node
        return ast.copy_location(ast.Call(ast.Name("seen", ast.Load()), [node], []), node)


@pytest.mark.parametrize("triangle", [False, True])
def test_no_float_arises_while_checking(script, load_checker, ratio_bound, finite_ladder, triangle):
    kinds = set()
    tree = ast.fix_missing_locations(Quotients().visit(ast.parse(script.read_text())))
    checker = load_checker(tree, seen=lambda value: kinds.add(type(value)) or value)
    for name in STORED:
        checker.check((script.parent / "certificates" / f"{name}.json").read_bytes())
    for sample in Path(__file__).with_name("online-bounds").glob("*.json"):
        checker.check(sample.read_bytes())
    for n in (2, 4):
        instance = finite_ladder(range(1, n + 1), range(n, 0, -1), "1/100", triangle)
        checker.check(ratio_bound(1, instance=instance))
    for text in ("linear", "exp:3", "squares", "steps:2,1"):
        checker.check(ratio_bound(1, instance=instance, perturbation=text))
        ladder = {"weights": [1], "shares": [1], "bids": [1]}
        checker.check(ratio_bound(2, ladder=ladder, n=9, p="1e-9", perturbation=text))
        ends = {"scale": "1/4", "lower": "0.1", "upper": "0.9", "benchmark": "lp"}
        ends |= {} if text[0] == "s" else {"cuts": ["1/4", "1/2"]}
        checker.check(
            json.dumps({"format": 1, "kind": "guarantee", "perturbation": text} | ends).encode()
        )
    assert kinds == {int, F}
