"""Files of other formats, each named with a way to convert it."""

import re

_WORKBOOK = "save the sheet as CSV"
_UNPACK = "unpack it first"
_BY_PANDAS = "read it with pandas.{}, and write it with to_csv"
_BY_SCIPY = "in Python, read it with {} and pass matchproof.from_matrix a row for each arrival"
_BY_NETWORKX = (
    "in Python, read it with {}, and pass the graph and its arrivals to matchproof.from_graph"
)

_BINARY = {
    rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis": f"an OpenDocument workbook; {_WORKBOOK}",
    rb"PK\x03\x04.*?\.npy": f"a numpy or scipy archive; {_BY_SCIPY.format('load or load_npz')}",
    rb"PK\x03\x04.*?xl/": f"an Excel workbook; {_WORKBOOK}",
    rb"PK\x03\x04": f"a workbook or a zip archive; {_WORKBOOK}, or {_UNPACK}",
    rb"\xd0\xcf\x11\xe0": f"an Excel workbook; {_WORKBOOK}",
    rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf": f"compressed; {_UNPACK}",
    rb".{257}ustar[\0 ][0 ][0\0]": f"a tar archive; {_UNPACK}",
    rb"PAR1\x15": f"a Parquet file; {_BY_PANDAS.format('read_parquet')}",
    rb"ARROW1\0": f"an Arrow file; {_BY_PANDAS.format('read_feather')}",
    rb"SQLite format 3\0": "an SQLite database; export the table as CSV",
    rb"\x93NUMPY": f"a numpy array; {_BY_SCIPY.format('numpy.load')}",
    rb"MATLAB \d\.\d MAT": f"a MATLAB file; {_BY_SCIPY.format('scipy.io.loadmat')}",
    rb"\x89HDF": f"an HDF5 file; {_BY_SCIPY.format('h5py')}",
    rb"\x80[\x04\x05]\x95": "a Python pickle; write the data as CSV, or with matchproof.save",
    rb"%PDF-": "a PDF document",
    rb"\{\\rtf": "rich text; save it as plain text",
}
_GRAPHS = {
    r"\A\s*<.*<graphml|\A\s*<graphml": ("GraphML", "networkx.read_graphml"),
    r"\A\s*<.*<gexf|\A\s*<gexf": ("GEXF", "networkx.read_gexf"),
    r"^\s*graph\s*\[": ("GML", "networkx.read_gml"),
    r"^\s*(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{": ("Graphviz DOT", "networkx.nx_pydot.read_dot"),
    r"^\*vertices\s+\d": ("Pajek", "networkx.read_pajek"),
    r"^LEDA\.GRAPH": ("LEDA", "networkx.read_leda"),
    r"\A>>graph6<<": ("graph6", "networkx.read_graph6"),
    r"\A>>sparse6<<": ("sparse6", "networkx.read_sparse6"),
    r"\A\S+ \S+ \{(?:'|\}$)": ("networkx's edge list", "networkx.read_edgelist"),
    r"\A#[^\n]*\n# GMT ": ("networkx's adjacency list", "networkx.read_adjlist"),
    r'\A\s*\{.*"adjacency"\s*:': ("adjacency JSON", "networkx.adjacency_graph"),
    r'\A\s*\{.*"elements"\s*:': ("Cytoscape JSON", "networkx.cytoscape_graph"),
    r'\A\s*\{.*"(?:nodes|links)"\s*:': ("node-link JSON", "networkx.node_link_graph"),
}
_AS_EDGES = (
    "decide which side arrives, and write its edges as CSV under the header arrival,resource. "
    "If every vertex is to be on both sides, write an undirected edge once in each direction"
)
_TEXTS = {
    **{sign: f"a graph in {x}; {_BY_NETWORKX.format(by)}" for sign, (x, by) in _GRAPHS.items()},
    r"^p\s+(?:edge|col|sp|max|min|asn|mat)\s+\d": f"a graph in DIMACS; {_AS_EDGES}",
    r"\Adl\s+n[rcm]?\s*=": f"a graph in UCINET's DL; {_AS_EDGES}",
    r"^#\s*FromNodeId": f"a graph from SNAP; {_AS_EDGES}",
    r"^[rpi][sur][ae](?: +\d+){3}": f"in Harwell-Boeing; {_BY_SCIPY.format('scipy.io.hb_read')}",
    r"\A\s*<.*(?:<Workbook|office:document|<table)": f"a workbook or a web page; {_WORKBOOK}",
    r"\A\s*<(?:\?xml|!doctype|html)": f"XML or HTML; {_AS_EDGES}",
}
_START = 4_096


def binary_format(data: bytes) -> str | None:
    """Return what a file that is no text is, if its first bytes tell."""
    found = (what for sign, what in _BINARY.items() if re.match(sign, data[:_START], re.DOTALL))
    return next(found, None)


def text_format(text: str) -> str | None:
    """Return what a text that could not be read is, if its first lines tell."""
    flags = re.DOTALL | re.MULTILINE | re.IGNORECASE
    start = text.lstrip()[:_START]
    return next((what for sign, what in _TEXTS.items() if re.search(sign, start, flags)), None)
