"""Values format and round like numbers, and show no digit that is not known."""

import math
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import Enclosure, Instance, RoundedFloatWarning, Undecided, value
from matchproof.base.numbers import rational

specs = st.builds(
    "{}{}{}{}.{}{}".format,
    st.sampled_from(["", "<", "*^", "="]),
    st.sampled_from(["", "+", " "]),
    st.sampled_from(["z", "z#"]),
    st.sampled_from(["", "12", "012", "12,"]),
    st.integers(0, 20),
    st.sampled_from("feEg"),
)
fractions = st.fractions(-1000, 1000, max_denominator=10**6)


@settings(max_examples=300)
@given(st.floats(-1e30, 1e30), specs)
def test_an_exact_value_formats_as_the_same_float_does(x, spec):
    assert format(Enclosure.of(Fraction(x)), spec) == format(x, spec)


@settings(max_examples=200)
@given(fractions, st.integers(0, 10), st.integers(0, 10))
def test_the_digits_hold_for_every_value_inside(low, known, places):
    high = low + Fraction(1, 10**known)
    x = Enclosure(low, high)
    text = f"{x:.{places}f}"
    if round(low, places) == round(high, places):
        assert Fraction(text) == Fraction(str(round(x, places))) == round(low, places)
    else:
        assert x in Enclosure(*map(rational, text.strip("[]").split(",")))
        with pytest.raises(Undecided, match="ask for a smaller width"):
            round(x, places)


def test_whole_numbers_and_long_roundings():
    x = Enclosure("-2.7", "-2.6")
    assert [f(x) for f in (round, int, math.floor, math.ceil)] == [-3, -2, -3, -2]
    assert round(Enclosure.of("1/3"), 25) == Decimal("0." + "3" * 25)
    with pytest.raises(Undecided):
        math.floor(Enclosure("0.9", "1.1"))
    with pytest.raises(ValueError, match="no format for a real number"):
        format(x, "d")


def test_rational_and_irrational_values_take_the_same_formats():
    nu = Instance({"a": 3, "b": 2}, [{"a": "1/2", "b": "3/10"}, {"a": 1}])
    shown = [f"{x:.4f} {x:.1%} {x:>9.2e}" for x in (value(nu), value(nu, "opt"))]
    assert shown == ["3.0976 309.8%  3.10e+00", "3.6000 360.0%  3.60e+00"]


def test_a_sweep_warns_once():
    with warnings.catch_warnings(record=True, action="default") as caught:
        for p in numpy.linspace(0, 1, 85):
            Instance({"a": 1}, [{"a": p}])
    assert [warning.category for warning in caught] == [RoundedFloatWarning]
