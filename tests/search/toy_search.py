"""A search for a small whole number, whose result depends on every parent of every task."""

import os
import signal
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from random import Random

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.errors import BadInput
from matchproof.search.runner import Settings, run
from matchproof.search.tasks import Finding

SCALE = 10**15


@dataclass(frozen=True)
class Toy:
    name: str = "toy"
    task_size: int = 10
    folder: Path | None = None
    """Each task leaves its process id here. Task 20 and later ones wait for a file named go."""
    fault: str = ""

    @property
    def identity(self):
        return {"search": self.name}

    def explore(self, task):
        if self.folder:
            (self.folder / f"task-{task.number}-{os.getpid()}").touch()
            while task.number >= 20 and not (self.folder / "go").exists():
                time.sleep(0.02)
        self._misbehave(task)
        time.sleep(Random().random() / 200)  # so that tasks finish in a different order each time
        rng = Random(
            f"{task.random_seed} {task.number} {[parent.subject for parent in task.parents]}"
        )
        start = int(task.parents[0].subject) if task.parents else SCALE
        found = str(min(rng.randint(start // 2, 2 * start) for _ in range(task.evaluations)))
        return None if self.fault == "barren" else Finding(self.judge(found), found)

    def _misbehave(self, task):
        if self.fault == "dies":
            os.kill(os.getpid(), signal.SIGKILL)
        if self.fault == "refuses" and task.number == 15:
            raise BadInput("task 15 is bad")
        if self.fault == "crashes":
            raise ZeroDivisionError("a bug")
        if self.fault == "talks":
            print("hello", sys.stdin.read())

    def judge(self, subject):
        return Enclosure.of(fmpq(int(subject) + (self.fault == "changed"), SCALE), "toy")

    def file_text(self, finding):
        return finding.subject

    def file_ratio(self, path):
        if not path.read_text().isdigit():
            raise BadInput("no number")
        return self.judge(path.read_text())


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    settings = Settings(evaluations=400, workers=2, out=folder / "out")
    print(run(Toy(folder=folder), settings, default_evaluations=1).best.subject)
