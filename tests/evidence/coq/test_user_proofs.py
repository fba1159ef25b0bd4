"""A user's files are held to the rules of ours, however a theorem is stated."""

import subprocess
from pathlib import Path

import pytest

import matchproof
from matchproof.evidence.coq import programs, projects

needs_coq = pytest.mark.coq

EVERY_FORM = """
Require Import Example Classical_Prop.
Notation "'huge'" := 0.
Theorem binders n (_ : n = 2) : double n = 4. Proof. subst. exact four. Qed.
Local Fact é' : True \\/ ~ True. Proof. apply classic. Qed.
Definition term : double 1 = 2 := helper.
Inductive move := Abort | Reset.
Definition double (_ : nat) := 5.
Module Inner. Section S. Hypothesis crux : False.
  Corollary hidden : double huge = 4. Proof. destruct crux. Qed.
End S. End Inner.
Goal True. exact I. Qed.
Lemma witness : {n | n = 1}. Proof. now exists 1. Defined.
(* Theorem not_stated : False. Admitted. *)
"""


@needs_coq
def test_each_theorem_is_shown_as_coq_reads_it(write, matchproof_cli):
    write("Lemma helper : double 1 = 2. Proof. auto. Qed.", "Example.v")
    write("Lemma unused : False. Admitted.", "Draft.v")
    result = matchproof_cli("prove", write(EVERY_FORM), "--json").json
    assert {t["name"]: t["statement"] for t in result["theorems"]} == {
        "binders": "forall n : nat, n = 2 -> double n = 4",
        "é'": "True \\/ ~ True",
        "term": "double 1 = 2",
        "Inner.hidden": "False -> Mine.double 0 = 4",
        "Unnamed_thm": "True",
        "witness": "{n : nat | n = 1}",
    }
    assert result["axioms"] == ["Coq.Logic.Classical_Prop.classic"]
    assert {path.name for path in Path().iterdir()} == {"Mine.v", "Example.v", "Draft.v"}


@needs_coq
def test_a_project_file_names_the_folders(write, matchproof_cli):
    write('# mine\n-Q "my theories" Mine\n-Q built Matchproof\n', "_CoqProject")
    write("Lemma one : 1 = 1. Proof. auto. Qed.", "my theories/base/One.v")
    file = write("From Mine Require Import One. Definition again := one.", "my theories/Two.v")
    run = matchproof_cli("prove", file)
    assert run.status == 0 and f"again ({file}):\n  1 = 1" in run.out
    assert "accepts 1 theorem, and coqchk 2 files of yours. Axioms: none." in run.out


IRRELEVANT = "Require Import ProofIrrelevance. Module M. Local Definition t := proof_irrelevance."


@needs_coq
@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Theorem t : double 2 = 5.\nProof. reflexivity. Qed.", 'File "Mine.v", line 3'),
        ("Theorem t : False.", "rejects Mine.v"),
        ("Module Classical_Prop. Axiom classic : False. End Classical_Prop.", "Mine.Classical_P"),
        ("Hypothesis outside : False. Definition t := outside.", "Mine.outside"),
        ("Require Import Assumed. Definition t := four.", "unchecked: Assumed.no"),
        (f"{IRRELEVANT} End M.", "M.t in Mine.v assumes more"),
        ("Unset Guard Checking. Fixpoint f (n : nat) : False := f n.", "unchecked: Mine.f"),
        ("#[bypass_check(positivity)] Inductive T := C (_ : T -> False).", "unchecked: Mine.T"),
        ("Unset Universe Checking. Definition U : Set := Type.", "unchecked: Mine.U"),
        ("Succeed Lemma t : False. Definition u := four.", "states t, but Coq has no proof"),
        ("Definition n := 2.", "there is no theorem in Mine.v"),
        ("Require Back.", "require each other"),
    ],
)
def test_what_is_not_proved_is_rejected(write, matchproof_cli, text, fault):
    write("Axiom no : False.", "Assumed.v")
    write("Require Mine.", "Back.v")
    run = matchproof_cli("prove", write(text))
    assert (run.status, run.out) == (1, "") and fault in run.err


