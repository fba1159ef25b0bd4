import pytest
from flint import arb

from matchproof import BadInput, Undecided, at_least
from matchproof.base.numbers import rational as Q
from matchproof.claims.verdicts import Real, all_of, ball

ROOT = ball(lambda: arb(2).sqrt())


def test_an_enclosure_is_tightened_until_it_decides():
    below = Q("1.41421356237309504880168872420969807856967187537694")
    assert below < ROOT and not below >= ROOT and not below == ROOT  # noqa: SIM201
    assert str(Real.of(1) < 1) == "1 < 1 is false" and Real.of(1) <= 1


def test_equal_irrationals_stay_undecided():
    with pytest.raises(Undecided, match="overlap"):
        _ = ROOT * ROOT >= 2


def test_the_margin_is_relative_and_has_the_verdicts_sign():
    assert (at_least(4, 3).margin, at_least(3, 4).margin, at_least(0, 0).margin) == (
        0.25,
        -0.25,
        None,
    )


def test_all_of_gives_a_false_verdict_or_the_tightest_and_never_passes_on_nothing():
    assert all_of([at_least(9, 1), at_least(5, 4), at_least(0, 0)]).left == 5
    assert not all_of([at_least(2, 1), at_least(1, 2), at_least(1, 1)])
    with pytest.raises(ValueError, match="nothing to check"):
        all_of([])


def test_an_undefined_ratio_is_explained():
    with pytest.raises(BadInput, match="the ratio where the benchmark is 0"):
        at_least(None, "1/2")
