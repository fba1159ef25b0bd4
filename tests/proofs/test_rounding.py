"""Every rounding in the checker leans to the safe side."""

import ast
import operator
import re
from fractions import Fraction as F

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


def chance(x):
    """Return P(g <= x) as a ball."""
    return arb(1) if ball(x) > 1 - arb(-1).exp() else -(1 - ball(x)).log()


@given(a=st.integers(-99, 99), b=st.integers(1, 9))
def test_divide(checker, a, b):
    low, high = checker.divide(a, b, up=False), checker.divide(a, b, up=True)
    assert low <= F(a, b) <= high == low + (a % b != 0)


def test_a_printed_bound_is_rounded_up(checker):
    assert checker.decimal(F(1, 3)) == "0.3333334"


def test_the_bounds_on_1_minus_1_over_e(rounded):
    assert ball(rounded.TOP_LOW) < 1 - arb(-1).exp() < ball(rounded.TOP_HIGH)
    assert max(F(1, rounded.ONE), F(1, 10**19)) >= rounded.TOP_HIGH - rounded.TOP_LOW


def test_the_bounds_on_log(rounded):
    points = [F(k, 701) for k in range(1, 800)] + [F(1, 10**30), rounded.TOP_LOW, rounded.TOP_HIGH]
    for x in points:
        low, high = rounded.below(x, up=False), rounded.below(x, up=True)
        assert low <= chance(x) * rounded.ONE <= high, x
        assert high - low <= 4 + rounded.ONE // 10**11
    assert rounded.below(F(0), up=True) == 0


def test_the_table_lies_below_the_mean_count(rounded):
    sure = [(F(rounded.ONE), 3), (F(rounded.ONE * 10, 7), 2), (F(rounded.ONE * 90), 1)]
    mean = rounded.outscoring(sure)
    near_kinks = [int(w * rounded.TOP_LOW) + k for w, _ in sure for k in range(-2, 3)]
    for score in [*range(1, 2 * rounded.ONE, rounded.ONE // 300), *near_kinks, 99 * rounded.ONE]:
        true = sum(count * (1 - chance(score / w)) for w, count in sure) * rounded.ONE
        assert mean(score) <= true < mean(score) + 30 + rounded.ONE // 5000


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
    assert ball(needed) <= ball(checker.mean_loss([(loss, 1)], needed)) < true


class Roundings(ast.NodeTransformer):
    """Sends each rounding through `site`, which can exaggerate it in the direction it states."""

    def __init__(self):
        self.active, self.reached, self.function = None, set(), None

    def visit_FunctionDef(self, node):
        # These three have tests of their own above; `outscoring` also rounds to choose its knots.
        return node if node.name in ("divide", "top", "outscoring") else self.generic_visit(node)

    def visit_BinOp(self, node):
        name = {ast.FloorDiv: "floordiv", ast.RShift: "rshift"}.get(type(node.op))
        self.generic_visit(node)
        if name is None:
            return node
        function = ast.Attribute(ast.Name("operator", ast.Load()), name, ast.Load())
        return self.routed(node, function, [node.left, node.right], [])

    def visit_Call(self, node):
        self.generic_visit(node)
        if getattr(node.func, "id", None) not in ("divide", "below", "tree_integral", "multiply"):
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
    subjects = [
        lambda: checker.general_ratio(*equal),
        lambda: checker.ladder_ratio(*triangle, F(0)),
        lambda: checker.ladder_ratio(*equal, F(0)),
        lambda: checker.ladder_ratio(*distinct, F(0)),
        lambda: checker.subject_ratio(sure, bids, 10**12 + 1, F(1, 10**20), F(0)),
    ]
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
