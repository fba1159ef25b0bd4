"""Keeping the arrivals whose bit is 1 preserves value: Lemma 3.4, and with it 3.1 and 3.2."""

from matchproof.evidence.smt.obligation import Obligation, Premise
from matchproof.evidence.smt.steps import RESOURCES, every, stochastic

_RUNS = f"""
    {RESOURCES}
    (declare-const s Bool) ; the arrival's bit
    (declare-const q Real) ; the chance that the bit is 1
    (declare-fun p (Resource) Real) ; an edge's chance of success given s; 0 for no edge
    (declare-fun coin (Resource) Bool) ; the edge's own coin, of bias p
    ; Run A is on the original instance and sees the marginals. Run B is on the thinned one,
    ; where this arrival comes only if s holds.
    {stochastic("A", chance="(* q (p j))", success="(and s (coin j))")}
    {stochastic("B", chance="(p j)", success="(coin j)")}
"""


_SAME_FREE = every("(= (A.free j) (B.free j))")
_COUPLED = Premise("The same resources are free in both runs.", _SAME_FREE, needed=True)
_POSSIBLE = Premise("A bit that is 1 had a positive chance.", "(=> s (> q 0.0))", needed=True)
_STAYS_COUPLED = f"""(and (= A.gain (ite s B.gain 0.0))
    {every("(= (A.free+ j) (ite s (B.free+ j) (B.free j)))")})"""


THINNING_STEP = Obligation(
    "thinning-step",
    "Perturbed Greedy keeps the same resources free in both runs, and earns the same in both.",
    _RUNS,
    (
        _COUPLED,
        _POSSIBLE,
        Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)", needed=True),
    ),
    _STAYS_COUPLED,
    too_strong="(= A.gain B.gain)",
)
