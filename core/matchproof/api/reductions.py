"""Applying a reduction, and checking it on one instance or on many."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from hypothesis.strategies import SearchStrategy

from matchproof import strategies
from matchproof.api.functions import plain_function
from matchproof.api.values import plain
from matchproof.arguments.algorithms import AlgorithmLike, PerturbationLike
from matchproof.arguments.values import any_instance, read_options, read_reduction, read_target
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.numbers import InP, exact_in_p
from matchproof.base.numbers import to_sympy
from matchproof.claims import hunting
from matchproof.claims.grids import grid
from matchproof.claims.hunting import Hunt
from matchproof.claims.ledger import Status
from matchproof.claims.verdicts import Verdict
from matchproof.engine.limits import MAX_SECONDS
from matchproof.errors import BadInput, quoted
from matchproof.model import AnyInstance
from matchproof.reductions import in_p, preservation
from matchproof.reductions.preservation import BothSides, Reduction


@dataclass(frozen=True, repr=False)
class ReductionCheck:
    """What `check_reduction` found. It is true if the relation held on every instance tried."""

    status: Status
    """symbolic, exhaustive, sampled or refuted."""
    checked: int
    instance: AnyInstance | None
    """The counterexample, or the only instance given; the two sides are for it."""
    original: Any = None
    reduced: Any = None
    p: Any = None
    """If an instance in p is the counterexample, a p that refutes it. The sides are at that p."""

    def __bool__(self) -> bool:
        return self.status is not Status.REFUTED

    def __repr__(self) -> str:
        if self.instance is None:
            return f"holds on {self.checked:,} instances ({self.status})"
        if self.status is Status.SYMBOLIC:
            sides = f": original {self.original}, reduced {self.reduced}," * (
                self.original is not None
            )
            return f"holds for every p{sides} on {self.instance}"
        both = (x if isinstance(x, InP) else Enclosure.of(x) for x in (self.original, self.reduced))
        sides = "original {}, reduced {}".format(*both)
        verdict = "holds" if self else "refuted" if self.p is None else f"refuted at p = {self.p}"
        return f"{verdict}: {sides}, on {self.instance}"


@progress.in_notebook
def reduce(instance: AnyInstance, by: str | Reduction) -> list[tuple[Any, AnyInstance]]:
    """Return a reduction's distribution as (probability, instance) pairs.

    >>> from matchproof import Instance
    >>> reduce(Instance({"a": 1}, [{"a": "1/3"}]), "lemma-3.1")
    [(1/3, Instance({'a': '1'}, [{'a': '1'}])), (2/3, Instance({'a': '1'}, []))]
    """
    nu, reduction = any_instance(instance), read_reduction(by)
    if not nu.is_in_p:
        return [(to_sympy(chance), u) for chance, u in preservation.support(nu, reduction)]
    if sweep.current() is not None:
        return [(exact_in_p(q), u) for q, u in in_p.support(nu, reduction, MAX_SECONDS)]
    return [(chance.exact, u) for chance, u in in_p.distribution(nu, reduction)]


@progress.in_notebook
def check_reduction(
    reduction: str | Reduction,
    on: AnyInstance | str | Iterable[AnyInstance] | SearchStrategy[Any],
    algorithm: AlgorithmLike = "perturbed-greedy",
    *,
    relation: Literal["=", "<=", ">="] = "=",
    perturbation: PerturbationLike = None,
    order: str = "given",
    examples: int = 500,
    seed: int = 0,
    max_seconds: float = MAX_SECONDS,
) -> ReductionCheck:
    """Return whether A(ν) ``relation`` E[A(u)], for an algorithm or a benchmark A.

    ``on`` is an instance, a list or `grid` of them, a strategy, or the name of a class. A class is
    tried on every small instance and then on ``examples`` larger ones from hypothesis. An instance
    in p is decided for every p at once.

    >>> bool(check_reduction("lemma-3.1", "identical", "balance"))
    False
    """
    if relation not in ("=", "<=", ">="):
        raise BadInput(f"relation: expected '=', '<=' or '>=', got {quoted(relation)}")
    reducer, options = read_reduction(reduction), read_options(order, None, max_seconds)
    target = read_target(algorithm, perturbation, options)

    def compare(nu: AnyInstance) -> BothSides:
        support = preservation.support(nu, reducer, max_seconds)
        return preservation.compare(target, nu, support, options)

    def judge(both: BothSides) -> Verdict:
        holds = both.preserved or relation == ("<=" if both.original < both.reduced else ">=")
        return Verdict(holds, both.original, relation, both.reduced)

    def statement(case: object) -> Verdict:
        if not (nu := any_instance(case)).is_in_p:
            return judge(compare(nu))
        here = in_p.sides(target, nu, reducer, options)
        return Verdict(here.satisfy(relation), here.original, relation, here.reduced)

    def with_sides(nu: AnyInstance, checked: int) -> ReductionCheck:
        if nu.is_in_p and sweep.current() is not None:  # within a statement that is being decided
            verdict = statement(nu)
            status = Status.SYMBOLIC if verdict else Status.REFUTED
            return ReductionCheck(status, checked, nu, verdict.left, verdict.right)
        if nu.is_in_p:
            found = in_p.compare(target, nu, reducer, options)
            return _for_every_p(found, relation, nu, checked)
        both = compare(nu)
        status = Status.EXHAUSTIVE if judge(both) else Status.REFUTED
        return ReductionCheck(status, checked, nu, plain(both.original), plain(both.reduced))

    def hunt(cases: object) -> Hunt:
        if isinstance(cases, SearchStrategy):
            with hunting.leaving_no_files():
                return hunting.sample(statement, cases, examples, seed)
        if not isinstance(cases, Iterable):
            raise BadInput(f"on: expected instances, a strategy or a class, got {quoted(cases)}")
        return hunting.scan(statement, cases)

    if isinstance(on, AnyInstance):
        return with_sides(on, 1)
    domains: list[object] = [on]
    if isinstance(on, str):
        domains = [grid(on, max_resources=2), strategies.instances(on, max_arrivals=4)]
    checked = for_every_p = 0
    for found in map(hunt, domains):
        checked, for_every_p = checked + found.checked, for_every_p + found.for_every_p
        if found.counterexample:
            return with_sides(found.case, checked)
    if checked == 0:
        raise BadInput("on: there is no instance to check")
    if isinstance(domains[-1], SearchStrategy):
        return ReductionCheck(Status.SAMPLED, checked, None)
    return ReductionCheck(Status.SYMBOLIC if for_every_p else Status.EXHAUSTIVE, checked, None)


def _for_every_p(
    found: in_p.ComparisonInP, relation: str, nu: AnyInstance, checked: int
) -> ReductionCheck:
    if (failure := found.failure(relation)) is None:
        sides = map(plain_function, found.functions() or ())
        return ReductionCheck(Status.SYMBOLIC, checked, nu, *sides)
    p, there = failure
    original, reduced = map(plain, there.near(p))
    return ReductionCheck(Status.REFUTED, checked, nu, original, reduced, p.as_sympy())
