"""The choice of a method for OPT and the omniscient benchmark, by forecast cost."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from math import inf, log2, prod
from operator import mul

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.engine.benchmarks import branching, matching, omniscient, policies
from matchproof.engine.compiled import HAS_NUMBA, NUMBA_SECONDS
from matchproof.engine.graph import (
    Graph,
    arrival_classes,
    parts,
    product,
    resource_classes,
    restricted,
)
from matchproof.engine.limits import Guard, Plan, capped, cheapest, cores, memory_limit, summed

_TINY = 8
"""With this many vertices or fewer, a forecast would cost more than it could save."""
_SHORTLIST_DEPTH = 24
"""With more arrivals, so many moves differ by less than the rounding that few are ruled out."""
_SHORTLIST_STATE_SECONDS = 6e-5
_ROUNDED_SPEED = 8
_TRIAL_SECONDS = (0.003, 0.25)
"""Branching runs for a tenth of the tables' time, within these bounds, before it is judged."""


def plan(graph: Graph, benchmark: str, guard: Guard) -> Plan:
    """Return the plan for a benchmark. It is OPT* if the graph has budgets."""
    if graph.adwords:
        return summed(
            [_plan("budgets left", 0, 0, matching.adwords, part, guard) for part in parts(graph)]
        )
    if benchmark != "omniscient" and len(graph.law) > 1:
        return _correlated(graph, guard, benchmark == "opt-in-order")
    if 0 in graph.r:
        graph = restricted(graph, [i for i, r in enumerate(graph.r) if r], range(graph.m))
    if len(graph.law) == 1 and (bits := next(iter(graph.law))).bit_count() < graph.m:
        graph = restricted(graph, range(graph.n), [t for t in range(graph.m) if bits >> t & 1])
    if benchmark != "omniscient" and graph.uncertain and graph.n + graph.m > _TINY:
        graph = branching.without_beaten_edges(graph)
    return summed([_connected(part, benchmark, guard) for part in parts(graph)])


def _plan(
    method: str,
    seconds: float,
    memory: float,
    work: Callable[..., fmpq],
    *data: object,
    **options: object,
) -> Plan:
    return Plan(seconds, memory, lambda: Enclosure.of(work(*data, **options), method))


def _connected(graph: Graph, benchmark: str, guard: Guard) -> Plan:
    if list(graph.law) == [(1 << graph.m) - 1] and not graph.uncertain:
        return _plan("best matching", 1e-6 * graph.edges, 0, matching.b_matching, graph, guard)
    if graph.n == 1:
        return one_resource_plan(graph)
    if benchmark == "omniscient":
        return omniscient.plan(graph, guard)
    ordered = benchmark == "opt-in-order"
    if graph.n + graph.m <= _TINY:
        induction = policies.in_order if ordered else branching.value
        return _plan("backward induction", 1e-4, 0, induction, graph, guard)
    guard.watch("planning")
    return (_in_order if ordered else _any_order)(graph, guard)


def _any_order(graph: Graph, guard: Guard) -> Plan:
    """What branching costs depends on the structure and on the numbers, and only a trial shows it.
    It goes on until it is done, or looks slower than the tables or than the limit allows."""
    tables = cheapest(*_table_plans(graph, guard))
    patience = tables.seconds if tables.memory <= memory_limit() else inf
    least, most = _TRIAL_SECONDS
    if 2 * graph.edges > graph.n * graph.m > 36 and patience < 10 * most:  # dense, and soon done
        return tables
    guard.require(*branching.setup_cost(graph))
    search = branching.BranchAndBound(graph)
    compiles = HAS_NUMBA and graph.n + graph.m <= branching.WORD_VERTICES
    compiles &= 3 * graph.edges <= graph.n * graph.m

    def trial() -> Iterator[branching.Forecast]:
        """Start in exact numbers, and start again in compiled floats if that looks far quicker."""
        nonlocal search
        for forecast in search.growing():
            spent, ahead, _ = forecast
            sooner = NUMBA_SECONDS + (spent + ahead) / _ROUNDED_SPEED if compiles else inf
            if sooner < spent or (sooner < ahead / 2 and spent > most):
                from matchproof.engine.benchmarks.branching_rounded import RoundedSearch

                search = RoundedSearch(graph)
                yield from search.growing()
                return
            yield forecast._replace(ahead=min(ahead, sooner))

    forecasts = trial()

    def ahead_at(seconds: float) -> float:
        """Work until that much is spent. Return the seconds ahead, or inf to take the tables."""
        for spent, ahead, memory in forecasts:
            if max(ahead, 2 * spent) > patience and spent > least:
                return inf
            guard.watch(search.stage, memory=memory)
            if spent > most and not guard.allows(guard.spent() + ahead):
                if patience < inf:
                    return inf
                guard.require_at_least(guard.spent() + ahead)
            if spent > seconds:
                return ahead
        return 0

    def run() -> Enclosure:
        if ahead_at(inf):
            return guard.admit(tables).run()
        return Enclosure.of(search.value, "backward induction")

    ahead = ahead_at(max(least, min(most, patience / 10)))
    return tables if ahead == inf else Plan(ahead, 0, run)


