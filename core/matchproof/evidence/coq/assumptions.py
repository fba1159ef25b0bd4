"""Reading what Coq says that a proof assumes: the answer to Print Assumptions, and ``coqchk``."""

import re
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import Future

from matchproof.engine.limits import cores
from matchproof.errors import Rejected
from matchproof.evidence.coq import axioms
from matchproof.evidence.coq.build import Workspace
from matchproof.evidence.coq.sources import LIBRARY

_UNSAFE = ("relying on type-in-type", "relying on unsafe (co)fixpoints", "positivity is assumed")


def entries(printed: str) -> list[str]:
    """Return each assumption in the answer to Print Assumptions, or all of an unknown answer.

    >>> entries("Axioms:\\nno :\\n  False\\n"), entries("Closed under the global context")
    (['no : False'], [])
    """
    head, *found = re.split(r"\n(?=\S)", printed.strip())
    if (head, bool(found)) not in (("Closed under the global context", False), ("Axioms:", True)):
        found = [printed]
    return [" ".join(entry.split()) for entry in found]


def standard_axioms(
    subject: str, printed: str, genuine: Collection[str] | None = None
) -> tuple[str, ...]:
    """Return the axioms in the answer to Print Assumptions. Anything else in it is refused.

    Coq prints the shortest name that is not ambiguous. So where another file may have an axiom
    of a standard name, ``genuine`` has the `entries` of the real ones, as the same run prints them.
    """
    found = []
    for entry in entries(printed):
        named = re.match(r"(\S+) :", entry)
        axiom = axioms.full_name(named[1]) if named else None
        if axiom is None or (genuine is not None and entry not in genuine):
            raise Rejected(f"{subject} assumes more than Coq's standard axioms: {entry}")
        found.append(axiom)
    return tuple(sorted(found))


def require_none(summary: str, within: Iterable[str]) -> None:
    """Require of ``coqchk``'s summary that nothing ``within`` these modules is assumed.

    It has full names, so an axiom cannot pass there under the name of a standard one.
    """
    words = summary.split()
    starts = tuple(f"{module}." for module in within)
    if found := sorted({word for word in words if word.startswith(starts)}):
        raise Rejected(f"coqchk finds admitted, assumed or unchecked: {', '.join(found)}")
    if not all(f"{heading}: <none>" in " ".join(words) for heading in _UNSAFE):
        raise Rejected(f"coqchk finds a check switched off: {' '.join(words)}")


def start_rechecking(workspace: Workspace) -> list[Future[None]]:
    """Start ``coqchk`` on each compiled module of the library that it has not passed before."""
    modules = [m for m, vo in workspace.compiled.items() if not workspace.recalled("sound", vo)]
    shares = min(2 * cores(), len(modules) // 4 + 1)
    parts = (modules[k::shares] for k in range(shares))
    return [workspace.pool.submit(_recheck, workspace, part) for part in parts if part]


def _recheck(workspace: Workspace, modules: Sequence[str]) -> None:
    require_none(workspace.coqchk(map(workspace.full_name, modules)), [LIBRARY])
    for module in modules:
        workspace.keep(b"coqchk", "sound", workspace.compiled[module])
