import pytest
import sympy

from matchproof import BadInput, TooLarge, family


def test_the_hard_instance_is_within_its_stated_rounding_of_the_formula():
    n, hard, twin = 5, family("hard", 5), family("hard-adwords", 5)
    assert (
        hard.resources["long-shot"] == n**2
        and [len(row) for row in hard.arrivals] == [6] * n + [5] * n
    )
    for t in range(1, n + 1):
        g = [1 - sympy.exp(x - 1) for x in (sympy.Rational(t, n + 1), sympy.Rational(133, 1000))]
        bid = twin.arrivals[t - 1]["long-shot"]
        assert abs(g[0] / g[1] - bid) < sympy.Rational(1, 10**15)
        assert hard.arrivals[t - 1]["long-shot"] == bid / n**2
    assert twin.budgets["long-shot"] == sum(row.get("long-shot", 0) for row in twin.arrivals)


def test_the_random_family_depends_on_its_seed_alone():
    assert family("random", 6) == family("random", 6, seed=0) != family("random", 6, seed=1)


def test_bad_requests():
    with pytest.raises(BadInput, match="unknown family 'square'; choose triangle, hard"):
        family("square", 2)
    with pytest.raises(BadInput, match="whole number of 1 or more, got 0"):
        family("hard", 0)
    with pytest.raises(BadInput, match="hard has no randomness"):
        family("hard", 2, seed=1)
    with pytest.raises(TooLarge, match="limit of 1,000"):
        family("hard", 10**6)
