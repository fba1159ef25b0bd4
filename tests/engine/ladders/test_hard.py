import pytest
from flint import fmpq

from matchproof.algorithms import PERTURBED_GREEDY
from matchproof.base.enclosure import Enclosure, one_minus_1_over_e
from matchproof.base.numbers import rational
from matchproof.engine.definitions import paths
from matchproof.engine.ladders import hard
from matchproof.engine.online import states
from matchproof.engine.seeds import cells, integrals
from matchproof.errors import BadInput
from matchproof.model import families

WIDTH = fmpq(1, 10**14)


def around(digits):
    """The numbers that round to these digits."""
    half = fmpq(1, 2 * 10 ** len(digits.split(".")[1]))
    return Enclosure(rational(digits) - half, rational(digits) + half)


def test_reference_values_at_2():
    assert hard.alg(2, width=WIDTH) in around("2.288661671864")
    assert hard.opt(2, width=WIDTH) in around("3.225577090223")


@pytest.mark.parametrize(
    ("n", "digits"),
    [(10, "0.651608"), (31, "0.632323"), (32, "0.631972"), (92, "0.624003"), (93, "0.623950")],
)
def test_reference_ratios(n, digits):
    width = fmpq(1, 10**7)
    ratio = hard.ratio(n, width=width)
    assert ratio.width <= width
    assert ratio in around(digits)


def test_32_is_the_first_below_one_minus_1_over_e():
    below = [n for n in range(1, 33) if hard.ratio(n, width=fmpq(1, 10**4)) < one_minus_1_over_e()]
    assert below == [32]


def test_93_is_the_first_below_the_papers_bound():
    widths = {n: fmpq(1, 10**6 if n > 88 else 3 * 10**3) for n in range(33, 94)}
    assert [n for n, width in widths.items() if hard.ratio(n, width=width) < "0.624"] == [93]


def test_reference_limits():
    assert hard.limit_opt(width=WIDTH) in around("1.634504951539")
    assert hard.limit_ratio(width=WIDTH) in around("0.617961063361")
    assert hard.limit_alg(width=WIDTH) / hard.limit_opt(width=WIDTH) in around("0.617961063361")
    assert hard.crude_bound() in around("0.623127")


def test_the_best_epsilon():
    def limit(epsilon):
        return hard.limit_ratio(rational(epsilon), width=WIDTH)

    assert all(limit("0.26096") < limit(x) for x in (0, "0.133", "0.26095", "0.26097", "0.9"))
    assert limit("0.26096") in around("0.612961822609")
    assert limit("0.2609647") in around("0.612961822602")


def test_limits_to_any_width():
    width = fmpq(1, 10**60)
    tight = hard.limit_ratio(width=width)
    assert tight.width <= width
    assert tight in hard.limit_ratio()


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("p", [None, fmpq(9, 10), "twin"])
def test_agrees_with_the_general_methods_on_rounded_bids(n, p):
    if p == "twin":
        nu, alg, opt = families.hard_adwords(n), hard.twin_alg(n), hard.twin_opt(n)
    else:
        nu, alg, opt = families.hard(n, p), hard.alg(n, p), hard.opt(n, p)
    values = cells.explore(nu.n, lambda seed: states.value(nu, PERTURBED_GREEDY, seed))
    close = Enclosure(fmpq(-1, 10**11), fmpq(1, 10**11))
    assert alg - integrals.expectation(values, fmpq(1, 10**12)) in close
    assert opt - paths.opt(nu, in_order=True) in close


def test_a_tiny_p_gives_the_twin():
    p, close = fmpq(1, 10**300), Enclosure(fmpq(-1, 10**11), fmpq(1, 10**11))
    assert hard.alg(5, p) - hard.twin_alg(5) in close
    assert hard.opt(5, p) - hard.twin_opt(5) in close


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: hard.alg(0), "n: 0 is not a whole number of 1 or more"),
        (lambda: hard.twin_opt(-1), "n: -1 is not a whole number of 1 or more"),
        (lambda: hard.alg(7, fmpq(1)), r"p: 1 is not above 0 and at most 1/w\(1\)"),
        (lambda: hard.opt(7, fmpq(0)), "p: 0 is not above 0"),
        (lambda: hard.limit_ratio(fmpq(1)), "epsilon: 1 is not at least 0 and below 1"),
        (lambda: hard.ratio(2, width=fmpq(0)), "width: 0 is not positive"),
    ],
)
def test_bad_arguments(call, reason):
    with pytest.raises(BadInput, match=reason):
        call()
