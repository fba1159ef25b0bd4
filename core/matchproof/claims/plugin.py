"""The pytest plugin: it ends a run with the ledger, and is silent if the run has no claim."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Generator, Iterator
from typing import Any

import pytest

from matchproof.base.spelling import counted, spelt_for

CHECK = "matchproof_check"
"""The attribute of a test that holds its claim, and its place among that claim's checks."""
PROPERTY = "matchproof"
"""The name under which a test's report carries its evidence."""

# Under xdist the ledger is printed by a process that collects nothing. So each report of a check
# says whose check it is, and how many there are in the run.
_PLAN = "matchproof-plan"


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> Generator[None, None, None]:
    """Count the checks before any is deselected."""
    marks = ((item, getattr(getattr(item, "obj", None), CHECK, None)) for item in items)
    claims = {item: mark[0] for item, mark in marks if isinstance(mark, tuple)}
    total = sum(max(len(claim._checks), n) for claim, n in Counter(claims.values()).items())
    for item, claim in claims.items():
        item.user_properties.append((_PLAN, (claim.id, claim.statement, total)))
    return (yield)


def _property_values(reports: list[Any], name: str) -> list[Any]:
    """Return the values of this name. Each report of a test repeats those of the one before."""
    found = ([v for key, v in getattr(r, "user_properties", ()) if key == name] for r in reports)
    return max(found, key=len)


def _why_unfinished(reports: list[Any], *, has_evidence: bool) -> str | None:
    """Return what went wrong around a check that its own evidence does not tell."""
    if any(r.failed and r.when != "call" for r in reports):
        died = any(r.failed and r.when not in ("setup", "call", "teardown") for r in reports)
        return "its worker died" if died else "a fixture raised an error"
    if has_evidence:
        return None
    return "it was skipped" if any(r.skipped for r in reports) else "it was interrupted"


def _unfinished(missing: int, total: int, unread: int, status: int) -> Iterator[str]:
    if missing:
        yield f"{missing} of {counted(total, 'check')} did not run."
    if unread:
        yield f"{counted(unread, 'file')} could not be collected."
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
        yield "The run was cut short."


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter, exitstatus: int) -> None:
    tests: dict[str, list[Any]] = {}
    unread = 0
    for report in (r for reports in terminalreporter.stats.values() for r in reports):
        if isinstance(report, pytest.TestReport):
            tests.setdefault(report.nodeid, []).append(report)
        unread += isinstance(report, pytest.CollectReport) and not report.passed
    checks = [
        rs for rs in tests.values() if _property_values(rs, _PLAN) or _property_values(rs, PROPERTY)
    ]
    if not checks:
        return
    from matchproof.claims import text
    from matchproof.claims.ledger import Evidence, Record, Status, entries

    records: list[Record] = []
    finished = total = 0
    for reports in checks:
        found = _property_values(reports, PROPERTY)
        records += map(Record.from_json, found)
        for claim, statement, in_all in _property_values(reports, _PLAN):
            total, finished = in_all, finished + bool(found)
            if reason := _why_unfinished(reports, has_evidence=bool(found)):
                said = f"{reports[0].nodeid} did not finish: {reason}"
                records.append(Record(claim, statement, Evidence(Status.UNDECIDED, False, said)))
    shown = text.ledger_text(
        entries(records),
        text.screen_width(),
        text.Detail(terminalreporter.verbosity > 0),
        list(_unfinished(total - finished, total, unread, exitstatus)),
    )
    terminalreporter.section("ledger")
    terminalreporter.write_line(spelt_for(shown, sys.stdout.encoding))
