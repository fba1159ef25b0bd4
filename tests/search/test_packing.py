import functools
import importlib
import sys

import cloudpickle
import pytest

from matchproof.arguments.algorithms import load_function
from matchproof.search.packing import pack

UNPACK = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))(10))"


@functools.cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


@pytest.fixture
def elsewhere(start, tmp_path):
    """Call a packed function on 10, in a process that has none of the user's folders."""

    def elsewhere(function):
        (tmp_path / "packed").write_bytes(pack(function))
        printed, errors = start("-P", "-c", UNPACK, tmp_path / "packed").communicate()
        return printed.strip() or errors

    return elsewhere


def test_a_cached_function_of_a_test_module_travels(elsewhere):
    assert elsewhere(fibonacci) == "55"
    assert not cloudpickle.list_registry_pickle_by_value()


def test_a_rule_file_travels_with_its_classes_and_its_neighbours(elsewhere, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "next_door.py").write_text("def double(x):\n    return 2 * x\n")
    (tmp_path / "rule.py").write_text(
        "from dataclasses import dataclass\nfrom functools import cache\n"
        "from next_door import double\n"
        "@dataclass\nclass Box:\n    x: int\n"
        "@cache\ndef boxed(x):\n    return Box(double(x))\n"
        "def choose(x):\n    return boxed(x).x\n"
    )
    assert elsewhere(load_function(f"{tmp_path / 'rule.py'}:choose")) == "20"


def test_code_that_cannot_travel_is_sent_by_name(elsewhere, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (tmp_path / "locking.py").write_text(
        "import threading\nLOCK = threading.Lock()\n"
        "def choose(x):\n    with LOCK:\n        return x + 1\n"
    )
    assert elsewhere(importlib.import_module("locking").choose) == "11"
