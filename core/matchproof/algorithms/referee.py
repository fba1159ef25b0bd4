"""Asks a rule for its choice and its memory, and rejects illegal or changing answers."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any

from flint import fmpq

from matchproof.algorithms.calls import Misuse, computed_number, describe_crash
from matchproof.algorithms.kept_draws import KeptDraws
from matchproof.algorithms.view import Facts, Match, Resources, View
from matchproof.base.in_p.numbers import InP
from matchproof.base.numbers import ONE, ZERO
from matchproof.base.symbolic import Symbolic
from matchproof.errors import BadInput, quoted
from matchproof.model import AnyInstance, checks

Lottery = Mapping[int | None, fmpq]

# A rule that flips a fair coin passes the first of these with probability 2^-31.
_ASKS_AT_FIRST, _FIRST_STATES, _ASKS_LATER = 32, 200, 2
_FIRST_CALLS = 16
_SIGNS_OF_A_BENCHMARK = ("a view has no attribute", "expected an instance", "but a choice is")
_WHAT_A_RULE_IS = (
    "\n  An algorithm's function gets a View of one arrival, with .options, .edges and .weights, "
    "and returns a resource's name. A function of a whole instance is a benchmark: call it "
    "yourself, or give it as the `benchmark`, as in ratio(instance, benchmark=function)."
)
_FLOAT_SLACK = fmpq(1, 10**9)


class Referee:
    """Stands between the engine and one algorithm's functions."""

    asks_again = True
    """Whether a state is asked more than once, to catch a rule that changes its answer."""

    def __init__(self, name: str, choose: Any, remember: Any, offers_used_up: bool) -> None:
        self._name, self._choose, self._remember = name, choose, remember
        self._offers_used_up = offers_used_up
        self._calls: Counter[str] = Counter()
        self._resources = Resources((), ())
        self._kept_draws = KeptDraws(choose)

    def __reduce__(self) -> tuple[object, ...]:
        return Referee, (self._name, self._choose, self._remember, self._offers_used_up)

    def is_early(self, what: str, calls: int = _FIRST_CALLS) -> bool:
        """Count a call of this kind, and return whether it is one of the first."""
        self._calls[what] += 1
        return self._calls[what] <= calls

    def resources(self, nu: AnyInstance) -> Resources:
        """Return the instance's resources, which are kept for its next view."""
        known = self._resources
        if known.names is not nu.names or known.r is not nu.r:
            known = self._resources = Resources(nu.names, nu.r)
        return known

    def lottery(self, facts: Facts, *, briefly: bool = False) -> Lottery:
        """Return the chance of each choice, for an exact value. ``briefly`` is for a state that is
        asked on many cells of seeds: it is asked twice on each, even among the first states."""
        if not self.asks_again:
            return self.ask(facts)
        early = not briefly and self.is_early("choose", _FIRST_STATES)
        if early:
            self.watch_draws(facts)
        first = self.ask(facts)
        for _ in range((_ASKS_AT_FIRST if early else _ASKS_LATER) - 1):
            if (answer := self.ask(facts)) != first:
                ways = " and ".join(_describe(way, facts) for way in (first, answer))
                raise self._error(
                    facts,
                    f"answered the same state in two ways, {ways}. It must depend on its view "
                    "alone; to choose at random, return each choice with its probability, "
                    "or use `estimate`",
                )
        return first

    def watch_draws(self, facts: Facts) -> None:
        """Refuse a rule that is seen to keep a random number for its later calls."""
        if store := self._kept_draws.find(
            partial(self.ask, facts), may_redraw=facts.random is not None
        ):
            raise self._error(
                facts,
                f"keeps a random draw in {quoted(store)}, so the result would hold for that one "
                'draw alone. Declare its seeds, as in Algorithm(choose, perturbation="linear"), '
                "and read view.seeds[name], which is then uniform on [0, 1]",
            )

    def ask(self, facts: Facts) -> Lottery:
        """Return one answer of the rule."""
        answer = self._run(self._choose, facts)
        if not isinstance(answer, Mapping):
            return {self._position(answer, facts): ONE}
        lottery, simulated = {}, facts.random is not None
        for choice, chance in answer.items():
            try:
                if simulated and isinstance(chance, float):
                    chance = computed_number(chance, f"for {quoted(choice)}")
                    chance = min(max(chance, ZERO), ONE) if _near(chance, ZERO, ONE) else chance
                if isinstance(chance, InP) or not isinstance(chance, Symbolic):
                    chance = checks.probability(chance, f"for {quoted(choice)}")
            except BadInput as error:
                raise self._error(facts, f"gave a bad probability {error}") from None
            if chance:
                lottery[self._position(choice, facts)] = chance
        total = sum(lottery.values(), ZERO)
        if total != 1 and not (simulated and _near(total, ONE, ONE)):
            advice = "; use exact numbers, or `estimate`" * _near(total, ONE, ONE)
            raise self._error(
                facts, f"gave probabilities that sum to {quoted(total)}, not to 1{advice}"
            )
        return lottery

    def remembered(self, facts: Facts, match: Match | None) -> Hashable:
        """Return the engine's memory after an arrival: the rule's own, or else its history."""
        if facts.history is not None:
            return tuple(facts.history) if match is None else (*facts.history, match)
        memory: Hashable = self._run(self._remember, facts, match)
        try:
            hash(memory)
        except TypeError:
            fault = f"would remember {quoted(memory)}, which is not hashable; use tuples"
            raise self._error(facts, fault) from None
        if facts.random is None and self.is_early("remember", _FIRST_STATES):
            for _ in range(_FIRST_CALLS):
                if (other := self._run(self._remember, facts, match)) != memory:
                    ways = f"{quoted(memory)} and {quoted(other)}"
                    raise self._error(facts, f"remembered the same step in two ways, {ways}")
        return memory

    def _run(self, function: Callable[..., Any], facts: Facts, *more: object) -> Any:
        try:
            return function(View.of(facts), *more)
        except Misuse as error:
            raise self._error(facts, str(error)) from error
        except (Exception, SystemExit) as error:
            raise self._error(facts, f"raised {describe_crash(error)}") from error

    def _position(self, choice: object, facts: Facts) -> int | None:
        if choice is None:
            return None
        if not isinstance(choice, str):
            fault = "but a choice is a resource's name, None, or a dict of their probabilities"
        elif (i := facts.resources.positions.get(choice)) is None:
            fault = "which is not a resource"
        elif i not in facts.rows[-1]:
            fault = "which is not a neighbour"
        elif not (facts.available[i] or self._offers_used_up):
            fault = "which is used up; only Algorithm(choose, offers_used_up=True) may"
        else:
            return i
        raise self._error(facts, f"chose {quoted(choice)}, {fault}")

    def _error(self, facts: Facts, fault: str) -> BadInput:
        message = f"the algorithm {self._name} {fault}\n  state: {View.of(facts)}"
        seems_a_benchmark = any(sign in fault for sign in _SIGNS_OF_A_BENCHMARK)
        return BadInput(message + _WHAT_A_RULE_IS * seems_a_benchmark)


def _near(number: fmpq, low: fmpq, high: fmpq) -> bool:
    return bool(low - _FLOAT_SLACK <= number <= high + _FLOAT_SLACK)


def _describe(lottery: Lottery, facts: Facts) -> str:
    named = {None if i is None else facts.resources.names[i]: str(q) for i, q in lottery.items()}
    return quoted(next(iter(named)) if len(named) == 1 else named)
