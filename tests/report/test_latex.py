"""The drawings and the ledger compile, and the page says what they should."""

import string
import subprocess
from dataclasses import replace

import pytest

from matchproof import Instance, family, load, save
from matchproof.claims import paper
from matchproof.claims.catalogue import ids
from matchproof.claims.ledger import Entry, Evidence, Status
from matchproof.model.ladder import Ladder
from matchproof.report.drawing import save_drawing
from matchproof.report.latex import ledger_table

NAMES = ["a_1", "50%", r"\input{x}", "[1] #&$^~", "<a|b>--!`", "Zoë Ł í λ 資", "\n\0"]


def compiled(folder, package, *names, columns="onecolumn"):
    """Return the words on the pages, without spaces."""
    body = "".join(rf"\noindent\input{{{name}}}\newpage" for name in names)
    source = (
        rf"\documentclass[{columns}]{{article}}\usepackage{{{package}}}\begin{{document}}{body}"
    )
    (folder / "paper.tex").write_text(source + r"\end{document}")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout
    log = (folder / "paper.log").read_text(errors="replace")
    assert "Missing character" not in log
    text = subprocess.check_output(["pdftotext", "-raw", "paper.pdf", "-"], cwd=folder)
    return "".join(text.decode().split())


@pytest.mark.latex
@pytest.mark.parametrize("arrivals", [7, 14], ids=["graph", "matrix"])
def test_names_stay_text(arrivals, tmp_path, matchproof_cli):
    rows = [{NAMES[t % 7]: ["1/3", "0.9"][t % 2]} for t in range(arrivals)]
    save(Instance(dict.fromkeys(NAMES, 1), rows), tmp_path / "nu.json")
    options = ["--algorithm", "greedy", "--benchmark", "none", "--draw"]
    assert matchproof_cli("eval", tmp_path / "nu.json", *options, tmp_path / "nu.tex").status == 0
    assert r"a\_1" in (tmp_path / "nu.tex").read_text()  # TeX draws that line, as no letter
    page = compiled(tmp_path, "tikz", "nu")
    for said in ("50%", r"\input{x}", "[1]#&$", "<a|b>--!", r"λ\u8cc7", r"\n\x00", "arrival"):
        assert said in page
    assert "0.9" not in page and (arrivals > 7 or "9/10" in page)


@pytest.mark.latex
def test_every_kind_of_picture_compiles(tmp_path, samples):
    subjects = [
        *(load(samples / f"{name}.json") for name in ("three", "correlated", "b-matching")),
        family("hard", 32),
        family("triangle", 200),
        family("random", 6),
        Instance({string.punctuation: "1e1000"}, [{string.punctuation: "1e-1000"}]),
        Instance({}, []),
        Instance({}, [{}] * 30),
        Ladder([1, "1/2"], ["1/3", "2/3"], ["3/4", "1/2", "1/4"], 6 * 10**12, "1e-24"),
        Ladder([0], [1], [1], 10**15, "1e-30"),
    ]
    for k, subject in enumerate(subjects):
        save_drawing(subject, tmp_path / f"{k}.tex")
    page = compiled(tmp_path, "tikz", *range(len(subjects)))
    for said in ("9/10", "P(s=110)=1/2", "3×2", "long-shot", "averaged", "1e-1000", "sureweight"):
        assert said in page


@pytest.mark.latex
@pytest.mark.parametrize("columns", ["onecolumn", "twocolumn"])
def test_the_ledger_compiles_with_every_statement_and_shows_a_failure(columns, tmp_path):
    passed = (Evidence(Status.SAMPLED, True, ""),)
    ledger = [Entry(claim, paper.load(claim).statement, passed, ()) for claim in ids()]
    failed = Entry("a_1", "50% of r_i & {x} #1", (Evidence(Status.FAILED, False, ""),), ())
    table = ledger_table([*ledger, failed, replace(failed, id="[50%]")])
    (tmp_path / "ledger.tex").write_text(table, encoding="ascii")
    page = compiled(tmp_path, "ifthen", "ledger", columns=columns)  # it needs no package
    assert "Overfull" not in (tmp_path / "paper.log").read_text(errors="replace")
    assert "u22" not in page and all(f"{claim}sampled" in page for claim in ids())
    assert "ALG(ν)≥(1−1/e)·OPT(ν)" in page
    assert "[50%]failed50%ofri&{x}#1" in page and "Notasexpected" in page


def test_verify_writes_the_table_of_its_run(tmp_path, matchproof_cli):
    run = matchproof_cli("verify", "omniscient-gap", "--table", tmp_path / "ledger.tex")
    table = (tmp_path / "ledger.tex").read_text()
    assert run.status == 0 and "gap & proved &" in table and "not replayed" in table


@pytest.mark.parametrize(("name", "said"), [("a.txt", "in .tex"), ("no/a.tex", "does not exist")])
def test_a_bad_destination_is_refused_before_the_run(name, said, tmp_path, matchproof_cli):
    run = matchproof_cli("verify", "--table", tmp_path / name)
    assert (run.status, run.out) == (2, "") and said in run.err
