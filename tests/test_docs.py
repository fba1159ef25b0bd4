"""The manual's commands and examples run, its links work, and its ledger is the real one."""

import doctest
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from sympy import Rational

from matchproof import Claim, guarantee
from matchproof.claims import paper
from matchproof.claims.catalogue import ids
from matchproof.claims.ledger import Status
from matchproof.evidence.coq import receipt
from matchproof.notation import OPT, Greedy, for_all, general

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FILE_NAME = re.compile(r"# (\w+\.py)\n")


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def having(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def shell(tmp_path):
    for folder in ("examples", "proofs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def run(command):
        return subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            cwd=tmp_path,
            env=os.environ | {"PATH": path, "COLUMNS": "100"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    return run


@having("console")
def test_commands_print_what_is_shown(page, shell, tmp_path):
    for code in blocks(page, "python"):
        if named := FILE_NAME.match(code):
            (tmp_path / named[1]).write_text(code, encoding="utf-8")
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        done = shell(command)
        status = re.search(r"# exits with (\d)$", command)
        assert done.returncode == (int(status[1]) if status else 0), f"{command}\n{done.stdout}"
        rest = " ".join(done.stdout.split())
        for piece in re.split(r"\.\.\.|\n", shown):
            if wanted := " ".join(piece.split()):
                _, found, rest = rest.partition(wanted)
                assert found, f"{command} does not print {wanted!r}:\n{done.stdout}"


def script(page):
    """The page's Python, without the files that its commands run."""
    return "\n".join(code for code in blocks(page, "python") if not FILE_NAME.match(code))


@pytest.mark.parametrize("page", [page for page in PAGES if script(page)], ids=lambda p: p.name)
def test_scripts_run(page, shell, tmp_path):
    code = script(page)
    (tmp_path / "test_page.py").write_text(code, encoding="utf-8")
    done = shell("pytest test_page.py" if "\ntest_" in code else "python test_page.py")
    assert done.returncode == 0, done.stdout


@having("pycon")
def test_sessions_give_what_is_shown(page):
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
    assert result.attempted > 0 and result.failed == 0


@pytest.mark.coq
def test_the_short_proof_proves_its_formula(tmp_path):
    nu = general("ν")
    claim = Claim("twice", for_all(nu, OPT(nu) <= 2 * Greedy(nu)))
    [proof] = blocks(ROOT / "docs" / "own-theorems.md", "coq")
    (tmp_path / "Twice.v").write_text(proof, "utf-8")
    assert claim.proof(tmp_path / "Twice.v")().status == Status.PROVED


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    broken = []
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text_of(page)):
        target = page.parent / file if file else page
        if not target.exists():
            broken.append(file)
        elif anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target).lower(), re.MULTILINE)
            if anchor not in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]:
                broken.append(f"{file}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    assert [p.name for p in PAGES[1:] if f"(docs/{p.name})" not in text_of(PAGES[0])] == []


def rows(page, heading):
    """The cells of the table whose first line starts so."""
    table = re.search(rf"^\| {re.escape(heading)}.*\n.*\n((?:\|.*\n)+)", text_of(page), re.M)
    return [line.strip("| ").split(" | ") for line in table[1].splitlines()]


def stated(cell):
    """A linked figure, and the statement of the proved claim that it links to."""
    figure, claim = re.fullmatch(r"\[(.*)\]\((?:\.\./)?proofs/notes/(.*)\.md\)", cell).groups()
    [theorem] = [theorem for theorem in receipt.read().theorems if theorem.claim == claim]
    return re.escape(figure), theorem.stated.line


def test_the_readmes_table_is_what_is_proved_or_checked():
    table = rows(PAGES[0], "Algorithm | Ratio to OPT")
    for (_, *cells), g in zip(table, ["exp:1", "squares", None, None], strict=True):
        for benchmark, lower, upper in [("OPT", *cells[:2]), ("LP", *cells[2:])]:
            if lower.endswith(" †"):
                assert 0 <= guarantee(g, benchmark.lower()).lower - Rational(lower[:-2]) < 0.001
            else:
                figure, line = stated(lower)
                by_gamma = re.search(rf"≥ Γ·{benchmark}.* {figure} < Γ", line)
                assert by_gamma or re.search(rf"≥ {figure}·{benchmark}", line), lower
            # The LP is at least OPT, so an upper end against OPT holds against both.
            figure, line = stated(upper)
            assert re.search(rf"< \(?{figure}( \+ δ\))?·(OPT|{benchmark})|Γ < {figure}", line), (
                upper
            )


def test_the_bounds_beside_the_published_ones_are_the_claims():
    for _, proved, _ in rows(ROOT / "docs" / "records.md", "Question"):
        figure, line = stated(proved)
        assert re.search(rf" {figure}(·| < Γ)", line), proved


def test_the_table_of_guarantees_is_rounded_outward_from_the_commands():
    for name, *cells in rows(ROOT / "docs" / "guarantees.md", "`--perturbation`"):
        opt, lp = (guarantee(name.split("`")[1], benchmark) for benchmark in ("opt", "lp"))
        shown = [Rational(cell) for cell in cells]
        gaps = [opt.lower - shown[0], lp.lower - shown[1], shown[2] - opt.upper]
        assert all(0 <= gap < Rational(1, 10**6) for gap in gaps), name


def test_the_citation_is_of_this_release():
    project = tomllib.loads(text_of(ROOT / "pyproject.toml"))["project"]
    lines = text_of(ROOT / "CITATION.cff").splitlines()
    assert {f"{key}: {project[key]}" for key in ("version", "license")} <= set(lines)


def test_the_manuals_ledger_is_what_coq_accepted():
    manual = "".join(map(text_of, PAGES)).replace("\\", "")
    shown = re.findall(rf"^\| `(\S+)` \| ({'|'.join(Status)}) \| (.*) \|$", manual, re.MULTILINE)
    in_coq = {
        t.claim: (t.claim, "refuted" if t.stated.coq.startswith("(~") else "proved", t.stated.line)
        for t in receipt.read().theorems
        if t.claim
    }
    assert shown[: len(in_coq)] == list(in_coq.values()), "run make prove"
    assert [claim for claim, *_ in shown] == ids(), "run make prove"
    for claim, status, line in shown[len(in_coq) :]:
        assert line == paper.load(claim).statement and status != "proved"
        assert (status == "certified") == (ROOT / f"proofs/certificates/{claim}.json").exists()
