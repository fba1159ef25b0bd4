import random

import numpy as np
import pytest

pytest.importorskip("numba")

from by_name import benchmark_of, value_of
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import strategies
from matchproof.algorithms import PERTURBED_GREEDY
from matchproof.base.enclosure import DEFAULT_WIDTH, enclose
from matchproof.base.numbers import ONE
from matchproof.engine.definitions import paths
from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard
from matchproof.engine.scores import expected_rewards
from matchproof.engine.seeds import cells, integrals, logarithms, perturbed, series
from matchproof.engine.seeds.words import forests, program
from matchproof.engine.seeds.words import series as word_series
from matchproof.errors import TooLarge
from matchproof.model import Instance
from matchproof.model.families import random_square

FINE = fmpq(1, 10**30)
SMALL = {"max_resources": 3, "max_arrivals": 4}
any_setting = (
    strategies.instances(**SMALL)
    | strategies.instances("time-correlated", **SMALL)
    | strategies.b_matchings(**SMALL)
    | strategies.adwords_instances(**SMALL)
)
betas = st.sampled_from([ONE, fmpq(1, 1000), fmpq(3, 2)])


def prepared(nu):
    guard = Guard("test", nu, 600)
    graph = graph_of(nu, guard)
    return graph, expected_rewards(graph), guard


def in_words(nu, beta=ONE):
    graph, score, guard = prepared(nu)
    logs = logarithms.rounded(graph, score, beta)
    width = (logs.most or ONE) / 10**14 + 4 * logs.error
    found = program.value(graph, logs, width, guard, beta)
    assert found is None or found.width <= width
    return found


def plainly(nu, beta=ONE):
    graph, score, guard = prepared(nu)
    return perturbed.value(graph, score, FINE, guard, beta)


@settings(max_examples=60)
@given(any_setting)
def test_words_enclose_enumeration_or_leave_a_rational_to_the_exact_method(nu):
    runs = cells.explore(nu.n, lambda seed: paths.value(nu, PERTURBED_GREEDY, seed))
    expected, found = integrals.expectation(runs, FINE), in_words(nu)
    assert expected.is_exact if found is None else expected in found


@pytest.mark.parametrize("beta", [ONE, fmpq(3, 2), fmpq(1, 10)])
def test_small_batches_give_the_value_of_the_plain_program(monkeypatch, beta):
    monkeypatch.setattr(forests, "_TERMS", 20)
    for module in (forests, program):
        monkeypatch.setattr(module, "BATCH", 7)
    nu = random_square(5, 1)
    assert plainly(nu, beta) in in_words(nu, beta=beta)


def test_chances_and_weights_may_outgrow_a_word():
    draw, plain = random.Random(0), random_square(4)
    rows = [{i: fmpq(draw.randrange(10**99), 10**99) for i in row} for row in plain.edges]
    nu = Instance.trusted([r * 10**400 for r in plain.r], rows)
    assert plainly(nu) in in_words(nu)


@pytest.mark.parametrize("seed", range(6))
def test_coarse_logarithms_are_allowed_for(monkeypatch, seed):
    monkeypatch.setattr(logarithms, "_WORD", 2**14)
    nu = random_square(4, seed)
    graph, score, guard = prepared(nu)
    logs = logarithms.rounded(graph, score, ONE)
    found = program.value(graph, logs._replace(error=fmpq(0)), DEFAULT_WIDTH, guard, ONE)
    assert DEFAULT_WIDTH < abs(found.lo - plainly(nu).lo) < logs.error


@given(st.integers(0, 2**32), betas, st.sampled_from([10, 10**6, 10**40]))
def test_a_forest_is_enclosed_whether_its_tail_or_its_rounding_decides(seed, beta, tightness):
    draw, scale, n = random.Random(seed), 2**56, 7
    steepest = draw.choice([1, scale])  # with every v at 1, the series' rounding counts in full
    edges = [(draw.randint(0, k), -draw.choice([0, draw.randrange(steepest)])) for k in range(n)]
    depths, below = [0], [[] for _ in range(n + 1)]
    for parent, bound in edges:
        depths.append(depths[parent] - bound)
    for k in range(n, 0, -1):
        v = enclose(lambda k=k: (arb(-depths[k]) / scale).exp(), FINE).lo
        below[edges[k - 1][0]].append((int(v.p), int(v.q), tuple(below[k])))
    expected = series.weighted_sum([(-1, below[0])], n, 1, FINE, lambda *_: None, beta)
    given = word_series.constants(n, beta, scale)
    found = word_series.weighted_sum(np.array([edges]), np.array([-1]), fmpq(1, tightness), given)
    assert expected in found
    assert found.width < fmpq(1, min(tightness, 10**14))


def test_seven_by_seven_has_the_value_of_the_plain_program():
    value = value_of(random_square(7, 2), max_seconds=30)
    assert value.width <= DEFAULT_WIDTH
    assert "17.545744070292195885" in value


def test_a_sparse_graph_is_not_refused_for_the_number_of_its_runs():
    draw = random.Random(0)
    weights = [fmpq(draw.randint(1, 9)) for _ in range(10)]
    rows = [{i: fmpq(draw.randint(1, 9), 10) for i in range(t, min(t + 3, 10))} for t in range(10)]
    nu = Instance.trusted(weights, rows)
    assert value_of(nu, max_seconds=30) < benchmark_of(nu, "opt-in-order")


def test_a_width_past_words_goes_to_the_plain_program(monkeypatch):
    with pytest.raises(TooLarge, match="ask for a larger `width`"):
        value_of(random_square(8), width=FINE)
    monkeypatch.setattr(perturbed, "_WORDS_FROM", 0)
    monkeypatch.setattr(program, "value", lambda *_: None)
    assert plainly(random_square(4)) in value_of(random_square(4))
