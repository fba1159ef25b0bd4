"""A claim and its checks. Each check is a pytest test that adds its evidence to the ledger."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from hypothesis.strategies import SearchStrategy

from matchproof.base.spelling import counted
from matchproof.claims import hunting
from matchproof.claims.grids import Cases, listed
from matchproof.claims.hunting import Hunt, Statement
from matchproof.claims.ledger import Evidence, Record, Status
from matchproof.claims.plugin import CHECK, PROPERTY
from matchproof.errors import BadInput, MatchproofError, TooLarge, Undecided, quoted

if TYPE_CHECKING:
    import pytest

Test = Callable[[Any], None]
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
    """A statement with a line in the ledger. Each method returns a test: name it ``test_…``.

    A statement is a function of one case, usually an instance. It returns a truth value, or the
    verdict of `at_least`, whose margin steers the sampling.

    >>> from matchproof import grid, value
    >>> claim = Claim("no-loss", "Greedy never earns less than nothing")
    >>> test_small = claim.exhaustive(lambda nu: value(nu, "greedy") >= 0, grid())
    """

    def __init__(self, id: str, statement: str) -> None:
        self.id, self.statement = id, statement
        self._checks: list[Check] = []

    def exhaustive(self, statement: Statement, cases: Iterable[Any]) -> Test:
        """Return a test that ``statement`` holds on every one of ``cases``."""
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

    def _own(self, statement: Statement) -> Statement:
        """Return a statement that is given as the claim's own."""
        return statement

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
            return Evidence(status, True, _extent(hunt, where), hunt.checked)

        return Check(gather, hunts=((statement, domain),))

    def _is_false(
        self, lead: str, statement: Statement, domain: Domain, *, is_control: bool = False
    ) -> Check:
        def gather(_: bool) -> Evidence:
            hunt = self._hunt(statement, domain, _EXAMPLES_TO_REFUTE)
            if hunt.counterexample is None:
                text = f"{lead}not refuted in {_extent(hunt, domain)}"
                return Evidence(Status.FAILED, False, text, hunt.checked)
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
        text = f"the check did not finish: {type(error).__name__}: {error}"
        return self._record(check, Evidence(Status.FAILED, False, text))

    def _record(self, check: Check, evidence: Evidence) -> Record:
        is_related = check.is_related or evidence.is_related
        marked = replace(evidence, is_control=check.is_control, is_related=is_related)
        return Record(self.id, self.statement, marked)

    def _test(self, check: Check) -> Test:
        self._checks.append(check)

        def test(request: pytest.FixtureRequest) -> None:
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

        setattr(test, CHECK, (self, len(self._checks) - 1))
        return test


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
    text = f"on {domain.says}" if isinstance(domain, Cases) else "by hypothesis, unaided"
    return Evidence(Status.REFUTED, True, text, hunt.checked, hunt.counterexample)
