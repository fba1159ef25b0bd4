from itertools import count

import pytest
from by_name import benchmark_of, value_of
from flint import fmpq

from matchproof import evaluate
from matchproof.algorithms import GREEDY, Algorithm
from matchproof.engine import limits
from matchproof.errors import TooLarge
from matchproof.model import Adwords, Instance
from matchproof.model.families import hard, random_square


@pytest.fixture
def racing_clock(monkeypatch):
    """Make each look at the clock take a second."""
    monkeypatch.setattr(limits.time, "thread_time", count().__next__)
    monkeypatch.setattr(limits.Guard, "due", lambda _: True)


@pytest.mark.parametrize("benchmark_name", ["opt", "opt-in-order", "omniscient"])
def test_a_refusal_gives_the_size_the_limit_and_a_way_out(benchmark_name):
    message = rf"{benchmark_name} on 40 by 40 .* would take .*the limit is 120 s.*`estimate`"
    with pytest.raises(TooLarge, match=message):
        benchmark_of(random_square(40), benchmark_name)


@pytest.mark.parametrize(("name", "n"), [("perturbed-greedy", 9), ("ranking", 18)])
def test_an_algorithm_is_refused_on_its_forecast(name, n):
    with pytest.raises(TooLarge, match=rf"{name} on {n} by {n} .* would take"):
        value_of(random_square(n), name)


def test_the_limit_can_be_raised():
    nu = random_square(8)
    with pytest.raises(TooLarge, match="raise the limit with `max_seconds`"):
        benchmark_of(nu, max_seconds=1e-4)
    assert benchmark_of(nu, max_seconds=float("inf")).is_exact


def test_memory_has_a_limit_too(monkeypatch):
    monkeypatch.setattr(limits, "memory_limit", lambda: 10**6)
    with pytest.raises(TooLarge, match=r"of memory \(the limit is 0.001 GB"):
        benchmark_of(random_square(12))


def test_neither_half_starts_if_one_is_refused():
    calls = []
    rule = Algorithm(calls.append)
    with pytest.raises(TooLarge, match="opt on 30 by 30"):
        evaluate(random_square(30), rule)
    assert not calls


@pytest.mark.parametrize("nu", [random_square(3), hard(100)], ids=["general", "ladder"])
def test_a_width_out_of_reach_is_refused(nu):
    with pytest.raises(TooLarge, match=r"perturbed-greedy on .* would take"):
        value_of(nu, width=fmpq(1, 10**100_000))


@pytest.mark.usefixtures("racing_clock")
def test_work_that_cannot_be_foreseen_is_stopped_on_the_way():
    plain = random_square(6)
    law = {tuple(int(t % k == 0) for t in range(6)): fmpq(1, 3) for k in (1, 2, 3)}
    bids = Adwords.trusted([fmpq(1)] * 12, random_square(12).edges * 3, b=[fmpq(2)] * 12)
    stopped = "would take|passed the limit of 2 s"
    with pytest.raises(TooLarge, match=f"greedy on 40 by 40 .*({stopped})"):
        value_of(random_square(40), GREEDY, max_seconds=2)
    with pytest.raises(TooLarge, match=r"opt on 6 by 6 .*passed the limit of 2 s"):
        benchmark_of(Instance.trusted(plain.r, plain.edges, law=law), max_seconds=2)
    with pytest.raises(TooLarge, match=rf"OPT\* on 12 by 36 .*({stopped})"):
        benchmark_of(bids, max_seconds=2)


def chain(n, p):
    return [{t: fmpq(p), t + 1: fmpq(p)} for t in range(n)]


@pytest.mark.usefixtures("racing_clock")
@pytest.mark.parametrize(
    ("target", "nu"),
    [
        ("opt", Instance.trusted([fmpq(1)] * 41, chain(40, 1))),
        ("opt", Adwords.trusted([fmpq(1)] * 7, random_square(7).edges, b=[fmpq(1, 2)] * 7)),
        (
            "opt-in-order",
            Instance.trusted([fmpq(1)] * 41, [*chain(40, "1/2"), {0: fmpq(1), 40: fmpq(1)}]),
        ),
        ("omniscient", Instance.trusted([fmpq(1)] * 2, chain(1, "1/2") * 40)),
        ("lp", random_square(12)),
        ("perturbed-greedy", random_square(4)),
        ("perturbed-greedy", hard(20)),
    ],
    ids=["matching", "adwords", "in order", "bases", "lp", "cells", "ladder"],
)
def test_a_method_with_few_states_at_a_time_reads_the_clock_too(target, nu):
    with pytest.raises(TooLarge, match=r"the limit (of|is) 10 s"):
        value_of(nu, target, max_seconds=10)


def test_states_that_level_off_are_not_refused():
    rows = [{i: fmpq(1 + (t + i) % 5, 7) for i in range(t, t + 8)} for t in range(100)]
    nu = Instance.trusted([fmpq(1)] * 107, rows)
    assert value_of(nu, "greedy") <= benchmark_of(nu, "opt-in-order")


def test_a_rule_with_a_long_past_is_refused_early(monkeypatch):
    asked = []
    monkeypatch.setattr(limits.time, "thread_time", lambda: len(asked) / 1_000)

    def choose(view):
        asked.append(view.time)
        return min(view.options, key=[m.resource for m in view.history].count, default=None)

    nu = Instance({"a": 1, "b": 1}, [{"a": "1/9", "b": "1/7"}] * 2_000)
    with pytest.raises(TooLarge, match=r"spy on 2 by 2,000 .* would take"):
        value_of(nu, Algorithm(choose, name="spy"))
    assert len(asked) < 12_000  # a tenth of the limit


@pytest.mark.parametrize(
    ("name", "n", "tick", "forecast"),
    [
        ("greedy", 40, 0.005, "an estimated"),
        ("greedy", 70, 0.05, "at least"),
        ("balance", 40, 0.05, "at least"),
    ],
)
def test_too_many_states_are_refused_early(monkeypatch, name, n, tick, forecast):
    monkeypatch.setattr(limits.time, "thread_time", (clock := count(step=tick)).__next__)
    with pytest.raises(TooLarge, match=f"would take {forecast}"):
        value_of(random_square(n), name, max_seconds=40)
    assert next(clock) < 10


def test_a_forecast_of_the_fewest_states_is_called_a_lower_bound():
    with pytest.raises(TooLarge, match="would take at least"):
        value_of(random_square(40), GREEDY, order="random")


def test_hopeless_work_is_not_sent_to_raise_the_limit():
    with pytest.raises(TooLarge, match="no `max_seconds` will help"):
        value_of(random_square(40))
