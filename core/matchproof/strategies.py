"""Hypothesis strategies for instances. They shrink toward few vertices and plain numbers."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from operator import pos
from typing import Any

from flint import fmpq
from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from matchproof.base.numbers import ONE, ZERO, to_fraction
from matchproof.errors import BadInput, quoted
from matchproof.model import Adwords, BMatching, Instance, checks, classes

__all__ = ["adwords_instances", "b_matchings", "instances", "probabilities", "weights"]

_WEIGHTS = ("1", "2", "3", "4", "5", "7", "10", "1/2", "3/2", "0")
_PROBABILITIES = ("1/2", "1", "1/3", "2/3", "1/4", "3/4", "1/10", "9/10", "0")
_OFTEN = st.sampled_from([False, True, True, True, True])
_MOST_OUTCOMES = 4

_DrawnGraph = tuple[list[Any], list[Any], list[dict[int, fmpq]]]


def weights() -> SearchStrategy[Any]:
    """Return a strategy for weights: few fractions, so that ties are common, with 0 among them."""
    return st.sampled_from([to_fraction(fmpq(text)) for text in _WEIGHTS])


def probabilities() -> SearchStrategy[Any]:
    """Return a strategy for probabilities: few fractions, with 0 and 1 among them."""
    return st.sampled_from([to_fraction(fmpq(text)) for text in _PROBABILITIES])


_ANY_WEIGHT, _ANY_PROBABILITY = weights(), probabilities()


def instances(
    kind: str = "general",
    *,
    min_resources: int = 1,
    max_resources: int = 4,
    min_arrivals: int = 1,
    max_arrivals: int = 5,
    weights: SearchStrategy[Any] = _ANY_WEIGHT,
    probabilities: SearchStrategy[Any] = _ANY_PROBABILITY,
) -> SearchStrategy[Instance]:
    """Return a strategy for instances with stochastic rewards.

    ``kind`` is deterministic, identical, per-arrival, per-resource, decomposable, general or
    time-correlated.

    >>> from hypothesis import find, settings
    >>> quickly = settings(phases=["generate", "shrink"])
    >>> find(instances("identical"), lambda nu: any(nu.arrivals), settings=quickly)
    Instance({'a': '1'}, [{'a': '1/2'}])
    """
    varies = classes.varying(kind)
    chance = _checked(probabilities, "probabilities", checks.edge_probability)

    def factor(level: str) -> SearchStrategy[fmpq]:
        return chance if level in varies else st.just(ONE)

    graphs = _graphs(
        (min_resources, max_resources, min_arrivals, max_arrivals),
        resource=st.tuples(_sizes(weights, "weight"), factor("resource")),
        arrival=st.tuples(factor("arrival"), _bits() if "law" in varies else st.just(())),
        edge=factor("edge"),
    )

    def build(graph: _DrawnGraph, p: fmpq, masses: list[int]) -> Instance:
        resources, arrivals, rows = graph
        edges = [
            {i: p * resources[i][1] * p_t * p_it for i, p_it in row.items()}
            for (p_t, _), row in zip(arrivals, rows, strict=True)
        ]
        outcomes = Counter[checks.Bits]()
        for k, mass in enumerate(masses):
            outcomes[tuple(bits[k] for _, bits in arrivals)] += mass
        law = {s: fmpq(mass, sum(masses)) for s, mass in sorted(outcomes.items())}
        return Instance.trusted([r for r, _ in resources], edges, law=law or None)

    masses = st.lists(st.integers(1, 3), min_size=1, max_size=_MOST_OUTCOMES)
    return st.builds(build, graphs, factor("instance"), masses if "law" in varies else st.just([]))


def b_matchings(
    *,
    min_resources: int = 1,
    max_resources: int = 4,
    min_arrivals: int = 1,
    max_arrivals: int = 5,
    max_budget: int = 3,
    weights: SearchStrategy[Any] = _ANY_WEIGHT,
) -> SearchStrategy[BMatching]:
    """Return a strategy for instances of b-matching."""
    resource = st.tuples(_sizes(weights, "weight"), st.integers(1, max_budget).map(fmpq))

    def build(graph: _DrawnGraph) -> BMatching:
        resources, _, rows = graph
        return BMatching.trusted([r for r, _ in resources], rows, b=[b for _, b in resources])

    shape = min_resources, max_resources, min_arrivals, max_arrivals
    return _graphs(shape, resource=resource, arrival=st.none(), edge=st.just(ONE)).map(build)


def adwords_instances(
    *,
    min_resources: int = 1,
    max_resources: int = 4,
    min_arrivals: int = 1,
    max_arrivals: int = 5,
    budgets: SearchStrategy[Any] = _ANY_WEIGHT,
    bids: SearchStrategy[Any] = _ANY_WEIGHT,
) -> SearchStrategy[Adwords]:
    """Return a strategy for instances of Adwords."""

    def build(graph: _DrawnGraph) -> Adwords:
        limits, _, rows = graph
        return Adwords.trusted([ONE] * len(limits), rows, b=limits)

    shape = min_resources, max_resources, min_arrivals, max_arrivals
    resource, edge = _sizes(budgets, "budget"), _sizes(bids, "bid")
    return _graphs(shape, resource=resource, arrival=st.none(), edge=edge).map(build)


def _bits() -> SearchStrategy[tuple[int, ...]]:
    return st.tuples(*[st.sampled_from([1, 0])] * _MOST_OUTCOMES)


def _sizes(numbers: SearchStrategy[Any], what: str) -> SearchStrategy[fmpq]:
    return _checked(numbers, f"{what}s", partial(checks.nonnegative, what=what))


def _checked(
    numbers: SearchStrategy[Any], where: str, check: Callable[[object, str], fmpq]
) -> SearchStrategy[fmpq]:
    if not isinstance(numbers, SearchStrategy):
        raise BadInput(
            f"{where}: expected a strategy, such as sampled_from([1, 2]), got {quoted(numbers)}"
        )
    return numbers.map(lambda x: check(x, where))


def _graphs(
    shape: tuple[int, int, int, int],
    *,
    resource: SearchStrategy[Any],
    arrival: SearchStrategy[Any],
    edge: SearchStrategy[fmpq],
) -> SearchStrategy[_DrawnGraph]:
    least_n, most_n, least_m, most_m = shape
    if not (0 <= least_n <= most_n and 0 <= least_m <= most_m):
        raise BadInput(
            f"no instance has {least_n} to {most_n} resources and {least_m} to {most_m} arrivals"
        )
    cell = st.one_of(st.just(ZERO), edge, edge.map(pos))  # twice, for two edges in three
    columns = _some(st.tuples(resource, *[cell] * most_m), least_n, most_n)

    def assemble(arrivals: dict[int, Any], resources: dict[int, Any]) -> _DrawnGraph:
        drawn = list(resources.values())
        rows = [{i: column[1 + t] for i, column in enumerate(drawn)} for t in arrivals]
        return [column[0] for column in drawn], list(arrivals.values()), rows

    return st.builds(assemble, _some(arrival, least_m, most_m), columns)


def _some(vertex: SearchStrategy[Any], least: int, most: int) -> SearchStrategy[dict[int, Any]]:
    """Draw ``most`` vertices and hide some: the shrinker cannot delete a long list element."""

    def shown(slots: tuple[tuple[bool, Any], ...]) -> dict[int, Any]:
        spare = [k for k, (wanted, _) in enumerate(slots) if not wanted]
        hidden = spare[max(0, least - (most - len(spare))) :]
        return {k: data for k, (_, data) in enumerate(slots) if k not in hidden}

    return st.tuples(*[st.tuples(_OFTEN, vertex)] * most).map(shown)
