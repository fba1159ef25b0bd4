"""The search over weights and bids for an explicit ladder with a given number of resources."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from flint import fmpq

from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, rational, whole_number
from matchproof.engine.ladders import finite as engine
from matchproof.errors import BadInput, quoted
from matchproof.model import Instance
from matchproof.model.instances import default_names
from matchproof.model.ladder import Ladder
from matchproof.search.ladder.certifying import (
    CertifyingSearch,
    is_like_steps,
    just_below,
    require_within,
    short,
)
from matchproof.search.tasks import Finding, Task

# The most resources that the checker follows in about a minute, given the widest margin.
_MOST_WITH_TRIANGLE, _MOST_ALL_DIFFERENT, _MOST_WITH_TWO_WEIGHTS, _MOST_RESOURCES = 10, 14, 20, 40
_MOST_STEPS_FOR_MANY = 16
_WIDEST_MARGIN = fmpq(1, 500)

_LONG_SHOT = fmpq(10**6)
_DIGITS = 3
_WIDTH = fmpq(1, 10**5)
_ROUGH, _FINE = 2**11, 2**15
"""Numbers of sampled seeds: to anneal, and to compare the result with a parent."""


@dataclass(frozen=True)
class FiniteSearch(CertifyingSearch):
    """Annealing from random ladders and from earlier findings, as a `Search`.

    The ladder has a triangle while the checker can follow; past that size it is plain.
    """

    resources: int
    weights: int

    task_size = 1_000
    default_evaluations = 14 * task_size

    @classmethod
    def of(cls, resources: int, weights: int | None, command: str, g: Perturbation) -> Self:
        """Return the search, by default with as many different weights as can be checked."""
        require_within("resources", resources, 2, _MOST_RESOURCES, "search in the limit instead")
        few = 2 if resources <= _MOST_WITH_TWO_WEIGHTS else 1
        most = resources - 1 if resources <= _MOST_ALL_DIFFERENT else few
        weights = most if weights is None else whole_number("weights", weights, 1)
        if weights >= resources:
            raise BadInput(
                f"weights: {quoted(weights)} are too many for {resources} resources, "
                "of which one is the long shot"
            )
        advice = f"take fewer, or {_MOST_ALL_DIFFERENT} resources at most"
        require_within("weights", weights, 1, most, advice)
        if resources > _MOST_ALL_DIFFERENT and len(g.heights) > _MOST_STEPS_FOR_MANY:
            advice = f"take fewer steps, or {_MOST_ALL_DIFFERENT} resources at most"
            require_within(
                "the perturbation's steps", len(g.heights), 1, _MOST_STEPS_FOR_MANY, advice
            )
        return cls(command, g, resources, weights)

    @property
    def triangle(self) -> bool:
        return bool(self._cost * 2**self.resources <= 2**_MOST_WITH_TRIANGLE)

    @property
    def _cost(self) -> fmpq:
        """About how many times longer a seed takes the checker than under the paper's g."""
        if self.g.beta is None:
            return max(fmpq(len(self.g.heights), 6), ONE)
        return max(self.g.beta * fmpq(9, 10), ONE)

    @property
    def identity(self) -> dict[str, str | int]:
        return self.identified(resources=self.resources, weights=self.weights)

    @property
    def note(self) -> str:
        kind = "ladder with a triangle" if self.triangle else "plain ladder"
        return f"A {kind}, of {self.resources} resources."

    @property
    def margin(self) -> fmpq:
        if self.g.beta is None:
            return super().margin
        if self.triangle:
            needed = _WIDEST_MARGIN * self._cost / 2 ** (_MOST_WITH_TRIANGLE - self.resources)
        elif self.weights == 1:
            needed = _WIDEST_MARGIN * fmpq(self.resources, _MOST_RESOURCES) ** 2
        else:
            needed = _WIDEST_MARGIN / 2 ** max(_MOST_ALL_DIFFERENT + 1 - self.resources, 0)
        return max(super().margin, needed)

    def explore(self, task: Task) -> Finding | None:
        """Return a rounded local minimum, unless floats say that a parent is lower."""
        from matchproof.search.ladder.finite_floats import (
            Rungs,
            anneal,
            random_rungs,
            ratio,
            sample,
            tied,
        )
        from matchproof.search.ladder.law_floats import law_of
        from matchproof.search.ladder.level_floats import equal_weights

        rng, sure = np.random.default_rng([task.random_seed, task.number]), self.resources - 1
        parents = [
            Rungs(*(np.array(parent.subject[key], dtype=float) for key in Rungs._fields))
            for parent in task.parents[:3]
        ]
        law = law_of(self.g)
        if parents:
            start = parents[task.number % len(parents)]
        elif is_like_steps(self.g) and task.number % 2 == 0:  # equal weights tie most often
            tying = equal_weights(law.in_steps(), sure)
            start = Rungs(np.ones(sure), np.maximum(tying, tying[tying > 0][-1] / 100))
        else:
            start = random_rungs(sure, self.weights, rng)
        rough, fine = sample(sure, _ROUGH, rng, law), sample(sure, _FINE, rng, law)
        end = anneal(start, rough, task.evaluations, rng, triangle=self.triangle, law=law)
        if parents:
            new, old = (
                ratio(rungs, fine, triangle=self.triangle, law=law) for rungs in (end, parents[0])
            )
            if new >= old:
                return None
        weights = short(end.weights, _DIGITS if self.g.beta is not None else 2 * _DIGITS)
        if self.g.beta is None:
            bids = just_below(tied(Rungs(np.array(weights, dtype=float), end.bids), law).bids)
        else:
            bids = short(end.bids, _DIGITS)
        subject = {"weights": weights, "bids": bids}
        return Finding(self.judge(subject), subject)

    def build(self, subject: Any) -> Instance:
        weights = [rational(weight) for weight in subject["weights"]]
        n = len(weights)
        seen = [range(j if self.triangle else 0, n) for j in range(n)]
        if self.g.beta is None:  # a tie then spends the resource that could have waited longest
            weights, seen = weights[::-1], [range(len(some)) for some in seen]
        closing = [dict.fromkeys(some, ONE) for some in seen]
        opening = [closing[0] | {n: rational(bid) / _LONG_SHOT} for bid in subject["bids"]]
        names = (*default_names(n), "long-shot")
        return Instance.trusted([*weights, _LONG_SHOT], opening + closing, names=names)

    def ratio(self, built: Instance | Ladder) -> Enclosure:
        if isinstance(built, Ladder) or built.n != self.resources:
            raise BadInput(f"it is not about an explicit instance of {self.resources} resources")
        if (ladder := engine.recognise(built)) is None:
            raise BadInput("its instance is not a ladder")
        best = engine.opt(ladder)
        width = _WIDTH * best.lo * fmpq(9, 10)
        earned = engine.perturbed_greedy(ladder, width, perturbation=self.g)
        return (earned / best).rounded(_WIDTH / 10).by(earned.method)
