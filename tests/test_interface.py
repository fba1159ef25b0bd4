import subprocess
import sys
from pathlib import Path

import pytest

import matchproof
from matchproof import strategies

MANUAL = Path(__file__).parent.parent / "docs" / "python.md"
HEAVY = {"sympy", "numpy", "scipy", "numba", "flint", "hypothesis", "z3", "matplotlib", "rich"}


@pytest.mark.parametrize("module", [matchproof, strategies])
def test_every_public_name_exists_and_is_documented(module):
    manual = MANUAL.read_text(encoding="utf-8")
    for name in module.__all__:
        assert getattr(module, name).__doc__
        assert f"`{name}" in manual


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'vaule'"):
        _ = matchproof.vaule


@pytest.mark.parametrize("module", ["matchproof.cli", "matchproof.claims.plugin"])
def test_help_and_the_plugin_import_no_heavy_library(module):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert module in loaded and not HEAVY & set(loaded)
