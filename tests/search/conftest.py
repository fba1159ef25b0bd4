"""A search that costs next to nothing, and ways to watch real processes."""

import importlib
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

TOY = Path(__file__).with_name("toy_search.py")


@pytest.fixture
def toy(monkeypatch):
    """The module of the toy search."""
    monkeypatch.syspath_prepend(TOY.parent)
    return importlib.import_module(TOY.stem)


@pytest.fixture
def start():
    """Start Python with the given arguments. What is still running ends with the test."""
    started = []

    def start(*arguments, **options):
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            text=True,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
        )
        started.append(process)
        return process

    yield start
    for process in started:
        with process, suppress(ProcessLookupError):
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def until():
    """Wait for a condition, and return its value. The deadline only keeps a failure finite."""

    def until(condition):
        deadline = time.monotonic() + 180
        while not (value := condition()):
            if time.monotonic() > deadline:
                pytest.fail("the condition never held")
            time.sleep(0.02)
        return value

    return until
