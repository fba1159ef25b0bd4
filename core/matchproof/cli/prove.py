"""``matchproof prove``: have Coq check a user's files, or replay our proofs for their receipt."""

from __future__ import annotations

import shlex
import textwrap
from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.base import locations, progress
from matchproof.base.spelling import counted
from matchproof.cli.common import AsJson, columns, say, say_json
from matchproof.errors import BadInput, Rejected, printable

if TYPE_CHECKING:
    from matchproof.evidence.coq.receipt import Accepted, Receipt
    from matchproof.evidence.coq.user_proofs import Checked


def prove(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE.v]...",
            help="Your own Coq files. Without any, the proofs of the claims are replayed.",
            show_default=False,
        ),
    ] = None,
    library: Annotated[
        str | None,
        typer.Option(
            "--library",
            metavar="FOLDER",
            help="Leave the compiled library there, for coqc -Q FOLDER Matchproof.",
        ),
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write no receipt; fail if the stored one differs.")
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Take nothing from the cache of earlier runs.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Have Coq check your own theorems, or replay the proofs of the claims."""
    if not files and library is None:
        _replay(check=check, fresh=fresh, as_json=as_json)
        return
    if check:
        raise BadInput(
            "--check is for the receipt of the claims: it takes no file and no --library"
        )
    from matchproof.api import coq

    result: dict[str, object] = {}
    if library is not None:
        with progress.logged():
            result |= {
                "library": library,
                "modules": (modules := coq.coq_library(library, fresh=fresh)),
            }
        if not as_json:
            folder = printable(shlex.quote(library))
            say(f"Left {counted(len(modules), 'compiled module')} in {folder}. To build on them:")
            say(f"  coqc -Q {folder} Matchproof FILE.v")
            in_project = folder if folder == library else f'"{printable(library)}"'
            say(f"For an editor, put the line `-Q {in_project} Matchproof` into _CoqProject.")
    if files:
        with progress.logged():
            checked = coq.prove(*files, fresh=fresh and library is None)
        theorems = [theorem._asdict() for theorem in checked.theorems]
        result |= {"coq": checked.coq, "theorems": theorems, "axioms": checked.axioms}
        if not as_json:
            _say_theorems(checked)
    if as_json:
        say_json(result)


def _say_theorems(checked: Checked) -> None:
    from matchproof.evidence.coq import axioms

    for file, name, statement in checked.theorems:
        say(f"{name} ({file}):\n{textwrap.indent(statement, '  ')}\n")
    used = ", ".join(group.name for group in axioms.groups(checked.axioms)) or "none"
    say(
        f"Coq {checked.coq} accepts {counted(len(checked.theorems), 'theorem')}, and coqchk "
        f"{counted(len(checked.sources), 'file')} of yours. Axioms: {used}."
    )


def _replay(*, check: bool, fresh: bool, as_json: bool) -> None:
    from matchproof.claims import paper
    from matchproof.evidence.coq import axioms, build, replay

    with progress.logged():
        receipt, reused = replay.replay(paper.stated(), fresh=fresh)
    settled = _settle(receipt, may_write=not (check or locations.INSTALLED))
    if as_json:
        say_json(
            {
                "theorems": [_json(t) for t in receipt.theorems if t.claim],
                "others": [_json(t) for t in receipt.theorems if not t.claim],
            }
        )
        return
    rows = [
        (t.claim or t.name, ", ".join(group.name for group in axioms.groups(t.axioms)) or "none")
        for t in receipt.theorems
    ]
    say(columns([("theorem", "axioms"), *rows]) + "\n")
    if reused:
        say(f"{reused} files came compiled from {build.cache_folder()}; --fresh rebuilds them.")
    claims = sum(theorem.claim is not None for theorem in receipt.theorems)
    say(
        f"Coq {receipt.coq} accepts {len(receipt.theorems)} theorems, {claims} of them claims, "
        f"and coqchk all {len(receipt.sources)} files. {settled}"
    )


def _json(theorem: Accepted) -> dict[str, object]:
    return {name: getattr(theorem, name) for name in ("claim", "name", "statement", "axioms")}


def _settle(given: Receipt, *, may_write: bool) -> str:
    from matchproof.base.files import write_atomically
    from matchproof.evidence.coq import receipt, sources

    project = sources.folder() / "_CoqProject"
    if may_write and project.exists() and project.read_text("utf-8") != sources.project_file():
        write_atomically(project, sources.project_file())
    try:
        if receipt.read().agrees_with(given):
            return "The stored receipt says the same."
        fault = f"{receipt.NAME} is not the receipt that this replay gives"
    except Rejected as error:
        fault = str(error)
    if not may_write:
        raise Rejected(f"{fault}; in a clone, `make prove` writes it anew")
    receipt.write(given)
    return f"Wrote {receipt.NAME}."
