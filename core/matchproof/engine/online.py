"""An online algorithm's value for one seed, by a dynamic program over its states."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.engine.steps import Left, Step, bit_law, steps
from matchproof.model import AnyInstance
from matchproof.numbers import ZERO


def flow(
    nu: AnyInstance, algorithm: Algorithm, seed: Sequence[Any] = ()
) -> Iterator[tuple[fmpq, Step]]:
    """Yield every step out of every reachable state, with the chance that a run takes it."""
    for bits, chance in bit_law(nu):
        layer: dict[tuple[Left, Hashable], fmpq] = {(nu.b, ()): chance}
        for t in range(nu.m):
            after: dict[tuple[Left, Hashable], fmpq] = {}
            for (left, memory), reached in layer.items():
                for step in steps(nu, algorithm, seed, t, left, memory, bits[t]):
                    state, taken = (step.left, step.memory), reached * step.chance
                    after[state] = after.get(state, ZERO) + taken
                    yield taken, step
            layer = after


def value(nu: AnyInstance, algorithm: Algorithm, seed: Sequence[Any] = ()) -> fmpq:
    """Return the expected reward with this seed."""
    return sum((taken * step.reward for taken, step in flow(nu, algorithm, seed)), ZERO)
