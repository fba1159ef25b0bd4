"""Deterministic rewards are b-matching with budgets 1, and b-matching is a case of Adwords."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, adwords, b_matching, every, same_choice, stochastic

_B_MATCHING = f"""
    {RESOURCES}
    (declare-fun edge (Resource) Bool)
    {b_matching("B", edge="(edge j)")}
"""
_PICKS = Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)", needed=True)

_UNIT = _B_MATCHING + stochastic("A", chance="(ite (edge j) 1.0 0.0)", success="true")


def _unit(after: str = "") -> str:
    return every(f"(= (B.left{after} j) (ite (A.free{after} j) 1 0))")


_UNIT_COUPLED = Premise(
    "A free resource has one unit left, and a used one none.", _unit(), needed=True
)

UNIT_BASE = Obligation(
    "unit-budgets-base",
    "A run with sure edges and a run of b-matching with budgets 1 start coupled.",
    _UNIT,
    (
        Premise("Everything is free.", every("(A.free j)")),
        Premise("Every budget is 1.", every("(= (B.left j) 1)"), needed=True),
    ),
    _unit(),
)

UNIT_STEP = Obligation(
    "unit-budgets-step",
    "Perturbed Greedy keeps these two runs coupled, and earns the same in both.",
    _UNIT,
    (_UNIT_COUPLED, _PICKS),
    f"(and (= A.gain B.gain) {_unit('+')})",
)

UNIT_POLICY = Obligation(
    "unit-budgets-policy",
    "Any legal move with sure edges is legal with budgets 1, earns the same, and stays coupled.",
    _UNIT,
    (
        _UNIT_COUPLED,
        Premise("Run A makes any legal move.", "A.legal", needed=True),
        Premise("Run B copies it.", same_choice("A", "B")),
    ),
    f"(and B.legal (= A.gain B.gain) {_unit('+')})",
)

LEMMA_2_1 = Proof(
    "lemma-2.1",
    (UNIT_BASE, UNIT_STEP, UNIT_POLICY),
    (facts.INDUCTION, facts.EXPECTATION),
    ("lemma-2.2",),
)

_ADWORDS = _B_MATCHING + adwords("A", bid="(ite (edge j) (r j) 0.0)")


def _scaled(after: str = "") -> str:
    units = f"(B.left{after} j)"
    return every(f"(and (>= {units} 0) (= (A.left{after} j) (* (r j) (to_real {units}))))")


_SCALED = Premise("The money left is the weight times the units left.", _scaled(), needed=True)
_WEIGHTS = Premise("No weight is negative; some may be 0.", every("(>= (r j) 0.0)"))

ADWORDS_BASE = Obligation(
    "adwords-base",
    "A run of b-matching and a run of Adwords with budgets b·r start coupled.",
    _ADWORDS + "(declare-fun b (Resource) Int)",
    (
        Premise("The budgets of b-matching.", every("(and (>= (b j) 0) (= (B.left j) (b j)))")),
        Premise(
            "Those of Adwords.", every("(= (A.left j) (* (to_real (b j)) (r j)))"), needed=True
        ),
    ),
    _scaled(),
)

ADWORDS_STEP = Obligation(
    "adwords-step",
    "Perturbed Greedy keeps these two runs coupled, and earns the same in both.",
    _ADWORDS,
    (_SCALED, _WEIGHTS, Premise("Every seed is below 1.", every("(> (g j) 0.0)")), _PICKS),
    f"(and (= A.gain B.gain) {_scaled('+')})",
)

ADWORDS_POLICY = Obligation(
    "adwords-policy",
    "Offering an arrival to the same resource earns the same in both runs, and keeps the coupling.",
    _ADWORDS + "(declare-const i Resource)",
    (
        _SCALED,
        _WEIGHTS,
        Premise(
            "Each run matches the arrival to i if it may, and else to nothing.",
            "(and (= A.choice i) (= A.matched (A.open i)) (= B.choice i) (= B.matched (B.open i)))",
        ),
    ),
    f"(and (= A.gain B.gain) {_scaled('+')})",
)

ADWORDS_EMBEDDING = Proof(
    "adwords-embedding",
    (ADWORDS_BASE, ADWORDS_STEP, ADWORDS_POLICY),
    (facts.INDUCTION, facts.EXPECTATION),
)
