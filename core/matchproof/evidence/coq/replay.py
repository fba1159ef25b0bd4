"""A replay: Coq accepts each theorem of ``Claims.v``, as stated, on the standard axioms alone."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from typing import Any, NamedTuple

from matchproof.base import progress
from matchproof.engine.limits import cores
from matchproof.errors import Rejected
from matchproof.evidence.coq import assumptions, build, sources
from matchproof.evidence.coq.build import Workspace
from matchproof.evidence.coq.receipt import Accepted, Receipt, Stated
from matchproof.evidence.coq.sources import CLAIMS, LIBRARY, Theorem

_SECONDS_TO_COMPARE = 60


class Replay(NamedTuple):
    receipt: Receipt
    reused: int
    """How many files were compiled in an earlier run."""


def replay(claims: Mapping[str, Stated], *, fresh: bool = False) -> Replay:
    """Return the receipt for the Coq files and these claims, by id, or raise `Rejected`."""
    _theorems(sources.read(CLAIMS), claims)  # what is wrong with a line is known before the build
    with build.built([CLAIMS], fresh=fresh) as workspace:
        theorems = _theorems(workspace.sources[CLAIMS], claims)
        shares = range(2 * cores())
        confirming = [
            workspace.pool.submit(_confirm, workspace, some, claims)
            for k in shares
            if (some := theorems[k :: len(shares)])
        ]
        jobs: list[Future[Any]] = [*confirming, *assumptions.start_rechecking(workspace)]
        for done, job in enumerate(jobs):
            left = len(jobs) - done
            progress.note(f"checking the statements and axioms, and running coqchk: {left} to go")
            job.result()
        found = {accepted.name: accepted for job in confirming for accepted in job.result()}
        digests = {name: sources.digest(text) for name, text in sorted(workspace.sources.items())}
        accepted = tuple(found[theorem.name] for theorem in theorems)
        return Replay(Receipt(workspace.version, digests, accepted), len(workspace.reused))


def _theorems(source: str, claims: Mapping[str, Stated]) -> list[Theorem]:
    theorems = sources.theorems(source)
    if not theorems:
        raise Rejected(f"{CLAIMS}.v has no theorem")
    seen = set()
    for theorem in theorems:
        if theorem.claim is None:
            continue
        if theorem.claim not in claims or theorem.claim in seen:
            raise Rejected(f"{CLAIMS}.v: {theorem.claim} is no claim in verify/, or stands twice")
        seen.add(theorem.claim)
        if theorem.line != (line := claims[theorem.claim].line):
            raise Rejected(
                f"{theorem.claim} has another line in {CLAIMS}.v than in the ledger:\n"
                f"    {theorem.line}\n    {line}"
            )
    return theorems


def _script(theorems: Sequence[Theorem], claims: Mapping[str, Stated]) -> list[tuple[str, str]]:
    """Return a file's lines, each with what it means if Coq rejects that line.

    The statements are read while Model.v alone is loaded, so no other file can change their sense.
    """
    before = [(f"From {LIBRARY} Require Import Model.", "")]
    after = [(f"Require {LIBRARY}.{CLAIMS}.", "")]
    for theorem in theorems:
        name = theorem.name
        statements = {"shown": (theorem.statement, "what its text says in the words of Model.v")}
        if theorem.claim is not None:
            statements["stated"] = claims[theorem.claim].coq, "the statement in verify/"
        for role, (text, origin) in statements.items():
            fault = f"{theorem.claim or name}: the theorem in {CLAIMS}.v is not {origin}"
            proof = f"Definition {role}_{name} : {role}_as_{name} := {LIBRARY}.{CLAIMS}.{name}."
            before += [(f"Definition {role}_as_{name} : Prop := {' '.join(text.split())}.", fault)]
            after += [(f"Timeout {_SECONDS_TO_COMPARE} {proof}", fault)]
        both = ", ".join(f"{role}_{name}" for role in statements)
        after += [(f"Definition all_{name} := ({both}).", "")]
    printing = [(f'Redirect "{t.name}" Print Assumptions all_{t.name}.', "") for t in theorems]
    return [*before, *after, ("Set Printing Width 100000.", ""), *printing]


def _confirm(
    workspace: Workspace, theorems: Sequence[Theorem], claims: Mapping[str, Stated]
) -> list[Accepted]:
    """Return these theorems with their axioms, if each proves its statement."""
    lines = _script(theorems, claims)
    script = "".join(f"{line}\n" for line, _ in lines)
    key = "assumptions", script, workspace.compiled[CLAIMS]
    if (printed := workspace.recalled(*key)) is None:
        module = f"Confirm_{theorems[0].name}"
        (workspace.folder / f"{module}.v").write_bytes(script.encode())
        try:
            workspace.coqc(module)
        except Rejected as error:
            place = re.search(r'\.v", line (\d+).*\n((?s:.*))', str(error))
            if place and (fault := lines[int(place[1]) - 1][1]):
                raise Rejected(f"{fault}\n{place[2]}") from None
            raise
        printed = b"\0".join((workspace.folder / f"{t.name}.out").read_bytes() for t in theorems)
        workspace.keep(printed, *key)
    return [
        Accepted(t.name, t.statement, axioms, t.claim, claims.get(t.claim or ""))
        for t, said in zip(theorems, printed.decode().split("\0"), strict=True)
        for axioms in [assumptions.standard_axioms(t.claim or t.name, said)]
    ]
