"""The written proofs: every link leads somewhere, and a page without an argument fails."""

import re

import pytest

from matchproof.base.locations import PROOFS
from matchproof.claims import catalogue, pages, stored
from matchproof.errors import BadInput
from matchproof.evidence import smt

INDEX = PROOFS / "README.md"
PAGES = sorted((PROOFS / "notes").glob("*.md"))
STATES = r"^\s*(?:Lemma|Theorem|Corollary|Fact|Proposition|Example|Definition|Fixpoint|Record)\s+"


def links(page):
    return re.findall(r"\[([^\[\]]+)\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [INDEX, *PAGES], ids=lambda page: page.stem)
def test_each_link_names_a_file_or_a_lemma_that_exists(page):
    for words, target in links(page):
        assert (page.parent / target).exists(), target
        if target.endswith(".v") and not words.strip("`").endswith(".v"):
            module, _, lemma = words.strip("`").partition(".")
            assert target.endswith(f"/{module}.v"), f"name it as `Module.lemma`: {words}"
            source = (page.parent / target).read_text(encoding="utf-8")
            assert re.search(rf"{STATES}{re.escape(lemma)}(?![\w'])", source, re.MULTILINE), words


def test_the_index_has_the_title_of_each_claims_page():
    rows = re.findall(r"^\| \[.*\]\(notes/(.*)\.md\) \| (.*) \|$", INDEX.read_text("utf-8"), re.M)
    titles = {page.stem: page.read_text("utf-8").splitlines()[0][2:] for page in PAGES}
    expected = [(claim, titles[claim]) for claim in catalogue.ids() if claim in titles]
    assert [(claim, title.replace("\\", "")) for claim, title in rows] == expected, "run make prove"


def test_a_page_that_is_no_claim_is_linked_from_another():
    manual = [INDEX, *PAGES, *(PROOFS.parent / "docs").rglob("*.md")]
    linked = {(page.parent / target).resolve() for page in manual for _, target in links(page)}
    assert [page.name for page in PAGES if page not in linked] == []


def test_every_obligation_is_a_step_of_a_page_and_those_on_w_are_of_its_own():
    claims = {page.stem for page in PAGES if "**Claim.**" in page.read_text("utf-8")}
    assert {o for claim in claims for o in pages.read(claim).obligations} == set(smt.OBLIGATIONS)
    on_w = {o for o in smt.OBLIGATIONS if "define-fun w " in o.symbols}
    assert len(on_w) == 5 and set(pages.read("w-bounds").obligations) == on_w


def test_the_index_states_the_laws_and_bounds():
    index = INDEX.read_text(encoding="utf-8")
    for obligation in smt.OBLIGATIONS:
        assert all(f"| {law.name} | {law.statement} |" in index for law in obligation.laws)
        assert all(bound.statement in index for bound in obligation.bounds)


def test_an_emptied_page_that_is_no_claim_fails_the_claims_that_use_it(proofs):
    (proofs / "notes" / "ladders.md").write_text("")
    with pytest.raises(BadInput, match=r"ladders\.md lacks its title"):
        stored.argument("theorem-3.4")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "lacks its title"),
        ("# Title\n", "lacks its title"),
        ("# Title\n\n**Claim.** So.\n\n## Proof\n\n", "lacks its title"),
        ("# Title\n\n## Proof\n\nPlain.\n", "lacks its title"),
        (
            "# T\n\n**Claim.** So.\n\n## Proof\n\n[x](../smt/x.smt2)\n",
            "is no obligation",
        ),
        ("# T\n\n**Claim.** So.\n\n## Proof\n\nBy [it](theorem-3.3.md).\n", "round in a circle"),
    ],
)
def test_a_page_without_an_argument_fails_the_claims_above_it(proofs, text, fault):
    (proofs / "notes" / "theorem-3.2.md").write_text(text)
    with pytest.raises(BadInput, match=fault):
        stored.argument("theorem-3.3")
