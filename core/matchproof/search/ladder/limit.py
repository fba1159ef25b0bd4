"""The search over weights, shares and bids for a ladder of very many resources."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.enclosure import Enclosure
from matchproof.engine.ladders import subject as engine
from matchproof.errors import BadInput
from matchproof.model import Instance
from matchproof.model.ladder import Ladder
from matchproof.search.ladder.certifying import CertifyingSearch, just_below, require_within, short
from matchproof.search.tasks import Finding, Task

_WEIGHTS, _MOST_WEIGHTS, _MOST_WEIGHTS_IF_STEEP = 40, 250, 50
_STRETCHES, _MOST_STRETCHES = 1_000, 10_000
_SHARE_UNITS = 10**6
_DIGITS = 5
_LENGTH, _P = 10**14, "1e-27"
"""The arrivals in a stretch, and p: the error terms in n and p are then below 1e-6."""


@dataclass(frozen=True)
class LimitSearch(CertifyingSearch):
    """Gradient descent from random ladders and from earlier findings, as a `Search`."""

    weights: int
    stretches: int

    task_size = 150
    default_evaluations = 12 * task_size

    @classmethod
    def of(cls, weights: int | None, stretches: int | None, command: str, g: Perturbation) -> Self:
        """Return the search, with defaults for what is None."""
        weights = _WEIGHTS if weights is None else weights
        stretches = _STRETCHES if stretches is None else stretches
        most = _MOST_WEIGHTS if g.beta is None or g.beta <= 1 else _MOST_WEIGHTS_IF_STEEP
        require_within("weights", weights, 1, most, "take fewer")
        require_within("stretches", stretches, 1, _MOST_STRETCHES, "take fewer")
        return cls(command, g, weights, stretches)

    @property
    def identity(self) -> dict[str, str | int]:
        return self.identified(weights=self.weights, stretches=self.stretches)

    @property
    def note(self) -> str:
        return "A ladder whose weights, shares and bids were tuned in the limit of many resources."

    def explore(self, task: Task) -> Finding | None:
        """Return a rounded local minimum, unless floats say that a parent is lower."""
        from matchproof.search.ladder.law_floats import FloatCurve
        from matchproof.search.ladder.limit_floats import (
            FloatLadder,
            descend,
            random_shape,
            ratio_and_slopes,
        )

        rng = np.random.default_rng([task.random_seed, task.number])
        law = FloatCurve(float(self.g.beta or 0))
        parents = [
            FloatLadder(
                *(np.array(parent.subject[key], dtype=float) for key in FloatLadder._fields)
            )
            for parent in task.parents[:2]
        ]
        shape = (
            parents[task.number % len(parents)]
            if parents
            else random_shape(self.weights, self.stretches, rng)
        )
        # Few knots first: they move the whole curve in few steps.
        if rough := task.evaluations // 3:
            _, shape = descend(shape, int(rng.integers(4, 9)), rough, law)
        ratio, shape = descend(shape, int(rng.integers(15, 60)), task.evaluations - rough, law)
        if parents and ratio >= ratio_and_slopes(parents[0], law)[0]:
            return None
        subject = _rounded(shape.weights, shape.shares) | {"bids": short(shape.bids, _DIGITS)}
        return Finding(self.judge(subject), subject)

    def build(self, subject: Any) -> Ladder:
        n = _LENGTH * len(subject["bids"])
        return Ladder(subject["weights"], subject["shares"], subject["bids"], n, _P)

    def ratio(self, built: Instance | Ladder) -> Enclosure:
        if not isinstance(built, Ladder):
            raise BadInput("it is about an explicit instance, not a ladder in the limit")
        return engine.ratio(built, perturbation=self.g)


@dataclass(frozen=True)
class LevelSearch(LimitSearch):
    """Annealing with derived bids, for steps and for curves so steep that they are like steps."""

    task_size = 1_000
    default_evaluations = 12 * task_size

    def explore(self, task: Task) -> Finding | None:
        """Return a rounded local minimum, unless the engine says that a parent is lower."""
        from matchproof.search.ladder import level_floats as floats
        from matchproof.search.ladder.law_floats import law_of

        rng = np.random.default_rng([task.random_seed, task.number])
        steps = law_of(self.g).in_steps()

        def shape_of(subject: Any, level: int) -> Any:
            weights, shares = (np.array(subject[key], dtype=float) for key in ("weights", "shares"))
            return floats.with_bids(steps, weights, shares, level, self.stretches)

        if parents := task.parents[:2]:
            start = parents[task.number % len(parents)].subject
            level = start["level"]
        else:
            fresh = floats.random_start(self.weights, rng, flat=task.number % 3 == 0)
            start, level = _rounded(*fresh), floats.first_level(steps, *fresh, self.stretches)
        shape, level = floats.anneal(steps, shape_of(start, level), level, task.evaluations, rng)
        subject = _rounded(shape.weights, shape.shares)
        subject |= {"bids": just_below(shape_of(subject, level).bids), "level": level}
        finding = Finding(self.judge(subject), subject)
        return None if parents and finding.ratio.hi >= parents[0].ratio.hi else finding


def _rounded(weights: Any, shares: Any) -> dict[str, Any]:
    # Rounding the running totals keeps the sum at 1.
    units = np.diff(np.rint(np.cumsum(shares) * _SHARE_UNITS), prepend=0)
    return {"weights": short(weights, _DIGITS), "shares": short(units / _SHARE_UNITS, 6)}
