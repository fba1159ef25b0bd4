"""Messages agree with the methods that follow whole runs: seed cells, and the states of steps."""

import random
from fractions import Fraction
from itertools import pairwise
from unittest.mock import patch

import pytest
from by_name import value_of
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof import Algorithm, Enclosure, Instance, TooLarge, match_chances, strategies, value
from matchproof.base.enclosure import precision
from matchproof.engine import explain, limits
from matchproof.engine.choice import for_algorithms
from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard
from matchproof.engine.messages import plans, polynomials
from matchproof.engine.messages.piecewise import Piecewise
from matchproof.engine.messages.plans import Messages
from matchproof.engine.messages.smoothing import Smoother
from matchproof.engine.scores import Scores

WIDTH = fmpq(1, 10**12)
CONTINUOUS = ["exp:1", "exp:23/20", "exp:1/1000", "exp:3", "linear"]
STEPS = [None, "steps:1,0", "steps:2,1,1", "steps:0", "steps:4@1/6,2@1/2,1@1/4,0@1/12"]
WORTHS = [None, None, 1, lambda p, r: p, lambda p, r: int(p == 1)]


def scores(perturbations):
    return st.builds(
        Algorithm,
        worth=st.sampled_from(WORTHS),
        perturbation=st.sampled_from(perturbations),
        offers_used_up=st.sampled_from([False, False, False, True]),
    )


@st.composite
def near_trees(draw, most=5):
    """A tree with up to three more edges. Ties, zero weights and sure edges are common."""
    chance = st.sampled_from([fmpq(1), fmpq(1, 2), fmpq(1, 4), fmpq(2, 3)])
    n, rows = 1, [{0}]
    for new_resource in draw(st.lists(st.booleans(), min_size=4, max_size=10)):
        if new_resource and n < most:
            draw(st.sampled_from(rows)).add(n)
            n += 1
        elif len(rows) < most:
            rows.append({draw(st.integers(0, n - 1))})
    for _ in range(draw(st.integers(0, 3))):
        draw(st.sampled_from(rows)).add(draw(st.integers(0, n - 1)))
    weights = [fmpq(draw(st.sampled_from([1, 2, 3, 0]))) for _ in range(n)]
    edges = [{i: draw(chance) for i in sorted(row)} for row in draw(st.permutations(rows))]
    return Instance.trusted(weights, edges)


def on_graph(neighbours, seed=0):
    draw = random.Random(seed)
    weights = [fmpq(draw.randint(1, 9)) for _ in range(1 + max(map(max, neighbours)))]
    rows = [{i: fmpq(draw.randint(1, 9), 10) for i in sorted(near)} for near in neighbours]
    return Instance.trusted(weights, rows)


def path(n):
    return on_graph([(t, t + 1) for t in range(n)])


def cycle(n):
    return on_graph([(t, (t + 1) % n) for t in range(n)])


def band(m):
    return on_graph([range(t, t + 3) for t in range(m)])


def both_ways(nu, score, width=WIDTH):
    guard = Guard("test", nu, 60)
    parts = Scores(graph_of(nu, guard), score)
    by_messages = Messages.of(parts, guard, successes=True).plan(width).run()
    return by_messages, for_algorithms._by_runs(nu, parts, fmpq(1, 10**18), guard, False).run()


def agree(one, other):
    return one.lo <= other.hi and other.lo <= one.hi


@settings(max_examples=100)
@given(near_trees(), scores(CONTINUOUS))
def test_messages_equal_the_seed_cells(nu, score):
    found, cells = both_ways(nu, score)
    assert agree(found, cells)
    assert found.width <= (0 if score.beta == 0 else WIDTH)


@settings(max_examples=200)
@given(near_trees(), scores(STEPS))
def test_messages_equal_the_states_of_steps(nu, score):
    found, states = both_ways(nu, score)
    assert found.lo == found.hi == states.lo


@settings(max_examples=60)
@given(
    st.sampled_from(["general", "time-correlated"]).flatmap(
        lambda kind: strategies.instances(kind, max_resources=3, max_arrivals=3)
    ),
    scores([*CONTINUOUS, *STEPS, "squares"]),
)
def test_the_chances_of_matches_equal_those_of_the_sample_paths(nu, score):
    expected = explain.match_chances(nu, score)
    with patch.object(explain, "MOST_VERTICES", 0):
        found = explain.match_chances(nu, score)
    assert list(found) == list(expected)
    for edge, chance in found.items():
        assert agree(chance, expected[edge])
        assert chance.width <= WIDTH


@pytest.mark.parametrize("nu", [path(6), cycle(6), band(3)])
@pytest.mark.parametrize("perturbation", ["exp:1", "exp:3"])
def test_what_is_cut_off_stays_within_the_enclosure(monkeypatch, nu, perturbation):
    score = Algorithm(perturbation=perturbation)
    narrow, cells = both_ways(nu, score, fmpq(1, 10**18))
    assert agree(narrow, cells)
    monkeypatch.setattr(plans, "_SPARE_BITS", 1)
    guard = Guard("test", nu, 60)
    messages = Messages.of(Scores(graph_of(nu, guard), score), guard, successes=True)
    truth = messages.chances(fmpq(1, 10**18))
    for width in (fmpq(1, 2**k) for k in range(1, 20, 4)):
        coarse = messages.chances(width)
        assert all(agree(truth[edge], x) and x.width <= width for edge, x in coarse.items())


