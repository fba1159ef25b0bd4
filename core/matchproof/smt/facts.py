"""The standard facts that the proofs take on trust. No solver checks these."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fact:
    """A textbook result, by name."""

    name: str
    statement: str


INDUCTION = Fact(
    "induction",
    "What holds at the start and survives each step holds after finitely many steps; likewise "
    "from the leaves of a finite tree to its root.",
)
EXPECTATION = Fact(
    "linearity of expectation",
    "Expectations and finite sums are linear and keep inequalities.",
)
CONDITIONING = Fact(
    "total expectation",
    "A bounded expectation may be taken in stages: fix some of the random variables, average "
    "over the others, then average the result.",
)
DEFERRED_DECISIONS = Fact(
    "deferred decisions",
    "Independent coins may be tossed beforehand: a coin that has not been read keeps its bias, "
    "whatever was read before and however it was chosen from that.",
)
BELLMAN = Fact(
    "Bellman's principle",
    "In a finite decision problem some deterministic policy is optimal, and the optimal value of "
    "a state is the largest, over stopping and the legal moves, of the expected reward plus the "
    "expected optimal value of the next state.",
)
COUNTING = Fact(
    "counting",
    "A finite set with a strict total order can be numbered 1 to n in that order, and is empty "
    "once n different members are removed.",
)
INTERMEDIATE_VALUE = Fact(
    "intermediate value theorem",
    "A continuous function on an interval takes every value between its values at the ends.",
)
CALCULUS = Fact(
    "fundamental theorem of calculus",
    "exp is continuous and its own derivative, so its integral over [a, b] is exp(b) − exp(a).",
)
DKW = Fact(
    "Dvoretzky–Kiefer–Wolfowitz inequality",
    "For n independent uniform points of [0, 1], let D be the supremum over z in [0, 1] of the "
    "distance between n·z and the number of points below z. Then P(D > λ√n) ≤ 2·exp(−2λ²) (with "
    "Massart's constant), so E[D] ≤ √(πn/2) < 1.26·√n.",
)
