"""Instances from a matrix, such as a numpy array or a data frame, and from a networkx graph."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from matchproof.base import arrays
from matchproof.base.arrays import are_positions, distinct, listed
from matchproof.errors import BadInput, quoted
from matchproof.formats.floats import as_meant
from matchproof.formats.tables.frames import Matrix, matrix_of
from matchproof.formats.tables.grids import Grid
from matchproof.formats.tables.labels import Labels
from matchproof.formats.tables.layout import word
from matchproof.formats.tables.vocabulary import folded
from matchproof.model.instances import Instance, default_names

Attributes = Mapping[Hashable, Mapping[str, object]]


def from_matrix(
    probabilities: Any,
    weights: Iterable[object] | None = None,
    *,
    names: Iterable[object] | None = None,
) -> Instance:
    """Return the instance with a row per arrival and a column per resource; 0 is no edge.

    A data frame's columns name the resources. Weights in a mapping or a series go by name.

    >>> from_matrix([[0.5, 0.25], [1, 0]], weights={"b": 2, "a": 3})
    Instance({'a': '3', 'b': '2'}, [{'a': '1/2', 'b': '1/4'}, {'a': '1'}])
    """
    matrix, grid = matrix_of(probabilities), None
    if matrix.columns is not None:
        grid, matrix, weights = _frame(matrix, weights)
    by_label = arrays.labelled(weights, "weights")
    r = None if weights is None or by_label is not None else listed(weights, "weights")
    given = None if names is None else _names(names)
    n = matrix.width if matrix.width is not None else len(given or r or by_label or ())
    for where, entries in (("weights", r), ("names", given)):
        if entries is not None and len(entries) != n:
            raise BadInput(f"{where} has length {len(entries)}, but row 1 has length {n}")
    own = None if are_positions(matrix.columns or ()) else matrix.columns
    if own and given and any(x in own and x != y for x, y in zip(given, own, strict=True)):
        raise BadInput(
            f"names: {quoted(given)} would swap the columns {quoted(own)}; "
            "to put them in another order, pass frame[names]"
        )
    keys = given or distinct(own or default_names(n), "the columns")
    if by_label is not None:
        names_of_columns = [x for x in (matrix.columns, given) if x]
        if isinstance(weights, Mapping):
            names_of_columns += [keys] + [list(map(str, range(n)))] * (not own)
        # Only real names can pick some weights out of more.
        fits = set.issubset if own or given else set.__eq__
        if known := next((x for x in names_of_columns if fits(set(x), set(by_label))), None):
            r = [by_label[key] for key in known]
        else:
            _require_order(by_label, own or given, n, is_mapping=isinstance(weights, Mapping))
            r = list(by_label.values())
            if not (own or given or all(map(str.isdigit, by_label))):
                keys = list(by_label)
    arrivals = [
        {keys[i]: _entry(x, t, keys[i]) for i, x in row.items()}
        for t, row in enumerate(matrix.rows, 1)
    ]
    nu = Instance(dict(zip(keys, r or [1] * n, strict=True)), arrivals)
    if grid is not None:
        grid.warn_of_doubts(nu.edges)
    return nu


def _names(given: object) -> list[str]:
    names = listed(given, "names")
    for k, name in enumerate(names, 1):
        if _is_missing(name):
            raise BadInput(f"names: name {k} is {quoted(str(name))}, a missing value")
    return distinct(names, "names")


def _require_order(
    weights: Mapping[str, Any], names: Sequence[str] | None, n: int, *, is_mapping: bool
) -> None:
    """Refuse weights whose labels are not the columns', unless they plainly go by position."""
    found = list(weights)
    is_shuffled = any(
        set(found) == set(usual) and found != usual
        for usual in (list(default_names(n)), list(map(str, range(n))))
    )
    is_apart = not (names or is_shuffled)
    if is_mapping or len(found) != n or not (are_positions(found) or is_apart):
        columns = quoted(list(names)) if names else f"{n} columns without names"
        raise BadInput(
            f"weights: the labels {quoted(found)} do not tell the weights of {columns}; "
            "name the columns with names=, or list the weights in the columns' order"
        )


def _frame(matrix: Matrix, weights: Any) -> tuple[Grid, Matrix, Any]:
    """Return a frame's labels, edges and weights. 'arrival' and 'weight' mean what they do in a
    file, and a frame is refused where the file would be."""
    rows, columns, corner = matrix.rows, matrix.columns or [], matrix.corner
    index = matrix.row_labels or list(map(str, range(len(rows))))
    if "arrival" in (words := list(map(word, columns))):
        k = words.index("arrival")
        index, corner = [str(row.get(k, "")) for row in rows], "arrival"
        columns = columns[:k] + columns[k + 1 :]
        rows = [{i - (i > k): x for i, x in row.items() if i != k} for row in rows]
    for t in [t for t, label in enumerate(index) if word(folded(label)) == "weight"][::-1]:
        if weights is not None:
            raise BadInput(f"the row {quoted(index[t])} gives the weights a second time")
        weights = [rows[t].get(i) for i in range(len(columns))]
        rows, index = rows[:t] + rows[t + 1 :], index[:t] + index[t + 1 :]
    grid = Grid(
        corner,
        Labels("arrival", index, lambda t: f"row {t + 1}"),
        Labels("resource", columns, lambda i: f"column {i + 1}"),
        [{i: str(x) for i, x in row.items() if not _is_missing(x)} for row in rows],
        has_weights=weights is not None,
    )
    # The index is no column, so its name alone does not make an edge list of a frame.
    lists_edges = grid._replace(corner="arrival" * ("arrival" in words)).is_headed_as_edges()
    if weights is None and (lists_edges or {"resource", "weight"} & set(words)):
        raise BadInput(
            f"the columns {quoted(matrix.columns)} seem to list edges; if so, name them 'arrival', "
            "'resource' and 'probability', and load what to_csv writes. If each is a resource, "
            "pass their weights"
        )
    grid.require_plain()
    return grid, Matrix(rows, len(columns), columns), weights


