"""What the commands that take an instance in p share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.cli import common
from matchproof.errors import BadInput

if TYPE_CHECKING:
    from matchproof.model import AnyInstance

NumberForP = Annotated[
    str | None,
    typer.Option("--p", metavar="P", help="A number to put in for the p of the probabilities."),
]


def read_instance(file: str, p: str | None, *, as_json: bool) -> AnyInstance:
    """Return the instance in a file, with ``p`` put in if it is given."""
    from matchproof.base.in_p.functions import checked_p

    nu = common.read_instance(file, as_json=as_json)
    if p is not None and not nu.is_in_p:
        raise BadInput("--p is for an instance with probabilities in p, and this has only numbers")
    return nu if p is None else nu.at(checked_p(p, "--p"))
