"""A formula that is written once, and read in three ways: for the ledger, for Coq, and on a case.

Its words come from `matchproof.notation`, and hold no number and no relation. So each number and
relation in a ledger line is one that Coq and the checks see too.
"""

from __future__ import annotations

import numbers
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Self

from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.claims.phrases import PLACE, Phrase, Symbol, phrase, plain
from matchproof.claims.trials import Trial
from matchproof.claims.verdicts import Real, quotient
from matchproof.errors import BadInput, quoted

Values = Mapping["Letter", Any]

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_ARITHMETIC = {
    "+": (" + ", _SUM, operator.add),
    "-": (" − ", _SUM, operator.sub),
    "*": ("·", _PRODUCT, operator.mul),
    "/": ("/", _PRODUCT, quotient),
    "^": ("^", _POWER, lambda base, exponent: base ** int(exponent)),
}
_RELATIONS = {
    "<": ("<", operator.lt),
    "≤": ("<=", operator.le),
    "=": ("=", operator.eq),
    "≥": (">=", operator.ge),
    ">": (">", operator.gt),
}


def require_plain(words: str) -> None:
    """Refuse words that would put a number or a relation into a line behind the formula's back."""
    if any(c.isnumeric() or c in "<>=≤≥≠≈" for c in PLACE.sub("", words)):
        raise BadInput(f"{quoted(words)} holds a number or a relation: write it in the formula")


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """A number, an instance or a statement. Python's arithmetic and comparisons build others."""

    parts: tuple[Term, ...] = field(default=(), kw_only=True)

    def phrase(self) -> Phrase:
        """Return it as the ledger and the report print it."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return plain(self.phrase())

    def coq(self) -> str:
        """Return it in the words of Model.v, with a whole number as a real one."""
        raise NotImplementedError

    def value(self, values: Values) -> Any:
        """Return what it is, or whether it holds, when its letters have these values."""
        raise NotImplementedError

    def nat(self) -> str | None:
        """Return it as a whole number of Coq, if it is one."""
        return None

    @property
    def rank(self) -> int:
        """How tightly it binds."""
        return _ATOM

    @property
    def bound(self) -> Sequence[Letter]:
        """The letters that it binds."""
        return ()

    def remarks(self) -> Iterable[Phrase]:
        """Return what Coq makes of it that its phrase does not show."""
        return ()

    def on_a_case(self) -> Term:
        """Return what a case must satisfy: this, without the ``for_all`` around it."""
        return self

    def walk(self) -> Iterator[Term]:
        """Yield this and every term within it."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def has(self, part: Term) -> bool:
        """Return whether that stands within this, with the same meaning in Coq and in Python."""

        return part.meaning() in (each.meaning() for each in self.walk())

    def meaning(self) -> object:
        """Return what is equal for two terms just when they say the same."""
        words = [each.word for each in self.walk() if isinstance(each, Applied)]
        return self.coq(), words, self.free()

    def free(self) -> set[Letter]:
        """Return the letters that need a value."""
        return set().union(*(part.free() for part in self.parts)) - set(self.bound)

    def swap(self, old: Term | Word, new: Term | Word | int) -> Term:
        """Return this with one term, or one word, in the place of another."""
        if isinstance(old, Term) and not isinstance(new, Word) and self.meaning() == old.meaning():
            return term(new)
        return self._with([part.swap(old, new) for part in self.parts])

    def _with(self, parts: Iterable[Term]) -> Self:
        return replace(self, parts=tuple(parts)) if self.parts else self

    def where(self, given: Mapping[Letter, Callable[[Any], Any]]) -> Trial:
        """Return this as a function of a case, from which these letters are computed."""
        return Trial(self, given)

    def __call__(self, case: object) -> Any:
        return Trial(self, {})(case)

    def __bool__(self) -> bool:
        raise BadInput(f"{self} has no truth value yet: use `both` or `chain`")

    __hash__ = object.__hash__

    def __add__(self, other: Term | int) -> Term:
        return Operation("+", parts=(self, term(other)))

    def __sub__(self, other: Term | int) -> Term:
        return Operation("-", parts=(self, term(other)))

    def __mul__(self, other: Term | int) -> Term:
        return Operation("*", parts=(self, term(other)))

    def __truediv__(self, other: Term | int) -> Term:
        return Operation("/", parts=(self, term(other)))

    def __pow__(self, other: Term | int) -> Term:
        return Operation("^", parts=(self, _whole(term(other))))

    def __rpow__(self, other: int) -> Term:
        return term(other) ** self

    def __neg__(self) -> Term:
        return 0 - self

    def __radd__(self, other: int) -> Term:
        return term(other) + self

    def __rsub__(self, other: int) -> Term:
        return term(other) - self

    def __rmul__(self, other: int) -> Term:
        return term(other) * self

    def __rtruediv__(self, other: int) -> Term:
        return term(other) / self

    def __lt__(self, other: Term | int) -> Term:
        return compare(self, "<", other)

    def __le__(self, other: Term | int) -> Term:
        return compare(self, "≤", other)

    def __eq__(self, other: Term | int) -> Term:  # type: ignore[override]
        return compare(self, "=", other)

    def __ge__(self, other: Term | int) -> Term:
        return compare(self, "≥", other)

    def __gt__(self, other: Term | int) -> Term:
        return compare(self, ">", other)


