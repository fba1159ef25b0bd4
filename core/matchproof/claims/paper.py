"""The claims of ``verify/``: these can also have identities, proofs and certificates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from hypothesis.strategies import SearchStrategy

from matchproof.base import progress
from matchproof.base.workers import Pool
from matchproof.claims import hunting, logic, stored
from matchproof.claims.catalogue import file_of, ids, read
from matchproof.claims.catalogue import load as load
from matchproof.claims.claim import Check, Claim, Test
from matchproof.claims.grids import Cases
from matchproof.claims.hunting import Hunt, Statement
from matchproof.claims.ledger import Entry, Evidence, Record, Status, entries
from matchproof.claims.phrases import Phrase
from matchproof.claims.plugin import CHECK
from matchproof.claims.terms import Term, require_plain
from matchproof.claims.trials import Trial
from matchproof.engine.limits import cores
from matchproof.errors import BadInput, NotApplicable
from matchproof.evidence.coq.receipt import Stated


class Bound(NamedTuple):
    """For the report: a claim's factor, and the best published one that we know with its source."""

    factor: Term
    published: str
    source: str
    finding: str = ""
    """A sentence for the report's opening, with ``{}`` for the factor."""


class PaperClaim(Claim):
    """A claim that is stated once, as a formula. Its id names its proof and its certificate.

    The ledger's line and the theorem that Coq must prove are printed from the formula, and only a
    part of the formula can be tried as evidence for it. The report shows a ``bound`` in its table,
    and draws the certificate of a ``record`` under that title.
    """

    formula: Term

    def __init__(
        self, id: str, formula: Term, *, bound: Bound | None = None, record: str = ""
    ) -> None:
        if not isinstance(formula, Term):
            raise BadInput(f"{id}: a claim is a formula, in verify/")
        super().__init__(id, formula)
        if bound and not formula.has(bound.factor):
            raise BadInput(f"{id}: the factor {bound.factor} is no part of the claim")
        require_plain(bound.finding if bound else "")
        self.formula, self.bound, self.record = formula, bound, record
        self._started: dict[Check, Future[Record]] = {}

    @property
    def stated(self) -> Stated:
        """The statement as the ledger prints it, and as Coq must prove it."""
        return Stated(self.statement, self.formula.coq())

    def proof(self) -> Test:  # type: ignore[override]
        """Return a test that Coq accepted this very statement, and that its page holds up."""
        if isinstance(self.formula, logic.AsPrinted):
            return self._test(Check(lambda _: stored.disproof(self.id, self.stated)))
        return self._test(Check(lambda _: stored.proof(self.id, self.stated)))

    def certificate(self, settles: Statement) -> Test:
        """Return a test that the checker accepts this certificate, and that it ``settles`` this."""
        return self._test(Check(lambda _: stored.certificate(self.id, self._own(settles))))

    def refuting_certificate(self, equation: Statement, *sides: str) -> Test:
        """Return the same test for a counterexample. The engine must give the stated ``sides``."""

        def settles(stated: Any) -> bool:
            if stated.claim != self.id or (found := self._own(equation)(stated.subject)):
                return False
            values = found.left, found.right  # type: ignore[attr-defined]
            return all(x == stated.values[side] for x, side in zip(values, sides, strict=False))

        return self._test(Check(lambda _: stored.certificate(self.id, settles)))

    def weaker_certificate(self, settles: Trial) -> Test:
        """Return the same test for a certificate that shows less than the claim."""

        def gather(_: bool) -> Evidence:
            found = stored.certificate(self.id, settles)
            return replace(found, text=f"{found.text}, for {settles.formula}")

        return self._test(Check(gather, is_related=True))

    def related(self, statement: Trial, cases: Cases) -> Test:
        """Return a test that another statement, which bears on the claim, holds on these cases."""
        cases = replace(cases, says=f"{statement.formula}, on {cases.says}")
        check = self._holds(Status.EXHAUSTIVE, statement, cases)
        return self._test(Check(check.gather, is_related=True))

    def _sentence(self, formula: Term) -> Phrase:
        return logic.sentence(formula)  # its hypotheses keep each divisor away from 0

    _NOT_ITS_OWN = "no part of the claim"

    def _to_try(self, formula: Term, trial: Trial) -> Term | None:
        return trial.formula if formula.has(trial.formula) else None

    def symbolic(self, identity: Statement, graphs: Cases, of: str) -> Test:
        """Return a test that ``identity``, in the symbols ``of``, holds on every graph."""

        def labelled(cases: Cases) -> Cases:
            larger = cases.larger
            says = f"{cases.says}, as polynomials in {of}"
            return replace(cases, says=says, larger=larger and (lambda: labelled(larger())))

        return self._test(Check(self._holds(Status.SYMBOLIC, identity, labelled(graphs)).gather))

    def control(
        self,
        says: str,
        statement: Statement,
        cases: Iterable[Any] | SearchStrategy[Any],
        hunt_in: SearchStrategy[Any] | None = None,
    ) -> Test:
        """Return the control's test. ``search counterexample`` looks in ``hunt_in`` first."""
        check = self._control(says, statement, cases)
        if hunt_in is not None:
            check = replace(check, hunts=(*check.hunts, (statement, hunt_in)))
        return self._test(check)

    def _run(self, check: Check, *, thorough: bool) -> Record:
        started = self._started.pop(check, None)
        return started.result() if started else super()._run(check, thorough=thorough)

    def _finished(self, check: Check, *, thorough: bool) -> Record:
        try:
            return self._run(check, thorough=thorough)
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a skip or an exit is no `Exception`
            return self._crashed(check, error)

    def hunt(self, *, control: bool, examples: int, seed: int) -> tuple[Hunt, bool]:
        """Return a hunt on the claim or on its control, and whether that is meant to be false."""
        checks = [c for c in self._checks if c.is_control == control and c.hunts]
        if not checks:
            raise NotApplicable(f"{self.id} has no {'control' if control else 'cases to try'}")
        meant_to_be_false = checks[0].expects_false
        hunts = [hunt for check in checks for hunt in check.hunts]
        generated = [hunt for hunt in hunts if not isinstance(hunt[1], Cases)]
        # What hypothesis finds is shrunk. A true claim's grid is the job of `verify`.
        if meant_to_be_false or not generated:
            generated += [hunt for hunt in hunts if isinstance(hunt[1], Cases)]
        checked = 0
        for statement, domain in generated:
            found = self._hunt(statement, domain, examples, seed)
            checked += found.checked
            if found.counterexample:
                break
        return replace(found, checked=checked), meant_to_be_false


