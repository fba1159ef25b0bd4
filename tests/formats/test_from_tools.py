"""Files as pandas, R, numpy, spreadsheets and collections of graphs write them."""

from pathlib import Path

import networkx
import pandas
import pytest
import scipy.io
from sympy import Rational

from matchproof import from_graph, from_matrix, load, ratio, value
from matchproof.formats import loads

FILES = Path(__file__).parent / "from-tools"

READ = {
    "exponent-label.csv": ("algorithm", "1"),
    "pandas-index.csv": ("algorithm", "3"),
    "savetxt-edges.csv": ("algorithm", "5/4"),
    "small.mtx": ("benchmark", "13/10"),
    "konect.txt": ("benchmark", "2"),
    "spaces.txt": ("benchmark", "13/10"),
    "savetxt-noise.csv": ("algorithm", "1"),
    "zero-one-column.csv": ("algorithm", "3/2"),
    "budget-hotel.csv": ("algorithm", "111/100"),
    "digit-in-name.csv": ("algorithm", "37/100"),
    "labels-last.csv": ("algorithm", "1"),
}
WARNED = {
    "tiers.csv": ("9/5", "line 1: resource 'gold' is the sum"),
    "numbered-names-unsorted.csv": ("3/2", "line 3: arrival 't9' stands below 't10'"),
    "timestamps-unsorted.csv": ("3/2", "line 3: arrival '2024-03-01T09:05:00' stands below"),
    "decimal-times-unsorted.csv": ("3/2", "line 3: arrival '0.5' stands below '2.5'"),
}
# The place, the cause and the way out.
REFUSED = {
    "pivot-margins.csv": ["line 4", "arrival 'All' is named like", "resource 'All'", "remove"],
    "pivot-grand-total.csv": ["line 5", "arrival 'Grand Total' is named like a total", "remove"],
    "savetxt-matrix.csv": ["line 1", "whether 'a' is a resource", "a column named 'arrival'"],
    "commented-row.csv": ["line 4", "may be a comment", "remove the line"],
    "reward-row.csv": ["line 2", "'reward' is named like weights", "name it 'weight'"],
    "resource-float-label.csv": ["line 3", "spelt '1.0' and '1'", "spell them alike"],
    "resource-na.csv": ["line 3", "'NA', a missing value", "fill it in"],
    "edge-list-as-matrix.csv": ["line 1", "list of edges", "columns 'arrival' and 'resource'"],
    "r-matrix-na.csv": ["line 3", "'NA'", "for no edge write 0", "an empty cell"],
    "source-target.csv": ["line 1", "Which side arrives?", "Name that column 'arrival'"],
    "margins-of-records.csv": ["line 4: arrival 'All'", "line 1: resource 'All'", "remove"],
    "margins-melted.csv": ["line 4: resource 'All'", "named like a total", "remove"],
    "two-level-header.csv": ["line 1", "several lines", "replace all lines"],
    "default.graphml": ["GraphML", "networkx.read_graphml", "from_graph"],
}


def test_every_file_is_tried():
    assert {path.name for path in FILES.iterdir()} == {*READ, *WARNED, *REFUSED}


@pytest.mark.parametrize("name", READ)
def test_a_file_is_read(matchproof_cli, name):
    side, right = READ[name]
    run = matchproof_cli("eval", FILES / name, "--algorithm", "greedy", "--json")
    assert (run.status, run.json[side]["exact"]) == (0, right)
    assert "warning" not in run.err


@pytest.mark.parametrize("name", WARNED)
def test_a_file_is_read_with_a_warning(matchproof_cli, name):
    right, doubt = WARNED[name]
    run = matchproof_cli("eval", FILES / name, "--algorithm", "greedy", "--json")
    assert (run.status, run.json["algorithm"]["exact"]) == (0, right)
    assert f"warning: {doubt}" in run.err


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused(matchproof_cli, name):
    run = matchproof_cli("eval", FILES / name, "--algorithm", "greedy")
    assert (run.status, run.out) == (2, "")
    assert [part for part in [name, *REFUSED[name]] if part not in run.err] == []
    assert "did you mean" not in run.err


@pytest.mark.parametrize(
    ("name", "right"), [("pivot-margins.csv", "10/13"), ("pivot-grand-total.csv", "55/58")]
)
def test_a_pivot_table_without_its_totals(name, right):
    *lines, _ = (FILES / name).read_text().splitlines()
    nu = loads("\n".join(line.rpartition(",")[0] for line in lines))
    assert ratio(nu, "greedy") == Rational(right)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("small.mtx", "the rows arrive"),
        ("konect.txt", "(first column) arrives"),
        ("digit-in-name.csv", "2 resources ('a' to 'b'), 2 arrivals ('shoes' to '4k monitor')"),
        ("exponent-label.csv", "edge list: 2 resources ('a' to 'b'), 2 arrivals ('1e3' to '1001')"),
    ],
)
def test_the_output_says_what_was_read(matchproof_cli, name, said):
    assert said in matchproof_cli("eval", FILES / name).out
    assert said in matchproof_cli("eval", FILES / name, "--json").err


def test_a_frame_keeps_its_labels():
    frame = pandas.DataFrame([[0.5, 0.3], [1, 0]], columns=["a", "b"])
    assert value(from_matrix(frame, pandas.Series({"b": 2, "a": 3})), "opt") == Rational(18, 5)
    assert from_matrix(frame[["b", "a"]]).names == ("b", "a")


def test_a_graph_keeps_its_default_probability():
    graph = networkx.read_graphml(FILES / "default.graphml")
    assert value(from_graph(graph, ["t1"]), "opt") == Rational(1, 2)


def test_scipy_reads_the_same_matrix():
    assert from_matrix(scipy.io.mmread(FILES / "small.mtx", spmatrix=False)) == load(
        FILES / "small.mtx"
    )
