"""A claim and its checks. Each check is a pytest test that adds its evidence to the ledger."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hypothesis.strategies import SearchStrategy

from matchproof.base.spelling import counted, spelt_for
from matchproof.claims import hunting, logic, own_proofs, scopes, text
from matchproof.claims.grids import Cases, listed
from matchproof.claims.hunting import Hunt, Statement
from matchproof.claims.ledger import Entry, Evidence, Record, Status, entries
from matchproof.claims.phrases import Phrase, plain
from matchproof.claims.plugin import CHECK, PROPERTY
from matchproof.claims.terms import Term
from matchproof.claims.trials import Trial
from matchproof.errors import BadInput, MatchproofError, TooLarge, Undecided, quoted

if TYPE_CHECKING:
    import pytest

Test = Callable[..., Entry | None]
Domain = Cases | SearchStrategy[Any]

_THOROUGH_FACTOR = 10
_EXAMPLES_TO_REFUTE = 5_000


@dataclass(frozen=True, eq=False)
class Check:
    """One way to get evidence. ``gather`` is told whether the run is thorough."""

    gather: Callable[[bool], Evidence]
    is_control: bool = False
    hunts: tuple[tuple[Statement, Domain], ...] = ()
    """What ``search counterexample`` tries, and where."""
    expects_false: bool = False
    is_related: bool = False


class Claim:
    """A statement with a line in the ledger. Each check is a test: name it ``test_…``, or call it.

    The statement is a formula of `matchproof.notation`, which its checks try and Coq can prove.
    Or it is plain text, and each check is given a function of one case, usually an instance. That
    returns a truth value, or the verdict of `at_least`, whose margin steers the sampling.

    >>> from matchproof import grid, value
    >>> claim = Claim("no-loss", "Greedy never earns less than nothing")
    >>> test_small = claim.exhaustive(lambda nu: value(nu, "greedy") >= 0, grid())
    """

    def __init__(self, id: str, statement: str | Term) -> None:
        self.id, self.formula = id, statement if isinstance(statement, Term) else None
        if self.formula is not None:
            scopes.require_sound(self.formula)
        elif not isinstance(statement, str):
            raise BadInput(f"a claim is a formula or a text, not {quoted(statement)}")
        self.statement = (
            plain(self._sentence(statement)) if isinstance(statement, Term) else statement
        )
        self._checks: list[Check] = []

    def exhaustive(self, statement: Statement, cases: Iterable[Any]) -> Test:
        """Return a test that ``statement`` holds on every one of ``cases``.

        An instance in p is decided for every p at once, which gives the status ``symbolic``.
        """
        return self._test(self._holds(Status.EXHAUSTIVE, self._own(statement), _finite(cases)))

    def sampled(
        self, statement: Statement, strategy: SearchStrategy[Any], *, examples: int = 200
    ) -> Test:
        """Return a test that hypothesis finds no case on which ``statement`` is false."""
        if not isinstance(strategy, SearchStrategy):
            raise BadInput(f"sampled needs a hypothesis strategy, got {quoted(strategy)}")
        return self._test(self._holds(Status.SAMPLED, self._own(statement), strategy, examples))

    def refutation(self, statement: Statement, cases: Iterable[Any] | SearchStrategy[Any]) -> Test:
        """Return a test that ``statement``, which is the claim, is false on one of ``cases``."""
        return self._test(self._is_false("", self._own(statement), _domain(cases)))

    def control(
        self, says: str, statement: Statement, cases: Iterable[Any] | SearchStrategy[Any]
    ) -> Test:
        """Return a test that a nearby statement is refuted, which shows that a check can fail."""
        return self._test(self._control(says, statement, cases))

    def witness(self, cases: Iterable[Any]) -> Test:
        """Return a test that each of ``cases`` is what a formula with ``exists`` asks for."""
        if not isinstance(self.formula, logic.Quantified) or self.formula.every:
            raise BadInput(f"{self.id}: only a formula that opens with exists has a witness")
        wanted = Trial(self.formula.parts[-1], {}, keeps_to_kinds=True)
        if isinstance(self.formula.parts[-1], logic.Quantified):
            raise BadInput(f"{self.id}: a witness can be tried only for a single exists")
        check = self._holds(Status.EXHAUSTIVE, wanted, _finite(cases))

        def gather(_: bool) -> Evidence:  # a case that is no witness refutes nothing
            found = check.gather(False)
            return found if found.passed else replace(found, status=Status.FAILED)

        return self._test(Check(gather))

    def skeleton(self) -> str:
        """Return a Coq file that states the formula as a theorem, and lacks only its proof."""
        return own_proofs.skeleton(self.id, self.statement, own_proofs.for_coq(self.formula))

    def write_skeleton(self, file: str | PathLike[str]) -> None:
        """Write the `skeleton` to a new file. The path is read as in `proof`."""
        own_proofs.write_skeleton(_beside_the_caller(file), self.skeleton())

    def proof(
        self, file: str | PathLike[str], theorem: str | None = None, *, replay: bool = False
    ) -> Test:
        """Return a test that Coq accepts a theorem of this file as a proof of the formula.

        The theorem is by default that of the `skeleton`. A relative path starts at the folder of
        the Python file that calls this. Coq runs once, and leaves a receipt beside the file; after
        that only ``replay`` runs it, and an edit to the formula or the proof fails the test.
        """
        path, name = _beside_the_caller(file), theorem or own_proofs.theorem_name(self.id)

        def gather(_: bool) -> Evidence:
            formula = own_proofs.for_coq(self.formula)
            return own_proofs.evidence(path, name, self.statement, formula, replay=replay)

        return self._test(Check(gather))

    def run(self, *, thorough: bool = False) -> Entry:
        """Run all checks without pytest, print the claim's line of the ledger, and return it."""
        if not self._checks:
            raise BadInput(f"{self.id} has no check yet: add one, as with exhaustive or sampled")
        return self._shown(self._checks, thorough=thorough)

    def _shown(self, checks: Iterable[Check], *, thorough: bool) -> Entry:
        with hunting.leaving_no_files():
            ledger = entries([self._run(check, thorough=thorough) for check in checks])
        shown = text.ledger_text(ledger, text.screen_width(), text.Detail.EVIDENCE)
        print(spelt_for(shown, getattr(sys.stdout, "encoding", None) or "utf-8"))
        return ledger[0]

    def _sentence(self, formula: Term) -> Phrase:
        return logic.sentence(formula, logic.conventions(formula))

    def _own(self, statement: Statement) -> Statement:
        """Return what to try on a case, for a statement that is given as the claim's own."""
        if self.formula is None:
            return statement
        trial = statement.where({}) if isinstance(statement, Term) else statement
        if isinstance(trial, Trial) and (tried := self._to_try(self.formula, trial)) is not None:
            return replace(trial, formula=tried, keeps_to_kinds=True)
        given = trial.formula if isinstance(trial, Trial) else "a function"

        def refuse(_: object) -> None:
            raise BadInput(f"what is tried, {given}, is {self._NOT_ITS_OWN}")

        return refuse

    _NOT_ITS_OWN = "neither the claim's formula nor the conclusion of its for_all"

    def _to_try(self, formula: Term, trial: Trial) -> Term | None:
        """A conclusion is tried under its hypotheses, so that a false case refutes the claim."""
        part = whole = formula.parts[0] if isinstance(formula, logic.AsPrinted) else formula
        while part.meaning() != trial.formula.meaning():
            if not (isinstance(part, logic.Quantified) and part.every):
                return None
            part = part.parts[-1]
        return whole

    def _control(
        self, says: str, statement: Statement, cases: Iterable[Any] | SearchStrategy[Any]
    ) -> Check:
        return self._is_false(f"“{says}” is ", statement, _domain(cases), is_control=True)

    def _holds(self, status: Status, statement: Statement, domain: Domain, count: int = 0) -> Check:
        def gather(thorough: bool) -> Evidence:
            where = domain
            if thorough and isinstance(domain, Cases) and domain.larger:
                where = domain.larger()
            hunt = self._hunt(statement, where, count * (_THOROUGH_FACTOR if thorough else 1))
            if hunt.counterexample:
                return replace(_refuted(hunt, where), passed=False)
            if hunt.checked == 0:
                return Evidence(Status.FAILED, False, "there was no case to check")
            if hunt.for_every_p:
                text = f"for every p in (0, 1], on {_extent(hunt, where)}"
                return Evidence(Status.SYMBOLIC, True, text, hunt.checked)
            return Evidence(status, True, _extent(hunt, where), hunt.checked)

        return Check(gather, hunts=((statement, domain),))

    def _is_false(
        self, lead: str, statement: Statement, domain: Domain, *, is_control: bool = False
    ) -> Check:
        def gather(_: bool) -> Evidence:
            hunt = self._hunt(statement, domain, _EXAMPLES_TO_REFUTE)
            if hunt.counterexample is None:
                said = f"{lead}not refuted in {_extent(hunt, domain)}"
                return Evidence(Status.FAILED, False, said, hunt.checked)
            found = _refuted(hunt, domain)
            return replace(found, text=f"{lead}refuted") if is_control else found

        return Check(gather, is_control, ((statement, domain),), expects_false=True)

    def _hunt(self, statement: Statement, domain: Domain, examples: int, seed: int = 0) -> Hunt:
        if isinstance(domain, Cases):
            return hunting.scan(statement, domain, self.id)
        return hunting.sample(statement, domain, examples, seed, self.id)

    def _run(self, check: Check, *, thorough: bool) -> Record:
        try:
            evidence = check.gather(thorough)
        except (Undecided, TooLarge) as error:
            evidence = Evidence(Status.UNDECIDED, False, str(error))
        except MatchproofError as error:
            evidence = Evidence(Status.FAILED, False, str(error))
        return self._record(check, evidence)

    def _crashed(self, check: Check, error: BaseException) -> Record:
        said = f"the check did not finish: {type(error).__name__}: {error}"
        return self._record(check, Evidence(Status.FAILED, False, said))

    def _record(self, check: Check, evidence: Evidence) -> Record:
        is_related = check.is_related or evidence.is_related
        marked = replace(evidence, is_control=check.is_control, is_related=is_related)
        return Record(self.id, self.statement, marked)

    def _test(self, check: Check) -> Test:
        self._checks.append(check)

        def test(request: pytest.FixtureRequest | None = None) -> Entry | None:
            if request is None:
                return self._shown([check], thorough=False)
            import pytest

            thorough = bool(request.config.getoption("thorough", default=False))
            try:
                record = self._run(check, thorough=thorough)
            except BaseException as error:  # the ledger must not look better for a crash
                request.node.user_properties.append(
                    (PROPERTY, self._crashed(check, error).as_json())
                )
                raise
            request.node.user_properties.append((PROPERTY, record.as_json()))
            if not record.evidence.passed:
                pytest.fail(f"{self.id}: {record.evidence}", pytrace=False)
            return None

        # pytest fills in only an argument that has no default.
        test.__signature__ = inspect.signature(lambda request: None)  # type: ignore[attr-defined]
        setattr(test, CHECK, (self, len(self._checks) - 1))
        return test


