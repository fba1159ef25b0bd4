"""The best ratio that any online algorithm has on a set of instances."""

from collections.abc import Iterable, Mapping
from typing import Any

from matchproof.algorithms.strategy import TableAlgorithm
from matchproof.arguments.benchmarks import BenchmarkLike, read_benchmark
from matchproof.arguments.values import any_instance
from matchproof.base import progress
from matchproof.base.numbers import to_sympy, whole_number
from matchproof.base.shown import Shown
from matchproof.engine.benchmarks import lp
from matchproof.engine.choice.for_benchmarks import Benchmark
from matchproof.engine.game import solving
from matchproof.engine.limits import MAX_SECONDS
from matchproof.errors import BadInput, NotApplicable, quoted
from matchproof.formats.certificates import save_certificate
from matchproof.formats.online_bounds import CHECKED_BENCHMARKS, WITH_SHARES, Drawn, OnlineBound
from matchproof.formats.strategy_files import save_strategy
from matchproof.formats.text import StrPath
from matchproof.model import AnyInstance
from matchproof.model.shapes import levels_of, nonempty_list, resources_of


class Game(Shown):
    """The best online ratio, with an algorithm that earns it on every instance and a distribution
    on which none earns more."""

    def __init__(self, solved: solving.Solved, benchmark: Benchmark) -> None:
        self._solved, self._benchmark = solved, benchmark
        self.ratio: Any = to_sympy(solved.ratio)
        self.algorithm: TableAlgorithm = solved.strategy.algorithm()
        self.distribution = [(to_sympy(chance), nu) for chance, nu in solved.distribution]
        self.shuffled = solved.strategy.shuffled
        self.count = solved.instances

    def __repr__(self) -> str:
        return f"Game(ratio={quoted(self._solved.ratio)}, count={self.count})"

    def save_algorithm(self, path: StrPath) -> None:
        """Write the algorithm as JSON. The file's name goes wherever an algorithm's does."""
        save_strategy(self._solved.strategy, path)

    def save_certificate(self, path: StrPath, *, command: str = "") -> None:
        """Write the distribution as a certificate for the stand-alone checker."""
        require_checkable(self._benchmark)
        name = self._benchmark.name
        instances = [
            Drawn(chance, nu, lp.solve(nu)[1] if name == WITH_SHARES else None)
            for chance, nu in self._solved.distribution
        ]
        bound = OnlineBound(instances, self.shuffled, name, self._solved.ratio, "", command)
        save_certificate(bound, path)


def require_checkable(benchmark: Benchmark) -> None:
    """Refuse a benchmark for which there is no certificate."""
    if benchmark.is_own or benchmark.name not in CHECKED_BENCHMARKS:
        raise NotApplicable(
            f"there is no certificate against {quoted(benchmark.name)}: "
            f"the checker knows {', '.join(CHECKED_BENCHMARKS)}"
        )


@progress.in_notebook
def game(
    instances: Iterable[AnyInstance] | Mapping[str, AnyInstance] | None = None,
    benchmark: BenchmarkLike = "opt",
    *,
    shuffle: bool = False,
    weights: Iterable[object] | Mapping[Any, object] | None = None,
    arrivals: int | None = None,
    probabilities: Iterable[object] | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Game:
    """Return the best online ratio on the instances, or on every graph of a shape.

    >>> game(weights=[1, 2], arrivals=3).ratio
    7/9
    """
    against = read_benchmark(benchmark)
    if instances is None:
        if weights is None or arrivals is None:
            raise BadInput("the game needs instances, or a shape: both `weights` and `arrivals`")
        if shuffle:
            raise BadInput("`shuffle` is for given instances; a shape has every renaming already")
        resources, most = resources_of(weights), whole_number("`arrivals`", arrivals, 1)
        levels = levels_of([1] if probabilities is None else probabilities)
        solved = solving.on_shape(resources, most, levels, against, max_seconds)
    elif not (weights is None and arrivals is None and probabilities is None):
        raise BadInput(
            "give instances or a shape (`weights`, `arrivals`, `probabilities`), not both"
        )
    else:
        solved = solving.on_instances(_named(instances), against, max_seconds, shuffle=shuffle)
    return Game(solved, against)


def _named(given: object) -> list[tuple[str, AnyInstance]]:
    if isinstance(given, Mapping):
        named = [(quoted(name), given[name]) for name in nonempty_list([*given], "instances")]
    else:
        each = nonempty_list([given] if isinstance(given, AnyInstance) else given, "instances")
        named = [(f"instance {k}", nu) for k, nu in enumerate(each, 1)]
    return [(name, any_instance(nu).with_numbers("the game")) for name, nu in named]
