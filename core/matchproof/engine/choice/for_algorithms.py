"""The choice of a method for an online algorithm, by what it declares and by forecast cost."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import factorial, log2, prod
from typing import Any, cast

from flint import fmpq

from matchproof.algorithms import PERTURBED_GREEDY, Algorithm
from matchproof.algorithms.perturbations import FORMS, Perturbation
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine import orders
from matchproof.engine.choice.for_benchmarks import LADDERS_FROM
from matchproof.engine.choice.for_opt import layer_sizes, one_resource_plan
from matchproof.engine.graph import Graph, Row, components, graph_of, resource_classes
from matchproof.engine.ladders import finite
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.engine.limits import USE_ESTIMATE, Guard, Plan, capped, cheapest, summed
from matchproof.engine.messages.plans import Messages
from matchproof.engine.online import highest, one_path, states
from matchproof.engine.options import Options
from matchproof.engine.scores import Scores
from matchproof.engine.seeds import answers, cells, integrals, perturbed, rules
from matchproof.errors import NotApplicable, TooLarge
from matchproof.model import AnyInstance, Instance

Run = Callable[[Sequence[Any]], fmpq]
"""The value for given seeds."""

_FEW = 4
"""Up to this many resources, there is little to gain from tables."""
_STATES, _ONE_PATH = "program over states", "one sample path"
_MOST_FOR_CELLS = 20
"""With more resources, no method for continuous seeds but messages ends in time."""
_GENERAL_UP_TO = 7
"""Up to this number of resources, a ladder can go by its own method or by the general one."""
_GENERAL_BETA = 2
"""Past this β the general method's series are slow, and a ladder of any size goes by its own."""
_LADDER_WIDTHS = (DEFAULT_WIDTH, fmpq(1, 10**9), fmpq(1, 10**6))
_SOON = 3.0
"""Unless a width is asked for, a ladder gets the narrowest that takes no more seconds than this."""


def require_exact(algorithm: Algorithm) -> None:
    """Refuse an algorithm whose seeds no exact method can average over."""
    if algorithm.g is not None and algorithm.g.function is not None:
        raise NotApplicable(
            f"the perturbation {algorithm.g.name} is a function, which can only be simulated: use "
            f"`estimate`. For an exact value, choose {FORMS}"
        )


def plan(nu: AnyInstance, algorithm: Algorithm, options: Options, shrink: fmpq = ONE) -> Plan:
    """Return a plan within the limits, which meets ``shrink`` times the width."""
    shuffled, width, max_seconds = options
    guard = Guard(algorithm.name, nu, max_seconds)
    general = partial(
        general_plan, nu, algorithm, (width or DEFAULT_WIDTH) * shrink, guard, shuffled
    )
    if shuffled or (ladder := _ladder(nu, algorithm, guard)) is None:
        return guard.admit(general())
    for choice in _LADDER_WIDTHS if width is None else (width,):
        seconds = finite.seconds(ladder, choice * shrink, perturbation=algorithm.g)
        if seconds <= min(_SOON, max_seconds):
            break
    if (beta := algorithm.beta) is not None:
        # With equal scores, or a linear g, the general method gives the exact value; on a small
        # ladder, any width.
        all_equal = all(x == ladder.weights[0] for x in (*ladder.weights, *ladder.bids))
        is_linear = beta == 0 and nu.n <= _MOST_FOR_CELLS
        if all_equal or is_linear or (nu.n <= _GENERAL_UP_TO and beta <= _GENERAL_BETA):
            patience = max_seconds / 4 if is_linear else min(_SOON, max_seconds) * all_equal
            with suppress(TooLarge):
                if (other := general()).seconds <= max(seconds, patience):
                    return guard.admit(other)
    guard = Guard(algorithm.name, nu, max_seconds, f"ask for a larger `width`, or {USE_ESTIMATE}")
    work = partial(
        finite.perturbed_greedy, ladder, choice * shrink, guard.watch, perturbation=algorithm.g
    )
    return guard.admit(Plan(seconds, 0, work))


