"""The reductions of Lemmas 3.1 to 3.4. They work on rationals and on symbols alike."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, product
from math import prod
from typing import TypeVar

from flint import fmpq

from matchproof.base.numbers import ONE
from matchproof.errors import NotApplicable
from matchproof.model import Adwords, AnyInstance, BMatching, Instance, classes
from matchproof.model.checks import Bits
from matchproof.model.instances import Edges

T = TypeVar("T")

Weighted = tuple[fmpq, AnyInstance]
Marginal = Sequence[tuple[T, fmpq]]


@dataclass(frozen=True)
class Distribution:
    """Instances with their chances, made only as they are read: ``size`` can be astronomical."""

    size: int
    generate: Callable[[], Iterator[Weighted]]

    def __iter__(self) -> Iterator[Weighted]:
        return self.generate()


def independent(
    marginals: Iterable[Marginal[T]], build: Callable[[tuple[T, ...]], AnyInstance]
) -> Distribution:
    """Return the law of ``build`` on independent draws, one from each marginal."""
    possible = [[pair for pair in marginal if pair[1] != 0] for marginal in marginals]

    def generate() -> Iterator[Weighted]:
        for draws in product(*possible):
            yield prod((q for _, q in draws), start=ONE), build(tuple(x for x, _ in draws))

    return Distribution(prod(map(len, possible)), generate)


def _with_arrivals_kept(nu: AnyInstance, edges: Sequence[Edges], bits: Bits) -> Instance:
    return Instance.trusted(nu.r, compress(edges, bits), names=nu.names)


def thin(nu: AnyInstance, factors: classes.Factors) -> Distribution:
    """Keep arrival t with probability p_t, independently, and give its edges probability p_i."""
    edges = [{i: factors.resource[i] for i in row} for row in nu.edges]
    coins = ([(1, p), (0, 1 - p)] for p in factors.arrival)
    return independent(coins, lambda bits: _with_arrivals_kept(nu, edges, bits))


def budget_law(p: fmpq, m: int) -> list[tuple[int, fmpq]]:
    """Return the law of the first success among m trials, with m + 1 standing for none."""
    return [(k, p * (1 - p) ** (k - 1)) for k in range(1, m + 1)] + [(m + 1, (1 - p) ** m)]


def draw_budgets(
    nu: AnyInstance, weights: Sequence[fmpq], laws: Iterable[Marginal[int]]
) -> Distribution:
    """Return b-matching on the graph of ``nu``, with these weights and independent budgets."""
    edges = [dict.fromkeys(row, ONE) for row in nu.edges]
    return independent(
        laws, lambda b: BMatching.trusted(weights, edges, names=nu.names, b=[fmpq(k) for k in b])
    )


def lemma_3_1(nu: AnyInstance) -> Distribution:
    """For p_it = p_t: keep each arrival with its probability, and make its edges sure."""
    p = _require(nu, "lemma-3.1", classes.arrival_probabilities)
    return thin(nu, classes.Factors([ONE] * nu.n, p))


def lemma_3_2(nu: AnyInstance) -> Distribution:
    """For p_it = p_i·p_t: keep arrival t with probability p_t, which leaves p_it = p_i."""
    return thin(nu, _require(nu, "lemma-3.2", classes.decompose))


def lemma_3_3(nu: AnyInstance) -> Distribution:
    """For p_it = p_i: each match earns r_i·p_i, and the budget is the wait for a success."""
    p = _require(nu, "lemma-3.3", classes.resource_probabilities)
    weights = [r_i * p_i for r_i, p_i in zip(nu.r, p, strict=True)]
    return draw_budgets(nu, weights, (budget_law(p_i, nu.m) for p_i in p))


def lemma_3_4(nu: AnyInstance) -> Distribution:
    """For time-correlated rewards: draw the bits s_t, and keep the arrivals with s_t = 1."""
    _require(nu, "lemma-3.4", classes.resource_probabilities, correlated=True)
    law = nu.law or {}
    return Distribution(
        len(law), lambda: ((q, _with_arrivals_kept(nu, nu.edges, s)) for s, q in law.items())
    )


def as_adwords(u: BMatching) -> Adwords:
    """Return the Adwords instance with budgets b_i·r_i and bids r_i."""
    budgets = [b * r for b, r in zip(u.b, u.r, strict=True)]
    bids = ({i: u.r[i] for i in row} for row in u.edges)
    return Adwords.trusted([ONE] * u.n, bids, names=u.names, b=budgets)


def _require(
    nu: AnyInstance, lemma: str, condition: Callable[[Instance], T], *, correlated: bool = False
) -> T:
    try:
        if not isinstance(nu, Instance):
            raise NotApplicable(f"it needs stochastic rewards, and this is {type(nu).__name__}")
        if correlated and nu.law is None:
            raise NotApplicable("it needs time-correlated rewards, and there is no joint law")
        if not correlated and nu.law is not None:
            raise NotApplicable("it needs independent rewards; for a joint law, use lemma-3.4")
        return condition(nu)
    except NotApplicable as error:
        raise NotApplicable(f"{lemma} does not apply: {error}") from None


REDUCTIONS: Mapping[str, Callable[[AnyInstance], Distribution]] = {
    "lemma-3.1": lemma_3_1,
    "lemma-3.2": lemma_3_2,
    "lemma-3.3": lemma_3_3,
    "lemma-3.4": lemma_3_4,
}
