"""The recursion that carries messages from one arrival to the next, for any law of the seeds."""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from flint import fmpq

from matchproof.base.numbers import ONE
from matchproof.engine.graph import Row
from matchproof.engine.messages.schedule import Group, Key, Schedule, subsets

F = TypeVar("F")


class Functions(Protocol[F]):
    """Functions of some resources' seeds. One resource *beats* another at an arrival if its worth
    times its seed is larger, or is equal and it is listed first."""

    one: F

    def combination(self, parts: Sequence[tuple[fmpq, F]]) -> F:
        """Return a sum of multiples."""

    def product(self, first: F, second: F) -> F:
        """Return the product of two chances."""

    def where_beats(self, function: F, i: int, j: int, worth: Row) -> F:
        """Return the function where i beats j, and 0 elsewhere."""

    def integral_beating(self, function: F, i: int, j: int, worth: Row) -> F:
        """Return the integral over the seeds of i that beat j."""

    def unbeaten(self, free: dict[int, F], worth: Row) -> dict[int, F]:
        """Return for each neighbour the chance that no other of these independent resources is
        free and beats it."""

    def simplified(self, function: F) -> F:
        """Return the same function in a form that is cheap to go on with."""

    def mean(self, function: F, i: int) -> Any:
        """Return the mean of a function of the seed of i alone, as a rational or a ball."""

    def size(self, function: F) -> float:
        """Return about how many bytes the function takes."""


class Problem(NamedTuple):
    """Arrivals that each take the free neighbour that beats the others."""

    worth: Sequence[Row]
    success: Sequence[dict[int, fmpq]]
    """For each arrival, the positive chances that a match uses up its resource."""
    schedule: Schedule


def match_chances(
    problem: Problem, functions: Functions[Any], watch: Callable[[float], None]
) -> list[dict[int, Any]]:
    """Return for each arrival the chance that it takes each neighbour.

    ``watch`` is told the bytes in use before each arrival.
    """
    schedule, found, memory = problem.schedule, [], 0.0
    messages: dict[Key, Any] = {}
    for t, worth in enumerate(problem.worth):
        watch(memory)
        arrival = _Arrival(t, worth, schedule, functions, messages)
        found.append({i: functions.mean(arrival.each_taken[i], i) for i in worth})
        for group in schedule.wanted[t]:
            messages[Key(group, t)] = message = arrival.free_after(group, problem.success[t])
            memory += functions.size(message)
        for key in schedule.expiring[t]:
            memory -= functions.size(messages.pop(key))
    return found


class _Arrival(Generic[F]):
    """Chances at one arrival, each as a function of the seeds of the resources that it names."""

    def __init__(
        self,
        t: int,
        worth: Row,
        schedule: Schedule,
        functions: Functions[F],
        messages: dict[Key, F],
    ) -> None:
        self._t, self._worth, self._schedule = t, worth, schedule
        self._functions, self._messages = functions, messages
        groups = schedule.groups(worth, t)
        alone = {group[0]: self._free(group) for group in groups if len(group) == 1}
        linked = [group for group in groups if len(group) > 1]
        self.each_taken: dict[int, F] = {}
        """The chance that the arrival takes each neighbour."""
        self._taken_if_free: dict[int, F] = {}
        """The same given that it is free, for each neighbour that is independent of the others."""
        for i, unbeaten in functions.unbeaten(alone, worth).items():
            chance = self._product([unbeaten, *[self._spared(x, (i,), i) for x in linked]])
            if i in alone:
                self._taken_if_free[i], chance = chance, functions.product(alone[i], chance)
            self.each_taken[i] = chance

    def free_after(self, group: Group, success: dict[int, fmpq]) -> F:
        """Return the chance that all of a group are free once the arrival has acted."""
        functions, i = self._functions, group[0]
        if len(group) > 1:
            taken = [(-success[j], self._taken(group, j)) for j in group if j in success]
        elif i not in self._taken_if_free:
            taken = [(-success[i], self.each_taken[i])]
        else:  # as a product, since a difference would count the error of the old message twice
            parts = [(ONE, functions.one), (-success[i], self._taken_if_free[i])]
            after = functions.product(self._free(group), functions.combination(parts))
            return functions.simplified(after)
        return functions.simplified(functions.combination([(ONE, self._free(group)), *taken]))

    def _free(self, resources: Iterable[int]) -> F:
        """Return the chance that all of these are free."""
        keys = self._schedule.keys(resources, self._t)
        return self._product([self._messages[key] for key in keys if key.after >= 0])

    def _taken(self, own: Group, i: int) -> F:
        """Return the chance that all of ``own`` are free and the arrival takes its member i."""
        groups = self._schedule.groups({*own, *self._worth}, self._t)
        factors = [self._spared(group, own, i) for group in groups]
        # The groups without a member of ``own`` depend on one seed, and are cheap to multiply.
        ranked = sorted(zip(groups, factors, strict=True), key=lambda x: len({*own} & {*x[0]}))
        chance = self._product([factor for _, factor in ranked])
        for j in own:
            if j != i and j in self._worth:
                chance = self._functions.where_beats(chance, i, j, self._worth)
        return chance

    def _spared(self, group: Group, own: Group, i: int) -> F:
        """Return the chance that the group's members in ``own`` are free, and that none of its
        other members is free and beats i. That is by inclusion and exclusion."""
        parts = []
        for kept, rivals in subsets(group, own):
            chance = self._free((*kept, *rivals))
            for j in rivals:
                chance = self._functions.integral_beating(chance, j, i, self._worth)
            parts.append((-ONE if len(rivals) % 2 else ONE, chance))
        return self._functions.combination(parts)

    def _product(self, factors: Sequence[F]) -> F:
        return reduce(self._functions.product, factors) if factors else self._functions.one
