"""Calling the stand-alone checker, in a Python that sees the standard library and nothing else."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from matchproof.base.locations import CHECKER
from matchproof.errors import Undecided, printable
from matchproof.formats.text import StrPath, read_bytes

_NAME = "certificate.json"


class CheckerAnswer(NamedTuple):
    """The checker's answer. ``text`` is the statement established, or why it is rejected."""

    accepted: bool
    text: str

    def __bool__(self) -> bool:
        return self.accepted


def check_file(path: StrPath) -> CheckerAnswer:
    """Return the checker's verdict on a file, or on standard input for ``-``."""
    return check_text(read_bytes(path))


def check_text(data: bytes | str) -> CheckerAnswer:
    """Return the checker's verdict on a certificate's content. No verdict raises `Undecided`."""
    with TemporaryDirectory(prefix="matchproof-") as folder:
        Path(folder, _NAME).write_bytes(data.encode() if isinstance(data, str) else data)
        run = subprocess.run(
            [sys.executable, "-I", "-S", "-X", "utf8", str(CHECKER), _NAME],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    opening, _, text = run.stdout.strip().partition(f" {_NAME!a}: ")
    # The word and the exit status must agree: a crash also exits with 1.
    if (opening, run.returncode) in (("accepted", 0), ("REJECTED", 1)):
        return CheckerAnswer(opening == "accepted", printable(text))
    last = (run.stderr.strip() or "no message").splitlines()[-1]
    raise Undecided(
        f"the checker gave no verdict (exit status {run.returncode}): {printable(last)}"
    )
