"""Both sides of a reduction, computed apart, and whether they are equal."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.algorithms.calls import describe_crash
from matchproof.base import progress
from matchproof.base.enclosure import DEFAULT_WIDTH, WIDTHS, Enclosure
from matchproof.base.numbers import ZERO
from matchproof.engine import orders
from matchproof.engine.limits import MAX_SECONDS
from matchproof.engine.online import states
from matchproof.engine.options import DEFAULTS, Options
from matchproof.engine.seeds import cells
from matchproof.engine.values import Target, value
from matchproof.errors import BadInput, MatchproofError, TooLarge, Undecided, quoted
from matchproof.model import AnyInstance, checks
from matchproof.reductions.lemmas import Distribution, Weighted

Reduction = Callable[[Any], object]

_SECONDS_PER_EDGE = 1e-4
_MOST_EDGES = 10**7  # about 1 GB
_WAY_OUT = "use fewer arrivals or resources, or raise `max_seconds`"


@dataclass(frozen=True)
class BothSides:
    """A value on an instance, its mean over the reduction, and whether the two are equal."""

    original: Enclosure
    reduced: Enclosure
    preserved: bool


def support(
    nu: AnyInstance, reduction: Reduction, max_seconds: float = MAX_SECONDS
) -> list[Weighted]:
    """Return the reduction's distribution, checked, with equal instances merged."""
    edges = 1 + nu.m + sum(map(len, nu.edges))
    most = int(min(max_seconds / _SECONDS_PER_EDGE, _MOST_EDGES) / edges) + 1
    merged: dict[AnyInstance, fmpq] = {}
    try:
        given = reduction(nu)
        if isinstance(given, Distribution) and given.size > most:
            raise _too_many(given.size, most)
        for k, (chance, u) in enumerate(_pairs(given), 1):
            if k > most:
                raise _too_many(None, most)
            if chance:
                merged[u] = merged.get(u, ZERO) + chance
    except MatchproofError:
        raise
    except (Exception, SystemExit) as error:
        raise BadInput(f"the reduction raised {describe_crash(error)}") from error
    if (total := sum(merged.values(), ZERO)) != 1:
        raise BadInput(f"the reduction's probabilities sum to {quoted(total)}, not to 1")
    return [(chance, u) for u, chance in merged.items()]


def _pairs(given: object) -> Iterable[Weighted]:
    if isinstance(given, Mapping):
        given = [(chance, u) for u, chance in given.items()]
    if not isinstance(given, Iterable):
        raise BadInput(f"a reduction returns (probability, instance) pairs, got {quoted(given)}")
    for k, pair in enumerate(given, 1):
        where = f"the reduction's pair {k}"
        if not (isinstance(pair, Sequence) and len(pair) == 2 and isinstance(pair[1], AnyInstance)):
            raise BadInput(f"{where}: expected (probability, instance), got {quoted(pair)}")
        yield checks.probability(pair[0], where), pair[1]


def _too_many(size: int | None, most: int) -> TooLarge:
    count = "more" if size is None else f"{size:,}" if size < 10**15 else "over 10^15"
    return TooLarge(
        f"the reduction has {count} instances, and the limit at this size is {most:,}; {_WAY_OUT}"
    )


def compare(
    target: Target, nu: AnyInstance, distribution: Sequence[Weighted], options: Options = DEFAULTS
) -> BothSides:
    """Return both sides. Enclosures that overlap do not count as equal: cells decide then."""
    paced = Paced(options.max_seconds, len(distribution))
    first = options.width or DEFAULT_WIDTH
    for tried in (first, *(w for w in WIDTHS if w < first)):
        original = value(target, nu, options._replace(width=tried))
        finer = options._replace(width=tried / 2)
        parts = (value(target, u, finer) * q for q, u in paced(distribution))
        reduced = sum(parts, Enclosure.of(0)).rounded(tried / 2).by("mean over the distribution")
        try:
            return BothSides(original, reduced, original == reduced)
        except Undecided:
            if tried == first and equal_on_every_cell(target, nu, distribution, paced, options):
                return BothSides(original, reduced, True)
    raise Undecided(
        f"the two sides differ on some seed cells, yet both lie in {original}: "
        "they may be equal by cancellation"
    )


def equal_on_every_cell(
    target: Target,
    nu: AnyInstance,
    distribution: Sequence[Weighted],
    paced: "Paced",
    options: Options,
) -> bool:
    if not isinstance(target, Algorithm) or not (target.g and target.g.is_enclosed):
        return False
    # A resource keeps its seed wherever its name appears.
    names = list(dict.fromkeys(name for _, u in [(0, nu), *distribution] for name in u.names))

    def same(seeds: Sequence[Any]) -> bool:
        of = dict(zip(names, seeds, strict=True))

        def worth(u: AnyInstance) -> fmpq:
            own = [of[name] for name in u.names]
            every = orders.shuffled(u) if options.shuffled else [u]
            found = [states.value(ordered, target, own) for ordered in every]
            return sum(found, ZERO) / len(found)

        return worth(nu) == sum((q * worth(u) for q, u in paced(distribution)), ZERO)

    return all(cells.for_every_seed(target, len(names), same))


class Paced:
    """Walks over a distribution, with progress, and stops once the time allowed cannot suffice."""

    def __init__(self, max_seconds: float, size: int) -> None:
        self.max_seconds, self.size, self.start = max_seconds, size, time.monotonic()

    def __call__(self, distribution: Sequence[Weighted]) -> Iterable[Weighted]:
        for pair in progress.track(distribution, "instances of the reduction", self.size):
            if time.monotonic() - self.start > self.max_seconds:
                raise TooLarge(
                    f"the reduction's {self.size:,} instances take longer than the limit of "
                    f"{self.max_seconds:g} s; {_WAY_OUT}"
                )
            yield pair
