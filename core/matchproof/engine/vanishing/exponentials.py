"""Sums of c·e^(−λ) for rationals c and λ, and the Markov chains whose chances are such sums."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any, TypeVar

from flint import arb, fmpq, fmpq_mpoly_ctx, fmpq_poly

from matchproof.base.enclosure import Enclosure, enclose
from matchproof.base.numbers import ZERO, rational, to_fraction
from matchproof.engine.limits import Guard

State = TypeVar("State", bound=Hashable)

Terms = dict[Fraction, fmpq]
"""Each λ with its c."""
Number = Callable[[Terms], Any]
"""Turns terms into the numbers that a program computes with."""

MOST_TERMS = 1_000
_MOST_PRODUCTS = 5 * 10**7
"""A closed form is given up once it has more terms, or has taken so many products of terms."""
_BYTES_PER_STATE = 700


@dataclass(frozen=True)
class Limit:
    """A limit's enclosure, and its terms unless it has no closed form of a useful length."""

    enclosure: Enclosure
    terms: Terms | None = None

    @staticmethod
    def of(terms: Terms, width: fmpq, method: str) -> "Limit":
        terms = {rate: c for rate, c in sorted(terms.items()) if c}
        if not any(terms):
            return Limit(Enclosure.of(terms.get(Fraction(0), ZERO), method), terms)
        return Limit(enclose(lambda: ball(terms), width / 2).rounded(width / 2).by(method), terms)

    @property
    def closed_form(self) -> Any:
        """It as a sympy expression, or None."""
        import sympy

        if self.terms is None:
            return None
        pairs = self.terms.items()
        return sympy.Add(
            *[
                sympy.Rational(to_fraction(c)) * sympy.exp(-sympy.Rational(rate))
                for rate, c in pairs
            ]
        )

    @property
    def text(self) -> str | None:
        """The closed form as text that Python, sympy and most other systems read.

        >>> Limit.of({Fraction(0): fmpq(1), Fraction(1, 2): fmpq(-3, 4)}, fmpq(1), "").text
        '1 - 3/4*exp(-1/2)'
        """
        if self.terms is None:
            return None
        text = ""
        for rate, c in self.terms.items():
            factors = [str(abs(c))] * (abs(c) != 1 or not rate) + [f"exp(-{rate})"] * bool(rate)
            text += f" {'-' if c < 0 else '+'} {'*'.join(factors)}"
        return ("-" * text.startswith(" -") + text[3:]) or "0"


def combined(parts: Iterable[tuple[fmpq, Terms]]) -> Terms:
    """Return the sum of these multiples."""
    total: Terms = {}
    for factor, terms in parts:
        for rate, c in terms.items():
            total[rate] = total.get(rate, ZERO) + factor * c
    return total


def ball(terms: Terms) -> arb:
    """Return the sum at the working precision."""
    return sum((arb(c) * arb(-rational(rate)).exp() for rate, c in terms.items()), arb(0))


def after_unit_time(
    states: Sequence[State], exits: Callable[[State], Mapping[State, fmpq]]
) -> dict[State, Terms]:
    """Return the chance of each state of a chain that starts in the first and only moves on.

    ``exits`` gives the rate of each jump, which leads to a later state.

    >>> after_unit_time(["free", "used"], lambda s: {"used": fmpq(2)} if s == "free" else {})
    {'free': {Fraction(2, 1): 1}, 'used': {Fraction(2, 1): -1, Fraction(0, 1): 1}}
    """
    # At time s a chance, or the rate of entry, is a sum of q(s)·e^(−μs) for polynomials q.
    entering: dict[State, dict[Fraction, fmpq_poly]] = {state: {} for state in states}
    found = {}
    for k, state in enumerate(states):
        jumps = exits(state)
        leaving = to_fraction(sum(jumps.values(), ZERO))
        chance, own = {}, fmpq_poly([int(k == 0)])
        for rate, q in entering.pop(state).items():
            if rate == leaving:
                own += q.integral()
                continue
            gap, solution = rational(leaving - rate), fmpq_poly([])
            while q:
                solution, q = solution + q / gap, -q.derivative() / gap
            chance[rate], own = solution, own - solution[0]
        chance[leaving] = own
        for following, speed in jumps.items():
            for rate, q in chance.items():
                entering[following][rate] = entering[following].get(rate, 0) + q * speed
        found[state] = {rate: q(1) for rate, q in chance.items() if q}
    return found


Moves = Callable[[int, Any], tuple[Any, Iterable[tuple[Hashable, Any]]]]
"""For an arrival and a state: the expected reward, and each next state with its chance."""
Program = Callable[[Number], tuple[Mapping[Any, fmpq], Moves]]
"""The first states with their chances, and the moves, in the given numbers."""


class _TooLong(Exception):
    pass


def expected(
    program: Program,
    arrivals: int,
    rates: Iterable[fmpq],
    width: fmpq,
    guard: Guard,
    method: str,
) -> Limit:
    """Return a program's expected reward. Each of its λ is a sum of some ``rates``."""
    unit = lcm(*{int(rate.q) for rate in rates})
    ring = fmpq_mpoly_ctx.get(("x",), "lex")  # x stands for e^(−1/unit)
    products = 0

    def exactly(terms: Terms) -> Any:
        return ring.from_dict({(int(rate * unit),): c for rate, c in terms.items()})

    def count(mass: Any, chance: Any) -> None:
        nonlocal products
        products += len(mass) * len(chance)
        if len(mass) > MOST_TERMS or products > _MOST_PRODUCTS:
            raise _TooLong

    def run(number: Number, watch: Callable[[Any, Any], None]) -> Any:
        first, moves = program(number)
        one, earned = number({Fraction(0): fmpq(1)}), number({})
        layer = {state: one * chance for state, chance in first.items()}
        for t in range(arrivals):
            after: dict[Hashable, Any] = {}
            for state, mass in layer.items():
                if guard.due():
                    memory = (len(layer) + len(after)) * _BYTES_PER_STATE
                    guard.watch(f"arrival {t + 1:,}, {len(after):,} states", memory=memory)
                gain, onward = moves(t, state)
                watch(mass, gain)
                earned += mass * gain
                for following, chance in onward:
                    before = after.get(following)
                    after[following] = mass * chance if before is None else before + mass * chance
            layer = after
        return earned

    try:
        terms = {Fraction(int(k), unit): c for (k,), c in run(exactly, count).terms()}
    except _TooLong:
        found = enclose(lambda: run(ball, lambda *_: None), width / 2)
        return Limit(found.rounded(width / 2).by(method))
    return Limit.of(terms, width, method)
