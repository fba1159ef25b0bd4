"""The game as a linear program, solved on ever more instances until the rest need no attention.

Its variables are the ratio, the chance of each move at each prefix and set of free resources, the
chance of each set after a prefix, and the reward so far. Each instance has a row, which asks for
the ratio times its benchmark. The prices of those rows are the hardest distribution.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from heapq import nsmallest
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.game.play import Moves, Play, entering, leaving
from matchproof.engine.game.tree import Option, Prefix
from matchproof.engine.linear.program import LinearProgram
from matchproof.engine.linear.simplex import maximise
from matchproof.errors import Undecided

_LEAST_ADDED = 64
_BONUS = fmpq(1, 10**6)
"""For each reward. Without it the moves are needlessly bad where the chosen instances have room,
and fail on ever more of the others. The distribution always comes from a program without it."""


class Equilibrium(NamedTuple):
    """The moves earn ``ratio`` on every instance, and none earn more on the distribution."""

    ratio: fmpq
    moves: Moves
    chances: Mapping[Prefix, fmpq]


def solve(play: Play, benchmarks: Mapping[Prefix, fmpq], report: Callable[[], None]) -> Equilibrium:
    """Return the equilibrium for the instances with these benchmarks, all above 0."""
    chosen: dict[Prefix, fmpq] = {}
    found, bonus, program = Equilibrium(ZERO, {}, {}), _BONUS, None
    while True:
        earned = play.rewards(found.moves)
        ratios = {nu: earned[nu] / benchmark for nu, benchmark in benchmarks.items()}
        short = [nu for nu, ratio in ratios.items() if ratio < found.ratio]
        if any(nu in chosen for nu in short):
            raise Undecided("the game's algorithm failed its exact check; please report this")
        if short or program is None:
            # The instances that come closest to falling short are the likeliest to do so next.
            count = max(_LEAST_ADDED, min(2 * len(short), len(chosen)))
            others = (nu for nu in ratios if nu not in chosen)
            chosen |= {nu: benchmarks[nu] for nu in nsmallest(count, others, ratios.__getitem__)}
            program = _Restricted(play, chosen, report)
        elif (plain := program.solve(ZERO) if bonus else found).ratio == found.ratio:
            return plain._replace(moves=found.moves)
        else:
            bonus = ZERO  # it was bought with some of the ratio
        found = program.solve(bonus)


class _Restricted:
    """The program for some of the instances. Rewards are in units of the largest benchmark.

    A row lets less flow out than came in. That gives up what is lost, which is never better than
    scaling the moves up, so the maximum is the same as with equations.
    """

    def __init__(self, play: Play, benchmarks: Mapping[Prefix, fmpq], report: Callable[[], None]):
        self._play, self._report, self._instances = play, report, list(benchmarks)
        self._unit = max(benchmarks.values())
        self._rows: dict[Hashable, int] = {}
        self._columns: list[dict[int, fmpq]] = []
        self._moves: dict[int, tuple[Prefix, int, Option | None]] = {}
        self._column((("instance", nu), value / self._unit) for nu, value in benchmarks.items())
        following: dict[Prefix, dict[Prefix, None]] = defaultdict(dict)
        for nu in benchmarks:
            for prefix in nu.path():
                following[prefix.before or prefix][prefix] = None
        root = play.tree.root
        self._start = self._row(("after", root, root.later))
        stack = [(root, [root.later])]
        while stack:
            before, sets = stack.pop()
            longer = list(following[before])
            self._join(before, sets, longer, before in benchmarks)
            stack += [(prefix, self._decide(prefix, sets)) for prefix in longer if prefix.following]

    def _row(self, key: Hashable) -> int:
        return self._rows.setdefault(key, len(self._rows))

    def _column(self, entries: Iterable[tuple[Hashable, fmpq]]) -> None:
        self._report()
        self._columns.append({self._row(key): x for key, x in entries if x})

    def _join(self, before: Prefix, sets: list[int], longer: list[Prefix], ends: bool) -> None:
        """Hand the law of the free resources, and the reward, on to each longer prefix."""
        for free in sets:
            entries: list[tuple[Hashable, fmpq]] = [(("after", before, free), ONE)]
            for prefix in longer:
                if prefix.following:
                    entries += [(("at", prefix, now), -q) for now, q in entering(prefix, free)]
                else:
                    gain = self._play.last_gain(prefix, free) / self._unit
                    entries.append((("instance", prefix), -gain))
            self._column(entries)
        users = [("reward" if prefix.following else "instance", prefix) for prefix in longer]
        users += [("instance", before)] * ends
        self._column([(("reward", before), ONE), *((key, -ONE) for key in users)])

    def _decide(self, prefix: Prefix, sets: list[int]) -> list[int]:
        """Add the moves at the prefix's last arrival, and return the sets that they can leave."""
        reached: dict[int, None] = {}
        for free in dict.fromkeys(now for old in sets for now, _ in entering(prefix, old)):
            for option in (*self._play.tree.options(prefix, free), None):
                law = dict(leaving(prefix, free, option))
                reached |= dict.fromkeys(law)
                self._moves[len(self._columns)] = prefix, free, option
                entries: list[tuple[Hashable, fmpq]] = [(("at", prefix, free), ONE)]
                entries += [(("after", prefix, left), -q) for left, q in law.items()]
                entries.append((("reward", prefix), -option.gain / self._unit if option else ZERO))
                self._column(entries)
        return list(reached)

    def solve(self, bonus: fmpq) -> Equilibrium:
        """Return the equilibrium, or with a ``bonus`` only moves and a ratio that they earn."""
        gains = [ONE, *[ZERO] * (len(self._columns) - 1)]
        for j, (_, _, option) in self._moves.items():
            gains[j] = bonus * option.gain / self._unit if option else ZERO
        limits = [ONE if i == self._start else ZERO for i in range(len(self._rows))]
        best = maximise(LinearProgram(gains, self._columns, limits), self._report)
        flows: dict[tuple[Prefix, int], dict[int | None, fmpq]] = defaultdict(dict)
        for j, (prefix, free, option) in self._moves.items():
            if j in best.point:
                flows[prefix, free][option.place if option else None] = best.point[j]
        moves: dict[Prefix, dict[int, dict[int, fmpq]]] = {}
        for (prefix, free), flow in flows.items():
            total = sum(flow.values(), ZERO)
            lottery = {place: x / total for place, x in flow.items() if place is not None}
            moves.setdefault(prefix, {})[free] = lottery
        rows = {nu: self._rows["instance", nu] for nu in self._instances}
        prices = {nu: best.prices[i] for nu, i in rows.items() if i in best.prices}
        total = sum(prices.values(), ZERO)
        chances = {nu: y / total for nu, y in prices.items()}
        return Equilibrium(best.point.get(0, ZERO), moves, chances)