def sentence(entry: Entry) -> Phrase:
    """Return an entry's statement: from its formula, if it is that of a claim in ``verify/``."""
    is_ours = entry.id in ids() and load(entry.id).statement == entry.statement
    return logic.sentence(load(entry.id).formula) if is_ours else (entry.statement,)


def stated() -> dict[str, Stated]:
    """Return each claim's statement for the ledger and for Coq, by id."""
    return {claim: load(claim).stated for claim in ids()}


def _run_in_worker(path: Path, index: int, thorough: bool) -> Record:
    claim = read(path)
    with hunting.leaving_no_files():
        return claim._run(claim._checks[index], thorough=thorough)


@contextmanager
def _started(checks: list[tuple[Path, PaperClaim, int]], *, thorough: bool) -> Iterator[None]:
    """Start these checks on all cores. Running one then only waits for its result."""
    if cores() == 1 or len(checks) < 2:
        yield
        return
    with Pool(cores()) as pool:
        for path, claim, index in checks:
            claim._started[claim._checks[index]] = pool.submit(
                _run_in_worker, path, index, thorough
            )
        yield


def on_all_cores(items: Iterable[Any], *, thorough: bool) -> AbstractContextManager[None]:
    """Return a context in which the checks among these pytest items run side by side."""
    marked = ((item.path, getattr(getattr(item, "obj", None), CHECK, None)) for item in items)
    return _started([(path, *check) for path, check in marked if check], thorough=thorough)


def verify(claims: Iterable[str] = (), *, thorough: bool = False) -> list[Entry]:
    """Return the ledger of these claims, or of all, from the checks that pytest would run."""
    loaded = [read(file_of(claim)) for claim in dict.fromkeys(claims) or ids()]
    checks = [(file_of(c.id), c, index) for c in loaded for index in range(len(c._checks))]
    records = []
    with hunting.leaving_no_files(), _started(checks, thorough=thorough):
        for done, (_, claim, index) in enumerate(checks):
            progress.say(f"check {done + 1} of {len(checks)}: {claim.id}")
            records.append(claim._finished(claim._checks[index], thorough=thorough))
    return entries(records)


def counterexample(
    claim: str, *, control: bool = False, examples: int = 2_000, seed: int = 0
) -> tuple[Hunt, bool]:
    """Return a hunt on a claim or its control, and whether that is meant to be false."""
    with hunting.leaving_no_files():
        return load(claim).hunt(control=control, examples=examples, seed=seed)
