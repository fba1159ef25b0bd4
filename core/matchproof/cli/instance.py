"""``matchproof instance``: print a member of a named family."""

import sys
from typing import Annotated

import typer

from matchproof.cli.common import say


def instance(
    family: Annotated[
        str,
        typer.Argument(
            metavar="FAMILY",
            help="triangle, hard, hard-adwords, star, greedy-trap, mehta-panigrahi or random.",
        ),
    ],
    n: Annotated[int, typer.Option("--n", metavar="N", min=1, help="The size.")],
    seed: Annotated[int | None, typer.Option(metavar="S", help="For random.  [default: 0]")] = None,
    p: Annotated[
        str | None,
        typer.Option(
            "--p",
            metavar="P",
            help="For mehta-panigrahi (1/100), or for triangle and greedy-trap (1, or p).",
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The file is JSON either way.")] = False,
) -> None:
    """Print an instance file from a named family."""
    from matchproof import formats
    from matchproof.model import families

    nu = families.family(family, n, seed=seed, p=p)
    note = None
    if family.startswith("hard"):
        note = f"each w(t) is rounded to a decimal, by less than {float(families.HARD_ROUNDING):g}"
        print(f"matchproof: {note}", file=sys.stderr)
    say(formats.dumps(nu, note).rstrip("\n"))
