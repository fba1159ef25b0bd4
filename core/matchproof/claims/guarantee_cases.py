"""The cases on which the guarantees are tried: perturbations in steps, and correlated instances."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from flint import fmpq
from hypothesis import strategies as st

from matchproof.algorithms import squares
from matchproof.algorithms.perturbations import perturbation_of
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, ZERO
from matchproof.claims.grids import Cases
from matchproof.claims.witnesses import KnownValues
from matchproof.model import AnyInstance, Instance
from matchproof.strategies import instances


class Steps(NamedTuple):
    """A perturbation, scaled so that it meets a condition with this ratio."""

    g: str
    ratio: str


AGAINST_OPT = (
    Steps("steps:1/2", "1/2"),
    Steps("steps:9/17,9/17,6/17", "9/17"),
    Steps("steps:81/146@5/9,45/146@4/9", "81/146"),
)
THREE_STEPS = "steps:0.5321@0.5746,0.4492@0.0702,0.3679@0.3552"
AGAINST_LP = (Steps("steps:1/2", "1/2"), Steps(THREE_STEPS, "0.532"))
"""The last of each is the best."""


def with_each(steps: Sequence[Steps], cases: Cases) -> Cases:
    """Return each case with each perturbation and its ratio, as (g, ratio, case)."""
    larger = cases.larger
    return Cases(
        f"{cases.says}, for {len(steps)} perturbations in steps",
        lambda: ((g, ratio, case) for case, (g, ratio) in product(cases, steps)),
        larger and (lambda: with_each(steps, larger())),
    )


def with_any(steps: Sequence[Steps], cases: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
    """Return the same triples for a strategy."""
    return st.builds(lambda chosen, case: (*chosen, case), st.sampled_from(steps), cases)


def rivals(steps: Sequence[Steps]) -> Cases:
    """Return the same triples for values of τ."""

    def generate() -> Iterator[tuple[str, str, fmpq]]:
        for g, ratio in steps:
            for tau in (*perturbation_of(g).law(), *(fmpq(k, 50) for k in range(51))):
                yield g, ratio, tau

    return Cases("those steps, with τ at each height and each fiftieth up to 1", generate)


def in_equal_steps(heights: Sequence[int]) -> str:
    """Return the perturbation with these heights on equal stretches."""
    return f"steps:{','.join(map(str, heights))}"


def ladders_for_squares(_: object) -> KnownValues:
    """Return the limit of the ladders whose long shot just keeps pace at Squares' first height."""
    *first, last = (squares.power(2**k) for k in range(8))
    mean = sum((height * height for height in first), Enclosure(ZERO, last.hi))
    return KnownValues(first[0] / (first[0] + mean))


def _with_law_of(nu: AnyInstance, other: AnyInstance) -> Instance:
    return Instance.trusted(nu.r, nu.edges, law=other.law)


def under_each_law(cases: Cases) -> Cases:
    """Return each instance with its bits all equal, and with exactly one of them set."""

    def generate() -> Iterator[Instance]:
        for nu in cases:
            one = {tuple(int(t == k) for t in range(nu.m)): fmpq(1, nu.m) for k in range(nu.m)}
            for law in ({(0,) * nu.m: fmpq(1, 3), (1,) * nu.m: fmpq(2, 3)}, one):
                yield Instance.trusted(nu.r, nu.edges, law=law)

    larger = cases.larger
    says = f"{cases.says}, the bits s_t all equal or with exactly one 1"
    return Cases(says, generate, larger and (lambda: under_each_law(larger())))


def under_any_law() -> st.SearchStrategy[Instance]:
    """Return a strategy for instances with any probabilities and any law of the bits."""

    def with_arrivals(m: int) -> st.SearchStrategy[Instance]:
        laws = instances("time-correlated", max_resources=1, min_arrivals=m, max_arrivals=m)
        return st.builds(_with_law_of, instances(min_arrivals=m, max_arrivals=m), laws)

    return st.one_of([with_arrivals(m) for m in (2, 3, 4)])


def all_at_once(m: int) -> Instance:
    """Return one resource with m sure arrivals, whose bits are all set together with chance 1/m."""
    law = {(1,) * m: fmpq(1, m), (0,) * m: 1 - fmpq(1, m)}
    return Instance.trusted([ONE], [{0: ONE}] * m, law=law)


def marginals(nu: AnyInstance) -> Instance:
    """Return the instance with independent rewards that an online algorithm is told of."""
    return Instance.trusted(nu.r, nu.marginals)
