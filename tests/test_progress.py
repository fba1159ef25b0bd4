import pytest

from matchproof import progress


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_goes_to_standard_error_on_a_terminal_only(terminal, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    with progress.shown():
        assert list(progress.track("ab", "letters", 2)) == ["a", "b"]
    progress.say("outside")
    out, err = capsys.readouterr()
    assert out == "" and "outside" not in err
    assert ("letters: 0 of 2" in err and err.endswith("\r\x1b[K")) if terminal else err == ""
