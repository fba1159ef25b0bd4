"""The bounds on the bids w(t), for every size, as obligations that z3 and cvc5 discharge."""

from matchproof.evidence.smt.bids import OBLIGATIONS
from matchproof.evidence.smt.checks import SolverVerdict, discharge
from matchproof.evidence.smt.obligation import Obligation
from matchproof.evidence.smt.stored import replay, stray_files

__all__ = ["OBLIGATIONS", "Obligation", "SolverVerdict", "discharge", "replay", "stray_files"]