def _ladder(nu: AnyInstance, algorithm: Algorithm, guard: Guard) -> FiniteLadder | None:
    """Return the instance as a ladder, if it is one and the algorithm acts as Perturbed Greedy."""
    if algorithm.g is None or algorithm.g.function is not None or not algorithm.is_plain_score:
        return None
    if nu.n < LADDERS_FROM and (algorithm.beta or 0) <= _GENERAL_BETA:
        return None
    if (ladder := finite.recognise(nu)) is None or not finite.serves(ladder, algorithm.g):
        return None
    if algorithm.worth is None:
        return ladder
    graph = graph_of(nu, guard)
    return (
        ladder if Scores(graph, algorithm).worth == Scores(graph, PERTURBED_GREEDY).worth else None
    )


def general_plan(
    nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard, shuffled: bool
) -> Plan:
    """Return the plan by the methods that serve any instance."""
    require_exact(algorithm)
    if algorithm.g is not None and algorithm.g.is_squares:
        return _for_squares(nu, algorithm, width, guard, shuffled)
    if not algorithm.is_score:  # it may look anywhere, so the instance stays whole
        one = partial(_by_rule, algorithm=algorithm, width=width / (1 + shuffled), guard=guard)
        return _each_order(nu, one, width, guard) if shuffled else one(nu)
    if nu.n == 1 and nu.m > states.SHORT and isinstance(nu, Instance):
        return one_resource_plan(graph_of(nu, guard))  # a score never passes
    if algorithm.g is None and nu.m > states.SHORT and not shuffled and one_path.serves(nu):
        scores = Scores(graph_of(nu, guard), algorithm)
        seconds = 3e-7 * len(scores.graph.law) * scores.graph.edges
        return Plan(seconds, 0, lambda: Enclosure.of(one_path.value(scores, guard), _ONE_PATH))
    pieces = [orders.part(nu, *vertices) for vertices in components(nu.marginals)]
    return summed([_by_score(u, algorithm, width / len(pieces), guard, shuffled) for u in pieces])


def _for_squares(
    nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard, shuffled: bool
) -> Plan:
    """Return the plan that takes the first steps of Squares, and allows for the others."""
    graph, g = graph_of(nu, guard), cast(Perturbation, algorithm.g)
    most, slack = fmpq(graph.capacity, graph.unit), width / 4
    steps = g.in_steps(slack / (1 + nu.n * most))
    inner = general_plan(nu, replace(algorithm, perturbation=steps), slack, guard, shuffled)

    def is_the_same_for_all_seeds(value: fmpq) -> bool:
        if not most or (algorithm.is_score and all(len(row) < 2 for row in graph.rows)):
            return True
        if shuffled or nu.n > _FEW or nu.m > 2 * _FEW:
            return False
        each = partial(states.value, nu, algorithm, guard=guard)
        return all(x == value for x in cells.for_every_seed(algorithm, nu.n, each))

    def run() -> Enclosure:
        found = inner.run()
        if is_the_same_for_all_seeds(found.lo):
            return found
        return Enclosure(max(found.lo - slack, ZERO), found.hi + slack, found.method).rounded(slack)

    return inner._replace(run=run)


def _run_seconds(nu: AnyInstance) -> float:
    """Return the least that a run for given seeds costs: one state at each arrival."""
    return len(nu.law or "1") * nu.m * (5e-6 + 5e-8 * nu.n)


