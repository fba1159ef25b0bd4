"""Our rationals take every format, act as sympy's, and leave sympy's as they were."""

import copy
import operator
import pickle
from fractions import Fraction

import pytest
import sympy
from flint import fmpq

from matchproof.base.numbers import to_sympy

NUMBERS = [(0, 1), (1, 1), (-1, 1), (1, 2), (7, 1), (-5, 6)]
X = sympy.Symbol("x")


def test_our_values_take_formats_that_sympys_own_still_refuse():
    ours = to_sympy(fmpq(5, 6))
    assert f"{ours:.1%} {ours:.3g} {ours:>5} {1 - ours / 5:.1%}" == "83.3% 0.833   5/6 83.3%"
    assert f"{to_sympy(fmpq(1, 2)):.0%} {to_sympy(fmpq(3)):,.1%}" == "50% 300.0%"
    with pytest.raises(TypeError, match="unsupported format"):
        format(sympy.Rational(5, 6), ".1%")


@pytest.mark.parametrize("parts", NUMBERS, ids=str)
def test_they_act_as_sympys_own(parts):
    ours, theirs = to_sympy(fmpq(*parts)), sympy.Rational(*parts)
    assert isinstance(ours, sympy.Integer if parts[1] == 1 else sympy.Rational)
    assert ours == theirs == ours == Fraction(*parts) and ours in {theirs}
    assert sympy.sympify(ours) is sympy.sympify(theirs)
    for use in (
        *(str, sympy.srepr, sympy.latex, float, int, bool, round, abs, copy.deepcopy),
        *(sympy.exp, sympy.sqrt, sympy.simplify, sympy.N, sympy.Tuple, sympy.FiniteSet),
        lambda v: pickle.loads(pickle.dumps(v)),
        lambda v: (v.is_zero, v.is_positive, v.is_integer, v.p, v.q, Fraction(v)),
        lambda v: (X**2 + X).subs(X, v),
        lambda v: sympy.Matrix([[v, 1], [1, v]]).det(),
        lambda v: sympy.solve(X - v),
        lambda v: sympy.Poly(X + v, X).all_coeffs(),
    ):
        assert use(ours) == use(theirs)
    operations = (operator.add, operator.sub, operator.mul, operator.truediv, operator.pow)
    for other in (X, 2, 0.25, Fraction(1, 3), sympy.E, sympy.S.Half, to_sympy(fmpq(2))):
        for apply in (*operations, operator.lt):
            assert apply(ours, other) == apply(theirs, other)
            if parts[0] or isinstance(other, sympy.Basic):
                assert apply(other, ours) == apply(other, theirs)
