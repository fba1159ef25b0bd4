"""Statements made of others: and, for every, for some."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from matchproof.claims.phrases import Phrase, phrase, plain
from matchproof.claims.terms import (
    Applied,
    Comparison,
    Letter,
    Operation,
    Term,
    Values,
    compare,
    filled,
    require_plain,
)
from matchproof.claims.verdicts import VACUOUS, all_of
from matchproof.errors import BadInput, quoted


def in_prose(items: Iterable[Phrase], comma: str = ", ", last: str = " and ") -> Phrase:
    """Return the items as a list in prose. Among several, one with an "or" is in brackets."""
    several = len(items := list(items)) > 1
    *first, final = (("(", *x, ")") if several and " or " in x else x for x in items)
    before = [piece for item in first for piece in (*item, comma)]
    return (*before[:-1], last, *final) if first else final


def _statements(what: str, parts: tuple[Term, ...]) -> tuple[Term, ...]:
    if not (parts and all(isinstance(part, Term) for part in parts)):
        raise BadInput(f"{what} takes letters and formulas of the notation, got {quoted(parts)}")
    return parts


@dataclass(frozen=True, eq=False, repr=False)
class Both(Term):
    @property
    def rank(self) -> int:
        return 0 if isinstance(self, Chain) else -1  # within "or", it needs brackets

    def phrase(self) -> Phrase:
        said = (part.phrase() for part in self.parts)
        if any(isinstance(part, Quantified) for part in self.parts):
            return in_prose(said, "; ", "; and ")
        return in_prose(said)

    def coq(self) -> str:
        return "(" + " /\\ ".join(part.coq() for part in self.parts) + ")"

    def value(self, values: Values) -> object:
        return all_of(part.value(values) for part in self.parts)


def both(*statements: Term) -> Term:
    """Return the statement that all of these hold."""
    return Both(parts=_statements("both", statements))


@dataclass(frozen=True, eq=False, repr=False)
class Chain(Both):
    def phrase(self) -> Phrase:
        first, second = self.parts
        return first.phrase() + second.phrase()[len(first.parts[1].phrase()) :]


def chain(low: Term | int, first: str, middle: Term, second: str, high: Term | int) -> Term:
    """Return two comparisons in a row, as in ``chain(0, "<", p, "≤", 1)``."""
    return Chain(parts=(compare(low, first, middle), compare(middle, second, high)))


@dataclass(frozen=True, eq=False, repr=False)
class Abbreviation(Term):
    """A phrase for the last part, which is what Coq and the checks see.

    One that does not show its first part continues a phrase that does.
    """

    words: str

    def phrase(self) -> Phrase:
        require_plain(self.words)
        return filled(self.words, self.parts)

    def coq(self) -> str:
        return self.parts[-1].coq()

    def value(self, values: Values) -> object:
        return self.parts[-1].value(values)


@dataclass(frozen=True, eq=False, repr=False)
class Quantified(Term):
    """Its parts are its letters and hypotheses, and last its conclusion."""

    every: bool

    @property
    def bound(self) -> list[Letter]:
        return [part for part in self.parts[:-1] if isinstance(part, Letter)]

    def on_a_case(self) -> Term:
        *heads, body = self.parts
        if not self.every or any(letter.kind.members for letter in self.bound):
            return self
        hypotheses = [head for head in heads if not isinstance(head, Letter)]
        return for_all(*hypotheses, body.on_a_case()) if hypotheses else body.on_a_case()

    def _ranged_by(self, hypothesis: Term) -> list[Letter]:
        """Return the letters that it can introduce, as in "for n ≥ 1". Any other needs an "if"."""
        if not isinstance(hypothesis, Comparison | Chain):
            return []
        sides = hypothesis.parts[0].parts[1:] if isinstance(hypothesis, Chain) else hypothesis.parts
        return [x for x in self.bound if _name_tells_kind(x) and any(x is side for side in sides)]

    def _range_of(self, letter: Letter, *, is_outermost: bool) -> str:
        """A letter that only a hypothesis mentions is read as bound by the whole sentence."""
        if not _name_tells_kind(letter):
            return letter.kind.says or letter.kind.noun
        if not self.every:
            return "{}"
        hypotheses = (part for part in self.parts[:-1] if not isinstance(part, Letter))
        told = (x.free() if is_outermost else set(self._ranged_by(x)) for x in hypotheses)
        return "" if any(letter in letters for letters in told) else letter.kind.noun

    def remarks(self) -> Iterator[Phrase]:
        for letter in self.bound:
            if letter.kind.remark:
                yield filled(letter.kind.remark, [letter])
            if letter.nat() and letter.name == "t":  # outside the paper, t may well be real
                yield filled("{} is whole", [letter])

    def phrase(self, *, is_outermost: bool = False) -> Phrase:
        *heads, body = self.parts
        ranges: list[Phrase] = []
        conditions: list[Term] = []
        for head in heads:
            if isinstance(head, Letter):
                if kind := self._range_of(head, is_outermost=is_outermost):
                    ranges.append(filled(f"{'every' if self.every else 'some'} {kind}", [head]))
            elif self._ranged_by(head):
                ranges.append(head.phrase())
            else:
                conditions.append(head)
        said = body.phrase()
        if "; and " in said and isinstance(body, Both):
            # Past a semicolon, only a letter of this quantifier shows that it still holds.
            letters = set(self.bound)
            if conditions or any(part.free().isdisjoint(letters) for part in body.parts):
                said = ("(", *said, ")")
        if conditions:
            *first, last = conditions
            final = enclosed(last) if "if " in last.phrase() else last.phrase()
            said = phrase("if {0}, then {1}", in_prose([*map(enclosed, first), final]), said)
        if not ranges:
            return said
        if not conditions and isinstance(body, Comparison) and _ends_plainly(body):
            return phrase("{0} for {1}", said, in_prose(ranges))
        ends_in_number = plain(ranges[-1])[-1].isdigit()
        return phrase("for {0}: {1}" if ends_in_number else "for {0}, {1}", in_prose(ranges), said)

    def coq(self) -> str:
        binders = " ".join(letter.kind.binder.format(letter.name) for letter in self.bound)
        pieces = []
        for part in self.parts:
            if isinstance(part, Letter):
                pieces += [f"({says.format(part.name)})" for says in part.kind.hypotheses]
            else:
                pieces.append(part.coq())
        quantifier, join = ("forall", " -> ") if self.every else ("exists", " /\\ ")
        return f"({f'{quantifier} {binders}, ' if binders else ''}{join.join(pieces)})"

    def value(self, values: Values) -> object:
        *heads, body = self.parts
        if not self.bound:
            return body.value(values) if all(head.value(values) for head in heads) else VACUOUS
        letter = self.bound[0]
        if not (self.every and len(self.parts) == 2 and letter.kind.members):
            raise BadInput(f"“{self}” cannot be tried on a case, but its conclusion can")
        return all_of(body.value({**values, letter: x}) for x in letter.kind.members(values))


def _name_tells_kind(letter: Letter) -> bool:
    """Return whether its kind can go unsaid: k, m, n and t are whole, and no other letter is."""
    return not letter.kind.says and bool(letter.nat()) == (letter.name in tuple("kmnt"))


def enclosed(statement: Term) -> Phrase:
    """Return a statement's phrase, in brackets if a quantifier in it might seem to reach on."""
    parts = statement.parts if isinstance(statement, Both) else (statement,)
    is_open = any(isinstance(part, Quantified) for part in parts)
    return ("(", *statement.phrase(), ")") if is_open else statement.phrase()


