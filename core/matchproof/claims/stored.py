"""Evidence from ``proofs/``: Coq's receipt, pages with their solvers' steps, and certificates."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from matchproof.base import progress
from matchproof.base.locations import CERTIFICATES
from matchproof.base.spelling import counted
from matchproof.claims import catalogue, pages
from matchproof.claims.ledger import Evidence, Ground, Status
from matchproof.claims.own_proofs import theorem_ground
from matchproof.claims.pages import Page
from matchproof.errors import BadInput, Rejected
from matchproof.evidence import smt
from matchproof.evidence.coq import receipt
from matchproof.evidence.coq.receipt import Stated
from matchproof.formats import certificates, checker

_NOT_REPLAYED = (
    "The proofs were not replayed in this run, which relies on Coq's receipt. "
    "To replay: matchproof prove"
)


@cache
def _discharged(obligation: smt.Obligation) -> tuple[smt.SolverVerdict, str]:
    progress.say(f"solving {obligation.name}")
    return smt.discharge(obligation)


def _with_all_below(claim: str, above: tuple[str, ...] = ()) -> dict[str, Page]:
    if claim in above:
        raise BadInput(f"the pages go round in a circle: {', '.join([*above, claim])}")
    found = {claim: (page := pages.read(claim))}
    for below in page.rests_on:
        found |= _with_all_below(below, (*above, claim))
    return found


def _grounds(claim: str) -> tuple[Ground, ...]:
    def given(obligation: smt.Obligation) -> tuple[Ground, ...]:
        return (
            *(Ground("law", law.name, law.statement) for law in obligation.laws),
            *(Ground("bound", b.statement, "by ball arithmetic") for b in obligation.bounds),
        )

    page = pages.read(claim)
    return (
        Ground("page", f"proofs/notes/{claim}.md", page.title),
        *(Ground("obligation", o.name, o.says, given(o)) for o in page.obligations),
        *(
            Ground("claim", name, catalogue.load(name).statement, _grounds(name))
            for name in page.rests_on
        ),
    )


def argument(claim: str) -> Evidence:
    """Return `Status.ARGUED` if this page, and each one below it, is there and its steps hold."""
    used = _with_all_below(claim)
    if strays := smt.stray_files():
        return Evidence(Status.FAILED, False, f"no obligation writes {strays[0].name}")
    obligations = dict.fromkeys(o for page in used.values() for o in page.obligations)
    if bad := {
        o.name: x for o in obligations if (x := _discharged(o))[0] is not smt.SolverVerdict.HOLDS
    }:
        failed = any(verdict is smt.SolverVerdict.FAILED for verdict, _ in bad.values())
        text = "; ".join(f"{name}: {reason}" for name, (_, reason) in bad.items())
        return Evidence(Status.FAILED if failed else Status.UNDECIDED, False, text)
    text = f"every size, in writing: proofs/notes/{claim}.md"
    if below := used[claim].rests_on:
        text += f", which rests on {', '.join(below)}"
    if count := len(obligations):
        text += f"; z3 and cvc5 confirm {counted(count, 'step')}"
    return Evidence(Status.ARGUED, True, text, count, None, _grounds(claim))


def _theorem(claim: str, stated: Stated, status: Status) -> Evidence | None:
    """Return the receipt's word on this statement, or None if the claim has no theorem in Coq."""
    try:
        accepted = receipt.read()
        if changed := accepted.changed():
            raise Rejected(f"{', '.join(changed)} changed since Coq accepted the proofs")
        if (theorem := accepted.theorem(claim)) is None:
            return None
        if theorem.stated != stated:
            was = theorem.stated.line if theorem.stated else theorem.statement
            raise Rejected(f"this is not the statement that Coq accepted, which was “{was}”")
    except Rejected as error:
        return Evidence(Status.FAILED, False, f"{error}; `make prove` replays them")
    text = f"Coq {accepted.coq} accepted {theorem.name} in proofs/coq/Claims.v, by its receipt"
    return Evidence(status, True, text, 1, None, (theorem_ground(theorem),), caveat=_NOT_REPLAYED)


def proof(claim: str, stated: Stated) -> Evidence:
    """Return `Status.PROVED` if Coq accepted this statement and its page holds up."""
    written = argument(claim)
    formal = _theorem(claim, stated, Status.PROVED)
    if formal is None or not written.passed:
        return written
    if not formal.passed:
        return formal
    text = f"{formal.text}; {written.text}"
    return replace(formal, text=text, grounds=formal.grounds + written.grounds)


def disproof(claim: str, stated: Stated) -> Evidence:
    """Return `Status.REFUTED` if Coq accepted the negation of this statement."""
    lacking = Evidence(Status.REFUTED, True, "it has no theorem in Coq", is_related=True)
    return _theorem(claim, stated, Status.REFUTED) or lacking


def certificate(claim: str, settles: Callable[[Any], object]) -> Evidence:
    """Return the checker's word on the claim's certificate, if that ``settles`` the claim."""
    path = CERTIFICATES / f"{claim}.json"
    verdict = checker.check_file(path)
    if not verdict.accepted:
        return Evidence(Status.FAILED, False, f"the checker rejects {path.name}: {verdict.text}")
    stored = certificates.load_certificate(path)
    if not settles(stored):
        text = f"{path.name} is accepted, but does not settle this claim: {verdict.text}"
        return Evidence(Status.FAILED, False, text)
    status = Status.REFUTED if isinstance(stored, certificates.Refutation) else Status.CERTIFIED
    ground = Ground("certificate", path.name, verdict.text)
    return Evidence(
        status, True, f"the stand-alone checker accepts {path.name}", 1, None, (ground,)
    )
