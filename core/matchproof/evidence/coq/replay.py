"""A replay: Coq accepts each theorem of ``Claims.v``, as stated, on the standard axioms alone."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from typing import Any, NamedTuple

from matchproof.base import progress
from matchproof.engine.limits import cores
from matchproof.errors import Rejected
from matchproof.evidence.coq import axioms, build, sources
from matchproof.evidence.coq.build import LIBRARY, Workspace
from matchproof.evidence.coq.receipt import Accepted, Receipt, Stated
from matchproof.evidence.coq.sources import CLAIMS, Theorem

_SECONDS_TO_COMPARE = 60
_UNSAFE = ("relying on type-in-type", "relying on unsafe (co)fixpoints", "positivity is assumed")


class Replay(NamedTuple):
    receipt: Receipt
    reused: int
    """How many files were compiled in an earlier run."""


def replay(claims: Mapping[str, Stated], *, fresh: bool = False) -> Replay:
    """Return the receipt for the Coq files and these claims, by id, or raise `Rejected`."""
    _theorems(sources.read(CLAIMS), claims)  # what is wrong with a line is known before the build
    with build.built([CLAIMS], fresh=fresh) as workspace:
        theorems = _theorems(workspace.sources[CLAIMS], claims)
        modules = [m for m, vo in workspace.compiled.items() if not workspace.recalled("sound", vo)]
        shares = range(2 * cores())
        confirming = [
            workspace.pool.submit(_confirm, workspace, some, claims)
            for k in shares
            if (some := theorems[k :: len(shares)])
        ]
        rechecking = [
            workspace.pool.submit(_recheck, workspace, part)
            for k in shares
            if (part := modules[k :: len(shares)])
        ]
        jobs: list[Future[Any]] = [*confirming, *rechecking]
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
        Accepted(t.name, t.statement, _axioms(t, said), t.claim, claims.get(t.claim or ""))
        for t, said in zip(theorems, printed.decode().split("\0"), strict=True)
    ]


def _axioms(theorem: Theorem, printed: str) -> tuple[str, ...]:
    """Return the axioms in the answer to Print Assumptions. Anything else in it is refused."""
    head, *entries = re.split(r"\n(?=\S)", printed.strip())
    if (head, bool(entries)) not in (("Closed under the global context", False), ("Axioms:", True)):
        entries = [printed]
    found = []
    for entry in entries:
        named = re.match(r"(\S+)\s+:", entry)
        if not (named and (axiom := axioms.full_name(named[1]))):
            raise Rejected(
                f"{theorem.claim or theorem.name} assumes more than Coq's standard axioms: "
                + " ".join(entry.split())
            )
        found.append(axiom)
    return tuple(sorted(found))


def _recheck(workspace: Workspace, modules: Sequence[str]) -> None:
    """Have coqchk check these modules again, and require that no file of ours assumes anything.

    Its summary has full names, so an axiom of ours cannot pass under the name of a standard one.
    """
    summary = " ".join(workspace.coqchk(modules).split())
    if ours := re.findall(rf"\b{LIBRARY}\.[\w.']+", summary):
        raise Rejected(f"coqchk finds admitted, assumed or unchecked: {', '.join(sorted(ours))}")
    if not all(f"{heading}: <none>" in summary for heading in _UNSAFE):
        raise Rejected(f"coqchk finds a check switched off: {summary}")
    for module in modules:
        workspace.keep(b"coqchk", "sound", workspace.compiled[module])
