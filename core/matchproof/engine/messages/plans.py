"""Whether messages serve an instance, what they cost, and the arithmetic that meets a width."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate
from math import inf
from typing import Any

from flint import arb, fmpq

from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.graph import Row, bits_of
from matchproof.engine.limits import Guard, Plan, capped
from matchproof.engine.messages import polynomials, recursion, schedule
from matchproof.engine.messages.continuous import Continuous
from matchproof.engine.messages.recursion import Functions, Problem
from matchproof.engine.scores import Scores

METHOD = "messages"
FEW_CYCLES = 4
"""With more cycles, messages are tried only on a sparse graph."""

Edge = tuple[int, int]
"""An arrival and a resource."""

_MOST_SEEDS, _MOST_ENTRIES = 6, 10**6
"""A product has at most this many seeds, and as a table at most this many entries."""
_STEPS_PER_EDGE = 100
_ALWAYS_EXACT = 16
"""With more resources, exact polynomials are given up after an allowance of work."""
_ALLOWANCE, _STEP_BYTES, _RANKING_SPEED = 3e8, 3_000, 15
"""The work counts in bytes of results, and each step as that many more. Ranking never rescales a
polynomial, so its bytes cost less."""
_SPARE_BITS, _GUARD_BITS = 12, 64


class _TooLong(Exception):
    """Exact polynomials have used up their allowance."""


class Messages:
    """The work for one score on one connected graph. Make it with `Messages.of`."""

    def __init__(self, scores: Scores, guard: Guard) -> None:
        self._scores, self._guard = scores, guard
        g = scores.algorithm.g
        self._beta, self._law = scores.algorithm.beta, g.law() if g else {ONE: ONE}
        self._ranks = all(x <= 1 for row in scores.worth for x in row.values())
        if self._beta is not None and self._ranks:
            self._beta = ZERO  # only the order of the seeds matters, and any density gives it
        self._problems: list[tuple[Problem, dict[tuple[int, int], tuple[Edge, fmpq]]]] = []
        """Each problem, and the share of each of its matches in the result for an edge."""
        self._memory, self._allowance, self._stage = 0.0, inf, "messages"
        self._start, self._share = 0.0, 1.0
        """When the current run began, and the part of it that is done after the current arrival."""

    @staticmethod
    def of(scores: Scores, guard: Guard, *, successes: bool) -> Messages | None:
        """Return the work for the chance that each edge succeeds, or else that it is tried. Return
        None if there is a discount or a budget, or if the graph is too far from a forest."""
        graph = scores.graph
        if scores.algorithm.discount is not None or graph.adwords or {*graph.b} != {1}:
            return None
        if graph.cycles > FEW_CYCLES and 2 * graph.edges > graph.n * graph.m:
            return None
        found = Messages(scores, guard)
        heights, forest = len(found._law), graph.cycles == 0
        seeds = max([k for k in range(_MOST_SEEDS + 1) if heights**k <= _MOST_ENTRIES])
        if not forest:
            guard.require(0, graph.n * graph.m / 8)
        for worth, success, shares in _problems(scores, successes):
            needs = schedule.Schedule(worth, success, forest=forest)
            steps = _STEPS_PER_EDGE * sum(map(len, worth))
            if not needs.fill(max(1, seeds), steps, found._look):
                return None
            found._problems.append((Problem(worth, success, needs), shares))
        return found

    @property
    def is_tree_like(self) -> bool:
        """Whether every message is for a single resource."""
        return all({*x} <= {0, 1} for problem, _ in self._problems for x in problem.schedule.steps)

    def seconds(self, width: fmpq) -> float:
        """Return a forecast. With continuous seeds it is low, as the pieces are not foreseen."""
        return sum([sum(self._costs(problem, width)) for problem, _ in self._problems])

    def plan(self, width: fmpq) -> Plan:
        """Return the plan for the expected reward, if this is the work for successes."""
        graph = self._scores.graph
        most = fmpq(sum([graph.r[i] for row in graph.rows for i in row]), graph.unit)
        each = width / 2 / (1 + most)

        def run() -> Enclosure:
            low = high = ZERO
            for (_, i), chance in self.chances(each).items():
                low, high = low + chance.lo * graph.r[i], high + chance.hi * graph.r[i]
            return Enclosure(low / graph.unit, high / graph.unit, METHOD).rounded(width / 2)

        return Plan(self.seconds(each), 0, run, at_least=self._beta is not None)

    def chances(self, width: fmpq) -> dict[Edge, Enclosure]:
        """Return the chance for each edge, exactly or to within ``width``."""
        if self._beta is None and isinstance(next(iter(self._law)), fmpq):
            return self._run(self._steps(fmpq), width)
        if self._beta == 0:
            if self._scores.graph.n > _ALWAYS_EXACT:
                self._allowance = _ALLOWANCE
            with suppress(_TooLong):
                return self._run(Continuous(polynomials.Exact(self._spend), self._spend), width)
        self._allowance, bits = inf, _bits(width) + _SPARE_BITS
        while True:
            with precision(bits + _GUARD_BITS):
                if self._beta is None:
                    found = self._run(self._steps(arb), width)
                else:
                    balls = polynomials.Balls(self._beta, bits, self._spend)
                    found = self._run(Continuous(balls, self._spend), width)
            widest = max([x.width for x in found.values()], default=ZERO)
            if widest <= width:
                return found
            bits += _bits(width / widest) + _SPARE_BITS

    def _steps(self, number: Callable[[fmpq], Any]) -> Functions[Any]:
        from matchproof.engine.messages.steps import Steps

        return Steps(self._law, number, self._spend)

    def _run(self, functions: Functions[Any], width: fmpq) -> dict[Edge, Enclosure]:
        done = list(accumulate([x for p, _ in self._problems for x in self._costs(p, width)]))
        self._start, arrivals = self._guard.spent(), enumerate(done, 1)

        def watch(memory: float) -> None:
            (count, cost), self._memory = next(arrivals), memory
            self._stage = f"messages, arrival {count:,} of {len(done):,}"
            self._share = cost / done[-1] if cost else 1
            self._look()

        found: dict[Edge, Any] = {}
        for problem, shares in self._problems:
            chances = recursion.match_chances(problem, functions, watch)
            for (t, i), (edge, share) in shares.items():
                found[edge] = found.get(edge, 0) + chances[t][i] * share
        return {edge: _enclosed(x) for edge, x in found.items()}

    def _costs(self, problem: Problem, width: fmpq) -> list[float]:
        """Return the forecast seconds of each arrival."""
        if self._beta is None:
            heights = len(self._law)
            return schedule.totals(
                problem.schedule.steps, lambda k: (k + 1) * (1e-5 + 1e-6 * heights**k)
            )
        each = 5e-5 if self._beta == 0 else 2e-4 * (capped(_bits(width)) / 60) ** 2
        return schedule.totals(problem.schedule.steps, lambda k: each * 5 ** max(0, k - 1))

    def _spend(self, size: float) -> None:
        self._allowance -= size / (_RANKING_SPEED if self._ranks else 1) + _STEP_BYTES
        if self._allowance < 0:
            raise _TooLong
        self._look()

    def _look(self) -> None:
        if (guard := self._guard).due():
            if self._allowance < inf and not guard.allows(4 * guard.spent()):
                raise _TooLong
            # The pace so far counts only once a tenth of the time is gone, and then by half.
            spent = guard.spent() - self._start
            if self._allowance == inf and self._share < 1 / 2 and not guard.allows(10 * spent):
                guard.require_at_least(self._start + spent / self._share / 2)
            guard.watch(self._stage, memory=self._memory)


def _problems(
    scores: Scores, successes: bool
) -> Iterator[tuple[Sequence[Row], list[dict[int, fmpq]], dict[Edge, tuple[Edge, fmpq]]]]:
    """Yield worths and chances of success, with each match's share in the result for an edge."""
    graph, total = scores.graph, sum(scores.graph.law.values())
    for bits, weight in graph.law.items():
        on = bits_of(bits, graph.m)
        success = [
            {i: fmpq(a, d) for i, a in row.items() if a and can}
            for row, d, can in zip(graph.rows, graph.d, on, strict=True)
        ]
        counted: Sequence[Iterable[int]] = success if successes else graph.rows
        shares = {
            (t, i): ((t, i), fmpq(weight, total) * (success[t][i] if successes else 1))
            for t, row in enumerate(counted)
            for i in row
        }
        if not scores.algorithm.offers_used_up:
            yield scores.worth, success, shares
        elif not successes:
            yield scores.worth, [{} for _ in success], shares
        else:  # the choices ignore what is used up, so each resource has a problem of its own
            for i, column in enumerate(graph.columns()):
                times = [t for t in column if on[t]]
                own = {(k, i): shares[t, i] for k, t in enumerate(times)}
                yield [scores.worth[t] for t in times], [{i: success[t][i]} for t in times], own


def _bits(width: fmpq) -> int:
    return int((1 / width).ceil().bit_length())


def _enclosed(chance: Any) -> Enclosure:
    if isinstance(chance, fmpq):
        return Enclosure(chance, chance, METHOD)
    ball = Enclosure.of_ball(chance)
    return Enclosure(max(ball.lo, ZERO), min(ball.hi, ONE), METHOD)
