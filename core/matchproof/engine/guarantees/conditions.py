"""The conditions of the theorems `guarantee` and `guarantee-lp`, in exact arithmetic.

Scale g to be at most 1, and put w = 1 − τ/g. The condition's left side at τ is τ plus the integral,
over the y with g(y) > τ, of the gain: min(1 − g, w) against OPT, and min(1 − g, 1 − e^(−w)) against
the LP. Its least value over τ ≥ 0 is a guarantee.

The gain is concave in g, so on a piece it lies above its chord. It is concave in τ too, so only 0
and the pieces' lows need to be tried. Here a *level* is such a τ before scaling.
"""

import heapq
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from flint import arb, fmpq

from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.enclosure import precision
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.guarantees.pieces import Piece, pieces_of
from matchproof.errors import BadInput, quoted
from matchproof.formats.guarantees import BENCHMARKS

_UNIT = 10**24
_EXP_UNIT = 10**11
"""1 − e^(−w) is taken a unit too low, which leaves room for the stand-alone checker's rounding."""


def require_benchmark(benchmark: object) -> None:
    """Refuse a benchmark for which there is no condition."""
    if not isinstance(benchmark, str) or benchmark not in BENCHMARKS:
        raise BadInput(
            f"`benchmark`: a guarantee is against {' or '.join(BENCHMARKS)}, "
            f"not {quoted(getattr(benchmark, '__name__', benchmark))}"
        )


class Levels:
    """The levels of some pieces, rising from 0, and the search for the worst of them."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = sorted(pieces, key=lambda piece: piece.low, reverse=True)
        lows = [piece.low for piece in self.pieces]
        counts = [k for k, (low, after) in enumerate(pairwise([*lows, ZERO]), 1) if low > after]
        self.values = [ZERO, *(lows[k - 1] for k in reversed(counts))]
        self._reaching = [len(lows), *reversed(counts), 0]
        """How many pieces lie wholly at or above each level. They are the first ones."""

    def worst(self, total: Callable[[int, int], Any]) -> tuple[Any, int]:
        """Return a lower bound on the left side at every τ, and the level at which it is met.

        ``total(i, count)`` is at most the left side at level i from the first ``count`` pieces.
        From level i to level j, the part from the pieces at or above j is least at an end, and at j
        it is no less than the next range's at its start. So however the levels are cut into
        ranges, the least of these totals at a start is a bound. Its range is halved next.
        """
        last = len(self.values) - 1

        def entry(i: int, j: int) -> tuple[Any, int, int]:
            return total(i, self._reaching[j]), i, j

        ranges = sorted([entry(last, last + 1), *([entry(0, last)] if last else [])])
        while True:
            bound, i, j = heapq.heappop(ranges)
            if j == i + 1:
                return bound, i
            for half in ((i, (i + j) // 2), ((i + j) // 2, j)):
                heapq.heappush(ranges, entry(*half))


def least(
    pieces: Sequence[Piece], scale: fmpq, benchmark: str, *, exact: bool = False
) -> tuple[fmpq, fmpq]:
    """Return a Γ with which the scaled pieces meet the condition, and the τ that comes closest.

    Each term is rounded down at the 24th place, unless ``exact``. For steps against OPT the exact
    Γ is the largest possible.

    >>> from matchproof.algorithms.perturbations import perturbation_of
    >>> least(pieces_of(perturbation_of("steps:3,3,2")), fmpq(3, 17), "opt", exact=True)[0]
    9/17
    """
    require_benchmark(benchmark)
    if scale <= 0 or scale * max(piece.high for piece in pieces) > 1:
        raise BadInput(f"the scale {quoted(scale)} does not bring the perturbation into (0, 1]")
    levels, against_lp = Levels(pieces), benchmark == "lp"
    shapes = [shape(piece, scale) for piece in levels.pieces]

    @cache
    def sums(i: int) -> list[fmpq]:
        """Return the left side at level i from the first 0, 1, 2, … pieces, as far as known."""
        return [scale * levels.values[i]]

    def total(i: int, count: int) -> fmpq:
        known = sums(i)
        tau, before, at_low = known[0], None, ZERO
        for length, low, high, near, far in shapes[len(known) - 1 : count]:
            at_high = at_low if high == before else _gain(high, tau, against_lp)
            at_low, before = at_high if low == high else _gain(low, tau, against_lp), low
            term = length * (at_low + (near if at_high > at_low else far) * (at_high - at_low))
            known.append(known[-1] + (term if exact else fmpq((term * _UNIT).floor(), _UNIT)))
        return known[count]

    with precision(64):
        bound, i = levels.worst(total)
    return bound, scale * levels.values[i]


def holds(g: Perturbation, scale: fmpq, gamma: fmpq, benchmark: str) -> bool:
    """Return whether the pieces of ``scale`` times g meet the condition with Γ."""
    return bool(least(pieces_of(g), scale, benchmark, exact=bool(g.heights))[0] >= gamma)


def shape(piece: Piece, scale: fmpq) -> tuple[fmpq, ...]:
    """Return its length, its scaled low and high, and how far between these its mean may lie."""
    spread = piece.high - piece.low or ONE
    near, far = ((mean - piece.low) / spread for mean in (piece.mean_low, piece.mean_high))
    return piece.end - piece.start, scale * piece.low, scale * piece.high, near, far


def _gain(height: fmpq, tau: fmpq, against_lp: bool) -> fmpq:
    """Return at most the gain, for a positive height of at least τ."""
    w = 1 - tau / height
    if against_lp:
        units: Any = (-(-arb(w)).expm1() * _EXP_UNIT).lower().floor().unique_fmpz()
        w = fmpq(max(units - 1, 0), _EXP_UNIT)
    return min(1 - height, w)
