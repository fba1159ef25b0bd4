"""What a refusal for size goes on to say: what made the work large, and what would be quick.

Nothing is called quick on a guess: each alternative is computed, under a short limit.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from flint import fmpq

from matchproof.algorithms import GREEDY, RANKING, Algorithm
from matchproof.base import clock
from matchproof.base.enclosure import DEFAULT_WIDTH
from matchproof.base.spelling import counted
from matchproof.engine import values
from matchproof.engine.choice.for_benchmarks import BENCHMARKS, Benchmark
from matchproof.engine.graph import components
from matchproof.engine.limits import subject
from matchproof.engine.messages.plans import FEW_CYCLES
from matchproof.engine.options import Options
from matchproof.errors import MatchproofError, TooLarge, printable
from matchproof.model import AnyInstance, Instance

_TRIAL_SECONDS = 0.4
_MOST_EDGES = 20_000
"""With more, even looking at the instance again would keep the user waiting."""
_LONG_DIGITS = 12
_WIDER = fmpq(1, 10**6)

Trials = dict[str, tuple[values.Target, Options]]
"""For the words that name an alternative, what it asks for."""


@contextmanager
def explained(nu: AnyInstance, options: Options, *targets: values.Target | None) -> Iterator[None]:
    """Add the causes and a quick alternative to a refusal of one of these values."""
    try:
        yield
    except TooLarge as error:
        refused = next((x for x in targets if x and _is_about(error, x, nu)), None)
        if refused is None:
            raise
        lines = [
            str(error),
            f"The work is large because {'; and '.join(_causes(nu, refused, options))}.",
        ]
        if sum(map(len, nu.edges)) <= _MOST_EDGES:
            trials = _alternatives(refused, options)
            if quick := next((x for x in trials if _is_quick(nu, *trials[x])), None):
                lines.append(f"What would take under a second is {quick}.")
        raise TooLarge("\n  ".join(lines)) from None


def _is_about(error: TooLarge, target: values.Target, nu: AnyInstance) -> bool:
    jobs = [target.name, *["OPT*"] * isinstance(target, Benchmark)]
    return str(error).startswith(tuple(subject(job, nu) for job in jobs))


def _causes(nu: AnyInstance, target: values.Target, options: Options) -> Iterator[str]:
    edges = sum(map(len, nu.edges))
    n, m = nu.n, nu.m
    if edges <= _MOST_EDGES and (isinstance(target, Benchmark) or target.is_score):
        sizes = [
            (len(resources), len(arrivals)) for resources, arrivals in components(nu.marginals)
        ]
        n, m = max(sizes, key=sum, default=(n, m))
    resources, arrivals = counted(n, "resource"), counted(m, "arrival")
    if isinstance(target, Algorithm):
        if _is_narrow(options) and target.g is not None:
            yield "the `width` asks for many digits"
        if options.shuffled:
            yield f"a random `order` averages over the orders of {arrivals}"
        cycles = _cycles(nu, target, options)
        by_messages = cycles is not None and cycles <= FEW_CYCLES and n > FEW_CYCLES
        if target.g is not None and not by_messages:
            yield f"it averages over the seeds of {resources} that compete"
        if by_messages:
            yield f"it passes a message for each of {counted(edges, 'edge')}"
        elif target.is_score:
            yield f"it follows each way in which {arrivals} can use up {resources}"
            if cycles is not None and cycles > FEW_CYCLES:
                yield f"the graph has {cycles:,} independent cycles, where a forest would be quick"
        else:
            yield f"{printable(target.name)} is asked again after each past of up to {arrivals}"
    elif target.is_relaxation:
        yield f"its linear program has a variable for each of {counted(edges, 'edge')}"
    elif not isinstance(nu, Instance):
        yield f"it follows each way in which {arrivals} can spend the budgets of {resources}"
    elif not target.is_policy:
        yield f"it averages over the outcomes of the edges between {resources} and {arrivals}"
    else:
        waiting = f" and each subset of the {arrivals} still to come" * target.ignores_order
        yield f"it has a state for each subset of the {resources} still free{waiting}"
    if nu.law is not None:
        yield f"the joint law has {counted(len(nu.law), 'outcome')}"
    if edges <= _MOST_EDGES:
        numbers = (*nu.r, *nu.b, *(p for row in nu.edges for p in row.values()))
        if (digits := max((len(str(x.q)) - 1 for x in numbers), default=0)) >= _LONG_DIGITS:
            yield f"its numbers have up to {digits:,} digits, so rounding them would help"


def _cycles(nu: AnyInstance, algorithm: Algorithm, options: Options) -> int | None:
    """Return the most independent cycles in a component, if messages could serve a forest."""
    plain = algorithm.is_score and algorithm.discount is None and not options.shuffled
    if not (plain and isinstance(nu, Instance)):
        return None
    excess = [
        sum([len(nu.edges[t]) - 1 for t in arrivals]) - len(resources)
        for resources, arrivals in components(nu.marginals)
    ]
    return 1 + max(excess, default=-1)


def _is_narrow(options: Options) -> bool:
    return options.width is not None and options.width < DEFAULT_WIDTH


def _alternatives(target: values.Target, options: Options) -> Trials:
    """Return what could be asked for in the target's place, the nearest to it first."""
    if isinstance(target, Benchmark):
        names = ["opt-in-order"] * (target.name == "opt" and not options.shuffled) + ["lp"]
        return {f"`benchmark` {x}": (BENCHMARKS[x], options) for x in names if x != target.name}
    trials: Trials = {}
    if target.is_score and target.g is not None and _is_narrow(options):
        trials["the same at a `width` of 1e-6"] = target, options._replace(width=_WIDER)
    if target.is_score and options.shuffled:
        trials["the same in the given `order`"] = target, options._replace(shuffled=False)
    for other in (RANKING, GREEDY)[target.g is None :]:
        if other.name != target.name:
            trials[f"another algorithm, {other.name}"] = other, options._replace(width=None)
    return trials


def _is_quick(nu: AnyInstance, target: values.Target, options: Options) -> bool:
    if (seconds := min(_TRIAL_SECONDS, options.max_seconds, clock.seconds_left() / 4)) <= 0:
        return False
    try:
        values.value(target, nu, options._replace(max_seconds=seconds))
    except MatchproofError:
        return False
    return True
