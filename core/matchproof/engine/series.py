"""The probability of a tree of seeds, as a power series in ball arithmetic with a bounded tail.

Let a seed's x reach up to v ≤ 1, and put c = G·v. With every x of the tree scaled by s, the tree
has the probability T(s) = ∫₀ˢ c/(1 − c·u)·Π T_child(u) du. Its coefficients are positive, and for a
tree of k seeds at most those of L(s)^k, where L(s) = −log(1 − G·s). As L(1) = 1, what is missing
from a truncation of L^k at s = 1 bounds what is missing from T(1).
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, repeat
from operator import mul

from flint import arb, arb_poly, ctx, fmpq

from matchproof.enclosure import Enclosure

Tree = tuple[int, int, tuple["Tree", ...]]
"""The numerator and denominator of v, and the children."""

_KEPT_BYTES = 3 * 10**7


class _Truncation:
    """Series of one length, and the trees worked out so far. Use it at its precision, `bits`."""

    def __init__(self, length: int) -> None:
        self.length, self.bits = length, 2 * length // 3 + 30
        self.bytes = length * (48 + self.bits // 8)
        self._series: dict[Tree, tuple[arb_poly, int]] = {}
        self._densities: dict[tuple[int, int], arb_poly] = {}
        self._chances: dict[Tree, arb] = {}
        self._tails: dict[int, arb] = {}

    def chance(self, tree: Tree) -> arb:
        """Return the tree's probability."""
        if (found := self._chances.get(tree)) is None:
            if (len(self._series) + len(self._densities)) * self.bytes > _KEPT_BYTES:
                self._series.clear()
                self._densities.clear()
            if len(self._chances) * (500 + self.bits // 8) > _KEPT_BYTES:
                self._chances.clear()
            if tree[2]:
                poly, size = self._integral(tree)
                found = poly(1) + self.tail(size)
            else:
                found = -(arb(-1).expm1() * fmpq(*tree[:2])).log1p()
            self._chances[tree] = found
        return found

    def tail(self, size: int) -> arb:
        """Return a ball that holds what the truncation drops from any tree of this many seeds."""
        if size not in self._tails:
            single, power = self._density(1, 1).integral(), arb_poly([1])
            for _ in range(size):
                power = (power * single).truncate(self.length + 1)
            self._tails[size] = arb(0).union(1 - power(1))
        return self._tails[size]

    def _integral(self, tree: Tree) -> tuple[arb_poly, int]:
        """Return T up to the power `length`, and the number of seeds."""
        poly, size = self._density(*tree[:2]), 1
        for child in tree[2]:
            if (below := self._series.get(child)) is None:
                below = self._series[child] = self._integral(child)
            poly, size = (poly * below[0]).truncate(self.length), size + below[1]
        return poly.integral(), size

    def _density(self, top: int, bottom: int) -> arb_poly:
        if (found := self._densities.get((top, bottom))) is None:
            c = -arb(-1).expm1() * fmpq(top, bottom)
            found = arb_poly(list(accumulate(repeat(c, self.length), mul)))
            self._densities[top, bottom] = found
        return found


_truncation = lru_cache(maxsize=6)(_Truncation)


def weighted_sum(
    forests: Sequence[tuple[int, Sequence[Tree]]],
    n: int,
    denominator: int,
    width: fmpq,
    watch: Callable[[str, float, float], None],
) -> Enclosure:
    """Return Σ weight·Π P(tree)/denominator over forests of n seeds, to within ``width``."""
    mass = sum([abs(weight) for weight, _ in forests])
    bits = (fmpq(mass, denominator) / width).ceil().bit_length()
    length = 3 * bits // 2 + 2 * n  # the terms fall like G^k, and log₂(1/G) is about 2/3
    while True:
        kept = _truncation(length + -length % 8)
        each = 1e-5 + 1e-8 * length**2
        stride = max(1, int(0.01 / each))
        with ctx.workprec(kept.bits):
            total = arb(0)
            for done, (weight, trees) in enumerate(forests):
                if done % stride == 0:
                    ahead = (len(forests) - done) * each
                    watch(f"{done:,} of {len(forests):,} integrals", ahead, 20 * kept.bytes)
                term = arb(weight)
                for tree in trees:
                    term *= kept.chance(tree)
                total += term
            result = Enclosure.of_ball(total / denominator)
        if result.width <= width:
            return result
        length = kept.length + max(8, length // 8)
