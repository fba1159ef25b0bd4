import json
import shutil
from pathlib import Path

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from matchproof.base.enclosure import Enclosure
from matchproof.errors import BadInput
from matchproof.search import checkpoint
from matchproof.search.checkpoint import PARENTS, History
from matchproof.search.runner import Settings, run
from matchproof.search.tasks import Finding
from matchproof.search.worst import worst_case

FORMAT_1 = Path(__file__).with_name("data") / "format-1.checkpoint"


@given(
    st.lists(st.integers(1, 25), max_size=40).flatmap(lambda x: st.permutations([*enumerate(x)]))
)
def test_parents_are_the_best_earlier_findings_in_whatever_order_tasks_finish(results):
    history = History(task_size=1)
    for task, ratio in results:
        history.record(task, 1, Finding(Enclosure.of(ratio), task))
    assert (history.finished, history.evaluations) == (len(results), len(results))
    for horizon in range(len(results) + 1):
        first = {ratio: task for task, ratio in sorted(results, reverse=True) if task < horizon}
        expected = [first[ratio] for ratio in sorted(first)[:PARENTS]]
        assert [finding.subject for finding in history.best_before(horizon)] == expected


@pytest.fixture
def stored(toy, tmp_path):
    history = History(task_size=10, seconds=1.5)
    for task, evaluations in ((0, 10), (2, 10), (3, 4)):
        history.record(task, evaluations, Finding(toy.Toy().judge(9 - task), str(9 - task)))
    checkpoint.save(tmp_path / "stored", {"search": "toy", "seed": 0}, history)
    assert checkpoint.load(tmp_path / "stored", {"search": "toy", "seed": 0}) == history
    return tmp_path / "stored"


def refused(search, path, message, **options):
    before = path.read_bytes()
    with pytest.raises(BadInput, match=message):
        run(search, Settings(checkpoint=path, **options), default_evaluations=10)
    assert path.read_bytes() == before


def test_a_checkpoint_of_another_search_is_refused_and_kept(toy, stored):
    refused(toy.Toy(name="other"), stored, "another search: search is 'toy', not 'other'")
    refused(toy.Toy(), stored, "another search: seed is 0, not 7", seed=7)


def test_a_stored_ratio_is_not_believed(toy, stored):
    refused(toy.Toy(fault="changed"), stored, "records the ratio .* where the algorithm now has")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "is damaged, or is not a checkpoint"),
        (lambda text: "", "is damaged, or is not a checkpoint"),
        (lambda text: "[" * 100_000, "is damaged, or is not a checkpoint"),
        (
            lambda text: text.replace('"finished": 1', '"finished": 2'),
            "does not match its checksum",
        ),
        (lambda text: text.replace('"state"', '"estate"'), "does not match its checksum"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "needs a newer matchproof"),
        (lambda text: '{"resources": {}, "arrivals": []}', "is not a checkpoint file"),
    ],
)
def test_a_damaged_checkpoint_is_refused_and_kept(toy, stored, damage, message):
    stored.write_text(damage(stored.read_text()))
    refused(toy.Toy(), stored, message)


def test_a_checkpoint_of_format_1_still_resumes(tmp_path):
    """The stored file must never be written anew: it stands for the files that users have."""
    path = Path(shutil.copy(FORMAT_1, tmp_path))
    state = json.loads(path.read_text())["state"]
    spent = state["finished"] * state["task_size"]
    options = {"resources": 2, "arrivals": 3, "workers": 1, "checkpoint": path}
    as_stored = worst_case(evaluations=spent, **options)
    assert fmpq(7159, 10000) < as_stored.ratio < fmpq(7167, 10000)
    assert (as_stored.ratio.hi - fmpq(state["findings"][0]["ratio"]["upper"])) ** 2 < fmpq(
        1, 10**20
    )
    further = worst_case(evaluations=spent + 100, **options)
    assert further.evaluations == spent + 100
    assert further.ratio.hi <= as_stored.ratio.hi
