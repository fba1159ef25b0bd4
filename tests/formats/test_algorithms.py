import random
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given

from matchproof import BadInput, Instance, strategies, value

NU = Instance({"a": 2, "b": 1, "c": 1}, [{"a": "1/2", "b": "1/2"}, {"a": 1}])


def greedy(view):
    return max(view.options, key=lambda i: view.edges[i] * view.weights[i], default=None)


def balance(view):
    def load(name):
        return sum(m.probability for m in view.history if m.resource == name)

    return min(view.options, key=load, default=None)


@given(strategies.instances() | strategies.instances("time-correlated") | strategies.b_matchings())
def test_rules_written_by_a_user_agree_with_the_built_in_ones(nu):
    assert value(nu, greedy) == value(nu, "greedy")
    assert value(nu, balance) == value(nu, "balance")


def test_a_lottery_is_exact():
    def rule(view):
        return {"a": "1/3", "b": Fraction(1, 2), None: "1/6", "c": 0} if view.time == 1 else None

    assert value(NU, rule) == Fraction(1, 3) + Fraction(1, 4)


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        (lambda view: "z", "chose 'z', which is not a resource"),
        (lambda view: "c", "chose 'c', which is not a neighbour"),
        (lambda view: 0, "chose 0, but a choice is a resource's name"),
        (lambda view: {"a": "1/2"}, "sum to 1/2, not to 1"),
        (lambda view: {"a": 2, "b": -1}, "probability 2 is above 1"),
        (lambda view: 1 / 0, r"raised ZeroDivisionError: .*\(test_algorithms.py, line"),
        (lambda view: random.choice(view.options), "answered the same state in two ways"),
    ],
)
def test_an_illegal_answer_is_reported_with_its_state(rule, fault):
    with pytest.raises(BadInput, match=fault) as caught:
        value(NU, rule)
    assert "state: arrival 1 with edges {'a': 1/2, 'b': 1/2}" in str(caught.value)


def test_a_used_up_resource_is_reported_with_the_history():
    with pytest.raises(BadInput, match=r"used up;.*\n.*'b', 'c'; past matches: 1 to 'a' succeeded"):
        value(NU, lambda view: "a")


def test_a_rule_that_keeps_a_counter_is_caught():
    calls = count()
    with pytest.raises(BadInput, match="in two ways, 'a' and None"):
        value(NU, lambda view: "a" if next(calls) < 5 else None)


def test_a_rule_cannot_change_the_instance_through_its_view():
    def vandal(view):
        choice = greedy(view)
        view.edges.clear()
        view.weights.clear()
        return choice

    assert value(NU, vandal) == value(NU, "greedy")


@pytest.mark.parametrize(
    ("source", "spec", "fault"),
    [
        ("", "none.py:f", "there is no Python file"),
        ("", "rule.py", "name the function too"),
        ("f = 1", "rule.py:f", "defines no function 'f'"),
        ("def f(:", "rule.py:f", r"SyntaxError.*rule.py, line 1"),
        ("\nraise SystemExit(0)", "rule.py:f", r"SystemExit.*rule.py, line 2"),
        ("", "gredy", "unknown algorithm 'gredy'"),
    ],
)
def test_a_rule_that_cannot_be_loaded(tmp_path, monkeypatch, source, spec, fault):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rule.py").write_text(source)
    with pytest.raises(BadInput, match=fault):
        value(NU, spec)
