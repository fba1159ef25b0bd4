"""Full enumeration. This is the definition of each value; every faster method is tested equal."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.algorithms import Algorithm, Match
from matchproof.engine.steps import Left, bit_law, outcomes, steps
from matchproof.model import AnyInstance, Instance
from matchproof.model.checks import Bits
from matchproof.numbers import ONE, ZERO


class Path(NamedTuple):
    chance: fmpq
    reward: fmpq
    matches: tuple[Match, ...]


def sample_paths(nu: AnyInstance, algorithm: Algorithm, seed: Sequence[Any] = ()) -> Iterator[Path]:
    """Yield every run of ``algorithm`` with this seed. The chances sum to 1."""
    for bits, chance in bit_law(nu):
        stack: list[tuple[int, Left, Hashable, Path]] = [(0, nu.b, (), Path(chance, ZERO, ()))]
        while stack:
            t, left, memory, path = stack.pop()
            if t == nu.m:
                yield path
                continue
            for step in steps(nu, algorithm, seed, t, left, memory, bits[t]):
                matches = path.matches if step.match is None else (*path.matches, step.match)
                longer = Path(path.chance * step.chance, path.reward + step.reward, matches)
                stack.append((t + 1, step.left, step.memory, longer))


def value(nu: AnyInstance, algorithm: Algorithm, seed: Sequence[Any] = ()) -> fmpq:
    """Return the expected reward with this seed, summed over all sample paths."""
    return sum((path.chance * path.reward for path in sample_paths(nu, algorithm, seed)), ZERO)


def opt(nu: AnyInstance, *, in_order: bool = False) -> fmpq:
    """Return the best policy's value, by trying every move after every history."""

    def best(waiting: tuple[int, ...], left: Left, mass: dict[Bits, fmpq]) -> fmpq:
        # mass[s] is the chance of the bits s together with the outcomes seen so far.
        found = ZERO
        for k, t in enumerate(waiting):
            rest = waiting[k + 1 :] if in_order else waiting[:k] + waiting[k + 1 :]
            for i in (i for i in nu.edges[t] if left[i] != 0):
                seen: dict[tuple[fmpq, Left], dict[Bits, fmpq]] = {}
                for s, q in mass.items():
                    for outcome in outcomes(nu, t, i, left, s[t]):
                        key = outcome.reward, outcome.left
                        seen.setdefault(key, {})[s] = q * outcome.chance
                worth = (
                    reward * sum(part.values(), ZERO) + best(rest, after, part)
                    for (reward, after), part in seen.items()
                )
                found = max(found, sum(worth, ZERO))
        return found

    return best(tuple(range(nu.m)), nu.b, dict(bit_law(nu)))


def omniscient(nu: Instance) -> fmpq:
    """Return the expected best matching, over every outcome of every edge."""
    edges = [(t, i, p) for t, row in enumerate(nu.edges) for i, p in row.items()]
    total = ZERO
    for (s, chance), coins in product(bit_law(nu), product((0, 1), repeat=len(edges))):
        rows: list[dict[int, fmpq]] = [{} for _ in range(nu.m)]
        for (t, i, _), coin in zip(edges, coins, strict=True):
            rows[t][i] = ONE * (coin * s[t])
        odds = (p if coin else 1 - p for (_, _, p), coin in zip(edges, coins, strict=True))
        total += prod(odds, start=chance) * opt(Instance.trusted(nu.r, rows), in_order=True)
    return total
