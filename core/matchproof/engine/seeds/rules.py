"""A rule with continuous seeds, by one program over pairs of a seed cell and a state.

As for a score, a run's cell holds just what that run has found out, and the rule is asked once for
each state. Runs with different histories merge until the rule first looks at its history.
"""

from collections.abc import Hashable
from functools import cache, partial
from typing import NamedTuple

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ZERO
from matchproof.engine.definitions.steps import Left, Offer, as_match, bit_law, facts_for, outcomes
from matchproof.engine.limits import Guard
from matchproof.engine.seeds import answers, cells, integrals
from matchproof.engine.seeds.answers import Asker, PerhapsUnreachable, UnreadHistory
from matchproof.engine.seeds.cells import Cell
from matchproof.errors import BadInput
from matchproof.model import AnyInstance


class _ReadsHistory(Exception):
    """The rule has looked at the history that was withheld."""


class _LeftAndMemory(NamedTuple):
    left: Left
    memory: Hashable

    @property
    def key(self) -> Hashable:
        return repr(self.left), self.memory  # a fraction is slow to hash


Answer = tuple[fmpq, list[tuple[fmpq, _LeftAndMemory]]]
"""The expected reward at an arrival, and each next state with its chance."""


def _key(answer: Answer) -> Hashable:
    return str(answer[0]), *[(str(chance), state.key) for chance, state in answer[1]]


def value(nu: AnyInstance, algorithm: Algorithm, width: fmpq, guard: Guard) -> Enclosure:
    """Return the expected reward, or raise `PerhapsUnreachable`."""
    try:
        earned = _CellProgram(nu, algorithm, guard, forgets=algorithm.remember is None).earned()
    except _ReadsHistory:
        earned = _CellProgram(nu, algorithm, guard, forgets=False).earned()
    return integrals.expectation(earned, width, guard.watch, algorithm.beta or ZERO)


class _CellProgram:
    """Cells are known by their numbers."""

    def __init__(self, nu: AnyInstance, algorithm: Algorithm, guard: Guard, forgets: bool) -> None:
        self._nu, self._algorithm, self._guard = nu, algorithm, guard
        self._unread = UnreadHistory() if forgets else None
        self._ask, self._explorer = Asker(algorithm, guard), cells.Explorer(nu.n)
        self._seeds = self._explorer.seeds(nu.n)
        self._cells: list[Cell] = []
        self._numbers: dict[str, int] = {}
        self._both = cache(self._intersection)

    def earned(self) -> list[tuple[Cell, fmpq]]:
        """Return cells, and what is earned on each."""
        nu, earned = self._nu, dict[int, fmpq]()
        first, everywhere = _LeftAndMemory(nu.b, self._algorithm.memory), cells.everywhere(nu.n)
        for bits, chance in bit_law(nu):
            layer = {first.key: (first, {self._number(everywhere): chance})}
            for t in range(nu.m):
                after: dict[Hashable, tuple[_LeftAndMemory, dict[int, fmpq]]] = {}
                for state, masses in layer.values():
                    for leaf, (reward, onward) in self._answers(t, bits[t], state, list(masses)):
                        targets = [(q, after.setdefault(x.key, (x, {}))[1]) for q, x in onward]
                        for cell, mass in masses.items():
                            if (part := self._both(cell, leaf)) is None:
                                continue
                            if reward:
                                earned[part] = earned.get(part, ZERO) + mass * reward
                            for q, target in targets:
                                target[part] = target.get(part, ZERO) + mass * q
                        self._watch(t, len(earned), len(layer) + len(after))
                layer = {key: entry for key, entry in after.items() if entry[1]}
        return [(self._cells[k], reward) for k, reward in earned.items()] or [(everywhere, ZERO)]

    def _watch(self, t: int, earning: int, states: int) -> None:
        if (guard := self._guard).due():
            n = self._nu.n
            memory = len(self._cells) * 100 * n * n + states * (500 + 100 * (n + t))
            memory += 200 * self._both.cache_info().currsize
            guard.watch(f"arrival {t + 1:,}, {len(self._cells):,} cells", 0, memory)
            guard.require_at_least(guard.spent() + earning * 1e-6 * n**3)

    def _answers(
        self, t: int, bit: int, state: _LeftAndMemory, reached: list[int]
    ) -> list[tuple[int, Answer]]:
        """Return the rule's answers on a cell that holds all those on which the state comes up."""
        within = answers.hull([self._cells[k] for k in reached])
        leaves = list(self._explorer.explore(partial(self._answer, t, bit, state), within))
        return [(self._number(cell), answer) for cell, answer in answers.merged(leaves, _key)]

    def _answer(self, t: int, bit: int, state: _LeftAndMemory) -> Answer:
        nu, (left, memory), unread = self._nu, state, self._unread
        rows, available = nu.marginals[: t + 1], [x != 0 for x in left]
        known = memory if unread is None else unread
        facts = facts_for(nu, self._algorithm, self._seeds, rows, left, available, known)

        def following(after: Left, offer: Offer | None) -> _LeftAndMemory:
            if unread is not None or (t == nu.m - 1 and self._algorithm.remember is None):
                return _LeftAndMemory(after, ())
            try:
                return _LeftAndMemory(
                    after, self._algorithm.referee.remembered(facts, as_match(nu, offer))
                )
            except BadInput as error:
                if error.__cause__ is None:
                    raise
                raise PerhapsUnreachable from None

        try:
            lottery = self._ask(facts)
        finally:
            if unread is not None and unread.was_read:
                raise _ReadsHistory
        reward, onward = ZERO, []
        for i, picked in lottery.items():
            if i is None:
                onward.append((picked, following(left, None)))
                continue
            for chance, success, gain, after in outcomes(nu, t, i, left, bit):
                reward += picked * chance * gain
                onward.append((picked * chance, following(after, Offer(t, i, rows[t][i], success))))
        return reward, onward if t < nu.m - 1 else []

    def _number(self, cell: Cell) -> int:
        number = self._numbers.setdefault(repr(cell), len(self._cells))
        if number == len(self._cells):
            self._cells.append(cell)
        return number

    def _intersection(self, first: int, second: int) -> int | None:
        cell = cells.intersection(self._cells[first], self._cells[second])
        return None if cell is None else first if cell is self._cells[first] else self._number(cell)
