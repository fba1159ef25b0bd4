"""b-matching is a case of Adwords."""

from matchproof.evidence.smt.obligation import Obligation, Premise
from matchproof.evidence.smt.steps import RESOURCES, adwords, b_matching, every

_B_MATCHING = f"""
    {RESOURCES}
    (declare-fun edge (Resource) Bool)
    {b_matching("B", edge="(edge j)")}
"""
_PICKS = Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)", needed=True)


_ADWORDS = _B_MATCHING + adwords("A", bid="(ite (edge j) (r j) 0.0)")


def _scaled(after: str = "") -> str:
    units = f"(B.left{after} j)"
    return every(f"(and (>= {units} 0) (= (A.left{after} j) (* (r j) (to_real {units}))))")


_SCALED = Premise("The money left is the weight times the units left.", _scaled(), needed=True)
_WEIGHTS = Premise("No weight is negative; some may be 0.", every("(>= (r j) 0.0)"))


ADWORDS_STEP = Obligation(
    "adwords-step",
    "Perturbed Greedy keeps these two runs coupled, and earns the same in both.",
    _ADWORDS,
    (_SCALED, _WEIGHTS, Premise("Every seed is below 1.", every("(> (g j) 0.0)")), _PICKS),
    f"(and (= A.gain B.gain) {_scaled('+')})",
)
