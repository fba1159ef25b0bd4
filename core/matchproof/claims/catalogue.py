"""The ids of the claims in ``verify/``, in the ledger's order, and the file of each."""

from pathlib import Path

from matchproof.base.locations import VERIFY
from matchproof.errors import BadInput, quoted

ORDER = (
    "omniscient-gap",
    "greedy-half",
    "lemma-2.1",
    "lemma-2.2",
    "adwords-embedding",
    "theorem-3.1",
    "corollary-3.1",
    "lemma-3.1",
    "lemma-3.2",
    "equation-3.1",
    "lemma-3.3",
    "theorem-3.2",
    "lemma-3.4",
    "theorem-3.3",
    "w-bounds",
    "lemma-3.5",
    "theorem-3.5",
    "theorem-3.4",
    "lemma-3.1-for-opt",
    "lemma-3.1-for-balance",
    "lemma-3.3-last-budget",
    "best-bound",
    "every-perturbation",
    "best-perturbation",
    "lp-hardness",
    "smallest-instance",
)


def file_of(claim: str) -> Path:
    """Return the file in ``verify/`` that states this claim."""
    if claim not in ORDER:
        raise BadInput(f"unknown claim {quoted(claim)}; choose from {', '.join(ORDER)}")
    return VERIFY / f"test_{claim.replace('-', '_').replace('.', '_')}.py"
