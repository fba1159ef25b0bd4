"""The proof of each claim. The page ``proofs/<claim>.md`` says how its obligations fit together."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from matchproof.smt.obligation import Obligation, Proof, folder
from matchproof.smt.theorems import (
    bids,
    budgets,
    embeddings,
    greedy,
    limit,
    policies,
    primal_dual,
    thinning,
    transfer,
    twin,
)

PROOFS: Mapping[str, Proof] = MappingProxyType(
    {
        proof.claim: proof
        for proof in (
            policies.OMNISCIENT_GAP,
            greedy.GREEDY_HALF,
            embeddings.LEMMA_2_1,
            primal_dual.LEMMA_2_2,
            embeddings.ADWORDS_EMBEDDING,
            transfer.THEOREM_3_1,
            transfer.COROLLARY_3_1,
            thinning.LEMMA_3_1,
            thinning.LEMMA_3_2,
            policies.EQUATION_3_1,
            budgets.LEMMA_3_3,
            transfer.THEOREM_3_2,
            thinning.LEMMA_3_4,
            transfer.THEOREM_3_3,
            bids.W_BOUNDS,
            twin.LEMMA_3_5,
            limit.THEOREM_3_5,
            limit.THEOREM_3_4,
        )
    }
)

OBLIGATIONS: tuple[Obligation, ...] = tuple(
    dict.fromkeys(obligation for proof in PROOFS.values() for obligation in proof.obligations)
)
"""Every obligation, once: some belong to several proofs."""


def stray_files() -> list[Path]:
    """Return the ``.smt2`` files under ``proofs/smt/`` that no obligation writes."""
    return sorted(set(folder().rglob("*.smt2")) - {obligation.path for obligation in OBLIGATIONS})
