import os
import subprocess
import sys

import pytest

from matchproof.base.spelling import spelt_for


@pytest.mark.parametrize(
    ("text", "encoding", "spelt"),
    [
        ("Σ Δ·y₀ ≤ eⁿ", "cp1252", "sum Delta·y_0 <= e^n"),
        ("0.3… × 2", "ascii", "0.3... x 2"),
        ("é 資", "cp1252", "é \\u8cc7"),
        ("ν ≤ 資", "utf-8", "ν ≤ 資"),
    ],
)
def test_only_what_the_encoding_lacks_is_spelt_out(text, encoding, spelt):
    assert spelt_for(text, encoding) == spelt


@pytest.mark.parametrize(
    ("command", "line"),
    [
        ("eval three.json --explain --algorithm greedy", "`- failure: match arrival 1"),
        ("reduce identical.json --by lemma-3.1 --algorithm greedy", "\ngreedy(nu)    "),
        ("reduce --help", "compare A(nu) with E[A(u)]"),
    ],
)
def test_commands_stay_readable_in_windows_1252(command, line, samples):
    run = subprocess.run(
        [sys.executable, "-m", "matchproof", *command.split()],
        capture_output=True,
        cwd=samples,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        encoding="cp1252",
    )
    assert line in run.stdout
    assert "\\u" not in run.stdout + run.stderr
