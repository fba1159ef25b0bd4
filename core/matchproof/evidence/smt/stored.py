"""The stored ``.smt2`` files: those of ``proofs/smt/``, and copies that a user has kept."""

from hashlib import sha256
from pathlib import Path

from matchproof.evidence.smt import checks
from matchproof.evidence.smt.bids import OBLIGATIONS
from matchproof.evidence.smt.checks import SolverVerdict
from matchproof.evidence.smt.obligation import folder

# An earlier release stored these too. Coq checks their steps, so no code writes them any more.
_EARLIER = {
    "adwords-step.smt2": "c5cca9043f956dc26c9d8a02e074dba9f093f7c9bebfc63fe6456cf9bf0c8791",
    "budgets-step.smt2": "a8257bb2b6ea402805b8463ff346146711603ad4f53ee756fab713b3ae82bb53",
    "dominance.smt2": "5eadb2513213ce1ea407cc6f37f9df74f55b37d8641d596e96d9526f1510d78b",
    "edge-share.smt2": "f1d0f7f598eb365c0548ced4983c7afb4ee1c1d51bd8bc56d0ce77de9ea516b4",
    "monotonicity.smt2": "8e9d48870620cbd1697fcef47c341ebde73d6b9b65fdafaa1809a2f0757cf0fb",
    "removal-step.smt2": "202dd708b8fbf76e97b0e9368e3b8362ddee89410c989f92253b860a30197935",
    "thinning-step.smt2": "e346e4a7ce7f5b224e9281d0356901fe5a1c5cefa31eabe6fc4414056105392d",
}


def stray_files() -> list[Path]:
    """Return the ``.smt2`` files under ``proofs/smt/`` that no obligation writes."""
    return sorted(set(folder().rglob("*.smt2")) - {obligation.path for obligation in OBLIGATIONS})


def replay(path: Path) -> tuple[SolverVerdict, str]:
    """Return the solvers' verdict on a stored file, with the reason.

    A script that is unsatisfiable means nothing by itself, so only known obligations count.
    """
    differs = SolverVerdict.FAILED, "it differs from the obligation of this name"
    if known := next((o for o in OBLIGATIONS if o.path.name == path.name), None):
        if path != known.path and path.read_text("utf-8", "replace") != known.script():
            return differs
        return checks.discharge(known)
    if path.name not in _EARLIER:
        return SolverVerdict.FAILED, "no proof has an obligation of this name"
    script = path.read_text("utf-8", "replace")
    if sha256(script.encode()).hexdigest() != _EARLIER[path.name]:
        return differs
    premises = script.partition("; The goal, denied.")[0] + "(check-sat)\n"
    return checks.solve(script, premises, {})
