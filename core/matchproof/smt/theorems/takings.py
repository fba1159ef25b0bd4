"""Which arrivals the twin's long shot gets when all seeds are fixed: part of Theorem 3.5."""

from matchproof.smt.obligation import Obligation, Premise
from matchproof.smt.steps import every
from matchproof.smt.theorems.twin import TWIN


def _best_are_used(after: str = "") -> str:
    return every(f"(=> (sure j) (= (B.left{after} j) (ite (> (rank j) used{after}) 1.0 0.0)))")


_RULE = """
    (declare-const used Int) ; how many sure resources are used up
    (declare-const above Int) ; how many, used or not, beat the long shot at this arrival
    (define-fun to-long () Bool (>= used above))
    (define-fun used+ () Int (ite to-long used (+ used 1)))
"""
_LADDER = f"""
    {TWIN}
    {_RULE}
    (declare-fun rank (Resource) Int) ; 1 for the best sure resource, 2 for the next, and so on
"""

BEATS_ORDER = Obligation(
    "beats-order",
    "Beating is a strict total order, so whatever beats one that beats the long shot does so too.",
    TWIN + "(declare-const a Resource)\n(declare-const b Resource)\n(declare-const c Resource)",
    (
        Premise(
            "No two resources share a place in the list.",
            "(forall ((j Resource) (k Resource)) (=> (= (place j) (place k)) (= j k)))",
            needed=True,
        ),
    ),
    """(and (not (B.beats a a))
        (or (= a b) (B.beats a b) (B.beats b a))
        (=> (and (B.beats a b) (B.beats b c)) (B.beats a c)))""",
)

LADDER_BASE = Obligation(
    "ladder-base",
    "At the start the used sure resources are the best 0.",
    _LADDER,
    (
        Premise("Ranks start at 1.", every("(=> (sure j) (>= (rank j) 1))"), needed=True),
        Premise(
            "Nothing is used.", f"(and (= used 0) {every('(=> (sure j) (= (B.left j) 1.0))')})"
        ),
    ),
    _best_are_used(),
)

LADDER_STEP = Obligation(
    "ladder-step",
    "The long shot gets an arrival just when all that beat it are used; else the next best does.",
    _LADDER + "(declare-const next Resource)",
    (
        Premise(
            "The ranks number the sure resources by score, ties by place.",
            """(forall ((j Resource) (k Resource))
                (=> (and (sure j) (sure k) (distinct j k))
                (and (distinct (rank j) (rank k)) (= (< (rank j) (rank k)) (B.beats j k)))))""",
            needed=True,
        ),
        Premise(
            "Those that beat the long shot are the best ones.",
            every("(=> (sure j) (= (B.beats j long) (<= (rank j) above)))"),
        ),
        Premise("The used ones are the best ones.", _best_are_used(), needed=True),
        Premise("Fewer than n are used.", "(and (sure next) (= (rank next) (+ used 1)))"),
        Premise("The long shot can pay its bid.", "(and (< 0.0 w) (<= w (B.left long)))"),
        Premise("Perturbed Greedy makes the choice.", "B.picks"),
    ),
    f"(and (B.takes (ite to-long long next))\n {_best_are_used('+')})",
)

_TAKINGS = f"""
    {_RULE}
    (declare-const k Int) ; the arrivals 1 to k come no later than the crossing
    (declare-const slack Real) ; D + 2
    (declare-const t Int) ; how many arrivals are gone
    (declare-const early Real) ; the sum of their bids, up to arrival k
    (declare-const paid Real) ; the sum of the bids on those that the long shot got
    (define-fun tracks ((t Int) (used Int) (early Real) (paid Real)) Bool
        (let ((extra (to_real (- t used (ite (<= t k) t k)))))
        (and (>= used 0) (<= 0.0 extra slack) (<= early paid (+ early (* 1.091 extra))))))
"""

TAKINGS_BASE = Obligation(
    "takings-base",
    "Before the first arrival the long shot has had no arrival past the crossing.",
    _TAKINGS,
    (
        Premise("Nothing has happened.", "(and (= t used 0) (= early paid 0.0))"),
        Premise("k and the slack are not negative.", "(and (>= k 0) (>= slack 0.0))", needed=True),
    ),
    "(tracks t used early paid)",
)

TAKINGS_STEP = Obligation(
    "takings-step",
    "The long shot gets every arrival up to the crossing, and at most D + 2 later ones.",
    _TAKINGS
    + """
    (declare-const w Real)
    (define-fun t+ () Int (+ t 1))
    """,
    (
        Premise("The induction hypothesis.", "(tracks t used early paid)"),
        Premise("The range of a bid.", "(<= 0.0 w 1.091)"),
        Premise("Up to the crossing nothing beats it.", "(=> (<= t+ k) (= above 0))", needed=True),
        Premise(
            "Enough beat it.", "(>= (to_real above) (- (to_real (- t+ k)) slack))", needed=True
        ),
    ),
    "(tracks t+ used+ (+ early (ite (<= t+ k) w 0.0)) (+ paid (ite to-long w 0.0)))",
)
