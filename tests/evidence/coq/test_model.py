"""The model is the engine's: Coq proves the engine's exact values from the words of Model.v.

Each instance is drawn as plain numbers, and written once for the engine and once for Coq. Each
value then becomes a goal, which the tactic of proofs/coq/testing/Confirm.v proves or rejects.
"""

import re
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from random import Random

import pytest
from by_name import value_of
from flint import fmpq

from matchproof.algorithms import BALANCE, GREEDY, PERTURBED_GREEDY, RANKING
from matchproof.engine.definitions import paths
from matchproof.engine.linear.program import LinearProgram
from matchproof.engine.linear.simplex import maximise
from matchproof.errors import Rejected
from matchproof.evidence.coq import build, receipt
from matchproof.model import Adwords, BMatching, Instance, classes, families
from matchproof.reductions import lemmas

pytestmark = pytest.mark.coq

PER_SETTING = 24
AMOUNTS = [Fraction(x) for x in ("0", "1", "1", "1", "2", "2", "3", "3/2")]
CHANCES = [Fraction(x) for x in ("1", "1", "1/2", "1/2", "1/2", "1/3", "3/4")]
SEEDS = [fmpq(x) for x in ("0", "1/2", "1/2", "1/4", "1/3", "3/5")]
INDEPENDENT = ("general", "per-arrival", "per-resource", "decomposable")
SETTINGS = (*INDEPENDENT, "correlated", "b-matching", "adwords")


def coq(x):
    """Write a rational, or nested lists of them and of terms."""
    if isinstance(x, list | tuple):
        return f"[{'; '.join(map(coq, x))}]"
    return x if isinstance(x, str) else f"({x.numerator} # {x.denominator})"


def function(numbers):
    return f"(reals (entries {coq(numbers)}))"


@dataclass(frozen=True)
class Case:
    """An instance. A ``misread`` one reaches the engine without the edges of its last arrival."""

    setting: str
    weights: list
    rows: list
    budgets: list
    law: dict
    seeds: list
    misread: bool = False

    @cached_property
    def nu(self):
        rows = [*self.rows[:-1], []] if self.misread else self.rows
        weights, budgets, *edges = (
            dict(zip("abc", row, strict=False)) for row in (self.weights, self.budgets, *rows)
        )
        if self.setting == "adwords":
            return Adwords(budgets, edges)
        if self.setting == "b-matching":
            return BMatching(weights, [[i for i in row if row[i]] for row in edges], budgets)
        return Instance(weights, edges, self.law if self.setting == "correlated" else None)

    @property
    def graph(self):
        return f"(real_graph (tabulated {coq(self.weights)} {coq(self.rows)}))"

    @property
    def capacities(self):
        return f"(fun i => nth i {coq([str(b) for b in self.budgets])} 0)%nat"

    @property
    def bits(self):
        strings = (coq(["true" if bit == "1" else "false" for bit in s]) for s in self.law)
        pairs = zip(self.law.values(), strings, strict=True)
        return f"(real_law {coq([f'({coq(q)}, fun t => nth t {s} false)' for q, s in pairs])})"

    @property
    def instance(self):
        return {
            "correlated": f"(Correlated {self.graph} {self.bits})",
            "b-matching": f"(b_matching {self.graph} {self.capacities})",
            "adwords": f"(Budgeted {self.graph} {function(self.budgets)})",
        }.get(self.setting, self.graph)


def drawn(setting, number):
    draw = Random(f"{setting} {number}")
    n, m = draw.choice([1, 2, 2, 3, 3, 3]), draw.choice([1, 2, 3, 3, 3, 4, 4])
    a, q = draw.choices(CHANCES, k=n), draw.choices(CHANCES, k=m)

    def entry(i, t):
        return (draw.random() < 0.7) * {
            "general": draw.choice(CHANCES),
            "per-arrival": q[t],
            "per-resource": a[i],
            "decomposable": a[i] * q[t],
            "correlated": a[i],
            "b-matching": 1,
            "adwords": draw.choice(AMOUNTS),
        }[setting]

    strings = Counter("".join(draw.choices("011", k=m)) for _ in range(3))
    return Case(
        setting,
        weights=[1] * n if setting == "adwords" else draw.choices(AMOUNTS, k=n),
        rows=[[entry(i, t) for i in range(n)] for t in range(m)],
        budgets=draw.choices(AMOUNTS if setting == "adwords" else [1, 1, 2, 3], k=n),
        law={s: Fraction(count, 3) for s, count in strings.items()},
        seeds=draw.choices(SEEDS, k=n),
    )


