"""Applying a reduction, and checking it on one instance or on many."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from hypothesis.strategies import SearchStrategy

from matchproof import strategies
from matchproof.api.values import an_instance, plain
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import to_sympy
from matchproof.claims import hunting
from matchproof.claims.grids import grid
from matchproof.claims.hunting import Hunt
from matchproof.claims.ledger import Status
from matchproof.claims.verdicts import Verdict
from matchproof.engine.values import MAX_SECONDS, resolve_target
from matchproof.errors import BadInput, quoted
from matchproof.formats.algorithms import AlgorithmLike, PerturbationLike
from matchproof.model import AnyInstance
from matchproof.reductions import preservation
from matchproof.reductions.preservation import Comparison, Reduction


@dataclass(frozen=True, repr=False)
class ReductionCheck:
    """What `check_reduction` found. It is true if the relation held on every instance tried."""

    status: Status
    """exhaustive, sampled or refuted."""
    checked: int
    instance: AnyInstance | None
    """The counterexample, or the only instance given; the two sides are for it."""
    original: Any = None
    reduced: Any = None

    def __bool__(self) -> bool:
        return self.status is not Status.REFUTED

    def __repr__(self) -> str:
        if self.instance is None:
            return f"holds on {self.checked:,} instances ({self.status})"
        sides = f"original {Enclosure.of(self.original)}, reduced {Enclosure.of(self.reduced)}"
        return f"{'holds' if self else 'refuted'}: {sides}, on {self.instance}"


@progress.in_notebook
def reduce(instance: AnyInstance, by: str | Reduction) -> list[tuple[Any, AnyInstance]]:
    """Return a reduction's distribution as (probability, instance) pairs.

    >>> from matchproof import Instance
    >>> reduce(Instance({"a": 1}, [{"a": "1/3"}]), "lemma-3.1")
    [(1/3, Instance({'a': '1'}, [{'a': '1'}])), (2/3, Instance({'a': '1'}, []))]
    """
    support = preservation.support(an_instance(instance), preservation.resolve_reduction(by))
    return [(to_sympy(chance), u) for chance, u in support]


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
    tried on every small instance and then on ``examples`` larger ones from hypothesis.

    >>> bool(check_reduction("lemma-3.1", "identical", "balance"))
    False
    """
    if relation not in ("=", "<=", ">="):
        raise BadInput(f"relation: expected '=', '<=' or '>=', got {quoted(relation)}")
    reducer = preservation.resolve_reduction(reduction)
    target = resolve_target(algorithm, perturbation)

    def compare(nu: object) -> Comparison:
        support = preservation.support(an_instance(nu), reducer, max_seconds)
        return preservation.compare(
            target, an_instance(nu), support, order=order, max_seconds=max_seconds
        )

    def judge(both: Comparison) -> Verdict:
        holds = both.preserved or relation == ("<=" if both.original < both.reduced else ">=")
        return Verdict(holds, both.original, relation, both.reduced)

    def with_sides(nu: AnyInstance, checked: int) -> ReductionCheck:
        both = compare(nu)
        status = Status.EXHAUSTIVE if judge(both) else Status.REFUTED
        return ReductionCheck(status, checked, nu, plain(both.original), plain(both.reduced))

    def hunt(cases: object) -> Hunt:
        if isinstance(cases, SearchStrategy):
            with hunting.leaving_no_files():
                return hunting.sample(lambda nu: judge(compare(nu)), cases, examples, seed)
        if not isinstance(cases, Iterable):
            raise BadInput(f"on: expected instances, a strategy or a class, got {quoted(cases)}")
        return hunting.scan(lambda nu: judge(compare(nu)), cases)

    if isinstance(on, AnyInstance):
        return with_sides(on, 1)
    domains: list[object] = [on]
    if isinstance(on, str):
        domains = [grid(on, max_resources=2), strategies.instances(on, max_arrivals=4)]
    checked = 0
    for found in map(hunt, domains):
        checked += found.checked
        if found.counterexample:
            return with_sides(found.case, checked)
    if checked == 0:
        raise BadInput("on: there is no instance to check")
    sampled = isinstance(domains[-1], SearchStrategy)
    return ReductionCheck(Status.SAMPLED if sampled else Status.EXHAUSTIVE, checked, None)
