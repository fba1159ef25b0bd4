import subprocess
import sys

import pytest

from matchproof.errors import BadInput
from matchproof.formats import dumps, loads
from matchproof.formats.text import MAX_BYTES, MAX_VALUES
from matchproof.model.families import hard

UNDER_A_CAP = """
import resource, sys
from matchproof.errors import BadInput
from matchproof.formats import load
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
try:
    load(sys.argv[1])
except BadInput as error:
    print(error)
"""


def weighing(number):
    return f'{{"resources": {{"a": {number}}}, "arrivals": []}}'


PAST_A_LIMIT = {
    "exponent": (lambda: weighing("1e999999999"), "'1e999999999' is past the limit of ±1,000"),
    "long exponent": (lambda: weighing("1e-" + "9" * 5000), "past the limit of ±1,000"),
    "exponent in a table": (lambda: ",a\n1,1e999999999", "past the limit of ±1,000"),
    "integer": (lambda: weighing("9" * 10**6), "past the limit of 4,000 digits"),
    "fraction": (lambda: weighing(f'"1/{"9" * 5000}"'), "past the limit of 4,000 digits"),
    "lists": (lambda: "[" * 100_000, "nested past the limit of 32"),
    "objects": (lambda: '{"]":' * 100_000, "nested past the limit of 32"),
    "values": (lambda: "[" + "[]," * (MAX_VALUES + 1), "more values than the limit"),
    "cells": (lambda: ",a\n" + "1,1\n" * MAX_VALUES, "more cells than the limit"),
    "columns": (lambda: ",a" * 200_000, "more columns than the limit of 100,000"),
    "a cell": (lambda: ",a\n1," + "1" * 200_000, "field limit"),
    "open string": (lambda: '{"' + '\\"' * 10**6, "unterminated string"),
    "size": (lambda: " " * (MAX_BYTES + 1), "larger than the limit of 64 MiB"),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_the_refusal_comes_under_a_cap_on_memory(case, tmp_path):
    content, message = PAST_A_LIMIT[case]
    path = tmp_path / "file"
    path.write_text(content())
    command = [sys.executable, "-X", "utf8", "-c", UNDER_A_CAP, path]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    path.unlink()
    assert message in run.stdout
    assert len(run.stdout) < 300


def test_numbers_at_the_limits_are_read():
    assert loads(weighing("1e1000")).resources == {"a": 10**1000}
    assert loads(weighing("9" * 4000)).resources == {"a": 10**4000 - 1}
    with pytest.raises(BadInput, match="past the limit"):
        loads(weighing("1e1001"))


def test_brackets_in_names_are_not_nesting():
    name = '\\"' + "[" * 100
    assert loads(weighing(1).replace('"a"', f'"{name}"')).names == (name[1:],)


def test_the_hard_instance_at_300_is_within_the_limits():
    nu = hard(300)
    assert loads(dumps(nu)) == nu
