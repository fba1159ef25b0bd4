import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof import (
    Instance,
    TooLarge,
    evaluate,
    family,
    load,
    match_chances,
    opt_policy,
    strategies,
    value,
)
from matchproof.algorithms import ALGORITHMS

small = {"max_resources": 3, "max_arrivals": 3}


@given(strategies.instances(**small), st.sampled_from(list(ALGORITHMS)))
def test_the_chances_of_the_matches_add_up_to_the_value(nu, algorithm):
    chances = match_chances(nu, algorithm)
    total = sum(q * nu.arrivals[t - 1][i] * nu.resources[i] for (t, i), q in chances.items())
    assert 0 in evaluate(nu, algorithm, None).algorithm - total


def played(nu, policy, bits, arrivals=(), used=()):
    """Return the policy's reward given the bits, having checked that each move is legal."""
    if policy is None:
        return 0
    t, name = policy.arrival, policy.resource
    assert t not in arrivals and name not in used
    p = nu.arrivals[t - 1][name] * int(bits[t - 1])
    won = nu.resources[name] + played(nu, policy.on_success, bits, (*arrivals, t), (*used, name))
    return p * won + (1 - p) * played(nu, policy.on_failure, bits, (*arrivals, t), used)


@given(
    strategies.instances(**small) | strategies.instances("time-correlated", **small), st.booleans()
)
def test_playing_the_policy_earns_opt(nu, in_order):
    policy, law = opt_policy(nu, in_order=in_order), nu.joint or {"1" * nu.m: 1}
    earned = sum(q * played(nu, policy, bits) for bits, q in law.items())
    assert (
        earned
        == value(nu, "opt-in-order" if in_order else "opt")
        == (policy.value if policy else 0)
    )


def test_a_large_instance_is_refused():
    with pytest.raises(TooLarge, match=r"at most 10 .* has 12"):
        opt_policy(family("triangle", 6))


def test_a_policy_has_no_match_that_must_fail(samples):
    assert "p = 0" not in repr(opt_policy(load(samples / "correlated.json")))


def test_a_policy_of_long_numbers_can_be_shown():
    policy = opt_policy(Instance({"a": 1}, [{"a": f"1/{10**3000 + k}"} for k in (1, 3)]))
    assert "digits" in repr(policy) and len(policy.as_json()["value"]) > 9_000