def cases(settings):
    """The first in each setting has a tie that decides the value of every algorithm."""
    tied = [Case(s, [1, 1], [[1, 1], [1, 0]], [1, 1], {"11": 1}, [SEEDS[1]] * 2) for s in settings]
    return tied + [drawn(setting, number) for number in range(PER_SETTING) for setting in settings]


def goal(statement, tactic="confirm"):
    return f"Goal {statement}. Proof. {tactic}. Qed."


def equals(term, *found, tactic="confirm"):
    """Return a goal for each value that the engine's methods find: one, if they agree."""
    return [goal(f"{term} = Q2R {x}", tactic) for x in sorted(set(map(coq, found)))]


def exact(target, nu):
    enclosure = value_of(nu, target)
    assert enclosure.lo == enclosure.hi
    return enclosure.lo


def listing(nu):
    """Write an instance of the engine as Listing.v lists one of the model."""
    rows = ([row.get(i, 0) for i in range(nu.n)] for row in nu.edges if row)
    return coq([nu.r, [] if isinstance(nu, Instance) else nu.b, *rows])


def algorithms(case):
    nu, seeds = case.nu, case.seeds
    for rule in GREEDY, BALANCE:
        yield from equals(
            f"earns {rule.name} {case.instance}", paths.value(nu, rule), exact(rule, nu)
        )
    # The engine takes each seed as g(y), and Ranking's g is 1 − y.
    ranking = f"earns (ranking {function([1 - seed for seed in seeds])}) {case.instance}"
    yield from equals(ranking, paths.value(nu, RANKING, seeds))
    given = f"forall g y, (forall i, g (y i) = Q2R (entries {coq(seeds)} i)) ->"
    perturbed = f"{given} earns (perturbed_greedy g y) {case.instance}"
    yield from equals(perturbed, paths.value(nu, PERTURBED_GREEDY, seeds))


def chances_of_matches(case):
    t, runs = case.nu.m - 1, list(paths.sample_paths(case.nu, BALANCE))
    for i in range(case.nu.n):
        chance = sum(run.chance for run in runs for offer in run.matches if offer[:2] == (t, i))
        yield from equals(f"matches {case.graph} (policy_of balance {case.graph}) {i} {t}", chance)


def best_policy(case):
    yield from equals(f"OPT {case.instance}", paths.opt(case.nu), exact("opt", case.nu))


def other_benchmarks(case):
    nu = case.nu
    in_order = paths.opt(nu, in_order=True), exact("opt-in-order", nu)
    yield from equals(f"OPT_in_order {case.graph}", *in_order)
    yield from equals(f"omniscient {case.graph}", paths.omniscient(nu), exact("omniscient", nu))


def linear_program(case):
    """The point and the prices are only hints, which Coq checks."""
    n, m = len(case.weights), len(case.rows)
    cells = [(i, t, fmpq(str(p))) for t, row in enumerate(case.rows) for i, p in enumerate(row)]
    gains = [fmpq(str(case.weights[i])) * p for i, _, p in cells]
    columns = [{n + t: fmpq(1)} | ({i: p} if p else {}) for i, t, p in cells]
    best = maximise(LinearProgram(gains, columns, [fmpq(1)] * (n + m)))
    shares = [[best.point.get(t * n + i, 0) for i in range(n)] for t in range(m)]
    hinted = f"confirm_LP {coq(shares)} {coq([best.prices.get(i, 0) for i in range(n)])}"
    yield from equals(f"LP {case.graph}", exact("lp", case.nu), tactic=hinted)


def factors(case):
    a, q = classes.decompose(case.nu)
    yield goal(f"factored {case.graph} {function(a)} {function(q)}")


def reductions(case):
    nu, graph = case.nu, case.graph
    if case.setting == "per-arrival":
        lemma, u = (
            "lemma-3.1",
            f"thin_to_sure {graph} {function(classes.arrival_probabilities(nu))}",
        )
    elif case.setting == "decomposable":
        lemma, u = "lemma-3.2", f"thin {graph} {' '.join(map(function, classes.decompose(nu)))}"
    elif case.setting == "per-resource":
        p = classes.resource_probabilities(nu)
        lemma, u = "lemma-3.3", f"draw_budgets {graph} {function(p)}"
    else:
        lemma, u = "lemma-3.4", f"keep_bits {graph} {case.bits}"
    law = list(lemmas.REDUCTIONS[lemma](nu))
    yield goal(f"listed_as ({u}) {coq([f'({coq(q)}, {listing(v)})' for q, v in law])}")
    # The engine drops an arrival where the model takes its edges away. No value may tell.
    for term, target in ("OPT", "opt"), ("(earns balance)", BALANCE):
        yield from equals(f"E ({u}) {term}", sum(q * exact(target, v) for q, v in law))


