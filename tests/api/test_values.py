import pytest
import sympy

from matchproof import (
    BadInput,
    Enclosure,
    Instance,
    check_reduction,
    estimate,
    evaluate,
    load,
    ratio,
    reduce,
    strategies,
    value,
)


def test_a_result_is_a_sympy_rational_or_an_enclosure_of_the_width_asked(samples):
    nu = load(samples / "three.json")
    assert isinstance(value(nu, "opt"), sympy.Rational)
    assert ratio(nu, "greedy") == sympy.Rational(95, 24) / sympy.Rational(139, 30)
    tight = value(nu, width="1e-30")
    assert tight in Enclosure("3.915157982135", "3.915157982137")
    assert 0 < tight.upper - tight.lower <= sympy.Rational(1, 10**30)
    assert evaluate(nu).algorithm.method and evaluate(nu, benchmark=None).ratio is None


def test_a_ratio_over_nothing_is_none():
    assert ratio(Instance({"a": 0}, [{"a": 1}])) is None
    assert value(Instance({}, [])) == 0


def test_an_estimate_is_no_number(samples):
    guess = estimate(load(samples / "three.json"), "greedy", samples=2_000)
    assert guess.low < 95 / 24 < guess.high
    with pytest.raises(BadInput, match="expected a rational number"):
        Enclosure.of(guess)


def test_bad_arguments(samples):
    with pytest.raises(BadInput, match="make one with Instance, from_matrix, from_graph or load"):
        value({"resources": {}})
    with pytest.raises(BadInput, match="width: 0 is not positive"):
        value(load(samples / "three.json"), width=0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda nu: value(nu, max_seconds=None), "max_seconds: expected a positive number"),
        (lambda nu: value(nu, ["greedy"]), "unknown algorithm"),
        (lambda nu: reduce(nu, ["lemma-3.1"]), "unknown reduction"),
        (lambda _: check_reduction("lemma-3.1", strategies.instances(), examples=0), "examples: "),
        (lambda _: strategies.instances(weights=[1, 2]), "weights: expected a strategy"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, message):
    with pytest.raises(BadInput, match=message):
        call(Instance({"a": 1}, [{"a": 1}]))


def test_the_bounds_beside_an_estimate_are_sympy_rationals():
    guess = estimate(Instance({"a": 1}, [{"a": "1/2"}]), samples=2)
    assert isinstance(guess.opt_lower, sympy.Rational)
    assert guess.opt_lower <= sympy.Rational(1, 2) <= guess.opt_upper
