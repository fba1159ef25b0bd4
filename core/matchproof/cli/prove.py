"""``matchproof prove``: replay the proofs in Coq, and write or confirm the receipt."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.cli.common import AsJson, columns, say, say_json
from matchproof.errors import Rejected

if TYPE_CHECKING:
    from matchproof.evidence.coq.receipt import Accepted, Receipt


def prove(
    check: Annotated[
        bool, typer.Option("--check", help="Write no receipt; fail if the stored one differs.")
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Take nothing from the cache of earlier runs.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Replay the proofs of the claims in Coq."""
    from matchproof.base import locations, progress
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
        if receipt.read() == given:
            return "The stored receipt says the same."
        fault = f"{receipt.NAME} is not the receipt that this replay gives"
    except Rejected as error:
        fault = str(error)
    if not may_write:
        raise Rejected(f"{fault}; in a clone, `make prove` writes it anew")
    receipt.write(given)
    return f"Wrote {receipt.NAME}."
