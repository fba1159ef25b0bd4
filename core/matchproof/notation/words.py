"""The dictionary: each of the paper's words for the ledger, for Coq and on a case.

The Coq is that of ``proofs/coq/Model.v``. There a class of instances binds the graph G and its
factors (a for the resources, q for the arrivals), and the reductions below use those names.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from flint import arb

from matchproof.algorithms import BALANCE, GREEDY, RANKING
from matchproof.claims import meanings, witnesses
from matchproof.claims.logic import Abbreviation, both, for_all
from matchproof.claims.meanings import in_class, known_alg, rational_value
from matchproof.claims.phrases import Phrase
from matchproof.claims.terms import Kind, Letter, Term, Values, Word, filled
from matchproof.claims.verdicts import Real, ball, extreme, rising
from matchproof.claims.witnesses import KnownValues
from matchproof.errors import BadInput, quoted
from matchproof.model import BMatching, classes, families
from matchproof.reductions import lemmas


def untried(*_: object) -> None:
    """The meaning of a word that no case can try."""
    raise BadInput("this part of the statement cannot be tried on a case")


# Numbers

real = Kind("", "({} : R)", noun="real {}", read=meanings.number)
whole = Kind("", "({} : nat)", contains=lambda n: isinstance(n, int) and n >= 0, noun="whole {}")
_E = Real(cache(ball(lambda: arb(1).exp()).within))
e = Word("$e$", "exp 1", lambda: _E)()
exp = Word("$e^{0}$", "exp {0}", partial(rising, arb.exp))
sqrt = Word("$√{0:atom}$", "sqrt {0}", lambda x: rising(arb.sqrt, extreme(max, x, 0)))
minimum = Word("$min({0}, {1})$", "Rmin {0} {1}", partial(extreme, min))
maximum = Word("$max({0}, {1})$", "Rmax {0} {1}", partial(extreme, max))
tends_to = Word(
    "{1} tends to {2}",
    "is_lim_seq (fun {0:nat} => {1}) {2}",
    untried,
    binds=True,
    remark="a limit is taken as the whole number {0} grows",
)

# Classes of instances


def _class(says: str, names: str, hypothesis: str, contains: Callable[..., bool]) -> Kind:
    return Kind(f"{says} {{}}", names, (f"{hypothesis} {names}",), "G", contains)


def _at_most(narrowest: int) -> Callable[..., bool]:
    return in_class(lambda nu: classes.narrowest_class(nu) in classes.CLASSES[:narrowest])


_independent = in_class(lambda _: True)

deterministic = _class("deterministic", "G", "deterministic", _at_most(1))
identical = Kind("{} with identical probabilities", "G p", ("identical G p",), "G", _at_most(2))
per_arrival = _class("per-arrival", "G q", "per_arrival", in_class(classes.arrival_probabilities))
per_resource = _class(
    "per-resource", "G a", "per_resource", in_class(classes.resource_probabilities)
)
decomposable = _class("decomposable", "G", "decomposable", in_class(classes.decompose))
factored = _class("decomposable", "G a q", "factored", in_class(classes.decompose))
general = _class("general", "G", "stochastic", _independent)
independent = Kind(
    "{} with independent rewards", "(G : graph)", (), "G", _independent, is_unbounded=True
)
time_correlated = Kind(
    "time-correlated {}",
    "G law",
    ("time_correlated G law",),
    "(Correlated G law)",
    in_class(classes.resource_probabilities, has_law=True),
)
b_matching = Kind(
    "b-matching {}",
    "G b",
    ("deterministic G",),
    "(b_matching G b)",
    lambda u: isinstance(u, BMatching | KnownValues),
)
_ANY_SETTING = "{} may have correlated rewards, or budgets"
instance = Kind("", "({} : instance)", noun="instance {}", is_unbounded=True, remark=_ANY_SETTING)
valid_instance = Kind("", "({} : instance)", ("valid {}",), noun="instance {}", remark=_ANY_SETTING)
resources = Word("$resources({0})$", "INR (resources {0})", lambda nu: nu.n)

unit_weight_family = Kind(
    "finite {} with unit weights and one probability",
    "(family : list graph) p",
    ("forall G, In G family -> identical G p /\\ forall i, weight G i = 1",),
)
sure_family = Kind(
    "finite {} with unit weights and sure edges",
    "(family : list graph)",
    ("forall G, In G family -> deterministic G /\\ forall i, weight G i = 1",),
)
in_family = Kind("{} in the family", "G", ("In G family",), "G")

# Named instances

star = Word("$star({0})$", "star {0:nat}", families.star)
hard = Word(
    "$hard({0}, {1})$",
    "hard {0:nat} {1}",
    witnesses.hard_instance,
    remark="$hard({0}, {1})$ may have weights or probabilities that are out of range",
)
twin = Word("$twin({0})$", "twin {0:nat}", witnesses.twin)
w = Word("$w({1})$", "w {0:nat} {1}", lambda n, t: ball(lambda: families.w(t, n)), omits="n")
total_bids = Word("$Σw$", "total_bids {0:nat}", meanings.total_bids, omits="n")
integral_of_w = Word(
    "$∫w$ over $[{1}, {2}]$", "RInt (w {0:nat}) {1} {2}", meanings.integral_of_w, omits="n"
)

# Algorithms and benchmarks

ALG = Word("$ALG({0})$", "ALG {0}", meanings.alg)
Greedy = Word("$Greedy({0})$", "earns greedy {0}", rational_value(GREEDY))
Balance = Word("$Balance({0})$", "earns balance {0}", rational_value(BALANCE))
OPT = Word("$OPT({0})$", "OPT {0}", rational_value("opt"))
OPT_STAR = Word("$OPT*({0})$", "OPT {0}", OPT.means)
OPT_in_order = Word("$OPT({0})$ in order", "OPT_in_order {0}", rational_value("opt-in-order"))
Omniscient = Word("$omniscient({0})$", "omniscient {0}", rational_value("omniscient"))
LP = Word("$LP({0})$", "LP {0}", rational_value("lp"))

perturbation = Kind("perturbation {}", "{}", ("perturbation {}",))
ALG_with = Word("$ALG_{0}({1})$", "ALG_with {0} {1}", meanings.alg_with)

randomised_online = Kind("randomised online {}", "({} : random algorithm)", ("distribution {}",))
mean_earnings = Word(
    "${0}({1})$", "E {0} (fun rule => earns rule {1})", lambda _, nu: known_alg(nu)
)

_SCALE_FREE = (Greedy.means, rational_value(RANKING))
scale_free = Kind("scale-free {}", "{}", ("scale_free {}",), members=lambda _: _SCALE_FREE)
earns = Word("${0}({1})$", "earns {0} {1}", lambda A, nu: A(nu))


def non_anticipative(name: str, nu: Letter) -> Letter:
    """Return a letter for a random policy on ``nu``. On a case it is a list of sample paths."""
    if not (isinstance(nu, Letter) and nu.coq() == "G"):
        raise BadInput(f"a policy needs a letter with independent rewards, not {quoted(nu)}")
    return Kind(
        "non-anticipative {}",
        "({} : random policy)",
        ("distribution {}", "forall pi, possible {} pi -> legal G pi"),
        members=lambda values: meanings.runs_of_each_algorithm(values[nu]),
    )(name)


policy_value = Word("${0}({1})$", "E {0} (value {1})", meanings.earned, is_of_a_policy=True)
policy_credit = Word(
    "$Σ r_i·p_it·P({0}$ matches $i$ to $t)$",
    "credit {1} (fun i t => E {0} (fun pi => matches {1} pi i t))",
    meanings.credited,
    is_of_a_policy=True,
)

# Reductions

reduction = Kind("", "(D : random instance)", coq="D", is_unbounded=True)
in_support = Kind("{} in its support", "{}", ("possible D {}",))
as_adwords = Word("$Adwords({0})$", "as_adwords G b", lemmas.as_adwords, takes=b_matching)

_KEEPING = "keeping each arrival with its probability"
thin_to_sure = Word(_KEEPING, "thin_to_sure G q", lemmas.lemma_3_1, takes=per_arrival)
thin_identical = Word(_KEEPING, "thin_to_sure G (fun _ => p)", lemmas.lemma_3_1, takes=identical)
thin = Word(
    "keeping arrival $t$ with probability $p_t$", "thin G a q", lemmas.lemma_3_2, takes=factored
)
draw_budgets = Word(
    "passing to b-matching with weights $r_i·p_i$ and geometric budgets",
    "draw_budgets G a",
    lemmas.lemma_3_3,
    takes=per_resource,
)
keep_bits = Word(
    "keeping the arrivals whose bit $s_t$ is set",
    "keep_bits G law",
    lemmas.lemma_3_4,
    takes=time_correlated,
)
first_success = Word(
    "the geometric law of a budget up to {1}", "first_success {0} {1:nat}", meanings.first_success
)
is_distribution = Word("{0} is a distribution", "distribution {0}", meanings.total_chance)


def python_function(function: Callable[[Any], object]) -> Word:
    """Return a word for a function of one argument. It can be tried, but stands in no theorem."""
    if not callable(function):
        raise BadInput(f"python_function needs a function, got {quoted(function)}")
    name = "".join(c for c in getattr(function, "__name__", "f") if c.isalpha() or c == "_")
    said = (f"{name} is given in Python",)
    fault = "it is a Python function"
    return Word(f"{name}({{0}})", "unknown {0}", function, definition=said, not_in_coq=fault)


@dataclass(frozen=True, eq=False, repr=False)
class _Mean(Term):
    """Its parts are a reduction, and a value of the instance that the reduction draws."""

    drawn: Letter

    @property
    def rank(self) -> int:
        return 0  # a factor or a term after it would seem to belong to the reduction

    def phrase(self) -> Phrase:
        return filled("$E[{1}]$ after {0}", self.parts)

    def coq(self) -> str:
        return f"(E {self.parts[0].coq()} (fun u : instance => {self.parts[1].coq()}))"

    @property
    def bound(self) -> list[Letter]:
        return [self.drawn]

    def value(self, values: Values) -> Real:
        support, of = self.parts[0].value(values), self.parts[1].value
        return meanings.mean([(q, of({**values, self.drawn: u})) for q, u in support])


def E(value: Callable[[Term], Term], D: Term) -> Term:
    """Return the expectation of ``value(u)``, with u drawn by the reduction D."""
    return _Mean(u := instance("u"), parts=(D, value(u)))


def _require_reduction_of(nu: Term, D: Term) -> None:
    """The ledger does not show ``nu``, so a reader must be able to tell it from D."""
    if not isinstance(nu, Letter) or any(part is not nu for part in D.parts):
        raise BadInput(f"{D} is no reduction of {nu}")


def preserves_value(nu: Term, D: Term) -> Term:
    """Return the statement that the reduction D of ``nu`` keeps ALG, and does not lower OPT."""
    _require_reduction_of(nu, D)
    meaning = both(is_distribution(D), ALG(nu) == E(ALG, D), OPT(nu) <= E(OPT, D))
    return Abbreviation("{0} preserves value", parts=(D, meaning))


def preserves_scale_free(nu: Term, D: Term) -> Term:
    """Return the statement that it also keeps the value of each scale-free rule."""
    _require_reduction_of(nu, D)
    A = scale_free("A")
    meaning = for_all(A, earns(A, nu) == E(partial(earns, A), D))
    return Abbreviation("that of each scale-free rule", parts=(D, meaning))


def draws_only_deterministic(D: Term) -> Term:
    """Return the statement that each instance in the support of D is deterministic."""
    if not (isinstance(D, Letter) and D.kind is reduction):
        raise BadInput(f"draws_only_deterministic needs a letter for a reduction, not {quoted(D)}")
    is_sure = Word("{0} is sure", "exists G, {0} = Independent G /\\ deterministic G", untried)
    meaning = for_all(u := in_support("u"), is_sure(u))
    return Abbreviation("draws only deterministic instances", parts=(D, meaning))
