"""What a value is asked of, on which instance, and how."""

from matchproof.arguments.algorithms import (
    AlgorithmLike,
    PerturbationLike,
    load_function,
    read_algorithm,
)
from matchproof.arguments.benchmarks import read_benchmark
from matchproof.base.enclosure import positive_width
from matchproof.engine.choice.for_benchmarks import BENCHMARKS, Benchmark
from matchproof.engine.options import Options
from matchproof.engine.values import Target
from matchproof.errors import BadInput, quoted
from matchproof.model import AnyInstance
from matchproof.reductions.lemmas import REDUCTIONS
from matchproof.reductions.preservation import Reduction


def any_instance(given: object) -> AnyInstance:
    """Return ``given`` if it is an instance."""
    if not isinstance(given, AnyInstance):
        raise BadInput(
            f"expected an instance, got {quoted(given)}; "
            "make one with Instance, from_matrix, from_graph or load"
        )
    return given


def read_options(order: object, width: object, max_seconds: float, *, flag: str = "") -> Options:
    """Return the options for a user's order and width. A command gives its ``flag`` for that."""
    if not (isinstance(order, str) and order in ("given", "random")):
        raise BadInput(f"unknown order {quoted(order)}; choose given or random")
    most = None if width is None else positive_width(width, flag or "width")
    return Options(order == "random", most, max_seconds)


def read_target(
    given: AlgorithmLike | Benchmark, perturbation: PerturbationLike, options: Options
) -> Target:
    """Return a benchmark for its name, and anything else as an algorithm."""
    if isinstance(given, Benchmark) or (isinstance(given, str) and given in BENCHMARKS):
        found = read_benchmark(given, shuffled=options.shuffled)
        if perturbation is not None:
            raise BadInput(f"`perturbation` is for an algorithm, and {found.name} is a benchmark")
        return found
    return read_algorithm(given, perturbation)


def read_reduction(reduction: Reduction | str) -> Reduction:
    """Return the reduction for a lemma's id, a ``FILE.py:FUNCTION``, or a function."""
    if callable(reduction):
        return reduction
    if isinstance(reduction, str) and reduction in REDUCTIONS:
        return REDUCTIONS[reduction]
    if isinstance(reduction, str) and ":" in reduction:
        return load_function(reduction)
    choices = ", ".join(REDUCTIONS)
    raise BadInput(f"unknown reduction {quoted(reduction)}; choose {choices}, or FILE.py:FUNCTION")
