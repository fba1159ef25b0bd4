"""``matchproof reduce``: a reduction's distribution, and both sides."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.cli import common
from matchproof.cli.common import AsJson, InstanceFile, TimeLimit, Width
from matchproof.errors import printable

if TYPE_CHECKING:
    from matchproof.model import AnyInstance

_ROWS_SHOWN = 32


def reduce(
    file: InstanceFile,
    by: Annotated[
        str,
        typer.Option(
            "--by",
            metavar="R",
            help="lemma-3.1, lemma-3.2, lemma-3.3, lemma-3.4, or your own as FILE.py:FUNCTION.",
        ),
    ],
    algorithm: Annotated[
        str,
        typer.Option(metavar="A", help="An algorithm as for eval, or a benchmark such as opt."),
    ] = "perturbed-greedy",
    perturbation: common.Perturbation = None,
    order: common.Order = "given",
    width: Width = None,
    max_seconds: TimeLimit = common.MAX_SECONDS,
    as_json: AsJson = False,
) -> None:
    """Reduce an instance, and compare A(ν) with E[A(u)]."""
    from matchproof import formats
    from matchproof.base.enclosure import checked_width
    from matchproof.engine import values
    from matchproof.reductions import preservation

    nu, most = common.read_instance(file, as_json=as_json), checked_width(width, "--width")
    with common.running_users_code():
        reduction = preservation.resolve_reduction(by)
        target = values.resolve_target(algorithm, perturbation)
        support = preservation.support(nu, reduction, max_seconds)
        both = preservation.compare(
            target, nu, support, order=order, width=most, max_seconds=max_seconds
        )
    relation = "=" if both.preserved else "<" if both.original < both.reduced else ">"
    if as_json:
        distribution = [
            {"probability": str(q), "instance": formats.to_object(u)} for q, u in support
        ]
        common.say_json(
            {
                "original": both.original.as_json(),
                "reduced": both.reduced.as_json(),
                "preserved": both.preserved,
                "relation": relation,
                "distribution": distribution,
            }
        )
    else:
        name = printable(algorithm)
        rows = [(str(q), _outline(u, nu)) for q, u in support[:_ROWS_SHOWN]]
        if (hidden := len(support) - len(rows)) > 0:
            rows.append(("…", f"and {hidden:,} more; --json lists them all"))
        sides = [(f"{name}(ν)", both.original), (f"E[{name}(u)]", both.reduced)]
        verdict = "preserved: the two sides are equal"
        if not both.preserved:
            verdict = f"not preserved: {name}(ν) {relation} E[{name}(u)]"
        if algorithm == "opt" and relation == "<":
            verdict += ", which is the direction that Theorem 3.1 needs"
        table = common.columns([("probability", "u"), *rows])
        table += "\n\n" + common.columns([(label, side.with_decimal()) for label, side in sides])
        common.say(f"{table}\n{verdict}")
    raise typer.Exit(0 if both.preserved else 1)


def _outline(u: AnyInstance, nu: AnyInstance) -> str:
    """Return in one line what ``u`` has that ``nu`` has not."""

    def listing(pairs: list[tuple[str, object]], *, bare_ones: bool = False) -> str:
        return ", ".join(name if bare_ones and x == 1 else f"{name} {x}" for name, x in pairs)

    parts = [
        f"{label} {listing(list(zip(u.names, new, strict=True)))}"
        for label, new, old in [("weights", u.r, nu.r), ("budgets", u.b, nu.b)]
        if (u.names, new) != (nu.names, old) or type(u) is not type(nu)
    ]
    if type(u) is type(nu) or [list(row) for row in u.edges] != [list(row) for row in nu.edges]:
        rows = (f"{{{listing(list(row.items()), bare_ones=True)}}}" for row in u.arrivals)
        parts.append(f"arrivals {' '.join(rows)}" if u.m else "no arrivals")
    return printable("; ".join(parts))
