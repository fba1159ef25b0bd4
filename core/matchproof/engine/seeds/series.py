"""The probability of a tree of seeds, as a power series in fixed point with a bounded error.

The perturbation is g = 1 − e^(β(y − 1)), whose largest value is G = 1 − e^(−β). Let a seed's
x = g/G reach up to v ≤ 1, and put c = G·v. With every x of the tree scaled by s, the tree has the
probability T(s) = ∫₀ˢ c/(β·(1 − c·u))·Π T_child(u) du. All coefficients are positive, so dropping
terms and rounding down give a lower bound on T(1). Two things are then missing.

The tail: for a tree of k seeds each coefficient is at most that of L(s)^k, where L(s) =
−log(1 − G·s)/β. As L(1) = 1, a lower bound on the N terms kept of L^k bounds the rest from above.

The rounding, summed over the N coefficients: every T(1) is at most 1, so a seed passes on no more
than its children's errors. It adds N units for the product with its siblings and N for the
integral. With A ≥ e^β = 1/(1 − G), the geometric series adds N·A/β, and c, which is short by less
than 3 units, adds 3·A²/β.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import ceil, exp, log, log1p, log2

from flint import arb, fmpq, fmpz_poly

from matchproof.base.enclosure import Enclosure, enclose
from matchproof.base.numbers import ONE

SeedTree = tuple[int, int, tuple["SeedTree", ...]]
"""The numerator and denominator of v, and the children."""

_KEPT_BYTES = 2 * 10**7


class _Truncation:
    """Series up to the power `length`, in units of 2^−`bits`, and the trees worked out so far."""

    def __init__(self, length: int, beta: fmpq = ONE) -> None:
        self.length, self.bits = length, _bits(length, beta)
        growth = enclose(lambda: arb(beta).exp(), ONE / 100).hi.ceil()
        self._units = 2 * length + int(((length + 3 * growth) * growth / beta).ceil())
        self._divisors = [k * int(beta.p) for k in range(1, length + 1)]
        self._multiplier = int(beta.q)
        self._one = [1 << self.bits] + [0] * length
        top = enclose(lambda: -arb(-beta).expm1(), fmpq(1, self._one[0]))
        self._g = int((top.lo * self._one[0]).floor())
        self._series: dict[SeedTree, tuple[list[int], int]] = {}
        self._chances: dict[SeedTree, tuple[int, int]] = {}
        self._errors = [0]
        self._power = self._one

    def chance(self, tree: SeedTree) -> tuple[int, int]:
        """Return a lower bound on the tree's probability, and the most that it can be short."""
        if (found := self._chances.get(tree)) is None:
            if len(self._series) * _bytes(self.length, self.bits) > _KEPT_BYTES:
                self._series.clear()
            if len(self._chances) * (500 + self.bits // 4) > _KEPT_BYTES:
                self._chances.clear()
            terms, size = self._integral(tree)
            found = self._chances[tree] = sum(terms), self._error(size)
        return found

    def _error(self, size: int) -> int:
        while len(self._errors) <= size:
            self._power = self._times(self._power, self._integral((1, 1, ()))[0])
            rounding = len(self._errors) * self._units
            self._errors.append(self._one[0] - sum(self._power) + rounding)
        return self._errors[size]

    def _integral(self, tree: SeedTree) -> tuple[list[int], int]:
        """Return the coefficients of T, and the number of seeds."""
        top, bottom, children = tree
        below, size = self._one, 1
        for child in children:
            if (known := self._series.get(child)) is None:
                known = self._series[child] = self._integral(child)
            below = known[0] if size == 1 else self._times(below, known[0])
            size += known[1]
        c, bits, term = self._g * top // bottom, self.bits, 0
        powers, q = zip(self._divisors, below, strict=False), self._multiplier
        return [0] + [(term := c * (term + x) >> bits) * q // k for k, x in powers], size

    def _times(self, left: list[int], right: list[int]) -> list[int]:
        terms = fmpz_poly(left).mul_low(fmpz_poly(right), self.length + 1).coeffs()
        return [int(x) >> self.bits for x in terms] + [0] * (self.length + 1 - len(terms))


_truncation = lru_cache(maxsize=6)(_Truncation)


def _gain(beta: fmpq) -> float:
    """Return about log₂(1/G), the bits that one more term gains. It only picks the length."""
    return -log1p(-exp(-float(beta))) / log(2)


def _bits(length: int, beta: fmpq) -> int:
    spare = max(0.0, 3 * (float(beta) - 1), -log2(float(beta)))
    return int(length * _gain(beta) + spare) + length.bit_length() + 8


def _bytes(length: int, bits: int) -> int:
    return length * (40 + bits // 8)


def weighted_sum(
    forests: Sequence[tuple[int, Sequence[SeedTree]]],
    n: int,
    denominator: int,
    width: fmpq,
    watch: Callable[[str, float, float], None],
    beta: fmpq = ONE,
) -> Enclosure:
    """Return Σ weight·Π P(tree)/denominator over forests of n seeds, to within ``width``."""
    mass = sum([abs(weight) for weight, _ in forests])
    bits = (fmpq(mass, denominator) / width).ceil().bit_length()
    length = ceil((bits + 2 * n) / _gain(beta))
    while True:
        length += -length % 8
        places = _bits(length, beta)
        each = 2e-7 * length * (1 + (places / 670) ** 1.6 * 4)
        watch(f"{len(forests):,} integrals", len(forests) * each, 20 * _bytes(length, places))
        kept, low, high = _truncation(length, beta), 0, 0
        stride = max(1, int(0.02 / each))
        for done, (weight, trees) in enumerate(forests, 1):
            if done % stride == 0:
                watch(f"{done:,} of {len(forests):,} integrals", (len(forests) - done) * each, 0)
            least, error = 1 << kept.bits, 0
            for tree in trees:  # no factor is above 1, so the errors add up
                factor, short = kept.chance(tree)
                least, error = least * factor >> kept.bits, error + short + 1
            low += weight * (least + error * (weight < 0))
            high += weight * (least + error * (weight > 0))
        result = Enclosure(
            fmpq(low, denominator << kept.bits), fmpq(high, denominator << kept.bits)
        )
        if result.width <= width:
            return result
        length += max(8, length // 8)
