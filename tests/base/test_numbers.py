import warnings
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from matchproof import BadInput, Instance, RoundedFloatWarning
from matchproof.base.numbers import decimal, rational, to_sympy


@pytest.mark.parametrize(
    "tenth",
    [
        *("1/10", " 1 / 10 ", "0.1", ".1", "+1e-1", "10%", "10 %", 0.1),
        *(Fraction(1, 10), Decimal("0.1"), sympy.Rational(1, 10), sympy.Float(0.1)),
        *(numpy.float64(0.1), numpy.float32(0.1)),
    ],
)
def test_every_kind_of_number_is_read_exactly(tenth):
    assert rational(tenth) == fmpq(1, 10)


def test_the_rationals_are_sympys_own():
    assert sympy.QQ.dtype is fmpq
    assert to_sympy(rational(numpy.int64(7))) == sympy.Integer(7)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1/0", "divides by zero"),
        (float("nan"), "not a finite number"),
        (Decimal("Infinity"), "not a finite number"),
        ("1_000", "not a finite number"),
        (".", "not a finite number"),
        (True, "expected a number"),
        (None, "expected a rational number"),
        (sympy.sqrt(2), "expected a rational number"),
        ("1e999999999", "exponent"),
        ("9" * 5_000, "limit of 4,000 digits"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_what_is_no_rational_is_refused_with_its_place(value, cause):
    with pytest.raises(BadInput, match=f"^here: .*{cause}"):
        rational(value, "here")


@pytest.mark.parametrize(
    ("value", "meant"),
    [(1 / 3, "1/3"), (0.1 + 0.2, "3/10"), (0.333333, "1/3"), (0.30000001192092896, "3/10")],
)
def test_a_rounded_float_gets_a_warning_and_is_not_repaired(value, meant):
    with pytest.warns(RoundedFloatWarning, match=f'write "{meant}"'):
        assert rational(value) == rational(repr(value))


@given(st.floats(1e-3, 1e3), st.integers(1, 100), st.integers(2, 17))
def test_a_fraction_is_suggested_only_if_it_gives_the_floats_digits(x, bottom, places):
    for value in (40.1774202268352, x, round(round(x * bottom) / bottom + x * 1e-8, places)):
        with warnings.catch_warnings(record=True, action="always") as caught:
            rational(value)
        for warning in caught:
            meant = float(Fraction(str(warning.message).split('"')[1]))
            unit = 10.0 ** Decimal(repr(value)).as_tuple().exponent
            assert (
                abs(meant - value) <= max(unit, value / 2**50)
                or numpy.float32(meant).item() == value
            )


def test_ordinary_floats_get_no_warning():
    with warnings.catch_warnings(action="error"):
        assert [rational(x) * 1000 for x in (0.133, 0.33, 1e-3, 0.0)] == [133, 330, 1, 0]


@given(st.integers(), st.integers(1, 10**9), st.integers(0, 12))
def test_decimals_round_in_the_direction_asked(top, bottom, places):
    x = fmpq(top, bottom)
    low, high = rational(decimal(x, places)), rational(decimal(x, places, up=True))
    assert low <= x <= high <= low + fmpq(1, 10**places)


def test_the_warning_points_at_the_users_line():
    with pytest.warns(RoundedFloatWarning) as caught:
        Instance({"a": 1}, [{"a": 1 / 3}])
    assert caught[0].filename == __file__
