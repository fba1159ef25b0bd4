"""Messages and displays, as a researcher meets them."""

import re
from fractions import Fraction

import pytest
import sympy
from IPython.core.formatters import DisplayFormatter

from matchproof import (
    BadInput,
    Instance,
    TooLarge,
    estimate,
    evaluate,
    family,
    from_matrix,
    ratio,
    save,
    value,
)

NU = family("random", 3, seed=1)


def test_a_star_import_brings_every_public_name():
    names = {}
    exec("from matchproof import *", names)
    assert names["strategies"].instances and names["loads"]("arrival,a\n1,1").n == 1


@pytest.mark.parametrize(
    "function",
    [
        lambda nu: sum(nu.resources.values()),
        lambda nu: nu.m,
        lambda nu: value(nu, "lp"),
        lambda _: 3,
    ],
)
def test_a_benchmark_in_an_algorithms_place_is_told_where_it_goes(function):
    with pytest.raises(BadInput, match=r"gets a View .* ratio\(instance, benchmark=function\)"):
        value(NU, function)
    assert ratio(NU, "greedy", benchmark=function) == value(NU, "greedy") / sympy.S(function(NU))


@pytest.mark.parametrize(
    ("name", "text", "command"),
    [
        ("worst.json", None, "is an instance, not a certificate; use it with `matchproof eval "),
        ("nu.csv", "arrival,a\n1,1", "is an instance"),
        ("best.json", '{"format": 1, "kind": "online-algorithm"}', "--algorithm"),
        ("run.checkpoint", '{"format": 1, "kind": "search-checkpoint"}', "--checkpoint"),
    ],
)
def test_check_names_the_command_that_a_file_is_for(name, text, command, matchproof_cli, tmp_path):
    save(NU, tmp_path / name)
    if text:
        (tmp_path / name).write_text(text)
    run = matchproof_cli("check", tmp_path / name)
    assert (run.status, run.out) == (2, "") and command in run.err


def shown(thing):
    forms = DisplayFormatter().format(thing, include=["text/plain", "text/latex"])[0]
    return [repr(thing), *forms.values()]


def test_a_large_instance_is_shown_in_short_and_printed_in_full():
    for nu in (family("hard", 32), Instance({"a": 10**2000}, [])):
        assert all(len(text) < 300 and "print() shows all" in text for text in shown(nu))
        assert eval(str(nu)) == nu
    assert eval(repr(NU)) == NU


def test_a_long_fraction_is_shown_in_short_and_printed_in_full():
    long = value(from_matrix([["1/7"]] * 800), "opt")
    assert all(len(text) < 100 and "print() shows all" in text for text in shown(long))
    assert Fraction(str(long)) == 1 - Fraction(6, 7) ** 800
    assert shown(value(from_matrix([["1/7"]]), "opt")) == shown(sympy.Rational(1, 7))


@pytest.mark.parametrize(
    "nu", [NU, family("hard", 32), family("triangle", 60)], ids=["small", "ladder", "sure"]
)
@pytest.mark.parametrize("against", ["opt", "lp"])
def test_an_estimate_has_opt_itself_where_that_is_quick(nu, against):
    found = estimate(nu, "greedy", against, samples=10)
    assert found.opt_lower == value(nu, "opt") == found.opt_upper
    assert "feasible policy" not in str(found)


def test_an_estimate_against_opt_in_order_bounds_both():
    nu = Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}, {"a": "1/2"}, {"b": "1/2"}])
    found = estimate(nu, "greedy", "opt-in-order", samples=10)
    assert found.opt_lower == found.benchmark.exact == value(nu, "opt-in-order")
    assert found.opt_lower < value(nu, "opt") <= found.opt_upper


@pytest.mark.parametrize(
    ("n", "asked", "cause", "quick", "instead"),
    [
        (
            9,
            {},
            "the seeds of 9 resources",
            "another algorithm, (ranking|greedy)",
            {"algorithm": "greedy"},
        ),
        (
            3,
            {"width": "1e-1000", "max_seconds": 0.3},
            "`width` asks",
            "a `width` of 1e-6",
            {"width": "1e-6"},
        ),
        (
            9,
            {"algorithm": "ranking", "order": "random"},
            "orders of 9 arrivals",
            "the given `order`",
            {"order": "given"},
        ),
        (
            30,
            {"algorithm": "opt"},
            "each subset of the 30 resources",
            "`benchmark` lp",
            {"algorithm": "lp"},
        ),
    ],
)
def test_a_refusal_names_the_cause_and_what_is_quick(n, asked, cause, quick, instead):
    nu = family("random", n, seed=0)
    with pytest.raises(TooLarge, match=f"large because .*{cause}") as refusal:
        value(nu, **asked)
    assert re.search(f"under a second is .*{quick}", str(refusal.value))
    assert value(nu, **asked | instead) > 0


def test_the_half_of_a_ratio_that_is_refused_is_the_one_explained(matchproof_cli, tmp_path):
    nu = from_matrix([[f"{(t * i) % 7 + 1}/{10**20 + 1}" for i in range(40)] for t in range(1, 41)])
    with pytest.raises(TooLarge, match=r"(?s)^opt on .*still free.*up to 20 digits"):
        evaluate(nu, lambda view: None)
    save(family("random", 9), tmp_path / "nu.json")
    assert "the seeds of 9 resources" in matchproof_cli("eval", tmp_path / "nu.json").err
