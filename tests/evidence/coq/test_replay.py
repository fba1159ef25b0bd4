"""A replay accepts honest proofs of the stated claims, and nothing else. These use a tiny model."""

import json
import shutil

import pytest

from matchproof.base import locations
from matchproof.claims import paper
from matchproof.evidence.coq import receipt
from matchproof.evidence.coq.receipt import Stated

pytestmark = pytest.mark.coq

FILES = {
    "Model": "Definition double (n : nat) := n + n.\n",
    "Lemmas": "From Matchproof Require Import Model.\n"
    "Lemma four : double 2 = 4. Proof. reflexivity. Qed.\n",
    "Claims": "From Matchproof Require Export Model.\n"
    "From Matchproof Require Lemmas.\n"
    "(** four: Twice 2 is 4. *)\n"
    "Theorem four : double 2 = 4.\nProof. exact Lemmas.four. Qed.\n",
}
HONEST = "Proof. reflexivity. Qed."


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Return a function that edits the tiny project's files, or its one claim."""
    folder = tmp_path / "proofs" / "coq"
    folder.mkdir(parents=True)
    for module, text in FILES.items():
        (folder / f"{module}.v").write_text(text)
    claims = {"four": Stated("Twice 2 is 4.", "double 2 = 4")}
    monkeypatch.setattr(locations, "PROOFS", folder.parent)
    monkeypatch.setattr(paper, "stated", lambda: claims)
    monkeypatch.setenv("MATCHPROOF_CACHE", str(tmp_path / "cache"))

    def edit(module, old, new):
        if module == "verify":
            claims["four"] = Stated(*(s.replace(old, new) for s in vars(claims["four"]).values()))
            return
        path = folder / f"{module}.v"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    return edit


def test_a_replay_writes_the_receipt_and_nothing_else(project, matchproof_cli):
    assert "cannot be read" in matchproof_cli("prove", "--check").err
    run = matchproof_cli("prove")
    assert run.status == 0 and "Wrote proofs/coq/receipt.json" in run.out
    assert "compiling, 2 of 3 files done: Claims.v" in run.err
    assert {p.name for p in receipt.path().parent.iterdir()} == {
        "receipt.json",
        *(f"{module}.v" for module in FILES),
    }
    assert matchproof_cli("prove", "--check", "--json").json["theorems"] == [
        {"claim": "four", "name": "four", "statement": "double 2 = 4", "axioms": []}
    ]
    assert "3 files came compiled" in matchproof_cli("prove").out
    assert "came compiled" not in matchproof_cli("prove", "--fresh").out


def test_a_receipt_that_the_replay_does_not_give_fails_the_check(project, matchproof_cli):
    matchproof_cli("prove")
    stored = receipt.path().read_bytes()
    project("Lemmas", "reflexivity", "auto")
    run = matchproof_cli("prove", "--check")
    assert run.status == 1 and "is not the receipt that this replay gives" in run.err
    assert receipt.path().read_bytes() == stored


def test_a_standard_axiom_is_allowed_and_named(project, matchproof_cli):
    project("Lemmas", "Lemma", "Require Import Classical_Prop. Lemma")
    project("Lemmas", "reflexivity", "destruct (classic True); reflexivity")
    (theorem,) = matchproof_cli("prove", "--json").json["theorems"]
    assert theorem["axioms"] == ["Coq.Logic.Classical_Prop.classic"]


@pytest.mark.parametrize(
    ("edits", "fault"),
    [
        ([("Lemmas", HONEST, "Admitted.")], "assumes more"),
        ([("Lemmas", HONEST, f"{HONEST} Lemma unused : False. Admitted.")], "Lemmas.unused"),
        (
            [
                ("Lemmas", "Lemma", "Require Import ProofIrrelevance. Lemma"),
                ("Lemmas", "reflexivity", "destruct (proof_irrelevance True I I); reflexivity"),
            ],
            "proof_irrelevance",
        ),
        (
            [
                (
                    "Lemmas",
                    "Lemma",
                    "Module Classical_Prop. Axiom classic : False. End Classical_Prop. Lemma",
                ),
                ("Lemmas", "reflexivity", "destruct Classical_Prop.classic"),
            ],
            "classic",
        ),
        (
            [
                (
                    "Lemmas",
                    "Lemma",
                    "Unset Guard Checking. Fixpoint f (n : nat) : False := f n. Lemma",
                ),
                ("Lemmas", "reflexivity", "destruct (f 0)"),
            ],
            "assumes more",
        ),
        ([("Lemmas", "Lemma", 'Load "other". Lemma')], "which no proof may"),
        ([("verify", "2 = 4", "2 = 5")], "is not the statement in verify/"),
        ([("verify", "is 4", "is 5")], "another line"),
        ([("Claims", "is 4", "is 5")], "another line"),
        ([("Claims", "(** four:", "(** five:")], "five is no claim"),
        ([("Claims", "4", "5"), ("verify", "4", "5")], "rejects Claims.v"),
        (
            [
                ("Claims", "(** four", "Definition double (_ : nat) := 5.\n(** four"),
                ("Claims", "exact Lemmas.four", "reflexivity"),
                ("Claims", "4", "5"),
                ("verify", "4", "5"),
            ],
            "in the words of Model.v",
        ),
        (
            [
                ("Claims", "(** four", "Section S. Hypothesis crux : False.\n(** four"),
                ("Claims", "exact Lemmas.four. Qed.", "destruct crux. Qed. End S."),
            ],
            "in the words of Model.v",
        ),
    ],
)
def test_a_dishonest_proof_is_rejected(project, matchproof_cli, edits, fault):
    for edit in edits:
        project(*edit)
    run = matchproof_cli("prove")
    assert run.status == 1 and fault in run.err and "Traceback" not in run.err
    assert not receipt.path().exists()


def test_a_damaged_cache_proves_nothing(project, matchproof_cli, tmp_path):
    matchproof_cli("prove")
    for entry in (tmp_path / "cache" / "coq").iterdir():
        entry.write_bytes(b"damaged")
    run = matchproof_cli("prove")
    assert run.status == 0 and "came compiled" not in run.out


def test_without_coq_the_message_says_how_to_install_it(matchproof_cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = matchproof_cli("prove")
    assert run.status == 2 and "apt-get install coq" in run.err


def test_a_false_theorem_3_3_fails_even_with_a_forged_receipt(
    matchproof_cli, monkeypatch, tmp_path
):
    copy = shutil.copytree(locations.PROOFS / "coq", tmp_path / "coq")
    monkeypatch.setattr(locations, "PROOFS", tmp_path)
    claims = copy / "Claims.v"
    true, false = "(1 - 1 / exp 1) * OPT (Correlated", "0.64 * OPT (Correlated"
    claims.write_text(claims.read_text("utf-8").replace(true, false), "utf-8")
    stored = json.loads(receipt.path().read_text("utf-8"))
    old = receipt.read()
    digest = receipt.sources.digest(receipt.sources.read("Claims"))
    receipt.write(receipt.Receipt(stored["coq"], {**old.sources, "Claims": digest}, old.theorems))
    assert receipt.read().changed() == []
    run = matchproof_cli("prove", "--check")
    assert run.status == 1 and "rejects Claims.v" in run.err
