"""The hard instance and its Adwords twin with the true, irrational w(t), and their limits."""

from collections.abc import Callable
from itertools import accumulate
from math import prod

from flint import acb, arb, fmpq

from matchproof.base.enclosure import (
    DEFAULT_WIDTH,
    Enclosure,
    enclose,
    positive_width,
    precision,
    working_bits,
)
from matchproof.base.numbers import ONE, ZERO, places_for, rational
from matchproof.engine.ladders import finite
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.errors import BadInput, Undecided, quoted
from matchproof.model.families import EPSILON, w


def alg(n: int, p: fmpq | None = None, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return Perturbed Greedy's value on the hard instance. By default p = 1/n²."""
    return _perturbed_greedy(n, _checked(n, p), width)


def opt(n: int, p: fmpq | None = None, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return OPT on the hard instance."""
    chance = _checked(n, p)

    def value() -> arb:
        with precision(working_bits() + 4 * places_for(chance)):  # the subtraction cancels digits
            never = prod((1 - w(t, n) * chance for t in range(1, n + 1)), start=arb(1))
            return n + (1 - never) / chance

    return _enclosed(value, width, "ladder formula")


def ratio(n: int, p: fmpq | None = None, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return ALG/OPT on the hard instance.

    >>> ratio(10, width=fmpq(1, 10**4)) > "0.65"
    True
    """
    width = positive_width(width)
    earned = alg(n, p, width=min(width, ONE) * n * fmpq(3, 4))  # as OPT is above n
    best = opt(n, p, width=min(width, ONE) / 100)
    return (earned / best).rounded(width / 8).by(earned.method)


def twin_alg(n: int, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return ALG*, Perturbed Greedy's value on the Adwords twin."""
    _check_size(n)
    return _perturbed_greedy(n, ZERO, width)


def twin_opt(n: int, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return OPT*, the optimum of the Adwords twin."""
    _check_size(n)
    return _enclosed(
        lambda: sum((w(t, n) for t in range(1, n + 1)), arb(n)), width, "ladder formula"
    )


def limit_alg(epsilon: fmpq = EPSILON, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return the limit of ALG/n, which is also that of ALG*/n."""
    return _limit(_alg_per_resource, epsilon, width)


def limit_opt(epsilon: fmpq = EPSILON, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return the limit of OPT/n, which is also that of OPT*/n."""
    return _limit(_opt_per_resource, epsilon, width)


def limit_ratio(epsilon: fmpq = EPSILON, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return the limit of ALG/OPT.

    >>> limit_ratio() < "0.618"
    True
    """
    return _limit(lambda e: _alg_per_resource(e) / _opt_per_resource(e), epsilon, width)


def crude_bound(epsilon: fmpq = EPSILON, *, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return (1 + ε·∫₀^ε w)/(1 + ∫₀¹ w), an upper bound on `limit_ratio`."""
    return _limit(lambda e: (1 + _area(acb(e), e).real * e) / _opt_per_resource(e), epsilon, width)


def _check_size(n: int) -> None:
    if n < 1:
        raise BadInput(f"n: {quoted(n)} is not a whole number of 1 or more")


def _checked(n: int, p: fmpq | None) -> fmpq:
    _check_size(n)
    chance = fmpq(1, n * n) if p is None else rational(p, "p")
    if chance <= 0 or enclose(lambda: w(1, n) * chance, DEFAULT_WIDTH / chance.q**3) > 1:
        raise BadInput(f"p: {quoted(chance)} is not above 0 and at most 1/w(1), for n = {n}")
    return chance


def _enclosed(value: Callable[[], arb], width: fmpq, method: str) -> Enclosure:
    width = positive_width(width)
    return enclose(value, width / 2).rounded(width / 2).by(method)


def _perturbed_greedy(n: int, p: fmpq, width: fmpq) -> Enclosure:
    """Return the value with rational bids just below w(t), widened by what that can change."""
    width = positive_width(width)
    with precision(64 + 4 * places_for(width / n**4)):
        true = [Enclosure.of_ball(w(t, n)) for t in range(1, n + 1)]
    bids = tuple(accumulate((bid.lo for bid in true), min))
    relative = max(bid.hi / low - 1 for bid, low in zip(true, bids, strict=True))
    moved = (2 * n * n + 1) * relative * sum((bid.hi for bid in true), ZERO)
    near = finite.perturbed_greedy(FiniteLadder((ONE,), (n,), bids, p), width * fmpq(9, 10))
    if moved > width / 50:
        raise Undecided(f"ball arithmetic gave w(t) too roughly for a width of {width}")
    return (near + Enclosure(-moved, moved)).rounded(width / 20).by(near.method)


def _limit(value: Callable[[fmpq], arb], epsilon: fmpq, width: fmpq) -> Enclosure:
    if not 0 <= (epsilon := rational(epsilon, "epsilon")) < 1:
        raise BadInput(f"epsilon: {quoted(epsilon)} is not at least 0 and below 1")
    return _enclosed(lambda: value(epsilon), width, "certified integration")


def _g(y: acb) -> acb:
    return -(y - 1).expm1()


def _area(x: acb, epsilon: fmpq) -> acb:
    """Return the integral of w from 0 to x."""
    return (x + _g(x) - _g(acb(0))) / _g(acb(epsilon))


def _opt_per_resource(epsilon: fmpq) -> arb:
    return 1 + _area(acb(1), epsilon).real


def _alg_per_resource(epsilon: fmpq) -> arb:
    def gain(y: acb, analytic: bool) -> acb:
        last_won = 1 + (1 - _g(acb(0)) * _g(acb(epsilon)) / _g(y)).log(analytic=analytic)
        return _area(last_won, epsilon)

    return 1 + acb.integral(gain, 0, acb(epsilon)).real
