"""What the words of the notation are on a case: values that can be enclosed to any width."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache, partial
from typing import Any

from flint import acb, arb, fmpq

from matchproof.algorithms import ALGORITHMS, PERTURBED_GREEDY, Algorithm
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, ZERO, rational
from matchproof.claims.verdicts import Real, Verdict, all_of, ball, identical
from matchproof.claims.witnesses import KnownValues
from matchproof.engine import values
from matchproof.engine.choice.for_benchmarks import BENCHMARKS
from matchproof.engine.definitions import paths
from matchproof.engine.in_p import values as in_p
from matchproof.engine.options import Options
from matchproof.engine.seeds import cells
from matchproof.errors import BadInput, NotApplicable
from matchproof.model import AnyInstance, Instance
from matchproof.model.families import EPSILON, w
from matchproof.reductions import lemmas
from matchproof.reductions.lemmas import Weighted

Value = Callable[[Any], Real]


def _value(target: values.Target, nu: AnyInstance, width: fmpq | None = None) -> Any:
    compute = in_p.on_this_stretch if nu.is_in_p else values.value
    return compute(target, nu, Options(width=width))


class MeanOfALG(Real):
    """A mean of ALG over instances. Enclosures never show equality, so that is decided by cells."""

    def __init__(self, support: Sequence[Weighted]) -> None:
        self.support = support
        value = partial(_value, PERTURBED_GREEDY)
        super().__init__(lambda width: sum((value(u, width) * q for q, u in support), _NOTHING))

    def __eq__(self, other: object) -> Verdict:  # type: ignore[override]
        (chance, nu), *more = self.support
        if more or chance != 1 or not isinstance(other, MeanOfALG):
            return super().__eq__(other)
        on_cell = partial(by_paths, PERTURBED_GREEDY, nu=nu, distribution=other.support)
        if any(u.n != nu.n for _, u in other.support):
            return super().__eq__(other)
        # Two means can be equal though they differ on a cell.
        return all_of(found for _, found in cells.explore(nu.n, on_cell)) or super().__eq__(other)


_NOTHING = Enclosure.of(0)


def number(given: object) -> fmpq | Real:
    """Return the value of a real letter."""
    return Real.of(given) if isinstance(given, Real | Enclosure) else rational(given, "a case")


def by_paths(
    algorithm: Algorithm, seeds: Sequence[Any], nu: AnyInstance, distribution: Iterable[Weighted]
) -> Verdict:
    """Return whether A(ν) = E[A(u)] for one seed, each side summed over its own sample paths."""
    reduced = sum((q * paths.value(u, algorithm, seeds) for q, u in distribution), ZERO)
    return identical(paths.value(nu, algorithm, seeds), reduced)


def alg(nu: AnyInstance | KnownValues) -> Real:
    """Return the value of Perturbed Greedy."""
    return Real.of(nu.alg) if isinstance(nu, KnownValues) else MeanOfALG([(ONE, nu)])


def rational_value(target: Algorithm | str) -> Value:
    """Return the value of a benchmark, or of an algorithm whose value is rational."""
    # The reductions of a grid's instances meet the same smaller instances again and again.
    valued = BENCHMARKS[target] if isinstance(target, str) else target
    remembered = lru_cache(maxsize=4096)(partial(_value, valued))

    def value(nu: AnyInstance | KnownValues) -> Real:
        if not isinstance(nu, KnownValues):
            return Real.of(remembered(nu))
        if target != "opt":
            _refuse_the_papers_instances(nu)
        return Real.of(nu.benchmark if isinstance(target, str) else nu.alg)

    return value


def _refuse_the_papers_instances(nu: object) -> None:
    if isinstance(nu, KnownValues) and nu.is_only_for_alg_and_opt:
        raise BadInput("only ALG and OPT can be tried on hard and twin, whose bids are irrational")


def value_of(algorithm: Algorithm, nu: AnyInstance) -> Real:
    """Return the value of any algorithm."""
    _refuse_the_papers_instances(nu)
    return Real(cache(partial(_value, algorithm, nu)))


def alg_with(g: Any, nu: AnyInstance | KnownValues) -> Real:
    """Return the value of Perturbed Greedy with the perturbation g."""
    return known_alg(nu) if isinstance(nu, KnownValues) else value_of(Algorithm(perturbation=g), nu)


def known_alg(nu: object) -> Real:
    """Return the algorithm's value on an instance that comes with it."""
    if not isinstance(nu, KnownValues):
        raise BadInput("a bound on every algorithm of a kind is tried on its witnesses alone")
    _refuse_the_papers_instances(nu)
    return Real.of(nu.alg)


def mean(terms: Sequence[tuple[fmpq, Real]]) -> Real:
    """Return the sum of these values, each times its chance."""
    if all(isinstance(x, MeanOfALG) for _, x in terms):
        return MeanOfALG(
            [(q * k, u) for q, x in terms if isinstance(x, MeanOfALG) for k, u in x.support]
        )
    return Real(lambda width: sum((x.within(width) * q for q, x in terms), _NOTHING))


def in_class(
    factors: Callable[[Instance], object], *, has_law: bool = False
) -> Callable[..., bool]:
    """Return the test for a class of instances, given what finds its ``factors`` or refuses."""

    def contains(nu: object) -> bool:
        if not isinstance(nu, Instance) or (nu.law is not None) != has_law:
            return isinstance(nu, KnownValues)
        try:
            return factors(nu) is not False
        except NotApplicable:
            return False

    return contains


def total_chance(distribution: Iterable[tuple[Any, object]]) -> Verdict:
    """Return whether the chances of a distribution sum to 1."""
    return identical(sum((chance for chance, _ in distribution), ZERO), 1)


def first_success(p: fmpq, last: fmpq) -> list[tuple[fmpq, int]]:
    """Return the chance that the first success is trial k, with k, for k = 1 to ``last``."""
    return [(chance, k) for k, chance in lemmas.budget_law(p, int(last))[:-1]]


def runs_of_each_algorithm(nu: AnyInstance) -> Iterator[list[Any]]:
    """Yield the sample paths of each built-in algorithm, for each of its seeds."""
    for A in ALGORITHMS.values():
        yield from cells.for_every_seed(A, nu.n, partial(_runs, nu, A))


def _runs(nu: AnyInstance, algorithm: Algorithm, seeds: Sequence[Any]) -> list[Any]:
    return list(paths.sample_paths(nu, algorithm, seeds))


def earned(runs: Iterable[Any], nu: AnyInstance) -> Any:
    """Return the mean reward of these sample paths, which counts their successes."""
    return sum((run.chance * run.reward for run in runs), ZERO)


def credited(runs: Iterable[Any], nu: AnyInstance) -> Any:
    """Return the mean credit of these sample paths, which counts their matches."""
    p = nu.marginals
    return sum((run.chance * nu.r[i] * p[t][i] for run in runs for t, i, *_ in run.matches), ZERO)


def total_bids(n: int) -> Real:
    """Return w(1) + … + w(n)."""
    return ball(lambda: sum((w(t, n) for t in range(1, n + 1)), arb(0)))


def integral_of_w(n: int, start: fmpq, end: fmpq) -> Real:
    """Return the integral of w(t) from ``start`` to ``end``."""

    def integrand(t: acb, analytic: bool) -> acb:  # entire, so there is no branch cut to rule out
        return (t / (n + 1) - 1).expm1() / arb(EPSILON - 1).expm1()

    return ball(lambda: acb.integral(integrand, acb(start), acb(end)).real)
