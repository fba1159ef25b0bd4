"""--max-seconds holds by the clock. The work here would never end, so no test times anything."""

import signal
import time

import pytest

from matchproof.base import clock
from matchproof.formats import instance_files

ENDLESS = """
import time

def waits(*_):
    while True:
        try:
            time.sleep(60)
        except Exception:
            pass
"""


@pytest.fixture(autouse=True)
def short_grace(monkeypatch):
    monkeypatch.setattr(clock, "GRACE_SECONDS", 0.2)


@pytest.mark.parametrize(
    "words",
    [
        "eval --algorithm",
        "eval --benchmark",
        "eval --estimate --algorithm",
        "reduce --by",
        "game --benchmark",
    ],
)
def test_work_that_takes_no_processor_time_is_stopped(words, matchproof_cli, samples, tmp_path):
    (tmp_path / "mine.py").write_text(ENDLESS)
    arguments = [*words.split(), f"{tmp_path}/mine.py:waits", samples / "three.json"]
    run = matchproof_cli(*arguments, "--max-seconds", 0.3)
    assert (run.status, run.out) == (2, "")
    assert "0.3 s" in run.err and "--max-seconds" in run.err


def test_reading_counts(matchproof_cli, samples, monkeypatch):
    monkeypatch.setattr(instance_files, "decode", lambda _: time.sleep(600))
    run = matchproof_cli("eval", samples / "three.json", "--max-seconds", 0.5)
    assert run.status == 2 and "passed the limit of 0.5 s by the clock" in run.err


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--width", "0"], 2)])
@pytest.mark.parametrize("seconds", [600, "inf"])
def test_no_alarm_is_left_behind(matchproof_cli, samples, seconds, options, status):
    before = signal.getsignal(signal.SIGALRM)
    run = matchproof_cli("eval", samples / "three.json", "--max-seconds", seconds, *options)
    assert run.status == status
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert signal.getsignal(signal.SIGALRM) == before


def test_without_the_flag_a_busy_machine_refuses_nothing(matchproof_cli, samples, monkeypatch):
    monkeypatch.setattr(clock, "start", pytest.fail)
    assert matchproof_cli("eval", samples / "three.json").status == 0
