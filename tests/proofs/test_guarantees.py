"""Certificates of both ends of a competitive ratio: true ones pass, and false ones do not."""

import json
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

TINY = F(1, 10**30)
LP_STEPS = "steps:0.5321@0.5746,0.4492@0.0702,0.3679@0.3552"


def certificate(perturbation, benchmark, scale, lower, upper, pieces=40):
    found = {"format": 1, "kind": "guarantee", "perturbation": perturbation, "benchmark": benchmark}
    found |= {"scale": scale, "lower": lower, "upper": upper}
    if not perturbation.startswith("s"):
        found["cuts"] = [1 - F(pieces - k, pieces) ** 2 for k in range(1, pieces)]
    return json.dumps(found, default=str).encode()


def turns(checker, perturbation, benchmark, scale, lower, upper, by, **options):
    """Require that these ends are accepted, and that neither is once it moves inward."""
    subject = perturbation, benchmark, scale
    statement = checker.check(certificate(*subject, lower, upper, **options))
    assert f"of at least {lower} and at most {upper}" in statement
    with pytest.raises(checker.Rejected, match="the lower end is not established"):
        checker.check(certificate(*subject, F(lower) + F(by), upper, **options))
    with pytest.raises(checker.Rejected, match="the upper end is not established"):
        checker.check(certificate(*subject, 0, F(upper) - F(by), **options))


@pytest.mark.parametrize(
    "case",
    [
        ("steps:1", "opt", "1/2", "1/2", "1/2", TINY),
        ("steps:1", "lp", "1/2", "1/2", "1/2", TINY),
        ("steps:3,3,2", "opt", "3/17", "9/17", "9/17", TINY),
        ("steps:9@5/9,5@4/9", "opt", "9/146", "81/146", "81/146", TINY),
        ("steps:1@1/4,0@3/4", "opt", "1/2", "1/8", "1/4", TINY),
        ("squares", "opt", 1, "0.566123792684", "0.566123792685", "1e-12"),
    ],
    ids=lambda case: f"{case[0]} {case[1]}",
)
def test_the_verdict_turns_at_both_ends(checker, case):
    turns(checker, *case)


def test_the_papers_perturbation(checker):
    turns(checker, "exp:1", "opt", "1.0757", "0.517", "0.5712", "0.0002", pieces=200)


def test_steps_against_the_lp(checker):
    statement = checker.check(certificate(LP_STEPS, "lp", 1, "0.532", "0.6"))
    assert (
        f"{LP_STEPS} has a competitive ratio against the LP" in statement
        and "guarantee-lp" in statement
    )
    with pytest.raises(checker.Rejected, match="the lower end is not established"):
        checker.check(certificate(LP_STEPS, "lp", 1, "0.5321", "0.6"))


def ends_in_floats(g, benchmark):
    """Return the least of the theorem's left side, and the ladders' root, by the midpoint rule."""
    heights = g((np.arange(12_000) + 0.5) / 12_000)

    def left_side(tau):
        w = np.maximum(1 - tau / np.maximum(heights, 1e-300), 0) * (heights > 0)
        return tau + np.minimum(1 - heights, -np.expm1(-w) if benchmark == "lp" else w).mean()

    positive = heights[heights > 0]
    y = np.arange(len(positive) + 1) / len(heights)
    reached = heights.mean() * np.append(0, np.cumsum(1 / positive)) / len(heights) + y
    taus = {0, *heights[::40]}
    return min(map(left_side, taus)), np.interp(1, reached, y)


def rounded(x):
    return F(f"{x:.6f}")


@settings(max_examples=25)
@given(
    heights=st.lists(st.integers(0, 9), min_size=1, max_size=6).filter(any),
    top=st.integers(3, 10),
    benchmark=st.sampled_from(["opt", "lp"]),
)
def test_steps_turn_where_the_formulas_say(checker, heights, top, benchmark):
    heights.sort(reverse=True)
    scale = F(top, 10 * heights[0])
    scaled = np.array(heights) * float(scale)
    lower, upper = ends_in_floats(lambda y: scaled[(y * len(heights)).astype(int)], benchmark)
    text, room = f"steps:{','.join(map(str, heights))}", F(1, 10**5)
    turns(
        checker,
        text,
        benchmark,
        scale,
        max(rounded(lower) - room, 0),
        rounded(upper) + room,
        2 * room,
    )


@pytest.mark.parametrize("benchmark", ["opt", "lp"])
@pytest.mark.parametrize(("beta", "scale"), [(0, "3/4"), (F(1, 10**6), 750_000), (3, "0.64")])
def test_curves_turn_near_where_the_formulas_say(checker, beta, scale, benchmark):
    def g(y):
        return float(F(scale)) * (-np.expm1(float(beta) * (y - 1)) if beta else 1 - y)

    lower, upper = map(rounded, ends_in_floats(g, benchmark))
    text, room = f"exp:{beta}" if beta else "linear", F(3, 1000)
    turns(checker, text, benchmark, scale, lower - room, upper + room, room + F(1, 10**5))
    for pieces in (1, 2, 3, 7):  # coarse cuts lose much, and must gain nothing
        for ends in ((lower + F(1, 10**5), "0.99"), (0, upper - F(1, 10**5))):
            with pytest.raises(checker.Rejected, match="end is not established"):
                checker.check(certificate(text, benchmark, scale, *ends, pieces))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_chord_is_read_at_the_worse_bound_on_the_mean(checker, sign):
    piece = checker.Piece(F(0), F(1), F(1), F(2))
    found = checker.mean_gain(lambda height: sign * height, piece, F(5, 4), F(3, 2))
    assert found == min(sign * F(5, 4), sign * F(3, 2))
