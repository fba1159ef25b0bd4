"""Any bytes give an instance or a clear error, and what is written reads back the same."""

import csv
import io
import json
from fractions import Fraction
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from matchproof.errors import BadInput
from matchproof.formats import dumps, loads
from matchproof.formats.certificates import dumps_certificate, loads_certificate
from matchproof.model import Adwords, BMatching, Instance

SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parent / "format-1").iterdir())]
PIECES = [
    *'{}[]":,;\t\n\r\\/-+.%e01 \x1b\x9b\ufeff',
    *("arrival", "resource", "probability", "weight", "NaN", "null", "1e999", "\\ud800", "٣", "²"),
]
pieces = st.lists(st.sampled_from(PIECES), max_size=20).map("".join).map(str.encode)
probabilities = st.builds(Fraction, st.integers(0, 12), st.sampled_from([12, 16, 10**30]))
weights = st.builds(Fraction, st.integers(0, 10**20), st.integers(1, 7))
json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | st.sampled_from(PIECES),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("a"), inner),
    max_leaves=3,
)


@st.composite
def damaged_samples(draw):
    data = draw(st.sampled_from(SAMPLES))
    start = draw(st.integers(0, len(data)))
    end = start + draw(st.integers(0, 12))
    return data[:start] + draw(st.binary(max_size=2) | pieces) + data[end:]


@st.composite
def samples_with_a_wrong_value(draw):
    top = inner = json.loads(draw(st.sampled_from([x for x in SAMPLES if x.startswith(b"{")])))
    while True:
        key = draw(st.sampled_from(list(inner) if isinstance(inner, dict) else range(len(inner))))
        if not isinstance(inner[key], dict | list) or draw(st.booleans()):
            inner[key] = draw(json_values)
            return json.dumps(top).encode()
        inner = inner[key]


@st.composite
def instances(draw, names, settings=(Instance, BMatching, Adwords, "joint")):
    resources = draw(st.dictionaries(names, weights, min_size=1, max_size=4))
    rows = st.dictionaries(st.sampled_from(list(resources)), probabilities)
    arrivals = draw(st.lists(rows, min_size=1, max_size=4))
    setting = draw(st.sampled_from(settings))
    if setting is BMatching:
        budgets = {name: draw(st.integers(1, 3)) for name in resources}
        return BMatching(resources, [list(row) for row in arrivals], budgets)
    if setting == "joint":
        q, m = draw(probabilities), len(arrivals)
        return Instance(resources, arrivals, {"0" * m: q, "1" * m: 1 - q})
    return setting(resources, arrivals)


@settings(max_examples=1000)
@given(st.binary() | pieces | damaged_samples() | samples_with_a_wrong_value())
def test_any_bytes_are_read_or_clearly_refused(data):
    for read, write in ((loads, dumps), (loads_certificate, dumps_certificate)):
        try:
            found = read(data, "file")
        except BadInput as error:
            assert str(error).startswith("file: ")
            assert str(error).isprintable()
            assert len(str(error)) < 400
        else:
            assert read(write(found)) == found


@settings(max_examples=200)
@given(instances(st.text(min_size=1)), st.none() | st.text())
def test_writing_then_reading_gives_the_same_instance(nu, note):
    assert loads(dumps(nu, note).encode()) == nu


@settings(max_examples=200)
@given(
    instances(st.text('abЖ資,;\t"01.\n', max_size=4).map("<{}>".format), [Instance]),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-16"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_a_csv_writer_saves_reads_back(nu, delimiter, encoding, quoting):
    arrivals = list(enumerate(nu.arrivals))
    matrix = [["", *nu.names], ["weight", *nu.resources.values()]]
    matrix += [[t, *(row.get(name) for name in nu.names)] for t, row in arrivals]
    edges = [["arrival", "resource", "probability", "weight"]]
    edges += [
        [t, k, row.get(k, 0), r] for t, row in arrivals[::-1] for k, r in nu.resources.items()
    ]
    for rows in (matrix, edges):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
        assert loads(text.getvalue().encode(encoding)) == nu
