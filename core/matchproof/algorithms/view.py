"""All that an algorithm is told when an arrival comes: no law, and no later arrival."""

from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import compress
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from matchproof.algorithms.calls import Misuse
from matchproof.base.numbers import to_fraction
from matchproof.errors import quoted

_MANY = 500


class Match(NamedTuple):
    """One of the algorithm's own matches, with its outcome."""

    time: int
    resource: str
    probability: Fraction
    success: bool


def for_rule(number: Any) -> Any:
    """Return one of the engine's numbers as a rule sees it."""
    return to_fraction(number) if isinstance(number, fmpq) else number


class Resources:
    """An instance's names and weights, converted once for all of its views."""

    def __init__(self, names: Sequence[str], r: Sequence[fmpq]) -> None:
        self.names, self.r = names, r
        self.positions = {name: i for i, name in enumerate(names)}
        self._weights = dict(zip(names, map(for_rule, r), strict=True))

    def weights(self) -> Mapping[str, Fraction]:
        """Return the weights, which a rule may change without harm. Many are not copied."""
        return dict(self._weights) if len(self.r) < _MANY else ChainMap({}, self._weights)

    def row(self, edges: Mapping[int, fmpq]) -> dict[str, Fraction]:
        """Return an arrival's edges, by name."""
        return {self.names[i]: for_rule(p) for i, p in edges.items()}


class _ByName(Mapping[str, Any]):
    """A number for each resource, converted when it is read."""

    def __init__(self, resources: Resources, numbers: Sequence[Any]) -> None:
        self._positions, self._numbers = resources.positions, numbers

    def __getitem__(self, name: str) -> Any:
        return for_rule(self._numbers[self._positions[name]])

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._positions)

    def __repr__(self) -> str:
        return repr(dict(self))


class Facts(NamedTuple):
    """A view's content in the engine's numbers. None stands for what the rule may not have."""

    resources: Resources
    rows: Sequence[Mapping[int, fmpq]]
    """The arrivals so far, this one last."""
    available: Sequence[bool]
    history: Sequence[Match] | None
    memory: Any
    seeds: Sequence[Any] | None
    budgets: tuple[Sequence[fmpq], Sequence[fmpq]] | None
    """At the start, and now."""
    random: Random | None


@dataclass(frozen=True, repr=False)
class View:
    """What an online algorithm knows when an arrival comes. Resources are in listing order."""

    time: int
    """The arrival's number, from 1."""
    edges: Mapping[str, Fraction]
    """The chance of success of each of its edges; 1 in b-matching, and the bid in Adwords."""
    weights: Mapping[str, Fraction]
    """Every resource's weight; 1 in Adwords."""
    available: tuple[str, ...]
    """The resources that are not used up."""
    history: tuple[Match, ...]
    """The algorithm's own matches so far, unless it keeps a memory in their place."""

    @staticmethod
    def of(facts: Facts) -> "View":
        """Return a view that converts each of these facts when it is first read."""
        view = object.__new__(View)
        vars(view).update(_facts=facts, time=len(facts.rows))
        return view

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if name == "_facts":
                raise AttributeError("a view made by hand has only the fields that it was given")
            if name not in _FIELDS:
                raise AttributeError(f"a view has no attribute {name!r}")
            return vars(self).setdefault(name, _FIELDS[name](self._facts))

    @property
    def options(self) -> list[str]:
        """The available neighbours, so that ``max`` and ``min`` give a tie to the first listed."""
        if "_facts" not in vars(self):
            return [name for name in self.edges if name in self.available]
        facts = self._given
        return [facts.resources.names[i] for i in facts.rows[-1] if facts.available[i]]

    @cached_property
    def earlier(self) -> tuple[dict[str, Fraction], ...]:
        """The edges of each earlier arrival, in the order in which they came."""
        return tuple(map(self._given.resources.row, self._given.rows[:-1]))

    @property
    def memory(self) -> Any:
        """What the algorithm's ``remember`` last returned."""
        if self._given.history is not None:
            raise Misuse("read view.memory, which needs Algorithm(choose, remember=...)")
        return self._given.memory

    @cached_property
    def seeds(self) -> Mapping[str, Any]:
        """Each resource's g(y), drawn once before the first arrival."""
        if self._given.seeds is None:
            raise Misuse('read view.seeds, which needs Algorithm(choose, perturbation="...")')
        return _ByName(self._given.resources, self._given.seeds)

    @cached_property
    def budgets(self) -> Mapping[str, Fraction]:
        """Each resource's whole budget; 1 with stochastic rewards."""
        return self._budgets(0)

    @cached_property
    def left(self) -> Mapping[str, Fraction]:
        """What is left of each budget."""
        return self._budgets(1)

    @property
    def random(self) -> Random:
        """A generator for random choices, in a simulation alone."""
        if self._given.random is None:
            raise Misuse(
                "read view.random, which only `estimate` has; for an exact value, "
                "return each choice with its probability"
            )
        return self._given.random

    @property
    def _given(self) -> Facts:
        facts: Facts = self._facts  # type: ignore[attr-defined]
        return facts

    def _budgets(self, when: int) -> Mapping[str, Fraction]:
        if self._given.budgets is None:
            raise Misuse("read a budget, which needs Algorithm(choose, knows_budgets=True)")
        return _ByName(self._given.resources, self._given.budgets[when])

    def _past(self) -> tuple[str, Any]:
        if "_facts" in vars(self) and self._given.history is None:
            return "memory", self.memory
        return "history", self.history

    def __repr__(self) -> str:
        return "View(time={}, edges={}, weights={}, available={}, {}={!r})".format(
            self.time, self.edges, self.weights, self.available, *self._past()
        )

    def __str__(self) -> str:
        edges = ", ".join(f"{quoted(name)}: {quoted(p)}" for name, p in self.edges.items())
        kind, past = self._past()
        if kind == "memory":
            past = f"memory: {quoted(past, 200)}"
        else:
            told = (
                f"{t} to {quoted(i)} {'succeeded' if won else 'failed'}" for t, i, _, won in past
            )
            past = f"past matches: {', '.join(told) or 'none'}"
        return (
            f"arrival {self.time} with edges {{{edges}}}; "
            f"available: {', '.join(map(quoted, self.available)) or 'none'}; {past}"
        )


def _history(facts: Facts) -> tuple[Match, ...]:
    if facts.history is None:
        raise Misuse("read view.history, but keeps a memory in its place; read view.memory")
    return tuple(facts.history)


_FIELDS = {
    "edges": lambda facts: facts.resources.row(facts.rows[-1]),
    "weights": lambda facts: facts.resources.weights(),
    "available": lambda facts: tuple(compress(facts.resources.names, facts.available)),
    "history": _history,
}
