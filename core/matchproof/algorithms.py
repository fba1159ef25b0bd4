"""Online algorithms. Each is a pure rule from what it may see to its choice."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.errors import BadInput, quoted
from matchproof.numbers import ZERO


class View(NamedTuple):
    """All that an algorithm is told when an arrival comes: no budget, no law, no later arrival."""

    time: int
    """The arrival's position, from 0."""
    names: Sequence[str]
    weights: Sequence[fmpq]
    edges: Mapping[int, fmpq]
    """The marginal probability of each of this arrival's edges (Adwords: the bid)."""
    available: Sequence[bool]
    seed: Sequence[Any]
    """One entry per resource, drawn once: see `Seeds`."""
    memory: Any
    """What `Algorithm.remember` has kept of the past; () at first."""

    @property
    def options(self) -> list[int]:
        """The available neighbours in listing order, so that ``max`` and ``min`` break ties."""
        return [i for i in self.edges if self.available[i]]


class Match(NamedTuple):
    """One past match, as the algorithm saw it."""

    time: int
    resource: int
    probability: fmpq
    success: bool


Lottery = Mapping[int | None, fmpq]
Choice = int | None | Lottery


class Seeds(Enum):
    """The randomness that an algorithm draws before the first arrival."""

    NONE = "none"
    ORDER = "each resource's rank in a uniformly random order"
    PERTURBATION = "each resource's g = 1 − e^(y−1), with y uniform on [0, 1]"


def _forget(memory: Any, match: Match) -> Hashable:
    return ()


@dataclass(frozen=True)
class Algorithm:
    """A rule, the seeds that it draws, and what it keeps of its past matches."""

    name: str
    choose: Callable[[View], Choice]
    seeds: Seeds = Seeds.NONE
    remember: Callable[[Any, Match], Hashable] = _forget


def _perturbed_greedy(view: View) -> Choice:
    g, r, p = view.seed, view.weights, view.edges
    return max(view.options, key=lambda i: g[i] * (p[i] * r[i]), default=None)


def _ranking(view: View) -> Choice:
    return min(view.options, key=lambda i: view.seed[i], default=None)


def _greedy(view: View) -> Choice:
    return max(view.options, key=lambda i: view.edges[i] * view.weights[i], default=None)


def _balance(view: View) -> Choice:
    load = dict(view.memory)
    return min(view.options, key=lambda i: load.get(i, ZERO), default=None)


def _add_failure(memory: tuple[tuple[int, fmpq], ...], match: Match) -> Hashable:
    load = dict(memory)
    so_far = load.pop(match.resource, ZERO)
    if not match.success:  # a success ends the resource, and forgetting it merges states
        load[match.resource] = so_far + match.probability
    return tuple(sorted(load.items()))


PERTURBED_GREEDY = Algorithm("perturbed-greedy", _perturbed_greedy, Seeds.PERTURBATION)
RANKING = Algorithm("ranking", _ranking, Seeds.ORDER)
GREEDY = Algorithm("greedy", _greedy)
BALANCE = Algorithm("balance", _balance, remember=_add_failure)

ALGORITHMS = {a.name: a for a in (PERTURBED_GREEDY, RANKING, GREEDY, BALANCE)}
BENCHMARKS = ("opt", "opt-in-order", "omniscient")
"""On b-matching and Adwords all three are OPT*."""


def named(algorithm: Algorithm | str) -> Algorithm:
    """Return the built-in algorithm of that name; an `Algorithm` is returned as it is."""
    if isinstance(algorithm, Algorithm):
        return algorithm
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        raise BadInput(f"unknown algorithm {quoted(algorithm)}; choose {', '.join(ALGORITHMS)}")
    return ALGORITHMS[algorithm]
