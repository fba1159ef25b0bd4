"""Whoever follows the advice in a refusal gets the instance that was meant.

A bar stands for the end of a line.
"""

import re

import pandas
import pytest
import scipy.io

import matchproof
from matchproof import BadInput, Instance, from_matrix, loads

pytestmark = pytest.mark.filterwarnings("error")

NU = Instance({"a": 1, "b": 1}, [{"a": "1/2", "b": "3/10"}, {"a": 1}])
WEIGHTED = Instance({"a": 1, "b": "1/2"}, NU.arrivals)
NUMBERED = Instance({0: 1, 1: 1}, [{0: "1/2"}, {1: "3/10"}])
TRIANGLE = from_matrix([[0, 1, 1], [1, 0, 1], [1, 1, 0]], names=[1, 2, 3])
BOTH_WAYS = "arrival,resource|2,1|1,2|3,1|1,3|2,3|3,2"
MATRIX, EDGES = "arrival,a,b|1,0.5,0.3|2,1,", "arrival,resource,probability|1,a,0.5|1,b,0.3|2,a,1"

# The file, the advice, the file as advised, and what was meant.
CASES = [
    ("% sym unweighted|1 2|1 3|2 3", "two lines for each edge", BOTH_WAYS, TRIANGLE),
    ("p edge 3 3|e 1 2|e 1 3|e 2 3", "once in each direction", BOTH_WAYS, TRIANGLE),
    ("# FromNodeId\tToNodeId|1\t2|1\t3|2\t3", "once in each direction", BOTH_WAYS, TRIANGLE),
    (
        "% asym weighted|1 0 .5|2 1 .3",
        "and a line for each edge",
        "arrival,resource,probability|1,0,.5|2,1,.3",
        NUMBERED,
    ),
    (
        "% bip dynamic|1 1 +1 5|1 2 +1 6|1 1 -1 7",
        "each edge that exists",
        "% bip dynamic|1 2 +1 6",
        Instance({2: 1}, [{2: 1}]),
    ),
    (
        "% bip signed|1 1 -1|1 2 1",
        "remove the lines that are no edges",
        "% bip unweighted|1 2 1",
        Instance({2: 1}, [{2: 1}]),
    ),
    (
        "% bip weighted|1 2 5",
        "write '% bip unweighted'",
        "% bip unweighted|1 2 5",
        Instance({2: 1}, [{2: 1}]),
    ),
    (
        "% bip unweighted|% 2 1 2|1 2",
        "correct that number",
        "% bip unweighted|% 1 1 2|1 2",
        Instance({1: 1, 2: 1}, [{2: 1}]),
    ),
    (MATRIX + "|All,0.7,0.3", "remove it if it is one", MATRIX, NU),
    (EDGES.replace("probability", "ctr"), "name it for what it holds", EDGES, NU),
    ("arrival,a,b|2,1,|1,0.5,0.3", "put the arrivals in order", MATRIX, NU),
    ("a,b|0.5,0.3|1,0", "add a column named 'arrival'", "a,b,arrival|0.5,0.3,1|1,0,2", NU),
    ("resource,1,2|a,0.5,1|b,0.3,", "transpose", MATRIX, NU),
    (MATRIX + "|reward,1,0.5", "name it 'weight'", MATRIX + "|weight,1,0.5", WEIGHTED),
    (",p,p|shop,a,b|day,,|1,0.5,0.3|2,1,", "all lines above the first arrival", MATRIX, NU),
    (
        "user,item,score|1,0,.5|2,1,.3",
        "Name that column 'arrival'",
        "arrival,resource,probability|1,0,.5|2,1,.3",
        NUMBERED,
    ),
    ("arrival,a,b|1,1-Feb,0.3|2,1,", "type it again", MATRIX, NU),
    ("arrival,a,b|1,0,5,0,3|2,1,", "put semicolons", "arrival;a;b|1;0,5;0,3|2;1;", NU),
    (MATRIX + "NA", "for no edge write 0", MATRIX + "0", NU),
]


def read(text):
    return loads(text.replace("|", "\n"))


@pytest.mark.parametrize(("text", "advice", "mended", "meant"), CASES, ids=[x[0] for x in CASES])
def test_advice_on_a_file(text, advice, mended, meant):
    with pytest.raises(BadInput, match=advice):
        read(text)
    assert read(mended) == meant


@pytest.mark.parametrize(
    "text", ["% sym unweighted|1 2", "% bip dynamic|1 1 1|1 1 -1", "% asym dynamic|1 1 1|1 1 -1"]
)
def test_no_other_banner_is_advised_where_it_would_change_the_edges(text):
    with pytest.raises(BadInput) as refusal:
        read(text)
    assert "% bip" not in str(refusal.value)


def test_the_call_that_is_advised_for_matrix_market(tmp_path):
    path = tmp_path / "counts.mtx"
    path.write_text(
        "%%MatrixMarket matrix coordinate integer symmetric\n3 3 3\n2 1 5\n3 1 2\n3 2 1"
    )
    with pytest.raises(BadInput) as refusal:
        matchproof.load(path)
    call = re.search(r"use (matchproof.*)", str(refusal.value))[1]
    assert (
        eval(call, {"matchproof": matchproof, "scipy": scipy, "path": path}).edges == TRIANGLE.edges
    )


def test_advice_on_a_frame():
    frame = pandas.DataFrame({"user": [1, 2], "item": [0, 1], "score": [0.5, 0.3]})
    with pytest.raises(BadInput, match="load what to_csv writes"):
        from_matrix(frame)
    assert (
        loads(frame.set_axis(["arrival", "resource", "probability"], axis=1).to_csv()) == NUMBERED
    )
    with pytest.raises(BadInput, match="remove it if it is one") as refusal:
        from_matrix(frame.set_axis(["a", "b", "All"], axis=1) / 2)
    assert "to_numpy" not in str(refusal.value)  # that would keep the total
