"""A user's proof gives `proved` only for its very formula, and only while nothing has changed."""

import shutil

import pytest

from matchproof import BadInput, Claim
from matchproof.evidence.coq import sources
from matchproof.notation import (
    ALG,
    OPT,
    OPT_STAR,
    as_printed,
    b_matching,
    exists,
    for_all,
    general,
    real,
    score,
    star,
    table,
    whole,
)

x, n, nu = real("δ"), whole("n"), general("ν")
SQUARE = for_all(x, x * x >= 0)


def completed(claim, proof):
    return claim.skeleton().replace("Admitted.", f"{proof} Qed.")


@pytest.fixture(scope="session")
def accepted(tmp_path_factory):
    folder, claim = tmp_path_factory.mktemp("accepted"), Claim("square", SQUARE)
    (folder / "Helper.v").write_text("From Coq Require Export Lra.\n")
    text = "Require Import Helper.\n" + completed(claim, "intros. nra.")
    (folder / "Mine.v").write_text(text, "utf-8")
    found = claim.proof(folder / "Mine.v")()
    assert found.status == "proved" and "in this run" in found.evidence[0].text
    return folder


@pytest.fixture
def folder(accepted, tmp_path):
    return shutil.copytree(accepted, tmp_path / "copy")


@pytest.mark.coq
def test_the_receipt_speaks_where_coq_is_missing(folder, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert Claim("square", SQUARE).proof(folder / "Mine.v")().status == "proved"
    assert "This run relies on" in capsys.readouterr().out
    assert Claim("square", SQUARE).proof(folder / "Mine.v", replay=True)().status == "failed"


@pytest.mark.coq
@pytest.mark.parametrize("file", ["Mine.v", "Helper.v", "Mine.receipt.json", "Model.v"])
def test_an_edit_to_a_file_fails_the_claim(folder, proofs, file):
    with ((proofs / "coq" if file == "Model.v" else folder) / file).open("a") as edited:
        edited.write("(* *)")
    found = Claim("square", SQUARE).proof(folder / "Mine.v")()
    assert found.status == "failed" and f"{file} " in found.evidence[0].text


@pytest.mark.coq
def test_an_edit_to_the_formula_fails_the_claim_also_in_a_replay(folder):
    claim = Claim("square", for_all(x, x * x > 0))
    assert claim.proof(folder / "Mine.v")().status == "failed"
    (folder / "Mine.receipt.json").unlink()
    assert claim.proof(folder / "Mine.v")().status == "failed"


@pytest.mark.coq
def test_a_skeleton_is_no_proof(tmp_path):
    claim = Claim("square", SQUARE)
    claim.write_skeleton(tmp_path / "Mine.v")
    found = claim.proof(tmp_path / "Mine.v")()
    assert found.status == "failed" and "dmitted" in found.evidence[0].text


@pytest.mark.coq
def test_each_skeleton_states_its_formula_whatever_its_id(tmp_path):
    """Coq reads each comment, and finds each statement equal to the one with all brackets."""
    Mine = score("Mine", discount=table(real("load"), {0: 1, 1: 0}), perturbation="steps:2,1")
    u = b_matching("u")
    claims = [
        Claim('*) Axiom no : False. (* "', for_all(nu, x, x > 0, ALG(nu) - x < Mine(nu) / 2)),
        Claim("forall", for_all(u, OPT_STAR(u) >= 0)),
        Claim("3.1 (*)", for_all(n, n >= 1, exists(x, (1 - x) ** (n + 1) == OPT(star(n))))),
        Claim("é\n", for_all(n, n + 1 > n)),
    ]
    text = "From Matchproof Require Import Policies.\n"
    for claim in claims:
        (theorem,) = sources.theorems(claim.skeleton())
        same = f"({theorem.statement}) = {claim.formula.coq()}"
        opening = claim.skeleton().partition(f"\nTheorem {theorem.name} :")[0]
        text += f"{opening}\nTheorem {theorem.name} : {same}. Proof. reflexivity. Qed.\n"
    claim = Claim("false", as_printed(for_all(x, x > 0)))
    text += completed(claim, "intros H. specialize (H 0). lra.")
    (tmp_path / "Mine.v").write_text(text, "utf-8")
    assert claim.proof(tmp_path / "Mine.v")().status == "refuted"


def test_plain_text_is_never_proved(capsys):
    claim = Claim("text", "forall x : R, x * x >= 0")
    assert claim.proof("Mine.v")().status == "failed" and "plain text" in capsys.readouterr().out
    with pytest.raises(BadInput, match="plain text"):
        claim.skeleton()


def test_a_skeleton_replaces_no_file_and_needs_a_name_that_coq_takes(tmp_path):
    claim = Claim("square", SQUARE)
    (tmp_path / "Mine.v").write_text("my proof")
    for name, fault in (("Mine.v", "exists already"), ("my-proof.v", "cannot name a module")):
        with pytest.raises(BadInput, match=fault):
            claim.write_skeleton(tmp_path / name)
    assert (tmp_path / "Mine.v").read_text() == "my proof"
