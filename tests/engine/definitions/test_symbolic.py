import pytest
from flint import fmpq

from matchproof import Undecided, family
from matchproof.algorithms import PERTURBED_GREEDY
from matchproof.claims.identities import same_polynomial, times, with_numbers
from matchproof.engine.definitions import paths
from matchproof.engine.symbolic import for_every_order, symbols
from matchproof.reductions.lemmas import budget_law, draw_budgets, lemma_3_3

GRAPH = family("triangle", 2)


def test_the_value_is_the_polynomial_found_by_hand():
    (a, b), (p, q) = symbols(r=2, p=2)
    nu = with_numbers(GRAPH, [a, b], lambda i, t: [p, q][t])
    values = list(for_every_order([a, b], lambda g: paths.value(nu, PERTURBED_GREEDY, g)))
    assert values == [p * b + (1 - p) * q * b, p * a + q * b]


def test_a_false_identity_fails():
    r, p = symbols(r=2, p=2)
    nu = with_numbers(GRAPH, r, lambda i, t: p[i])
    printed = [[(k, x * (1 - x) ** (k - 1)) for k in (1, 2, 3)] for x in p]
    assert same_polynomial(nu, lemma_3_3(nu), times(r, p))
    assert not same_polynomial(nu, draw_budgets(nu, times(r, p), printed), times(r, p))
    assert sum(chance for _, chance in budget_law(p[0], 4)) == 1


def test_a_comparison_that_depends_on_the_symbols_is_not_answered():
    r, p = symbols(r=2, p=4)
    nu = with_numbers(GRAPH, r, lambda i, t: p[2 * t + i])
    with pytest.raises(Undecided, match="no order of the resources compares them"):
        list(for_every_order(r, lambda g: paths.value(nu, PERTURBED_GREEDY, g)))
    with pytest.raises(Undecided, match="depends on the symbols"):
        min(r)
    assert min(r[0] * fmpq(2), r[0]) == r[0]
