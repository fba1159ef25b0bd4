"""Matrix Market and KONECT are read; other formats are named."""

import gzip
import io
import json
import zipfile

import networkx
import numpy
import pytest
import scipy.io
import scipy.sparse

from matchproof import BadInput, Instance, from_matrix
from matchproof.formats import loads
from matchproof.formats.instance_files import read

WIDE = [[0.5, 0.3, 0], [1, 0, 0]]
SYMMETRIC = [[0, 0.1, 1], [0.1, 1, 0], [1, 0, 0.25]]


@pytest.mark.parametrize(("cells", "symmetry"), [(WIDE, "general"), (SYMMETRIC, "symmetric")])
@pytest.mark.parametrize(
    ("layout", "field"),
    [
        *((numpy.array, field) for field in ("real", "integer")),
        *((scipy.sparse.coo_array, field) for field in ("real", "integer", "pattern")),
    ],
)
def test_every_form_of_matrix_market(cells, symmetry, layout, field):
    cells = cells if field == "real" else numpy.ceil(cells).astype(int)
    file = io.BytesIO()
    scipy.io.mmwrite(file, layout(cells), "a comment", field, precision=17, symmetry=symmetry)
    nu, note = read(file.getvalue(), "file")
    assert nu == from_matrix(cells)
    assert ("mirrored" in note) == (symmetry == "symmetric")


@pytest.mark.parametrize(
    ("form", "body", "cause"),
    [
        ("real general", "1 1 1\n1 1 1/3", "line 3: '1/3' is not a number"),
        ("real general", "1 1 1\n1 1 0,5", "line 3: '0,5' is not a number"),
        ("real general", "1 1 2\n1 1 0.5\n1 1 0.5", "stands twice, here and on line 3"),
        ("real general", "1 1 1\n0 0 1", "outside rows 1 to 1"),
        ("real general", "2 2 2\n1 1 1", "has 1 entries, but its sizes call for 2"),
        ("real symmetric", "2 2 2\n1 2 0.5\n2 1 0.5", "stands twice"),
        ("real skew-symmetric", "2 2 1\n2 1 0.5", "is negative"),
        ("integer general", "1 1 1\n1 1 5", "above 1; to take every entry for an edge"),
        ("integer general", "1 1 1\n1 1 0.5", "is no integer"),
        ("pattern general", "1 1 1\n1 1 0.5", "expected row, column, got"),
        ("complex general", "1 1 1\n1 1 1 0", "got 'complex'"),
    ],
)
def test_faulty_matrix_market(form, body, cause):
    with pytest.raises(BadInput, match=cause):
        loads(f"%%MatrixMarket matrix coordinate {form}\n{body}")


@pytest.mark.parametrize(
    ("text", "arrivals", "said"),
    [
        ("unweighted\n10\t1\n2\t2", [{2: 1}, {1: 1}], "left side"),
        ("unweighted\n% 2 3 2\n1 1 \n3 2 ", [{1: 1}, {}, {2: 1}], "left side"),
        ("positive\n1 2 1 900\n1 2 1 950\n1 1 1 99", [{1: 1, 2: 1}], "counts once"),
        ("positive\n1 1 7\n2 2 1", [{1: 1}, {2: 1}], "third column is ignored"),
        ("posweighted\n1 1 .5\n1 2 1", [{1: "1/2", 2: 1}], "holds the probabilities"),
    ],
)
def test_konect(text, arrivals, said):
    nu, note = read(f"% bip {text}", "file")
    assert nu == Instance({1: 1, 2: 1}, arrivals)
    assert said in note


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sym unweighted\n1 2", "not bipartite"),
        ("bip dynamic\n1 1 +1 5\n1 1 -1 6", "line 3: this dynamic network removes an edge"),
        ("bip weighted\n1 1 4", "line 2: the weight 4 is no probability; .* '% bip unweighted'"),
        ("bip unweighted\n% 3 2 2\n1 1", "states 3 edges, but 1 follow"),
        ("bip unweighted\n% 1 2 2\n1 3", "line 3: .* is outside"),
        ("bip unweighted\n1 a", "line 2: expected the numbers of two vertices"),
        ("bip weighted\n1 1 .5\n1 1 .5", "stands twice"),
    ],
)
def test_faulty_konect(text, cause):
    with pytest.raises(BadInput, match=cause):
        loads(f"% {text}")


GRAPH = networkx.Graph([(1, "a", {"probability": 0.5}), (2, "a", {"probability": 1.0})])


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "pajek", "edgelist", "adjlist"])
@pytest.mark.filterwarnings("ignore:Edge attribute")
def test_a_graph_format_is_named_with_its_reader(kind):
    file = io.BytesIO()
    getattr(networkx, f"write_{kind}")(GRAPH, file)
    with pytest.raises(BadInput, match=f"networkx.read_{kind}, .*from_graph"):
        loads(file.getvalue())


def test_other_formats_are_named_with_a_way_to_convert():
    workbook, array = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    numpy.save(array, WIDE)
    for data, advice in [
        (workbook.getvalue(), "Excel workbook; save the sheet as CSV"),
        (array.getvalue(), "numpy.load"),
        (gzip.compress(b"1 1"), "unpack it"),
        (json.dumps(networkx.node_link_data(GRAPH, edges="links")), "node_link_graph"),
        ("digraph g {\n1 -> a;\n}", "DOT"),
        ("c small\np edge 2 1\ne 1 2", "DIMACS"),
        ("# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n1\t0", "which side arrives"),
    ]:
        with pytest.raises(BadInput, match=advice):
            loads(data)