def term(given: Term | int | fmpq | Fraction) -> Term:
    """Return a term as it is, and a whole number or a fraction as a term."""
    if isinstance(given, Term):
        return given
    if isinstance(given, bool) or not isinstance(given, fmpq | numbers.Rational):
        raise BadInput(
            f'a formula takes no {quoted(given)}: write a decimal as decimal("0.5"), and name a '
            'fixed perturbation as in score("Mine", perturbation="steps:3,2")'
        )
    if (number := rational(given)) < 0:
        return -term(-number)
    return Decimal(str(number.p)) if number.q == 1 else term(int(number.p)) / int(number.q)


def _whole(given: Term) -> Term:
    if given.nat() is None:
        raise BadInput(f"{given} must be a whole number, a whole letter, or such a letter + 1")
    return given


@dataclass(frozen=True, eq=False, repr=False)
class Decimal(Term):
    """A decimal, exactly as written."""

    digits: str

    def __post_init__(self) -> None:
        if not (isinstance(self.digits, str) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", self.digits)):
            raise BadInput(f'{quoted(self.digits)} is no decimal in quotes, such as "0.5"')

    def phrase(self) -> Phrase:
        return (Symbol(self.digits),)

    def coq(self) -> str:
        return self.digits

    def nat(self) -> str | None:
        return f"{self.digits}%nat" if self.digits.isdigit() else None

    def value(self, values: Values) -> fmpq:
        return rational(self.digits)


def decimal(digits: str) -> Term:
    """Return a decimal such as ``"0.624"``, exactly as written."""
    return Decimal(digits)


@dataclass(frozen=True, eq=False, repr=False)
class Operation(Term):
    sign: str

    @property
    def rank(self) -> int:
        return _ARITHMETIC[self.sign][1]

    def phrase(self) -> Phrase:
        left, right = self.parts
        leans_left = self.sign != "^" and not (isinstance(left, Operation) and left.sign == "/")
        first = _bracketed(left, self.rank + (not leans_left))
        second = right.phrase() if self.sign == "^" else _bracketed(right, self.rank + 1)
        return phrase(f"${{0}}{_ARITHMETIC[self.sign][0]}{{1}}$", first, second)

    def coq(self) -> str:
        left, right = self.parts
        return f"({left.coq()} {self.sign} {right.nat() if self.sign == '^' else right.coq()})"

    def nat(self) -> str | None:
        left, right = (part.nat() for part in self.parts)
        return f"(S {left})" if left and (self.sign, right) == ("+", "1%nat") else None

    def value(self, values: Values) -> Any:
        left, right = (_operand(part.value(values)) for part in self.parts)
        return _ARITHMETIC[self.sign][2](left, right)


def _operand(value: object) -> fmpq | Real:
    return rational(value) if isinstance(value, fmpq | numbers.Rational) else Real.of(value)


def _bracketed(part: Term, rank: int) -> Phrase:
    return phrase("${}$" if part.rank >= rank else "$({})$", part.phrase())


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Term):
    relation: str

    def phrase(self) -> Phrase:
        return filled(f"${{0}} {self.relation} {{1}}$", self.parts)

    def coq(self) -> str:
        (left, right), sign = self.parts, _RELATIONS[self.relation][0]
        if left.nat() and right.nat():
            return f"({left.nat()} {sign} {right.nat()})%nat"
        return f"({left.coq()} {sign} {right.coq()})"

    def value(self, values: Values) -> Any:
        left, right = (Real.of(part.value(values)) for part in self.parts)
        return _RELATIONS[self.relation][1](left, right)


def compare(left: Term | int, relation: str, right: Term | int) -> Term:
    """Return the statement that two numbers stand in this relation."""
    relation = {"<=": "≤", ">=": "≥", "==": "="}.get(relation, relation)
    if relation not in _RELATIONS:
        raise BadInput(f"{quoted(relation)} is no relation; choose from {' '.join(_RELATIONS)}")
    return Comparison(relation, parts=(term(left), term(right)))


