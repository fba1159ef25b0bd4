"""An algorithm's value in p, on the sweep's current stretch.

A score without a discount chooses alike wherever its worths compare alike, so there the numeric
methods interpolate it. Any other algorithm is asked in each state, with numbers in p.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations, product
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.numbers import InP, NumberInP, exact_in_p, polynomial_with
from matchproof.base.numbers import ONE, ZERO, to_fraction
from matchproof.engine import orders, values
from matchproof.engine.choice.for_algorithms import require_exact
from matchproof.engine.in_p import interpolation
from matchproof.engine.limits import Guard
from matchproof.engine.online import states
from matchproof.engine.options import Options
from matchproof.engine.seeds import cells, integrals
from matchproof.errors import BadInput, NotApplicable, quoted
from matchproof.model import AnyInstance

Worths = list[dict[int, NumberInP]]

_INTERPOLATION, _STATES = "interpolation", "program over states"


class NoPolynomial(NotApplicable):
    """The value has no pieces that are polynomials, or none that these methods can find."""


@contextmanager
def explaining_crashes() -> Iterator[None]:
    """Say why a user's code may fail on a number in p, where it would not on a fraction."""
    try:
        yield
    except BadInput as error:
        cause = error.__cause__
        if isinstance(cause, TypeError | AttributeError) and (
            NumberInP.__name__ in str(cause) or "in p" in str(cause) or "Rational" in str(cause)
        ):
            raise NotApplicable(
                f"{str(error).splitlines()[0]}. A number that depends on p can only be added, "
                "subtracted, multiplied, divided, raised to a whole power and compared"
            ) from cause
        raise


