"""A user's own score as a word of the notation. The engine and Coq read it from the same terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm, View
from matchproof.algorithms.description import INVERSE
from matchproof.algorithms.perturbations import Perturbation
from matchproof.base.numbers import ONE, ZERO, rational, to_fraction
from matchproof.claims.logic import QUOTIENT_BY_ZERO, in_prose, may_divide_by_zero
from matchproof.claims.meanings import value_of
from matchproof.claims.phrases import Phrase, phrase
from matchproof.claims.terms import (
    Applied,
    Decimal,
    Kind,
    Letter,
    Operation,
    Term,
    Values,
    Word,
    term,
)
from matchproof.claims.verdicts import Real
from matchproof.errors import BadInput, quoted
from matchproof.notation.words import maximum, minimum, real

_TAKEN = {"ALG", "OPT", "LP", "Greedy", "Balance", "omniscient", "E"}
_IN_COQ = {"p": "(prob G i t)", "r": "(weight G i)", "load": "(load G past i)"}
_LETTERS = {"worth": ("p", "r"), "discount": ("load",)}


@dataclass(frozen=True, eq=False, repr=False)
class _Table(Term):
    """Its parts are its argument and then its values. Each value holds from its start on."""

    starts: tuple[fmpq, ...]

    def phrase(self) -> Phrase:
        argument, *values = self.parts
        rows = zip(values, map(term, self.starts), strict=True)
        said = (phrase("{0} from {1}", value.phrase(), start.phrase()) for value, start in rows)
        return phrase("table$({0}$: {1}$)$", argument.phrase(), in_prose(said, last=", "))

    def coq(self) -> str:
        argument, *values = self.parts
        return f"({_steps_in_coq(argument.coq(), self.starts[1:], values)})"

    def remarks(self) -> Iterable[Phrase]:
        return [("a table has its first value below 0 too",)]

    def value(self, values: Values) -> Any:
        x = Real.of(self.parts[0].value(values))
        return self.parts[1 + sum(bool(x >= start) for start in self.starts[1:])].value(values)


def table(argument: Term, rows: Mapping[Any, Any]) -> Term:
    """Return a step function of the argument. Each row's value holds from its key to the next.

    >>> table(real("x"), {0: 1, "1/2": "2/3"})
    table(x: 1 from 0, 2/3 from 1/2)
    """
    if not isinstance(rows, Mapping):
        raise BadInput(f"table: expected a dict from starts to values, got {quoted(rows)}")
    by_start = {rational(start, "a table's start"): value for start, value in rows.items()}
    if len(by_start) < len(rows) or min(by_start, default=None) != 0:
        raise BadInput(f"table: the starts must differ, and the least be 0, in {quoted(rows)}")
    starts = sorted(by_start)
    values = (_number(by_start[start], "a table's value") for start in starts)
    return _Table(tuple(starts), parts=(term(argument), *values))


def _number(given: object, where: str) -> Term:
    return given if isinstance(given, Term) else term(rational(given, where))


def _steps_in_coq(x: str, cuts: Iterable[fmpq], values: Sequence[Term]) -> str:
    tests = zip(cuts, values[:-1], strict=True)
    before = (f"if below {x} {term(cut).coq()} then {value.coq()} else " for cut, value in tests)
    return "".join(before) + values[-1].coq()


@dataclass(frozen=True, repr=False)
class Score(Word):
    """A word for an algorithm's expected reward."""

    algorithm: Algorithm = field(kw_only=True)
    """The same algorithm, for `value` and the other functions."""


def score(
    name: str,
    algorithm: Algorithm | None = None,
    *,
    worth: object = None,
    discount: object = None,
    perturbation: Any = None,
    factors: Iterable[object] = (),
) -> Score:
    """Return a word for the algorithm that picks the largest worth·discount·factor·g(y).

    ``worth`` is a term in the real letters p and r, and ``discount`` one in ``load``. ``factors``
    are for the first resources, in their listing order. In place of these parts, give an
    ``algorithm``. What holds a Python function can be tried on cases, but Coq cannot read it.

    >>> from matchproof import Instance, value
    >>> Likeliest = score("Likeliest", worth=real("p"))
    >>> value(Instance({"a": 9, "b": 2}, [{"a": "1/3", "b": "1/2"}]), Likeliest.algorithm)
    1
    """
    if not (isinstance(name, str) and name.isalpha()) or name in _TAKEN:
        raise BadInput(f"score: {quoted(name)} is no new name of letters alone")
    scales = [rational(x, f"{name}'s factors") for x in factors]
    if algorithm is not None:
        given = scales or any(part is not None for part in (worth, discount, perturbation))
        if given or not isinstance(algorithm, Algorithm):
            raise BadInput(f"score: give {name} either an Algorithm, or the parts of a score")
        worth, discount = algorithm.worth, algorithm.discount
    parts = {"worth": _part(name, "worth", worth), "discount": _part(name, "discount", discount)}
    if algorithm is None:
        functions: dict[str, Any] = {role: _function(role, part) for role, part in parts.items()}
        algorithm = Algorithm(name=name, perturbation=perturbation, **functions)
    fault = _why_not_in_coq(algorithm, parts)
    terms = {role: part for role, part in parts.items() if isinstance(part, Term)}
    coq = (
        "unknown"
        if fault
        else _value_in_coq(terms.get("worth"), terms.get("discount"), scales, algorithm.g)
    )
    said = (
        (f"{name} is given in Python",) if fault else _definition(name, terms, scales, algorithm.g)
    )
    if scales:
        choose = partial(_choose, algorithm, scales)
        algorithm = Algorithm(choose, name=name, perturbation=algorithm.g)
    means = partial(value_of, algorithm)
    remark = QUOTIENT_BY_ZERO if any(map(may_divide_by_zero, terms.values())) else ""
    return Score(
        f"${name}({{0}})$",
        coq,
        means,
        definition=said,
        not_in_coq=fault,
        remark=remark,
        algorithm=algorithm,
    )


