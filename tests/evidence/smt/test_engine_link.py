"""The obligations speak of the algorithm that the engine runs.

The engine's real steps satisfy the step relation and nothing else does, and the engine's real
pairs of runs satisfy the premises of each coupling.
"""

from dataclasses import replace

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import strategies
from matchproof.algorithms import PERTURBED_GREEDY
from matchproof.engine.definitions import paths
from matchproof.engine.definitions.steps import bit_law, steps
from matchproof.evidence.smt import OBLIGATIONS
from matchproof.evidence.smt import steps as relation
from matchproof.evidence.smt.obligation import Premise
from matchproof.evidence.smt.solvers import Z3
from matchproof.evidence.smt.theorems import bids, budgets, embeddings, primal_dual, thinning
from matchproof.model import Adwords, BMatching, Instance, families
from matchproof.reductions import lemmas

# Few values, so that scores often tie.
seeds = st.lists(st.sampled_from([fmpq(1, 2), fmpq(1, 4), fmpq(1, 6)]), min_size=4, max_size=4)
coins = st.lists(st.booleans(), min_size=16, max_size=16)
few = settings(max_examples=15)
SMALL = {"max_resources": 4, "max_arrivals": 4}
EVEN = [fmpq(1, 2)] * 4


def term(value):
    if isinstance(value, bool | int):
        return str(value).lower()
    return f"(/ {value.p}.0 {value.q}.0)"


def table(symbol, values):
    return " ".join(f"(= ({symbol} r{i}) {term(x)})" for i, x in enumerate(values))


def row(edges, n):
    return [edges.get(i, fmpq(0)) for i in range(n)]


def neighbours(nu, t):
    return [i in nu.edges[t] for i in range(nu.n)]


def world(nu, seed):
    """Return the declarations and the formula that fix the resources, weights and seeds."""
    names = [f"r{i}" for i in range(nu.n)]
    closed = relation.every(f"(or false {' '.join(f'(= j {name})' for name in names)})")
    facts = table("place", range(nu.n)), table("r", nu.r), table("g", seed[: nu.n]), closed
    return "".join(f"(declare-const {name} Resource)\n" for name in names), " ".join(facts)


def state(nu, run, left, after=""):
    if isinstance(nu, Instance):
        return table(f"{run}.free{after}", [x != 0 for x in left])
    return table(f"{run}.left{after}", left if isinstance(nu, Adwords) else map(int, left))


def observed(nu, run, resource, reward, left):
    choice = f"(not {run}.matched)" if resource is None else f"({run}.takes r{resource})"
    return f"(and {choice} (= {run}.gain {term(reward)}) {state(nu, run, left, '+')})"


def seen(nu, run, step):
    return observed(nu, run, step.match and step.match.resource, step.reward, step.left)


def ask(nu, seed, t, left, success, formula):
    """Return z3's answer on the formula, at arrival t of the instance in this state."""
    if isinstance(nu, Instance):
        run = relation.stochastic("A", chance="(x j)", success=term(success))
    elif isinstance(nu, BMatching):
        run = relation.b_matching("A", edge="(> (x j) 0.0)")
    else:
        run = relation.adwords("A", bid="(x j)")
    names, facts = world(nu, seed)
    edges = table("x", row(nu.marginals[t], nu.n))
    return Z3.ask(
        f"(set-logic ALL) {relation.RESOURCES} (declare-fun x (Resource) Real) {run} {names}"
        f"(assert (and {facts} {edges} {state(nu, 'A', left)} {formula})) (check-sat)"
    )


def disagreements(nu, algorithm, seed):
    """Return the arrivals at which some reachable step is not the relation's only solution."""
    wrong, states = set(), {nu.b}
    for t in range(nu.m):
        reached = set()
        for left in states:
            bits = {s[t] for s, _ in bit_law(nu)}
            for step in (s for bit in bits for s in steps(nu, algorithm, seed, t, left, (), bit)):
                reached.add(step.left)
                situation = nu, seed, t, left, bool(step.match and step.match.success)
                real = seen(nu, "A", step)
                answers = [ask(*situation, f"A.picks {f}") for f in (real, f"(not {real})")]
                if answers != ["sat", "unsat"]:
                    wrong.add(t)
        states = reached
    return wrong


