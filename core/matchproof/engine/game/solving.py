"""The best online ratio on given instances, or on every graph of a shape."""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from flint import fmpq

from matchproof.algorithms.strategy import PrefixMoves, Strategy
from matchproof.engine.choice.for_benchmarks import Benchmark
from matchproof.engine.game import equilibrium
from matchproof.engine.game.play import Moves, Play
from matchproof.engine.game.tree import Prefix, PrefixTree, graph_counts
from matchproof.engine.graph import equal_classes
from matchproof.engine.limits import Guard, capped
from matchproof.errors import BadInput, NotApplicable, quoted
from matchproof.model import AnyInstance, Instance, symmetry
from matchproof.model.symmetry import Groups

_JOB = "the game"
_SECONDS_PER_GRAPH_AND_ARRIVAL = 1.2e-4
_BYTES_PER_GRAPH = 1_000
_SECONDS_PER_MOVE = 1e-4
_BYTES_PER_MOVE = 3_000
_HOPELESS = 10**30
_MOST_COUNTED = 100


class Solved(NamedTuple):
    """The best online ratio with both witnesses."""

    ratio: fmpq
    strategy: Strategy
    distribution: list[tuple[fmpq, Instance]]
    """Likeliest first. Each instance is to be permuted at random within the strategy's groups."""
    instances: int
    """How many the game has, up to those permutations."""


class _Size(NamedTuple):
    n: int
    m: int


def on_instances(
    given: Sequence[tuple[str, AnyInstance]],
    benchmark: Benchmark,
    max_seconds: float,
    *,
    shuffle: bool,
) -> Solved:
    """Solve the game on these instances, each with its name for messages. With ``shuffle`` it
    also has every renaming of resources of equal weight."""
    if shuffle and benchmark.is_own:
        raise NotApplicable("`shuffle` needs a built-in benchmark: yours may depend on the names")
    instances = [_listed_like(given[0], named) for named in given]
    first, size = instances[0], _Size(instances[0].n, max(nu.m for nu in instances))
    guard = Guard(_JOB, size, max_seconds, "give fewer or smaller instances")
    probabilities = (p for nu in instances for edges in nu.edges for p in edges.values())
    tree = PrefixTree(first, _groups(first, shuffle), probabilities)
    ends: dict[Prefix, Instance] = {}
    for nu in instances:
        guard.watch("reading the instances")
        ends.setdefault(tree.add(nu), nu)
    tree.close()
    moves = capped(tree.most_moves())
    guard.require(moves * _SECONDS_PER_MOVE, moves * _BYTES_PER_MOVE)
    return _solve(tree, list(ends), ends, benchmark, guard)


def on_shape(
    resources: Instance,
    arrivals: int,
    probabilities: Sequence[fmpq],
    benchmark: Benchmark,
    max_seconds: float,
) -> Solved:
    """Solve the game on every graph with up to that many arrivals, whose edges each have one of
    these probabilities."""
    guard = Guard(_JOB, _Size(resources.n, arrivals), max_seconds, "choose a smaller shape")
    tree = PrefixTree(resources, _groups(resources, not benchmark.is_own), probabilities)
    graphs = work = 0
    for t, count in enumerate(graph_counts(tree.root.cells, len(tree.levels) - 1, arrivals), 1):
        graphs, work = graphs + count, work + count * t
        if work > _HOPELESS or t == _MOST_COUNTED:
            # No later layer is smaller than this one.
            graphs += count * (arrivals - t)
            work += count * (arrivals - t) * (arrivals + t + 1) // 2
            break
    guard.require(capped(work) * _SECONDS_PER_GRAPH_AND_ARRIVAL, capped(graphs) * _BYTES_PER_GRAPH)
    tree.add_all(arrivals, partial(guard.watch, "listing the graphs"))
    tree.close()
    return _solve(tree, tree.prefixes[1:], {}, benchmark, guard)