@dataclass(frozen=True, repr=False)
class Word:
    """An entry of the dictionary: a function in the ledger's words, in Coq and in Python.

    What it ``says`` is a template for `phrases.phrase`. In both texts ``{0}`` is the first
    argument. ``{0:atom}`` has brackets if it needs them, and ``{0:nat}`` is a whole number.
    A word that ``binds`` its first argument is like a limit.
    """

    says: str
    coq: str
    means: Callable[..., Any]
    binds: bool = False
    takes: Kind | None = None
    """The class of its argument, if its Coq text uses the names that this class binds."""
    omits: str = ""
    """The name of the letter that its first argument must be, as the ledger does not show it."""
    definition: Phrase = ()
    """What a user's own word stands for. It ends each line that has the word."""
    not_in_coq: str = ""
    """Why it can stand in no theorem."""
    remark: str = ""
    """A template for what Coq makes of it that ``says`` does not show."""
    is_of_a_policy: bool = False
    """Whether its arguments are a policy and the instance for which that is legal."""

    def __post_init__(self) -> None:
        require_plain(self.says)

    def __call__(self, *arguments: Term | int) -> Term:
        parts = tuple(map(term, arguments))
        for place in PLACE.finditer(self.says + self.coq):
            if (k := int(place[1] or 0)) >= len(parts):
                raise BadInput(f"{self!r} lacks an argument")
            if place[0].endswith(":nat}"):
                _whole(parts[k])
        if self.takes and not any(
            isinstance(x, Letter) and x.kind.binder == self.takes.binder for x in parts[:1]
        ):
            raise BadInput(f"“{self!r}” needs a letter for a {self.takes.says.format('ν')}")
        if self.omits and str(parts[0]) != self.omits:
            raise BadInput(f"{self!r} does not show its first argument, which must be {self.omits}")
        if self.is_of_a_policy and parts[1].coq() != "G":
            raise BadInput(f"{parts[0]} is a policy for its own instance, and not for {parts[1]}")
        return Applied(self, parts=parts)

    def __repr__(self) -> str:
        return PLACE.sub("…", self.says).replace("$", "")


def filled(template: str, parts: Iterable[Term]) -> Phrase:
    """Return what a `Word` says with these arguments."""
    ranked = (
        (part, _ATOM if f"{{{k}:atom}}" in template else _SUM) for k, part in enumerate(parts)
    )
    return phrase(template, *(_bracketed(part, rank) for part, rank in ranked))


@dataclass(frozen=True, eq=False, repr=False)
class Applied(Term):
    word: Word

    def phrase(self) -> Phrase:
        return filled(self.word.says, self.parts)

    def coq(self) -> str:
        def argument(place: re.Match[str]) -> str:
            part = self.parts[int(place[1] or 0)]
            return str(part.nat()) if place[0].endswith(":nat}") else part.coq()

        return f"({PLACE.sub(argument, self.word.coq)})"

    def value(self, values: Values) -> Any:
        found = enumerate(part.value(values) for part in self.parts)
        return self.word.means(
            *(int(x) if f"{{{k}:nat}}" in self.word.coq else x for k, x in found)
        )

    @property
    def rank(self) -> int:
        return _POWER if set("^√Σ∫") & set(self.word.says) else _ATOM

    def remarks(self) -> Iterable[Phrase]:
        return [filled(self.word.remark, self.parts)] if self.word.remark else []

    @property
    def bound(self) -> Sequence[Letter]:
        return list(self.parts[0].free()) if self.word.binds else ()

    def swap(self, old: Term | Word, new: Term | Word | int) -> Term:
        if self.word is old and isinstance(new, Word):
            return new(*(part.swap(old, new) for part in self.parts))
        return super().swap(old, new)


@dataclass(frozen=True)
class Kind:
    """What a letter ranges over. In each text ``{}`` is the letter.

    Coq binds ``binder``, assumes ``hypotheses``, and writes the letter as ``coq``. A case must be
    one that the kind ``contains``. Within a statement, a quantifier is tried on its ``members``.
    """

    says: str
    binder: str
    hypotheses: tuple[str, ...] = ()
    coq: str = "{}"
    contains: Callable[[Any], bool] = lambda _: True
    members: Callable[[Values], Iterable[Any]] | None = None
    noun: str = "{}"
    """What stands for an empty ``says``, where no hypothesis mentions the letter."""
    is_unbounded: bool = False
    """Whether Coq lets its weights and probabilities leave their ranges."""
    read: Callable[[Any], Any] = lambda given: given
    remark: str = ""
    """What it ranges over, where ``says`` leaves that open."""

    def __call__(self, name: str) -> Letter:
        if not (isinstance(name, str) and re.fullmatch(r"[^\W\d_][\w']*|a reduction", name)):
            raise BadInput(f'a letter needs a name such as "x" or "ν", not {quoted(name)}')
        require_plain(self.says + name)
        return Letter(name, self)


@dataclass(frozen=True, eq=False, repr=False)
class Letter(Term):
    name: str
    kind: Kind

    def phrase(self) -> Phrase:
        return (self.name if " " in self.name else Symbol(self.name),)

    def coq(self) -> str:
        return f"(INR {self.name})" if self.nat() else self.kind.coq.format(self.name)

    def nat(self) -> str | None:
        return self.name if self.kind.binder == "({} : nat)" else None

    def value(self, values: Values) -> Any:
        return self.kind.read(values[self])

    def free(self) -> set[Letter]:
        return {self}