def _by_rule(nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard) -> Plan:
    """Return the plan that asks the rule itself, in every state and for all of its seeds."""
    run, seconds = partial(states.value, nu, algorithm, guard=guard), 4 * _run_seconds(nu)
    if algorithm.beta is not None:
        each_cell = _on_cells(nu.n, run, seconds, algorithm.beta, width, guard)

        def by_answers() -> Enclosure:
            with suppress(answers.PerhapsUnreachable):
                if (worth := answers.worths_of_rule(nu, algorithm, guard)) is not None:
                    return guard.admit(_as_score(nu, algorithm, worth, width, guard)).run()
            with suppress(answers.PerhapsUnreachable):
                return rules.value(nu, algorithm, width, guard)
            return each_cell.run()

        return each_cell._replace(run=by_answers)
    if algorithm.g is None:
        return Plan(seconds, 0, lambda: Enclosure.of(run(()), _STATES), at_least=True)
    count = len(algorithm.g.law()) ** nu.n
    values = (run(seeds) * chance * count for seeds, chance in algorithm.g.every_choice(nu.n))
    return _mean(values, count, seconds, "seeds", guard)


def _as_score(
    nu: AnyInstance, rule: Algorithm, worth: list[Row], width: fmpq, guard: Guard
) -> Plan:
    """Return the plan for a rule that was seen to choose by these worths times its seeds."""
    score, plans = Algorithm(name=rule.name, perturbation=rule.g), []
    for resources, arrivals in (parts := components(nu.marginals)):
        place = {i: k for k, i in enumerate(resources)}
        rows = [{place[i]: x for i, x in worth[t].items()} for t in arrivals]
        part = orders.part(nu, resources, arrivals)
        plans.append(_by_score(part, score, width / len(parts), guard, False, rows))
    return summed(plans)


def _by_score(
    nu: AnyInstance,
    algorithm: Algorithm,
    width: fmpq,
    guard: Guard,
    shuffled: bool,
    worth: list[Row] | None = None,
) -> Plan:
    """Return the plan for a score on a connected instance."""
    graph = graph_of(nu, guard)
    scores = Scores(graph, algorithm, 10 * graph.edges, worth)
    by_runs = partial(_by_runs, nu, scores, width, guard, shuffled)
    messages = None if shuffled or graph.n <= _FEW else Messages.of(scores, guard, successes=True)
    if messages is None:
        return by_runs()
    by_messages = messages.plan(width)
    if algorithm.beta is None:
        most = highest.most_states(scores) * _run_seconds(nu) / nu.m
        quicker = by_messages.seconds < most and guard.allows(by_messages.seconds)
        return by_messages if quicker else by_runs()
    if messages.is_tree_like or graph.n > _MOST_FOR_CELLS:
        return by_messages
    try:
        other = by_runs()
    except TooLarge:
        return by_messages
    # Each cycle multiplies the pieces of the messages, which their forecast leaves out.
    quicker = graph.cycles <= graph.n and (other.at_least or other.seconds > by_messages.seconds)
    return by_messages if quicker or not guard.allows(other.seconds) else other


def _by_runs(nu: AnyInstance, scores: Scores, width: fmpq, guard: Guard, shuffled: bool) -> Plan:
    """Return the plan for a score that follows the runs of the whole instance."""
    graph, algorithm, beta = scores.graph, scores.algorithm, scores.algorithm.beta
    run = partial(highest.value, scores, guard=guard, shuffled=shuffled)
    seconds = _run_seconds(nu)
    if shuffled:
        kinds = orders.alike(nu)
        seconds *= capped(prod(len(like) + 1 for like in kinds)) * len(kinds) / 2 / nu.m
    if beta is None:
        return Plan(seconds, 0, lambda: Enclosure.of(run(()), _STATES), at_least=True)
    if not algorithm.is_plain_score:
        return _on_cells(nu.n, run, seconds, beta, width, guard)
    reached = max(1, 2 ** min(graph.n, graph.m, graph.uncertain, 100) / 4)
    if scores.equal_worths and (shuffled or graph.n > _FEW):
        general = _resource_orders(graph, run, seconds, guard)
        likely = general.seconds * reached
    else:
        general = _on_cells(nu.n, run, seconds, beta, width, guard)
        likely = seconds * reached * _comparisons(scores) if shuffled else float("inf")
    if shuffled:
        one = partial(_by_score, algorithm=algorithm, width=width / 2, guard=guard, shuffled=False)
        special = _each_order(nu, one, width, guard)
    elif not scores.equal_worths or graph.n <= _FEW:
        return perturbed.plan(graph, scores.worth, width, guard, beta)
    elif isinstance(nu, Instance) and graph.m <= 40:
        special = _ranking_tables(graph, guard)
    else:
        return general
    return special if cheapest(special, general._replace(seconds=likely)) is special else general


