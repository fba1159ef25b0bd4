"""Steps of the written proofs, for every size, that z3 and cvc5 discharge."""

from matchproof.evidence.smt.checks import Outcome, Verdict, discharge
from matchproof.evidence.smt.obligation import Obligation
from matchproof.evidence.smt.theorems import OBLIGATIONS, stray_files

__all__ = ["OBLIGATIONS", "Obligation", "Outcome", "Verdict", "discharge", "stray_files"]
