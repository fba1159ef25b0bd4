"""Deciding a statement for every p in (0, 1] at once, by running it on each stretch of p."""

from collections.abc import Callable
from dataclasses import dataclass

from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import Algebraic
from matchproof.base.in_p.numbers import InP, in_p
from matchproof.claims.verdicts import VACUOUS, Verdict


@dataclass(frozen=True)
class VerdictInP(Verdict):
    """A verdict on every p. If it is false, its sides are those at a ``p`` that refutes it."""

    p: Algebraic | None = None

    def __str__(self) -> str:
        where = "for every p" if self.p is None else f"at p = {self.p}"
        said = super().__str__() if self.relation else f"it is {str(self.holds).lower()}"
        return f"{said} {where}"


def decide(test: Callable[[], Verdict | bool]) -> Verdict:
    """Return whether ``test`` is true for every p."""
    applied = []

    def noted() -> Verdict | bool:
        applied.append((verdict := test()) is not VACUOUS)
        return verdict

    if (failure := sweep.first_failure(noted)) is None:
        return VerdictInP(True, None, "", None) if any(applied) else VACUOUS
    p, verdict = failure
    if isinstance(verdict, bool):
        return VerdictInP(False, None, "", None, p)
    left, right = (x.near(p) if isinstance(x, InP) else x for x in (verdict.left, verdict.right))
    return VerdictInP(False, left, verdict.relation, right, p)


def at_least(left: object, right: object) -> Verdict:
    """Return whether ``left`` ≥ ``right`` for every p, or on the stretch that is being decided."""

    def test() -> Verdict:
        one, other = in_p(left), in_p(right)
        return Verdict(one >= other, one, "≥", other)

    if sweep.current() is not None:
        return test()
    verdict = decide(test)
    return VerdictInP(True, left, "≥", right) if verdict else verdict


def condition(expression: object) -> Verdict | bool:
    """Return the same for one of sympy's comparisons in a symbol."""
    from matchproof.base.in_p.expressions import holds

    return decide(lambda: holds(expression)) if sweep.current() is None else holds(expression)
