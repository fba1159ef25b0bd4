"""Instances with stochastic rewards, of b-matching and of Adwords.

The constructors check what a user gives. The engine reads the shared fields of `AnyInstance`,
in which a resource is its position in the listing and every number is an ``fmpq``. The exception
is an instance *in p*, which only `matchproof.engine.in_p` takes: all else calls `with_numbers`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Self

from flint import fmpq

from matchproof.base.arrays import labelled
from matchproof.base.in_p import sweep
from matchproof.base.in_p.functions import checked_p
from matchproof.base.in_p.numbers import NumberInP, refusal
from matchproof.base.numbers import ONE, ZERO, to_fraction
from matchproof.base.shown import Shown
from matchproof.base.spelling import counted
from matchproof.errors import BadInput, quoted
from matchproof.model import checks
from matchproof.model.checks import Bits

Edges = Mapping[int, fmpq]
Check = Callable[[object, str], fmpq]

_LONGEST_CALL = 1_000
_START_OF_CALL = 160


@dataclass(frozen=True, eq=False, repr=False)
class AnyInstance(Shown):
    """What all settings share. An edge is worth ``r[i] * edges[t][i]`` in each of them."""

    names: tuple[str, ...]
    r: tuple[fmpq, ...]
    """The weights; all 1 in Adwords."""
    edges: tuple[Edges, ...]
    """Per arrival, in listing order and never 0: the probability, 1 in b-matching, or the bid."""
    b: tuple[fmpq, ...]
    """The budgets; all 1 with stochastic rewards."""
    law: Mapping[Bits, fmpq] | None
    """The joint law of the bits s_t, or None if rewards are independent."""

    @classmethod
    def trusted(
        cls,
        r: Sequence[fmpq],
        edges: Iterable[Edges],
        *,
        names: Sequence[str] | None = None,
        b: Sequence[fmpq] | None = None,
        law: Mapping[Bits, fmpq] | None = None,
    ) -> Self:
        """Return an instance from data that the package made itself, without checking it.

        Zero edges are dropped. Each arrival's edges must come in listing order.
        """
        instance = object.__new__(cls)
        AnyInstance.__init__(
            instance,
            default_names(len(r)) if names is None else tuple(names),
            tuple(r),
            tuple({i: x for i, x in row.items() if x != 0} for row in edges),
            (ONE,) * len(r) if b is None else tuple(b),
            law,
        )
        return instance

    @property
    def n(self) -> int:
        """The number of resources."""
        return len(self.names)

    @property
    def m(self) -> int:
        """The number of arrivals."""
        return len(self.edges)

    @cached_property
    def is_in_p(self) -> bool:
        """Whether any of its numbers depends on p."""
        columns = (self.r, self.b, *(row.values() for row in self.edges))
        return any(NumberInP in map(type, column) for column in columns)

    @cached_property
    def symbol(self) -> Any:
        """The sympy symbol in which the probabilities were given, if they were."""
        found = (getattr(x, "symbol", None) for row in self.edges for x in row.values())
        return next((symbol for symbol in found if symbol is not None), None)

    def at(self, p: object) -> Self:
        """Return the instance with a number put in for p.

        >>> Instance({"a": 1}, [{"a": "3p/4"}, {"a": "1/3"}]).at("1/2")
        Instance({'a': '1'}, [{'a': '3/8'}, {'a': '1/3'}])
        """
        number = checked_p(p)
        try:
            return self.converted(lambda x: x.value_at(number)).checked()
        except ZeroDivisionError:
            raise BadInput(f"at p = {quoted(number)} the instance divides by zero") from None

    def checked(self) -> Self:
        """Return the instance if its numbers are in range. A reduction's may be so for some p."""
        for name, r, b in zip(self.names, self.r, self.b, strict=True):
            checks.nonnegative(r, f"resource {quoted(name)}", "weight")
            checks.nonnegative(b, f"resource {quoted(name)}", "budget")
        for t, row in enumerate(self.edges, 1):
            for i, x in row.items():
                if x < 0 or (x > 1 and isinstance(self, Instance)):
                    where = f"arrival {t}, resource {quoted(self.names[i])}"
                    raise BadInput(f"{where}: {quoted(x)} is out of range for some or all p")
        return self

    def converted(self, convert: Callable[[NumberInP], Any]) -> Self:
        """Return the instance with ``convert`` applied to each number in p."""

        def new(x: Any) -> Any:
            return convert(x) if isinstance(x, NumberInP) else x

        edges = ({i: new(x) for i, x in row.items()} for row in self.edges)
        r, b = [*map(new, self.r)], [*map(new, self.b)]
        return self.trusted(r, edges, names=self.names, b=b, law=self.law)

    def with_numbers(self, needed_by: str) -> Self:
        """Return the instance, unless it is in p: then refuse it in the name of ``needed_by``."""
        if self.is_in_p:
            raise refusal(needed_by)
        return self

    @cached_property
    def marginals(self) -> tuple[Edges, ...]:
        """The edges as an online algorithm sees them: under a joint law, times P(s_t = 1)."""
        if self.law is None:
            return self.edges
        on = [sum((q for s, q in self.law.items() if s[t]), ZERO) for t in range(self.m)]
        return tuple(
            {i: p * chance for i, p in row.items() if chance != 0}
            for row, chance in zip(self.edges, on, strict=True)
        )

    @property
    def arrivals(self) -> list[dict[str, Fraction]]:
        """Each arrival's edges, by the name of the resource."""
        return [{self.names[i]: self._shown(x) for i, x in row.items()} for row in self.edges]

    def _by_name(self, numbers: Sequence[fmpq]) -> dict[str, Fraction]:
        return dict(zip(self.names, map(self._shown, numbers), strict=True))

    def _shown(self, number: Any) -> Any:
        if not isinstance(number, NumberInP):
            return to_fraction(number)
        if sweep.current() is not None:  # where comparing it splits the range of p
            return number
        from matchproof.base.in_p.expressions import to_expression

        return to_expression(number, self.symbol)

    def _texts(self, numbers: Edges | Sequence[fmpq]) -> dict[str, str]:
        pairs = numbers.items() if isinstance(numbers, Mapping) else enumerate(numbers)
        return {self.names[i]: str(x) for i, x in pairs}

    @cached_property
    def key(self) -> tuple[object, ...]:
        """What equal instances, and no others, have in common."""
        # As text, since a fraction is ten times as quick to print as to hash.
        law = self.law and sorted(self.law.items())
        return type(self), self.names, repr((self.r, self.edges, self.b, law))

    def __eq__(self, other: object) -> bool:
        return self.key == other.key if isinstance(other, AnyInstance) else NotImplemented

    def __hash__(self) -> int:
        # What a user's cache holds for one stretch of p must not be found on the next.
        stretch = sweep.current()
        return hash((self.key, stretch.serial) if stretch and self.is_in_p else self.key)

    def _as_call(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self._as_call()

    def __repr__(self) -> str:
        """Return the call that makes a small instance, and only its start for a large one."""
        if len(call := self._as_call()) <= _LONGEST_CALL:
            return call
        return f"<{call[:_START_OF_CALL]}… {size_text(self)}; print() shows all>"


class Instance(AnyInstance):
    """Online matching with stochastic rewards.

    ``resources`` maps each name to its weight, and each arrival maps its neighbours to the
    probability of success. With ``joint``, the law of the bits s_t, that number is the
    probability given s_t = 1. It may be "p", "3p/4" or the like, or that in a sympy symbol.

    >>> Instance({"a": 3, "b": 2}, [{"a": "1/2", "b": 0.3}, {"a": 1}])
    Instance({'a': '3', 'b': '2'}, [{'a': '1/2', 'b': '3/10'}, {'a': '1'}])
    """

    def __init__(
        self,
        resources: Mapping[Any, object],
        arrivals: Iterable[Mapping[Any, object]],
        joint: Mapping[str, object] | None = None,
    ) -> None:
        names, r = _column(resources, "resources", partial(checks.nonnegative, what="weight"))
        edges = _edges(names, arrivals, checks.edge_probability)
        law = None if joint is None else checks.joint_law(joint, len(edges))
        super().__init__(names, r, edges, (ONE,) * len(r), law)
        if self.is_in_p and sweep.current() is None:
            _require_one_symbol(self)

    @property
    def resources(self) -> dict[str, Fraction]:
        """Each resource's weight."""
        return self._by_name(self.r)

    @property
    def joint(self) -> dict[str, Fraction] | None:
        """The law of the bits s_t, or None if rewards are independent."""
        if self.law is None:
            return None
        return {"".join(map(str, s)): to_fraction(q) for s, q in self.law.items()}

    def _as_call(self) -> str:
        law = {"".join(map(str, s)): str(q) for s, q in (self.law or {}).items()}
        rows = [self._texts(row) for row in self.edges]
        return f"Instance({self._texts(self.r)}, {rows}{f', {law}' if law else ''})"


class BMatching(AnyInstance):
    """b-matching: a resource earns its weight for each match, up to its budget of matches.

    >>> BMatching({"a": 3}, [["a"], ["a"]], budgets={"a": 2}).budgets
    {'a': 2}
    """

    def __init__(
        self,
        resources: Mapping[Any, object],
        arrivals: Iterable[Iterable[object]],
        budgets: Mapping[Any, object],
    ) -> None:
        names, r = _column(resources, "resources", partial(checks.nonnegative, what="weight"))
        b = _row(_positions(names), budgets, "budgets", checks.capacity, {})
        if missing := [name for i, name in enumerate(names) if i not in b]:
            raise BadInput(f"budgets: resource {quoted(missing[0])} has no budget")
        rows = [_neighbours(row, t) for t, row in enumerate(_listed(arrivals), 1)]
        edges = _edges(names, rows, checks.probability)
        super().__init__(names, r, edges, tuple(b.values()), None)

    @property
    def resources(self) -> dict[str, Fraction]:
        """Each resource's weight."""
        return self._by_name(self.r)

    @property
    def budgets(self) -> dict[str, int]:
        """How often each resource may be matched."""
        return {name: int(budget) for name, budget in self._by_name(self.b).items()}

    def _as_call(self) -> str:
        rows = [list(self._texts(row)) for row in self.edges]
        return f"BMatching({self._texts(self.r)}, {rows}, budgets={self._texts(self.b)})"


class Adwords(AnyInstance):
    """Adwords: a match earns its bid, or what is left of the resource's budget if that is less.

    >>> Adwords({"a": 3}, [{"a": 2}, {"a": 2}])
    Adwords({'a': '3'}, [{'a': '2'}, {'a': '2'}])
    """

    def __init__(
        self, budgets: Mapping[Any, object], arrivals: Iterable[Mapping[Any, object]]
    ) -> None:
        names, b = _column(budgets, "budgets", partial(checks.nonnegative, what="budget"))
        edges = _edges(names, arrivals, partial(checks.nonnegative, what="bid"))
        super().__init__(names, (ONE,) * len(b), edges, b, None)

    @property
    def budgets(self) -> dict[str, Fraction]:
        """The most that each resource can earn."""
        return self._by_name(self.b)

    def _as_call(self) -> str:
        return f"Adwords({self._texts(self.b)}, {[self._texts(row) for row in self.edges]})"


def size_text(nu: AnyInstance) -> str:
    """Return the numbers of resources, arrivals and edges."""
    counts = [(nu.n, "resource"), (nu.m, "arrival"), (sum(map(len, nu.edges)), "edge")]
    return ", ".join(counted(k, noun) for k, noun in counts)


def default_names(n: int) -> tuple[str, ...]:
    """Return a, b, c, … for up to 26 resources, and r1, r2, … for more."""
    if n <= 26:
        return tuple("abcdefghijklmnopqrstuvwxyz"[:n])
    return tuple(f"r{i + 1}" for i in range(n))


def _require_one_symbol(nu: Instance) -> None:
    for t, row in enumerate(nu.edges, 1):
        for i, x in row.items():
            if not isinstance(x, NumberInP) or x.symbol == nu.symbol:
                continue
            if x.symbol is not None or str(nu.symbol) != "p":
                name, other = str(x.symbol or "p"), str(nu.symbol)
                why = ", whose assumptions differ" * (name == other)
                raise BadInput(
                    f"arrival {t}, resource {quoted(nu.names[i])}: the symbol {quoted(name)} is "
                    f"not the {quoted(other)} of another edge{why}; an instance has one symbol"
                )


def _named(given: object, where: str) -> dict[str, object]:
    if hasattr(given, "iloc"):
        given = labelled(given, where) or given
    if not isinstance(given, Mapping):
        raise BadInput(f"{where}: expected resources' names with numbers, got {quoted(given)}")
    named: dict[str, object] = {}
    for key, value in given.items():
        if (name := checks.name(key, where)) in named:
            raise BadInput(f"{where}: resource {quoted(name)} stands twice")
        named[name] = value
    return named


def _column(given: object, where: str, check: Check) -> tuple[tuple[str, ...], tuple[fmpq, ...]]:
    named = _named(given, where)
    return tuple(named), tuple(check(x, f"resource {quoted(name)}") for name, x in named.items())


def _positions(names: Sequence[str]) -> dict[str, int]:
    return {name: i for i, name in enumerate(names)}


def _row(
    positions: Mapping[str, int], given: object, where: str, check: Check, seen: dict[str, fmpq]
) -> Edges:
    """Return one row. ``seen`` holds the texts checked so far: a large file repeats a few."""
    row = {}
    for name, value in _named(given, where).items():
        if name not in positions:
            raise BadInput(f"{where}: unknown resource {quoted(name)}")
        text = str(value) if isinstance(value, str | Decimal | float) else None
        if text is None or (number := seen.get(text)) is None:
            number = check(value, f"{where}, resource {quoted(name)}")
            if text is not None:
                seen[text] = number
        if number:
            row[positions[name]] = number
    return dict(sorted(row.items()))


def _listed(arrivals: object) -> list[object]:
    if hasattr(arrivals, "columns"):
        raise BadInput("arrivals: expected a list; from_matrix takes a data frame")
    unordered = isinstance(arrivals, str | bytes | Mapping | set | frozenset)
    if unordered or not isinstance(arrivals, Iterable):
        raise BadInput(f"arrivals: expected a list, got {quoted(arrivals)}")
    return list(arrivals)


def _edges(names: Sequence[str], arrivals: object, check: Check) -> tuple[Edges, ...]:
    positions = _positions(names)
    rows = enumerate(_listed(arrivals), 1)
    seen: dict[str, fmpq] = {}
    return tuple(_row(positions, row, f"arrival {t}", check, seen) for t, row in rows)


def _neighbours(row: object, t: int) -> dict[str, int]:
    where = f"arrival {t}"
    if isinstance(row, Mapping) and all(x == 1 for x in row.values()):
        row = list(row)
    if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
        raise BadInput(f"{where}: expected a list of resources' names, got {quoted(row)}")
    neighbours: dict[str, int] = {}
    for key in row:
        if (name := checks.name(key, where)) in neighbours:
            raise BadInput(f"{where}: resource {quoted(name)} stands twice")
        neighbours[name] = 1
    return neighbours
