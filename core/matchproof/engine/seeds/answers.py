"""A rule's answers in one state, on whole cells of continuous seeds.

The states and seeds that are put to a rule here may be more than can come up together. A rule that
fails on one of them raises `PerhapsUnreachable`, and must then be run on true sample paths.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import combinations
from math import comb, gcd
from typing import Any, TypeVar

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.algorithms.referee import Lottery
from matchproof.algorithms.view import Facts
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.definitions.steps import facts_for
from matchproof.engine.graph import Row, whole
from matchproof.engine.limits import Guard, capped
from matchproof.engine.seeds.cells import Cell, Explorer
from matchproof.errors import BadInput
from matchproof.model import AnyInstance

T = TypeVar("T")

_ASK_SECONDS, _EARLY = 1e-4, 3


class PerhapsUnreachable(Exception):
    """A rule failed where no run may ever take it."""


class UnreadHistory(tuple[Any, ...]):
    """An empty history that notes whether the rule has looked at it."""

    was_read = False

    def __iter__(self) -> Iterator[Any]:
        self.was_read = True
        return iter(())


class _Availability:
    """Which resources are available. It notes whether the rule has listed them all."""

    was_listed = False

    def __init__(self, budgets: Sequence[fmpq], gone: Sequence[int]) -> None:
        self._budgets, self._gone = budgets, gone

    def __getitem__(self, i: int) -> bool:
        return i not in self._gone and bool(self._budgets[i])

    def __iter__(self) -> Iterator[bool]:
        self.was_listed = True
        return map(self.__getitem__, range(len(self._budgets)))


class Asker:
    """Asks a rule. Its first answer at each early arrival gets the referee's full scrutiny."""

    def __init__(self, algorithm: Algorithm, guard: Guard) -> None:
        self._referee, self._guard, self._times = algorithm.referee, guard, set[int]()

    def __call__(self, facts: Facts) -> Lottery:
        time = len(facts.rows)
        if self._guard.due():
            self._guard.watch(f"asking at arrival {time:,}")
        briefly = time in self._times or time > _EARLY
        self._times.add(time)
        try:
            return self._referee.lottery(facts, briefly=briefly)
        except BadInput:
            try:
                self._referee.ask(facts)
            except BadInput:
                raise PerhapsUnreachable from None
            raise  # the answer is legal, and so the rule was caught drawing at random


def hull(cells: Sequence[Cell]) -> Cell:
    """Return the least cell that holds all of these."""
    if len(cells) == 1:
        return cells[0]
    return tuple([tuple(map(min, *rows)) for rows in zip(*cells, strict=True)])


def merged(leaves: Sequence[tuple[Cell, T]], key: Callable[[T], Hashable]) -> list[tuple[Cell, T]]:
    """Return a partition of a cell with the same answers, in fewer cells where that is simple.

    If the hull of an answer's cells meets no other answer's, it holds just that answer.
    """
    classes: dict[Hashable, list[tuple[Cell, T]]] = {}
    for leaf in leaves:
        classes.setdefault(key(leaf[1]), []).append(leaf)
    hulls = [(hull([cell for cell, _ in like]), like) for like in classes.values()]
    found = []
    for cell, like in hulls:
        apart = len(like) > 1 and all(_apart(cell, other) for other, x in hulls if x is not like)
        found += [(cell, like[0][1])] if apart else like
    return found


def _apart(first: Cell, second: Cell) -> bool:
    return any(
        bound and bound * second[j][i] >= 1
        for i, row in enumerate(first)
        for j, bound in enumerate(row)
        if i != j
    )


def worths_of_rule(nu: AnyInstance, algorithm: Algorithm, guard: Guard) -> list[Row] | None:
    """Return worths with which a score makes all of the rule's choices, or None if none are found.

    The rule is asked on all seeds, and for each set of used-up resources that it can tell apart.
    """
    if algorithm.remember is not None or algorithm.knows_budgets:
        return None
    ask, history, rows, seen = Asker(algorithm, guard), UnreadHistory(), [], set[int]()
    for t, edges in enumerate(nu.marginals):
        questions = _Questions(nu, algorithm, t, ask, history)
        worth = questions.worths()
        if not questions.all_fit(worth, seen & {*edges}, guard):
            return None
        if questions.sees_all and not questions.all_fit(worth, seen, guard):
            return None
        numbers = whole([worth.get(i, ZERO) for i in nu.edges[t]])[0]
        common = gcd(*numbers) or 1
        rows.append({i: x // common for i, x in zip(nu.edges[t], numbers, strict=True)})
        seen.update(edges)
    return rows


class _Questions:
    """A rule's answers at one arrival, by the set of resources that earlier ones have used up."""

    def __init__(
        self, nu: AnyInstance, algorithm: Algorithm, t: int, ask: Asker, history: UnreadHistory
    ) -> None:
        self._nu, self._t, self._ask, self._history = nu, t, ask, history
        self._near, self._explorer = list(nu.marginals[t]), Explorer()
        seeds = self._explorer.seeds(nu.n)
        self._facts = facts_for(nu, algorithm, seeds, nu.marginals[: t + 1], (), (), history)
        self.sees_all = False
        """Whether the rule has looked at the availability of any resource but the neighbours."""
        self._first = self._answers(())
        self._fitting: set[tuple[int, ...]] = set()

    def worths(self) -> dict[int, fmpq]:
        """Return the only worths that can fit the choices when nothing is used up."""
        winners = [i for i in self._near if any(i in lottery for _, lottery in self._first)]
        if not winners:
            return {}
        bounds = [leaf for leaf, lottery in self._first if winners[0] in lottery]
        return {
            j: min([x.get(j, ZERO) for x in bounds]) if j != winners[0] else ONE for j in winners
        }

    def all_fit(self, worth: dict[int, fmpq], resources: set[int], guard: Guard) -> bool:
        """Return whether the rule goes by these worths, whichever of the resources are used up."""
        sizes = range(min(self._t, len(resources)) + 1)
        if not guard.allows(sum([capped(comb(len(resources), k)) for k in sizes]) * _ASK_SECONDS):
            return False
        for gone in (x for size in sizes for x in combinations(sorted(resources), size)):
            if gone not in self._fitting:
                options = [i for i in self._near if i not in gone and self._nu.b[i]]
                leaves = self._answers(gone) if gone else self._first
                if self._history.was_read or not all(_fits(*x, options, worth) for x in leaves):
                    return False
                self._fitting.add(gone)
        return True

    def _answers(self, gone: Sequence[int]) -> list[tuple[dict[int, fmpq], Lottery]]:
        """Return the answer on each cell, with the bounds of the chosen seed over the others."""
        available: Any = _Availability(self._nu.b, gone)
        facts = self._facts._replace(available=available)
        leaves, places = [], self._explorer.places
        for cell, lottery in self._explorer.explore(partial(self._ask, facts)):
            i = next(iter(lottery))
            row = cell[places[i]] if i is not None and places.get(i, len(cell)) < len(cell) else ()
            leaves.append((dict(zip(places, row, strict=False)), lottery))
        self.sees_all |= available.was_listed
        return leaves


def _fits(
    bounds: dict[int, fmpq], lottery: Lottery, options: list[int], worth: dict[int, fmpq]
) -> bool:
    """Return whether a score with these worths gives this answer on the whole of a cell."""
    if not (rivals := [i for i in options if worth.get(i)]):
        return list(lottery) == [options[0] if options else None]
    if len(lottery) > 1 or (i := next(iter(lottery))) not in rivals:
        return False
    return all(bounds.get(j, ZERO) * worth[i] >= worth[j] for j in rivals if j != i)
