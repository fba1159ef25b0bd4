"""``matchproof report``: one self-contained page, on the paper or on the files given."""

from pathlib import Path
from typing import Annotated

import typer

from matchproof.cli.common import MaxSeconds, say
from matchproof.errors import BadInput, printable


def report(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE]...", help="Instances and certificates, in place of the paper's claims."
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.")] = Path(
        "report.html"
    ),
    max_seconds: MaxSeconds = 10.0,
) -> None:
    """Write a page on the paper's claims, or on your files."""
    from matchproof.base.files import require_writable, write_atomically

    if out.suffix.lower() not in (".html", ".htm"):
        raise BadInput(f"cannot write the page to {printable(str(out))}: end the name in .html")
    require_writable(out)
    page, trouble, status = _on_files(files, max_seconds) if files else _on_the_paper()
    write_atomically(out, page)
    say("\n".join(map(printable, [*trouble, f"Wrote {out}."])))
    raise typer.Exit(status)


def _on_files(paths: list[str], max_seconds: float) -> tuple[str, list[str], int]:
    from matchproof.report.given import given_page, read_given

    files = read_given(paths)
    trouble = [
        f"{file.name} is rejected: {file.verdict.text}"
        for file in files
        if file.verdict is not None and file.rejected
    ]
    return given_page(files, max_seconds), trouble, 1 if trouble else 0


def _on_the_paper() -> tuple[str, list[str], int]:
    from matchproof.claims import ledger, paper
    from matchproof.report.paper import paper_page

    entries = paper.verify()
    trouble = [f"Not as expected: {e.id} is {e.status}." for e in entries if not e.passed]
    return paper_page(entries), trouble, ledger.exit_status(entries)
