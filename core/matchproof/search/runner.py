"""Running a search to its budget, with a checkpoint and an output file that only improves.

Task k builds on the findings of the tasks before `_horizon`(k), and waits for them. So no task
depends on the workers or the clock, and still a quarter of all tasks so far can run at once.
"""

import math
import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.files import require_writable, write_atomically
from matchproof.base.numbers import decimal, whole_number
from matchproof.engine.limits import all_cores
from matchproof.errors import BadInput, Undecided, printable, quoted
from matchproof.search import checkpoint, pools
from matchproof.search.checkpoint import History
from matchproof.search.tasks import Finding, Search, Task

_POLL_SECONDS = 0.25
_SAVE_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How long a search runs, where, and which files it keeps."""

    evaluations: int | None = None
    seconds: float | None = None
    """With both budgets, the first to run out ends the search. Both count earlier runs too."""
    seed: int = 0
    workers: int | None = None
    """Local processes; by default one per core."""
    scheduler: str | None = None
    out: Path | None = None
    checkpoint: Path | None = None
    """By default a file beside `out`, which is removed once the search is done."""

    def __post_init__(self) -> None:
        for name, least in (("evaluations", 1), ("workers", 1), ("seed", 0)):
            if (value := getattr(self, name)) is not None or name == "seed":
                object.__setattr__(self, name, whole_number(name, value, least))
        if self.seconds is not None and not (
            isinstance(self.seconds, int | float) and 0 < self.seconds < math.inf
        ):
            raise BadInput(f"seconds: expected a positive number, got {quoted(self.seconds)}")
        if self.workers is not None and self.scheduler is not None:
            raise BadInput("give workers or a scheduler, not both: a cluster has its own workers")
        if self.out and self.checkpoint and self.out.resolve() == self.checkpoint.resolve():
            raise BadInput("the output file and the checkpoint must be different files")

    @property
    def checkpoint_file(self) -> Path | None:
        if self.checkpoint is None and self.out is not None:
            return Path(f"{self.out}.checkpoint")
        return self.checkpoint


@dataclass(frozen=True)
class SearchResult:
    """The best finding of a search, and what it took."""

    best: Finding
    evaluations: int
    seconds: float
    resumed: bool
    kept: Enclosure | None
    """The ratio in the output file, if that was lower and the file was therefore left alone."""


def unrelated(out: Path, reason: object) -> BadInput:
    """Return the error for an output file that a search must not replace."""
    return BadInput(
        f"{printable(str(out))} exists and is not a result of this search ({reason}). "
        "It is left as it is: choose another output file"
    )


def run(search: Search, settings: Settings, *, default_evaluations: int) -> SearchResult:
    """Return the best that the search finds. The default budget is for settings with none."""
    budget = settings.evaluations or (None if settings.seconds else default_evaluations)
    files = _Files(search, settings)
    history = files.resume()
    resumed = history.evaluations > 0
    with (
        pools.local(search, settings.workers or all_cores())
        if settings.scheduler is None
        else pools.cluster(search, settings.scheduler)
    ) as pool:
        try:
            _work(pool, settings, budget, history, files)
        finally:
            files.save(history)
    files.finish()
    if history.best is None:
        raise Undecided(
            f"no candidate had a ratio after {history.evaluations:,} evaluations; raise the budget"
        )
    return SearchResult(history.best, history.evaluations, history.seconds, resumed, files.kept)


def _horizon(task: int) -> int:
    return (task - 8) * 3 // 4


def _unfinished(history: History, budget: int | None) -> Iterator[tuple[int, int]]:
    """Yield each task that is still to run, with its evaluations."""
    size = history.task_size
    for number in count(history.finished):
        wanted = size if budget is None else min(size, budget - number * size)
        if wanted <= 0:
            return
        if history.spent_on(number) < wanted:
            yield number, wanted


def _work(
    pool: pools.Runners, settings: Settings, budget: int | None, history: History, files: "_Files"
) -> None:
    started = time.monotonic() - history.seconds
    to_do = _unfinished(history, budget)
    upcoming = next(to_do, None)
    running: dict[Future[pools.Answer], Task] = {}
    while upcoming or running:
        history.seconds = time.monotonic() - started
        if settings.seconds and history.seconds >= settings.seconds and history.evaluations:
            return
        workers = pool.size()
        # A second task per worker is queued, so that none waits while this process writes files.
        while upcoming and len(running) < 2 * workers and _horizon(upcoming[0]) <= history.finished:
            task = Task(settings.seed, *upcoming, history.best_before(_horizon(upcoming[0])))
            running[pool.submit(task)] = task
            upcoming = next(to_do, None)
        progress.say(_progress_line(history, settings, budget, workers))
        if not running:
            time.sleep(_POLL_SECONDS)
        for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
            task, answer = running.pop(future), future.result()
            if isinstance(answer, Exception):
                raise answer
            history.record(task.number, task.evaluations, answer)
            files.save_if_due(history)


def _progress_line(history: History, settings: Settings, budget: int | None, workers: int) -> str:
    best = decimal(history.best.ratio.hi, 6, up=True) if history.best else "none yet"
    spent = f"{history.evaluations:,}" + (f" of {budget:,}" if budget else "")
    clock = f"{history.seconds:.0f}" + (f" of {settings.seconds:g}" if settings.seconds else "")
    crew = f"workers: {workers}" if workers else "waiting for a worker"
    return f"best ratio {best}; {spent} evaluations; {clock} s; {crew}"


class _Files:
    """The checkpoint and the output file of one run."""

    def __init__(self, search: Search, settings: Settings) -> None:
        self._search, self._settings = search, settings
        self._identity = {**search.identity, "seed": settings.seed}
        self._saved_at = time.monotonic()
        self._offered: Finding | None = None
        self._seen: tuple[bytes, Enclosure] | None = None
        self.kept: Enclosure | None = None

    def resume(self) -> History:
        """Return the history so far, having refused any file that the search could not use."""
        path = self._settings.checkpoint_file
        for destination in filter(None, (self._settings.out, path)):
            require_writable(destination)
        if self._settings.out is not None:
            self._ratio_in(self._settings.out)
        if path is None or not path.exists():
            return History(self._search.task_size)
        history = checkpoint.load(path, self._identity)
        if history.best is not None:
            # A stored ratio is no evidence. Only the best can become the result: judge it again.
            task, whole, stored = history.entries[0]
            ratio = self._search.judge(stored.subject)
            if ratio.hi < stored.ratio.lo or stored.ratio.hi < ratio.lo:
                reason = f"records the ratio {stored.ratio} where the algorithm now has {ratio}"
                raise checkpoint.unusable(path, reason)
            history.entries[0] = checkpoint.TaskResult(task, whole, Finding(ratio, stored.subject))
        return history

    def save_if_due(self, history: History) -> None:
        """Save a new best finding at once, and other progress now and then."""
        if history.best is not self._offered or time.monotonic() > self._saved_at + _SAVE_SECONDS:
            self.save(history)

    def save(self, history: History) -> None:
        """Write the checkpoint, and then the output file unless it holds a lower ratio."""
        if (path := self._settings.checkpoint_file) and history.evaluations:
            checkpoint.save(path, self._identity, history)
        self._saved_at = time.monotonic()
        out, best = self._settings.out, history.best
        if out is not None and best is not None and best is not self._offered:
            there = self._ratio_in(out)
            self.kept = there if there is not None and there.hi < best.ratio.hi else None
            if self.kept is None:
                content = self._search.file_text(best).encode()
                write_atomically(out, content)
                self._seen = content, best.ratio
        self._offered = best

    def finish(self) -> None:
        """Remove a checkpoint that the user did not ask for."""
        if self._settings.checkpoint is None and (path := self._settings.checkpoint_file):
            path.unlink(missing_ok=True)

    def _ratio_in(self, out: Path) -> Enclosure | None:
        """Return the ratio in the output file now, as another search may be writing to it too."""
        if not out.exists():
            return None
        if not out.is_file():
            raise unrelated(out, "it is not a regular file")
        try:
            if not (content := out.read_bytes()):
                return None
            if self._seen is None or self._seen[0] != content:
                self._seen = content, self._search.file_ratio(out)
        except (OSError, BadInput) as error:
            raise unrelated(out, error) from None
        return self._seen[1]
