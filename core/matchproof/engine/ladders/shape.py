"""A finite ladder, reduced to the numbers on which its values depend."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO


@dataclass(frozen=True)
class FiniteLadder:
    """``sizes[i]`` sure resources of weight ``weights[i]``, and a long shot of weight 1/p.

    Weights are positive and fall. The long shot has probability ``p * bids[t]`` at arrival t, and
    bids are positive and never rise. With p = 0 it is an Adwords budget that never runs out.
    """

    weights: tuple[fmpq, ...]
    sizes: tuple[int, ...]
    bids: tuple[fmpq, ...]
    p: fmpq
    reaches: tuple[tuple[fmpq, int], ...] = ()
    """Each sure resource's weight and number of closing arrivals; empty if all have n or more."""

    @property
    def n(self) -> int:
        """The number of sure resources."""
        return sum(self.sizes)

    @property
    def sure_weight(self) -> fmpq:
        """What the sure resources earn together."""
        return sum((r * size for r, size in zip(self.weights, self.sizes, strict=True)), ZERO)

    @cached_property
    def gain_bound(self) -> fmpq:
        """A number that the long shot's gain never exceeds."""
        total = sum(self.bids, ZERO)
        return total if self.p * total <= 1 else 1 / self.p

    @property
    def best_gain(self) -> fmpq:
        """The long shot's expected reward if it gets every arrival that it can."""
        if self.p == 0:
            return self.gain_bound
        return (1 - prod((1 - self.p * bid for bid in self.bids), start=ONE)) / self.p
