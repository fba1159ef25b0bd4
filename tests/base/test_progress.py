import io
import time

from matchproof.base import progress


def test_a_long_step_is_shown_on_a_terminal_though_it_reports_only_once(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.05)
    monkeypatch.setattr("sys.stderr", terminal := io.StringIO())
    monkeypatch.setattr(terminal, "isatty", lambda: True)
    deadline = time.monotonic() + 30
    with progress.shown():
        assert next(progress.track("ab", "letters", 2)) == "a"
        while "letters: 0 of 2" not in terminal.getvalue():
            assert time.monotonic() < deadline
            time.sleep(0.01)
    progress.say("outside")
    assert capsys.readouterr().out == "" and terminal.getvalue().endswith("of 2\r\x1b[K")


def test_there_is_no_progress_without_a_terminal(capsys):
    with progress.shown():
        assert list(progress.track("ab", "letters", 2)) == ["a", "b"]
        progress.erase()
    assert capsys.readouterr() == ("", "")
