"""The long shot's expected gain under Perturbed Greedy: a program per seed, integrated."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, Protocol

from flint import arb, fmpq

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE, places_for
from matchproof.engine.ladders import counts, quadrature, renewal
from matchproof.engine.ladders.arithmetic import AVAILABLE, Arithmetic, Array
from matchproof.engine.ladders.quadrature import Piece
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.errors import TooLarge, Undecided

_BATCH_ENTRIES = 600_000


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


def methods(ladder: FiniteLadder, width: fmpq) -> Iterator[Method]:
    """Yield the methods whose rounding leaves room within ``width``. Balls always do."""
    n, k = ladder.n, len(ladder.bids)
    digits = places_for(width / ladder.gain_bound)
    pieces = 1 + sum(quadrature.firsts_below(ladder, ONE))
    seeds = pieces * (1 + digits * 0.4) + digits * math.sqrt(n) / 2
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


def choose(ladder: FiniteLadder, width: fmpq) -> Method:
    """Return the quickest method that reaches ``width``."""
    return min(methods(ladder, width), key=lambda method: method.seconds)


def expected(
    ladder: FiniteLadder,
    width: fmpq,
    method: Method | None = None,
    watch: Callable[[str], None] = progress.say,
) -> Enclosure:
    """Return the expected gain, no wider than ``width``."""
    method = method or choose(ladder, width)
    if math.isinf(method.seconds):
        raise TooLarge(
            f"a ladder of {ladder.n:,} sure resources with {len(ladder.sizes):,} different weights "
            "has more states than fit in memory; use fewer different weights"
        )
    room = min(width - 2 * method.error, ladder.gain_bound)
    pieces, bound = quadrature.pieces(ladder), partial(quadrature.gain_bound, ladder)
    with precision(128 + 4 * places_for(room / ladder.gain_bound)):
        scaled = method.numbers.array([bid / ladder.bids[0] for bid in ladder.bids])
        fails = method.numbers.array([1 - ladder.p * bid for bid in ladder.bids])
        total = arb(0)
        for done, piece in enumerate(pieces):
            rule = quadrature.rule(piece, bound, room * fmpq(2, 5) / len(pieces))
            values = []
            for gain in _gains(ladder, piece, rule.nodes, room / 10, method, scaled, fails):
                watch(f"{done:,} of {len(pieces):,} ranges of the seed")
                values.append(gain)
            total += rule.integral(values)
        name = f"ladder ({method.program.NAME}, {method.numbers.name})"
        result = Enclosure.of_ball(total, name)
    if result.width > width:
        raise Undecided(f"the ladder's gain stays at {result}, wider than {width}")
    return result


def _gains(
    ladder: FiniteLadder,
    piece: Piece,
    nodes: list[arb],
    slack: fmpq,
    method: Method,
    scaled: Array,
    fails: Array,
) -> Iterator[arb]:
    """Yield the gain at each node, leaving out runs that are worth ``slack`` at most.

    ``scaled`` holds each bid over the first, and ``fails`` each chance of failure.
    """
    program, numbers = method.program, method.numbers
    # Until the heaviest sure resource can outscore it, the long shot gets every arrival.
    skip = piece.firsts[0]
    certain, no_success = arb(0), arb(1)
    for bid in ladder.bids[:skip]:
        certain += no_success * bid
        no_success *= 1 - ladder.p * bid
    bids = ladder.bids[skip:]
    if not bids:
        yield from (certain for _ in nodes)
        return

    firsts = [first - skip for first in piece.firsts]
    cut = numbers.array([slack / ladder.gain_bound / (len(bids) + 1)])
    most, zero = quadrature.top(), arb(0)
    slopes = [
        [-most * (bid / weight) for bid in bids[first:]]
        for weight, first in zip(ladder.weights, firsts, strict=True)
    ]
    # Balls are slow, and the clock is read only between batches.
    batch = max(1, _BATCH_ENTRIES // program.entries(ladder) // (1 if numbers.bits else 100))
    for start in range(0, len(nodes), batch):
        q = numbers.chances(
            [
                [
                    [zero] * first + [(slope * x).log1p() + 1 for slope in row]
                    for first, row in zip(firsts, slopes, strict=True)
                ]
                for x in nodes[start : start + batch]
            ]
        )
        found = program.gains(ladder.sizes, firsts, q, scaled[skip:], fails[skip:], cut, numbers)
        for gain, lost in zip(*found, strict=True):
            left_out = zero.union(numbers.ball(lost) * ladder.gain_bound)
            later = numbers.ball(gain) * ladder.bids[0] + left_out + arb(0, 1) * method.error
            yield certain + no_success * later