class Online:
    """One algorithm on one instance. It keeps what it finds for the later stretches."""

    def __init__(
        self, nu: AnyInstance, algorithm: Algorithm, shuffled: bool, width: fmpq, guard: Guard
    ) -> None:
        require_exact(algorithm)
        self._nu, self._algorithm, self._shuffled = nu, algorithm, shuffled
        self._width, self._guard = width, guard
        self._is_enclosed = algorithm.g is not None and algorithm.g.is_enclosed
        self._by_worth = algorithm.is_score and algorithm.discount is None
        self._interpolates = self._by_worth and interpolation.is_plain(nu)
        self._known: dict[Hashable, InP] = {}
        self.method = _INTERPOLATION if self._interpolates else _STATES

    def value(self) -> InP:
        """Return the value on the current stretch."""
        stretch = sweep.required()
        self._guard.watch(f"p = {stretch.start}")
        with explaining_crashes():
            found = self._by_choices(stretch) if self._by_worth else self._by_states()
        parts = self._algorithm.choose, self._algorithm.worth, self._algorithm.discount
        if any(map(callable, parts)) and (p := stretch.sample()) is not None:
            self._require_agreement(found, p)
        return found

    def _numeric(self, algorithm: Algorithm, u: AnyInstance, width: fmpq) -> Enclosure:
        with sweep.standing(None):
            return values.value(
                algorithm, u, Options(self._shuffled, width, self._guard.seconds_left())
            )

    def _require_agreement(self, found: InP, p: fmpq) -> None:
        """Refuse a user's code that is seen to treat a number in p otherwise than a fraction."""
        own, direct = found.at(p), self._numeric(self._algorithm, self._nu.at(p), self._width)
        if direct.hi < own.lo or own.hi < direct.lo:
            raise NotApplicable(
                f"the algorithm {self._algorithm.name} earns {direct} at p = {p}, but {own} when "
                "it is run in p. It may round, or ask for a number's type or digits; write its "
                f"floats as fractions, or {sweep.NEEDS_A_NUMBER}"
            )

    def _by_choices(self, stretch: sweep.Stretch) -> InP:
        worths = self._worths()
        if (choices := self._choices(worths)) in self._known:
            return self._known[choices]
        p = stretch.sample() if self._interpolates else None
        found = self._by_states() if p is None else self._frozen(worths, p)
        if p is not None or not stretch.is_point:  # a run at a point drops what has chance 0 there
            self._known[choices] = found
        return found

    def _worths(self) -> Worths:
        nu, known = self._nu, dict[str, NumberInP]()
        for row in nu.marginals:
            for i, x in row.items():
                if (key := repr((x, nu.r[i]))) not in known:
                    known[key] = exact_in_p(self._algorithm.worth_of(x, nu.r[i]))
        return [{i: known[repr((x, nu.r[i]))] for i, x in row.items()} for row in nu.marginals]

    def _choices(self, worths: Worths) -> Hashable:
        """Return all that the choices depend on, having made every comparison that they could."""
        if self._is_enclosed:
            return repr([self._proportions(t, row) for t, row in enumerate(worths)])
        g = self._algorithm.g
        ratios = {a / b for a, b in product(g.law() if g else [ONE], repeat=2) if b}
        pairs = {repr(pair): pair for row in worths for pair in combinations(row.values(), 2)}
        signs = {
            key: [(a * ratio - b).possible_signs() for ratio in sorted(ratios)] + [bool(a), bool(b)]
            for key, (a, b) in pairs.items()
        }
        return repr([signs[repr(pair)] for row in worths for pair in combinations(row.values(), 2)])

    def _proportions(self, t: int, row: dict[int, NumberInP]) -> list[fmpq]:
        """Return an arrival's worths over the first that is not 0."""
        first = next((i for i, worth in row.items() if worth), None)
        found = []
        for i, worth in row.items():
            ratio = (worth / row[first]).constant if first is not None and worth else ZERO
            if ratio is None and first is not None:
                names = self._nu.names
                raise NoPolynomial(
                    f"{self._algorithm.name} has no polynomial in p here, as p does not divide out "
                    f"of its comparisons: at arrival {t + 1}, {quoted(names[first])} is worth "
                    f"{quoted(row[first])} and {quoted(names[i])} is worth {quoted(worth)}; "
                    f"{sweep.NEEDS_A_NUMBER}, or take a perturbation in steps"
                )
            found.append(ratio)
        return found

    def _frozen(self, worths: Worths, inside: fmpq) -> InP:
        """Return the value, for all p, of the score that keeps the worths it has at ``inside``."""
        nu = self._nu

        def numeric(p: fmpq, width: fmpq) -> Enclosure:
            u, algorithm = nu.at(p), self._algorithm
            if algorithm.worth != 1:
                table = {
                    (to_fraction(x), to_fraction(nu.r[i])): worths[t][i].value_at(inside)
                    for t, row in enumerate(u.marginals)
                    for i, x in row.items()
                }
                algorithm = replace(algorithm, worth=lambda p, r: table[p, r])
            return self._numeric(algorithm, u, width)

        degree = sum(max(interpolation.powers(row.values()), default=0) for row in nu.edges)
        return interpolation.interpolated(nu, numeric, degree, self._width, self._guard)

    def _run(self, seeds: Sequence[Any]) -> NumberInP:
        nu, total, runs = self._nu, exact_in_p(0), 0
        for u in orders.shuffled(nu) if self._shuffled else [nu]:
            if self._guard.due():
                self._guard.watch(f"{sweep.current()}")
            total += states.value(u, self._algorithm, seeds, guard=self._guard)
            runs += 1
        return exact_in_p(total / runs)

    def _by_states(self) -> InP:
        algorithm, n = self._algorithm, self._nu.n
        if (g := algorithm.g) is None:
            return self._run(())
        if g.is_squares:
            raise NoPolynomial(
                f"{algorithm.name}: in p, the perturbation squares is served only for a score "
                f"without a discount, on weights that are numbers; {sweep.NEEDS_A_NUMBER}"
            )
        if g.beta is None:
            return exact_in_p(sum(self._run(seeds) * q for seeds, q in g.every_choice(n)))
        return self._over_cells(self._run, g.beta)

    def _over_cells(self, run: Callable[[Sequence[Any]], NumberInP], beta: fmpq) -> InP:
        found = []
        for cell, value in cells.explore(self._nu.n, run):
            bounds = [[exact_in_p(bound).constant for bound in row] for row in cell]
            if any(bound is None for row in bounds for bound in row) or not value.bottom.is_one():
                raise NoPolynomial(
                    f"{self._algorithm.name} has no polynomial in p here, as p does not divide out "
                    f"of its comparisons of seeds; {sweep.NEEDS_A_NUMBER}, or take a perturbation "
                    "in steps"
                )
            numbers: Any = tuple(map(tuple, bounds))
            found.append((numbers, value.top))

        def coefficient(k: int) -> Enclosure:
            terms = [(cell, value[k]) for cell, value in found]
            return integrals.expectation(terms, self._width, self._guard.watch, beta)

        return polynomial_with([coefficient(k) for k in range(max(len(f) for _, f in found))])
