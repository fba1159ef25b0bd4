"""The ladder searches, their certificates, and the floor that no ladder goes below."""

import shlex
from dataclasses import replace

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from matchproof.base.enclosure import enclose, one_minus_1_over_e
from matchproof.base.locations import CERTIFICATES
from matchproof.errors import BadInput, TooLarge
from matchproof.formats.certificates import dumps_certificate, load_certificate
from matchproof.formats.checker import check_text
from matchproof.search.ladder import ladder_search
from matchproof.search.runner import Settings
from matchproof.search.tasks import Task

FLOOR = fmpq(57112, 10**5)  # argued in proofs/notes/ladder-floor.md
SMALL = [{"weights": 2, "stretches": 20}, {"resources": 3}]


def first_finding(evaluations, seed=0, **options):
    search = ladder_search(Settings(), **options)
    return search, search.explore(Task(seed, 0, evaluations, ()))


@pytest.mark.parametrize(
    ("options", "evaluations", "goal"),
    [
        ({"weights": 10, "stretches": 200}, 150, "0.580"),
        ({"weights": 1, "stretches": 200}, 150, "0.600"),
        ({"weights": 1, "stretches": 1}, 30, "0.717"),
        ({"resources": 2}, 200, "0.717"),
        ({"resources": 4}, 400, "0.661"),
    ],
)
def test_one_task_finds_a_bound_that_the_checker_accepts(options, evaluations, goal):
    search, finding = first_finding(evaluations, **options)
    certificate = search.certificate(finding)
    assert finding.ratio < certificate.bound
    assert certificate.bound <= fmpq(int(goal[2:]), 1000)
    assert check_text(search.file_text(finding)).accepted
    too_low = replace(certificate, bound=finding.ratio.lo - fmpq(1, 10**6))
    assert "is not established" in check_text(dumps_certificate(too_low)).text


def test_fourteen_resources_of_one_weight_go_below_one_minus_1_over_e():
    _, finding = first_finding(1000, resources=14, weights=1)
    assert finding.ratio < one_minus_1_over_e()


@pytest.mark.parametrize("options", SMALL)
def test_a_task_depends_on_its_seed_alone(options):
    same, again, other = (first_finding(20, seed, **options)[1].subject for seed in (0, 0, 1))
    assert same == again != other


@pytest.mark.parametrize("options", SMALL)
def test_a_task_improves_on_a_parent_or_reports_nothing(options):
    search, parent = first_finding(1, **options)
    child = search.explore(Task(0, 1, 100, (parent,)))
    assert child.ratio < parent.ratio
    assert search.explore(Task(0, 3, 1, (child, parent))) is None


@pytest.mark.parametrize("options", SMALL)
def test_a_file_is_judged_again_and_not_believed(tmp_path, options):
    search, finding = first_finding(5, **options)
    path = tmp_path / "c.json"
    path.write_text(dumps_certificate(replace(search.certificate(finding), bound=fmpq(1, 10))))
    assert search.file_ratio(path).as_json() == finding.ratio.as_json()


@pytest.mark.parametrize(
    ("options", "name", "reason"),
    [
        ({}, "smallest-instance", "about an explicit instance"),
        ({}, "lemma-3.1-for-opt", "it is another kind"),
        ({"resources": 9}, "best-bound", "explicit instance of 9 resources"),
        ({"resources": 8}, "smallest-instance", "explicit instance of 8 resources"),
    ],
)
def test_the_result_of_another_search_is_not_compared(options, name, reason):
    with pytest.raises(BadInput, match=reason):
        ladder_search(Settings(), **options).file_ratio(CERTIFICATES / f"{name}.json")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"resources": 1}, BadInput, "resources: expected a whole number of 2 or more"),
        ({"weights": 0}, BadInput, "weights: expected a whole number of 1 or more"),
        ({"stretches": 0}, BadInput, "stretches: expected a whole number of 1 or more"),
        ({"resources": 5, "weights": 5}, BadInput, "too many for 5 resources"),
        ({"resources": 5, "stretches": 4}, BadInput, "resources or stretches, not both"),
        ({"resources": 41}, TooLarge, "resources: 41 is past the limit of 40"),
        ({"resources": 15, "weights": 3}, TooLarge, "weights: 3 is past the limit of 2"),
        ({"weights": 251}, TooLarge, "weights: 251 is past the limit of 250"),
        ({"stretches": 10_001}, TooLarge, "stretches: .* is past the limit of 10,000"),
    ],
)
def test_bad_options_are_refused(options, error, message):
    with pytest.raises(error, match=message):
        ladder_search(Settings(), **options)


def test_the_recorded_command_writes_the_same_file(matchproof_cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = "--weights 2 --stretches 10 --evaluations 20 --seed 7 --workers 1 --out first"
    assert matchproof_cli("search", "ladder", *options.split()).status == 0
    _, *arguments = shlex.split(load_certificate("first").command)
    assert matchproof_cli(*arguments).status == 0
    assert (tmp_path / "FILE").read_bytes() == (tmp_path / "first").read_bytes()


def test_the_floor_is_the_root_of_its_equation():
    def excess(rho):
        def g(y):
            return 1 - (arb(y) - 1).exp()

        return enclose(lambda: rho - (g(rho) / g(0)).log() - arb(1).exp() * (1 - rho))

    assert excess(FLOOR) < 0 < excess(FLOOR + fmpq(1, 10**5))


@given(st.lists(st.tuples(st.integers(1, 99), st.integers(1, 199)), min_size=1, max_size=4))
def test_no_ladder_goes_below_the_floor(rungs):
    weights, bids = zip(*rungs, strict=True)
    search = ladder_search(Settings(), resources=len(rungs) + 1)
    assert search.judge({"weights": weights, "bids": sorted(bids, reverse=True)}) > FLOOR


def test_the_record_is_within_three_ten_thousandths_of_the_floor():
    ratio = ladder_search(Settings()).file_ratio(CERTIFICATES / "best-bound.json")
    assert FLOOR < ratio < FLOOR + fmpq(3, 10**4)
