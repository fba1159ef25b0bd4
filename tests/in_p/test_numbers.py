import pickle
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from matchproof import Enclosure, NotApplicable, Undecided
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import END, START, quotient_at, real_roots
from matchproof.base.in_p.functions import FunctionOfP
from matchproof.base.in_p.infimum import infimum
from matchproof.base.in_p.numbers import P, in_p, polynomial_with

p = sympy.Symbol("p")
factors = st.lists(st.integers(-4, 4), min_size=1, max_size=3).map(fmpq_poly)
polynomials = st.tuples(factors, factors, factors).map(lambda f: f[0] * f[1] * f[1] * f[2])


@given(polynomials)
def test_a_sweep_partitions_the_range_by_sign(f):
    found = list(sweep.sweep(lambda: sweep.sign(f)))
    assert found[0][0].start == START and found[-1][0].start == END
    for (before, _), (after, _) in pairwise(found):
        assert before.end == after.start and before.is_point != after.is_point
    for stretch, sign in found:
        if (x := stretch.sample()) is not None:
            assert sign == int(f(x) > 0) - int(f(x) < 0)
        else:
            assert sign == 0
    if f.degree() > 0:
        theirs = sympy.Poly([int(c) for c in f.coeffs()[::-1]], p).count_roots(0, 1) - (f(0) == 0)
        assert sum(sign == 0 for _, sign in found) == theirs


def test_a_quotient_at_a_root_is_exact():
    root = real_roots(fmpq_poly([-1, 0, 2]))[1][0]
    assert quotient_at(fmpq_poly([0, 0, 3]), fmpq_poly([1]), root).as_sympy() == Fraction(3, 2)
    value = quotient_at(fmpq_poly([1]), fmpq_poly([1, 1]), root).as_sympy()
    assert sympy.simplify(value - (2 - sympy.sqrt(2))) == 0


def test_a_comparison_that_depends_on_p_has_no_answer_outside_a_sweep():
    assert P <= 2 and P * P + 1 > P
    with pytest.raises(NotApplicable, match="depend on p"):
        _ = fmpq(1, 2) > P
    assert repr(pickle.loads(pickle.dumps(P / (2 + P)))) == "p/(2 + p)"


def test_one_point_can_be_a_piece_and_the_only_failure():
    assert repr(FunctionOfP.of(lambda: 5 * P if 2 * P == 1 else P)) == (
        "p for 0 < p < 1/2; 5/2 for p = 1/2; p for 1/2 < p ≤ 1"
    )
    assert sweep.first_failure(lambda: 2 * P**2 != 1)[0].as_sympy() == sympy.sqrt(2) / 2


@pytest.mark.parametrize("edge", [2 * p**2 - 1, 8 * p**3 + 8 * p - 8, 16 * p**3 + 4 * p - 1])
def test_sympy_gives_back_the_same_pieces(edge):
    function = FunctionOfP.of(lambda: P if in_p(edge) < 0 else 3 if in_p(edge) == 0 else 2 * P)
    again = FunctionOfP.of(lambda: in_p(function.exact))
    assert len(function.pieces) == 3 and repr(again) == repr(function)


def test_the_infimum_inside_a_piece_at_zero_and_on_a_level_piece():
    inside = infimum(FunctionOfP.of(lambda: P**3 - P + 1))
    assert inside.reached and inside.at == sympy.sqrt(3) / 3
    assert sympy.simplify(inside.ratio - (1 - 2 * sympy.sqrt(3) / 9)) == 0
    at_zero = infimum(FunctionOfP.of(lambda: (P + P**2) / (2 * P)))
    assert (at_zero.ratio, at_zero.at, at_zero.reached) == (Fraction(1, 2), 0, False)
    level = infimum(FunctionOfP.of(lambda: 1 if 2 * P < 1 else 2))
    assert level.reached and level.ratio == 1 and 0 < level.at < Fraction(1, 2)


def test_enclosed_coefficients_decide_only_what_they_can():
    near = polynomial_with([Enclosure.of(0), Enclosure("0.49", "0.51")])
    assert sweep.first_failure(lambda: near < P) is None
    assert sweep.first_failure(lambda: near >= P**2)[0].lo > fmpq(51, 100)
    with pytest.raises(Undecided, match="overlap"):
        sweep.first_failure(lambda: near >= P / 2)
    least = infimum(FunctionOfP.of(lambda: 1 - 2 * near + P**2))
    assert least.reached and Enclosure("0.49", "0.51") in least.at
    assert Enclosure("0.7399", "0.7599") in least.ratio and least.ratio.width < fmpq(3, 100)
