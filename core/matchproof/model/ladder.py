"""The subject of a ladder certificate: an instance too large to list, given by its proportions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO, rational
from matchproof.errors import BadInput, TooLarge, quoted
from matchproof.model import checks
from matchproof.model.instances import Instance, default_names

MAX_EXPANDED = 2_000


@dataclass(frozen=True, init=False)
class Ladder:
    """n sure resources, one long shot of weight 1/p, and 2n arrivals.

    A part ``shares[k]`` of the sure resources has weight ``weights[k]``. The first n arrivals
    form equal stretches, and on stretch j the long shot has probability ``p * bids[j]``.

    >>> Ladder([1], [1], [2, 1], n=2, p="1/4").instance().arrivals[1]["long-shot"]
    Fraction(1, 4)
    """

    weights: tuple[fmpq, ...]
    shares: tuple[fmpq, ...]
    bids: tuple[fmpq, ...]
    n: int
    p: fmpq

    def __init__(
        self,
        weights: Iterable[object],
        shares: Iterable[object],
        bids: Iterable[object],
        n: object,
        p: object,
    ) -> None:
        size = rational(n, "n")
        if size.q != 1 or size < 1:
            raise BadInput(f"n: {quoted(n)} is not a whole number of 1 or more")
        object.__setattr__(self, "weights", _numbers(weights, "weight"))
        object.__setattr__(self, "shares", _numbers(shares, "share"))
        object.__setattr__(self, "bids", _numbers(bids, "bid"))
        object.__setattr__(self, "n", int(size.p))
        object.__setattr__(self, "p", rational(p, "p"))
        self._check_shares()
        self._check_bids()

    def _check_shares(self) -> None:
        if len(self.shares) != len(self.weights):
            raise BadInput(f"shares: {len(self.shares)} are given for {len(self.weights)} weights")
        if (total := sum(self.shares, ZERO)) != 1:
            raise BadInput(f"shares: they sum to {quoted(total)}, not to 1")
        for k, share in enumerate(self.shares, 1):
            if (share * self.n).q != 1:
                raise BadInput(
                    f"share {k}: {quoted(share)} of n = {quoted(self.n)} is not a whole number"
                )

    def _check_bids(self) -> None:
        for j, (before, bid) in enumerate(zip(self.bids, self.bids[1:], strict=False), 2):
            if bid > before:
                raise BadInput(f"bid {j}: {quoted(bid)} is above the bid before it")
        if self.bids[0] == 0:
            raise BadInput("bids: all of them are 0")
        if self.n % len(self.bids):
            raise BadInput(f"n: {quoted(self.n)} does not split into {len(self.bids)} stretches")
        if self.p <= 0:
            raise BadInput(f"p: {quoted(self.p)} is not positive")
        if (first := self.p * self.bids[0]) > 1:
            raise BadInput(f"p: the first probability, p times bid 1, is {quoted(first)}, above 1")

    def instance(self) -> Instance:
        """Return the instance written out, with the long shot listed last."""
        n = self.n
        if n > MAX_EXPANDED:
            raise TooLarge(
                f"a ladder with n = {quoted(n)} is past the limit of {MAX_EXPANDED:,} for writing "
                "it out; take a smaller n"
            )
        parts = zip(self.weights, self.shares, strict=True)
        weights = [weight for weight, share in parts for _ in range(int((share * n).p))]
        sure = dict.fromkeys(range(n), ONE)
        rows = [sure | {n: self.p * bid} for bid in self.bids for _ in range(n // len(self.bids))]
        names = (*default_names(n), "long-shot")
        return Instance.trusted([*weights, 1 / self.p], rows + [sure] * n, names=names)


def _numbers(given: object, what: str) -> tuple[fmpq, ...]:
    if isinstance(given, str | bytes | Mapping | set) or not isinstance(given, Iterable):
        raise BadInput(f"{what}s: expected a list of numbers, got {quoted(given)}")
    numbers = tuple(checks.nonnegative(x, f"{what} {k}", what) for k, x in enumerate(given, 1))
    if not numbers:
        raise BadInput(f"{what}s: the list is empty")
    return numbers
