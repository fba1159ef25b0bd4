"""A finite ladder, reduced to the numbers on which its values depend."""

from dataclasses import dataclass, field
from functools import cached_property
from math import prod

from flint import fmpq

from matchproof.algorithms.perturbations import FORMS, Perturbation, perturbation_of
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.ladders.curve import Curve
from matchproof.errors import NotApplicable

PAPER = perturbation_of("exp:1")


def built_in(perturbation: object) -> Perturbation:
    """Return the perturbation for a text, or the paper's for None. A function is refused."""
    g = PAPER if perturbation is None else perturbation_of(perturbation)
    if g.function is not None:
        raise NotApplicable(
            f"the perturbation {g.name} is a function, and a ladder needs a built-in one: {FORMS}"
        )
    return g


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
    """Each sure resource's weight and number of closing arrivals, in the order of their listing;
    empty if all have n or more."""
    listed_later: tuple[int, ...] = ()
    """For each weight, how many are listed after the long shot and lose ties; empty for none."""
    has_worthless: bool = field(default=False, compare=False)
    """Whether resources of weight 0 were passed over. They would tie with a seed of 0."""
    g: Perturbation = PAPER

    @cached_property
    def curve(self) -> Curve:
        """The law of a seed, if g has no steps."""
        if self.g.beta is None:
            raise NotApplicable(f"the perturbation {self.g.name} has steps, and no density")
        return Curve(self.g.beta)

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
