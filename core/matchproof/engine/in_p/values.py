"""The value of any algorithm or benchmark on an instance in p, and the infimum of their ratio."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.functions import FunctionOfP, checked_p
from matchproof.base.in_p.infimum import Infimum, infimum
from matchproof.base.in_p.numbers import InP, NumberInP, exact_in_p, polynomial_with
from matchproof.base.numbers import ZERO
from matchproof.base.shown import Shown
from matchproof.engine import values
from matchproof.engine.benchmarks import lp
from matchproof.engine.choice.for_benchmarks import BENCHMARKS, Benchmark
from matchproof.engine.in_p import interpolation, policies
from matchproof.engine.in_p.online import NoPolynomial, Online
from matchproof.engine.limits import Guard
from matchproof.engine.linear.simplex import solve_from
from matchproof.engine.options import DEFAULTS, Options
from matchproof.engine.values import Evaluation, Target
from matchproof.errors import NotApplicable, TooLarge
from matchproof.model import AnyInstance

_DEEPEST = 200
"""Induction by the definition recurses once for each arrival."""


@dataclass(frozen=True, repr=False)
class EvaluationInP(Shown):
    """An algorithm's value, a benchmark's and their ratio, as functions of p.

    The last two are None where there is none, and so is `least`, the infimum of the ratio.
    """

    algorithm: FunctionOfP
    benchmark: FunctionOfP | None
    ratio: FunctionOfP | None
    least: Infimum | None
    names: tuple[str, str]
    """Of the algorithm and the benchmark."""

    def at(self, p: object) -> Evaluation:
        """Return the values with a number put in for p."""
        number = checked_p(p)
        benchmark, ratio = (
            f.enclosure_at(number) if f else None for f in (self.benchmark, self.ratio)
        )
        return Evaluation(self.algorithm.enclosure_at(number), benchmark, ratio)

    def as_json(self) -> dict[str, object]:
        """Return the object that ``--json`` prints. No single number stands for any value."""
        functions = {
            "algorithm": self.algorithm.as_json(),
            "benchmark": self.benchmark and self.benchmark.as_json(),
            "least": self.least and self.least.as_json(),
        }
        return {"algorithm": None, "benchmark": None, "ratio": None, "functions": functions}

    def rows(self) -> list[tuple[str, str, str]]:
        """Return a table of what is shown, its formula, and the p for which that holds."""
        rows = function_rows(self.names[0], self.algorithm)
        if self.benchmark is not None:
            rows += function_rows(self.names[1], self.benchmark)
            undefined = "undefined, as the benchmark is 0"
            rows.append(("least ratio", repr(self.least) if self.least else undefined, ""))
        return rows

    def __repr__(self) -> str:
        return table_text(self.rows())


def function_rows(name: str, function: FunctionOfP) -> list[tuple[str, str, str]]:
    """Return a row for each piece: the name once, the formula, and where it holds."""
    pieces = enumerate(function.pieces)
    return [(name * (k == 0), repr(piece.formula), piece.where) for k, piece in pieces]


def table_text(rows: list[tuple[str, str, str]]) -> str:
    """Return such rows as lines. Formulas can be long, so each comes last in its line."""
    names, places = (max(len(row[k]) for row in rows) for k in (0, 2))
    return "\n".join(
        f"{name:{names}}  " + (f"{where:{places}}  " if where else "") + formula
        for name, formula, where in rows
    )


class Valuer:
    """One target's values on the sweep's current stretch, for any instances in p."""

    def __init__(self, target: Target, options: Options = DEFAULTS) -> None:
        self._target, self._max_seconds = target, options.max_seconds
        self._shuffled, self._width = options.shuffled, options.width or DEFAULT_WIDTH
        self._known: dict[Hashable, Callable[[], InP]] = {}
        self.method = ""

    def __call__(self, nu: AnyInstance) -> InP:
        if (key := nu.key) not in self._known:
            self._known[key] = self._prepared(nu.converted(_simplified))
        return self._known[key]()

    def _numeric(self, nu: AnyInstance, width: fmpq, seconds: float) -> Enclosure:
        with sweep.standing(None):
            return values.value(self._target, nu, Options(self._shuffled, width, seconds))

    def _prepared(self, nu: AnyInstance) -> Callable[[], InP]:
        target = self._target
        if not nu.is_in_p:
            constant = polynomial_with([self._numeric(nu, self._width, self._max_seconds)])
            return lambda: constant
        if scaled := self._without_common_weight(nu):
            return lambda: scaled[0] * self(scaled[1])
        guard = Guard(f"{target.name} in p", nu, self._max_seconds, sweep.NEEDS_A_NUMBER)
        if isinstance(target, Algorithm):
            online = Online(nu, target, self._shuffled, self._width, guard)
            self.method = online.method
            return online.value
        if target.is_relaxation:
            self.method = "linear program"
            return _linear_program(nu, guard)
        if target.is_policy:
            self.method, in_order = "backward induction", not target.ignores_order
            if interpolation.is_plain(nu) and nu.law is None:
                return policies.independent(nu, guard, in_order=in_order).on_this_stretch
            if nu.m > _DEEPEST:
                raise TooLarge(
                    f"{target.name} in p takes up to {_DEEPEST} arrivals in this setting, and "
                    f"there are {nu.m:,}; {sweep.NEEDS_A_NUMBER}"
                )
            return partial(policies.on_this_stretch, nu, guard, in_order=in_order)
        if target.is_polynomial and interpolation.is_plain(nu):
            self.method = "interpolation"
            degree = sum(sum(interpolation.powers(row.values())) for row in nu.edges)

            def numeric(p: fmpq, width: fmpq) -> Enclosure:
                return self._numeric(nu.at(p), width, guard.seconds_left())

            polynomial = interpolation.interpolated(nu, numeric, degree, self._width, guard)
            return lambda: polynomial
        served = [b.name for b in BENCHMARKS.values() if _is_served(b)]
        raise NotApplicable(
            f"the benchmark {target.name} has no method for probabilities in p; choose "
            f"{', '.join(served)}, or {sweep.NEEDS_A_NUMBER}"
        )

    def _without_common_weight(self, nu: AnyInstance) -> tuple[Any, AnyInstance] | None:
        """Return a factor in p that the weights share, and the rest, if the value scales so."""
        target, seen = self._target, {i for row in nu.edges for i in row}
        if isinstance(target, Algorithm):
            if not target.is_score or callable(target.worth):
                return None
        elif target.is_own:
            return None
        weights: list[Any] = [r if i in seen else ZERO for i, r in enumerate(nu.r)]
        factor = next((r for r in weights if isinstance(r, NumberInP)), None)
        if factor is None:
            return None
        exact = map(exact_in_p, weights)
        rest = [NumberInP(x.top * factor.bottom, x.bottom * factor.top) for x in exact]
        if any(r.constant is None or r.constant < 0 for r in rest):
            return None
        r = [x.top[0] for x in rest]
        return factor, nu.trusted(r, nu.edges, names=nu.names, b=nu.b, law=nu.law)


def _simplified(number: NumberInP) -> Any:
    return number if number.constant is None else number.constant


def _is_served(benchmark: Benchmark) -> bool:
    return benchmark.is_policy or benchmark.is_relaxation or benchmark.is_polynomial


def _linear_program(nu: AnyInstance, guard: Guard) -> Callable[[], InP]:
    """Return the LP by exact pivots on numbers in p. Each stretch starts from the last one's x."""
    start: list[int] = []

    def report() -> None:
        if guard.due():
            guard.watch("the linear program")

    def value() -> InP:
        best = solve_from(lp.program_of(nu, report).program, start, report)
        start[:] = best.point
        return exact_in_p(best.value)

    return value