ANY_SETTING = {
    "general": strategies.instances(**SMALL),
    "correlated": strategies.instances("time-correlated", **SMALL),
    "b-matching": strategies.b_matchings(**SMALL),
    "adwords": strategies.adwords_instances(**SMALL),
}


@pytest.mark.parametrize("setting", ANY_SETTING)
@few
@given(data=st.data(), seed=seeds)
def test_perturbed_greedy_takes_the_only_step_that_the_relation_allows(setting, data, seed):
    assert not disagreements(data.draw(ANY_SETTING[setting]), PERTURBED_GREEDY, seed)


@pytest.mark.parametrize(
    "nu",
    [
        Instance({"a": 1, "b": 2, "c": 0}, [{"a": 1, "b": "1/2", "c": 1}] * 4),
        BMatching({"a": 1, "b": 1, "c": 0}, [["a", "b", "c"]] * 5, {"a": 2, "b": 1, "c": 1}),
        Adwords({"a": 3, "b": 2, "c": 0}, [{"a": 2, "b": 2, "c": 5}] * 4),
    ],
)
def test_so_it_does_with_ties_zero_weights_and_budgets_that_run_out(nu):
    assert not disagreements(nu, PERTURBED_GREEDY, EVEN)


@pytest.mark.parametrize(
    ("choose", "seed"),
    [
        (lambda view: view.options[-1], EVEN),
        (lambda view: None, EVEN),
        (lambda view: view.options[0], [fmpq(1, 4), fmpq(1, 2)]),
    ],
    ids=["ties go to the last", "skips the arrival", "ignores the seeds"],
)
def test_another_rule_is_caught(choose, seed):
    nu = Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}])
    assert disagreements(nu, replace(PERTURBED_GREEDY, choose=choose), seed[:2]) == {0}


@few
@given(st.one_of(*(ANY_SETTING[name] for name in ("general", "b-matching", "adwords"))), coins)
def test_the_legal_moves_are_those_that_opt_tries(nu, used):
    left = tuple(b * (not gone) for b, gone in zip(nu.b, used, strict=False))
    position = paths.Position.first(nu)._replace(waiting=(0,), left=left)
    moves = {move.resource: move for move in paths.moves(nu, position, in_order=False)}
    for i in range(nu.n):
        move = f"A.legal (A.takes r{i})"
        assert ask(nu, EVEN, 0, left, True, move) == ("sat" if i in moves else "unsat")
        for success, reward, after in moves[i].results if i in moves else ():
            other = f"{move} (not {observed(nu, 'A', i, reward, after.left)})"
            assert ask(nu, EVEN, 0, left, success, other) == "unsat"


def test_every_choice_in_an_obligation_is_made_by_the_tested_relation():
    picks = " ".join(relation.adwords("X", bid="1.0").split())
    picks = picks[picks.index("(define-fun X.beats") : picks.index("(define-fun X.pays")].strip()
    runs = [(o, run) for o in OBLIGATIONS for run in "ABCD" if f"{run}.picks" in o.script()]
    assert len(runs) == 12
    for obligation, run in runs:
        assert picks.replace("X.", f"{run}.") in " ".join(obligation.script().split())


def test_the_obligations_and_the_engine_share_epsilon():
    assert fmpq(int(bids.EPSILON.removeprefix("0.")), 1000) == families.EPSILON


def take(nu, seed, t, left, *, success=True, bit=1):
    """Return Perturbed Greedy's step with that outcome, or its only step."""
    possible = list(steps(nu, PERTURBED_GREEDY, seed, t, left, (), bit))
    return next((s for s in possible if s.match and s.match.success == success), possible[0])


