"""A user's receipt speaks only for the very statement and the very sources that Coq accepted."""

import shutil
from pathlib import Path

import pytest

from matchproof.base import locations
from matchproof.errors import BadInput, Rejected
from matchproof.evidence.coq.receipt import Stated
from matchproof.evidence.coq.user_receipt import accepted

pytestmark = pytest.mark.coq

FOUR, TWO = Stated("Twice 2 is 4.", "double 2 = 4"), Stated("Twice 1 is 2.", "double 1 = 2")


def test_a_receipt_holds_until_either_side_changes(write, monkeypatch, tmp_path):
    write("Lemma two : double 1 = 2. Proof. auto. Qed.", "Helper.v")
    file = write("Require Helper. Definition t := four. Definition u := Helper.two.")
    assert accepted(file, "t", FOUR).replayed and accepted(file, "u", TWO).replayed

    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(locations, "PROOFS", shutil.copytree(locations.PROOFS, tmp_path / "ours"))
    found = accepted(file, "t", FOUR)
    assert (found.replayed, found.theorem.statement) == (False, "double 2 = 4")
    with pytest.raises(Rejected, match="not the one for which Coq accepted t"):
        accepted(file, "t", TWO)
    for source in (file, Path("Helper.v"), Path("ours/coq/Model.v")):
        before = source.read_text()
        source.write_text(f"{before} (* *)")
        with pytest.raises(Rejected, match=f"{source.name} changed since"):
            accepted(file, "t", FOUR, replay="never")
        source.write_text(before)

    other = write("", "Other.v")
    with pytest.raises(BadInput, match="needs Coq"):
        accepted(other, "t", FOUR)
    shutil.copy(found.receipt, "Other.receipt.json")
    with pytest.raises(Rejected, match="receipt of another file"):
        accepted(other, "t", FOUR)
    found.receipt.write_text(found.receipt.read_text().replace("2 = 4", "2 = 5"))
    with pytest.raises(Rejected, match="damaged, or was edited"):
        accepted(file, "t", Stated("Twice 2 is 5.", "double 2 = 5"))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Definition double (_ : nat) := 5. Lemma t : double 2 = 5. auto. Qed.", "not the claim's"),
        (
            "Section S. Hypothesis no : False. Lemma t : double 2 = 5. easy. Qed. End S.",
            "not the claim's",
        ),
        ("Definition u := four.", "has no theorem 't'"),
    ],
)
def test_another_theorem_gets_no_receipt(write, text, fault):
    with pytest.raises(Rejected, match=fault):
        accepted(write(text), "t", Stated("Twice 2 is 5.", "double 2 = 5"))
    assert not Path("Mine.receipt.json").exists()


def test_a_users_module_cannot_stand_in_for_the_statement(write):
    write("Module Stated. Definition statement0 := True. End Stated.", "MatchproofCheck.v")
    file = write("From MatchproofUser Require Import MatchproofCheck. Definition t := I.")
    with pytest.raises(Rejected, match="not the claim's"):
        accepted(file, "t", Stated("Twice 2 is 5.", "double 2 = 5"))
