"""Each page links to just what its proof uses, and the index states what the code states."""

import re
from graphlib import TopologicalSorter

import pytest

from matchproof.locations import PROOFS as FOLDER
from matchproof.smt import OBLIGATIONS, PROOFS

INDEX = (FOLDER / "README.md").read_text(encoding="utf-8")
each_proof = pytest.mark.parametrize("proof", PROOFS.values(), ids=PROOFS)


def text(proof):
    return " ".join(proof.page.read_text(encoding="utf-8").split())


def links(page):
    return re.findall(r"\[([^\[\]]+)\]\(([^)]+)\)", page)


def rows(heading):
    section = INDEX.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return set(re.findall(r"^\| (.+?) \| (.+) \|$", section, re.MULTILINE)[1:])


@each_proof
def test_a_page_links_to_just_its_obligations_and_claims(proof):
    found = links(text(proof))
    files = {(name, target) for name, target in found if not target.endswith(".md")}
    assert files == {(o.name, f"smt/{o.name}.smt2") for o in proof.obligations}
    pages = {target for _, target in found if target.endswith(".md")}
    assert pages == {f"{claim}.md" for claim in proof.rests_on}
    assert all((FOLDER / target).is_file() for _, target in found)


@each_proof
def test_a_page_names_just_its_facts(proof):
    named = set(re.findall(r"\[([^\[\]]+)\]\[fact\]", text(proof)))
    assert named == {fact.name for fact in proof.facts}
    assert ("[fact]: README.md#standard-facts" in text(proof)) == bool(named)


@each_proof
def test_the_certificates_that_a_page_names_are_stored(proof):
    for name in re.findall(r"([\w.-]+\.json)`", text(proof)):
        assert (FOLDER / "certificates" / name).is_file()


def test_the_index_lists_every_page_and_every_page_has_a_proof():
    pages = {f"{claim}.md" for claim in PROOFS}
    assert {target for _, target in links(INDEX)} == pages
    assert {path.name for path in FOLDER.glob("*.md")} == pages | {"README.md"}


def test_the_index_states_the_facts_laws_and_bounds():
    facts = {(fact.name, fact.statement) for proof in PROOFS.values() for fact in proof.facts}
    assert rows("Standard facts") == facts
    laws = {(law.name, law.statement) for o in OBLIGATIONS for law in o.laws}
    assert rows("What the solvers know about exp") == laws
    assert all(bound.statement in INDEX for o in OBLIGATIONS for bound in o.bounds)


def test_no_proof_rests_on_itself_or_on_a_claim_without_one():
    graph = TopologicalSorter({claim: proof.rests_on for claim, proof in PROOFS.items()})
    assert sorted(graph.static_order()) == sorted(PROOFS)
    assert len(PROOFS) == 18
