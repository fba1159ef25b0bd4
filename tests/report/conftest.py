import json
from pathlib import Path

import pytest

from matchproof.claims import paper
from matchproof.report.given import given_page, read_given
from matchproof.report.paper import paper_page

ROOT = Path(__file__).parents[2]
QUICK = ("w-bounds", "theorem-3.5", "lemma-3.3-last-budget", "best-bound")


@pytest.fixture(scope="session")
def ledger():
    """A real run of a few claims: two proofs, a refutation and a record."""
    return paper.verify(QUICK)


@pytest.fixture(scope="session")
def page_on_the_paper(ledger):
    return paper_page(ledger)


@pytest.fixture(scope="session")
def hostile_names():
    return ["<script>alert(1)</script>", "$x_{", '"><img src=x onerror=alert(1)>', "</svg><!--"]


@pytest.fixture(scope="session")
def page_on_files(hostile_names, tmp_path_factory):
    instance = {
        "resources": dict.fromkeys(hostile_names, 1),
        "arrivals": [dict.fromkeys(hostile_names, "1/2")],
    }
    wide = instance | {"arrivals": [{name: "1/2"} for name in hostile_names] * 4}
    false = {"format": 1, "kind": "ratio-bound", "bound": 0.5, "instance": instance}
    contents = {
        "<b>graph&.json": instance,
        f"{'long' * 30}.json": wide,
        "false.json": false | {"note": "".join(hostile_names)},
        "key.json": false | {hostile_names[0]: 1},
    }
    folder = tmp_path_factory.mktemp("given")
    for name, content in contents.items():
        (folder / name).write_text(json.dumps(content))
    ladder = ROOT / "proofs" / "certificates" / "theorem-3.4.json"
    return given_page(read_given([*(folder / name for name in contents), ladder]), 10)
