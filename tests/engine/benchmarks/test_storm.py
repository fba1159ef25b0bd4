"""The Storm model checker as an independent witness for OPT."""

import runpy
from pathlib import Path

import pytest
from by_name import benchmark_of
from hypothesis import assume, given, settings

from matchproof import strategies
from matchproof.model.families import random_square

pytest.importorskip("stormpy")
storm_opt = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "storm_peer.py"))["opt"]


@settings(max_examples=30)
@given(strategies.instances())
def test_storm_agrees_on_random_instances(nu):
    assume(any(nu.edges))
    assert benchmark_of(nu) == storm_opt(nu)


@pytest.mark.parametrize("seed", range(3))
def test_storm_agrees_with_the_tables(seed):
    nu = random_square(6, seed)
    assert benchmark_of(nu).method == "integer tables"
    assert benchmark_of(nu) == storm_opt(nu)
