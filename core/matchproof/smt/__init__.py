"""Proofs for every size: obligations that z3 and cvc5 discharge, joined by named facts."""

from matchproof.smt.checks import Outcome, Verdict, discharge
from matchproof.smt.exponential import Bound
from matchproof.smt.facts import Fact
from matchproof.smt.obligation import Obligation, Proof
from matchproof.smt.theorems import OBLIGATIONS, PROOFS, stray_files

__all__ = [
    "OBLIGATIONS",
    "PROOFS",
    "Bound",
    "Fact",
    "Obligation",
    "Outcome",
    "Proof",
    "Verdict",
    "discharge",
    "stray_files",
]
