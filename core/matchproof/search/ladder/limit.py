"""The search over weights, shares and bids for a ladder of very many resources."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from matchproof.base.enclosure import Enclosure
from matchproof.engine.ladders import subject as engine
from matchproof.errors import BadInput
from matchproof.model import Instance
from matchproof.model.ladder import Ladder
from matchproof.search.ladder.certifying import CertifyingSearch, require_within, short
from matchproof.search.tasks import Finding, Task

_WEIGHTS, _MOST_WEIGHTS = 40, 250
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
    def of(cls, weights: int | None, stretches: int | None, command: str) -> Self:
        """Return the search, with defaults for what is None."""
        weights = _WEIGHTS if weights is None else weights
        stretches = _STRETCHES if stretches is None else stretches
        require_within("weights", weights, 1, _MOST_WEIGHTS, "take fewer")
        require_within("stretches", stretches, 1, _MOST_STRETCHES, "take fewer")
        return cls(command, weights, stretches)

    @property
    def identity(self) -> dict[str, str | int]:
        return {"search": "ladder", "weights": self.weights, "stretches": self.stretches}

    @property
    def note(self) -> str:
        return "A ladder whose weights, shares and bids were tuned in the limit of many resources."

    def explore(self, task: Task) -> Finding | None:
        """Return a rounded local minimum, unless floats say that a parent is lower."""
        from matchproof.search.ladder.limit_floats import (
            Shape,
            descend,
            random_shape,
            ratio_and_slopes,
        )

        rng = np.random.default_rng([task.random_seed, task.number])
        parents = [
            Shape(*(np.array(parent.subject[key], dtype=float) for key in Shape._fields))
            for parent in task.parents[:2]
        ]
        shape = (
            parents[task.number % len(parents)]
            if parents
            else random_shape(self.weights, self.stretches, rng)
        )
        # Few knots first: they move the whole curve in few steps.
        if rough := task.evaluations // 3:
            _, shape = descend(shape, int(rng.integers(4, 9)), rough)
        ratio, shape = descend(shape, int(rng.integers(15, 60)), task.evaluations - rough)
        if parents and ratio >= ratio_and_slopes(parents[0])[0]:
            return None
        # Rounding the running totals keeps the sum at 1.
        units = np.diff(np.rint(np.cumsum(shape.shares) * _SHARE_UNITS), prepend=0)
        subject = {
            "weights": short(shape.weights, _DIGITS),
            "shares": short(units / _SHARE_UNITS, 6),
            "bids": short(shape.bids, _DIGITS),
        }
        return Finding(self.judge(subject), subject)

    def build(self, subject: Any) -> Ladder:
        n = _LENGTH * len(subject["bids"])
        return Ladder(subject["weights"], subject["shares"], subject["bids"], n, _P)

    def ratio(self, built: Instance | Ladder) -> Enclosure:
        if not isinstance(built, Ladder):
            raise BadInput("it is about an explicit instance, not a ladder in the limit")
        return engine.ratio(built)
