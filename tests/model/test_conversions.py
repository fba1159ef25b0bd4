import networkx
import numpy
import pytest
import sympy

from matchproof import BadInput, Instance, from_graph, from_matrix

NU = Instance({"a": 3, "b": 2}, [{"a": "1/2", "b": "1/10"}, {"a": 1}])


@pytest.mark.parametrize("dtype", [numpy.float64, numpy.float32, object])
def test_an_array_is_read_as_its_decimals(dtype):
    assert from_matrix(numpy.array([[0.5, 0.1], [1, 0]], dtype), numpy.array([3, 2])) == NU


def test_an_adjacency_matrix_with_names():
    nu = from_matrix(numpy.eye(2, dtype=bool), names=numpy.array(["x", "y"]))
    assert nu == Instance({"x": 1, "y": 1}, [{"x": 1}, {"y": 1}])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 1], [1]],), "row 2 has length 1, but row 1 has length 2"),
        (([[1, 1]], [1]), "weights has length 1, but row 1 has length 2"),
        ((numpy.ones(3),), "row 1: expected a list or an array"),
        ((numpy.array([[numpy.nan]]),), "arrival 1, resource 'a': 'nan' is not a finite"),
    ],
)
def test_a_bad_matrix(arguments, message):
    with pytest.raises(BadInput, match=message):
        from_matrix(*arguments)


def graph(kind=networkx.Graph, key="probability"):
    made = kind()
    made.add_nodes_from([("a", {"weight": 3}), ("b", {"weight": 2})])
    made.add_edges_from([("a", 2, {key: 1}), (1, "a", {key: 0.5}), ("b", 1, {key: "1/10"})])
    return made


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph, networkx.MultiGraph])
def test_a_graph(kind):
    assert from_graph(graph(kind), [1, 2]) == NU


def test_an_attribute_under_another_name_is_not_silently_1():
    with pytest.raises(BadInput, match="has no attribute 'probability'"):
        from_graph(graph(key="p"), [1, 2])
    assert from_graph(graph(key="p"), [1, 2], probability="p") == NU
    assert from_graph(networkx.complete_bipartite_graph(1, 1), [1]) == Instance({0: 1}, [{0: 1}])


def test_a_bad_graph():
    twice = graph(networkx.MultiGraph)
    twice.add_edge(1, "a", probability=1)
    for made, arrivals, message in [
        (twice, [1, 2], r"edge \(1, 'a'\) stands twice"),
        (graph(), [1], "joins two resources"),
        (graph(), [1, 2, 3], "3 is not a node"),
        ({}, [], "expected a networkx graph"),
    ]:
        with pytest.raises(BadInput, match=message):
            from_graph(made, arrivals)


def test_a_sympy_matrix_is_read_by_rows():
    assert from_matrix(sympy.Matrix([[5, 1], [10, 0]]) / 10, [3, 2]) == NU
