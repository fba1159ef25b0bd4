"""A program that carries the chance of each state from one arrival to the next.

Once it has run for a while, the layers ahead are counted if that can be done, and else scouted by
random walks. The work is refused as soon as a lower bound on it passes a limit.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from math import inf
from random import Random
from statistics import median_low
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.engine.graph import product
from matchproof.engine.limits import Guard, capped

_FIRST_SCOUTING, _CENSUS_SECONDS = 0.7, 1.0
_FEWEST_WALKS = 300
_BRANCHING_WALKS, _BRANCHING_LAYERS = 15, 100


class LayeredProgram(NamedTuple):
    first: Hashable
    scales: Sequence[int]
    """For each arrival, what its chances and rewards have been multiplied by."""
    moves: Callable[[int, Any], tuple[Any, Sequence[tuple[Hashable, Any]]]]
    """For an arrival and a state: the expected reward, and each next state with its chance."""
    state_bytes: float
    merges: bool = True
    census: Callable[[], Iterator[int]] | None = None
    """Yields the size of each layer after the first."""


def value(program: LayeredProgram, guard: Guard | None) -> fmpq:
    """Return the expected reward."""
    layer: dict[Hashable, Any] = {program.first: 1}
    earned: Any = 0
    moves, count, unwatched, bits = program.moves, 0, 0, 0
    start, due = guard.spent() if guard else 0, _FIRST_SCOUTING
    for t, scale in enumerate(program.scales):
        after: dict[Hashable, Any] = {}
        earned, bits = earned * scale, bits + (scale - 1).bit_length()
        for state, mass in layer.items():
            gain, onward = moves(t, state)
            if gain:
                earned += mass * gain
            for following, chance in onward:
                before = after.get(following)
                after[following] = mass * chance if before is None else before + mass * chance
            count, unwatched = count + 1, unwatched + len(onward)
            if guard is not None and unwatched >= 256:
                size, unwatched = program.state_bytes + bits / 7, 0
                stage = f"arrival {t + 1:,}, {len(after):,} states"
                guard.watch(stage, 0, (len(layer) + len(after)) * size)
                if (spent := guard.spent() - start) > due and program.census is not None:
                    _forecast(program.census(), count, spent / count, size, guard)
                    due = inf
                elif spent > due:
                    sizes = list(_scouted(program, t, list(layer), count // 2))
                    ahead = sum(sizes) * spent / count
                    guard.require_at_least(start + spent + ahead, max([0, *sizes]) * size)
                    start, due = guard.spent() - spent, 3 * spent
        layer = after
    total: fmpq = fmpq(1, product(program.scales)) * earned
    return total


def _forecast(sizes: Iterator[int], done: int, seconds: float, size: float, guard: Guard) -> None:
    """Refuse layers of these sizes if they are too much. A count that ends soon is finished."""
    start, states, widest = guard.spent(), -done, 0
    for count in sizes:
        states, widest = states + count, max(widest, count)
        guard.watch("counting the states")
        if guard.spent() > start + _CENSUS_SECONDS:
            guard.require_at_least(start + states * seconds, widest * size)
    guard.require(guard.spent() + states * seconds, widest * size)


def _scouted(program: LayeredProgram, t: int, layer: list[Hashable], steps: int) -> Iterator[float]:
    """Yield lower estimates of the later layers' sizes, from about that many random steps."""
    draw, remaining = Random(0), len(program.scales) - t - 1
    if not program.merges:
        # The mean of a walk's product of branches is the growth. A median is below twice that.
        walks = [(state, 1.0) for state in draw.choices(layer, k=_BRANCHING_WALKS)]
        for k in range(remaining):
            if k < _BRANCHING_LAYERS:
                ways = [(program.moves(t + k, state)[1], growth) for state, growth in walks]
                walks = [(draw.choice(on)[0], capped(x * len(on))) for on, x in ways]
            yield len(layer) * max(1, median_low([growth for _, growth in walks]) / 2)
        return
    count = min(4 * len(layer), max(_FEWEST_WALKS, steps // max(1, remaining)))
    states = draw.choices(layer, k=count)
    for k in range(min(remaining, steps // count)):
        states = [draw.choice(program.moves(t + k, state)[1])[0] for state in states]
        met = Counter(Counter(states).values())
        # Chao's estimate of the states not met is too low on average; halving it covers noise.
        yield met.total() + met[1] * (met[1] - 1) / (2 * (met[2] + 1)) / 2
