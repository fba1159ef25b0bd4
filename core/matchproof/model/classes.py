"""The classes of probabilities, and which edges keep an instance out of one."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE
from matchproof.errors import BadInput, NotApplicable, quoted
from matchproof.model.instances import Adwords, AnyInstance, Instance

CLASSES = ("deterministic", "identical", "per-arrival", "per-resource", "decomposable", "general")

_VARYING = {
    "deterministic": (),
    "identical": ("instance",),
    "per-arrival": ("arrival",),
    "per-resource": ("resource",),
    "decomposable": ("resource", "arrival"),
    "general": ("edge",),
    "time-correlated": ("resource", "law"),
}

Edge = tuple[int, int]
"""An arrival and a resource, by position."""
Route = tuple["Route", Edge] | None
"""A path from a root: all but its last edge, and that edge."""


class Factors(NamedTuple):
    """p_it = resource[i] · arrival[t] on every edge."""

    resource: Sequence[fmpq]
    arrival: Sequence[fmpq]


def varying(kind: str) -> tuple[str, ...]:
    """Return which factors of an edge's probability are free in this kind of instance."""
    if kind not in _VARYING:
        raise BadInput(f"unknown class {quoted(kind)}; choose {', '.join(_VARYING)}")
    return _VARYING[kind]


def arrival_probabilities(nu: Instance) -> list[fmpq]:
    """Return each p_t, where p_it = p_t. An arrival without edges gets 1."""
    found = _shared(nu, lambda t, _: t, "the edges of each arrival must share one probability")
    return [found.get(t, ONE) for t in range(nu.m)]


def resource_probabilities(nu: Instance) -> list[fmpq]:
    """Return each p_i, where p_it = p_i. A resource without edges gets 1."""
    found = _shared(nu, lambda _, i: i, "the edges of each resource must share one probability")
    return [found.get(i, ONE) for i in range(nu.n)]


def decompose(nu: Instance) -> Factors:
    """Return factors in [0, 1], scaled so that each component has a resource with p_i = 1."""
    resource, arrival = [ONE] * nu.n, [ONE] * nu.m
    seen: set[int] = set()
    columns: list[list[int]] = [[] for _ in range(nu.n)]
    for t, i in _edges(nu):
        columns[i].append(t)
    for root in range(nu.n):
        if root in seen:
            continue
        # A spanning tree fixes the factors of a component up to one scale.
        route: dict[int, Route] = {root: None}
        reached: dict[int, Route] = {}
        queue = [root]
        for i in queue:
            for t in (t for t in columns[i] if t not in reached):
                arrival[t], reached[t] = nu.edges[t][i] / resource[i], (route[i], (t, i))
                for j, p in nu.edges[t].items():
                    if j not in route:
                        resource[j], route[j] = p / arrival[t], (reached[t], (t, j))
                        queue.append(j)
                    elif p != resource[j] * arrival[t]:
                        cycle = _describe(nu, [*_between(route[j], reached[t]), (t, j)])
                        raise NotApplicable(f"no factors p_i·p_t fit the cycle of edges {cycle}")
        top = max(queue, key=resource.__getitem__)
        scale = resource[top]
        for i in queue:
            resource[i] /= scale
        for t in reached:
            arrival[t] *= scale
            if arrival[t] > 1:
                path = _describe(nu, _between(route[top], reached[t]))
                raise NotApplicable(f"factors p_i·p_t fit the edges {path} only with one above 1")
        seen.update(queue)
    return Factors(resource, arrival)


def setting_text(nu: AnyInstance) -> str:
    """Return the instance's setting in words, with its narrowest class."""
    if not isinstance(nu, Instance):
        return "Adwords" if isinstance(nu, Adwords) else "b-matching"
    if nu.law is not None:
        return "time-correlated rewards" + " in p" * nu.is_in_p
    if nu.is_in_p:
        return "probabilities in p"
    kind = narrowest_class(nu)
    return f"{kind} {'rewards' if kind == 'deterministic' else 'probabilities'}"


def narrowest_class(nu: Instance) -> str:
    """Return the first of `CLASSES` that the edges' numbers belong to."""
    values = (p for row in nu.edges for p in row.values())
    first = next(values, ONE)
    if all(p == first for p in values):
        return "deterministic" if first == 1 else "identical"
    tests = (arrival_probabilities, resource_probabilities, decompose)
    for name, test in zip(CLASSES[2:-1], tests, strict=True):
        try:
            test(nu)
        except NotApplicable:
            continue
        return name
    return "general"


def _shared(nu: Instance, group: Callable[[int, int], Hashable], rule: str) -> dict[Hashable, fmpq]:
    first: dict[Hashable, Edge] = {}
    for t, i in _edges(nu):
        s, j = first.setdefault(group(t, i), (t, i))
        if nu.edges[s][j] != nu.edges[t][i]:
            raise NotApplicable(f"{rule}, but these differ: {_describe(nu, [(s, j), (t, i)])}")
    return {key: nu.edges[t][i] for key, (t, i) in first.items()}


def _edges(nu: AnyInstance) -> Iterator[Edge]:
    return ((t, i) for t, row in enumerate(nu.edges) for i in row)


def _between(one: Route, other: Route) -> list[Edge]:
    """Return the path in the spanning tree between the ends of two routes from its root."""
    up, down = list(_to_root(one)), list(_to_root(other))
    common = set(up) & set(down)
    return [edge for edge in (*up, *reversed(down)) if edge not in common]


def _to_root(route: Route) -> Iterator[Edge]:
    while route is not None:
        route, edge = route
        yield edge


def _describe(nu: Instance, edges: Sequence[Edge]) -> str:
    return ", ".join(
        f"(arrival {t + 1}, {quoted(nu.names[i])}, p = {quoted(nu.edges[t][i])})" for t, i in edges
    )