def _beside_the_caller(file: str | PathLike[str]) -> Path:
    """Return a path from the folder of the script that called a method, or from the working one."""
    if not isinstance(file, str | PathLike):
        raise BadInput(f"expected the path of a Coq file, got {quoted(file)}")
    return (
        Path(sys._getframe(2).f_globals.get("__file__", "")).parent.absolute()
        / Path(file).expanduser()
    )


def _finite(cases: Iterable[Any]) -> Cases:
    if isinstance(cases, Cases):
        return cases
    if not isinstance(cases, Iterable):
        raise BadInput(f"expected a grid or a list of cases, got {quoted(cases)}")
    return listed("the cases listed", cases)


def _domain(cases: Iterable[Any] | SearchStrategy[Any]) -> Domain:
    return cases if isinstance(cases, SearchStrategy) else _finite(cases)


def _extent(hunt: Hunt, domain: Domain) -> str:
    count = counted(hunt.checked, "case")
    return f"{count}: {domain.says}" if isinstance(domain, Cases) else f"{count} from hypothesis"


def _refuted(hunt: Hunt, domain: Domain) -> Evidence:
    said = f"on {domain.says}" if isinstance(domain, Cases) else "by hypothesis, unaided"
    said += "" if hunt.p is None else f", at p = {hunt.p}"
    return Evidence(Status.REFUTED, True, said, hunt.checked, hunt.counterexample)