def function(target: Target, nu: AnyInstance, options: Options = DEFAULTS) -> FunctionOfP:
    """Return the value for every p, as polynomials on pieces.

    >>> from matchproof import Instance
    >>> from matchproof.algorithms import GREEDY
    >>> function(GREEDY, Instance({"a": 3, "b": 1}, [{"a": "p", "b": 1}, {"b": 1}]))
    1 for 0 < p < 1/3; 1 + 3p for 1/3 ≤ p ≤ 1
    """
    valuer = Valuer(target, options)
    found = FunctionOfP.of(lambda: valuer(nu.checked()))
    for piece in found.pieces:
        if not piece.is_polynomial:
            raise NoPolynomial(
                f"{target.name} is no polynomial in p here: for {piece.where} it is "
                f"{piece.formula}; {sweep.NEEDS_A_NUMBER}"
            )
    return replace(found, method=valuer.method, symbol=nu.symbol)


def on_this_stretch(target: Target, nu: AnyInstance, options: Options = DEFAULTS) -> InP:
    """Return the value on the sweep's current stretch. The sweep keeps what later ones can use."""
    kept = sweep.required().kept
    if (key := (Valuer, target, options.shuffled, str(options.width))) not in kept:
        kept[key] = Valuer(target, options)
    value: InP = kept[key](nu)
    return value


def evaluate(
    nu: AnyInstance, algorithm: Algorithm, benchmark: Benchmark | None, options: Options = DEFAULTS
) -> EvaluationInP:
    """Return both values and their ratio for every p. Each value may take ``max_seconds``."""
    earned = function(algorithm, nu, options)
    if benchmark is None:
        return EvaluationInP(earned, None, None, None, (algorithm.name, ""))
    best = function(benchmark, nu, options)
    names = algorithm.name, benchmark.name
    if not best.enclosure_at(fmpq(1)):  # then it is 0 for every p
        return EvaluationInP(earned, best, None, None, names)
    quotient = FunctionOfP.of(lambda: earned.on_this_stretch() / best.on_this_stretch())
    ratio = replace(quotient, method=earned.method, symbol=nu.symbol)
    return EvaluationInP(earned, best, ratio, infimum(ratio), names)
