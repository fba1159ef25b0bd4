import pickle
from fractions import Fraction

import pytest

from matchproof import Adwords, BadInput, BMatching, Instance

A = {"a": 1}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Instance({"a": -1}, []), "resource 'a': the weight -1 is negative"),
        (lambda: Instance(A, [{}, {"a": 1.2}]), "arrival 2, resource 'a': .* 1.2 is above 1"),
        (lambda: Instance(A, [{"b": 1}]), "arrival 1: unknown resource 'b'"),
        (lambda: Instance({1: 1, "1": 2}, []), "resource '1' stands twice"),
        (lambda: Instance({"": 1}, []), "name is empty"),
        (lambda: Instance(["a"], []), "resources: expected resources' names with numbers"),
        (lambda: Instance(A, A), "arrivals: expected a list"),
        (lambda: Instance(A, [A], {"1": "2/3"}), "sum to 2/3, not to 1"),
        (lambda: Instance(A, [A], {"11": 1}), "key '11': has length 2, but there are 1"),
        (lambda: Instance(A, [A], {"x": 1}), "made of 0 and 1"),
        (lambda: BMatching(A, [["a"]], {"a": "3/2"}), "not a whole number"),
        (lambda: BMatching(A, [["a"]], {}), "resource 'a' has no budget"),
        (lambda: BMatching(A, [["a", "a"]], A), "arrival 1: resource 'a' stands twice"),
        (lambda: BMatching(A, [{"a": "1/2"}], A), "expected a list of resources' names"),
        (lambda: Adwords(A, [{"a": -2}]), "the bid -2 is negative"),
    ],
)
def test_bad_data_is_refused_with_its_place(make, message):
    with pytest.raises(BadInput, match=message):
        make()


def test_edges_follow_the_listing_and_p_0_is_no_edge():
    nu = Instance({"b": 1, "a": 1, "c": 1}, [{"c": 0, "a": 0.5, "b": 1}])
    assert [list(row.items()) for row in nu.arrivals] == [[("b", 1), ("a", Fraction(1, 2))]]


def test_an_instance_is_an_immutable_value():
    nu = Instance({"a": "1/3"}, [{"a": 1}], {"1": 0.06, "0": 0.94})
    nu.arrivals[0].clear()
    with pytest.raises(AttributeError):
        nu.names = ()
    copies = {nu, pickle.loads(pickle.dumps(nu)), Instance(nu.resources, nu.arrivals, nu.joint)}
    assert len(copies) == 1
    assert nu != Instance(nu.resources, nu.arrivals)
    assert Instance(A, [A]) != BMatching(A, [["a"]], A)
