"""The engine's enclosures, for algorithms and benchmarks that a test gives by name."""

from matchproof import evaluate
from matchproof.arguments.values import read_options, read_target
from matchproof.engine import values
from matchproof.engine.limits import MAX_SECONDS


def value_of(nu, target="perturbed-greedy", *, order="given", width=None, max_seconds=MAX_SECONDS):
    options = read_options(order, width, max_seconds)
    return values.value(read_target(target, None, options), nu, options)


def benchmark_of(nu, benchmark="opt", **options):
    return value_of(nu, benchmark, **options)


def ratio_of(nu, *targets, **options):
    return evaluate(nu, *targets, **options).ratio
