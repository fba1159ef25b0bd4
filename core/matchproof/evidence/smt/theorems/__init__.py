"""The steps that the solvers check. A page in ``proofs/notes/`` links to those that it uses."""

from pathlib import Path

from matchproof.evidence.smt.obligation import Obligation, folder
from matchproof.evidence.smt.theorems import bids, budgets, embeddings, primal_dual, thinning

OBLIGATIONS: tuple[Obligation, ...] = (
    primal_dual.REMOVAL_STEP,
    primal_dual.MONOTONICITY,
    primal_dual.DOMINANCE,
    primal_dual.EDGE_SHARE,
    embeddings.ADWORDS_STEP,
    budgets.BUDGETS_STEP,
    thinning.THINNING_STEP,
    bids.BIDS_FALL,
    bids.BIDS_RANGE,
    bids.FIRST_CHANCE,
    bids.BIDS_SUM_BASE,
    bids.BIDS_SUM_STEP,
)


def stray_files() -> list[Path]:
    """Return the ``.smt2`` files under ``proofs/smt/`` that no obligation writes."""
    return sorted(set(folder().rglob("*.smt2")) - {obligation.path for obligation in OBLIGATIONS})
