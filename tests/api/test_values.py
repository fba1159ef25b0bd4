import pytest
import sympy

from matchproof import BadInput, Enclosure, Instance, estimate, evaluate, load, ratio, value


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
