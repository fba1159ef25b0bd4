"""The exact maximum of a linear program.

HiGHS proposes a basis. Where rationals find fault with it, HiGHS is asked again with the faults
magnified (iterative refinement), and what is still amiss is mended by exact pivots.
"""

from collections.abc import Callable, Iterable

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.linear.factors import Factorisation, Vector, dot
from matchproof.engine.linear.program import LinearProgram, Solution, is_optimal
from matchproof.errors import Undecided

_FLOATS_FROM = 8
"""With fewer columns, exact pivots are done before HiGHS has started."""
_MOST_REFINEMENTS = 40


class _Basis:
    """A basis with its exact point, prices and reduced gains. Slacks follow the columns."""

    def __init__(self, program: LinearProgram, chosen: Iterable[int], report: Callable[[], None]):
        self._program, self._report, self._width = program, report, len(program.columns)
        self._columns = [*program.columns, *({i: ONE} for i in range(len(program.limits)))]
        self._shifts: dict[int, fmpq] = {}
        self.move_to(chosen)

    def move_to(self, chosen: Iterable[int]) -> None:
        """Take as many of these variables as are independent, and slacks for the other rows."""
        limits = self._program.limits
        self._factors = Factorisation({j: self._columns[j] for j in chosen}, self._report)
        pivots = self._factors.pivots
        self.variables = {pivots.get(i, self._width + i) for i in range(len(limits))}
        if len(pivots) < len(limits):
            self._factors = Factorisation(
                {j: self._columns[j] for j in self.variables}, self._report
            )
        self.point = self._factors.solve(dict(enumerate(limits)))
        self._price()

    def _price(self) -> None:
        gains = [*self._program.gains, *[ZERO] * len(self._program.limits)]
        for j, shift in self._shifts.items():
            gains[j] -= shift
        self.prices = self._factors.solve_rows({j: gains[j] for j in self.variables})
        self.surplus: dict[int, fmpq] = {}
        for j, column in enumerate(self._columns):
            self._report()
            if j not in self.variables:
                self.surplus[j] = gains[j] - dot(column, self.prices)

    def faults(self) -> tuple[fmpq, fmpq]:
        """Return how far the point and the prices are from feasible. Both are 0 at a best basis."""
        return -min([ZERO, *self.point.values()]), max([ZERO, *self.surplus.values()])

    def mend(self) -> None:
        """Pivot until the basis is best. After a step that gained nothing, the first candidate is
        taken and not the largest (Bland's rule), so no basis returns."""
        stalled = False
        if self.faults()[0]:
            # Lower the gains until the prices are feasible: then the dual simplex method applies.
            self._shifts = {j: x for j, x in self.surplus.items() if x > 0}
            self._price()
            while short := {j: -x for j, x in self.point.items() if x < 0}:
                leaving = _pick(short, stalled)
                row = self._factors.solve_rows({leaving: ONE})
                rates = ((dot(self._columns[j], row), j) for j in self.surplus)
                step, entering = min((self.surplus[j] / x, j) for x, j in rates if x < 0)
                self.move_to(self.variables ^ {entering, leaving})
                stalled = step == 0
            self._shifts = {}
            self._price()
        while tempting := {j: x for j, x in self.surplus.items() if x > 0}:
            entering = _pick(tempting, stalled)
            column = self._factors.solve(self._columns[entering]).items()
            step, leaving = min((self.point.get(j, ZERO) / x, j) for j, x in column if x > 0)
            self.move_to(self.variables ^ {entering, leaving})
            stalled = step == 0

    def solution(self) -> Solution:
        point = {j: x for j, x in self.point.items() if j < self._width}
        value = sum((self._program.gains[j] * x for j, x in point.items()), ZERO)
        return Solution(value, point, self.prices)


def _pick(faults: Vector, first: bool) -> int:
    return min(faults) if first else max(faults, key=faults.__getitem__)


def maximise(program: LinearProgram, report: Callable[[], None] = lambda: None) -> Solution:
    """Return the exact maximum with its proof. ``report`` is called often, and may raise.

    >>> maximise(LinearProgram([fmpq(1)], [{0: fmpq(3)}], [fmpq(2)]))
    Solution(value=2/3, point={0: 2/3}, prices={0: 1/3})
    """
    if len(program.columns) < _FLOATS_FROM:
        return solve_from(program, (), report)
    from matchproof.engine.linear.floats import Proposer

    proposer = Proposer(program, report)
    basis = _Basis(program, proposer.basis(), report)
    for _ in range(_MOST_REFINEMENTS):
        if not any(before := basis.faults()):
            break
        basis.move_to(
            proposer.refined(basis.variables, basis.point, basis.surplus) or basis.variables
        )
        if all(new >= old for new, old in zip(basis.faults(), before, strict=True)):
            break
    return _confirmed(program, basis)


def solve_from(
    program: LinearProgram, start: Iterable[int], report: Callable[[], None] = lambda: None
) -> Solution:
    """Return the exact maximum by exact pivots alone, from any variables as a first basis."""
    return _confirmed(program, _Basis(program, start, report))


def _confirmed(program: LinearProgram, basis: _Basis) -> Solution:
    basis.mend()
    if not is_optimal(program, solution := basis.solution()):
        raise Undecided("a linear program's solution failed its exact check; please report this")
    return solution
