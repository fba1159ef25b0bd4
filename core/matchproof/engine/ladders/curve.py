"""The law of a seed under g = 1 − e^(β(y − 1)), or under g = 1 − y, which stands for β = 0.

The variable is x = g/g(0) in [0, 1]. With G = 1 − e^(−β) it has the density H/(1 − G·x), where
H = G/β, and H = 1 for β = 0.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from flint import arb, fmpq

from matchproof.base.enclosure import Enclosure, precision, working_bits
from matchproof.base.numbers import ONE

SAFE_PART = fmpq(43, 50)
"""How much of the way to the density's pole an ellipse may go."""


@dataclass(frozen=True)
class Curve:
    """The law for one β. Every method works at the current precision of balls."""

    beta: fmpq

    def constants(self) -> tuple[arb, arb]:
        """Return G and H."""
        return _constants(self.beta, working_bits())

    def chance(self, x: arb) -> arb:
        """Return the chance of a seed below x, for x up to 1, and its continuation past that."""
        return -(-self.constants()[0] * x).log1p() / self.beta if self.beta else x

    def density(self, x: arb) -> arb:
        pole, height = self.constants()
        return height / (1 - pole * x)

    def quantile(self, chance: fmpq) -> arb:
        """Return the x that has this `chance`."""
        if not self.beta:
            return arb(chance)
        return -arb(-self.beta * chance).expm1() / self.constants()[0]

    @cached_property
    def clearance(self) -> fmpq:
        """A short fraction c ≤ 1/2, such that 1 + c is safely below the pole 1/G."""
        with precision(64):
            gap = Enclosure.of_ball(1 / arb(max(self.beta, ONE)).expm1()).lo * SAFE_PART
        return fmpq(1, int((1 / gap).ceil()))

    @cached_property
    def shortfalls(self) -> tuple[fmpq, ...]:
        """Where to cut a range that ends at 1, as distances from that end, the largest first.

        No part is then much longer than its distance from the pole. The paper's g needs no cut.
        """
        distances = (self.clearance * (5**k - 1) for k in range(14, 0, -1))
        return tuple(distance for distance in distances if distance < 1)


@lru_cache(maxsize=64)
def _constants(beta: fmpq, bits: int) -> tuple[arb, arb]:
    with precision(bits):
        pole = -arb(-beta).expm1()
        return pole, pole / beta if beta else arb(1)
