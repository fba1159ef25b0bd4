"""The one description of an online algorithm. Every method goes by what it declares."""

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property, partial
from typing import Any

from flint import fmpq

from matchproof.algorithms.calls import call, computed_number, shown_call
from matchproof.algorithms.kept_draws import KeptDraws
from matchproof.algorithms.perturbations import Perturbation, perturbation_of
from matchproof.algorithms.referee import Referee
from matchproof.algorithms.view import Match, View, for_rule
from matchproof.errors import BadInput, printable, quoted

INVERSE = "inverse"
"""The discount 1/(1 + load). As it is known to fall, methods may compare loads in its place."""


@dataclass(frozen=True, repr=False)
class Algorithm:
    """An online algorithm: a score, or a function ``choose`` of a `View`.

    A score takes the available neighbour with the largest worth(p, r)·seed·discount(load), and on
    a tie the one listed first. A part that is left out is p·r, 1 and 1.

    >>> from matchproof import Instance, value
    >>> likeliest = Algorithm(worth=lambda p, r: p)
    >>> value(Instance({"a": 9, "b": 2}, [{"a": "1/3", "b": "1/2"}]), likeliest)
    1
    """

    choose: Callable[[View], object] | None = None
    """Returns a resource's name, None to pass, or a dict of probabilities over those."""
    _: KW_ONLY
    name: str = ""
    worth: Callable[[Any, Any], object] | int | None = None
    """A function of an edge's probability and its resource's weight, or 1 for all edges alike."""
    perturbation: str | Callable[[float], object] | Perturbation | None = None
    """The function g. Each resource's seed is g(y), with y uniform on [0, 1] and drawn once."""
    discount: Callable[..., object] | str | None = None
    """A function of the load, and with ``knows_budgets`` also of the budget; or "inverse"."""
    remember: Callable[[View, Match | None], Hashable] | None = None
    """Returns the memory after an arrival. Runs with equal memories merge."""
    memory: Hashable = ()
    """The memory before the first arrival."""
    knows_budgets: bool = False
    offers_used_up: bool = False
    """Whether it may offer an arrival to a used-up neighbour, which then fails."""

    def __post_init__(self) -> None:
        if self.perturbation is not None:
            object.__setattr__(self, "perturbation", perturbation_of(self.perturbation))
        unnamed = "score" if self.choose is None else getattr(self.choose, "__name__", "rule")
        object.__setattr__(self, "name", printable(str(self.name or unnamed)))
        if fault := self._fault():
            raise BadInput(f"Algorithm: {fault}")

    def _fault(self) -> str | None:
        for name, other in (
            ("choose", None),
            ("remember", None),
            ("worth", 1),
            ("discount", INVERSE),
        ):
            part = getattr(self, name)
            if not (
                part is None or callable(part) or (type(part) is type(other) and part == other)
            ):
                instead = "" if other is None else f" or {other!r}"
                return f"{name} must be a function{instead}, got {quoted(part)}"
        for name in ("knows_budgets", "offers_used_up"):
            if not isinstance(getattr(self, name), bool):
                return f"{name} must be True or False, got {quoted(getattr(self, name))}"
        if self.choose is not None and (self.worth is not None or self.discount is not None):
            return "worth and discount make a score, which takes the place of choose; give one"
        if self.choose is None and self.remember is not None:
            return "remember needs a function choose that reads the memory"
        try:
            hash(self.memory)
        except TypeError:
            return "memory must be hashable, such as a tuple or a frozenset"
        if self.remember is None and self.memory != ():
            return "memory needs a function remember"
        return None

    def __repr__(self) -> str:
        given = {f.name: x for f in fields(self) if (x := getattr(self, f.name)) != f.default}
        if self.g is not None:
            given["perturbation"] = self.g.name
        parts = (f"{key}={getattr(x, '__name__', None) or repr(x)}" for key, x in given.items())
        return f"Algorithm({', '.join(parts)})"

    @property
    def g(self) -> Perturbation | None:
        """The perturbation, or None if the algorithm draws no seeds."""
        return self.perturbation if isinstance(self.perturbation, Perturbation) else None

    @property
    def beta(self) -> fmpq | None:
        """`Perturbation.beta`, or None unless the seeds have one of those continuous laws."""
        return None if self.g is None else self.g.beta

    @property
    def is_score(self) -> bool:
        return self.choose is None

    @property
    def is_plain_score(self) -> bool:
        """Whether it is a score that depends on the past only by what is still available."""
        return self.is_score and self.discount is None and not self.offers_used_up

    @cached_property
    def referee(self) -> Referee:
        """What asks ``choose`` and ``remember``, and holds them to the rules."""
        return Referee(self.name, self.choose, self.remember, self.offers_used_up)

    def worth_of(self, p: fmpq, r: fmpq) -> fmpq:
        """Return an edge's worth."""
        if not callable(self.worth):
            return p * r if self.worth is None else computed_number(self.worth)
        arguments = for_rule(p), for_rule(r)
        if (worth := self._part("worth", self.worth, *arguments)) < 0:
            fault = f"{shown_call('worth', *arguments)} is negative: {quoted(worth)}"
            raise BadInput(f"the algorithm {self.name}: {fault}")
        return worth

    def discount_of(self, load: fmpq, budget: fmpq) -> fmpq:
        """Return the discount of a resource, for an algorithm that has one."""
        if not callable(self.discount):
            return 1 / (1 + load)
        known = (load, budget) if self.knows_budgets else (load,)
        return self._part("discount", self.discount, *map(for_rule, known))

    def _part(self, what: str, function: Callable[..., object], *arguments: object) -> fmpq:
        try:
            ask = partial(call, what, function, *arguments)
            if self.referee.is_early(what) and (
                KeptDraws(function).find(ask, may_redraw=False) or ask() != ask()
            ):
                raise BadInput(
                    f"{shown_call(what, *arguments)} is random. It must depend on its "
                    "arguments alone; for random seeds, declare a perturbation"
                )
            return ask()
        except BadInput as error:
            raise BadInput(f"the algorithm {self.name}: {error}") from error.__cause__
