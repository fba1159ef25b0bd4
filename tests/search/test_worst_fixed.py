"""The search for a worst case among given weights, and given probabilities."""

import itertools
import json
from fractions import Fraction as F
from random import Random

import pytest
from by_name import ratio_of
from flint import fmpq

from matchproof import formats
from matchproof.errors import BadInput
from matchproof.model import Instance
from matchproof.search.space import CLASSES, Space
from matchproof.search.tasks import Task
from matchproof.search.worst import WorstSearch, worst_case

ODD_WEIGHTS = ["1.23456789", "0", "1e-9"]
ODD_LEVELS = ["1e-9", "0.123456789", "0.12345679"]
LEVELLED = ["identical", "per-arrival", "per-resource", "general", "time-correlated"]


def found(search, evaluations):
    finding = search.explore(Task(0, 0, evaluations, ()))
    child = search.explore(Task(0, 5, evaluations // 4, (finding,))) or finding
    return search.instance(json.loads(json.dumps(child.subject))), child.ratio


@pytest.mark.parametrize("kind", CLASSES)
def test_the_weights_are_kept_exactly_in_every_class(kind):
    nu, _ = found(WorstSearch("greedy", None, 2, probabilities=kind, weights=ODD_WEIGHTS), 100)
    assert list(nu.resources.values()) == list(map(F, ODD_WEIGHTS))
    assert Space(3, 2, kind).holds(nu)


@pytest.mark.parametrize("weights", [None, [2, 1]])
@pytest.mark.parametrize("kind", LEVELLED)
def test_the_probabilities_are_kept_exactly(kind, weights):
    search = WorstSearch("greedy", 2, 2, probabilities=kind, weights=weights, levels=ODD_LEVELS)
    nu, ratio = found(search, 200)
    assert {F(str(p)) for row in nu.edges for p in row.values()} <= set(map(F, ODD_LEVELS))
    assert Space(2, 2, kind).holds(nu)
    assert ratio == ratio_of(nu, "greedy")


def test_no_step_leaves_the_levels_even_from_a_graph_without_edges():
    space, rng = Space(2, 2, "general", Instance({"a": 1, "b": 1}, []), [fmpq(1, 3)]), Random(0)
    point = space.random(rng)
    point[space.parts["e"]] = 0
    for _ in range(300):
        point = space.nudged(point, rng, 1) if rng.random() < 0.5 else space.jumped(point, rng)
        assert space.holds(space.instance(space.exact(point)))


def test_with_both_fixed_it_finds_the_least_over_all_graphs():
    rows = [dict(zip("ab", ps, strict=True)) for ps in itertools.product([0, "1/2", 1], repeat=2)]
    graphs = (Instance({"a": 1, "b": 2}, list(each)) for each in itertools.product(rows, repeat=2))
    least = min(x for nu in graphs if (x := ratio_of(nu, "ranking", "lp")) is not None)
    search = WorstSearch("ranking", None, 2, "lp", weights=[1, 2], levels=["1/2", 1, 0])
    assert found(search, 1500)[1] == least


def test_equal_weights_keep_balance_at_one_half_or_more():
    shape = {"weights": {"x": 1, "y": 1}, "arrivals": 2, "probabilities": ["1/2"]}
    worst = worst_case("balance", benchmark="lp", evaluations=150, workers=1, **shape)
    assert worst.instance.resources == {"x": 1, "y": 1}
    assert worst.ratio == fmpq(3, 4)


def test_files_and_checkpoints_know_what_was_fixed(matchproof_cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def search(options):
        command = "search worst --algorithm greedy --arrivals 2 --evaluations 200 --workers 1"
        return matchproof_cli(*command.split(), *options.split())

    done = search("--weights 1,1.0 --probabilities 1,0.5 --out o.json --checkpoint c --json")
    assert (done.json["weights"], done.json["probabilities"]) == ("1,1", "1/2,1")
    assert formats.load("o.json").resources == {"a": 1, "b": 1}
    for other, reason in [
        ("--weights 1,2 --probabilities 1/2,1", "weights is '1,1', not '1,2'"),
        ("--resources 2 --probabilities 1/2,1", "weights is '1,1', not the default"),
        ("--weights 1,1 --probabilities 1", "probabilities is '1/2,1', not '1'"),
    ]:
        assert reason in search(f"{other} --checkpoint c").err
        assert "is not a result of this search" in search(f"{other} --out o.json").err
    formats.save(formats.load("o.json"), "bare.json")
    assert "with the given weights" in search("--weights 1,2 --out bare.json").err
    assert "given probabilities" in search("--resources 2 --probabilities 1/3 --out bare.json").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "needs the number of resources, or their `weights`"),
        ({"resources": 3, "weights": [1, 1]}, "2 are given for 3 resources"),
        ({"weights": [1, -1]}, "entry 2: the weight -1 is negative"),
        ({"weights": [0, 0]}, "`weights`: expected one above 0"),
        ({"weights": "11"}, "`weights`: expected a list"),
        ({"weights": [1, "1e40"]}, "outside a search's range"),
        ({"resources": 2, "probabilities": [2]}, "`probabilities`, entry 1"),
        ({"resources": 2, "probabilities": [0]}, "`probabilities`: expected one above 0"),
        ({"resources": 2, "probabilities": 0.5}, "`probabilities`: expected a list"),
        ({"resources": 2, "probabilities": [1], "within": "decomposable"}, "takes no fixed"),
        ({"resources": 2, "probabilities": "identical", "within": "general"}, "give one"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(BadInput, match=message):
        worst_case("greedy", arrivals=2, **options)
