"""What a refusal for size goes on to say: what made the work large, and what would be quick.

Nothing is called quick on a guess: each alternative is computed, under a short limit.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base import clock
from matchproof.base.enclosure import DEFAULT_WIDTH
from matchproof.base.spelling import counted
from matchproof.engine import orders, values
from matchproof.engine.benchmarks.table import Benchmark
from matchproof.engine.graph import components
from matchproof.engine.limits import subject
from matchproof.errors import MatchproofError, TooLarge, printable
from matchproof.model import AnyInstance, Instance

_TRIAL_SECONDS = 0.4
_MOST_EDGES = 20_000
"""With more, even looking at the instance again would keep the user waiting."""
_LONG_DIGITS = 12
_WIDER = fmpq(1, 10**6)

Trials = dict[str, Callable[..., object]]
"""For the words that name an alternative, the call that computes it, given ``max_seconds``."""


@contextmanager
def explained(
    nu: AnyInstance,
    *targets: values.Target | None,
    order: str,
    width: fmpq | None,
    max_seconds: float,
) -> Iterator[None]:
    """Add the causes and a quick alternative to a refusal of one of these values."""
    try:
        yield
    except TooLarge as error:
        refused = next((x for x in targets if x and _is_about(error, x, nu)), None)
        if refused is None:
            raise
        lines = [
            str(error),
            f"The work is large because {'; and '.join(_causes(nu, refused, order, width))}.",
        ]
        if sum(map(len, nu.edges)) <= _MOST_EDGES:
            trials = _alternatives(nu, refused, order, width)
            if quick := next((x for x in trials if _is_quick(trials[x], max_seconds)), None):
                lines.append(f"With {quick}, that value takes under a second.")
        raise TooLarge("\n  ".join(lines)) from None


def _is_about(error: TooLarge, target: values.Target, nu: AnyInstance) -> bool:
    jobs = [target.name, *["OPT*"] * isinstance(target, Benchmark)]
    return str(error).startswith(tuple(subject(job, nu) for job in jobs))


def _causes(
    nu: AnyInstance, target: values.Target, order: str, width: fmpq | None
) -> Iterator[str]:
    edges = sum(map(len, nu.edges))
    n, m = nu.n, nu.m
    if edges <= _MOST_EDGES and (isinstance(target, Benchmark) or target.is_score):
        sizes = [
            (len(resources), len(arrivals)) for resources, arrivals in components(nu.marginals)
        ]
        n, m = max(sizes, key=sum, default=(n, m))
    resources, arrivals = counted(n, "resource"), counted(m, "arrival")
    if isinstance(target, Algorithm):
        if width is not None and width < DEFAULT_WIDTH and target.g is not None:
            yield "the `width` asks for many digits"
        if orders.is_random(order):
            yield f"a random `order` averages over the orders of {arrivals}"
        if target.g is not None:
            yield f"it averages over the seeds of {resources} that compete"
        if target.is_score:
            yield f"it follows each way in which {arrivals} can use up {resources}"
        else:
            yield f"{printable(target.name)} is asked again after each past of up to {arrivals}"
    elif target.is_relaxation:
        yield f"its linear program has a variable for each of {counted(edges, 'edge')}"
    elif not isinstance(nu, Instance):
        yield f"it follows each way in which {arrivals} can spend the budgets of {resources}"
    elif not target.is_policy:
        yield f"it averages over the outcomes of the edges between {resources} and {arrivals}"
    else:
        waiting = f" and each set of {arrivals} still to come" * target.ignores_order
        yield f"it has a state for each set of {resources} still free{waiting}, all connected"
    if nu.law is not None:
        yield f"the joint law has {counted(len(nu.law), 'outcome')}"
    if edges <= _MOST_EDGES:
        numbers = (*nu.r, *nu.b, *(p for row in nu.edges for p in row.values()))
        if (digits := max((len(str(x.q)) - 1 for x in numbers), default=0)) >= _LONG_DIGITS:
            yield f"its numbers have up to {digits:,} digits, so rounding them would help"


def _alternatives(nu: AnyInstance, target: values.Target, order: str, width: fmpq | None) -> Trials:
    """Return what could be asked for in the target's place, the nearest to it first."""
    compute = partial(values.value, nu=nu)
    if isinstance(target, Benchmark):
        names = ["opt-in-order"] * (target.name == "opt" and not orders.is_random(order)) + ["lp"]
        return {f"the `benchmark` {x}": partial(compute, x) for x in names if x != target.name}
    trials: Trials = {}
    if target.is_score and target.g is not None and width is not None and width < DEFAULT_WIDTH:
        trials["a `width` of 1e-6"] = partial(compute, target, width=_WIDER, order=order)
    if target.is_score and orders.is_random(order):
        trials["the given `order`"] = partial(compute, target, width=width)
    for name in ("ranking", "greedy")[target.g is None :]:
        if name != target.name:
            trials[f"the algorithm {name}"] = partial(compute, name, order=order)
    return trials


def _is_quick(compute: Callable[..., object], max_seconds: float) -> bool:
    if (seconds := min(_TRIAL_SECONDS, max_seconds, clock.seconds_left() / 4)) <= 0:
        return False
    try:
        compute(max_seconds=seconds)
    except MatchproofError:
        return False
    return True
