"""``matchproof verify``: run the claims' checks and print the ledger."""

from pathlib import Path
from typing import Annotated

import typer

from matchproof.base.files import require_writable, write_atomically
from matchproof.cli.common import AsJson, say, say_json
from matchproof.errors import BadInput, printable


def verify(
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CLAIM]...", help="Only these claims, each with the tree of what it rests on."
        ),
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Larger grids and ten times the samples.")
    ] = False,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show each claim's evidence and control.")
    ] = False,
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE.tex", help="Also write the ledger as a LaTeX table."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check the paper's claims and print the ledger."""
    from matchproof.claims import ledger, paper, text

    if table is not None:
        if table.suffix.lower() != ".tex":
            name = printable(str(table))
            raise BadInput(f"cannot write the table to {name}: end the name in .tex")
        require_writable(table)
    entries = paper.verify(claims or (), thorough=thorough)
    if as_json:
        say_json({"claims": [entry.as_json() for entry in entries], "replayed": False})
    else:
        detail = text.Detail.TREE if claims else text.Detail(verbose)
        say(text.ledger_text(entries, text.screen_width(), detail))
    if table is not None:
        from matchproof.report.latex import ledger_table

        write_atomically(table, ledger_table(entries))
    raise typer.Exit(ledger.exit_status(entries))
