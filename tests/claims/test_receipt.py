"""A claim is `proved` only while the receipt covers its very statement and the very sources."""

import pytest

from matchproof.claims import paper, stored, text
from matchproof.claims.catalogue import ids
from matchproof.claims.ledger import Record, entries
from matchproof.evidence.coq import receipt
from matchproof.evidence.coq.receipt import Receipt, Stated

CLAIM = "omniscient-gap"


def evidence(stated=None):
    return stored.proof(CLAIM, stated or paper.load(CLAIM).stated)


def test_the_ledger_shows_the_theorem_and_says_that_it_was_not_replayed():
    (entry,) = entries([Record(CLAIM, "its line", evidence())])
    shown = text.ledger_text([entry], 100, text.Detail.TREE)
    assert entry.status == "proved" and "Theorem omniscient_gap :" in shown
    assert "not replayed in this run" in shown and "matchproof prove" in shown


def test_every_claim_but_the_smallest_instance_has_a_theorem():
    assert [id for id in ids() if not receipt.read().theorem(id)] == ["smallest-instance"]


@pytest.mark.parametrize("module", ["Model", "Claims", "lib/Sums"])
def test_any_change_of_a_source_fails_the_claim(proofs, module):
    with (proofs / "coq" / f"{module}.v").open("a") as file:
        file.write("(* *)")
    found = evidence()
    assert found.status == "failed" and f"{module.split('/')[-1]}.v changed" in found.text


def test_the_line_ends_of_a_windows_checkout_are_no_change(proofs):
    for path in (proofs / "coq").rglob("*.*"):
        path.write_bytes(path.read_bytes().replace(b"\r", b"").replace(b"\n", b"\r\n"))
    assert evidence().status == "proved"


@pytest.mark.parametrize("part", ["line", "coq"])
def test_another_statement_fails(part):
    parts = vars(paper.load(CLAIM).stated)
    found = evidence(Stated(**parts | {part: parts[part].replace("1", "2")}))
    assert found.status == "failed" and "not the statement that Coq accepted" in found.text


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: "[]",
        lambda text: text[:-100],
        lambda text: text.replace("0.624", "0.6"),
        lambda text: text.replace('"format": 1', '"format": 2'),
    ],
)
def test_a_damaged_receipt_fails(proofs, damage):
    receipt.path().write_text(damage(receipt.path().read_text("utf-8")), "utf-8")
    assert evidence().status == "failed"


@pytest.mark.parametrize("file", ["receipt.json", "lib/Sums.v", "Claims.v"])
def test_a_missing_file_fails(proofs, file):
    (proofs / "coq" / file).unlink()
    found = evidence()
    assert found.status == "failed" and f"{file.split('/')[-1]} cannot be read" in found.text


def test_without_a_theorem_a_claim_is_argued(proofs):
    whole = receipt.read()
    others = tuple(theorem for theorem in whole.theorems if theorem.claim != CLAIM)
    receipt.write(Receipt(whole.coq, whole.sources, others))
    assert evidence().status == "argued"
