"""A reduction of an instance in p, and both of its sides, for every p at once."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import Algebraic
from matchproof.base.in_p.functions import FunctionOfP
from matchproof.base.in_p.numbers import InP, NumberInP, exact_in_p
from matchproof.base.numbers import ZERO
from matchproof.engine.in_p import values
from matchproof.engine.in_p.online import NoPolynomial, explaining_crashes
from matchproof.engine.limits import MAX_SECONDS
from matchproof.engine.options import DEFAULTS, Options
from matchproof.engine.values import Target
from matchproof.errors import NotApplicable, Undecided
from matchproof.model import AnyInstance
from matchproof.reductions import preservation
from matchproof.reductions.lemmas import Weighted
from matchproof.reductions.preservation import Reduction

_SIGNS = {"=": {0}, "<=": {-1, 0}, ">=": {0, 1}, "<": {-1}, ">": {1}}


def support(nu: AnyInstance, reduction: Reduction, max_seconds: float) -> list[Weighted]:
    """Return the reduction's distribution on the current stretch."""
    stretch = sweep.required()
    try:
        with explaining_crashes():
            found = preservation.support(nu, reduction, max_seconds)
    except NotApplicable as error:
        raise NotApplicable(f"{error} (for {stretch})") from error.__cause__
    # At a point, ties may give the same distribution in other formulas. The last ones then stay.
    key = support, id(reduction), nu.key
    before: list[Weighted] | None = stretch.kept.get(key)
    p = stretch.sample() if stretch.is_point else None
    if before and p is not None and (same := _at(before, p)) and same == _at(found, p):
        return before
    stretch.kept[key] = found
    return found


def _at(distribution: Iterable[Weighted], p: fmpq) -> dict[AnyInstance, fmpq] | None:
    merged: dict[AnyInstance, fmpq] = {}
    try:
        for chance, u in distribution:
            numeric = u.converted(lambda x: x.value_at(p))
            merged[numeric] = merged.get(numeric, ZERO) + exact_in_p(chance).value_at(p)
    except ZeroDivisionError:
        return None
    return {u: chance for u, chance in merged.items() if chance}


def distribution(
    nu: AnyInstance, reduction: Reduction, max_seconds: float = MAX_SECONDS
) -> list[tuple[FunctionOfP, AnyInstance]]:
    """Return each instance that the reduction gives for some p, with its chance for every p."""
    instances: dict[Hashable, AnyInstance] = {}
    chances = []
    for stretch, found in sweep.sweep(lambda: support(nu, reduction, max_seconds)):
        instances |= {u.key: u for _, u in found}
        here: dict[Hashable, InP] = {}
        for chance, u in found:
            here[u.key] = exact_in_p(chance) + here.get(u.key, 0)
        chances.append((stretch, here))

    def chance_of(key: Hashable) -> FunctionOfP:
        found = FunctionOfP.joined((at, here.get(key, exact_in_p(0))) for at, here in chances)
        return replace(found, symbol=nu.symbol)

    def in_its_symbol(x: NumberInP) -> object:
        return NumberInP(x.top, x.bottom, nu.symbol) if x.constant is None else x.constant

    return [(chance_of(key), u.converted(in_its_symbol)) for key, u in instances.items()]


class Sides(NamedTuple):
    """A value on an instance and its mean over the reduction, on one stretch of p."""

    original: InP | None
    reduced: InP | None
    """Both are None where they are no polynomials, yet are equal for all seeds."""
    signs: set[int]
    """The signs that the first less the second may have."""

    def near(self, p: Algebraic) -> list[Enclosure]:
        """Return the two sides at a p of their stretch."""
        return [side.near(p) for side in (self.original, self.reduced) if side is not None]

    def satisfy(self, relation: str) -> bool:
        """Return whether the relation holds between them."""
        if self.signs <= _SIGNS[relation] or not self.signs & _SIGNS[relation]:
            return self.signs <= _SIGNS[relation]
        raise Undecided(
            f"the two sides differ on some seed cells, yet {self.original} and {self.reduced} "
            "overlap"
        )


def sides(
    target: Target, nu: AnyInstance, reduction: Reduction, options: Options = DEFAULTS
) -> Sides:
    """Return both sides on the current stretch, computed apart."""
    max_seconds = options.max_seconds
    pairs = support(nu, reduction, max_seconds)
    paced = sweep.required().kept.setdefault(sides, preservation.Paced(max_seconds, len(pairs)))

    def value(u: AnyInstance) -> InP:
        return values.on_this_stretch(target, u, options)

    def equal_for_all_seeds() -> bool:
        with explaining_crashes():
            return preservation.equal_on_every_cell(target, nu, pairs, paced, options)

    try:
        original = value(nu)
        if not isinstance(original, NumberInP) and equal_for_all_seeds():
            return Sides(original, original, {0})
        reduced = sum((value(u) * q for q, u in paced(pairs)), exact_in_p(0))
    except NoPolynomial:
        if not _has_squares(target) and equal_for_all_seeds():
            return Sides(None, None, {0})
        raise
    is_open = isinstance(original, NumberInP) and not isinstance(reduced, NumberInP)
    if is_open and equal_for_all_seeds():
        return Sides(original, original, {0})
    return Sides(original, reduced, (original - reduced).possible_signs())


def _has_squares(target: Target) -> bool:
    """Return whether the seeds have endlessly many heights, each of which would split p."""
    return bool((g := getattr(target, "g", None)) and g.is_squares)


@dataclass(frozen=True)
class ComparisonInP:
    """Both sides of a reduction, on each stretch of a sweep."""

    stretches: list[tuple[sweep.Stretch, Sides]]
    symbol: object

    def functions(self) -> tuple[FunctionOfP, FunctionOfP] | None:
        """Return the two sides, unless they are known only to be equal."""
        original = [(at, x.original) for at, x in self.stretches if x.original is not None]
        reduced = [(at, x.reduced) for at, x in self.stretches if x.reduced is not None]
        if len(original) < len(self.stretches):
            return None
        return (
            replace(FunctionOfP.joined(original, "the instance"), symbol=self.symbol),
            replace(FunctionOfP.joined(reduced, "mean over the distribution"), symbol=self.symbol),
        )

    def always(self, relation: str) -> bool:
        """Return whether the relation is known to hold for every p."""
        return all(x.signs <= _SIGNS[relation] for _, x in self.stretches)

    def failure(self, relation: str) -> tuple[Algebraic, Sides] | None:
        """Return a p at which the relation is false, with the sides there, or else None."""
        return sweep.failure_among(self.stretches, lambda found: found.satisfy(relation))


def compare(
    target: Target, nu: AnyInstance, reduction: Reduction, options: Options = DEFAULTS
) -> ComparisonInP:
    """Return both sides for every p."""
    return ComparisonInP(
        list(sweep.sweep(lambda: sides(target, nu, reduction, options))), nu.symbol
    )