def _listed_like(first: tuple[str, AnyInstance], other: tuple[str, AnyInstance]) -> Instance:
    """Return the other instance with its resources in the order of the first."""
    (first_name, model), (name, nu) = first, other
    if not isinstance(nu, Instance) or nu.law is not None:
        raise NotApplicable(
            f"{name}: the game is for independent stochastic rewards, not budgets or a joint law"
        )
    weights, expected = (dict(zip(x.names, x.r, strict=True)) for x in (nu, model))
    for resource in expected | weights:
        if weights.get(resource) != expected.get(resource):
            here, there = (
                f"has weight {quoted(x[resource])}" if resource in x else "is missing"
                for x in (weights, expected)
            )
            raise BadInput(
                f"{name}: resource {quoted(resource)} {here}, but {there} in {first_name}; "
                "the game needs the same resources in every instance"
            )
    place = {resource: i for i, resource in enumerate(model.names)}
    rows = (dict(sorted((place[nu.names[i]], p) for i, p in row.items())) for row in nu.edges)
    return Instance.trusted(model.r, rows, names=model.names)


def _groups(resources: Instance, shuffle: bool) -> Groups:
    return equal_classes(resources.r if shuffle else range(resources.n))


def _solve(
    tree: PrefixTree,
    ends: Sequence[Prefix],
    given: Mapping[Prefix, Instance],
    benchmark: Benchmark,
    guard: Guard,
) -> Solved:
    benchmarks = {nu: x for nu, x in _benchmarks(tree, ends, given, benchmark, guard).items() if x}
    if not benchmarks:
        raise BadInput("the benchmark is 0 on every instance, so the game has no ratio")
    play = Play(tree, partial(guard.watch, "trying an algorithm"))
    found = equilibrium.solve(play, benchmarks, partial(guard.watch, "the linear program"))
    distribution = [
        (chance, given.get(end) or tree.instance(step.arrival for step in end.path()))
        for end, chance in sorted(found.chances.items(), key=lambda pair: -pair[1])
    ]
    strategy = Strategy(tree.instance(()), tree.groups, bool(given), _entries(tree, found.moves))
    return Solved(found.ratio, strategy, distribution, len(ends))


def _benchmarks(
    tree: PrefixTree,
    ends: Sequence[Prefix],
    given: Mapping[Prefix, Instance],
    benchmark: Benchmark,
    guard: Guard,
) -> dict[Prefix, fmpq]:
    """Return each instance's benchmark. Most graphs are another's arrivals in a different order."""
    found, known = {}, dict[Hashable, fmpq]()
    for done, end in enumerate(ends):
        guard.watch(f"the benchmark of instance {done + 1:,} of {len(ends):,}")
        arrivals = tuple(step.arrival for step in end.path())
        for _ in range(2 * benchmark.ignores_order):
            rows = sorted(arrivals, key=lambda arrival: (sum(arrival), arrival), reverse=True)
            order = symmetry.sorting(tree.root.cells, rows)
            arrivals = tuple(tuple(row[k] for k in order) for row in rows)
        if arrivals not in known:
            nu = given.get(end) or tree.instance(arrivals)
            known[arrivals] = _exact(benchmark, nu, guard.seconds_left())
        found[end] = known[arrivals]
    return found


def _exact(benchmark: Benchmark, nu: Instance, max_seconds: float) -> fmpq:
    value = benchmark.plan(nu, max_seconds).run()
    if not value.is_exact:
        raise NotApplicable(f"the game needs exact benchmarks, and {benchmark.name} gave {value}")
    return value.lo


def _entries(tree: PrefixTree, moves: Moves) -> list[PrefixMoves]:
    numbers, entries = {tree.root: 0}, []
    for prefix in (step for last in moves for step in last.path()):
        if prefix not in numbers:
            arrival = tuple(tree.levels[rank] for rank in prefix.arrival)
            after = numbers[prefix.before or prefix]
            entries.append(PrefixMoves(after, arrival, prefix.watched, moves.get(prefix, {})))
            numbers[prefix] = len(entries)
    return entries
