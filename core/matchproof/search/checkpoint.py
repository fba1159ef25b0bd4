"""What a search has done so far, and the file that keeps it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from matchproof.base.enclosure import Enclosure
from matchproof.base.files import write_atomically
from matchproof.base.numbers import rational
from matchproof.errors import BadInput, printable, quoted
from matchproof.search.tasks import Finding

FORMAT = 1
PARENTS = 8

_KIND = "search-checkpoint"
_MAX_BYTES = 100_000_000


class TaskResult(NamedTuple):
    task: int
    whole: bool
    """False if the budget cut the task short. A larger budget then runs it again."""
    finding: Finding


@dataclass
class History:
    """The finished tasks, and those of their findings that can still matter."""

    task_size: int
    seconds: float = 0.0
    finished: int = 0
    """Every task before this one has run in full."""
    ahead: dict[int, int] = field(default_factory=dict)
    """The evaluations spent on later tasks."""
    entries: list[TaskResult] = field(default_factory=list)
    """Best first; among equals, the earliest task first."""

    @property
    def evaluations(self) -> int:
        return self.finished * self.task_size + sum(self.ahead.values())

    @property
    def best(self) -> Finding | None:
        return self.entries[0].finding if self.entries else None

    def spent_on(self, task: int) -> int:
        """Return the evaluations that the task has had."""
        return self.task_size if task < self.finished else self.ahead.get(task, 0)

    def best_before(self, task: int) -> tuple[Finding, ...]:
        """Return the best findings, of distinct ratios, of the whole tasks before ``task``."""
        distinct: dict[object, Finding] = {}
        for entry in self.entries:
            if entry.whole and entry.task < task:
                distinct.setdefault(entry.finding.ratio.hi, entry.finding)
        return tuple(distinct.values())[:PARENTS]

    def record(self, task: int, evaluations: int, finding: Finding | None) -> None:
        """Add a task's result. The order in which results come has no effect on `best_before`."""
        # The finding goes in first: Ctrl-C between any two lines may repeat the task, not lose it.
        if finding is not None:
            ratio, earlier = finding.ratio.hi, [f.ratio.hi for f in self.best_before(task)]
            if ratio not in earlier and (len(earlier) < PARENTS or ratio < earlier[-1]):
                entries = [*self.entries, TaskResult(task, evaluations == self.task_size, finding)]
                self.entries = sorted(entries, key=lambda e: (e.finding.ratio.hi, e.task))
        self.ahead[task] = evaluations
        while self.ahead.get(self.finished) == self.task_size:
            del self.ahead[self.finished]
            self.finished += 1


def save(path: Path, identity: Mapping[str, object], history: History) -> None:
    """Write the checkpoint in one step."""
    state = {
        "search": identity,
        "task_size": history.task_size,
        "milliseconds": round(history.seconds * 1000),
        "finished": history.finished,
        "ahead": sorted(history.ahead.items()),
        "findings": [
            {"task": task, "whole": whole, "ratio": f.ratio.as_json(), "subject": f.subject}
            for task, whole, f in history.entries
        ],
    }
    document = {"format": FORMAT, "kind": _KIND, "sha256": _digest(state), "state": state}
    write_atomically(path, json.dumps(document) + "\n")


def load(path: Path, identity: Mapping[str, object]) -> History:
    """Return the history in a checkpoint of the search with this identity."""
    document = _document(path)
    try:
        state = document["state"]
        if document["format"] != FORMAT or document["sha256"] != _digest(state):
            raise ValueError
        stored = dict(state["search"])
        history = History(
            int(state["task_size"]),
            state["milliseconds"] / 1000,
            int(state["finished"]),
            {int(task): int(spent) for task, spent in state["ahead"]},
            [_entry(item) for item in state["findings"]],
        )
    except (KeyError, TypeError, ValueError, RecursionError):
        raise unusable(path, "is damaged: its content does not match its checksum") from None
    for key in {**identity, **stored}:
        if stored.get(key) != identity.get(key):
            there, here = (
                quoted(x[key]) if key in x else "the default" for x in (stored, identity)
            )
            raise unusable(path, f"is of another search: {printable(key)} is {there}, not {here}")
    return history


def unusable(path: Path, reason: str) -> BadInput:
    """Return the error for a checkpoint that cannot be resumed."""
    return BadInput(
        f"the checkpoint {printable(str(path))} {reason}. It is left as it is: "
        "delete it to start afresh, or name another with `checkpoint`"
    )


def _document(path: Path) -> dict[str, Any]:
    try:
        if not path.is_file() or path.stat().st_size > _MAX_BYTES:
            raise unusable(path, "is not a checkpoint file")
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise unusable(path, f"cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise unusable(path, "is damaged, or is not a checkpoint file") from None
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise unusable(path, "is not a checkpoint file")
    if isinstance(version := document.get("format"), int) and version > FORMAT:
        raise unusable(path, f"has format {quoted(version)}, which needs a newer matchproof")
    return document


def _entry(item: Any) -> TaskResult:
    ends = item["ratio"]
    ratio = Enclosure(rational(ends["lower"]), rational(ends["upper"]), str(ends["method"]))
    return TaskResult(int(item["task"]), bool(item["whole"]), Finding(ratio, item["subject"]))


def _digest(state: object) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
