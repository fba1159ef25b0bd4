"""The hard instance and its Adwords twin have nearly the same values: Lemma 3.5."""

from matchproof.smt import facts
from matchproof.smt.obligation import Obligation, Premise, Proof
from matchproof.smt.steps import RESOURCES, adwords, every, reals, same_choice, stochastic
from matchproof.smt.theorems.policies import DUALITY_STEP

TWIN = f"""
    {RESOURCES}
    (declare-const long Resource) ; the long shot; every other resource is sure
    (declare-const w Real) ; its bid on this arrival; 0 on the last n arrivals
    (define-fun sure ((j Resource)) Bool (distinct j long))
    {adwords("B", bid="(ite (sure j) 1.0 w)")}
"""

_HARD = stochastic(
    "A",
    chance="(ite (sure j) 1.0 (* p w))",
    weight="(ite (sure j) 1.0 heavy)",
    success="(sure j)",
)
_RUNS = f"""
    {TWIN}
    (declare-const p Real)
    (declare-const heavy Real) ; the long shot's weight
    ; Run A is on the hard instance, along the path where every match of the long shot fails.
    {_HARD}
"""
_REST = "(declare-const rest Real) ; the sum of the long shot's bids from this arrival on"


def _coupled(after: str = "", rest: str = "rest") -> str:
    sure = every(f"(=> (sure j) (= (B.left{after} j) (ite (A.free{after} j) 1.0 0.0)))")
    return f"(and (A.free{after} long) (>= (B.left{after} long) {rest})\n {sure})"


TWIN_BASE = Obligation(
    "twin-base",
    "The runs on the hard instance and on its twin start coupled.",
    _RUNS + _REST,
    (
        Premise("Everything is free.", every("(A.free j)")),
        Premise(
            "The twin's budgets.", every("(= (B.left j) (ite (sure j) 1.0 rest))"), needed=True
        ),
    ),
    _coupled(),
)

TWIN_STEP = Obligation(
    "twin-step",
    "Until the long shot succeeds both runs choose alike, and the twin pays the long shot in full.",
    _RUNS + _REST,
    (
        Premise(
            "The same sure resources are free, and the long shot can pay all its bids to come.",
            _coupled(),
            needed=True,
        ),
        Premise("This is one of the first n arrivals.", "(and (< 0.0 w) (<= w rest))"),
        Premise(
            "The long shot has weight 1/p.", "(and (> p 0.0) (= (* p heavy) 1.0))", needed=True
        ),
        Premise("Perturbed Greedy makes both choices.", "(and A.picks B.picks)", needed=True),
    ),
    f"""(and {same_choice("A", "B")}
        (= B.gain (ite (B.takes long) w 1.0))
        {_coupled("+", "(- rest w)")})""",
)

_WHOLE = "(=> (sure j) (or (= (B.left{0} j) 1.0) (= (B.left{0} j) 0.0)))"
_ALL_OR_NONE = Premise(
    "A sure resource has all of its budget or none.", every(_WHOLE.format("")), needed=True
)

TWIN_BUDGETS = Obligation(
    "twin-budgets",
    "After any move a sure budget is still whole or gone, and the long shot can pay its bids.",
    TWIN + _REST,
    (
        _ALL_OR_NONE,
        Premise("The long shot can pay.", "(>= (B.left long) rest)", needed=True),
        Premise("No bid is negative.", "(<= 0.0 w rest)"),
        Premise("The move is legal.", "B.legal"),
    ),
    f"""(and {every(_WHOLE.format("+"))}
        (>= (B.left+ long) (- rest w))
        (=> B.matched (= B.gain (B.bid B.choice))))""",
)

_LATE = Premise("The long shot has no edge to this arrival.", "(= w 0.0)", needed=True)

SURE_FILL = Obligation(
    "sure-fill",
    "Each of the last n arrivals uses up a sure resource, if one is free, and earns 1.",
    _RUNS + "(declare-const i Resource)",
    (
        _LATE,
        Premise("Some sure resource is free.", "(and (sure i) (A.free i))"),
        Premise("Perturbed Greedy makes the choice.", "A.picks", needed=True),
    ),
    "(and (sure A.choice) (A.free A.choice) (not (A.free+ A.choice)) (= A.gain 1.0))",
)

TWIN_FILL = Obligation(
    "twin-fill",
    "In the twin, each of the last n arrivals uses up a sure resource, if any, and earns 1.",
    TWIN + "(declare-const i Resource)",
    (
        _LATE,
        Premise("Some sure resource is left.", "(and (sure i) (= (B.left i) 1.0))"),
        _ALL_OR_NONE,
        Premise("Perturbed Greedy makes the choice.", "B.picks", needed=True),
    ),
    "(and (sure B.choice) (= (B.left B.choice) 1.0) (= (B.left+ B.choice) 0.0) (= B.gain 1.0))",
)

