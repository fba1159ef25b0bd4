"""A formula that is written once, and read in three ways: for the ledger, for Coq, and on a case.

Its words come from `matchproof.notation`, and hold no number and no relation. So each number and
relation in a ledger line is one that Coq and the checks see too.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.claims.phrases import PLACE, Phrase, Symbol, phrase, plain
from matchproof.claims.verdicts import Real
from matchproof.errors import BadInput, quoted

Values = Mapping["Letter", Any]

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_ARITHMETIC = {
    "+": (" + ", _SUM, operator.add),
    "-": (" − ", _SUM, operator.sub),
    "*": ("·", _PRODUCT, operator.mul),
    "/": ("/", _PRODUCT, operator.truediv),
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


@dataclass(frozen=True, eq=False)
class Term:
    """A number, an instance or a statement. Python's arithmetic and comparisons build others."""

    parts: tuple[Term, ...] = field(default=(), kw_only=True)

    def phrase(self) -> Phrase:
        """Return it as the ledger and the report print it."""
        raise NotImplementedError

    def __str__(self) -> str:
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

    def walk(self) -> Iterator[Term]:
        """Yield this and every term within it."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def has(self, part: Term) -> bool:
        """Return whether that stands within this, with the same meaning in Coq and in Python."""

        def meaning(term: Term) -> tuple[str, list[Word]]:
            return term.coq(), [each.word for each in term.walk() if isinstance(each, Applied)]

        return meaning(part) in map(meaning, self.walk())

    def free(self) -> set[Letter]:
        """Return the letters that need a value."""
        return set().union(*(part.free() for part in self.parts))

    def swap(self, old: Term | Word, new: Term | Word | int) -> Term:
        """Return this with one term, or one word, in the place of another."""
        if isinstance(old, Term) and not isinstance(new, Word) and self.coq() == old.coq():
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
        return Arithmetic("+", parts=(self, term(other)))

    def __sub__(self, other: Term | int) -> Term:
        return Arithmetic("-", parts=(self, term(other)))

    def __mul__(self, other: Term | int) -> Term:
        return Arithmetic("*", parts=(self, term(other)))

    def __truediv__(self, other: Term | int) -> Term:
        return Arithmetic("/", parts=(self, term(other)))

    def __pow__(self, other: Term | int) -> Term:
        return Arithmetic("^", parts=(self, term(other)))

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


def term(given: Term | int) -> Term:
    """Return a term as it is, and a whole number as a term."""
    if isinstance(given, Term):
        return given
    if type(given) is not int:
        raise BadInput(f'a formula takes no {quoted(given)}: write a decimal as decimal("0.5")')
    return Decimal(str(given))


@dataclass(frozen=True, eq=False)
class Decimal(Term):
    """A decimal, exactly as written."""

    digits: str

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", self.digits):
            raise BadInput(f"{quoted(self.digits)} is no decimal")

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


@dataclass(frozen=True, eq=False)
class Arithmetic(Term):
    sign: str

    @property
    def rank(self) -> int:
        return _ARITHMETIC[self.sign][1]

    def phrase(self) -> Phrase:
        left, right = self.parts
        leans_left = self.sign != "^" and not (isinstance(left, Arithmetic) and left.sign == "/")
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
        left, right = (part.value(values) for part in self.parts)
        return _ARITHMETIC[self.sign][2](fmpq(left) if isinstance(left, int) else left, right)


def _bracketed(part: Term, rank: int) -> Phrase:
    return phrase("${}$" if part.rank >= rank else "$({})$", part.phrase())


@dataclass(frozen=True, eq=False)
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
    return Comparison(relation, parts=(term(left), term(right)))


@dataclass(frozen=True)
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

    def __post_init__(self) -> None:
        require_plain(self.says)

    def __call__(self, *arguments: Term | int) -> Term:
        return Applied(self, parts=tuple(map(term, arguments)))


def filled(template: str, parts: Iterable[Term]) -> Phrase:
    """Return what a `Word` says with these arguments."""
    ranked = (
        (part, _ATOM if f"{{{k}:atom}}" in template else _SUM) for k, part in enumerate(parts)
    )
    return phrase(template, *(_bracketed(part, rank) for part, rank in ranked))


@dataclass(frozen=True, eq=False)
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
        return self.word.means(*(part.value(values) for part in self.parts))

    def free(self) -> set[Letter]:
        return super().free() - (self.parts[0].free() if self.word.binds else set())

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

    def __call__(self, name: str) -> Letter:
        require_plain(self.says + name)
        return Letter(name, self)


@dataclass(frozen=True, eq=False)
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
        return values[self]

    def free(self) -> set[Letter]:
        return {self}


@dataclass(frozen=True)
class Trial:
    """A formula as a function of a case.

    The case is the value of the letters that are not ``given``: of several, in alphabetical order.
    """

    formula: Term
    given: Mapping[Letter, Callable[[Any], Any]]
    keeps_to_kinds: bool = False

    def __call__(self, case: Any) -> Any:
        letters = sorted(self.formula.free() - set(self.given), key=lambda letter: letter.name)
        values = dict(
            zip(letters, case if len(letters) > 1 else [case] * len(letters), strict=True)
        )
        values |= {letter: compute(case) for letter, compute in self.given.items()}
        for letter, value in values.items() if self.keeps_to_kinds else ():
            if not letter.kind.contains(value):
                kind = letter.kind.says.format(letter.name) or letter.name
                raise BadInput(f"the case {quoted(case)} is outside the claim, which is for {kind}")
        return self.formula.value(values)