def _in_order(graph: Graph, guard: Guard) -> Plan:
    classes = resource_classes(graph)
    states, moves = _in_order_size(graph, classes)
    seconds = moves * (1.2e-6 + 2e-10 * graph.bits * (1 + graph.bits / graph.m / 60))
    memory = states * (policies.BYTES_PER_STATE + graph.bits / 7)
    sparse = _plan("backward induction", seconds, memory, policies.in_order, graph, guard)

    entries = capped(prod(len(like) + 1 for like in classes))
    words = seconds = 0.0
    bits, size = log2(sum(graph.r)), 8.0
    for d, offers in zip(graph.d[::-1], _offers(graph, classes)[::-1], strict=True):
        seconds += (offers + 1) * 2e-5
        if (bits := bits + log2(d)) < 63:
            words += entries * (offers + 1)
        else:
            each, size = _long_entry(bits, d)
            seconds += entries * (offers + 1) * each
    compiled = words * 4e-9 > NUMBA_SECONDS
    seconds += words * 3e-9 + NUMBA_SECONDS if compiled else words * 7e-9

    def by_table() -> fmpq:
        from matchproof.engine.benchmarks import opt_tables

        return opt_tables.in_order(graph, guard, compiled=compiled)

    return cheapest(sparse, _plan("integer tables", seconds, 3.5 * entries * size, by_table))


def _correlated(graph: Graph, guard: Guard, ordered: bool) -> Plan:
    """What one component shows about the bits helps in the others, so they stay together."""
    resources = [i for i, column in enumerate(graph.columns()) if column]
    arrivals = [t for t, row in enumerate(graph.rows) if row]
    if len(resources) + len(arrivals) < graph.n + graph.m:
        graph = restricted(graph, resources, arrivals)
    if graph.n == 1:
        return one_resource_plan(graph)
    seconds = 1e-3
    if graph.n + graph.m > _TINY:
        # There are more states than without a law, by a factor that only the work itself shows.
        # Each arrival has a bit of its own, so none are interchangeable.
        classes = resource_classes(graph)
        if ordered:
            moves = _in_order_size(graph, classes)[1]
        else:
            widths, heights = layer_sizes([1] * graph.m, graph.m), _heights(graph, classes)
            moves = sum(map(mul, widths, heights)) * sum(_offers(graph, classes)) / 2
        seconds = 1.5e-5 * moves
    method = "induction over beliefs"
    return _plan(method, seconds, 0, policies.under_joint_law, graph, guard, ordered=ordered)


def one_resource_plan(graph: Graph) -> Plan:
    """Return the plan for `one_resource`."""
    seconds = len(graph.law) * (1e-6 * graph.m + 2e-9 * graph.bits**1.35)
    return _plan("one resource", seconds, graph.bits, one_resource, graph)


def one_resource(graph: Graph) -> fmpq:
    """Return what a lone resource earns by trying every arrival, which no benchmark can beat."""
    misses = 0
    for bits, weight in graph.law.items():
        edges = enumerate(zip(graph.rows, graph.d, strict=True))
        misses += weight * product([d - row.get(0, 0) * (bits >> t & 1) for t, (row, d) in edges])
    return (1 - fmpq(misses, graph.scale() * sum(graph.law.values()))) * graph.r[0] / graph.unit


def _long_entry(bits: float, d: int) -> tuple[float, float]:
    """Return the seconds of one move on a table's entry that outgrows a word, and its bytes."""
    return 1.2e-7 + 2e-10 * bits * (1 + log2(d) / 60), 40 + bits / 7


def layer_sizes(counts: Sequence[int], most: int) -> list[float]:
    """Return how many multisets there are of each size up to ``most``."""
    sizes = [1]
    for count in counts:
        sums = [0, *accumulate(sizes + [0] * min(count, most + 1 - len(sizes)))]
        sizes = [sums[k + 1] - sums[max(0, k - count)] for k in range(len(sums) - 1)]
        if sums[-1] > 1e100:
            break
    return [capped(size) for size in sizes] + [0.0] * (most + 1 - len(sizes))


