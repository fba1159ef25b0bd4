"""Every rounding in the checker leans to the safe side."""

import ast
import operator
import re
from fractions import Fraction as F
from functools import partial

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st


@pytest.fixture(scope="module", autouse=True)
def precise_balls():
    before, ctx.prec = ctx.prec, 200
    yield
    ctx.prec = before


@pytest.fixture(scope="module", params=[10, 48, 100])
def rounded(request, script, load_checker):
    """Return the checker at some precision: few bits show the roundings, many show the tails."""
    source, count = re.subn(r"(?m)^BITS = \d+", f"BITS = {request.param}", script.read_text())
    assert count == 1
    return load_checker(ast.parse(source))


def ball(x):
    return arb(fmpq(x.numerator, x.denominator))


def chance(x, beta=F(1)):
    """Return P(g <= x) as a ball."""
    if not beta:
        return ball(min(x, F(1)))
    return arb(1) if x >= 1 else (-ball(1 - x).log() / ball(beta)).min(1)


CURVES = ["exp:1", "exp:3", "exp:20", "exp:1/1000", "linear"]


@given(a=st.integers(-99, 99), b=st.integers(1, 9))
def test_divide(checker, a, b):
    low, high = checker.divide(a, b, up=False), checker.divide(a, b, up=True)
    assert low <= F(a, b) <= high == low + (a % b != 0)


def test_a_printed_bound_is_rounded_up(checker):
    assert checker.decimal(F(1, 3)) == "0.3333334"


def test_the_bounds_on_1_minus_1_over_e(rounded):
    assert ball(rounded.TOP_LOW) < 1 - arb(-1).exp() < ball(rounded.TOP_HIGH)
    assert max(F(1, rounded.ONE), F(1, 10**19)) >= rounded.TOP_HIGH - rounded.TOP_LOW


def test_the_bounds_on_exp(rounded):
    for x in [F(k, 7) for k in range(1, 141)] + [F(1, 10**6), F(1, 10**40)]:
        low, high = (rounded.one_minus_exp(x, up) for up in (False, True))
        with ctx.workprec(400):
            assert ball(low) < -ball(-x).expm1() < ball(high), x
        assert high - low <= F(30, rounded.ONE**2)
    assert rounded.one_minus_exp(F(0), up=True) == 0


@pytest.mark.parametrize("text", CURVES)
def test_the_bounds_on_log(rounded, text):
    g = rounded.read_perturbation(text)
    points = [g.top_low * k / 701 for k in range(1, 800)] + g.bends(F(1, 2))
    for x in [*points, F(1, 10**30), F(1, 2), g.top_low * (1 - F(1, 10**12)), g.top_high]:
        low, high = g.below(x, up=False), g.below(x, up=True)
        true = chance(x, g.beta) * rounded.ONE
        assert not low > true and not true > high, x
        assert (high - low) * min(g.beta or 1, 1) <= 8 + rounded.ONE // 10**11
    assert g.below(F(0), up=True) == 0


def test_the_steps_of_squares_hold_the_true_ones(checker):
    gamma = arb("0.5")
    for _ in range(9):  # Newton's method
        gamma -= (sum(gamma**2**k for k in range(9)) - 1) / sum(
            2**k * gamma ** (2**k - 1) for k in range(9)
        )
        gamma = gamma.mid()
    start = arb(0)
    for k, step in enumerate(checker.squares()):
        assert ball(step.length) < gamma**2**k and ball(step.low) < gamma**2**k < ball(step.high)
        assert start <= ball(step.start) < start + 1e-16
        start += gamma**2**k
    assert start > 1 - 1e-15