def _comparisons(scores: Scores) -> float:
    """Return a rough number of the cells into which all of a score's comparisons cut the seeds."""
    n, rows = min(scores.graph.n, 60), len({repr(row) for row in scores.worth})
    return capped(factorial(n) * rows ** (n - 1))


def _on_cells(n: int, run: Run, seconds: float, beta: fmpq, width: fmpq, guard: Guard) -> Plan:
    """Return the plan that integrates a run over continuous seeds."""

    def found() -> Iterator[tuple[cells.Cell, fmpq]]:
        for done, pair in enumerate(cells.explore(n, run)):
            guard.watch(f"{done:,} cells", 0, done * 200 * n**2)
            guard.require_at_least(done * 2e-6 * n**3)
            yield pair

    return Plan(
        seconds, 0, lambda: integrals.expectation(found(), width, guard.watch, beta), at_least=True
    )


def _mean(values: Iterable[Any], count: int, seconds: float, what: str, guard: Guard) -> Plan:
    """Return the plan for the mean of that many values, each of which takes ``seconds``."""

    def run() -> Enclosure:
        total, start = Enclosure.of(0), guard.spent()
        for done, value in enumerate(values, 1):
            total += value
            if done % 8 == 0:
                # The first values are the slowest, as a rule is then asked most often.
                ahead = (guard.spent() - start) * (count - done) / done / (2 if done > 64 else 32)
                guard.watch(f"{done:,} of {count:,} {what}")
                guard.require_at_least(guard.spent() + ahead)
        return (total / count).by(f"all {what}")

    return Plan(capped(count) * seconds, 0, run, at_least=True)


def _each_order(
    nu: AnyInstance, one: Callable[[AnyInstance], Plan], width: fmpq, guard: Guard
) -> Plan:
    """Return the plan that averages over the orders of the arrivals. ``one`` meets width/2."""
    values = (one(u).run() for u in orders.shuffled(nu))
    given, count = one(nu), orders.count(orders.alike(nu))
    mean = _mean(values, count, given.seconds + 2e-4, "arrival orders", guard)
    return Plan(mean.seconds, given.memory, lambda: mean.run().rounded(width / 2), at_least=True)


def _resource_orders(graph: Graph, run: Run, seconds: float, guard: Guard) -> Plan:
    """Return the plan that runs each order of the resources, up to swaps of equal ones."""
    classes = resource_classes(graph)

    def seeds_for(order: list[int]) -> list[int]:
        return sorted(range(graph.n), key=order[::-1].__getitem__)

    values = map(run, map(seeds_for, orders.arrangements(classes)))
    return _mean(values, orders.count(classes), seconds, "orders", guard)


def _ranking_tables(graph: Graph, guard: Guard) -> Plan:
    def run() -> Enclosure:
        from matchproof.engine.online import ranking_tables

        return Enclosure.of(ranking_tables.value(graph, guard), "tables over subsets")

    classes = resource_classes(graph)
    heights = layer_sizes([len(like) for like in classes], graph.n)
    bits = sum(map(log2, graph.d)) + (factorial(graph.n) * sum(graph.r)).bit_length()
    words = 1 + 2 * max(0, (bits - 64) / 31 + (bits > 64) / 2)
    tries = len(classes) * (2 + graph.edges / graph.n / 2)
    seconds = len(graph.law) * words * tries * (sum(heights) * 2**graph.m * 2e-9 + graph.n * 1e-5)
    return Plan(seconds, 8 * (2 * max(heights) + 10) * 2**graph.m, run)
