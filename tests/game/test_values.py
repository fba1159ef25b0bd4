"""The game's answers, and both witnesses checked by code that shares nothing with it."""

import itertools
import pickle
from collections import defaultdict
from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Rational

from matchproof import Adwords, BadInput, Instance, NotApplicable, TooLarge, game, ratio, value
from matchproof.engine.game import equilibrium
from matchproof.engine.game.tree import PrefixTree, graph_counts

HALF = Fraction(1, 2)


def renamings(nu, shuffled):
    names = [name for group in shuffled for name in group]
    for orders in itertools.product(*map(itertools.permutations, shuffled)):
        new = dict(zip(names, itertools.chain(*orders), strict=True))
        yield [{new.get(i, i): p for i, p in edges.items()} for edges in nu.arrivals]


def best_response(weights, futures, free):
    """The most that an online algorithm expects, given (chance, arrivals to come) pairs."""
    branches = defaultdict(list)
    for chance, arrivals in futures:
        if arrivals:
            branches[frozenset(arrivals[0].items())].append((chance, arrivals[1:]))
    total = 0
    for edges, rest in branches.items():
        mass, passed = sum(chance for chance, _ in rest), best_response(weights, rest, free)
        matched = [
            p * (mass * weights[i] + best_response(weights, rest, free - {i})) + (1 - p) * passed
            for i, p in edges
            if i in free
        ]
        total += max([passed, *matched])
    return total


def played(choose, weights, arrivals, free, t=0):
    """What a rule expects from arrival t on."""
    if t == len(arrivals):
        return 0
    edges, total = arrivals[t], 0
    seen = {"weights": weights, "earlier": arrivals[:t], "edges": edges, "available": free}
    view = SimpleNamespace(options=[i for i in edges if i in free], **seen)
    passed = played(choose, weights, arrivals, free, t + 1)
    for i, chance in choose(view).items():
        assert chance >= 0 and i in (None, *view.options)
        won = 0 if i is None else weights[i] + played(choose, weights, arrivals, free - {i}, t + 1)
        total += chance * (passed + edges.get(i, 0) * (won - passed))
    return total


def assert_both_witnesses(found, instances, benchmark="opt"):
    futures, mean = [], 0
    for chance, nu in found.distribution:
        ways = list(renamings(nu, found.shuffled))
        futures += [(Fraction(chance) / len(ways), arrivals) for arrivals in ways]
        assert all(Instance(nu.resources, arrivals) in instances for arrivals in ways)
        mean += chance * value(nu, benchmark)
    assert sum(chance for chance, _ in futures) == 1 and min(futures, key=lambda f: f[0])[0] > 0
    assert best_response(nu.resources, futures, set(nu.resources)) == found.ratio * mean
    ratios = {
        nu: played(found.algorithm.choose, nu.resources, nu.arrivals, set(nu.resources)) / best
        for nu in instances
        if (best := Fraction(value(nu, benchmark)))
    }
    worst = min(ratios, key=ratios.get)
    assert ratios[worst] == ratio(worst, found.algorithm, benchmark) == found.ratio


def every_graph(weights, most, probabilities):
    resources = dict(zip("abcd", weights, strict=False))
    rows = itertools.product([0, *probabilities], repeat=len(weights))
    kinds = [dict(zip(resources, row, strict=True)) for row in rows]
    sequences = (itertools.product(kinds, repeat=m) for m in range(1, most + 1))
    return {Instance(resources, arrivals) for arrivals in itertools.chain(*sequences)}


@pytest.mark.parametrize(
    ("weights", "arrivals", "p", "benchmark", "expected"),
    [
        ([1, 1], 2, 1, "opt", "3/4"),
        ([1, 2], 3, 1, "opt", "7/9"),
        ([1, 1, 1], 3, 1, "opt", "13/18"),
        ([1, 1, 1], 3, HALF, "opt", "17/20"),
        ([1, 1, 1], 3, HALF, "lp", "17/24"),
        ([1, 1, 1], 4, HALF, "opt", "23/28"),
    ],
)
def test_the_reference_values(weights, arrivals, p, benchmark, expected):
    found = game(weights=weights, arrivals=arrivals, probabilities=[p], benchmark=benchmark)
    assert found.ratio == Rational(expected)


def test_four_resources_by_five_arrivals_are_within_the_default_limits():
    found = game(weights=[1] * 4, arrivals=5, probabilities=[HALF])
    assert (found.ratio, found.count) == (Rational(29, 36), 38_970)


