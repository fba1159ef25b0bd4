import ast
import json

import pytest

from matchproof.base import locations
from matchproof.claims import pages, paper, stored
from matchproof.claims.catalogue import file_of, ids
from matchproof.claims.claim import Check
from matchproof.evidence import smt


def test_the_paper_comes_first_and_a_claim_without_a_theorem_last():
    order = ["omniscient-gap", "lemma-3.1", "lemma-3.1-for-opt", "best-bound", "smallest-instance"]
    assert [id for id in ids() if id in order] == order
    assert len(ids()) == len(list(locations.VERIFY.glob("test_*.py")))


@pytest.mark.parametrize("id", ids())
def test_the_command_runs_just_what_pytest_collects_and_each_claim_can_fail(id):
    body = ast.parse(file_of(id).read_text(encoding="utf-8")).body
    assigned = [ast.unparse(node.targets[0]) for node in body if isinstance(node, ast.Assign)]
    defined = [node.name for node in body if isinstance(node, ast.FunctionDef)]
    claim = paper.load(id)
    assert claim.id == id and not any(name.startswith("test") for name in defined)
    assert len({name for name in assigned if name.startswith("test_")}) == len(claim._checks)
    assert any(check.expects_false for check in claim._checks)
    assert ("test_every_size" in assigned) == pages.path(id).exists()


@pytest.mark.parametrize("id", ["lemma-2.1", "lemma-3.1", "lemma-3.3", "lemma-3.4"])
def test_hypothesis_shrinks_a_control_to_a_small_instance(id):
    found, meant_to_be_false = paper.counterexample(id, control=True)
    assert meant_to_be_false and found.case.n + found.case.m <= 5


def test_a_changed_obligation_of_a_claim_below_fails_the_proof(proofs):
    below = pages.read("w-bounds").obligations[0]
    assert below not in pages.read("theorem-3.4").obligations
    below.path.write_text("(assert false)\n(check-sat)\n")
    evidence = stored.argument("theorem-3.4")
    assert evidence.status == "failed" and f"{below.name}.smt2 differs" in evidence.text


def test_a_solver_that_gives_up_leaves_the_claim_undecided(proofs, monkeypatch):
    monkeypatch.setattr(smt, "discharge", lambda _: (smt.SolverVerdict.UNDECIDED, ""))
    evidence = stored.argument("w-bounds")
    assert (evidence.status, evidence.passed) == ("undecided", False)


def test_a_stray_file_fails_the_proof(proofs):
    (proofs / "smt" / "stray.smt2").touch()
    assert stored.argument("greedy-half").text == "no obligation writes stray.smt2"


def test_an_emptied_page_fails_its_claim(proofs):
    (proofs / "notes" / "omniscient-gap.md").write_text("")
    claim = paper.load("omniscient-gap")
    evidence = claim._run(claim._checks[0], thorough=False).evidence
    assert evidence.status == "failed" and "omniscient-gap.md lacks" in evidence.text


@pytest.mark.parametrize("stop", [SystemExit(0), pytest.skip.Exception("no")])
def test_a_check_that_leaves_early_fails(stop):
    def leave(_):
        raise stop

    claim = paper.load("omniscient-gap")
    evidence = claim._finished(Check(leave), thorough=False).evidence
    assert not evidence.passed and "did not finish" in evidence.text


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
