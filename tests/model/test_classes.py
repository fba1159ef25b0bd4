import pytest
from hypothesis import given

from matchproof import NotApplicable, from_matrix, strategies
from matchproof.model import classes


@given(strategies.instances("decomposable", max_resources=5))
def test_factors_reproduce_every_edge_and_lie_in_the_unit_interval(nu):
    p, q = classes.decompose(nu)
    assert all(0 < x <= 1 for x in [*p, *q])
    assert all(x == p[i] * q[t] for t, row in enumerate(nu.edges) for i, x in row.items())


def test_a_cycle_that_has_no_factors_is_named_without_other_edges():
    nu = from_matrix([[1, 1, 0], [0, 1, 1], [0, 1, "1/2"]])
    with pytest.raises(NotApplicable, match="cycle") as caught:
        classes.decompose(nu)
    assert str(caught.value).count("(arrival") == 4 and "'a'" not in str(caught.value)


def test_rank_one_is_not_enough():
    """A path always has factors, but these need p_a·p_2 = 2."""
    nu = from_matrix([[1, "1/2"], [0, 1]])
    with pytest.raises(NotApplicable, match=r"'a', p = 1\), .*'b', p = 1/2\), .* above 1"):
        classes.decompose(nu)
    assert classes.narrowest_class(nu) == "general"


def test_differing_edges_are_named():
    nu = from_matrix([["1/2", "1/3"], ["1/4", 0]])
    with pytest.raises(NotApplicable, match=r"\(arrival 1, 'a', p = 1/2\), \(arrival 1, 'b', p"):
        classes.arrival_probabilities(nu)
    with pytest.raises(NotApplicable, match=r"\(arrival 1, 'a', p = 1/2\), \(arrival 2, 'a', p"):
        classes.resource_probabilities(nu)
