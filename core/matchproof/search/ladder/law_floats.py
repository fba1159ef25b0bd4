"""The law of a seed in floats, for the searches' proposals."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from matchproof.algorithms import squares
from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.numbers import ONE

Floats = NDArray[np.float64]

TIE = 1 + 1e-9
"""Scores within this factor are taken to tie."""
_RARE = ONE / 10**6
_LEAST_HEIGHT = 1e-12
_CURVE_STEPS = 100


@dataclass(frozen=True)
class FloatCurve:
    """g = 1 − e^(β(y − 1)), or 1 − y for β = 0."""

    beta: float

    @property
    def top(self) -> float:
        return float(1 - np.exp(-self.beta)) if self.beta else 1.0

    def at(self, y: Floats) -> Floats:
        return -np.expm1(self.beta * (y - 1)) if self.beta else 1 - y

    def above(self, x: Floats) -> Floats:
        """Return the chance that a seed exceeds x, for x up to `top`."""
        return 1 + np.log1p(-x) / self.beta if self.beta else 1 - x

    def elasticity(self, x: Floats) -> Floats:
        """Return x times the density at x."""
        return x / (1 - x) / self.beta if self.beta else x

    def in_steps(self) -> "FloatSteps":
        """Return equal steps that lie just below the curve."""
        heights = self.at(np.arange(1, _CURVE_STEPS + 1) / _CURVE_STEPS) / self.top
        return FloatSteps(heights, np.full(_CURVE_STEPS, 1 / _CURVE_STEPS))


@dataclass(frozen=True)
class FloatSteps:
    """Falling heights from 1 down, each with its chance."""

    heights: Floats
    chances: Floats

    top = 1.0

    @classmethod
    def of(cls, g: Perturbation) -> Self:
        law = g.in_steps(_RARE).law()
        exact = [] if g.is_squares else [float(height / g.heights[0]) for height in law]
        heights = np.array(exact or squares.floats(len(law)))
        heights[heights < _LEAST_HEIGHT] = 0
        return cls(heights / heights[0], np.array([float(chance) for chance in law.values()]))

    def at(self, y: Floats) -> Floats:
        return self.heights[np.searchsorted(np.cumsum(self.chances[:-1]), y, side="right")]

    def above(self, x: Floats) -> Floats:
        """Return the chance that a seed exceeds x, and does not just tie with it."""
        higher = np.searchsorted(-self.heights / TIE, -x)
        return np.append(0, np.cumsum(self.chances))[higher]

    def in_steps(self) -> Self:
        return self


SeedLaw = FloatCurve | FloatSteps
PAPER = FloatCurve(1.0)


def law_of(g: Perturbation) -> SeedLaw:
    return FloatSteps.of(g) if g.beta is None else FloatCurve(float(g.beta))
