"""Finite ladders: how to tell one, and its values."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise

from flint import fmpq

from matchproof.base import progress
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure, positive_width
from matchproof.base.numbers import ZERO
from matchproof.engine.ladders.shape import FiniteLadder, built_in
from matchproof.errors import NotApplicable
from matchproof.model import Adwords, AnyInstance, Instance


def recognise(nu: AnyInstance) -> FiniteLadder | None:
    """Return the ladder that ``nu`` is, or None.

    Resources of weight 0 and vertices without an edge are passed over.
    """
    if isinstance(nu, Adwords):
        return _twin(nu)
    if not isinstance(nu, Instance) or nu.law is not None:
        return None
    worthless = {i for i, weight in enumerate(nu.r) if weight == 0}
    rows = filter(None, ({i: p for i, p in row.items() if i not in worthless} for row in nu.edges))
    opening: list[dict[int, fmpq]] = []
    for sure in rows:
        if sum(p != 1 for p in sure.values()) > 1:
            return None
        if opening and sure.keys() != opening[0].keys():
            break
        opening.append(sure)
    else:
        return None

    others = opening[0].keys() - sure.keys()
    if len(others) != 1 or any(p != 1 for p in sure.values()):
        return None
    (long_shot,) = others
    prize = nu.r[long_shot]
    bids = tuple([prize * row.pop(long_shot) for row in opening])
    if any(row != sure for row in opening) or any(a < b for a, b in pairwise(bids)):
        return None
    if (reach := _reaches(sure, rows)) is None:
        return None

    weights, sizes = zip(*sorted(Counter(nu.r[i] for i in sure).items(), reverse=True), strict=True)
    reaches = tuple((nu.r[i], min(reach[i], len(sure))) for i in sorted(sure))
    later = Counter(nu.r[i] for i in sure if i > long_shot)
    return FiniteLadder(
        weights,
        sizes,
        bids,
        1 / prize,
        reaches=() if min(reach.values()) >= len(sure) else reaches,
        listed_later=tuple(later[weight] for weight in weights) if later else (),
        has_worthless=bool(worthless) and any(row.keys() & worthless for row in nu.edges),
    )


def _twin(nu: Adwords) -> FiniteLadder | None:
    """Return the ladder in which one budget covers all of its bids, and the rest go in one bid."""
    in_parts = {i for row in nu.edges for i, bid in row.items() if bid != nu.b[i]}
    if len(in_parts) != 1:
        return None
    (long_shot,) = in_parts
    if sum(row.get(long_shot, 0) for row in nu.edges) > nu.b[long_shot]:
        return None
    shares = ({i: bid / nu.b[i] for i, bid in row.items()} for row in nu.edges)
    ladder = recognise(Instance.trusted(nu.b, shares))
    return None if ladder is None else replace(ladder, p=ZERO)


def _reaches(sure: dict[int, fmpq], later: Iterable[dict[int, fmpq]]) -> Counter[int] | None:
    """Return how many closing arrivals see each sure resource.

    Return None unless each sees a part of what the one before sees, and they can match them all.
    """
    reach, before = Counter(sure.keys()), sure
    for row in later:
        if not row.items() <= before.items():
            return None
        reach.update(row.keys())
        before = row
    enough = all(count >= k for k, count in enumerate(sorted(reach.values()), 1))
    return reach if enough else None


def opt(ladder: FiniteLadder) -> Enclosure:
    """Return OPT exactly. It is also OPT in order, and the omniscient benchmark."""
    return Enclosure.of(ladder.sure_weight + ladder.best_gain, "ladder formula")


def serves(ladder: FiniteLadder, perturbation: object = None) -> bool:
    """Return False if a resource of weight 0 could win a tie, and so cannot be passed over."""
    return not ladder.has_worthless or all(built_in(perturbation).heights)


def perturbed_greedy(
    ladder: FiniteLadder,
    width: fmpq = DEFAULT_WIDTH,
    watch: Callable[[str], None] = progress.say,
    *,
    perturbation: object = None,
) -> Enclosure:
    """Return Perturbed Greedy's value, no wider than ``width``. ``watch`` is told each stage.

    ``perturbation`` is any built-in one, and by default the paper's.
    """
    from matchproof.engine.ladders import gain, loss, steps

    ladder, width = _under(ladder, perturbation), positive_width(width)
    if ladder.g.beta is None:
        return steps.value(ladder, width, watch)
    each = _each_part(ladder, width)
    lost = loss.expected(ladder, each, watch) if ladder.reaches else 0
    gained = gain.expected(ladder, each, watch=watch)
    method = gained.method + loss.WITH_SWEEP * bool(ladder.reaches)
    return (gained + ladder.sure_weight - lost).rounded(width / 16).by(method)


def seconds(
    ladder: FiniteLadder, width: fmpq = DEFAULT_WIDTH, *, perturbation: object = None
) -> float:
    """Return a rough estimate of how long `perturbed_greedy` takes; infinity if it is refused."""
    from matchproof.engine.ladders import gain, loss, steps

    ladder, width = _under(ladder, perturbation), positive_width(width)
    if ladder.g.beta is None:
        return steps.seconds(ladder, width)
    each = _each_part(ladder, width)
    return gain.choose(ladder, each).seconds + (loss.seconds(ladder, each) if ladder.reaches else 0)


def _under(ladder: FiniteLadder, perturbation: object) -> FiniteLadder:
    if not serves(ladder, g := built_in(perturbation)):
        raise NotApplicable(
            f"under {g.name} a seed can be 0, and then ties with the resources of weight 0, which "
            "a ladder passes over; remove them, or use `value`"
        )
    return replace(ladder, g=g)


def _each_part(ladder: FiniteLadder, width: fmpq) -> fmpq:
    return width * fmpq(15, 32 if ladder.reaches else 16)
