"""The ledger, and what a claim rests on, as plain text."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from matchproof.claims.ledger import Entry, Evidence, Ground, Status
from matchproof.errors import printable

_LABELS = {"fact": "trusted", "obligation": "solvers"}


def _wrapped(text: str, lead: str, width: int, rail: str | None = None) -> list[str]:
    rail = " " * len(lead) if rail is None else rail
    return textwrap.wrap(
        printable(text),
        max(width, len(lead) + 40),
        initial_indent=lead,
        subsequent_indent=rail,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _evidence_lines(evidence: Evidence, width: int, *, in_full: bool) -> Iterator[str]:
    label = "control" if evidence.is_control else evidence.status
    mark = "    " if evidence.passed else "  ! "
    text, _, more = evidence.text.partition("\n")
    found = evidence.counterexample
    if found is not None and found.sides and not (evidence.is_control and not in_full):
        text += f": {found.sides}"
    lead = f"{mark}{label:<12}"
    yield from _wrapped(text, lead, width)
    if found is not None and (in_full or not evidence.passed):
        more = found.case
    yield from (" " * len(lead) + printable(line) for line in more.splitlines())


def entry_lines(entry: Entry, width: int, *, in_full: bool = False) -> Iterator[str]:
    """Yield a claim's id, status and statement, then what was checked."""
    yield from _wrapped(entry.statement, f"{printable(entry.id):<22} {entry.status:<11}", width)
    for evidence in entry.evidence + entry.controls:
        yield from _evidence_lines(evidence, width, in_full=in_full)


def tree_lines(
    grounds: Sequence[Ground], width: int, indent: str = "", seen: set[str] | None = None
) -> Iterator[str]:
    """Yield a tree of grounds. A claim that stands twice is opened once."""
    seen = set() if seen is None else seen
    for k, ground in enumerate(grounds, 1):
        fork, rail = ("└─ ", "   ") if k == len(grounds) else ("├─ ", "│  ")
        again = ground.kind == "claim" and ground.name in seen
        if ground.kind == "claim":
            seen.add(ground.name)
        label = f"[{_LABELS.get(ground.kind, ground.kind)}] {ground.name}"
        says = "as above" if again else ground.says
        yield from _wrapped(f"{label}: {says}", indent + fork, width, indent + rail + "  ")
        if not again:
            yield from tree_lines(ground.grounds, width, indent + rail, seen)


def ledger_text(ledger: Sequence[Entry], width: int, *, in_full: bool = False) -> str:
    """Return the ledger; ``in_full`` adds each counterexample and the tree of each proof."""
    blocks = []
    for entry in ledger:
        lines = list(entry_lines(entry, width, in_full=in_full))
        if in_full and entry.grounds:
            lines += ["", f"{entry.id} rests on", *tree_lines(entry.grounds, width)]
        blocks.append("\n".join(lines))
    counts = Counter(entry.status for entry in ledger)
    tally = ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])
    trouble = [printable(entry.id) for entry in ledger if not entry.passed]
    verdict = f"Not as expected: {', '.join(trouble)}." if trouble else "Every check passed."
    return "\n\n".join([*blocks, f"{tally}. {verdict}"])