@needs_coq
def test_an_installed_axiom_cannot_pass_under_a_standard_name(write, monkeypatch, tmp_path):
    other = tmp_path / "installed" / "Other"
    other.mkdir(parents=True)
    (other / "Classical_Prop.v").write_text("Axiom classic : False.")
    coqc = programs.commands()["coqc"]
    subprocess.run([*coqc, "-Q", ".", "Other", "Classical_Prop.v"], cwd=other, check=True)
    monkeypatch.setenv("COQPATH", str(other.parent))
    file = write("Require Other.Classical_Prop. Definition t := Other.Classical_Prop.classic.")
    with pytest.raises(matchproof.Rejected, match=r"assumes more .*classic : False"):
        matchproof.prove(file)


@needs_coq
def test_an_installed_copy_of_the_library_is_not_used(write, monkeypatch, tmp_path):
    installed = tmp_path / "installed" / "Matchproof"
    (installed / "lib").mkdir(parents=True)
    (installed / "Model.v").write_text("Definition double (_ : nat) := 5.")
    (installed / "lib" / "Lemmas.v").write_text("From Matchproof Require Export Model.")
    for file in ("Model.v", "lib/Lemmas.v"):
        coqc = [*programs.commands()["coqc"], "-Q", ".", "Matchproof", file]
        subprocess.run(coqc, cwd=installed, check=True)
    monkeypatch.setenv("COQPATH", str(installed.parent))
    (theorem,) = matchproof.prove(write("Definition t := four."), fresh=True).theorems
    assert theorem.statement == "double 2 = 4"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("(* a\n*) Theorem t : False.\nAdmitted.", "line 4: t is not proved: it ends in Admitted"),
        ("Lemma t : False. Proof. - Time Abort. Lemma t : True. auto. Qed.", "ends in Abort"),
        ("Lemma t : True. auto. Qed. Goal False. Abort.", "a goal is not proved"),
        ("Program Definition t : False := _. Admit Obligations.", "t is not proved"),
        ("Module Type S. Axiom no : False. End S.", "a functor or a module type"),
        ("Module Import F (A : Equalities.Typ). End F.", "a functor or a module type"),
        ("Module M : Equalities.Typ. Definition t := nat. End M.", "a functor or a module type"),
        ("Time Load Other.", "uses Load"),
        ('Declare (* *) ML Module "x".', "uses Declare"),
        ('Redirect "x" Check 1.', "Redirect can write files"),
    ],
)
def test_what_would_escape_the_check_is_refused_at_once(write, matchproof_cli, text, fault):
    run = matchproof_cli("prove", write(text))
    assert run.status == 1 and "Mine.v, line " in run.err and fault in run.err


def test_plain_modules_and_mere_words_are_not_refused():
    text = 'Module Import M := N. Module P <: S. Inductive a := Load | Abort. Check "x. Admitted."'
    assert projects.require_checkable(text, Path("Mine.v")) is None


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["Absent.v"], "cannot read Absent.v"),
        (["Mine.txt"], "must end in .v"),
        (["my-proof.v"], "cannot name a module"),
        (["Latin.v"], "is not UTF-8"),
        (["posing/Classical_Prop.v"], "calls a folder Coq.Logic, and that name is taken"),
        (["Mine.v", "--check"], "takes no file"),
        (["--library", "Mine.v"], "cannot write into Mine.v: it is a file"),
        (["--library", "."], "Model.v is in the way"),
    ],
)
def test_bad_input_gets_a_message(write, matchproof_cli, arguments, fault):
    for name in ("Mine.v", "Model.v", "posing/Classical_Prop.v"):
        write("", name)
    write("-Q . Coq.Logic", "posing/_CoqProject")
    Path("Latin.v").write_bytes(b"(* \xe9 *)")
    run = matchproof_cli("prove", *arguments)
    assert run.status == 2 and fault in run.err


@needs_coq
def test_plain_coqc_builds_on_the_library_that_is_left(write, matchproof_cli):
    assert matchproof.coq_library("built") == ["Model", "Lemmas"]
    listing = Path("built/.matchproof-library.json")
    listing.write_text(
        listing.read_text().replace('"Model.v",', '"Model.v", "Gone.v", "../Mine.v",')
    )
    gone, notes = write("", "built/Gone.v"), write("", "built/Notes.v")
    file = write("Definition t : double 2 = 4 := four.")
    assert "coqc -Q built Matchproof" in matchproof_cli("prove", "--library", "built").out
    assert notes.exists() and not gone.exists()
    subprocess.run([*programs.commands()["coqc"], "-Q", "built", "Matchproof", file], check=True)


def test_rocq_alone_is_enough(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda tool: tool == "rocq")
    assert programs.commands()["coqchk"] == ("rocq", "check")