@pytest.mark.parametrize(
    ("weights", "arrivals", "probabilities", "benchmark"),
    [
        ([1, 1, 1], 3, [HALF], "opt"),
        ([2, 3, 2], 3, [1], "opt-in-order"),
        ([1, 1], 2, [Fraction(1, 3), 1], "omniscient"),
        ([2, 3], 2, [HALF, 1], "lp"),
    ],
)
def test_both_witnesses_on_every_graph(weights, arrivals, probabilities, benchmark):
    found = game(None, benchmark, weights=weights, arrivals=arrivals, probabilities=probabilities)
    assert_both_witnesses(found, every_graph(weights, arrivals, probabilities), benchmark)


@st.composite
def sets_of_instances(draw):
    """Few kinds of arrivals, so that prefixes are shared."""
    weights = draw(st.lists(st.sampled_from([1, 1, 1, 2, 0]), min_size=2, max_size=4))
    resources = dict(zip("abcd", weights, strict=False))
    edges = st.fixed_dictionaries(dict.fromkeys(resources, st.sampled_from([1, HALF, 0, 0])))
    kinds = st.sampled_from(draw(st.lists(edges, min_size=2, max_size=4)))
    start = [dict.fromkeys(resources, draw(st.sampled_from([1, HALF])))]
    tails = draw(st.lists(st.lists(kinds, max_size=3), min_size=1, max_size=4))
    return [Instance(resources, start + tail) for tail in tails]


@settings(max_examples=25)
@given(sets_of_instances(), st.booleans(), st.sampled_from(["opt", "lp"]))
def test_both_witnesses_on_given_instances(instances, shuffle, benchmark):
    assume(any(instances[0].resources.values()))
    found = game(instances, benchmark, shuffle=shuffle)
    renamed = (way for nu in instances for way in renamings(nu, found.shuffled))
    everything = {Instance(instances[0].resources, arrivals) for arrivals in renamed}
    assert_both_witnesses(found, everything, benchmark)
    assert game(everything, benchmark).ratio == found.ratio


@pytest.mark.parametrize("setting", [("_LEAST_ADDED", 1), ("_BONUS", fmpq(10))])
def test_the_way_to_the_answer_does_not_change_it(monkeypatch, setting):
    monkeypatch.setattr(equilibrium, *setting)
    found = game(weights=[1, 2], arrivals=3)
    assert found.ratio == Rational(7, 9)
    assert_both_witnesses(found, every_graph([1, 2], 3, [1]))


def hard_for_lp(n, kept, q):
    rounds = [dict.fromkeys(range(j), Fraction(1, q)) for j in range(n, kept, -1)]
    last = [{i: Fraction(1, q)} for i in range(kept)]
    return Instance(dict.fromkeys(range(n), 1), [e for e in rounds + last for _ in range(q)])


@pytest.mark.parametrize(
    ("n", "kept", "q", "meets"),
    [(3, 2, 2, True), (4, 3, 3, True), (5, 3, 2, True), (3, 2, 5, False), (4, 2, 2, False)],
)
def test_the_formula_of_lp_hardness_bounds_the_game(n, kept, q, meets):
    lost = sum(Rational(1, j) for j in range(kept + 1, n + 1))
    formula = (n - kept + (1 - (1 - Rational(1, q)) ** q) * kept * (1 - lost)) / n
    found = game([hard_for_lp(n, kept, q)], "lp", shuffle=True).ratio
    assert found == formula if meets else found < formula


def test_an_arrival_without_an_edge_can_tell_instances_apart():
    both, weights = {"a": 1, "b": 1}, {"a": 1, "b": 1}
    found = game([Instance(weights, [both, {"a": 1}]), Instance(weights, [{}, both, {"b": 1}])])
    assert found.ratio == 1


def test_resources_go_by_name_in_any_order():
    first = Instance({"a": 1, "b": 2}, [{"a": 1, "b": 1}])
    second = Instance({"b": 2, "a": 1}, [{"a": 1, "b": 1}, {"b": 1}])
    found = game([first, second])
    assert found.ratio == ratio(second, found.algorithm) == Rational(4, 5)


