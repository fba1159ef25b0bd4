"""Whatever an algorithm declares, its exact value and its simulation agree with enumeration."""

from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product
from math import exp

from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import Algorithm, Enclosure, estimate, match_chances, strategies, value
from matchproof.engine.definitions import paths
from matchproof.engine.seeds import cells, integrals

SMALL = {"max_resources": 3, "max_arrivals": 4}


def any_setting(**sizes):
    return st.one_of(
        strategies.instances(**sizes),
        strategies.instances("identical", **sizes),
        strategies.instances("time-correlated", **sizes),
        strategies.b_matchings(**sizes),
        strategies.adwords_instances(**sizes),
    )


DISCOUNTS = [
    {},
    {"discount": "inverse"},
    {"discount": lambda load: exp(-load)},
    {"discount": lambda load: 1 - load},  # reaches 0, and goes below
    {"discount": lambda load: load},  # rises
    {"discount": lambda load, budget: 1 - load / (budget or 1), "knows_budgets": True},
]
WORTHS = [None, 1, lambda p, r: p, lambda p, r: r * p**2, lambda p, r: int(p == 1)]
STEPS = [None, None, "steps:1", "steps:1,0", "steps:2,1,1", "steps:1,1/2,0", "steps:0"]
CONTINUOUS = ["exp:1", "exp:23/20", "linear"]
orders = st.sampled_from(["given", "random"])


def scores(perturbations):
    return st.builds(
        lambda discount, **parts: Algorithm(**discount, **parts),
        st.sampled_from(DISCOUNTS),
        worth=st.sampled_from(WORTHS),
        perturbation=st.sampled_from(perturbations),
        offers_used_up=st.sampled_from([False, False, True]),
    )


def as_a_rule(score):
    """Return the same algorithm as a function of a view, with its loads as a memory."""

    def choose(view):
        def offer(name):
            p, r, load = view.edges[name], view.weights[name], dict(view.memory).get(name, 0)
            x = p * r if score.worth is None else 1 if score.worth == 1 else score.worth(p, r)
            if score.discount == "inverse":
                x /= Fraction(1 + load)
            elif score.discount:
                known = [view.budgets[name]] if score.knows_budgets else []
                x *= Fraction(str(score.discount(load, *known)))
            return x * view.seeds[name] if score.perturbation else x

        return max(view.edges if score.offers_used_up else view.options, key=offer, default=None)

    def remember(view, match):
        loads = dict(view.memory)
        if match:
            loads[match.resource] = loads.get(match.resource, 0) + match.probability
        return frozenset(loads.items())

    return replace(score, choose=choose, remember=remember, worth=None, discount=None)


def in_each_order(nu, order):
    for came in permutations(range(nu.m)) if order == "random" else [range(nu.m)]:
        law = nu.law and {tuple(s[t] for t in came): q for s, q in nu.law.items()}
        yield type(nu).trusted(nu.r, [nu.edges[t] for t in came], b=nu.b, law=law)


def mean(numbers):
    numbers = list(numbers)
    return sum(numbers) / len(numbers)


def enumerated(nu, algorithm, order):
    def run(seed):
        return mean(paths.value(u, algorithm, seed) for u in in_each_order(nu, order))

    if algorithm.beta is not None:
        found = cells.explore(nu.n, run)
        return integrals.expectation(found, fmpq(1, 10**14), beta=algorithm.beta)
    seeds = product(algorithm.g.heights, repeat=nu.n) if algorithm.g else [()]
    return Enclosure.of(mean(map(run, seeds)))


def agree(one, other):
    one, other = Enclosure.of(one), Enclosure.of(other)
    return one.lo <= other.hi and other.lo <= one.hi


@settings(max_examples=200)
@given(any_setting(**SMALL), scores(STEPS), orders)
def test_a_score_equals_enumeration(nu, score, order):
    assert enumerated(nu, score, order) == value(nu, score, order=order)


@settings(max_examples=100)
@given(any_setting(**SMALL), scores(CONTINUOUS), orders)
def test_a_score_with_continuous_seeds_equals_enumeration(nu, score, order):
    assert agree(value(nu, score, order=order), enumerated(nu, score, order))


@given(any_setting(max_resources=2, max_arrivals=3), scores(STEPS + CONTINUOUS), orders)
def test_a_rule_with_seeds_and_a_memory_equals_its_score(nu, score, order):
    assert agree(value(nu, as_a_rule(score), order=order), value(nu, score, order=order))


@settings(max_examples=20)
@given(any_setting(max_resources=2, min_arrivals=2, max_arrivals=3), st.sampled_from(DISCOUNTS[1:]))
def test_a_long_run_that_merges_shifted_loads_equals_the_rule(nu, discount):
    long = type(nu).trusted(nu.r, [row for row in nu.edges for _ in range(17)], b=nu.b)
    score = Algorithm(worth=1, **discount)
    assert value(long, score) == value(long, as_a_rule(score))


@settings(max_examples=100)
@given(any_setting(**SMALL), scores(STEPS + CONTINUOUS), orders)
def test_a_simulated_score_holds_its_exact_value(nu, score, order):
    found = estimate(nu, score, order=order, samples=20_000)
    assert found.low <= float(value(nu, score, order=order)) <= found.high


@settings(max_examples=20)
@given(any_setting(min_resources=2, min_arrivals=2, **SMALL), scores(STEPS + CONTINUOUS), orders)
def test_a_simulated_rule_holds_its_exact_value(nu, score, order):
    found = estimate(nu, as_a_rule(score), order=order, samples=400)
    assert found.low <= float(value(nu, score, order=order)) <= found.high


@settings(max_examples=30)
@given(strategies.instances(**SMALL), scores(STEPS + CONTINUOUS), orders)
def test_the_chances_of_the_matches_add_up_to_the_value(nu, score, order):
    score = replace(score, offers_used_up=False)
    chances = match_chances(nu, score, order=order).items()
    worths = (Enclosure.of(q) * nu.arrivals[t - 1][i] * nu.resources[i] for (t, i), q in chances)
    assert agree(sum(worths, Enclosure.of(0)), value(nu, score, order=order))
