"""Every release must read the files in format-1/ as these tests say. Never edit those files."""

from pathlib import Path

import pytest
from flint import fmpq

from matchproof.formats import load
from matchproof.formats.certificates import RatioBound, Refutation, load_certificate
from matchproof.model import Adwords, BMatching, Instance
from matchproof.model.ladder import Ladder

SAMPLES = Path(__file__).parent / "format-1"
EXAMPLES = Path(__file__).parents[2] / "examples" / "instances"

HALF = "1/2"
THREE = Instance(
    {"a": 3, "b": 2, "c": 1},
    [{"a": HALF, "b": "1/3", "c": "9/10"}, {"a": "1/4", "b": "2/3"}, {"a": "3/4"}],
)
IDENTICAL = Instance(THREE.resources, [dict.fromkeys(row, HALF) for row in ("ab", "ab", "ac")])
INSTANCES = {
    "three.json": THREE,
    "three-edges.csv": THREE,
    "three-matrix.csv": THREE,
    "identical.json": IDENTICAL,
    "correlated.json": Instance(
        {"a": 2, "b": 1}, [{"a": 1, "b": HALF}] * 2 + [{"a": 1}], {"110": HALF, "001": HALF}
    ),
    "b-matching.json": BMatching(
        {"a": 3, "b": 2}, [["a", "b"], ["a", "b"], ["a"], ["a"]], {"a": 2, "b": 2}
    ),
    "adwords.json": Adwords({"a": 3, "b": 2}, [{"a": 2, "b": 1}, {"a": 1, "b": "3/2"}, {"a": 2}]),
}
CERTIFICATES = {
    "lemma-3.1-for-opt.json": Refutation(
        "lemma-3.1-for-opt", IDENTICAL, {"original": fmpq(29, 8), "reduced": fmpq(15, 4)}
    ),
    "lemma-3.3-last-budget.json": Refutation(
        "lemma-3.3-last-budget", Instance({"a": 1}, [{"a": HALF}]), {"total": fmpq(3, 4)}
    ),
    "bound-on-an-instance.json": RatioBound(
        Instance({"a": 2, "b": 1}, [{"a": 1, "b": 1}, {"a": 1}]), fmpq(74, 100)
    ),
    "bound-on-a-ladder.json": RatioBound(
        Ladder([1, HALF], ["1/3", "2/3"], ["3/4", HALF, "1/4"], 6 * 10**12, fmpq(1, 10**24)),
        fmpq(9, 10),
        "Two weights and three stretches.",
        "matchproof search ladder",
    ),
}


@pytest.mark.parametrize("folder", [SAMPLES, EXAMPLES], ids=["sample", "example"])
@pytest.mark.parametrize("name", INSTANCES)
def test_instance_files_keep_their_meaning(folder, name):
    assert load(folder / name) == INSTANCES[name]


@pytest.mark.parametrize("name", CERTIFICATES)
def test_certificates_keep_their_meaning(name):
    assert load_certificate(SAMPLES / name) == CERTIFICATES[name]


def test_every_sample_has_a_stated_meaning():
    assert {path.name for path in SAMPLES.iterdir()} == {*INSTANCES, *CERTIFICATES}
