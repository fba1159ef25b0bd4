"""The one form of linear program that the package solves, and the proof that a point is best."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ZERO
from matchproof.engine.linear.factors import Vector, dot


class LinearProgram(NamedTuple):
    """Maximise Σ gains[j]·x_j over x ≥ 0 with Σ x_j·columns[j] ≤ limits.

    No limit is negative, no stored entry is 0, and the maximum is finite.
    """

    gains: Sequence[fmpq]
    columns: Sequence[Vector]
    limits: Sequence[fmpq]


class Solution(NamedTuple):
    """The maximum, a point that reaches it, and the rows' prices in the dual."""

    value: fmpq
    point: Vector
    prices: Vector


def is_optimal(program: LinearProgram, solution: Solution) -> bool:
    """Return whether the point and the prices are feasible and both have the stated value."""
    value, point, prices = solution
    used = [ZERO] * len(program.limits)
    for j, x in point.items():
        for i, entry in program.columns[j].items():
            used[i] += entry * x
    return (
        all(x >= 0 for x in (*point.values(), *prices.values()))
        and all(x <= limit for x, limit in zip(used, program.limits, strict=True))
        and all(dot(a, prices) >= c for a, c in zip(program.columns, program.gains, strict=True))
        and value == sum((program.gains[j] * x for j, x in point.items()), ZERO)
        and value == sum((program.limits[i] * y for i, y in prices.items()), ZERO)
    )
