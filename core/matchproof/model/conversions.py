"""Instances from a matrix, such as a numpy array, and from a networkx graph."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from matchproof.errors import BadInput, quoted
from matchproof.model.instances import Instance, default_names


def from_matrix(
    probabilities: Iterable[Iterable[object]],
    weights: Iterable[object] | None = None,
    *,
    names: Iterable[object] | None = None,
) -> Instance:
    """Return the instance with a row per arrival and a column per resource; 0 is no edge.

    >>> from_matrix([[0.5, 0.25], [1, 0]], weights=[3, 2])
    Instance({'a': '3', 'b': '2'}, [{'a': '1/2', 'b': '1/4'}, {'a': '1'}])
    """
    rows = [_listed(row, f"row {t}") for t, row in enumerate(_listed(probabilities, "matrix"), 1)]
    named = {f"row {t}": row for t, row in enumerate(rows, 1)}
    named |= {
        k: _listed(x, k) for k, x in [("weights", weights), ("names", names)] if x is not None
    }
    first = next(iter(named), "")
    n = len(named.get(first, ()))
    for where, entries in named.items():
        if len(entries) != n:
            raise BadInput(f"{where} has length {len(entries)}, but {first} has length {n}")
    keys = _distinct(named.get("names", default_names(n)), "names")
    arrivals = [dict(zip(keys, map(_number, row), strict=True)) for row in rows]
    return Instance(dict(zip(keys, named.get("weights", [1] * n), strict=True)), arrivals)


def from_graph(
    graph: Any,
    arrivals: Iterable[Hashable],
    *,
    probability: str | None = "probability",
    weight: str | None = "weight",
) -> Instance:
    """Return the instance of a networkx graph. The nodes not in ``arrivals`` are the resources.

    ``probability`` names the edges' attribute and ``weight`` the resources'; None means all 1.

    >>> import networkx
    >>> from_graph(networkx.Graph([(1, "a", {"probability": 0.5})]), arrivals=[1])
    Instance({'a': '1'}, [{'a': '1/2'}])
    """
    if not hasattr(graph, "is_multigraph"):
        raise BadInput(f"expected a networkx graph, got {quoted(graph)}")
    rows: dict[Hashable, dict[str, object]] = {}
    for node in _listed(arrivals, "arrivals"):
        if node not in graph or node in rows:
            fault = "stands twice" if node in graph else "is not a node of the graph"
            raise BadInput(f"arrivals: {quoted(node)} {fault}")
        rows[node] = {}
    resources = {node: data for node, data in graph.nodes(data=True) if node not in rows}
    names = _distinct(resources, "the graph's resources")
    edges: dict[Hashable, Mapping[str, object]] = {}
    for one, other, data in graph.edges(data=True):
        edge = (one, other) if one in rows else (other, one)
        if (one in rows) == (other in rows):
            kind = "arrivals" if one in rows else "resources"
            raise BadInput(f"the edge {quoted(edge)} joins two {kind}")
        if edges.setdefault(edge, data) is not data:
            raise BadInput(f"the edge {quoted(edge)} stands twice")
    chances = _attribute(edges, probability, "edge", "probability")
    for (arrival, resource), p in zip(list[Any](edges), chances, strict=True):
        rows[arrival][str(resource)] = p
    weights = _attribute(resources, weight, "resource", "weight")
    return Instance(dict(zip(names, weights, strict=True)), rows.values())


def _attribute(
    items: Mapping[Hashable, Mapping[str, object]], key: str | None, what: str, option: str
) -> list[object]:
    """Return ``key`` of every item. Only items with no attribute at all default to 1."""
    if key is None or not any(set(data) - {"bipartite"} for data in items.values()):
        return [1] * len(items)
    for item, data in items.items():
        if key not in data:
            raise BadInput(
                f"the {what} {quoted(item)} has no attribute {quoted(key)}; "
                f"name another with {option}=, or pass {option}=None for all 1"
            )
    return [data[key] for data in items.values()]


def _listed(given: object, where: str) -> list[Any]:
    if hasattr(given, "__array__"):  # a data frame or a matrix does not iterate over plain rows
        import numpy

        given = numpy.asarray(given)[()]
    if isinstance(given, str | Mapping | set) or not isinstance(given, Iterable):
        raise BadInput(f"{where}: expected a list or an array, got {quoted(given)}")
    return list(given)


def _distinct(names: Iterable[object], where: str) -> list[str]:
    texts: dict[str, None] = {}
    for name in map(str, names):
        if name in texts:
            raise BadInput(f"{where}: {quoted(name)} stands twice")
        texts[name] = None
    return list(texts)


def _number(entry: Any) -> object:
    """Return the entries of an adjacency matrix of truth values as 0 and 1."""
    return int(entry) if type(entry).__name__ == "bool" else entry
