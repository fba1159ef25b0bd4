import json
from decimal import Decimal

import pytest
from flint import fmpq

from matchproof.errors import BadInput
from matchproof.formats import dumps, from_object, load, loads, read_json, save, to_object
from matchproof.model import Instance


def file(weight="1", edges='"a": 1', rest=""):
    return f'{{"resources": {{"a": {weight}}}, "arrivals": [{{}}, {{{edges}}}]{rest}}}'


REFUSED = [
    (file(edges='"a": 1.2'), "arrival 2, resource 'a': the probability 1.2 is above 1"),
    (file(edges='"a": 1.00000000000000000001'), "1.00000000000000000001 is above 1"),
    (file(weight="-3e0"), "resource 'a': the weight -3e0 is negative"),
    (file(weight="NaN"), "'resources', 'a': 'NaN' is not a finite number"),
    (file(edges='"a": -Infinity'), "'arrivals', item 2, 'a': '-Infinity' is not a finite"),
    (file(weight='"1/0"'), "resource 'a': '1/0' divides by zero"),
    (file(weight="true"), "resource 'a': expected a number, got True"),
    (file(weight="\"__import__('os')\""), "is not a finite number"),
    (file(edges='"z": 1'), "arrival 2: unknown resource 'z'"),
    (file(edges='"a": 1, "a": 0.5'), "item 2: the key 'a' stands twice, with 1 and with 0.5"),
    (file(rest=', "arrivals": []'), "at the top level: the key 'arrivals' stands twice"),
    (file(rest=', "jiont": {}'), "unknown key 'jiont'; did you mean 'joint'?"),
    (file(rest=', "format": 2, "new": 1'), "format 2 is newer than this release"),
    (file(rest=', "format": 0'), "format 0 is unknown"),
    (file(rest=', "note": 3'), "note: expected text"),
    (file(rest=', "setting": "AdWords"'), "did you mean 'adwords'?"),
    (file(rest=', "setting": "adwords"'), "unknown key 'resources'"),
    (file(rest=', "setting": "b-matching"'), "the key 'budgets' is missing"),
    (file(rest=', "budgets": {"a": 2}'), "'budgets' needs \"setting\""),
    (file(rest=', "joint": {"11": "1/3", "00": "1/3"}'), "sum to 2/3"),
    (file(rest=', "joint": {"1": 1}'), "key '1': has length 1, but there are 2 arrivals"),
    ('{"resources": {}}', "the key 'arrivals' is missing"),
    ("[{}]", "expected an instance, which is an object"),
    (file(weight="1/3"), 'write a fraction in quotes, as in "1/3"'),
    (file(rest=",\n"), "line 2, column 1: not valid JSON"),
    (file()[:-3], "the file is cut short"),
    (f"// mine\n{file()}", "JSON has no comments"),
    (file().replace('"', "'"), "straight double quotes"),
    ('{"kind": "ratio-bound", "ladder": {}}', "a certificate without an 'instance'"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_fault_is_named_with_its_file_place_and_value(text, message):
    with pytest.raises(BadInput) as refusal:
        loads(text, "mine.json")
    assert str(refusal.value).startswith("mine.json: ")
    assert message in str(refusal.value)


@pytest.mark.parametrize("typed", ["0.25", "2.5e-1", "25E-2", '"1/4"', '"25%"', '" 0.25 "'])
def test_every_spelling_of_a_number(typed):
    assert loads(file(weight=typed)).r == (fmpq(1, 4),)


def test_decimals_are_exact():
    nu = loads(file("0.1000000000000000000000001", rest=', "joint": {"11": 0.06, "00": 0.94}'))
    assert nu.r == (fmpq(10**24 + 1, 10**25),)
    assert nu.law == {(1, 1): fmpq(3, 50), (0, 0): fmpq(47, 50)}


def test_no_arrivals_and_no_resources_are_valid():
    assert loads('{"resources": {"a": 0}, "arrivals": []}') == Instance({"a": 0}, [])
    assert loads('{"resources": {}, "arrivals": [{}]}') == Instance({}, [{}])


def test_a_certificate_stands_for_its_instance():
    assert loads(f'{{"kind": "ratio-bound", "bound": 1, "instance": {file()}}}') == loads(file())


def test_a_written_file_has_a_line_for_each_arrival(tmp_path):
    nu = Instance({"ä": 3, "b": 10**20}, [{"ä": 0.5, "b": 1}, {}])
    save(nu, tmp_path / "nu.json", note="mine")
    assert (tmp_path / "nu.json").read_text("utf-8").splitlines() == [
        "{",
        '  "format": 1,',
        '  "note": "mine",',
        '  "resources": {"ä": 3, "b": "100000000000000000000"},',
        '  "arrivals": [',
        '    {"ä": "1/2", "b": 1},',
        "    {}",
        "  ]",
        "}",
    ]
    assert load(tmp_path / "nu.json") == nu == from_object(json.loads(json.dumps(to_object(nu))))


def test_written_names_cannot_steer_a_terminal():
    nu = Instance({"\x1b[2J\x9b\u202e\u2028\U000e0001": 1}, [])
    assert dumps(nu).isascii()
    assert loads(dumps(nu)) == nu


def test_what_could_not_be_read_back_is_not_written():
    with pytest.raises(BadInput, match=r"cannot store .* 4,000 digits"):
        dumps(Instance({"a": fmpq(1, 3) ** 10_000}, []))


def test_other_stored_files_get_integers_and_decimals(tmp_path):
    (tmp_path / "state").write_text('{"done": 3, "seconds": [0.1]}')
    found = read_json(tmp_path / "state")
    assert found == {"done": 3, "seconds": [Decimal("0.1")]}
    assert type(found["done"]) is int
