import ast
import json
import shutil

import pytest

from matchproof import locations, smt
from matchproof.claims import paper, stored
from matchproof.claims.catalogue import ORDER, file_of


def test_the_catalogue_lists_the_files_of_verify():
    assert sorted(map(file_of, ORDER)) == sorted(locations.VERIFY.glob("test_*.py"))


@pytest.mark.parametrize("id", ORDER)
def test_the_command_runs_just_what_pytest_collects_and_each_claim_can_fail(id):
    body = ast.parse(file_of(id).read_text(encoding="utf-8")).body
    assigned = [node.targets[0].id for node in body if isinstance(node, ast.Assign)]
    defined = [node.name for node in body if isinstance(node, ast.FunctionDef)]
    claim = paper.load(id)
    assert claim.id == id and not any(name.startswith("test") for name in defined)
    assert len({name for name in assigned if name.startswith("test_")}) == len(claim._checks)
    assert any(check.expects_false for check in claim._checks)
    assert ("test_every_size" in assigned) == (id in smt.PROOFS)


@pytest.mark.parametrize("id", ["lemma-2.1", "lemma-3.1", "lemma-3.3", "lemma-3.4"])
def test_hypothesis_shrinks_a_control_to_a_small_instance(id):
    found, meant_to_be_false = paper.counterexample(id, control=True)
    assert meant_to_be_false and found.case.n + found.case.m <= 5


@pytest.fixture
def proofs(tmp_path, monkeypatch):
    """A copy of proofs/ that may be damaged."""
    copy = shutil.copytree(locations.PROOFS, tmp_path / "proofs")
    monkeypatch.setattr(locations, "PROOFS", copy)
    monkeypatch.setattr(stored, "CERTIFICATES", copy / "certificates")
    stored._outcome.cache_clear()
    yield copy
    stored._outcome.cache_clear()


def test_a_changed_obligation_of_a_claim_below_fails_the_proof(proofs):
    below = smt.PROOFS["lemma-2.2"].obligations[0]
    assert below not in smt.PROOFS["theorem-3.2"].obligations
    below.path.write_text("(assert false)\n(check-sat)\n")
    evidence = stored.proof("theorem-3.2", str)
    assert evidence.status == "failed" and f"{below.name}.smt2 differs" in evidence.text


def test_a_solver_that_gives_up_leaves_the_claim_undecided(proofs, monkeypatch):
    monkeypatch.setattr(
        smt, "discharge", lambda os: [smt.Outcome(os[0], smt.Verdict.UNDECIDED, "")]
    )
    evidence = stored.proof("greedy-half", str)
    assert (evidence.status, evidence.passed) == ("undecided", False)


def test_a_missing_page_or_a_stray_file_fails_the_proof(proofs):
    (proofs / "greedy-half.md").unlink()
    (proofs / "smt" / "stray.smt2").touch()
    assert stored.proof("greedy-half", str).text == (
        "greedy-half.md is missing; no obligation writes stray.smt2"
    )


@pytest.mark.parametrize(
    ("bound", "fault"), [("0.9", "does not settle"), ("0.5", "checker rejects")]
)
def test_a_certificate_must_be_true_and_strong_enough(proofs, bound, fault):
    path = proofs / "certificates" / "theorem-3.4.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"bound": bound}))
    evidence = stored.certificate(
        "theorem-3.4", lambda certificate: certificate.bound * 1000 <= 624
    )
    assert evidence.status == "failed" and fault in evidence.text
