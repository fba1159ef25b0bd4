import re
import shutil
from pathlib import Path

import pytest

from matchproof.base.locations import CERTIFICATES
from matchproof.claims import paper
from matchproof.claims.ledger import Entry, Evidence, Status
from matchproof.formats import save
from matchproof.model import Instance
from matchproof.model.families import random_square

EXAMPLES = Path(__file__).parents[2] / "examples" / "instances"
REFUTATION = CERTIFICATES / "lemma-3.1-for-opt.json"


@pytest.fixture
def report(tmp_path, monkeypatch, matchproof_cli):
    """Run the command in an empty folder; return its status, its output and the page's words."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status, out, err = matchproof_cli("report", *arguments)
        page = Path("report.html")
        text = page.read_text("utf-8") if page.exists() else ""
        return status, out + err, re.sub(r"(<[^>]*>)+", " ", text)

    return run


def test_an_instance_has_each_value_and_ratio(report):
    status, output, page = report(EXAMPLES / "three-matrix.csv")
    assert (status, output) == (0, "Wrote report.html.\n")
    assert "[3.915157982, 3.915157983] [0.844998125, 0.844998126]" in page
    for value in ("4019/1080", "95/24 3.958333333… 475/556", "139/30", "269/60"):
        assert value in page
    assert str(EXAMPLES) not in page
    assert "The ledger" not in page


def test_every_setting_and_no_ratio(report):
    save(Instance({"a": 1}, []), "empty.json")
    settings = [EXAMPLES / f"{name}.json" for name in ("correlated", "b-matching", "adwords")]
    status, _, page = report("empty.json", *settings)
    assert status == 0
    assert "undefined, as OPT is 0" in page
    assert "9/4" in page


def test_what_is_too_large_is_said_to_be_missing(report):
    save(random_square(40), "large.json")
    status, _, page = report("large.json", "--max-seconds", "0.1")
    assert status == 0
    assert "opt not computed" in page


def test_an_accepted_certificate_has_the_checkers_statement(report):
    status, _, page = report(REFUTATION)
    assert status == 0
    assert "accepted The reduction of Lemma 3.1 does not preserve" in re.sub(" +", " ", page)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda text: text.replace("15/4", "4"), "not exactly 4"),
        (lambda text: text[:90], "not JSON"),
    ],
)
def test_a_rejection_shows_and_exits_with_1(damage, reason, report):
    Path("mine.json").write_text(damage(REFUTATION.read_text()))
    status, output, page = report(REFUTATION, "mine.json")
    assert status == 1
    assert "mine.json is rejected" in output
    assert reason in output
    assert reason in page
    assert "Rejected:  mine.json" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["three.json", "absent.json"], "absent.json: cannot be read"),
        (["three.json", "--out", "three.json"], "end the name in .html"),
        (["--out", "absent/report.html"], "its folder does not exist"),
    ],
)
def test_bad_input_writes_nothing(arguments, message, report):
    shutil.copy(EXAMPLES / "three.json", ".")
    status, output, _ = report(*arguments)
    assert status == 2
    assert message in output
    assert [path.name for path in Path().iterdir()] == ["three.json"]


@pytest.mark.parametrize(("found", "expected"), [(Status.FAILED, 1), (Status.UNDECIDED, 3)])
def test_without_files_the_status_is_the_ledgers(found, expected, report, monkeypatch):
    broken = Entry("w-bounds", "Its line.", (Evidence(found, False, "no luck"),), ())
    monkeypatch.setattr(paper, "verify", lambda: [broken])
    status, output, page = report()
    assert status == expected
    assert f"{broken.id} is {found}" in output
    assert "no luck" in page