def _ends_plainly(comparison: Term) -> bool:
    """Return whether a range can follow it, as it cannot follow words such as "in order"."""
    return isinstance(comparison.parts[1], Letter) or str(comparison)[-1] in ")0123456789"


def for_all(*parts: Term) -> Term:
    """Return the statement that the last part holds for all the letters, under the hypotheses."""
    return Quantified(True, parts=_statements("for_all", parts))


def exists(letter: Letter, statement: Term) -> Term:
    """Return the statement that some value of the letter makes this true."""
    if not isinstance(letter, Letter):
        raise BadInput(f"exists binds one letter, not {quoted(letter)}")
    return Quantified(False, parts=_statements("exists", (letter, statement)))


@dataclass(frozen=True, eq=False, repr=False)
class AsPrinted(Term):
    def phrase(self) -> Phrase:
        return filled("As printed, in its proof: {}", self.parts)

    def coq(self) -> str:
        return f"(~ {self.parts[0].coq()})"


def as_printed(statement: Term) -> Term:
    """Return a statement of the paper that is to be refuted: Coq proves its negation."""
    return AsPrinted(parts=(statement,))


def sentence(statement: Term, remarks: Iterable[Phrase] = ()) -> Phrase:
    """Return a statement as a sentence of the ledger, with what its own words stand for."""
    first, *rest = (
        statement.phrase(is_outermost=True)
        if isinstance(statement, Quantified)
        else statement.phrase()
    )
    words = (term.word for term in statement.walk() if isinstance(term, Applied))
    if notes := [*(word.definition for word in dict.fromkeys(words) if word.definition), *remarks]:
        rest += [". Here ", *in_prose(notes, "; ", "; and ")]
    return (first[0].upper() + first[1:] if isinstance(first, str) else first, *rest, ".")


QUOTIENT_BY_ZERO = "a quotient by 0 is 0"


def conventions(statement: Term) -> list[Phrase]:
    """Return what Coq makes of a statement that its words do not show, such as x/0."""
    terms = list(statement.walk())
    roots = (x.parts[0] for x in terms if isinstance(x, Applied) and "√" in x.word.says)
    found: list[Phrase] = [(QUOTIENT_BY_ZERO,)] * may_divide_by_zero(statement)
    if any(map(_may_fail_to_be_positive, roots)):
        found.append(("the root of a negative number is 0",))
    return list(dict.fromkeys([*found, *(said for x in terms for said in x.remarks())]))


def may_divide_by_zero(term: Term) -> bool:
    """Return whether it has a divisor that is not plainly positive."""
    divisors = (x.parts[1] for x in term.walk() if isinstance(x, Operation) and x.sign == "/")
    return any(map(_may_fail_to_be_positive, divisors))


def _may_fail_to_be_positive(number: Term) -> bool:
    return any(isinstance(x, Letter) for x in number.walk()) or not (number > 0).value({})
