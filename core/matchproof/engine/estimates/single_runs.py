"""Runs of a rule that is a function of a view, drawn at random one at a time."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from random import Random
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from matchproof.algorithms import Algorithm, Match
from matchproof.algorithms.calls import computed_number
from matchproof.base.numbers import ZERO
from matchproof.engine.definitions.steps import Offer, as_match, attempt, bit_law, facts_for
from matchproof.engine.estimates.payments import Payments
from matchproof.engine.limits import Guard
from matchproof.model import AnyInstance

_WATCHED_STATES = 200
_TRIAL_SECONDS = 0.02


class SingleRuns:
    """Draws payments, in units of the most that a run can be paid."""

    batch, is_sure = 16, False

    def __init__(
        self, nu: AnyInstance, algorithm: Algorithm, paid: Payments, guard: Guard, shuffled: bool
    ) -> None:
        self._nu, self._algorithm, self._paid, self._guard = nu, algorithm, paid, guard
        self._shuffled, self._law = shuffled, bit_law(nu)
        self._odds = [float(chance) for _, chance in self._law]
        self._each = 1e-6 * (sum(map(len, nu.edges)) + 10 * nu.n + 30 * nu.m) + 2e-5
        # Trial runs, which are not counted, show a kept draw, and a rule that is slow.
        draw = np.random.default_rng(0)
        for _ in range(1 + _WATCHED_STATES // (nu.m + 10)):
            self._run(draw, watched=True)
        start, runs = guard.spent(), 0
        while runs < 2 * self.batch and guard.spent() - start < _TRIAL_SECONDS:
            self._run(draw)
            runs += 1
        self.measured = (guard.spent() - start) / max(runs, 1)
        """The seconds that a trial run took."""

    def seconds(self, samples: float) -> float:
        """Return a forecast that reads no clock."""
        return samples * self._each

    def draw(self, size: int, draw: np.random.Generator) -> NDArray[Any]:
        """Return the payments of that many runs."""
        return np.array([self._run(draw) for _ in range(size)])

    def _draw_seeds(self, draw: np.random.Generator) -> Sequence[Any]:
        if (g := self._algorithm.g) is None:
            return ()
        if len(set(g.lengths)) == 1:
            return [g.heights[k] for k in draw.integers(len(g.heights), size=self._nu.n)]
        if g.heights:
            return [g.heights[k] for k in g.step_at(draw.random(self._nu.n))]
        return list(map(computed_number, g.at(draw.random(self._nu.n)).tolist()))

    def _run(self, draw: np.random.Generator, *, watched: bool = False) -> float:
        """Return one run's payment. No step takes longer on a larger instance."""
        nu, algorithm, referee = self._nu, self._algorithm, self._algorithm.referee
        # The rule's generator is not the one that decides its matches.
        coins, own = (Random(x) for x in draw.integers(2**63, size=2).tolist())
        ((bits, _),) = coins.choices(self._law, self._odds)
        order = draw.permutation(nu.m).tolist() if self._shuffled else range(nu.m)
        seeds, left, paid, memory = self._draw_seeds(draw), list(nu.b), ZERO, algorithm.memory
        last = [nu.m if x else -1 for x in left]
        rows: list[Mapping[int, fmpq]] = []
        history: list[Match] = []
        for time, t in enumerate(order[:_WATCHED_STATES] if watched else order):
            if time % 16 == 0:
                self._guard.watch("a run at a time")
            rows.append(nu.marginals[t])
            past = _SoFar(history) if algorithm.remember is None else memory
            facts = facts_for(
                nu, algorithm, seeds, _SoFar(rows), left, _Available(last, time), past, own
            )
            if watched:
                referee.watch_draws(facts)
            i, match = _drawn(list(referee.ask(facts).items()), coins), None
            if i is not None:
                chance, reward, spent = attempt(nu, t, i, left[i], bits[t])
                success = coins.random() < float(chance)
                paid += reward * (chance if self._paid.smoothed[i] else int(success))
                if success:
                    left[i] -= spent
                    last[i] = nu.m if left[i] else time
                match = as_match(nu, Offer(time, i, nu.marginals[t][i], success))
            if algorithm.remember is not None:
                memory = referee.remembered(facts, match)
            elif match is not None:
                history.append(match)
        return float(paid / (self._paid.most or 1))


class _SoFar(Sequence[Any]):
    """A list as it is now, whatever is appended later."""

    def __init__(self, items: list[Any]) -> None:
        self._items, self._places = items, range(len(items))

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, k: Any) -> Any:
        return self._items[: len(self)][k] if isinstance(k, slice) else self._items[self._places[k]]

    def __iter__(self) -> Iterator[Any]:
        return islice(self._items, len(self))


class _Available(Sequence[bool]):
    """Which resources are available at a time, given the last time at which each is."""

    def __init__(self, last: list[int], time: int) -> None:
        self._last, self._time = last, time

    def __len__(self) -> int:
        return len(self._last)

    def __getitem__(self, i: Any) -> Any:
        return self._last[i] >= self._time

    def __iter__(self) -> Iterator[bool]:
        return map(self._time.__le__, self._last)


def _drawn(ways: Sequence[tuple[Any, Any]], coins: Random) -> Any:
    if len(ways) == 1:
        return ways[0][0]
    return coins.choices(ways, [float(chance) for _, chance in ways])[0][0]
