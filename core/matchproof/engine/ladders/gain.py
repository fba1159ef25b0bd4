"""The long shot's expected gain under Perturbed Greedy: a program per seed, integrated."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple, Protocol

from flint import arb, fmpq

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE, ZERO, places_for
from matchproof.engine.ladders import counts, quadrature, renewal
from matchproof.engine.ladders.arithmetic import AVAILABLE, Arithmetic, Array
from matchproof.engine.ladders.quadrature import Piece
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.errors import TooLarge, Undecided

_BATCH_ENTRIES = 600_000

Chances = list[list[arb]]
"""For one seed: the chance that a resource of each weight outscores the long shot, by arrival."""


class GainMethod(Protocol):
    """A way to compute the gain for given seeds: the module `counts` or `renewal`."""

    NAME: str

    def gains(
        self,
        sizes: tuple[int, ...],
        firsts: list[int],
        q: Array,
        bids: Array,
        fails: Array,
        cut: Array,
        numbers: Arithmetic,
    ) -> tuple[Array, Array]: ...

    def rounding_error(self, ladder: FiniteLadder, numbers: Arithmetic) -> fmpq: ...

    def entries(self, ladder: FiniteLadder) -> int: ...

    def seconds(self, ladder: FiniteLadder, numbers: Arithmetic) -> float: ...


class Method(NamedTuple):
    program: GainMethod
    numbers: Arithmetic
    error: fmpq
    """The most by which its rounding can move the gain at one seed."""
    seconds: float

    @property
    def name(self) -> str:
        return f"ladder ({self.program.NAME}, {self.numbers.name})"


def methods(ladder: FiniteLadder, width: fmpq, seeds: float | None = None) -> Iterator[Method]:
    """Yield the methods whose rounding leaves room within ``width``. Balls always do.

    Their times are for that many ``seeds``, and by default for the whole integral.
    """
    n, k = ladder.n, len(ladder.bids)
    digits = places_for(width / ladder.gain_bound)
    if seeds is None:
        seeds = quadrature.seed_count(ladder, digits) + digits * math.sqrt(n) / 2
    for numbers in AVAILABLE:
        inputs = (n * k * numbers.chance_error + numbers.underflow(n)) * ladder.bids[0]
        programs: list[GainMethod] = [counts]
        if len(ladder.sizes) == 1 and numbers.bits:
            programs.append(renewal)
        for program in programs:
            # The second test keeps every intermediate result below overflow.
            if inputs <= min(width, ladder.bids[0]) and (
                error := inputs + program.rounding_error(ladder, numbers)
            ) <= min(width * fmpq(2, 5), ladder.gain_bound):
                each = program.seconds(ladder, numbers) + 2e-6 * k * len(ladder.sizes)
                longer = 1 if numbers.bits else 1 + digits / 200
                yield Method(program, numbers, error, seeds * each * longer)


def choose(ladder: FiniteLadder, width: fmpq, seeds: float | None = None) -> Method:
    """Return the quickest method that reaches ``width``."""
    return min(methods(ladder, width, seeds), key=lambda method: method.seconds)


def require_possible(ladder: FiniteLadder, method: Method) -> None:
    if math.isinf(method.seconds):
        raise TooLarge(
            f"a ladder of {ladder.n:,} sure resources with {len(ladder.sizes):,} different weights "
            "has more states than fit in memory; use fewer different weights"
        )


def expected(
    ladder: FiniteLadder,
    width: fmpq,
    method: Method | None = None,
    watch: Callable[[str], None] = progress.say,
) -> Enclosure:
    """Return the expected gain, no wider than ``width``."""
    method = method or choose(ladder, width)
    require_possible(ladder, method)
    room = min(width - 2 * method.error, ladder.gain_bound)
    pieces, bound = quadrature.pieces(ladder), partial(quadrature.gain_bound, ladder)
    with precision(128 + 4 * places_for(room / ladder.gain_bound)):
        total = arb(0)
        for done, piece in enumerate(pieces):
            gauss = quadrature.for_piece(
                ladder.curve, piece, bound, room * fmpq(2, 5) / len(pieces)
            )
            tables, values = chances(ladder, piece, gauss.nodes), []
            for gain in for_seeds(ladder, piece.firsts, tables, room / 10, method):
                watch(f"{done:,} of {len(pieces):,} ranges of the seed")
                values.append(gain)
            total += gauss.integral(values)
        result = Enclosure.of_ball(total, method.name)
    if result.width > width:
        raise Undecided(f"the ladder's gain stays at {result}, wider than {width}")
    return result


def chances(ladder: FiniteLadder, piece: Piece, nodes: Iterable[arb]) -> Iterator[Chances]:
    """Yield the table at each node."""
    chance, zero = ladder.curve.chance, arb(0)
    slopes = [
        [arb(bid / weight) for bid in ladder.bids[first:]]
        for weight, first in zip(ladder.weights, piece.firsts, strict=True)
    ]
    for x in nodes:
        yield [
            [zero] * first + [1 - chance(slope * x) for slope in row]
            for first, row in zip(piece.firsts, slopes, strict=True)
        ]


def unopposed(ladder: FiniteLadder, arrivals: int) -> tuple[fmpq, fmpq]:
    """Return the gain from so many first arrivals, and the chance that all of them fail."""
    no_success = math.prod((1 - ladder.p * bid for bid in ladder.bids[:arrivals]), start=ONE)
    certain = (1 - no_success) / ladder.p if ladder.p else sum(ladder.bids[:arrivals], ZERO)
    return certain, no_success


def for_seeds(
    ladder: FiniteLadder,
    firsts: Sequence[int],
    tables: Iterator[Chances],
    slack: fmpq,
    method: Method,
) -> Iterator[arb]:
    """Yield the gain for each table, leaving out runs that are worth ``slack`` at most.

    Row i of every table is 0 before ``firsts[i]``, and these never fall.
    """
    program, numbers = method.program, method.numbers
    # Until the first sure resource can outscore it, the long shot gets every arrival.
    skip = firsts[0]
    certain, no_success = map(arb, unopposed(ladder, skip))
    bids = ladder.bids[skip:]
    if not bids:
        yield from (certain for _ in tables)
        return

    firsts = [first - skip for first in firsts]
    scaled = numbers.array([bid / ladder.bids[0] for bid in bids])
    fails = numbers.array([1 - ladder.p * bid for bid in bids])
    cut, zero = numbers.array([slack / ladder.gain_bound / (len(bids) + 1)]), arb(0)
    # Balls are slow, and the clock is read only between batches.
    size = max(1, _BATCH_ENTRIES // program.entries(ladder) // (1 if numbers.bits else 100))
    while batch := [[row[skip:] for row in table] for table in islice(tables, size)]:
        q = numbers.chances(batch)
        found = program.gains(ladder.sizes, firsts, q, scaled, fails, cut, numbers)
        for gain, lost in zip(*found, strict=True):
            left_out = zero.union(numbers.ball(lost) * ladder.gain_bound)
            later = numbers.ball(gain) * ladder.bids[0] + left_out + arb(0, 1) * method.error
            yield certain + no_success * later
