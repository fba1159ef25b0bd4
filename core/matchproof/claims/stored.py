"""Evidence from ``proofs/``: obligations put to the solvers, certificates put to the checker."""

from collections.abc import Callable
from functools import cache
from typing import Any

from matchproof import progress, smt
from matchproof.claims.catalogue import ORDER
from matchproof.claims.ledger import Evidence, Ground, Status
from matchproof.formats import certificates, checker
from matchproof.locations import CERTIFICATES


@cache
def _outcome(obligation: smt.Obligation) -> smt.Outcome:
    progress.say(f"solving {obligation.name}")
    return smt.discharge([obligation])[0]


def _with_all_below(claim: str) -> dict[str, smt.Proof | None]:
    found = {claim: smt.PROOFS.get(claim)}
    for below in own.rests_on if (own := found[claim]) else ():
        found |= _with_all_below(below)
    return found


def _grounds(proof: smt.Proof, statement_of: Callable[[str], str]) -> tuple[Ground, ...]:
    def given(obligation: smt.Obligation) -> tuple[Ground, ...]:
        return (
            *(Ground("fact", law.name, law.statement) for law in obligation.laws),
            *(Ground("bound", b.statement, "by ball arithmetic") for b in obligation.bounds),
        )

    return (
        *(Ground("obligation", o.name, o.says, given(o)) for o in proof.obligations),
        *(Ground("fact", fact.name, fact.statement) for fact in proof.facts),
        *(
            Ground("claim", name, statement_of(name), _grounds(smt.PROOFS[name], statement_of))
            for name in sorted(proof.rests_on, key=ORDER.index)
        ),
    )


def proof(claim: str, statement_of: Callable[[str], str]) -> Evidence:
    """Return `Status.PROVED` only if this proof, and each one that it rests on, holds now."""
    used = _with_all_below(claim)
    proofs = [found for found in used.values() if found]
    faults = [f"{name} has no proof" for name, found in used.items() if not found]
    faults += [f"{found.page.name} is missing" for found in proofs if not found.page.is_file()]
    faults += [f"no obligation writes {path.name}" for path in smt.stray_files()]
    obligations = {o.name: o for found in proofs for o in found.obligations}
    if faults or not obligations:
        return Evidence(Status.FAILED, False, "; ".join(faults) or "the proof has no obligation")
    outcomes = [_outcome(obligation) for obligation in obligations.values()]
    if bad := [outcome for outcome in outcomes if outcome.verdict is not smt.Verdict.HOLDS]:
        failed = any(outcome.verdict is smt.Verdict.FAILED for outcome in bad)
        text = "; ".join(f"{outcome.obligation.name}: {outcome.detail}" for outcome in bad)
        return Evidence(Status.FAILED if failed else Status.UNDECIDED, False, text)
    own = proofs[0]
    count = len(own.obligations)
    text = f"every size: {count} obligation{'s' * (count != 1)} (z3 and cvc5)"
    if own.facts:
        text += f", joined by {', '.join(fact.name for fact in own.facts)}"
    if own.rests_on:
        text += f"; rests on {', '.join(own.rests_on)}, {len(obligations)} obligations in all"
    return Evidence(Status.PROVED, True, text, len(obligations), None, _grounds(own, statement_of))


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