def test_a_benchmark_of_ones_own_may_depend_on_names_and_order():
    def benchmark(nu):
        return value(nu, "opt") * (2 if "b" in nu.arrivals[0] and nu.m == 2 else 1)

    found = game(weights=[1, 1], arrivals=2, benchmark=benchmark)
    instances = [nu for nu in every_graph([1, 1], 2, [1]) if all(nu.arrivals)]
    assert found.ratio == game(instances, benchmark).ratio == Rational(3, 8)
    assert not found.shuffled
    with pytest.raises(NotApplicable, match="no certificate against"):
        found.save_certificate("never.json")
    with pytest.raises(NotApplicable, match="needs a built-in benchmark"):
        game(instances, benchmark, shuffle=True)


def test_a_benchmark_that_is_not_exact_is_refused():
    with pytest.raises(NotApplicable, match="needs exact benchmarks"):
        game(weights=[1, 2], arrivals=2, benchmark=value)


def test_weights_that_floats_cannot_tell_apart():
    w = 1 + Rational(1, 10**30)
    assert game(weights=[1, w], arrivals=2).ratio == (1 + w + w * w) / (1 + w) ** 2


def test_the_algorithm_travels_and_says_when_it_is_out_of_its_game():
    algorithm = pickle.loads(pickle.dumps(game(weights=[1, 2], arrivals=2).algorithm))
    assert ratio(Instance({"a": 1, "b": 2}, [{"a": 1, "b": 1}]), algorithm) < 1
    with pytest.warns(UserWarning, match="made for other resources"):
        assert value(Instance({"a": 1, "b": 3}, [{"a": 1, "b": 1}]), algorithm) == 3


@pytest.mark.parametrize(("groups", "ranks"), [([[0, 1, 2]], 1), ([[0, 2], [1]], 2), ([[0]], 1)])
def test_the_forecast_counts_the_graphs(groups, ranks):
    resources = Instance(dict.fromkeys(range(sum(map(len, groups))), 1), [])
    tree = PrefixTree(resources, groups, [fmpq(1, k + 1) for k in range(ranks)])
    tree.add_all(3, lambda: None)
    assert len(tree.prefixes) - 1 == sum(graph_counts(tree.root.cells, ranks, 3))


@pytest.mark.parametrize(("n", "m"), [(5, 6), (2, 10**9), (1, 10**9), (500, 3)])
def test_a_large_shape_is_refused_before_any_work(monkeypatch, n, m):
    monkeypatch.delattr(PrefixTree, "add_all")
    with pytest.raises(TooLarge, match=rf"the game on {n:,} by {m:,} .* would take"):
        game(weights=[1] * n, arrivals=m, probabilities=[HALF])


def test_large_instances_are_refused_before_any_work(monkeypatch):
    monkeypatch.delattr(equilibrium, "solve")
    nu = Instance(dict.fromkeys(range(30), 1), [dict.fromkeys(range(30), HALF)] * 30)
    with pytest.raises(TooLarge, match=r"the game on 30 by 30 .* would take"):
        game([nu], "lp")


ONE_EDGE = Instance({"a": 1}, [{"a": 1}])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "needs instances, or a shape"),
        ({"instances": []}, "at least one"),
        ({"instances": ["x.json"]}, "expected an instance"),
        ({"instances": [ONE_EDGE], "arrivals": 2}, "not both"),
        (
            {"instances": [ONE_EDGE, Instance({"a": 2}, [])]},
            "instance 2: resource 'a' has weight 2",
        ),
        ({"instances": [ONE_EDGE, Instance({"a": 1, "b": 1}, [])]}, "is missing in instance 1"),
        ({"instances": [Adwords({"a": 1}, [])]}, "independent stochastic rewards"),
        ({"instances": [Instance({"a": 1}, [{"a": 1}], {"1": 1})]}, "joint law"),
        ({"instances": [Instance({"a": 1}, [])]}, "benchmark is 0 on every instance"),
        ({"weights": "11", "arrivals": 2}, "expected a list"),
        ({"weights": [1, -1], "arrivals": 2}, "entry 2"),
        ({"weights": [1], "arrivals": 1.5}, "whole number"),
        ({"weights": [1], "arrivals": 1, "probabilities": [0]}, "one above 0"),
        ({"weights": [1], "arrivals": 1, "probabilities": [2]}, "entry 1"),
        ({"weights": [1], "arrivals": 1, "benchmark": "best"}, "unknown benchmark"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(BadInput, match=message):
        game(**arguments)
