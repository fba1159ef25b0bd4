"""The stand-alone checker as a module, and certificates to feed it."""

import ast
import json
import types
from fractions import Fraction
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "proofs" / "check.py"


@pytest.fixture(scope="session")
def script():
    return SCRIPT


@pytest.fixture(scope="session")
def load_checker():
    """Return a function that loads a fresh checker, from a changed syntax tree if one is given."""

    def load(tree=None, **names):
        module = types.ModuleType("check")
        module.__dict__.update(names, __file__=str(SCRIPT))
        code = compile(tree or ast.parse(SCRIPT.read_text()), str(SCRIPT), "exec")
        exec(code, module.__dict__)
        return module

    return load


@pytest.fixture(scope="session")
def checker(load_checker):
    return load_checker()


@pytest.fixture(scope="session")
def stored():
    """Return a function from a stored certificate's name to its object."""
    return lambda name: json.loads((SCRIPT.parent / "certificates" / f"{name}.json").read_text())


@pytest.fixture(scope="session")
def ratio_bound():
    """Return a function from a bound and a subject to a certificate's bytes."""

    def certificate(bound, **subject):
        whole = {"format": 1, "kind": "ratio-bound", "bound": bound, **subject}
        return json.dumps(whole, default=str).encode()

    return certificate


@pytest.fixture(scope="session")
def finite_ladder():
    """Return a function from sure weights and bids to a ladder's instance object."""

    def instance(weights, bids, p, triangle=False):
        names = [f"s{i}" for i in range(len(weights))]
        first = [{**dict.fromkeys(names, 1), "shot": Fraction(p) * Fraction(bid)} for bid in bids]
        second = [dict.fromkeys(names[j if triangle else 0 :], 1) for j in range(len(names))]
        resources = {**dict(zip(names, weights, strict=True)), "shot": 1 / Fraction(p)}
        return {"resources": resources, "arrivals": first + second}

    return instance
