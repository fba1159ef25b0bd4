"""Full enumeration. This is the definition of each value; every faster method is tested equal."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.definitions.steps import Left, Offer, bit_law, outcomes, steps
from matchproof.model import AnyInstance, Instance
from matchproof.model.checks import Bits


class Path(NamedTuple):
    chance: fmpq
    reward: fmpq
    matches: tuple[Offer, ...]


def sample_paths(
    nu: AnyInstance, algorithm: Algorithm, seeds: Sequence[Any] = ()
) -> Iterator[Path]:
    """Yield every run of ``algorithm`` with these seeds. The chances sum to 1."""
    for bits, chance in bit_law(nu):
        stack: list[tuple[int, Left, Hashable, Path]]
        stack = [(0, nu.b, algorithm.memory, Path(chance, ZERO, ()))]
        while stack:
            t, left, memory, path = stack.pop()
            if t == nu.m:
                yield path
                continue
            for step in steps(nu, algorithm, seeds, t, left, memory, bits[t]):
                matches = path.matches if step.match is None else (*path.matches, step.match)
                longer = Path(path.chance * step.chance, path.reward + step.reward, matches)
                stack.append((t + 1, step.left, step.memory, longer))


def value(nu: AnyInstance, algorithm: Algorithm, seeds: Sequence[Any] = ()) -> fmpq:
    """Return the expected reward with these seeds, summed over all sample paths."""
    return sum((path.chance * path.reward for path in sample_paths(nu, algorithm, seeds)), ZERO)


class Position(NamedTuple):
    """What a policy that knows the instance faces after some history."""

    waiting: tuple[int, ...]
    left: Left
    mass: tuple[tuple[Bits, fmpq], ...]
    """For each outcome of the bits s_t, its chance together with that history."""

    @staticmethod
    def first(nu: AnyInstance) -> "Position":
        return Position(tuple(range(nu.m)), nu.b, tuple(bit_law(nu)))

    @property
    def chance(self) -> fmpq:
        return sum((q for _, q in self.mass), ZERO)


class PolicyMove(NamedTuple):
    arrival: int
    resource: int
    results: tuple[tuple[bool, fmpq, Position], ...]
    """Success or failure, the reward, and the next position. The bit s_t is not revealed."""


def moves(nu: AnyInstance, position: Position, *, in_order: bool) -> Iterator[PolicyMove]:
    """Yield every match that the policy may try next."""
    waiting, left, mass = position
    for k, t in enumerate(waiting):
        rest = waiting[k + 1 :] if in_order else waiting[:k] + waiting[k + 1 :]
        for i in (i for i in nu.edges[t] if left[i] != 0):
            seen: dict[tuple[bool, fmpq, Left], list[tuple[Bits, fmpq]]] = {}
            for s, q in mass:
                for chance, success, reward, after in outcomes(nu, t, i, left, s[t]):
                    seen.setdefault((success, reward, after), []).append((s, q * chance))
            results = (
                (success, reward, Position(rest, after, tuple(part)))
                for (success, reward, after), part in seen.items()
            )
            yield PolicyMove(t, i, tuple(results))


def opt(nu: AnyInstance, *, in_order: bool = False) -> fmpq:
    """Return the best policy's value, by trying every move after every history."""

    def best(position: Position) -> fmpq:
        worths = (
            sum((reward * after.chance + best(after) for _, reward, after in move.results), ZERO)
            for move in moves(nu, position, in_order=in_order)
        )
        return max(worths, default=ZERO)

    return best(Position.first(nu))


def realisations(nu: Instance) -> Iterator[tuple[fmpq, Instance]]:
    """Yield every outcome of all the edges: its chance, and the graph of those that succeed."""
    edges = [(t, i, p) for t, row in enumerate(nu.edges) for i, p in row.items()]
    for (s, chance), coins in product(bit_law(nu), product((0, 1), repeat=len(edges))):
        rows: list[dict[int, fmpq]] = [{} for _ in range(nu.m)]
        for (t, i, _), coin in zip(edges, coins, strict=True):
            rows[t][i] = ONE * (coin * s[t])
        odds = (p if coin else 1 - p for (_, _, p), coin in zip(edges, coins, strict=True))
        yield prod(odds, start=chance), Instance.trusted(nu.r, rows, names=nu.names)


def omniscient(nu: Instance) -> fmpq:
    """Return the expected best matching, over every outcome of every edge."""
    return sum((chance * opt(graph, in_order=True) for chance, graph in realisations(nu)), ZERO)
