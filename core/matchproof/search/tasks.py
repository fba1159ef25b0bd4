"""What a search offers the runner: numbered tasks, each fixed by its number and its parents."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from matchproof.base.enclosure import Enclosure


@dataclass(frozen=True)
class Finding:
    """A candidate with rational data, and the exact engine's verdict on it."""

    ratio: Enclosure
    """Findings are ranked by the upper end, lowest first."""
    subject: Any
    """The candidate as JSON data, with its numbers as strings."""


@dataclass(frozen=True)
class Task:
    """One piece of a search. It should take about a second, since an interruption repeats it."""

    random_seed: int
    number: int
    evaluations: int
    """The most candidates to try."""
    parents: tuple[Finding, ...]
    """The best findings of some earlier tasks, best first; none for the first few tasks."""


class Search(Protocol):
    """A question for the runner. It is pickled, and sent to each worker."""

    @property
    def identity(self) -> Mapping[str, str | int | bool | None]:
        """The name and the options, which a checkpoint must match."""

    @property
    def task_size(self) -> int:
        """The evaluations in one task."""

    def explore(self, task: Task) -> Finding | None:
        """Return the task's best finding. No clock and no other randomness may affect it."""

    def judge(self, subject: Any) -> Enclosure:
        """Return the exact engine's ratio for a finding's subject."""

    def file_text(self, finding: Finding) -> str:
        """Return the content of the output file."""

    def file_ratio(self, path: Path) -> Enclosure:
        """Return the ratio in an existing output file; raise `BadInput` for any other file."""
