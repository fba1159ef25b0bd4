"""However a rule uses continuous seeds, its value is that of its sample paths on each cell."""

import random
from fractions import Fraction

import pytest
from by_name import value_of
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import Algorithm, BadInput, Instance, strategies
from matchproof.engine.definitions import paths
from matchproof.engine.limits import Guard
from matchproof.engine.seeds import answers, cells, integrals
from matchproof.model.families import random_square


def best(view, names):
    return max(names, key=lambda i: view.edges[i] * view.weights[i] * view.seeds[i], default=None)


def perturbed(view):
    return best(view, view.options)


def by_the_whole_list(view):
    return best(view, [i for i in view.edges if i in view.available])


def by_time_and_name(view):
    return max(view.options, key=lambda i: (ord(i) * view.time % 4) * view.seeds[i], default=None)


def last_on_a_tie(view):
    return best(view, view.options[::-1])


def unlucky(view):
    return min(view.options, key=view.seeds.get, default=None)


def looks_far(view):
    return perturbed(view) if "a" in view.available else unlucky(view)


def waits(view):
    i = perturbed(view)
    return i if i and all(2 * view.seeds[i] > view.seeds[j] for j in view.weights) else None


def mixes(view):
    first, second = perturbed(view), unlucky(view)
    return first if first == second else {first: Fraction(1, 3), second: Fraction(2, 3)}


def sulks_later(view):
    failed = view.time > 2 and any(not match.success for match in view.history)
    return unlucky(view) if failed else perturbed(view)


def beats_its_last_seed(view):
    return best(view, [i for i in view.options if view.seeds[i] >= view.memory])


def last_seed(view, match):
    return view.seeds[match.resource] / 2 if match else view.memory


SCORES = [perturbed, by_the_whole_list, by_time_and_name]
OTHERS = [last_on_a_tie, unlucky, looks_far, waits, mixes, sulks_later]
RULES = [{"choose": choose} for choose in SCORES + OTHERS]
RULES.append({"choose": beats_its_last_seed, "remember": last_seed, "memory": 0})
SIZES = {"min_resources": 2, "max_resources": 3, "min_arrivals": 2, "max_arrivals": 3}
INSTANCES = st.one_of(
    strategies.instances(**SIZES),
    strategies.instances("time-correlated", **SIZES),
    strategies.b_matchings(**SIZES),
    strategies.adwords_instances(**SIZES),
    st.just(random_square(3)),
)


@pytest.mark.parametrize("parts", RULES, ids=lambda parts: parts["choose"].__name__)
@settings(max_examples=25)
@given(nu=INSTANCES)
def test_a_rule_equals_enumeration(parts, nu):
    rule = Algorithm(**parts, perturbation="linear")
    rule.referee.asks_again = False
    found = cells.explore(nu.n, lambda seeds: paths.value(nu, rule, seeds))
    assert value_of(nu, rule) == integrals.expectation(found, beta=fmpq(0))


@pytest.mark.parametrize("choose", SCORES + OTHERS[1:])
def test_only_a_score_is_taken_for_one(choose):
    nu = Instance({"a": 1, "b": 2, "c": 2}, [{"a": "1/2", "b": "1/3"}, *[{"b": 1, "c": 1}] * 2])
    worths = answers.worths_of_rule(nu, Algorithm(choose, perturbation="exp:1"), Guard("", nu, 60))
    assert (worths is not None) == (choose in SCORES)


def test_a_rule_that_is_a_score_reaches_as_far():
    rows = [{t: fmpq(1 + t % 3, 4), t + 1: fmpq(1, 2)} for t in range(40)]
    nu = Instance.trusted([fmpq(1 + i % 5) for i in range(41)], rows)
    found, score = (
        value_of(nu, Algorithm(perturbed, perturbation="exp:1")),
        value_of(nu),
    )
    assert (found.lo, found.hi, found.method) == (score.lo, score.hi, "messages")


def test_a_rule_may_fail_where_no_run_takes_it():
    def choose(view):
        if view.time == 3:
            assert ("a" in view.available) == (view.seeds["a"] < view.seeds["b"])
        return {1: perturbed(view), 2: None, 3: None}[view.time]

    nu = Instance({"a": 1, "b": 1, "c": 1}, [{"a": 1, "b": 1}, {"c": 1}, {"a": 1}])
    assert value_of(nu, Algorithm(choose, perturbation="linear")) == 1


@pytest.mark.parametrize(
    ("choose", "fault"),
    [
        (lambda view: random.choice(view.options or [None]), "in two ways"),
        (lambda view: perturbed(view) if view.time < 3 else 1 / 0, "raised ZeroDivisionError"),
        (lambda view: max(view.options, key=lambda i: view.seeds[i] + 1), "no exact value"),
    ],
)
def test_a_faulty_rule_is_still_named(choose, fault):
    with pytest.raises(BadInput, match=fault):
        value_of(random_square(3), Algorithm(choose, perturbation="exp:1"))
