"""Looking for a case on which a statement is false: in a finite set, or with hypothesis."""

import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from matchproof import formats
from matchproof.base import progress
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import Algebraic
from matchproof.claims import every_p
from matchproof.claims.every_p import VerdictInP
from matchproof.claims.ledger import Counterexample
from matchproof.claims.verdicts import VACUOUS, Verdict
from matchproof.errors import BadInput, Undecided, quoted
from matchproof.model import AnyInstance

Statement = Callable[[Any], object]

_HOME = threading.RLock()  # hypothesis has one folder for all threads


@dataclass(frozen=True)
class Hunt:
    """How many cases were tried, and the false one if there was any."""

    checked: int
    case: Any = None
    counterexample: Counterexample | None = None
    p: Algebraic | None = None
    """The p at which the counterexample is one, if it is in p."""
    for_every_p: int = 0
    """How many of the cases were decided for every p."""


class _False(Exception):
    def __init__(self, case: object, verdict: Verdict | bool) -> None:
        self.case, self.verdict = case, verdict

    def after(self, checked: int) -> Hunt:
        text, verdict = describe(self.case), self.verdict
        is_instance = isinstance(self.case, AnyInstance)
        if (p := verdict.p if isinstance(verdict, VerdictInP) else None) is not None:
            text = _describe_at(self.case, p)
        if isinstance(verdict, bool) or not verdict.relation:
            return Hunt(checked, self.case, Counterexample(text, is_instance), p)
        sides = str(verdict.left), verdict.relation, str(verdict.right)
        return Hunt(checked, self.case, Counterexample(text, is_instance, *sides), p)


def describe(case: object) -> str:
    """Return an instance as a file, and any other case as text."""
    if not isinstance(case, AnyInstance):
        return str(case)
    # Two factors in p give p², which `formats.dumps` refuses, as no file may hold it.
    return formats.render_json(formats.to_object(case)) if case.is_in_p else formats.dumps(case)


def _describe_at(case: object, p: Algebraic) -> str:
    if not isinstance(case, AnyInstance):
        return f"{case}, at p = {p}"
    if p.is_rational:
        return formats.dumps(case.at(p.lo), f"at p = {p}")
    return formats.render_json(formats.to_object(case, f"at p = {p}, which is {p.as_sympy()}"))


def _is_in_p(case: object) -> bool:
    if isinstance(case, tuple | list | dict):
        return any(map(_is_in_p, case.values() if isinstance(case, dict) else case))
    return isinstance(case, AnyInstance) and case.is_in_p


def _judge(statement: Statement, case: object) -> Verdict | bool:
    try:
        if _is_in_p(case) and sweep.current() is None:
            return every_p.decide(lambda: _as_verdict(statement(case)))
        return _as_verdict(statement(case))
    except Undecided as error:
        raise Undecided(f"{error}, on\n{describe(case)}") from None


def _as_verdict(verdict: object) -> Verdict | bool:
    if isinstance(verdict, Verdict):
        return verdict
    if getattr(verdict, "free_symbols", None) and not hasattr(verdict, "as_coeff_Mul"):
        return every_p.condition(verdict)
    # Comparing sympy or numpy numbers gives booleans of their own types.
    if type(verdict).__name__ in ("bool", "BooleanTrue", "BooleanFalse"):
        return bool(verdict)
    raise BadInput(f"a statement returns True, False or a verdict, but it gave {quoted(verdict)}")


def scan(statement: Statement, cases: Iterable[Any], label: str = "cases") -> Hunt:
    """Try every case, and stop at the first that is false."""
    checked = for_every_p = 0
    for case in progress.track(cases, label):
        verdict = _judge(statement, case)
        checked += verdict is not VACUOUS
        if not verdict:
            return _False(case, verdict).after(checked)
        for_every_p += isinstance(verdict, VerdictInP)
    return Hunt(checked, for_every_p=for_every_p)


def sample(
    statement: Statement,
    strategy: SearchStrategy[Any],
    examples: int,
    seed: int = 0,
    label: str = "cases",
) -> Hunt:
    """Try generated cases, steered toward the smallest margin, and shrink one that is false."""
    if not (isinstance(examples, int) and examples >= 1):
        raise BadInput(f"examples: expected a whole number of 1 or more, got {quoted(examples)}")
    tried: set[object] = set()

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def trial(case: object) -> None:
        verdict = _judge(statement, case)
        hypothesis.assume(verdict is not VACUOUS)
        # A case that comes up twice counts once. The repr of a large instance is cut short.
        tried.add(case.key if isinstance(case, AnyInstance) else repr(case))
        progress.say(f"{label}: {len(tried):,}")
        if not verdict:
            raise _False(case, verdict)
        if isinstance(verdict, Verdict) and (margin := verdict.margin) is not None:
            hypothesis.target(-margin)

    try:
        trial()
    except _False as found:
        return found.after(len(tried))
    except hypothesis.errors.Unsatisfiable:
        return Hunt(0)
    return Hunt(len(tried))


@contextmanager
def leaving_no_files() -> Iterator[None]:
    """Keep the caches that hypothesis writes out of the working folder."""
    with _HOME, tempfile.TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
