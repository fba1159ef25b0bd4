"""The pytest plugin: it ends a run with the ledger, and is silent if no claim was checked."""

from __future__ import annotations

import shutil
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pytest

PROPERTY = "matchproof"
"""The name under which a test's report carries its evidence."""


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    found = [
        value
        for outcome in ("passed", "failed", "xpassed", "xfailed")
        for report in terminalreporter.stats.get(outcome, [])
        for name, value in getattr(report, "user_properties", ())
        if name == PROPERTY
    ]
    if not found:
        return
    from matchproof.claims.ledger import Record, entries
    from matchproof.claims.text import ledger_text

    ledger = entries(map(Record.from_json, found))
    terminalreporter.section("ledger")
    terminalreporter.write_line(ledger_text(ledger, shutil.get_terminal_size((100, 24)).columns))
