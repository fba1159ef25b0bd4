from pathlib import Path

import pytest

from matchproof.base import locations


@pytest.fixture(scope="session")
def tiny_library(tmp_path_factory):
    """A folder in the place of proofs/, with a model that compiles at once."""
    proofs = tmp_path_factory.mktemp("proofs")
    (proofs / "coq" / "lib").mkdir(parents=True)
    (proofs / "coq" / "Model.v").write_text("Definition double (n : nat) := n + n.\n")
    (proofs / "coq" / "lib" / "Lemmas.v").write_text(
        "From Matchproof Require Export Model.\nLemma four : double 2 = 4. Proof. auto. Qed.\n"
    )
    return proofs


@pytest.fixture
def write(tiny_library, tmp_path, monkeypatch):
    """Return a function that writes a user's file, in an empty folder that is the current one."""
    monkeypatch.setattr(locations, "PROOFS", tiny_library)
    monkeypatch.setenv("MATCHPROOF_CACHE", str(tiny_library / "cache"))
    monkeypatch.chdir(tmp_path)

    def write(text, name="Mine.v"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        head = "From Matchproof Require Import Lemmas.\n" * name.endswith(".v")
        Path(name).write_text(head + text, "utf-8")
        return Path(name)

    return write
