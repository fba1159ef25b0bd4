"""Whatever a file holds, the checker answers with a statement or with a reason."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

INSTANCE = (
    '{"format": 1, "kind": "ratio-bound", "bound": 1, "note": "[[[[[[[[[\\"[[[[[[[[[", '
    '"instance": {"resources": {"a": 3, "b": 2}, "arrivals": [{"a": "1/2", "b": 0.3}, {"a": 1}]}}'
)
LADDER = (
    '{"format": 1, "kind": "ratio-bound", "bound": 0.9, "command": "x", "n": 1e6, "p": 1e-20, '
    '"ladder": {"weights": [1, 2], "shares": ["1/4", "3/4"], "bids": [2, 1]}}'
)
REFUTATION = (
    '{"format": 1, "kind": "refutation", "claim": "lemma-3.3-last-budget", "total": 0.75, '
    '"instance": {"format": 1, "note": "", "resources": {"a": 1}, "arrivals": [{"a": 0.5}]}}'
)
ONLINE = (
    '{"format": 1, "kind": "online-bound", "bound": "3/4", "benchmark": "lp", '
    '"resources": {"a": 2, "b": 2, "c": 3}, "shuffled": [["a", "b"]], "instances": [{"chance": 1, '
    '"arrivals": [{"a": 1, "b": 1}, {"a": 1.0}], "shares": [{"b": 1}, {"a": "1"}]}]}'
)
GUARANTEE = (
    '{"format": 1, "kind": "guarantee", "perturbation": "exp:1", "benchmark": "lp", '
    '"scale": 1, "cuts": [0.25, 0.5, 0.75], "lower": 0.3, "upper": 0.6}'
)
STEPS = (
    '{"format": 1, "kind": "ratio-bound", "bound": 1, "perturbation": "steps:2@1/3,0@2/3", '
    '"instance": {"resources": {"a": 3, "b": 2}, "arrivals": [{"a": 1, "b": 0.3}, {"a": 1}]}}'
)
VALID = [INSTANCE, LADDER, REFUTATION, ONLINE, GUARANTEE, STEPS]
VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, -1, 0.5, 1e-120, 1e120, "1/0", "1/3", "", "\x1b[2J\ud800"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("abn"), inner),
    max_leaves=3,
)


@pytest.mark.parametrize("text", [*VALID, "\ufeff" + INSTANCE])
def test_the_samples_are_accepted(checker, text):
    assert checker.check(text.encode()).endswith(".")


def test_a_decimal_is_read_exactly(checker):
    tenth = REFUTATION.replace("0.5", "1e-1")
    assert "19/100" in checker.check(tenth.replace("0.75", "0.19").encode())
    with pytest.raises(checker.Rejected, match="not exactly"):
        checker.check(tenth.replace("0.75", "0.190000000000000000000001").encode())


@pytest.mark.parametrize(
    ("text", "old", "new", "reason"),
    [
        (INSTANCE, '"format": 1', '"format": 2, "new": 0', "has format 2; this checker reads"),
        (INSTANCE, '"format": 1', '"format": true', "has format True"),
        (INSTANCE, '"format": 1', '"format": "1"', "has format '1'"),
        (INSTANCE, '"format": 1,', "", "lacks the key 'format'"),
        (INSTANCE, "ratio-bound", "bound", "the kind 'bound' is not one"),
        (INSTANCE, '"bound": 1', '"bound": 1, "bound": 0', "the key 'bound' appears twice"),
        (INSTANCE, '"b": 0.3', '"\\u0061": 0.3', "the key 'a' appears twice"),
        (INSTANCE, '"bound": 1', '"bund": 1', "has the key 'bund'"),
        (INSTANCE, '"bound": 1', '"bound": 1, "n": 1', "has the key 'n'"),
        (INSTANCE, '"bound": 1', '"bound": NaN', "bound is NaN, not a number"),
        (INSTANCE, '"bound": 1', '"bound": Infinity', "bound is Infinity, not a number"),
        (INSTANCE, '"bound": 1', '"bound": true', "bound is True, not a number"),
        (INSTANCE, '"bound": 1', '"bound": "1/0"', "bound is '1/0', not a number"),
        (INSTANCE, '"bound": 1', '"bound": "1\\n"', r"bound is '1\n', not a number"),
        (INSTANCE, '"bound": 1', '"bound": "\\u0661"', r"bound is '\u0661', not a number"),
        (INSTANCE, '"bound": 1', '"bound": 1e999999999', "exponent beyond 120"),
        (INSTANCE, '"bound": 1', '"bound": 1e-121', "exponent beyond 120"),
        (INSTANCE, '"bound": 1', '"bound": ' + "9" * 121, "longer than 120 characters"),
        (INSTANCE, '"a": 3', '"a": -3', "the weight of 'a' is -3, below 0"),
        (INSTANCE, "0.3", "1.2", "the probability of 'b' at arrival 1 is 1.2, above 1"),
        (INSTANCE, '{"a": 1}', '{"\\u001b[2J": 1}', r"2 names the unknown resource '\x1b[2J'"),
        (INSTANCE, '{"a": 1}', '["a"]', "arrival 2 must be an object"),
        (INSTANCE, '{"a": 1}', "{}," * 299 + "{}", "too large: 303 vertices"),
        (INSTANCE, '"resources"', '"joint": {}, "resources"', "rewards only) has the key 'joint'"),
        (INSTANCE, '"resources"', '"format": 2, "resources"', "has format 2"),
        (LADDER, '"x"', "3", "the command of the certificate must be text"),
        (LADDER, '"n": 1e6,', "", "lacks the key 'n'"),
        (LADDER, '"n"', '"instance": {}, "n"', "has the key 'instance'"),
        (LADDER, "1e6", "1000002", "a whole number"),
        (LADDER, "1e6", "0", "n must be above 0"),
        (LADDER, "[2, 1]", "[2, 1, 1]", "a whole number"),
        (LADDER, "1e-20", "0", "p must be above 0"),
        (LADDER, "1e-20", "0.6", "p times the first bid at most 1"),
        (LADDER, "[2, 1]", "[1, 2]", "the bids must not rise"),
        (LADDER, "[2, 1]", "[2, -1]", "entry 2 of bids is -1, below 0"),
        (LADDER, "[2, 1]", "[]", "bids must be a list of 1 to 10000 numbers"),
        (LADDER, "[2, 1]", str([1] * 10_001), "bids must be a list of 1 to 10000 numbers"),
        (LADDER, "3/4", "1/2", "the shares do not sum to 1"),
        (LADDER, "[1, 2]", "[1]", "weights and shares differ in length"),
        (LADDER, '"n"', '"benchmark": "lp", "n"', "has the key 'benchmark'"),
        (ONLINE, '"bound":', '"instance": {}, "bound":', "has the key 'instance'"),
        (ONLINE, '"benchmark": "lp",', "", "lacks the key 'benchmark'"),
        (ONLINE, '"lp"', '"none"', "the benchmark 'none' is not one of opt, opt-in-order,"),
        (ONLINE, '"lp"', '["lp"]', "the benchmark ['lp'] is not one of"),
        (ONLINE, '"lp"', '"opt"', "instance 1 has the key 'shares'"),
        (ONLINE, "3/4", "0.7499", "0.7499 is not established: the best online algorithm earns"),
        (ONLINE, "3/4", "1" * 4001, "longer than 4000 characters"),
        (ONLINE, "1.0", "1." + "0" * 119, "longer than 120 characters"),
        (ONLINE, "1.0", "1.5", "the probability of 'a' at arrival 2 of instance 1 is 1.5, above 1"),
        (ONLINE, '{"a": 2, "b": 2, "c": 3}', "{}", "there must be 1 to 300 resources"),
        (ONLINE, '[["a", "b"]]', '["a", "b"]', "shuffled must be a list of lists of names"),
        (ONLINE, '"b"]]', '"d"]]', "shuffled has 'd', not the name of a resource"),
        (ONLINE, '"b"]]', '["b"]]]', "shuffled has ['b'], not the name of a resource"),
        (ONLINE, '"b"]]', '"b", "a"]]', "shuffled has 'a' twice"),
        (ONLINE, '"b"]]', '"b"], ["b"]]', "shuffled has 'b' twice"),
        (ONLINE, '"b"]]', '"b", "c"]]', "shuffled has 'c' with 'a', of another weight"),
        (ONLINE, '"shuffled": [["a", "b"]],', "", "earns about 1.0000000 times"),
        (ONLINE, ONLINE[ONLINE.index('[{"ch') : -1], "[]", "instances must be a list of one or"),
        (ONLINE, '"instances": [', '"instances": [3, ', "instance 1 must be an object"),
        (ONLINE, '"chance": 1', '"chance": 0.999', "the chances do not sum to 1"),
        (ONLINE, '"chance": 1', '"chance": -1', "the chance of instance 1 is -1, below 0"),
        (ONLINE, '"chance": 1', '"chance": 1, "joint": {}', "instance 1 has the key 'joint'"),
        (ONLINE, ', "shares": [{"b": 1}, {"a": "1"}]', "", "instance 1 lacks the key 'shares'"),
        (ONLINE, '[{"b": 1}, {"a": "1"}]', "{}", "shares of instance 1 must be a list"),
        (ONLINE, ', {"a": "1"}', "", "the shares and the arrivals of instance 1 differ in length"),
        (ONLINE, '{"b": 1}', '{"d": 1}', "arrival 1 of instance 1 names the unknown resource 'd'"),
        (ONLINE, '{"b": 1}', '{"b": -1}', "share of 'b' at arrival 1 of instance 1 is -1, below"),
        (ONLINE, '{"b": 1}', '{"b": 1, "c": 1e-99}', "arrival 1 of instance 1 sum to more than 1"),
        (ONLINE, '{"b": 1}', '{"a": 1e-99}', "sums to more than 1 at 'a' of instance 1"),
        (ONLINE, '{"b": 1}', '{"c": 1}', "earns more than 1 times the value found for the LP"),
        (ONLINE, '{"b": 1}, {"a": "1"}', "{}, {}", "the value found for the LP is 0"),
        (ONLINE, '"bound":', '"perturbation": "linear", "bound":', "has the key 'perturbation'"),
        (GUARANTEE, '"lp"', '"omniscient"', "the benchmark 'omniscient' is not opt or lp"),
        (GUARANTEE, '"perturbation": "exp:1",', "", "the perturbation None is not a built-in"),
        (GUARANTEE, "exp:1", "cosine", "the perturbation 'cosine' is not a built-in one"),
        (GUARANTEE, "exp:1", "exp:0", "BETA is below 1e-6"),
        (GUARANTEE, "exp:1", "exp:21", "BETA is '21', above 20"),
        (GUARANTEE, "exp:1", "squares", "has the key 'cuts'"),
        (GUARANTEE, '"cuts": [0.25, 0.5, 0.75],', "", "lacks the key 'cuts'"),
        (GUARANTEE, "0.25, 0.5", "0.5, 0.25, 0.5", "the cuts must rise"),
        (GUARANTEE, "0.75", "1e99", "the cuts must rise, and lie strictly between 0 and 1"),
        (GUARANTEE, '"scale": 1', '"scale": 0', "scale must be above 0"),
        (GUARANTEE, '"scale": 1', '"scale": 1.582', "scale times g(0) is not shown to be at most"),
        (GUARANTEE, "0.6", "1", "upper between 0 and 1"),
        (STEPS, "2@1/3", "2@1/4", "lengths must be above 0 and sum to 1"),
        (STEPS, "2@1/3", "3@0,2@1/3", "lengths must be above 0 and sum to 1"),
        (STEPS, "2@1/3", "2", "entry 1 of the steps' lengths is '', not a number"),
        (STEPS, "0@", "3@", "the steps must not rise"),
        (STEPS, "0@", "-1@", "entry 2 of the steps is '-1', below 0"),
        (STEPS, "2@", "0@", "the perturbation is 0 everywhere"),
        (STEPS, '"a": 3, "b": 2', '"b": 2, "a": 3', "the long shot must be listed last"),
        (STEPS, '"a": 3', '"a": 0', "a weight of 0 ties with a step of 0"),
        (STEPS, '{"a": 1}', '{"a": 0.5}', "not a ladder, which it must be"),
    ],
    ids=lambda value: "" if value in VALID else value[:30],
)
def test_a_fault_is_named(checker, text, old, new, reason):
    assert text.count(old) == 1
    with pytest.raises(checker.Rejected, match=re.escape(reason)):
        checker.check(text.replace(old, new).encode())


@pytest.mark.parametrize(
    "text", VALID, ids=["instance", "ladder", "refutation", "online", "guarantee", "steps"]
)
def test_every_truncation_is_rejected(checker, text):
    for end in range(len(text)):
        with pytest.raises(checker.Rejected, match="not JSON"):
            checker.check(text[:end].encode())


@settings(max_examples=200)
@given(data=st.binary() | st.text('{}[]":,\\1e-. ').map(str.encode))
def test_arbitrary_bytes_are_rejected(checker, data):
    with pytest.raises(checker.Rejected) as rejection:
        checker.check(data)
    assert re.fullmatch(r"[ -~]+", str(rejection.value))


def places(value):
    """Yield (container, key) for everything inside a JSON value."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


@settings(max_examples=300)
@given(text=st.sampled_from(VALID), data=st.data())
def test_a_changed_structure_gives_a_statement_or_a_reason(checker, text, data):
    certificate = json.loads(text)
    inside = list(places(certificate))
    container, key = inside[data.draw(st.integers(0, len(inside) - 1))]
    if data.draw(st.integers(0, 4)):
        container[key] = data.draw(VALUES)
    else:
        del container[key]
    try:
        answer = checker.check(json.dumps(certificate).encode())
    except checker.Rejected as reason:
        answer = str(reason)
    assert re.fullmatch(r"[ -~]{1,400}", answer)
