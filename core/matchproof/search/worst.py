"""The search for an algorithm's lowest ratio on instances of one shape and class."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePath
from random import Random
from typing import Any

import numpy as np

from matchproof import formats
from matchproof.algorithms import ALGORITHMS
from matchproof.arguments.algorithms import AlgorithmLike, PerturbationLike, read_algorithm
from matchproof.arguments.benchmarks import BenchmarkLike, read_benchmark
from matchproof.arguments.values import read_options
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ZERO, rational, whole_number
from matchproof.base.shown import Shown
from matchproof.engine import values
from matchproof.engine.choice.for_algorithms import require_exact
from matchproof.engine.limits import MAX_SECONDS
from matchproof.errors import BadInput, TooLarge, quoted
from matchproof.model import Instance, shapes
from matchproof.search import effort, runner
from matchproof.search.space import Point, Space, require_searchable
from matchproof.search.tasks import Finding, Task

_NOTE = "The worst case found for "
_HEAT, _COLD = 0.003, 0.00001
_STEPS_PER_EDGE = 250
_ROUGH, _FINE, _FINEST = 512, 8_192, 32_768
"""Numbers of sampled seeds: to find a structure, to tune it, and to tune the best so far."""


class WorstSearch:
    """Annealing over graphs, weights and probabilities together, as a `Search`."""

    def __init__(
        self,
        algorithm: AlgorithmLike,
        resources: int | None,
        arrivals: int,
        benchmark: BenchmarkLike = "opt",
        probabilities: str = "general",
        max_seconds: float = MAX_SECONDS,
        perturbation: PerturbationLike = None,
        order: str = "given",
        *,
        weights: object = None,
        levels: object = None,
    ) -> None:
        self.algorithm = read_algorithm(algorithm, perturbation)
        self.options = read_options(order, None, max_seconds)
        require_exact(self.algorithm)
        self._fixed = None if weights is None else shapes.resources_of(weights)
        self._levels = [] if levels is None else sorted({*shapes.levels_of(levels)} - {ZERO})
        resources = _count(resources, self._fixed)
        arrivals = whole_number("arrivals", arrivals, 1)
        self.benchmark = read_benchmark(benchmark, shuffled=self.options.shuffled)
        require_searchable(probabilities, self._fixed, self._levels)
        self.resources, self.arrivals, self.probabilities = resources, arrivals, probabilities
        self._unusual = {"order": order} if self.options.shuffled else {}
        """The options that are not at their default."""
        if self.algorithm.g and self.algorithm.g != getattr(
            ALGORITHMS.get(self.algorithm.name), "g", None
        ):
            self._unusual["perturbation"] = self.algorithm.g.name
        if self._fixed is not None:
            self._unusual["weights"] = ",".join(map(str, self._fixed.r))
        if self._levels:
            self._unusual["probabilities"] = ",".join(map(str, self._levels))
        correlated = probabilities == "time-correlated"
        self._cost = effort.evaluation_seconds(
            resources, arrivals, self.algorithm, self.benchmark, correlated, self.options.shuffled
        )
        if (seconds := self._cost * self.task_size) > max_seconds:
            raise TooLarge(
                f"one task of a search on {quoted(self.resources)} resources by "
                f"{quoted(self.arrivals)} arrivals would take about {seconds:.2g} s or more, past "
                f"the limit of {max_seconds:g} s; take a smaller shape, raise `max_seconds`, "
                "or try search ladder"
            )

    @cached_property
    def _space(self) -> Space:
        return Space(self.resources, self.arrivals, self.probabilities, self._fixed, self._levels)

    @property
    def task_size(self) -> int:
        return effort.task_size(self._cost)

    @property
    def default_evaluations(self) -> int:
        return effort.default_tasks(self.resources, self.arrivals, self._cost) * self.task_size

    @property
    def identity(self) -> dict[str, str | int]:
        return {
            "search": "worst",
            "algorithm": PurePath(self.algorithm.name).name,
            "benchmark": PurePath(self.benchmark.name).name,
            "class": self.probabilities,
            "resources": self.resources,
            "arrivals": self.arrivals,
            **self._unusual,
        }

    def explore(self, task: Task) -> Finding | None:
        """Return a rounded local minimum, from fresh starts or from near a parent."""
        from matchproof.search.proposals import anneal, float_ratio

        space, rng = self._space, Random(f"{task.random_seed} {task.number}")
        # Of six tasks, three start afresh and three from parents; the last also tunes the best.
        turn = task.number % 6 if task.parents else 0
        precise = turn == 5 or space.n <= 2  # with two resources, precision costs little
        rough, fine = (
            float_ratio(space, self.algorithm, self.benchmark, samples, rng, self.options.shuffled)
            for samples in (_ROUGH, _FINEST if precise else _FINE)
        )
        tuning = task.evaluations // (20 if precise else 10)
        runs = max(1, round(task.evaluations / (_STEPS_PER_EDGE * space.n * space.m)))
        steps = (task.evaluations - tuning) // runs
        ends = [self._point(task.parents[0])] if turn == 5 else []
        for _ in range(runs):
            start = self._point(rng.choice(task.parents)) if turn % 2 else space.random(rng)
            ends.append(anneal(space, rough, start, rng, steps, heat=_HEAT, jumps=0.5))
        point = anneal(space, fine, min(ends, key=fine), rng, tuning, heat=_COLD, jumps=0.15)
        limit = float(task.parents[-1].ratio) + _HEAT if task.parents else sys.float_info.max
        if fine(point) > limit:  # it is infinite where the benchmark is 0
            return None
        # Digits finer than the error of sampling would be noise.
        sampled = self.algorithm.beta is not None and self.algorithm.worth != 1 and space.n > 2
        point = space.rounded(point, fine, slack=1e-5 if sampled else 1e-6)
        exact = space.exact(point)
        subject = {name: [str(exact[k]) for k in at] for name, at in space.parts.items()}
        return Finding(self.judge(subject), subject)

    def _point(self, finding: Finding) -> Point:
        parts = (finding.subject[name] for name in self._space.parts)
        return np.array([float(rational(x)) for part in parts for x in part])

    def instance(self, subject: Any) -> Instance:
        """Return the instance of a finding."""
        exact = [rational(x) for name in self._space.parts for x in subject[name]]
        return self._space.instance(exact)

    def judge(self, subject: Any) -> Enclosure:
        return self._ratio(self.instance(subject))

    def _ratio(self, nu: Instance) -> Enclosure:
        ratio = values.evaluate(nu, self.algorithm, self.benchmark, self.options).ratio
        if ratio is None:
            raise BadInput("the instance has no ratio, as its benchmark is 0")
        return ratio

    @property
    def _note(self) -> str:
        question = "{algorithm} against {benchmark}, class {class}".format(**self.identity)
        return _NOTE + question + "".join(f", {key} {x}" for key, x in self._unusual.items())

    def file_text(self, finding: Finding) -> str:
        return formats.dumps(self.instance(finding.subject), self._note)

    def file_ratio(self, path: Path) -> Enclosure:
        stored = formats.read_json(path)
        nu = formats.from_object(stored, path.name)
        if (note := str(stored.get("note"))).startswith(_NOTE) and note != self._note:
            raise BadInput(f"its note is {quoted(note, 120)}")
        if not isinstance(nu, Instance) or not self._space.holds(nu):
            shape = f"{self.resources} resources by {self.arrivals} arrivals"
            fixed = " and ".join(
                key for key in ("weights", "probabilities") if key in self._unusual
            )
            given = f" with the given {fixed}" * bool(fixed)
            raise BadInput(f"it is no instance of {shape} in the class {self.probabilities}{given}")
        return self._ratio(nu)


def _count(resources: int | None, fixed: Instance | None) -> int:
    """Return the number of resources, which is given, or follows from the weights, or both."""
    if resources is None:
        if fixed is None:
            raise BadInput("the search needs the number of resources, or their `weights`")
        return fixed.n
    count = whole_number("resources", resources, 1)
    if fixed is not None and fixed.n != count:
        raise BadInput(f"`weights`: {fixed.n} are given for {quoted(count)} resources")
    return count


@dataclass(frozen=True)
class WorstCase(Shown):
    """The worst instance that a search found, and its exact ratio. A worse one may exist."""

    instance: Instance
    ratio: Enclosure
    evaluations: int


@progress.in_notebook
def worst_case(
    algorithm: AlgorithmLike = "perturbed-greedy",
    *,
    resources: int | None = None,
    arrivals: int,
    weights: Iterable[object] | Mapping[Any, object] | None = None,
    benchmark: BenchmarkLike = "opt",
    probabilities: str | Iterable[object] = "general",
    within: str | None = None,
    perturbation: PerturbationLike = None,
    order: str = "given",
    evaluations: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    max_seconds: float = MAX_SECONDS,
) -> WorstCase:
    """Return the instance of lowest ratio that a search finds in this shape and class.

    The options are those of ``matchproof search worst``. ``probabilities`` is its ``--class``, or
    a list of the probabilities that an edge may have; beside a list, ``within`` names the class.
    Without ``seconds``, the result depends on ``seed`` and not on the workers.

    >>> worst_case("greedy", resources=2, arrivals=2, evaluations=2000, workers=1).ratio
    1/2
    """
    if not isinstance(probabilities, str):
        name, levels = within or "general", probabilities
    elif within is None or probabilities == "general":
        name, levels = within or probabilities, None
    else:
        raise BadInput("`within` and `probabilities` both name a class; give one")
    question = algorithm, resources, arrivals, benchmark, name, max_seconds, perturbation, order
    search = WorstSearch(*question, weights=weights, levels=levels)
    settings = runner.Settings(
        evaluations=evaluations,
        seconds=seconds,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        out=None if out is None else Path(out),
        checkpoint=None if checkpoint is None else Path(checkpoint),
    )
    outcome = runner.run(search, settings, default_evaluations=search.default_evaluations)
    return WorstCase(search.instance(outcome.best.subject), outcome.best.ratio, outcome.evaluations)
