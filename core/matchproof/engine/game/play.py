"""What an online algorithm earns on every prefix of the tree at once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.game.tree import Option, Prefix, PrefixTree
from matchproof.model import symmetry
from matchproof.model.symmetry import Arrival, Cells

Moves = Mapping[Prefix, Mapping[int, Mapping[int, fmpq]]]
"""For a prefix and the free resources, the chance of each option by its place; what is left of 1
passes the arrival by. Where there is no entry, the move is to a best option, drawn uniformly."""

Law = Mapping[int, fmpq]


def entering(prefix: Prefix, free: int) -> tuple[tuple[int, fmpq], ...]:
    """Return the law of the free resources at the last arrival, given them after the one before."""
    return symmetry.spread((prefix.before or prefix).cells, prefix.cells, free, prefix.watched)


def leaving(prefix: Prefix, free: int, option: Option | None) -> Iterator[tuple[int, fmpq]]:
    """Yield the free resources after the move, with their chances."""
    if option is None or not prefix.later >> option.place & 1:
        yield free & prefix.later, ONE
        return
    yield (free ^ 1 << option.place) & prefix.later, option.chance
    if option.chance != 1:
        yield free & prefix.later, 1 - option.chance


class Play:
    """Runs algorithms on one tree."""

    def __init__(self, tree: PrefixTree, report: Callable[[], None]) -> None:
        self.tree, self._report = tree, report
        self._last: dict[tuple[Cells, Arrival, int], fmpq] = {}

    def last_gain(self, prefix: Prefix, free: int) -> fmpq:
        """Return the gain of a best option, which is the move when no arrival can follow. ``free``
        is the set after the arrival before."""
        key = (prefix.before or prefix).cells, prefix.arrival, free
        if (gain := self._last.get(key)) is None:
            gain = ZERO
            for now, chance in entering(prefix, free):
                gain += chance * max((o.gain for o in self.tree.options(prefix, now)), default=0)
            self._last[key] = gain
        return gain

    def rewards(self, moves: Moves) -> dict[Prefix, fmpq]:
        """Return the expected reward on each prefix."""
        root = self.tree.root
        earned, stack = {root: ZERO}, list[tuple[Prefix, Law]]([(root, {root.later: ONE})])
        while stack:
            self._report()
            before, law = stack.pop()
            for prefix in before.following.values():
                if prefix.following:
                    gain, after = self._step(prefix, law, moves.get(prefix, {}))
                    stack.append((prefix, after))
                else:
                    gain = sum((q * self.last_gain(prefix, free) for free, q in law.items()), ZERO)
                earned[prefix] = earned[before] + gain
        return earned

    def _step(self, prefix: Prefix, law: Law, moves: Mapping[int, Law]) -> tuple[fmpq, Law]:
        now: dict[int, fmpq] = defaultdict(fmpq)
        for earlier, mass in law.items():
            for free, chance in entering(prefix, earlier):
                now[free] += mass * chance
        gain, after = ZERO, defaultdict[int, fmpq](fmpq)
        for free, mass in now.items():
            options = {option.place: option for option in self.tree.options(prefix, free)}
            lottery = moves[free] if free in moves else _to_the_best(list(options.values()))
            picks: list[tuple[Option | None, fmpq]] = [(options[k], q) for k, q in lottery.items()]
            if passed := 1 - sum(lottery.values(), ZERO):
                picks.append((None, passed))
            for option, picked in picks:
                gain += mass * picked * option.gain if option else 0
                for left, chance in leaving(prefix, free, option):
                    after[left] += mass * picked * chance
        return gain, after


def _to_the_best(options: list[Option]) -> Law:
    most = max((option.gain for option in options), default=ZERO)
    best = [option for option in options if option.gain == most]
    total = sum(option.alike for option in best)
    return {option.place: fmpq(option.alike, total) for option in best}
