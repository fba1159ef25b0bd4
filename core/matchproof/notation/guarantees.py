"""Words for the guarantees: functions of a perturbation's height, their integrals, and Squares.

On a case a perturbation is a text such as ``"steps:3,3,2"``, as the commands take it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, fmpq

from matchproof.algorithms import squares
from matchproof.algorithms.perturbations import perturbation_of
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, ZERO
from matchproof.claims.logic import Abbreviation, Both, enclosed, for_all
from matchproof.claims.meanings import in_class
from matchproof.claims.phrases import Phrase, phrase
from matchproof.claims.terms import Kind, Letter, Term, Values, Word, compare, filled, term
from matchproof.claims.verdicts import Real, rising
from matchproof.errors import BadInput
from matchproof.model import Adwords
from matchproof.notation.words import minimum, untried

_STEPS_OF_SQUARES = 7
"""The later ones are less than 1e-31 long in all."""


def _steps(g: object) -> Iterator[tuple[Enclosure, Enclosure]]:
    """Yield the height and the length of each step. The last for Squares stands for all later."""
    found = perturbation_of(g)
    if found.is_squares:
        *first, last = (squares.power(2**k) for k in range(_STEPS_OF_SQUARES + 1))
        yield from zip(first, first, strict=True)
        yield Enclosure(ZERO, last.hi), Enclosure(ZERO, 2 * last.hi)
    elif found.heights:
        yield from ((Enclosure.of(h), Enclosure.of(q)) for h, q in found.law().items())
    else:
        raise BadInput(f"heights and integrals are tried on steps alone, not on {found.name}")


class _WholeStep(NamedTuple):
    """The value of the seed under an integral: all the seeds that have this height."""

    height: Enclosure


def _height(g: object, y: object) -> Enclosure:
    if isinstance(y, _WholeStep):
        return y.height
    end = Enclosure.of(0)
    for found, length in _steps(g):
        if Real.of(y) < (end := end + length):
            return found
    return Enclosure.of(0)


def _margin(score: object, tau: object) -> Real:
    def at(h: fmpq, rival: fmpq) -> fmpq:
        return max(ZERO, 1 - rival / h) if h > 0 else ZERO

    def within(width: fmpq) -> Enclosure:
        h, rival = Real.of(score).within(width), Real.of(tau).within(width)
        if rival.lo < 0:  # otherwise it rises with the score, and falls with τ
            raise BadInput(f"a margin is tried for τ ≥ 0, not for {rival}")
        return Enclosure(at(h.lo, rival.hi), at(h.hi, rival.lo))

    return Real(within)


height = Word("${0}({1})$", "{0} {1}", _height)
margin = Word("$margin({0}, {1})$", "margin {0} {1}", _margin)
_exp_of_minus = Word("$exp(−{0:atom})$", "exp (- {0})", lambda x: rising(arb.exp, 0 - Real.of(x)))

Squares = Word("$Squares$", "Squares", lambda: "squares")()
Gamma = Word("$Γ$", "Gamma", lambda: Real.of(squares.gamma()))()
squares_sum_to = Word(
    "{0} and its repeated squares sum to {1}", "is_lim_seq (sum_of_squares {0}) {1}", untried
)

adwords = Kind(
    "Adwords {}",
    "G budget",
    ("valid (Budgeted G budget)",),
    "(Budgeted G budget)",
    lambda u: isinstance(u, Adwords),
)
bids_at_most = Word(
    "no bid of {0} exceeds {1} times its budget",
    "forall i t, edge G i t -> prob G i t <= {1} * budget i",
    lambda u, share: all(bid <= share * u.b[i] for row in u.edges for i, bid in row.items()),
    takes=adwords,
)
correlated = Kind(
    "{} with any probabilities and any law of the bits",
    "G law",
    ("stochastic G", "distribution law"),
    "(Correlated G law)",
    in_class(lambda _: True, has_law=True),
)


@dataclass(frozen=True, eq=False, repr=False)
class _Integral(Term):
    """Its parts are a perturbation, a function of its height at the seed, and the upper limit."""

    seed: Letter

    def phrase(self) -> Phrase:
        return filled("$(∫ {1} d{3}$ over $[0, {2}])$", (*self.parts, self.seed))

    def coq(self) -> str:
        return f"(RInt (fun {self.seed.name} => {self.parts[1].coq()}) 0 {self.parts[2].coq()})"

    @property
    def bound(self) -> Sequence[Letter]:
        return (self.seed,)

    def remarks(self) -> Iterator[Phrase]:
        yield ("an integral that does not exist is 0",)

    def value(self, values: Values) -> Real:
        g, body, limit = self.parts
        total, left = Real.of(0), limit.value(values)
        if not (isinstance(left, fmpq) and 0 <= left <= 1):
            raise BadInput(f"an integral is tried up to a fraction in [0, 1], and {limit} is none")
        for at, length in _steps(g.value(values)):
            if left < ONE:  # a part of [0, 1], which only steps of rational lengths can give
                if not length.is_exact:
                    raise BadInput("an integral of Squares is tried over all of [0, 1] alone")
                length = Enclosure.of(min(length.lo, left))
                left -= length.lo
            if length.hi > 0:
                total += Real.of(body.value({**values, self.seed: _WholeStep(at)})) * length
        return total


def integral(g: Term, of: Callable[[Term], Term], up_to: Term | int = 1) -> Term:
    """Return the integral of ``of(g(y))`` over the y from 0 to ``up_to``.

    >>> from matchproof.notation import perturbation
    >>> integral(perturbation("g"), lambda h: h * h)("steps:3,3,2") == "22/3"
    Verdict(holds=True, left=22/3, relation='=', right=22/3)
    """
    return _Integral(y := Kind("", "({} : R)")("y"), parts=(g, of(height(g, y)), term(up_to)))


def left_side_against_opt(g: Term, tau: Term) -> Term:
    """Return the left side of the condition that gives a guarantee against OPT."""
    return tau + integral(g, lambda h: minimum(1 - h, margin(h, tau)))


def left_side_against_lp(g: Term, tau: Term) -> Term:
    """Return the left side of the condition that gives a guarantee against the LP."""
    return tau + integral(g, lambda h: minimum(1 - h, 1 - _exp_of_minus(margin(h, tau))))


def meets(g: Term, tau: Letter, condition: Term) -> tuple[Term, Term]:
    """Return the two hypotheses of a guarantee: g ≤ 1, and the condition for every τ ≥ 0."""
    at_most_one = Abbreviation("{0}", parts=(height(g, 0) <= 1,))  # a condition, and no range
    return at_most_one, for_all(tau, compare(0, "≤", tau), condition)


@dataclass(frozen=True, eq=False, repr=False)
class _Either(Term):
    def phrase(self) -> Phrase:
        said = (filled("{0}", [x]) if isinstance(x, Both) else enclosed(x) for x in self.parts)
        return phrase("{0} or {1}", *said)

    def coq(self) -> str:
        return "(" + " \\/ ".join(part.coq() for part in self.parts) + ")"

    def value(self, values: Values) -> object:
        first, second = self.parts
        return first.value(values) or second.value(values)


def either(first: Term, second: Term) -> Term:
    """Return the statement that one of the two holds. The second is tried if the first is false."""
    return _Either(parts=(first, second))
