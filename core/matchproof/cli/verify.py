"""``matchproof verify``: run the claims' checks and print the ledger."""

import shutil
from typing import Annotated

import typer

from matchproof.cli.common import AsJson, say, say_json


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
    as_json: AsJson = False,
) -> None:
    """Check the paper's claims and print the ledger."""
    from matchproof.claims import ledger, paper, text

    entries = paper.verify(claims or (), thorough=thorough)
    if as_json:
        say_json({"claims": [entry.as_json() for entry in entries]})
    else:
        width = shutil.get_terminal_size((100, 24)).columns
        say(text.ledger_text(entries, width, in_full=bool(claims)))
    raise typer.Exit(ledger.exit_status(entries))