@pytest.mark.parametrize("nu", [path(28), cycle(28), band(9)], ids=["path", "cycle", "band"])
@pytest.mark.parametrize("worth", [None, 1])
def test_balls_hold_the_exact_value_of_a_long_instance(monkeypatch, nu, worth):
    score = Algorithm(worth=worth, perturbation="linear")
    exact = value_of(nu, score)
    for name in ("_ALWAYS_EXACT", "_ALLOWANCE"):
        monkeypatch.setattr(plans, name, 0)
    for width in (fmpq(1, 100), WIDTH):
        enclosed = value_of(nu, score, width=width)
        assert exact.is_exact
        assert exact in enclosed
        assert 0 < enclosed.width <= width


@pytest.mark.parametrize("bits", [10, 25, 60])
@pytest.mark.parametrize("joins", [False, True])
def test_pieces_hold_the_function_at_every_point(bits, joins):
    def nested_integrals(arithmetic):
        function = Piecewise.constant(arithmetic, 1)
        for k in range(30):
            function = function.integrals[0].squeezed(fmpq(21 + k % 3, 20)).affine(fmpq(1, 2), 1)
        return function

    exact = nested_integrals(polynomials.Exact(bool))
    with precision(bits + 64):
        balls = polynomials.Balls(fmpq(0), bits, bool)
        pieces = nested_integrals(balls).pieces
        if joins:
            pieces = Smoother(balls)(pieces)
            assert len(pieces) < len(exact.pieces) - 5
        for (a, _), (b, poly) in pairwise([(fmpq(0), None), *pieces]):
            for u in (fmpq(k, 20) for k in range(-19, 21)):
                x = a + (b - a) * (u + 1) / 2
                truth = next(f for end, f in exact.pieces if x <= end)(x)
                assert truth in Enclosure.of_ball(poly(arb(u)))


@pytest.mark.parametrize("beta", [fmpq(1, 1000), fmpq(1), fmpq(20)])
@pytest.mark.parametrize("bits", [5, 30])
def test_the_density_has_the_mass_1(beta, bits):
    with precision(bits + 64):
        mass = Piecewise.constant(polynomials.Balls(beta, bits, bool), 1).integrals[1]
        assert 1 in Enclosure.of_ball(mass)
        assert mass.rad() < 2.0 ** (8 - bits)


def test_a_steep_perturbation_has_its_closed_form():
    # With equal weights and these edges the value is 1 + P(g_a > 2·g_b)/2.
    from mpmath import exp, log, mp, quad

    nu = Instance({"a": 1, "b": 1}, [{"a": "1/2", "b": 1}, {"b": 1}])
    with mp.workdps(40):
        a_wins = quad(lambda y: -log(1 - (1 - exp(20 * (y - 1))) / 2) / 20, [0, 0.5, 0.9, 1])
        expected = Enclosure.of(Fraction(str(1 + a_wins / 2)))
    guard = Guard("test", nu, 60)
    parts = Scores(graph_of(nu, guard), Algorithm(perturbation="exp:20"))
    assert expected in Messages.of(parts, guard, successes=True).plan(WIDTH).run()


def test_a_resource_with_many_arrivals_meets_the_width():
    rows = [{0: fmpq(1), t: fmpq(1)} for t in range(1, 80)]
    nu = Instance.trusted([fmpq(2), *[fmpq(1)] * 79], rows)
    found = value_of(nu)
    nu = on_graph([(0, t) for t in range(1, 80)])
    nu = Instance.trusted([fmpq(1)] * nu.n, [dict.fromkeys(row, fmpq(1)) for row in nu.edges])
    nu = Instance.trusted([fmpq(2), *nu.r[1:]], nu.edges)
    found = value_of(nu)
    assert found.width <= WIDTH
    assert 79 < found < 80


@pytest.mark.parametrize("perturbation", ["exp:1", "linear", "squares", "steps:3,2,1"])
def test_the_engine_picks_messages_and_the_chances_add_up(perturbation):
    draw = random.Random(1)
    neighbours = [{t + 1, draw.randrange(t + 1)} for t in range(40)]
    draw.shuffle(neighbours)
    nu = on_graph([*neighbours, (3, 17), (5, 30, 31)])
    score = Algorithm(perturbation=perturbation)
    found = value_of(nu, score)
    assert found.method == "messages"
    assert found.width <= WIDTH
    chances = match_chances(nu, score).items()
    worths = (Enclosure.of(q) * nu.arrivals[t - 1][i] * nu.resources[i] for (t, i), q in chances)
    assert agree(found, sum(worths, Enclosure.of(0)))


def test_a_discount_gets_no_messages():
    with pytest.raises(TooLarge, match="unless it is of a score without a discount"):
        match_chances(path(20), Algorithm(discount="inverse"))


def test_a_width_out_of_reach_is_refused_before_the_work():
    with pytest.raises(TooLarge, match="would take at least"):
        value_of(path(50), width=fmpq(1, 10**100_000))


def test_long_work_is_refused_by_its_pace(monkeypatch):
    clock = iter(range(10**9))
    monkeypatch.setattr(limits.time, "thread_time", lambda: next(clock) / 100)
    looks = iter(range(10**9))
    monkeypatch.setattr(limits.Guard, "due", lambda _: next(looks) % 100 == 0)
    with pytest.raises(TooLarge, match="would take at least"):
        value_of(path(5_000), max_seconds=5)
    assert next(clock) < 200


def test_a_refusal_says_whether_cycles_are_the_cause():
    with pytest.raises(TooLarge, match="a message for each of 20,000 edges"):
        value(path(10_000), max_seconds=1)
    with pytest.raises(TooLarge, match="has 290 independent cycles"):
        value(on_graph([range(t, t + 12) for t in range(30)]), max_seconds=1)