def premises_admit(obligation, nu, seed, *formulas):
    names, facts = world(nu, seed)
    real = Premise("The engine's step.", f"(and {facts} {' '.join(formulas)})")
    pinned = replace(
        obligation, symbols=f"{obligation.symbols}\n{names}", premises=(*obligation.premises, real)
    )
    return Z3.ask(pinned.premises_script()) == "sat"


def pair(first, second, before, now):
    """Return the formula that runs A and B make these steps from these states."""
    runs = zip((first, second), "AB", before, now, strict=True)
    return " ".join(f"{state(nu, run, left)} {seen(nu, run, step)}" for nu, run, left, step in runs)


@few
@given(strategies.b_matchings(**SMALL), seeds, st.integers(0, 3))
def test_runs_with_and_without_a_resource_meet_the_premises(nu, seed, i):
    i %= nu.n
    rows = [{j: x for j, x in edges.items() if j != i} for edges in nu.edges]
    without = BMatching.trusted(nu.r, rows, b=nu.b)
    lefts = nu.b, nu.b
    for t in range(nu.m):
        now = take(nu, seed, t, lefts[0]), take(without, seed, t, lefts[1])
        real = f"(= i r{i})", table("edge", neighbours(nu, t)), pair(nu, without, lefts, now)
        assert premises_admit(primal_dual.MONOTONICITY, nu, seed, *real)
        lefts = now[0].left, now[1].left


@few
@given(strategies.b_matchings(**SMALL), seeds)
def test_runs_on_both_sides_of_the_embedding_meet_the_premises(nu, seed):
    money = lemmas.as_adwords(nu)
    lefts = money.b, nu.b
    for t in range(nu.m):
        now = take(money, seed, t, lefts[0]), take(nu, seed, t, lefts[1])
        real = table("edge", neighbours(nu, t)), pair(money, nu, lefts, now)
        assert premises_admit(embeddings.ADWORDS_STEP, nu, seed, *real)
        lefts = now[0].left, now[1].left


@few
@given(strategies.instances("time-correlated", **SMALL), seeds, coins)
def test_runs_on_both_sides_of_thinning_meet_the_premises(nu, seed, tosses):
    bits = max(nu.law)
    kept = Instance.trusted(nu.r, nu.edges)
    lefts = nu.b, nu.b
    for t, bit in enumerate(bits):
        q = sum((chance for s, chance in nu.law.items() if s[t]), fmpq(0))
        first = take(nu, seed, t, lefts[0], success=tosses[t], bit=bit)
        second = take(kept, seed, t, lefts[1], success=tosses[t])
        real = (
            f"(= s {term(bool(bit))}) (= q {term(q)})",
            table("p", row(nu.edges[t], nu.n)),
            pair(nu, kept, lefts, (first, second)),
        )
        assert premises_admit(thinning.THINNING_STEP, nu, seed, *real)
        lefts = first.left, second.left if bit else lefts[1]


@few
@given(strategies.instances("per-resource", max_resources=3, max_arrivals=3), seeds, st.data())
def test_runs_on_both_sides_of_geometric_budgets_meet_the_premises(nu, seed, data):
    u = data.draw(st.sampled_from([u for _, u in lemmas.lemma_3_3(nu)]))
    lefts, tries = (nu.b, u.b), [0] * nu.n
    for t in range(nu.m):
        match = take(nu, seed, t, lefts[0]).match
        success = match is not None and tries[match.resource] + 1 == u.b[match.resource]
        now = take(nu, seed, t, lefts[0], success=success), take(u, seed, t, lefts[1])
        real = (
            f"(= m {nu.m}) (= done {t})",
            *(f"(= (p r{i}) {term(p)})" for i, p in nu.edges[t].items()),
            table("edge", neighbours(nu, t)),
            table("budget", map(int, u.b)),
            table("tries", tries),
            pair(nu, u, lefts, now),
        )
        assert premises_admit(budgets.BUDGETS_STEP, nu, seed, *real)
        lefts = now[0].left, now[1].left
        if match:
            tries[match.resource] += 1
