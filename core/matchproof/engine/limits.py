"""Limits on time and memory: a forecast before the work starts, and a guard while it runs.

The constants in the methods' forecasts are costs measured on the machine in docs/benchmarks.md.
"""

import time
from collections.abc import Callable, Sequence
from functools import cache
from numbers import Real
from typing import NamedTuple, Protocol

from matchproof.base import clock, progress
from matchproof.base.enclosure import Enclosure
from matchproof.engine import machine
from matchproof.errors import BadInput, TooLarge, printable, quoted

MAX_SECONDS = 120.0
USE_ESTIMATE = "use `estimate` for a simulation with bounds on OPT"

_HUGE = 1e100
_LOOK_EVERY = 0.002
_TRUSTED_SECONDS = 1.5
_YEAR = 365 * 86_400
_UNITS = (("years", _YEAR), ("days", 86_400), ("hours", 3_600), ("minutes", 60))


class Plan(NamedTuple):
    """Work that is ready to run, with its forecast. Where the cost cannot be foreseen, the
    forecast is low, and the work reports to its `Guard` as it goes."""

    seconds: float
    memory: float
    run: Callable[[], Enclosure]
    at_least: bool = False
    """Whether the forecast is only a lower bound."""


def cheapest(*plans: Plan) -> Plan:
    """Return the quickest plan, of those that fit in memory if any does."""
    return min(plans, key=lambda plan: (plan.memory > memory_limit(), plan.seconds))


def summed(plans: Sequence[Plan]) -> Plan:
    """Return the plan that adds up the values of separate parts of an instance."""
    if len(plans) == 1:
        return plans[0]

    def run() -> Enclosure:
        values = [plan.run() for plan in plans]
        methods = " and ".join(dict.fromkeys(value.method for value in values))
        return sum(values, Enclosure.of(0)).by(methods or "no edges")

    memory = max((plan.memory for plan in plans), default=0)
    at_least = any(plan.at_least for plan in plans)
    return Plan(sum(plan.seconds for plan in plans), memory, run, at_least)


def capped(count: float) -> float:
    """Return a count as a float that further arithmetic cannot overflow."""
    return float(min(count, _HUGE))


@cache
def all_cores() -> int:
    """Return the number of cores that this process may use."""
    return machine.usable_cores()


def cores() -> int:
    """Return the number of threads that share a large table. More than four wait for memory."""
    return min(all_cores(), 4)


@cache
def memory_limit() -> int:
    """Return the bytes that one computation may take: half of what this process may."""
    return machine.usable_memory() // 2


class Sized(Protocol):
    """An instance, or a shape of instances."""

    @property
    def n(self) -> int: ...

    @property
    def m(self) -> int: ...


