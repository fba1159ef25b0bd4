"""The orders in which arrivals can come, up to swaps of arrivals that are alike."""

from collections.abc import Iterator, Sequence
from math import factorial, lgamma, prod

from flint import fmpq

from matchproof.base.numbers import ZERO
from matchproof.engine.graph import equal_classes
from matchproof.model import AnyInstance

_COUNTLESS = 10**100


def alike(nu: AnyInstance) -> list[list[int]]:
    """Return the classes of arrivals with the same edges, and the same bit in every outcome."""
    return equal_classes(
        (repr(row), *[bits[t] for bits in nu.law or ()]) for t, row in enumerate(nu.edges)
    )


def count(classes: Sequence[Sequence[int]]) -> int:
    """Return the number of `arrangements`, or 10^100 if there are more."""
    size = sum(map(len, classes))
    if lgamma(size + 1) - sum(lgamma(len(like) + 1) for like in classes) > 231:
        return _COUNTLESS
    return factorial(size) // prod(factorial(len(like)) for like in classes)


def arrangements(classes: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Yield every order of the classes' members that keeps each class in its own order.

    >>> list(arrangements([[0, 2], [1]]))
    [[0, 2, 1], [0, 1, 2], [1, 0, 2]]
    """
    word = [c for c, like in enumerate(classes) for _ in like]
    while True:
        queues = [iter(like) for like in classes]
        yield [next(queues[c]) for c in word]
        # The next word in dictionary order.
        k = next((k for k in reversed(range(len(word) - 1)) if word[k] < word[k + 1]), None)
        if k is None:
            return
        swap = next(j for j in reversed(range(len(word))) if word[j] > word[k])
        word[k], word[swap] = word[swap], word[k]
        word[k + 1 :] = word[:k:-1]


def part(nu: AnyInstance, resources: Sequence[int], arrivals: Sequence[int]) -> AnyInstance:
    """Return the instance on these resources, with these arrivals in this order."""
    if len(resources) == nu.n and list(arrivals) == list(range(nu.m)):
        return nu
    place = {i: k for k, i in enumerate(resources)}
    law: dict[tuple[int, ...], fmpq] = {}
    for bits, chance in (nu.law or {}).items():
        kept = tuple([bits[t] for t in arrivals])
        law[kept] = law.get(kept, ZERO) + chance
    return type(nu).trusted(
        [nu.r[i] for i in resources],
        [{place[i]: x for i, x in nu.edges[t].items() if i in place} for t in arrivals],
        names=[nu.names[i] for i in resources],
        b=[nu.b[i] for i in resources],
        law=law or None,
    )


def shuffled(nu: AnyInstance) -> Iterator[AnyInstance]:
    """Yield the instance in each order that differs. All are equally likely."""
    return (part(nu, range(nu.n), order) for order in arrangements(alike(nu)))
