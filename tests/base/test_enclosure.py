import operator
import pickle
from fractions import Fraction

import pytest
import sympy
from flint import arb, fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

from matchproof import BadInput, Enclosure, Undecided
from matchproof.base.enclosure import enclose, one_minus_1_over_e
from matchproof.base.numbers import rational

points = st.builds(fmpq, st.integers(-9, 9), st.integers(1, 7))
around = st.lists(points, min_size=3, max_size=3).map(sorted)
RELATIONS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]


@given(
    around, around, st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
)
def test_arithmetic_keeps_every_inner_value_inside(x, y, operation):
    assume(operation is not operator.truediv or y[0] * y[2] > 0)
    result = operation(Enclosure(x[0], x[2]), Enclosure(y[0], y[2]))
    assert all(operation(a, b) in result for a in x for b in y)


@pytest.mark.parametrize("relation", RELATIONS)
@given(around, around)
def test_a_comparison_is_answered_only_if_all_inner_values_agree(relation, x, y):
    try:
        answer = relation(Enclosure(x[0], x[2]), Enclosure(y[0], y[2]))
    except Undecided:
        assert x[0] <= y[2] and y[0] <= x[2] and (x[0] < x[2] or y[0] < y[2])
    else:
        assert {relation(a, b) for a in x for b in y} == {answer}


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("inside", [sympy.Rational(2, 5), Fraction(2, 5), fmpq(2, 5), 0.4])
def test_no_library_on_the_left_turns_an_enclosure_into_a_float(relation, inside):
    with pytest.raises(Undecided, match="overlap"):
        relation(inside, Enclosure("1/3", "1/2"))


def test_sympy_arithmetic_gives_an_enclosure():
    result = sympy.Rational(1, 2) * Enclosure(1, 2) + sympy.Integer(1)
    assert (result.lower, result.upper, result.exact) == (sympy.Rational(3, 2), 2, None)


def test_equal_ends_do_not_make_two_enclosures_equal():
    with pytest.raises(Undecided):
        assert Enclosure(1, 2) == Enclosure(1, 2)


@given(around)
def test_rounding_and_printing_go_outward(x):
    inner = Enclosure(x[0], x[2])
    outer = inner.rounded(fmpq(1, 50))
    assert inner in outer and outer.width < inner.width + fmpq(1, 50)
    printed = [rational(end) for end in str(inner).strip("[]").split(",")]
    assert inner in Enclosure(printed[0], printed[-1])


def test_balls_are_tightened_to_the_width():
    root = enclose(lambda: arb(2).sqrt(), fmpq(1, 10**50))
    assert root.lo**2 < 2 < root.hi**2 and root.width <= fmpq(1, 10**50)
    assert one_minus_1_over_e() in Enclosure("0.632120558828557", "0.632120558828558")
    with pytest.raises(Undecided, match="stays at"):
        enclose(lambda: arb(1, 1))


def test_display_and_pickling():
    assert Enclosure.of("2/3")._repr_latex_() == r"$\frac{2}{3}$"
    assert "9,544 digits" in str(Enclosure.of(fmpq(1, 3) ** 20_000))
    assert pickle.loads(pickle.dumps(Enclosure(1, 2, "m"))).as_json() == {
        "exact": None,
        "lower": "1",
        "upper": "2",
        "method": "m",
    }


def test_sympy_constants_are_enclosed():
    bound, near = 1 - 1 / sympy.E, Enclosure("0.6321205588285576", "0.6321205588285577")
    assert Enclosure.of(bound) in near and 0 in Enclosure.of(bound) - one_minus_1_over_e()
    assert bound < Enclosure("0.633", 1) and Enclosure(0, "0.632") < bound
    assert bound * Enclosure(1, 1) in near
    mixed = sympy.sqrt(2) * sympy.log(3) / (2 - sympy.pi) ** 3 + sympy.E
    assert float(Enclosure.of(mixed)) == pytest.approx(float(mixed), abs=1e-14)
    with pytest.raises(Undecided, match="overlap"):
        assert near > bound
    with pytest.raises(BadInput, match=r"cannot enclose sin\(1\)"):
        Enclosure.of(1 + sympy.sin(1))
