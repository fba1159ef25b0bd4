"""The Coq sources are fit to build on: listed, commented, and with one meaning for each name."""

import re
from collections import defaultdict

import pytest

import matchproof
from matchproof.evidence.coq import sources

FILES = sources.files()
PAGE = (sources.folder() / "README.md").read_text("utf-8")
LEMMA = "(?:Lemma|Theorem|Corollary|Fact|Remark|Proposition|Example)"


def public(kinds, module):
    return re.findall(rf"^\s*{kinds}\s+([\w']+)", sources.code(sources.read(module)), re.MULTILINE)


def test_the_project_file_lists_every_source():
    assert (sources.folder() / "_CoqProject").read_text("utf-8") == sources.project_file()


@pytest.mark.parametrize("module", FILES)
def test_each_public_lemma_stands_under_a_comment(module):
    comment = r"\(\*\* [^*](?:(?!\*\)).)*\*\)\n"
    commented = re.findall(rf"{comment} *{LEMMA}\s+([\w']+)", sources.read(module), re.DOTALL)
    assert commented == public(LEMMA, module), "say what it states, or make it Local"


def test_no_public_name_is_defined_twice():
    homes = defaultdict(list)
    for module in FILES.keys() - {sources.CLAIMS}:  # it restates theorems under their names
        for name in public(f"(?:{LEMMA}|Definition|Fixpoint|Record|Inductive|Ltac)", module):
            homes[name].append(module)
    assert homes["OPT"] == ["Model"]
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_no_proof_needs_a_file_of_the_tests():
    apart = {module for module, file in FILES.items() if file.startswith("testing/")}
    assert apart
    for module in FILES.keys() - apart:
        required = re.findall(r"\bRequire\b([^.]*)", sources.code(sources.read(module)))
        assert not apart.intersection(" ".join(required).split()), module


def test_the_page_names_public_lemmas_and_every_folder():
    named = re.findall(r"\[`(\w+)`\]\(((?:\w+/)*(\w+)\.v)\)", PAGE)
    assert len(named) >= 20
    for lemma, file, module in named:
        assert FILES[module] == file and lemma in public(LEMMA, module), lemma
    folders = {file.rpartition("/")[0] for file in FILES.values()} - {""}
    assert set(re.findall(r"^\| `(\w+)/`", PAGE, re.MULTILINE)) == folders


@pytest.mark.coq
def test_the_example_on_the_page_is_proved(tmp_path):
    (file := tmp_path / "Mine.v").write_text(re.search(r"```coq\n(.*?)```", PAGE, re.DOTALL)[1])
    (theorem,) = matchproof.prove(file).theorems
    assert theorem.statement.endswith("stochastic G -> earns A G <= OPT G")