@pytest.mark.parametrize("text", ["exp:1", "exp:3", "linear"])
def test_the_table_lies_below_the_mean_count(rounded, text):
    g = rounded.read_perturbation(text)
    sure = [(F(rounded.ONE), 3), (F(rounded.ONE * 10, 7), 2), (F(rounded.ONE * 90), 1)]
    mean = rounded.outscoring(g, sure)
    near_kinks = [int(w * g.top_low) + k for w, _ in sure for k in range(-2, 3)]
    for score in [*range(1, 2 * rounded.ONE, rounded.ONE // 300), *near_kinks, 99 * rounded.ONE]:
        true = sum(count * (1 - chance(score / w, g.beta)) for w, count in sure) * rounded.ONE
        assert not mean(score) > true
        assert true < mean(score) + 60 + rounded.ONE // (5000 if text == "exp:1" else 1000)


def test_a_tree_of_one_variable_integrates_to_just_above_its_probability(checker):
    for part in (F(1), F(9, 10), F(1, 2)):
        true = chance(part * checker.TOP_HIGH) * checker.ONE
        assert true < checker.tree_integral(((1, part),), up=True) < true + checker.ONE // 10**6


@pytest.mark.parametrize("rising", [False, True])
def test_the_mean_over_the_seed_is_bounded_from_below(checker, rising):
    def loss(g):
        return int(checker.ONE * (g if rising else 1 - g))

    true = arb(-1).exp() if rising else 1 - arb(-1).exp()  # the mean of g is 1/e
    needed = F(3678 if rising else 6320, 10**4)
    assert ball(needed) <= ball(checker.mean_loss(checker.PAPER, [(loss, 1)], needed)) < true


class Roundings(ast.NodeTransformer):
    """Sends each rounding through `site`, which can exaggerate it in the direction it states."""

    def __init__(self):
        self.active, self.reached, self.function = None, set(), None

    def visit_FunctionDef(self, node):
        # These have tests of their own above; the last two also round to choose where to cut.
        alone = ("divide", "one_minus_exp", "minus_log", "below", "outscoring")
        return node if node.name in alone else self.generic_visit(node)

    def visit_BinOp(self, node):
        name = {ast.FloorDiv: "floordiv", ast.RShift: "rshift"}.get(type(node.op))
        self.generic_visit(node)
        if name is None:
            return node
        function = ast.Attribute(ast.Name("operator", ast.Load()), name, ast.Load())
        return self.routed(node, function, [node.left, node.right], [])

    def visit_Call(self, node):
        self.generic_visit(node)
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
        if name not in ("divide", "below", "tree_integral", "multiply"):
            return node
        return self.routed(node, node.func, node.args, node.keywords)

    def routed(self, node, function, arguments, keywords):
        place = ast.Constant((node.lineno, node.col_offset, node.end_col_offset))
        call = ast.Call(ast.Name("site", ast.Load()), [place, function, *arguments], keywords)
        return ast.copy_location(call, node)

    def site(self, place, function, *arguments, **keywords):
        result = function(*arguments, **keywords)
        if function is operator.floordiv and not arguments[0] % arguments[1]:
            return result
        self.reached.add(place)
        if place != self.active:
            return result
        sign = 1 if keywords.get("up", arguments[-1] is True) else -1
        if isinstance(result, list):
            return [x + sign * (abs(x) >> 16) for x in result]
        return result + sign * (abs(result) >> 16)


def test_exaggerating_any_one_rounding_never_improves_the_bound(
    script, load_checker, ratio_bound, finite_ladder
):
    roundings = Roundings()
    tree = ast.fix_missing_locations(roundings.visit(ast.parse(script.read_text())))
    checker = load_checker(tree, site=roundings.site, operator=operator)

    def read(instance):
        return checker.read_instance(
            checker.parse(ratio_bound(0, instance=instance))["instance"], 99
        )

    triangle = read(finite_ladder([1, "2/3"], ["9/7", "5/7", "3/7"], "1/9", triangle=True))
    equal = read(finite_ladder([1], ["9/7", "5/7"], "1/9"))
    distinct = read(finite_ladder([1, "2/3", "3/4"], ["9/7", "5/7"], "1/9"))
    sure, bids = [(F(1), 10**12), (F(2, 3), 2 * 10**12 + 3)], [F(9, 7), F(5, 7), F(3, 11)]
    subject = sure, bids, 10**12 + 1, F(1, 10**20)
    subjects = [partial(checker.general_ratio, *equal)]
    for g in map(checker.read_perturbation, ["exp:1", "linear", "steps:3,3,2"]):
        subjects += [
            partial(checker.ladder_ratio, g, *x, F(0)) for x in (triangle, equal, distinct)
        ]
        subjects.append(partial(checker.subject_ratio, g, subject, F(0)))
    moved = set()
    for upper_bound in subjects:
        roundings.active, roundings.reached = None, set()
        plain = upper_bound()
        for place in sorted(roundings.reached):
            roundings.active = place
            change = upper_bound() - plain
            assert change > -F(1, 10**12), f"line {place[0]} rounds the wrong way"
            moved |= {place} if change > F(1, 10**12) else set()
    assert len(moved) >= 25
