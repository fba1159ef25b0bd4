import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from matchproof import BadInput, Instance, formats, strategies
from matchproof.model import classes

CONDITIONS = {
    "per-arrival": classes.arrival_probabilities,
    "per-resource": classes.resource_probabilities,
    "decomposable": classes.decompose,
    "time-correlated": classes.resource_probabilities,
}
UNSHRUNK = settings(max_examples=2_000, phases=[Phase.generate])
UNEXPLAINED = settings(max_examples=2_000, phases=[Phase.generate, Phase.shrink])


def probabilities(nu):
    return [p for row in nu.arrivals for p in row.values()]


@pytest.mark.parametrize("kind", classes.CLASSES)
def test_each_class_is_reached(kind):
    found = find(
        strategies.instances(kind),
        lambda nu: classes.narrowest_class(nu) == kind,
        settings=UNSHRUNK,
    )
    assert found.joint is None


@pytest.mark.parametrize("kind", CONDITIONS)
@given(data=st.data())
def test_instances_stay_in_their_class(kind, data):
    nu = data.draw(strategies.instances(kind))
    CONDITIONS[kind](nu)  # it raises outside the class
    assert (nu.joint is not None) == (kind == "time-correlated")


@given(
    strategies.instances("time-correlated", min_resources=2, min_arrivals=3, max_arrivals=4)
    | strategies.b_matchings(min_resources=2, min_arrivals=3, max_arrivals=4)
    | strategies.adwords_instances(min_resources=2, min_arrivals=3, max_arrivals=4)
)
def test_instances_have_the_size_asked_for_and_pass_the_checks_of_a_file(nu):
    assert 2 <= nu.n <= 4 and 3 <= nu.m <= 4
    assert formats.loads(formats.dumps(nu)) == nu


@pytest.mark.parametrize(
    "corner",
    [
        lambda nu: 0 in nu.resources.values(),
        lambda nu: 1 in probabilities(nu),
        lambda nu: {} in nu.arrivals,
        lambda nu: any(all(name not in row for row in nu.arrivals) for name in nu.resources),
        lambda nu: any(len({p * nu.r[i] for i, p in row.items()}) < len(row) for row in nu.edges),
        lambda nu: (nu.n, nu.m) == (4, 5),
    ],
    ids=["zero weight", "p = 1", "isolated arrival", "isolated resource", "tie", "largest"],
)
def test_corners_are_reached(corner):
    assert corner(find(strategies.instances(), corner, settings=UNSHRUNK))


def test_probability_0_is_drawn_and_is_no_edge():
    assert find(strategies.probabilities(), lambda p: p == 0) == 0
    nu = find(
        strategies.instances(probabilities=st.just(0)), lambda nu: nu.m == 5, settings=UNSHRUNK
    )
    assert probabilities(nu) == []


def test_shrinking_removes_every_vertex_that_is_not_needed():
    def has_a_sure_edge_to_a_heavy_resource(nu):
        return any(p == 1 and nu.r[i] > 1 for row in nu.edges for i, p in row.items())

    smallest = find(
        strategies.instances(), has_a_sure_edge_to_a_heavy_resource, settings=UNEXPLAINED
    )
    assert smallest == Instance({"a": 2}, [{"a": 1}])


def test_bad_arguments():
    with pytest.raises(BadInput, match="unknown class 'generic'"):
        strategies.instances("generic")
    with pytest.raises(BadInput, match="no instance has 5 to 4 resources"):
        strategies.instances(min_resources=5)
