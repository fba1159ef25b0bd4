import json
import pickle
import threading

import numpy as np
import pytest
from by_name import ratio_of
from flint import fmpq

from matchproof import formats
from matchproof.algorithms import GREEDY, PERTURBED_GREEDY, RANKING
from matchproof.engine.compiled import HAS_NUMBA
from matchproof.errors import BadInput, TooLarge
from matchproof.model import Instance
from matchproof.search import effort
from matchproof.search.space import CLASSES, Space
from matchproof.search.tasks import Task
from matchproof.search.worst import WorstSearch, worst_case

SMALL = {"resources": 2, "arrivals": 2, "evaluations": 300, "workers": 1}
needs_speed = pytest.mark.skipif(not HAS_NUMBA, reason="takes minutes without numba")


def first_task(search, seed=0, evaluations=None):
    return search.explore(Task(seed, 0, evaluations or search.task_size, ()))


@pytest.mark.parametrize("seed", range(3))
def test_greedy_comes_to_exactly_one_half(seed):
    assert first_task(WorstSearch(GREEDY, 2, 2), seed, 3000).ratio == fmpq(1, 2)


@needs_speed
@pytest.mark.parametrize("seed", range(3))
def test_two_by_two_reaches_its_reference_value(seed):
    assert first_task(WorstSearch(PERTURBED_GREEDY, 2, 2), seed).ratio <= fmpq(7167, 10000)


@needs_speed
def test_three_by_four_reaches_its_reference_value():
    search = WorstSearch(PERTURBED_GREEDY, 3, 4)
    assert any(first_task(search, seed).ratio <= fmpq(6877, 10000) for seed in range(10))


@needs_speed
def test_the_file_is_the_same_for_any_number_of_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(effort, "task_size", lambda cost: 300)  # so that later tasks have parents
    shape = {"resources": 3, "arrivals": 3, "evaluations": 6000}
    one, two = (worst_case(workers=k, out=tmp_path / f"{k}.json", **shape) for k in (1, 2))
    assert (tmp_path / "1.json").read_bytes() == (tmp_path / "2.json").read_bytes()
    assert formats.load(tmp_path / "1.json") == one.instance == two.instance
    assert ratio_of(one.instance).as_json() == one.ratio.as_json()


@pytest.mark.parametrize("kind", CLASSES)
def test_each_class_is_searched_within_itself(kind):
    search = WorstSearch(RANKING, 2, 2, "opt-in-order", kind)
    finding = first_task(search, evaluations=1000)
    nu = search.instance(json.loads(json.dumps(finding.subject)))
    assert Space(2, 2, kind).holds(nu)
    assert finding.ratio == ratio_of(nu, "ranking", "opt-in-order")
    assert finding.ratio < fmpq(51, 100)


def test_a_worker_judges_by_the_same_method_as_its_parent():
    sure = dict.fromkeys("abcdefg", 1)
    rows = [{**sure, "z": "1/1000"}, *[sure] * 7]
    ladder = Instance({**sure, "z": 1000}, rows)
    sent = pickle.loads(pickle.dumps(WorstSearch(PERTURBED_GREEDY, 8, 8)))
    assert sent._ratio(ladder).as_json() == ratio_of(ladder).as_json()


def test_a_local_function_is_searched_in_a_worker():
    def by_weight(view):
        return max(view.options, key=view.weights.get, default=None)

    assert worst_case(by_weight, **SMALL).ratio < fmpq(1, 4)


def test_a_rule_that_fails_is_reported_with_its_place_and_state():
    with pytest.raises(BadInput, match=r"KeyError.*test_worst\.py, line \d+\)\n  state: arrival 1"):
        worst_case(lambda view: view.edges["z"], **SMALL)


def test_a_rule_that_cannot_travel_is_reported():
    lock = threading.Lock()
    with pytest.raises(BadInput, match="cannot be sent to a worker"):
        worst_case(lambda view: lock and None, **SMALL)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"resources": 0}, BadInput, "resources: expected a whole number of 1 or more, got 0"),
        ({"benchmark": "none"}, BadInput, "unknown benchmark 'none'"),
        ({"probabilities": "odd"}, BadInput, "unknown class 'odd'"),
        ({"resources": 20, "arrivals": 20}, TooLarge, "limit of 120 s.*`max_seconds`"),
        ({"arrivals": 10**30, "probabilities": "time-correlated"}, TooLarge, "smaller shape"),
    ],
)
def test_a_bad_question_is_refused(options, error, message):
    with pytest.raises(error, match=message):
        worst_case(**{**SMALL, **options})


TWO_BY_TWO = Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}, {"a": 1}])


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("arrival,resource\n1,a\n", "not a result of this search"),
        (formats.dumps(Instance({"a": 1}, [{"a": 1}])), "no instance of 2 resources by 2 arrivals"),
        (
            formats.dumps(TWO_BY_TWO, "The worst case found for greedy against opt, class general"),
            "its note is 'The worst case found for greedy",
        ),
        (
            json.dumps(
                {"format": 1, "kind": "ratio-bound", "instance": formats.to_object(TWO_BY_TWO)}
            ),
            "not a result of this search",
        ),
    ],
)
def test_a_file_about_something_else_is_not_overwritten(tmp_path, content, reason):
    (out := tmp_path / "out.json").write_text(content)
    with pytest.raises(BadInput, match=reason):
        worst_case(out=out, **SMALL)
    assert out.read_text() == content


def test_a_checkpoint_of_another_order_is_refused(tmp_path):
    shape = {"resources": np.int64(2), "arrivals": 2, "evaluations": np.int64(20), "workers": 1}
    worst_case("greedy", order="random", checkpoint=tmp_path / "kept", **shape)
    with pytest.raises(BadInput, match="order is 'random', not the default"):
        worst_case("greedy", checkpoint=tmp_path / "kept", **shape)