def _heights(graph: Graph, classes: list[list[int]]) -> list[float]:
    """Return for each count of waiting arrivals how many multisets of resources can be used."""
    return list(accumulate(layer_sizes([len(like) for like in classes], graph.m)))[::-1]


def _offers(graph: Graph, classes: list[list[int]]) -> list[float]:
    """Return the moves that each arrival offers in an average state where it waits."""
    chances = {like[0]: len(like) / (len(like) + 1) for like in classes}
    return [sum([chances.get(i, 0) for i in row]) for row in graph.rows]


def _in_order_size(graph: Graph, classes: list[list[int]]) -> tuple[float, float]:
    """Return bounds on the states and moves: only a resource seen before and again counts."""
    columns = graph.columns()
    change = [0.0] * (graph.m + 1)
    for like in classes:
        change[min(columns[like[0]]) + 1] += log2(len(like) + 1)
        change[max(columns[like[0]]) + 1] -= log2(len(like) + 1)
    used = accumulate(layer_sizes([len(like) for like in classes], min(graph.m, 40)))
    sizes = [min(2 ** min(active, 300), next(used, 1e100)) for active in accumulate(change)]
    offers = [1 + moves for moves in _offers(graph, classes)]
    return sum(sizes), sum(size * count for size, count in zip(sizes, offers, strict=False))


def _table_plans(graph: Graph, guard: Guard) -> list[Plan]:
    """Return the plan for exact tables and, if they outgrow a word, the plan for rounded ones."""
    classes, arrivals = resource_classes(graph), arrival_classes(graph)
    heights = _heights(graph, classes)
    widths = layer_sizes([len(like) for like in arrivals], graph.m)
    entries = [capped(height * width) for height, width in zip(heights, widths, strict=True)]
    calls, free = len(arrivals), sum([len(like) / (len(like) + 1) for like in classes])
    index = 30 * (sum(widths) + capped(prod(len(like) + 1 for like in classes)))
    index += 40 * heights[0] * len(classes) + 20 * max(widths) * calls
    fixed = 5e-4 + graph.m * (calls * 3e-5 + 1e-4) + index * 2e-9 + sum(widths) * calls * 2e-8
    # The seconds for an entry that fits a word. A short row costs as much as several entries.
    word = calls * (2.5e-9 + 8e-10 * free) * (1 + 8 * sum(heights) / sum(entries))
    if sum(entries) > 3e7:
        word /= cores()
    quick = (4e-9 + calls * (8e-10 + 1.5e-10 * free)) / cores()
    quick *= 1 + 40 * sum(heights) / sum(entries)
    if compiled := sum(entries) * (word - quick) > NUMBA_SECONDS:
        word, fixed = quick, fixed + NUMBA_SECONDS
    moves = (1 + free) * sum([len(like) / (len(like) + 1) for like in arrivals])
    seconds, memory, before, bits = fixed, 0.0, 8 * entries[0], log2(sum(graph.r))
    for count, d in zip(entries[1:], sorted(graph.d, reverse=True), strict=True):
        each, size = word, 4.0 if (bits := bits + log2(d)) < 31 else 8.0
        if bits >= 63:
            each, size = _long_entry(bits, d)
            each *= moves
        seconds += count * each
        memory, before = max(memory, before + count * size + index), count * size

    def run_exact() -> Enclosure:
        from matchproof.engine.benchmarks import opt_tables

        return Enclosure.of(opt_tables.exact(graph, guard, compiled=compiled), "integer tables")

    exact = Plan(seconds, memory, run_exact)
    if bits < 63 or graph.m > _SHORTLIST_DEPTH:
        return [exact]

    def run_shortlisted() -> Enclosure:
        from matchproof.engine.benchmarks import opt_tables

        patience = exact.seconds / 3 / _SHORTLIST_STATE_SECONDS
        value = opt_tables.shortlisted(graph, guard, patience=patience, compiled=compiled)
        if value is None:
            return guard.admit(exact).run()
        return Enclosure.of(value, "rounded tables, then exact induction")

    seconds = fixed + sum(entries) * word * 1.4 + 2**graph.m * _SHORTLIST_STATE_SECONDS
    return [exact, Plan(seconds, 4 * sum(entries) + index, run_shortlisted)]
