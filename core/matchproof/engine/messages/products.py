"""Products that leave out one factor at a time, in three multiplications for each."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")


def without_each(
    keys: Sequence[int],
    earlier: Mapping[int, T],
    later: Mapping[int, T],
    times: Callable[[T, T], T],
) -> dict[int, T | None]:
    """Return for each key the product of ``earlier`` over the keys before it and of ``later`` over
    those after it. A key need not have a factor, and None is the empty product.

    >>> without_each([0, 1, 2], {0: 2, 1: 3, 2: 5}, {1: 7}, int.__mul__)
    {0: 7, 1: 2, 2: 6}
    """

    def joined(first: T | None, second: T | None) -> T | None:
        return first if second is None else second if first is None else times(first, second)

    def running(factors: Iterable[T | None]) -> list[T | None]:
        found: list[T | None] = [None]
        for factor in factors:
            found.append(joined(found[-1], factor))
        return found

    before = running(map(earlier.get, keys[:-1]))
    after = running(map(later.get, keys[:0:-1]))
    return {key: joined(before[k], after[~k]) for k, key in enumerate(keys)}
