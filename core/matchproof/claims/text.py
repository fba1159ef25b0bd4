"""The ledger, and what a claim rests on, as plain text."""

import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import IntEnum

from matchproof.claims.ledger import Entry, Evidence, Ground, Status
from matchproof.errors import printable

_LABELS = {"fact": "trusted", "obligation": "solvers"}


class Detail(IntEnum):
    """How much is shown of a claim that came out as expected."""

    LINE = 0
    EVIDENCE = 1
    TREE = 2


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
    label = evidence.label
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


def _line(entry: Entry, width: int | None) -> list[str]:
    lead = f"{printable(entry.id):<22} {entry.status:<11}"
    return _wrapped(entry.statement, lead, width) if width else [lead + printable(entry.statement)]


def _block(entry: Entry, width: int, detail: Detail) -> str:
    lines = _line(entry, width)
    for evidence in entry.evidence + entry.controls:
        lines += _evidence_lines(evidence, width, in_full=detail is Detail.TREE)
    if detail is Detail.TREE and entry.formal:
        lines += ["", f"{entry.id} in Coq, in the words of proofs/coq/Model.v"]
        lines += ("    " + printable(line) for line in entry.formal.splitlines())
    if detail is Detail.TREE and entry.grounds:
        lines += ["", f"{entry.id} rests on", *tree_lines(entry.grounds, width)]
    return "\n".join(lines)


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
        says = "as above" if again or ground.kind == "theorem" else ground.says
        yield from _wrapped(f"{label}: {says}", indent + fork, width, indent + rail + "  ")
        if not again:
            yield from tree_lines(ground.grounds, width, indent + rail, seen)


def summary(ledger: Sequence[Entry], unfinished: Sequence[str] = ()) -> str:
    """Return the tally and the verdict. ``unfinished`` says what of the run is missing."""
    counts = Counter(entry.status for entry in ledger)
    tally = ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])
    trouble = [printable(entry.id) for entry in ledger if not entry.passed]
    verdicts = [f"Not as expected: {', '.join(trouble)}."] * bool(trouble) + list(unfinished)
    if not verdicts:
        verdicts = [
            "A control alone decides nothing."
            if counts[Status.UNDECIDED]
            else "Every check passed."
        ]
    return " ".join([f"{tally or 'No claim was checked'}.", *verdicts])


def caveats(ledger: Sequence[Entry]) -> list[str]:
    """Return what a reader of these statuses must know, such as that Coq did not run."""
    return list(dict.fromkeys(e.caveat for entry in ledger for e in entry.evidence if e.caveat))


def ledger_text(
    ledger: Sequence[Entry],
    width: int | None = None,
    detail: Detail = Detail.LINE,
    unfinished: Sequence[str] = (),
) -> str:
    """Return the ledger, with each failure in full. Without a width a claim's line is unbroken."""
    blocks = [_block(e, width or 100, detail) for e in ledger if detail or not e.passed]
    if ledger and not detail:
        blocks.insert(0, "\n".join(line for entry in ledger for line in _line(entry, width)))
    return "\n\n".join([*blocks, "\n".join([*caveats(ledger), summary(ledger, unfinished)])])


def screen_width() -> int | None:
    """Return the columns of the terminal that standard output goes to, if it goes to one."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None