def _entry(entry: Any, t: int, name: str) -> object:
    """Return an entry, with truth values as 0 and 1."""
    if _is_missing(entry):
        raise BadInput(
            f"arrival {t}, resource {quoted(name)}: {quoted(str(entry))} is not a finite number; "
            "for no edge put 0, as fillna(0) and numpy.nan_to_num do"
        )
    if isinstance(entry, str):
        return as_meant(entry, f"arrival {t}, resource {quoted(name)}")
    return int(entry) if type(entry).__name__ == "bool" else entry


def _is_missing(value: object) -> bool:
    is_nan = isinstance(value, Real) and value != value
    return is_nan or type(value).__name__ in ("NoneType", "NAType", "NaTType", "MaskedConstant")


def from_graph(
    graph: Any,
    arrivals: Iterable[Hashable],
    *,
    probability: str | None = "probability",
    weight: str | None = "weight",
) -> Instance:
    """Return the instance of a networkx graph. The nodes not in ``arrivals`` are the resources.

    ``probability`` names the edges' attribute and ``weight`` the resources'; None means all 1.
    Defaults count where the graph has them, as from a GraphML or GEXF file.

    >>> import networkx
    >>> from_graph(networkx.Graph([(1, "a", {"probability": 0.5})]), arrivals=[1])
    Instance({'a': '1'}, [{'a': '1/2'}])
    """
    if not hasattr(graph, "is_multigraph"):
        raise BadInput(f"expected a networkx graph, got {quoted(graph)}")
    for node in graph:
        if _is_missing(node):
            raise BadInput(f"the node {node} is a missing value; fill it in or remove it")
    rows: dict[Hashable, dict[str, object]] = {}
    for node in listed(arrivals, "arrivals"):
        if node not in graph or node in rows:
            fault = "stands twice" if node in graph else "is not a node of the graph"
            raise BadInput(f"arrivals: {quoted(node)} {fault}")
        rows[node] = {}
    for_nodes, for_edges = _defaults(graph, "node"), _defaults(graph, "edge")
    nodes = {node: for_nodes | data for node, data in graph.nodes(data=True)}
    resources = {node: data for node, data in nodes.items() if node not in rows}
    names = distinct(resources, "the graph's resources")
    edges: dict[Hashable, Mapping[str, object]] = {}
    for one, other, data in graph.edges(data=True):
        edge = (one, other) if one in rows else (other, one)
        if (one in rows) == (other in rows):
            kind = "arrivals" if one in rows else "resources"
            raise BadInput(f"the edge {quoted(edge)} joins two {kind}")
        if edge in edges:
            raise BadInput(f"the edge {quoted(edge)} stands twice")
        edges[edge] = for_edges | data
    # A weight that is read as the probability, or the reverse, is not lost.
    places = [graph.graph, *nodes.values(), *edges.values()] if probability != weight else []
    chances = _attribute(edges, probability, "edge", "probability", places)
    for (arrival, resource), p in zip(list[Any](edges), chances, strict=True):
        rows[arrival][str(resource)] = p
    weights = _attribute(resources, weight, "resource", "weight", places if probability else [])
    return Instance(dict(zip(names, weights, strict=True)), rows.values())


def _defaults(graph: Any, what: str) -> dict[str, object]:
    """Return the attributes that networkx keeps apart, for GraphML and GEXF or for DOT."""
    found = [graph.graph.get(key) for key in (what, f"{what}_default")]
    return {k: x for given in found if isinstance(given, Mapping) for k, x in given.items()}


def _attribute(
    items: Attributes,
    key: str | None,
    what: str,
    option: str,
    elsewhere: Iterable[Mapping[str, object]],
) -> list[object]:
    """Return ``key`` of every item. Only items with no attribute at all default to 1."""
    if key is None or not items:
        return [1] * len(items)
    if not any(set(data) - {"bipartite"} for data in items.values()):
        if any(data.get(key, 1) != 1 for data in elsewhere):
            raise BadInput(
                f"the graph has the attribute {quoted(key)}, but not on its {what}s, where it "
                f"would count; put it there, or pass {option}=None for all 1"
            )
        return [1] * len(items)
    for item, data in items.items():
        if key not in data:
            raise BadInput(
                f"the {what} {quoted(item)} has no attribute {quoted(key)}; "
                f"name another with {option}=, or pass {option}=None for all 1"
            )
    return [data[key] for data in items.values()]