def embedding(case):
    adwords = listing(lemmas.as_adwords(case.nu))
    yield goal(f"listing (as_adwords {case.graph} {case.capacities}) = real_rows {adwords}")


SUBJECTS = {
    algorithms: ("general", "correlated", "b-matching", "adwords"),
    chances_of_matches: ("general",),
    best_policy: ("general", "correlated", "b-matching", "adwords"),
    other_benchmarks: ("general",),
    linear_program: ("general",),
    factors: ("decomposable",),
    reductions: ("per-arrival", "decomposable", "per-resource", "correlated"),
    embedding: ("b-matching",),
}


@pytest.fixture(scope="module")
def prove():
    """Have Coq prove these goals. A rejection names the goal."""
    with build.built(["Confirm"]) as workspace:

        def run(goals, imports=""):
            assert goals
            lines = [f"From Matchproof Require Import Confirm. {imports}", *goals]
            (workspace.folder / "Goals.v").write_text("\n".join(lines), encoding="utf-8")
            try:
                workspace.coqc("Goals")
            except Rejected as error:
                if place := re.search(r"line (\d+)", str(error)):
                    error.add_note(lines[int(place[1]) - 1])
                raise

        yield run


@pytest.mark.parametrize("subject", SUBJECTS)
def test_coq_confirms_the_engine(prove, subject):
    prove([each for case in cases(SUBJECTS[subject]) for each in subject(case)])


@pytest.mark.parametrize("subject", SUBJECTS)
def test_coq_rejects_an_engine_that_misreads_the_instance(prove, subject):
    misread = (replace(case, misread=True) for case in cases(SUBJECTS[subject])[:PER_SETTING])
    with pytest.raises(Rejected, match="The model computes"):
        prove([each for case in misread for each in subject(case)])


@pytest.mark.parametrize("setting", SUBJECTS[algorithms])
def test_the_cases_reach_zeros_and_ties_that_change_the_value(setting):
    def backwards(case):
        columns = {name: getattr(case, name)[::-1] for name in ("weights", "budgets", "seeds")}
        return replace(case, rows=[row[::-1] for row in case.rows], **columns)

    def earned(case, rule):
        return paths.value(case.nu, rule, case.seeds)

    some = cases([setting])
    assert any(0 in (case.budgets if setting == "adwords" else case.weights) for case in some)
    assert any(0 in case.seeds for case in some)
    assert any(not any(row) for case in some for row in case.rows)
    for rule in GREEDY, BALANCE, RANKING, PERTURBED_GREEDY:
        assert any(earned(case, rule) != earned(backwards(case), rule) for case in some), rule


def test_the_cases_reach_a_best_policy_that_reorders():
    for setting in "general", "correlated":
        assert any(exact("opt", c.nu) > exact("opt-in-order", c.nu) for c in cases([setting]))


def test_the_tactic_assumes_nothing_of_ours():
    """`matchproof prove` rechecks only the files that the claims need."""
    with build.built(["Confirm"]) as workspace:
        extra = set(workspace.compiled) - set(receipt.read().sources)
        assert "Confirm" in extra
        assert "Matchproof." not in workspace.coqchk(map(workspace.full_name, extra))


def test_the_star_and_the_triangle_are_the_engines(prove):
    named = [(name, n) for name in ("star", "triangle") for n in (1, 2, 3, 4)]
    prove(
        [goal(f"listing ({f} {n}) = real_rows {listing(families.family(f, n))}") for f, n in named]
    )


def test_the_hard_instance_and_its_twin_are_the_engines_but_for_its_rounding(prove):
    n, goals = 2, []
    unfold = "cbv -[Rabs Rle Rplus Rminus Rmult Rdiv Rinv IZR exp]; interval with (i_prec 80)"
    for term, nu in [
        (f"hard {n} (1 / 5)", families.hard(n, fmpq(1, 5))),
        (f"graph_of (twin {n})", families.hard_adwords(n)),
    ]:
        sizes = f"(resources ({term}), arrivals ({term})) = ({nu.n}, {nu.m})%nat"
        goals.append(goal(sizes, "reflexivity"))
        numbers = {}
        for i in range(nu.n):
            numbers[f"weight ({term}) {i}"] = nu.r[i]
            numbers |= {f"prob ({term}) {i} {t}": row.get(i, 0) for t, row in enumerate(nu.edges)}
            if isinstance(nu, Adwords):
                numbers[f"match twin {n} with Budgeted _ b => b {i}%nat | _ => 0 end"] = nu.b[i]
        within = n * families.HARD_ROUNDING
        goals += [goal(f"Rabs ({x} - {near}) <= {within}", unfold) for x, near in numbers.items()]
    prove(goals, "From Interval Require Import Tactic.")
