"""Proposals from HiGHS, in floating point. Nothing here is trusted.

Column j of a program with k columns is variable j, and the slack of row i is variable k + i.
"""

from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Any

import highspy
import numpy as np
from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.linear.factors import Vector
from matchproof.engine.linear.program import LinearProgram

_OPTIONS: dict[str, float | str] = {
    "output_flag": False,
    "solver": "simplex",
    "simplex_strategy": 4,  # primal: it starts at the origin, and is quicker where gains tie
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_LARGEST = fmpq(10**6)
_REPORT_EVERY = 64


class Proposer:
    """One program in HiGHS. ``report`` is called as it works, and may raise to stop it."""

    def __init__(self, program: LinearProgram, report: Callable[[], None]) -> None:
        gains, columns, limits = program
        self._report, self._width, self._height = report, len(columns), len(limits)
        self._has_slacks = False
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, setting in _OPTIONS.items():
            self._highs.setOptionValue(option, setting)
        lp: Any = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = self._width, self._height
        lp.col_cost_ = _floats(gains, -1 / (max(map(abs, gains)) or ONE))
        lp.col_lower_, lp.col_upper_ = np.zeros(self._width), np.full(self._width, np.inf)
        lp.row_lower_, lp.row_upper_ = np.full(self._height, -np.inf), _floats(limits)
        lp.a_matrix_.start_ = list(accumulate(map(len, columns), initial=0))
        lp.a_matrix_.index_ = [i for column in columns for i in column]
        lp.a_matrix_.value_ = _floats(x for column in columns for x in column.values())
        self._highs.passModel(lp)

    def basis(self) -> list[int]:
        """Return the variables of a basis that seems best, or none if HiGHS gives up."""
        self._run()
        if not self._highs.getBasis().valid:
            return []
        _, variables = self._highs.getBasicVariables()
        return [j if j >= 0 else self._width - 1 - j for j in variables.tolist()]

    def refined(self, basis: Iterable[int], point: Vector, surplus: Vector) -> list[int]:
        """Return a better basis, given the exact point and reduced gains of one that is not best.

        The same program is posed around that point, magnified until its faults have size 1.
        """
        highs, height, count = self._highs, self._height, self._width + self._height
        rows, variables = np.arange(height), np.arange(count)
        if not self._has_slacks:  # only a column can have a gain
            zeros, self._has_slacks = np.zeros(height), True
            highs.addCols(height, zeros, zeros, zeros, height, rows, rows, zeros + 1)
            highs.changeRowsBounds(height, rows, zeros, zeros)
        short = max([-x for x in point.values() if x < 0], default=ONE)
        excess = max([x for x in surplus.values() if x > 0], default=ONE)
        lower = _floats((point.get(j, ZERO) for j in range(count)), -1 / short)
        cost = _floats((surplus.get(j, ZERO) for j in range(count)), -1 / excess)
        highs.changeColsBounds(count, variables, lower, np.full(count, np.inf))
        highs.changeColsCost(count, variables, cost)
        start: Any = highspy.HighsBasis()
        status, inside = highspy.HighsBasisStatus, set(basis)
        start.col_status = [status.kBasic if j in inside else status.kLower for j in range(count)]
        start.row_status = [status.kLower] * height
        highs.setBasis(start)
        return self.basis()

    def _run(self) -> None:
        stopped: list[BaseException] = []

        def on_step(event: Any) -> None:
            try:
                if event.data_out.simplex_iteration_count % _REPORT_EVERY == 0:
                    self._report()
            except BaseException as error:  # it must not unwind through C++
                stopped.append(error)
                event.interrupt()

        self._highs.cbSimplexInterrupt.subscribe(on_step)
        self._highs.run()
        self._highs.cbSimplexInterrupt.unsubscribe(on_step)
        if stopped:
            raise stopped[0]


def _floats(numbers: Iterable[fmpq], scale: fmpq = ONE) -> list[float]:
    """Return the scaled numbers, cut off where a float could overflow or drown the others."""
    least = -_LARGEST
    return [float(max(least, min(x * scale, _LARGEST))) if x else 0.0 for x in numbers]
