"""Named families of instances, each indexed by a size n."""

import random
from collections.abc import Callable
from numbers import Integral

from flint import arb, fmpq

from matchproof.base.enclosure import enclose
from matchproof.base.numbers import ONE, ZERO, rational
from matchproof.errors import BadInput, TooLarge, quoted
from matchproof.model import checks
from matchproof.model.instances import Adwords, AnyInstance, Instance, default_names

_MOST_N, _MOST_EDGES = 1_000, 2_000_000
_DEFAULT_P = fmpq(1, 100)
_WITH_ONE_PROBABILITY = ("triangle", "greedy-trap")

EPSILON = fmpq(133, 1000)
HARD_ROUNDING = fmpq(1, 10**15)
"""`hard` and `hard_adwords` use bids within this of the true w(t)."""


def w(t: int | fmpq, n: int, epsilon: fmpq = EPSILON) -> arb:
    """Return the hard instance's bid w(t), as a ball at the working precision."""
    return arb(fmpq(1, n + 1) * t - 1).expm1() / arb(epsilon - 1).expm1()


def rounded_bids(n: int) -> list[fmpq]:
    """Return w(1), …, w(n) as decimals within `HARD_ROUNDING`."""

    def bid(t: int) -> fmpq:
        near = enclose(lambda: w(t, n), HARD_ROUNDING / 4).lo
        return (near / HARD_ROUNDING + fmpq(1, 2)).floor() * HARD_ROUNDING

    return [bid(t) for t in range(1, n + 1)]


def hard(n: int, p: fmpq | None = None) -> Instance:
    """Return the paper's hard instance, with w(t) rounded and by default p = 1/n²."""
    p = fmpq(1, n * n) if p is None else p
    rows = _ladder_rows([p * bid for bid in rounded_bids(n)])
    return Instance.trusted([ONE] * n + [1 / p], rows, names=_ladder_names(n))


def hard_adwords(n: int) -> Adwords:
    """Return the Adwords twin of the hard instance, with w(t) rounded."""
    bids = rounded_bids(n)
    budgets = [ONE] * n + [sum(bids, ZERO)]
    return Adwords.trusted([ONE] * (n + 1), _ladder_rows(bids), names=_ladder_names(n), b=budgets)


def _ladder_rows(long_shot: list[fmpq]) -> list[dict[int, fmpq]]:
    n = len(long_shot)
    sure = dict.fromkeys(range(n), ONE)
    return [sure | {n: x} for x in long_shot] + [sure] * n


def _ladder_names(n: int) -> tuple[str, ...]:
    return (*default_names(n), "long-shot")


def triangle(n: int) -> Instance:
    """Return the instance in which arrival t is adjacent to resources t, …, n."""
    return Instance.trusted([ONE] * n, [dict.fromkeys(range(t, n), ONE) for t in range(n)])


def star(n: int) -> Instance:
    """Return one arrival with n resources of weight 1, each with p = 1/n."""
    return Instance.trusted([ONE] * n, [dict.fromkeys(range(n), fmpq(1, n))])


def greedy_trap(n: int) -> Instance:
    """Return 2n resources on which Greedy earns half: it first uses up the n needed later."""
    early, late = dict.fromkeys(range(2 * n), ONE), dict.fromkeys(range(n), ONE)
    return Instance.trusted([ONE] * (2 * n), [early] * n + [late] * n)


def random_square(n: int, seed: int = 0) -> Instance:
    """Return n by n: an edge with chance 0.7, p in tenths from 0.1 to 0.9, weights 1 to 9."""
    draw = random.Random(seed)
    weights = [fmpq(draw.randint(1, 9)) for _ in range(n)]
    rows = [
        {i: fmpq(draw.randint(1, 9), 10) for i in range(n) if draw.randrange(10) < 7}
        for _ in range(n)
    ]
    return Instance.trusted(weights, rows)


def mehta_panigrahi(n: int, p: fmpq = _DEFAULT_P) -> Instance:
    """Return n groups of 1/p arrivals, of which group j sees resources j, …, n."""
    if p.p != 1:
        raise BadInput(f"p: a group has 1/p arrivals, so p must be 1/2, 1/3, …; got {quoted(p)}")
    if n * (n + 1) // 2 * p.q > _MOST_EDGES:
        raise TooLarge(f"n = {n:,} with p = {quoted(p)} is past the limit of {_MOST_EDGES:,} edges")
    groups = [dict.fromkeys(range(j, n), p) for j in range(n)]
    return Instance.trusted([ONE] * n, [row for row in groups for _ in range(int(p.q))])


_FAMILIES: dict[str, Callable[[int], AnyInstance]] = {
    "triangle": triangle,
    "hard": hard,
    "hard-adwords": hard_adwords,
    "star": star,
    "greedy-trap": greedy_trap,
    "mehta-panigrahi": mehta_panigrahi,
    "random": random_square,
}


def family(name: str, n: int, *, seed: int | None = None, p: object = None) -> AnyInstance:
    """Return a member of a named family. ``seed`` is for random. ``p`` is for mehta-panigrahi,
    and for every edge of triangle and greedy-trap, where it may also be "p".

    >>> family("triangle", 2)
    Instance({'a': '1', 'b': '1'}, [{'a': '1', 'b': '1'}, {'b': '1'}])
    """
    if not isinstance(name, str) or name not in _FAMILIES:
        raise BadInput(f"unknown family {quoted(name)}; choose {', '.join(_FAMILIES)}")
    if not isinstance(n, Integral) or int(n) < 1:
        raise BadInput(f"n: expected a whole number of 1 or more, got {quoted(n)}")
    if seed is not None and name != "random":
        raise BadInput(f"a seed is for the family random, and {name} has no randomness")
    if p is not None and name not in ("mehta-panigrahi", *_WITH_ONE_PROBABILITY):
        others = " and ".join(_WITH_ONE_PROBABILITY)
        raise BadInput(f"p is for the family mehta-panigrahi, or {others}; {name} fixes its own")
    if n > _MOST_N:
        raise TooLarge(
            f"n = {quoted(n)} is past the limit of {_MOST_N:,}, as the edges grow with n²; "
            "for a larger ladder, write a certificate with a `ladder` subject"
        )
    if p is not None and name in _WITH_ONE_PROBABILITY:
        sure, chance = _FAMILIES[name](int(n)), checks.edge_probability(p, "p")
        return Instance.trusted(sure.r, [dict.fromkeys(row, chance) for row in sure.edges])
    if p is not None:
        return mehta_panigrahi(int(n), rational(p, "p"))
    if seed is None:
        return _FAMILIES[name](int(n))
    if not isinstance(seed, Integral | float | str | bytes | bytearray):
        raise BadInput(f"seed: expected a whole number, got {quoted(seed)}")
    return random_square(int(n), int(seed) if isinstance(seed, Integral) else seed)
