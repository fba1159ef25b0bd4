"""Any algorithm's value for given seeds, by asking it in each state of budgets and memory."""

from collections.abc import Callable, Hashable, Sequence
from math import lcm
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.numbers import ZERO
from matchproof.engine.definitions.steps import Left, bit_law, steps
from matchproof.engine.limits import Guard
from matchproof.engine.online import layers
from matchproof.model import AnyInstance, Instance

SHORT = 32
"""Up to this many arrivals, fractions stay short enough to be reduced at every step."""


class _RuleState:
    """Budgets and a memory. With a key, it is equal to every state of that key."""

    __slots__ = ("key", "left", "memory")

    def __init__(self, left: Left, memory: Hashable, key: Hashable) -> None:
        self.left, self.memory, self.key = left, memory, key

    def __hash__(self) -> int:
        return id(self) if self.key is None else hash(self.key)

    def __eq__(self, other: Any) -> bool:
        return self is other or (self.key is not None and self.key == other.key)


def value(
    nu: AnyInstance, algorithm: Algorithm, seeds: Sequence[Any] = (), *, guard: Guard | None = None
) -> fmpq:
    """Return the expected reward with these seeds."""
    parts = (q * layers.value(_program(nu, algorithm, seeds, s), guard) for s, q in bit_law(nu))
    return sum(parts, ZERO)


def _program(
    nu: AnyInstance, algorithm: Algorithm, seeds: Sequence[Any], bits: Sequence[int]
) -> layers.LayeredProgram:
    # Clearing each arrival's denominators spares long runs a long gcd in every sum.
    scales = [1] * nu.m
    if nu.m > SHORT and isinstance(nu, Instance) and not nu.is_in_p:
        scales = [lcm(*[int(p.q) for p in row.values()]) for row in nu.edges]
    merges = algorithm.is_score or algorithm.remember is not None  # histories never meet again
    # A fraction is slow to hash, so states are told apart by a cheaper image of their budgets.
    image: Callable[[fmpq], Hashable] = bool if isinstance(nu, Instance) else str

    def moves(t: int, state: _RuleState) -> tuple[fmpq, list[tuple[Hashable, fmpq]]]:
        gain = ZERO
        onward: list[tuple[Hashable, fmpq]] = []
        for step in steps(nu, algorithm, seeds, t, state.left, state.memory, bits[t]):
            chance = step.chance * scales[t]
            gain += chance * step.reward
            key = (tuple(map(image, step.left)), step.memory) if merges else None
            onward.append((_RuleState(step.left, step.memory, key), chance))
        return gain, onward

    first = _RuleState(nu.b, algorithm.memory, None)
    return layers.LayeredProgram(first, scales, moves, 500 + 24 * nu.n, merges)
