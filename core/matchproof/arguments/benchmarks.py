"""From what a user names to a benchmark: a built-in's name, or a function of an instance."""

from collections.abc import Callable
from functools import partial
from typing import Any

from matchproof.algorithms.calls import describe_crash
from matchproof.arguments.algorithms import is_file_name, load_function
from matchproof.base.enclosure import Enclosure
from matchproof.engine.choice.for_benchmarks import BENCHMARKS, Benchmark
from matchproof.engine.limits import Plan
from matchproof.errors import BadInput, MatchproofError, printable, quoted
from matchproof.model import AnyInstance

BenchmarkLike = Benchmark | Callable[[Any], object] | str
"""What goes wherever a benchmark is asked for."""


def read_benchmark(benchmark: BenchmarkLike, *, shuffled: bool = False) -> Benchmark:
    """Return the benchmark for a name, a ``FILE.py:FUNCTION``, or a function of an instance."""
    if isinstance(benchmark, Benchmark):
        found = benchmark
    elif isinstance(benchmark, str) and benchmark in BENCHMARKS:
        found = BENCHMARKS[benchmark]
    elif callable(benchmark) or is_file_name(benchmark):
        function = benchmark if callable(benchmark) else load_function(benchmark)
        label = getattr(benchmark, "__name__", "function") if callable(benchmark) else benchmark
        name = printable(label)
        found = Benchmark(name, partial(_own, name, function), is_own=True)
    else:
        choices = f"{', '.join(BENCHMARKS)}, or give a function of an instance"
        raise BadInput(f"unknown benchmark {quoted(benchmark)}; choose {choices}")
    if shuffled and not (found.ignores_order or found.is_own):
        others = ", ".join(name for name, other in BENCHMARKS.items() if other.ignores_order)
        raise BadInput(
            f"{found.name} is held to the given order, which a random `order` does away with; "
            f"choose {others}"
        )
    return found


def _own(name: str, function: Callable[[Any], object], nu: AnyInstance, _: float) -> Plan:
    def run() -> Enclosure:
        try:
            answer = function(nu)
        except MatchproofError:
            raise
        except (Exception, SystemExit) as error:
            raise BadInput(f"the benchmark {name} raised {describe_crash(error)}") from error
        try:
            value = Enclosure.of(answer)
        except BadInput:
            raise BadInput(
                f"the benchmark {name} returned {quoted(answer)}, not a number"
            ) from None
        if value.hi < 0:
            raise BadInput(f"the benchmark {name} returned {value}, which is negative")
        return value.by("your function")

    return Plan(0, 0, run)
