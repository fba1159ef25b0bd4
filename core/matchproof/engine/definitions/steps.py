"""One arrival's step, in every setting. Enumeration and the program for rules both run on it."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from random import Random
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.algorithms import Algorithm, Match
from matchproof.algorithms.view import Facts, for_rule
from matchproof.base.numbers import ONE, ZERO
from matchproof.model import Adwords, AnyInstance, BMatching
from matchproof.model.checks import Bits

Left = tuple[fmpq, ...]
"""What is left of each budget. A resource is available while that is not 0."""


class Outcome(NamedTuple):
    chance: fmpq
    success: bool
    reward: fmpq
    left: Left


class Offer(NamedTuple):
    """A match in the engine's terms: the arrival and the resource by position."""

    time: int
    resource: int
    probability: fmpq
    success: bool


class Transition(NamedTuple):
    chance: fmpq
    match: Offer | None
    reward: fmpq
    left: Left
    memory: Hashable


def bit_law(nu: AnyInstance) -> Sequence[tuple[Bits, fmpq]]:
    """Return the outcomes of the bits s_t with their chances. Without a law every bit is 1."""
    return [((1,) * nu.m, ONE)] if nu.law is None else list(nu.law.items())


def attempt(nu: AnyInstance, t: int, i: int, left: fmpq, bit: int) -> tuple[fmpq, fmpq, fmpq]:
    """Return a match's chance of success given s_t = ``bit``, its reward, and what it spends."""
    if left == 0:
        return ZERO, ZERO, ZERO
    if isinstance(nu, Adwords):
        spent = min(nu.edges[t][i], left)
        return ONE, spent, spent
    return ONE if isinstance(nu, BMatching) else nu.edges[t][i] * bit, nu.r[i], ONE


def outcomes(nu: AnyInstance, t: int, i: int, left: Left, bit: int = 1) -> Iterator[Outcome]:
    """Yield what can happen when arrival ``t`` is matched to ``i``, given s_t = ``bit``."""
    chance, reward, spent = attempt(nu, t, i, left[i], bit)
    if chance != 0:
        yield Outcome(chance, True, reward, (*left[:i], left[i] - spent, *left[i + 1 :]))
    if chance != 1:
        yield Outcome(1 - chance, False, ZERO, left)


def steps(
    nu: AnyInstance,
    algorithm: Algorithm,
    seeds: Sequence[Any],
    t: int,
    left: Left,
    memory: Hashable,
    bit: int = 1,
) -> Iterator[Transition]:
    """Yield every way in which arrival ``t`` can go. The chances sum to 1."""
    edges = nu.marginals[t]
    if algorithm.is_score:
        loads = memory if isinstance(memory, tuple) and memory else (ZERO,) * nu.n
        facts, lottery = None, {_highest_score(nu, algorithm, seeds, t, left, loads): ONE}
    else:
        facts = facts_for(
            nu, algorithm, seeds, nu.marginals[: t + 1], left, [x != 0 for x in left], memory
        )
        lottery = dict(algorithm.referee.lottery(facts))

    def remembered(offer: Offer | None) -> Hashable:
        if facts is not None:
            return algorithm.referee.remembered(facts, as_match(nu, offer))
        if offer is None or algorithm.discount is None:
            return memory
        return tuple([x + offer.probability * (j == offer.resource) for j, x in enumerate(loads)])

    for i, picked in lottery.items():
        if i is None:
            yield Transition(picked, None, ZERO, left, remembered(None))
            continue
        for chance, success, reward, after in outcomes(nu, t, i, left, bit):
            offer = Offer(t, i, edges[i], success)
            yield Transition(picked * chance, offer, reward, after, remembered(offer))


def _highest_score(
    nu: AnyInstance, algorithm: Algorithm, seeds: Sequence[Any], t: int, left: Left, loads: Left
) -> int | None:
    edges = nu.marginals[t]

    def score(i: int) -> Any:
        worth = algorithm.worth_of(edges[i], nu.r[i])
        if algorithm.discount is not None:
            worth *= algorithm.discount_of(loads[i], nu.b[i])
        return worth if algorithm.g is None else seeds[i] * worth

    options = [i for i in edges if left[i] != 0 or algorithm.offers_used_up]
    return max(options, key=score, default=None)


def facts_for(
    nu: AnyInstance,
    algorithm: Algorithm,
    seeds: Sequence[Any],
    rows: Sequence[Mapping[int, fmpq]],
    left: Sequence[fmpq],
    available: Sequence[bool],
    memory: Any,
    random: Random | None = None,
) -> Facts:
    """Return what a rule may know at the last of these arrivals: of budgets and seeds, only what
    it declares."""
    return Facts(
        algorithm.referee.resources(nu),
        rows,
        available,
        memory if algorithm.remember is None else None,
        memory,
        None if algorithm.g is None else seeds,
        (nu.b, tuple(left)) if algorithm.knows_budgets else None,
        random,
    )


def as_match(nu: AnyInstance, offer: Offer | None) -> Match | None:
    """Return an offer as its rule sees it."""
    if offer is None:
        return None
    return Match(
        offer.time + 1, nu.names[offer.resource], for_rule(offer.probability), offer.success
    )
