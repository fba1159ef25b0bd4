import re
import subprocess
import sys
from pathlib import Path

import pytest

import matchproof
from matchproof import ladders, notation, strategies

MANUAL = Path(__file__).parent.parent / "docs"
HEAVY = {"sympy", "numpy", "scipy", "numba", "flint", "hypothesis", "z3", "matplotlib", "rich"}


@pytest.mark.parametrize(
    ("module", "page"),
    [
        (matchproof, "python.md"),
        (strategies, "conjectures.md"),
        (notation, "notation.md"),
        (ladders, "ladders.md"),
    ],
)
def test_every_public_name_exists_and_is_documented(module, page):
    manual = (MANUAL / page).read_text(encoding="utf-8")
    assert all(getattr(module, name).__doc__ for name in module.__all__)
    assert [n for n in module.__all__ if not re.search(rf"`(\*|matchproof\.)?{n}\b", manual)] == []


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'vaule'"):
        _ = matchproof.vaule


@pytest.mark.parametrize("module", ["matchproof.cli", "matchproof.claims.plugin"])
def test_help_and_the_plugin_import_no_heavy_library(module):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert module in loaded and not HEAVY & set(loaded)
