"""Rewrite the ledger's table in the manual, and the index of the proofs. `make prove` runs this."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

from matchproof.base.files import write_atomically
from matchproof.claims import catalogue, pages, paper
from matchproof.claims.ledger import entries

ROOT = Path(__file__).resolve().parents[1]


def rewrite(heading: str, rows: Iterable[Iterable[str]]) -> None:
    """Put these rows into the table with this heading, on whichever page it stands."""
    table = re.compile(rf"^({re.escape(heading)}\n\|[-|]+\n)(?:\|.*\n)*", re.MULTILINE)
    escaped = ([re.sub(r"[*|]", r"\\\g<0>", cell) for cell in row] for row in rows)
    body = "".join(f"| {' | '.join(row)} |\n" for row in escaped)
    for page in [ROOT / "proofs" / "README.md", *(ROOT / "docs").rglob("*.md")]:
        if found := table.search(text := page.read_text("utf-8")):
            write_atomically(page, text[: found.end(1)] + body + text[found.end() :])
            return
    sys.exit(f"no page has a table with the heading {heading}")


def main() -> None:
    """A claim's first check is its strongest, so it alone is run for the status."""
    claims = [paper.load(claim) for claim in catalogue.ids()]
    ledger = entries(claim._run(claim._checks[0], thorough=False) for claim in claims)
    if failed := [entry.id for entry in ledger if not entry.passed]:
        sys.exit(f"the tables are not rewritten: see matchproof verify {' '.join(failed)}")
    rewrite(
        "| Claim | Status | Statement |", ([f"`{e.id}`", e.status, e.statement] for e in ledger)
    )
    written = [entry.id for entry in ledger if pages.path(entry.id).exists()]
    rewrite("| Claim | Subject |", ([f"[{c}](notes/{c}.md)", pages.read(c).title] for c in written))


if __name__ == "__main__":
    main()