def _part(name: str, role: str, given: Any) -> Term | Callable[..., object] | None:
    """Return a worth or a discount: nothing, a Python function, or a term with rational values."""
    if isinstance(given, str) and (role, given) == ("discount", INVERSE):
        return 1 / (1 + real("load"))
    if not isinstance(given, Term) and (given is None or callable(given)):
        function: Callable[..., object] | None = given
        return function
    for each in (found := _number(given, f"{name}'s {role}")).walk():
        if not (
            isinstance(each, Operation | Decimal | _Table)
            or (isinstance(each, Applied) and each.word in (minimum, maximum))
            or (isinstance(each, Letter) and each.kind is real and each.name in _LETTERS[role])
        ):
            raise BadInput(
                f"{name}'s {role} cannot hold {each}: it is made of rationals, arithmetic, "
                f"minimum, maximum, table and real letters called {' and '.join(_LETTERS[role])}"
            )
    return found


def _function(role: str, part: Term | Callable[..., object] | None) -> object:
    return partial(_evaluate, part, _LETTERS[role]) if isinstance(part, Term) else part


def _evaluate(part: Term, names: Sequence[str], *arguments: Fraction) -> Fraction:
    by_name = dict(zip(names, arguments, strict=True))
    return to_fraction(part.value({letter: by_name[letter.name] for letter in part.free()}))


def _choose(unscaled: Algorithm, factors: Sequence[fmpq], view: View) -> str | None:
    factor = dict(zip(view.weights, factors, strict=False))

    def score_of(i: str) -> Any:
        found = unscaled.worth_of(rational(view.edges[i]), rational(view.weights[i]))
        if unscaled.discount is not None:
            load = sum((rational(m.probability) for m in view.history if m.resource == i), ZERO)
            found *= unscaled.discount_of(load, ONE)
        scaled = to_fraction(found * factor.get(i, ONE))
        return scaled if unscaled.g is None else view.seeds[i] * scaled

    return max(view.options, key=score_of, default=None)


def _why_not_in_coq(algorithm: Algorithm, parts: Mapping[str, object]) -> str:
    if not algorithm.is_score or algorithm.offers_used_up:
        return "it is no score over the available neighbours, and Coq cannot read its Python"
    for role, part in parts.items():
        if part is not None and not isinstance(part, Term):
            return f"its {role} is a Python function; write it as a term of matchproof.notation"
    if (g := algorithm.g) and g.function is not None:
        return "its perturbation is a Python function; give it in steps"
    return ""


def _definition(
    name: str, terms: Mapping[str, Term], factors: Sequence[fmpq], g: Perturbation | None
) -> Phrase:
    parts = {"worth": real("p") * real("r"), **terms}
    said = [phrase(f"{role} {{}}", part.phrase()) for role, part in parts.items()]
    said += [(f"factors ({', '.join(map(str, factors))})",)] if factors else []
    said += [(f"perturbation {g.name}",)] if g else []
    return phrase(f"${name}$ is the score with {{}}", in_prose(said))


def _value_in_coq(
    worth: Term | None, discount: Term | None, factors: Sequence[fmpq], g: Perturbation | None
) -> str:
    """Return it in the library's own words where they fit, so that its lemmas apply."""
    if worth is None and discount is None and not factors:
        return "earns greedy {0}" if g is None else f"ALG_with {_g_in_coq(g)} {{0}}"
    product = [_in_rule(real("p") * real("r") if worth is None else worth)]
    product += [] if discount is None else [_in_rule(discount)]
    product += [f"nth i [{'; '.join(term(x).coq() for x in factors)}] 1"] if factors else []
    product += [f"{_g_in_coq(g)} (y i)"] if g else []
    best = f"best (resources G) (available G t free) (fun i => {' * '.join(product)})"
    earns = f"earns (fun G t free past => {best}) {{0}}"
    return f"mean (resources (graph_of {{0}})) (fun y => {earns})" if g else earns


def _in_rule(part: Term) -> str:
    for letter in part.free():
        part = part.swap(letter, replace(letter, kind=Kind("", "", coq=_IN_COQ[letter.name])))
    return part.coq()


def _g_in_coq(g: Perturbation) -> str:
    if g.is_squares:
        return "Squares"
    if g.beta is None:
        steps = _steps_in_coq("z", accumulate(g.lengths[:-1]), [term(x) for x in g.heights])
        return f"(fun z => {steps})"
    if g.beta == 1:
        return "decay"
    return f"(fun z => 1 - exp ({term(g.beta).coq()} * (z - 1)))" if g.beta else "(fun z => 1 - z)"