_LOSS = f"""
    (declare-const p Real)
    ; Over the arrivals so far: the sum of all bids, the sum of the bids on those offered to the
    ; long shot, its expected gain from them, and the chance that it is still free.
    {reals("total offered gain alive")}
    (define-fun close ((total Real) (offered Real) (gain Real) (alive Real)) Bool
        (and (<= 0 gain offered total) (>= alive 0) (= alive (- 1 (* p gain)))
        (<= (- offered gain) (* 0.5 p total total))))
"""

LOSS_BASE = Obligation(
    "loss-base",
    "Before the first arrival the long shot has lost nothing against its bids.",
    _LOSS,
    (
        Premise("The sums are empty.", "(= total offered gain 0)"),
        Premise("The long shot is free.", "(= alive 1)", needed=True),
    ),
    "(close total offered gain alive)",
    logic="QF_NRA",
)

LOSS_STEP = Obligation(
    "loss-step",
    "The long shot's expected gain stays within p·(Σw)²/2 below the bids that it is offered.",
    _LOSS
    + """
    (declare-const w Real)
    (declare-const is-offered Bool)
    (define-fun bid () Real (ite is-offered w 0))
    """,
    (
        Premise("The induction hypothesis.", "(close total offered gain alive)"),
        Premise("p and the bid are positive.", "(and (> p 0) (> w 0))"),
        Premise("p·w is a probability.", "(<= (* p w) 1)", needed=True),
    ),
    "(close (+ total w) (+ offered bid) (+ gain (* alive bid)) (* alive (- 1 (* p bid))))",
    logic="QF_NRA",
)

HARD_PRICES = Obligation(
    "hard-prices",
    "The price w(t) on arrival t, 1 on a sure resource and 0 on the long shot is feasible.",
    f"""
    {reals("p w")}
    ; An edge of arrival t: its chance, and the weight and price of its resource.
    {reals("chance weight price")}
    """,
    (
        Premise("p is positive.", "(> p 0)"),
        Premise("No bid is negative.", "(>= w 0)", needed=True),
        Premise(
            "The resource is sure, or is the long shot.",
            """(or (and (= chance 1) (= weight 1) (= price 1))
                (and (= chance (* p w)) (= (* p weight) 1) (= price 0)))""",
        ),
    ),
    "(>= (+ w (* chance price)) (* chance weight))",
    logic="QF_NRA",
)

TWIN_SPENDS = Obligation(
    "twin-spends",
    "Any move in the twin earns what it takes from a budget: the whole bid, if that much is left.",
    TWIN,
    (
        Premise("No budget is overdrawn.", every("(>= (B.left j) 0.0)"), needed=True),
        Premise("The move is legal.", "B.legal"),
    ),
    f"""(and {every("(and (>= (B.left+ j) 0.0) (or (B.takes j) (= (B.left+ j) (B.left j))))")}
        (= B.gain (- (B.left B.choice) (B.left+ B.choice)))
        (=> (and B.matched (>= (B.left B.choice) (B.bid B.choice)))
        (= B.gain (B.bid B.choice))))""",
)

TWIN_RATIO = Obligation(
    "twin-ratio",
    "A value of at least n, within p·(Σw)²/2 below the twin's, has a ratio in [1, 1 + (3/5)·n·p].",
    reals("n p total value twin"),
    (
        Premise("n and p are positive.", "(and (>= n 1) (> p 0))"),
        Premise("Each of the n bids is in (0, 1.091].", "(<= 0 total (* 1.091 n))", needed=True),
        Premise("The sure resources earn n.", "(>= value n)", needed=True),
        Premise("The loss.", "(<= 0 (- twin value) (* 0.5 p total total))"),
    ),
    "(<= 1 (/ twin value) (+ 1 (* 0.6 n p)))",
    too_strong="(= twin value)",
    logic="QF_NRA",
)

LEMMA_3_5 = Proof(
    "lemma-3.5",
    (
        TWIN_BASE,
        TWIN_STEP,
        TWIN_BUDGETS,
        SURE_FILL,
        TWIN_FILL,
        LOSS_BASE,
        LOSS_STEP,
        TWIN_SPENDS,
        HARD_PRICES,
        DUALITY_STEP,
        TWIN_RATIO,
    ),
    (
        facts.INDUCTION,
        facts.COUNTING,
        facts.DEFERRED_DECISIONS,
        facts.CONDITIONING,
        facts.EXPECTATION,
        facts.BELLMAN,
    ),
    ("w-bounds",),
)