class Guard:
    """Holds one job to the limits. It counts processor time, so a busy machine refuses no more,
    and heeds the `clock` too while a command has set that."""

    grace = 0.0
    """The seconds past the limit that `watch` allows."""

    def __init__(
        self, job: str, nu: Sized, max_seconds: float, instead: str = USE_ESTIMATE
    ) -> None:
        if not (isinstance(max_seconds, int | float | Real) and max_seconds > 0):
            raise BadInput(f"max_seconds: expected a positive number, got {quoted(max_seconds)}")
        self._job, self._nu, self._max_seconds, self._instead = job, nu, max_seconds, instead
        self._start, self._next_look = time.thread_time(), 0.0

    def admit(self, plan: Plan) -> Plan:
        """Return ``plan``, unless its forecast is past a limit. While it waits to be run, as for
        the other half of a ratio, this job's clock stands still."""
        (self.require_at_least if plan.at_least else self.require)(plan.seconds, plan.memory)
        spent = self.spent()

        def run() -> Enclosure:
            self._start = time.thread_time() - spent
            return plan.run()

        return plan._replace(run=run)

    def suggest(self, way_out: str) -> None:
        """Add a way out to the advice in a refusal."""
        if way_out not in self._instead:
            self._instead = f"{way_out}, or {self._instead}"

    def allows(self, seconds: float) -> bool:
        """Return whether the job may take this long in all."""
        return seconds <= self._max_seconds

    def due(self) -> bool:
        """Return whether to `watch` again. This is cheap, so any loop of uneven steps may ask."""
        if (now := time.monotonic()) < self._next_look:
            return False
        self._next_look = now + _LOOK_EVERY
        return True

    def watch(self, stage: str, ahead: float = 0, memory: float = 0) -> None:
        """Show progress, and stop if the time so far and the seconds ``ahead`` pass the limit."""
        progress.say(f"{printable(self._job)}: {stage}")
        advice = f"raise the limit with `max_seconds`, or {self._instead}"
        if (spent := self.spent() - self.grace) > self._max_seconds:
            raise TooLarge(
                f"{self._subject()} passed the limit of {self._max_seconds:g} s; {advice}"
            )
        if clock.seconds_left() + self.grace < 0:
            raise TooLarge(f"{self._subject()} {clock.passed()}; {advice}")
        self.require(spent + ahead, memory)

    def states_ahead(self, sizes: Sequence[int], layers: int) -> float:
        """Return a forecast of the states in that many further layers, given the sizes so far:
        their recent growth goes on for a quarter of the way, and then stops. Early growth often
        levels off, so the first seconds of work are on trust."""
        if self.spent() < _TRUSTED_SECONDS:
            return 0
        growth = (sizes[-1] / sizes[max(0, len(sizes) - 7)]) ** (1 / 6)
        return float(sizes[-1] * layers * max(1.0, growth) ** min(layers / 4, 25))

    def spent(self) -> float:
        """Return the seconds that the job has taken."""
        return time.thread_time() - self._start

    def seconds_left(self) -> float:
        """Return the limit for a part of the job that has a guard of its own."""
        return max(self._max_seconds - self.spent(), self._max_seconds / 100)

    def require(self, seconds: float, memory: float = 0) -> None:
        """Raise `TooLarge` if these seconds or bytes are past their limit."""
        needs, advice = [], self._instead
        if seconds > self._max_seconds:
            needs.append(f"{_duration(seconds)} (the limit is {self._max_seconds:g} s)")
            if seconds < _YEAR and memory <= memory_limit():
                advice = f"raise the limit with `max_seconds`, or {advice}"
            else:
                advice = f"no `max_seconds` will help, so {advice}"
        if memory > memory_limit():
            size = "over a petabyte" if memory > 1e15 else f"{memory / 1e9:,.0f} GB"
            limit = f"the limit is {memory_limit() / 1e9:.3g} GB, half of what is available"
            needs.append(f"{size} of memory ({limit})")
        if needs:
            raise TooLarge(f"{self._subject()} would take {' and '.join(needs)}; {advice}")

    def require_at_least(self, seconds: float, memory: float = 0) -> None:
        """As `require`, for work of which only lower bounds are known."""
        if seconds > self._max_seconds:
            need = _duration(seconds, "at least") + f" (the limit is {self._max_seconds:g} s)"
        elif memory > memory_limit():
            need = f"at least {memory / 1e9:,.1f} GB (the limit is {memory_limit() / 1e9:.3g} GB)"
        else:
            return
        raise TooLarge(
            f"{self._subject()} would take {need}; it may take far more, "
            f"so a larger `max_seconds` may not help: {self._instead}"
        )

    def _subject(self) -> str:
        return subject(self._job, self._nu)


def subject(job: str, nu: Sized) -> str:
    """Return the words with which a refusal of this job starts."""
    return f"{printable(job)} on {nu.n:,} by {nu.m:,} (resources by arrivals)"


def _duration(seconds: float, how: str = "an estimated") -> str:
    if seconds > 1_000 * _YEAR:
        return "longer than anyone can wait"
    for unit, length in _UNITS:
        if seconds >= 3 * length:
            return f"{how} {seconds / length:.0f} {unit}"
    return f"{how} {seconds:.3g} s"
