from math import expm1, log1p

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure, enclose
from matchproof.base.numbers import ONE
from matchproof.engine.seeds import cells, integrals, series

factors = st.builds(fmpq, st.integers(1, 5), st.integers(1, 5))
resources = st.integers(0, 3)
comparisons = st.lists(st.tuples(resources, resources, factors), max_size=5)
trees = st.recursive(
    st.tuples(st.integers(1, 4), st.just(4), st.just(())),
    lambda below: st.tuples(st.integers(1, 4), st.just(4), st.lists(below, max_size=3).map(tuple)),
    max_leaves=4,
)


def probability(cell, width=DEFAULT_WIDTH, beta=ONE):
    return integrals.expectation([(cell, ONE)], width, beta=beta)


def partition(n, tests):
    return list(cells.explore(n, lambda g: [g[i] * c > g[j] for i, j, c in tests if i != j]))


def cell_where_all_hold(n, tests):
    (cell,) = [cell for cell, answers in partition(n, tests) if all(answers)]
    return cell


betas = st.sampled_from([fmpq(1), fmpq(0), fmpq(1, 1000), fmpq(23, 20), fmpq(3)])


@given(comparisons)
def test_cells_are_distinct_and_their_chances_sum_to_one(tests):
    found = partition(4, tests)
    chances = [probability(cell) for cell, _ in found]
    assert len({tuple(answers) for _, answers in found}) == len(found)
    assert all(chance.lo > 0 and chance.width <= fmpq(1, 10**12) for chance in chances)
    assert 1 in sum(chances, Enclosure.of(0))
    assert integrals.expectation((cell, fmpq(1)) for cell, _ in found) == 1


def test_a_union_of_orders_is_exact():
    one = fmpq(1)
    assert probability(cell_where_all_hold(4, [(2, 0, one), (2, 1, one)])) == "1/3"
    zigzag = [(0, 1, one), (2, 1, one), (2, 3, one)]
    assert probability(cell_where_all_hold(4, zigzag)) == "5/24"


@pytest.mark.parametrize("places", [2, 12, 60])
def test_two_seeds_match_the_dilogarithm(places):
    def closed_form():  # of ∫ −log(1 − g/2)/(1 − g) dg over [0, 1 − 1/e]
        return arb(2).log() + arb(-1).polylog(2) - (-arb(-1).exp()).polylog(2)

    width = fmpq(1, 10**places)
    chance = probability(cell_where_all_hold(2, [(0, 1, fmpq(1, 2))]), width)
    assert enclose(closed_form, width / 10**20) in chance
    assert chance.width <= width


@given(factors, factors, st.permutations(range(3)), betas)
def test_a_chain_of_three_seeds_matches_quadrature(a, b, order, beta):
    high, middle, low = order
    cell = cell_where_all_hold(3, [(high, middle, a), (middle, low, b)])
    rate = float(beta)
    top = -expm1(-rate) if rate else 1

    def below(g):
        return -log1p(-min(g, top)) / rate if rate else min(g, 1)

    def integrand(g):
        return (1 - below(g / float(a))) * below(g * float(b)) / (rate * (1 - g) if rate else 1)

    expected, _ = quad(integrand, 0, top, points=[top * float(x) for x in (a, 1 / b) if x < 1])
    found = probability(cell, beta=beta)
    assert float(found) == pytest.approx(expected, abs=1e-9)
    assert found.is_exact or beta != 0


@given(trees, st.sampled_from([8, 16, 40]), betas.filter(bool))
def test_a_short_series_encloses_a_long_one(tree, length, beta):
    def enclosure(length):
        kept = series._Truncation(length, beta)
        least, error = kept.chance(tree)
        return Enclosure(fmpq(least, 2**kept.bits), fmpq(least + error, 2**kept.bits))

    assert enclosure(160) in enclosure(length)
