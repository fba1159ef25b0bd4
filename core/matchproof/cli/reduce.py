"""``matchproof reduce``: a reduction's distribution, and both sides."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.cli import common
from matchproof.cli.common import AsJson, InstanceFile, TimeLimit, Width
from matchproof.cli.in_p import NumberForP, read_instance
from matchproof.errors import printable

if TYPE_CHECKING:
    from matchproof.base.in_p.functions import FunctionOfP
    from matchproof.model import AnyInstance
    from matchproof.reductions.in_p import ComparisonInP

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
    perturbation: common.PerturbationName = None,
    p: NumberForP = None,
    order: common.Order = "given",
    width: Width = None,
    max_seconds: TimeLimit = common.MAX_SECONDS,
    as_json: AsJson = False,
) -> None:
    """Reduce an instance, and compare A(ν) with E[A(u)]."""
    from matchproof import formats
    from matchproof.arguments.values import read_options, read_reduction, read_target
    from matchproof.reductions import in_p, preservation

    nu = read_instance(file, p, as_json=as_json)
    options = read_options(order, width, max_seconds, flag="--width")
    with common.running_users_code():
        reduction, target = read_reduction(by), read_target(algorithm, perturbation, options)
        if nu.is_in_p:
            chances = in_p.distribution(nu, reduction, max_seconds)
            found = in_p.compare(target, nu, reduction, options)
        else:
            support = preservation.support(nu, reduction, max_seconds)
            both = preservation.compare(target, nu, support, options)
    if nu.is_in_p:
        raise typer.Exit(_say_for_every_p(nu, chances, found, printable(algorithm), as_json))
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
        sides = [(f"{name}(ν)", both.original), (f"E[{name}(u)]", both.reduced)]
        verdict = "preserved: the two sides are equal"
        if not both.preserved:
            verdict = f"not preserved: {name}(ν) {relation} E[{name}(u)]"
        if algorithm == "opt" and relation == "<":
            verdict += ", which is the direction that Theorem 3.1 needs"
        table = _listing(support, nu) + "\n\n"
        table += common.columns([(label, side.with_decimal()) for label, side in sides])
        common.say(f"{table}\n{verdict}")
    raise typer.Exit(0 if both.preserved else 1)


def _say_for_every_p(
    nu: AnyInstance,
    chances: list[tuple[FunctionOfP, AnyInstance]],
    found: ComparisonInP,
    name: str,
    as_json: bool,
) -> int:
    """Print the comparison on an instance in p, and return the exit status."""
    from matchproof import formats
    from matchproof.engine.in_p.values import function_rows, table_text

    failure, functions = found.failure("="), found.functions()
    relation = next((x for x in ("=", "<", ">", "<=", ">=") if found.always(x)), None)
    labels, there = (f"{name}(ν)", f"E[{name}(u)]"), failure[1].near(failure[0]) if failure else []
    if as_json:
        keys = "original", "reduced"
        common.say_json(
            dict.fromkeys(keys)
            | {key: side.as_json() for key, side in zip(keys, there, strict=False)}
            | {
                "preserved": failure is None,
                "relation": relation,
                "status": "refuted" if failure else "symbolic",
                "p": failure and failure[0].enclosure().as_json(),
                "functions": functions
                and {k: f.as_json() for k, f in zip(keys, functions, strict=True)},
                "distribution": [
                    {"probability": repr(q), "instance": formats.to_object(u)} for q, u in chances
                ],
            }
        )
        return int(failure is not None)
    lines = [_listing(chances, nu), ""]
    if functions is None:
        lines.append("The sides are no polynomials in p, but they are equal for all seeds.")
    else:
        pairs = zip(labels, functions, strict=True)
        lines.append(table_text([row for pair in pairs for row in function_rows(*pair)]))
    if failure is None:
        lines.append("preserved for every p in (0, 1]: the two sides are equal (symbolic)")
    else:
        sides = " and ".join(f"{x} = {y}" for x, y in zip(labels, there, strict=True))
        lines.append(f"not preserved: at p = {failure[0]}, {sides}")
    if failure is not None and relation is not None:
        sign = {"<=": "≤", ">=": "≥"}.get(relation, relation)
        needed = name == "opt" and "<" in relation
        lines.append(
            f"{labels[0]} {sign} {labels[1]} for every p in (0, 1] (symbolic)"
            + ", which is the direction that Theorem 3.1 needs" * needed
        )
    common.say("\n".join(lines))
    return int(failure is not None)


def _listing(support: Sequence[tuple[object, AnyInstance]], nu: AnyInstance) -> str:
    rows = [(str(q), _outline(u, nu)) for q, u in support[:_ROWS_SHOWN]]
    if (hidden := len(support) - len(rows)) > 0:
        rows.append(("…", f"and {hidden:,} more; --json lists them all"))
    return common.columns([("probability", "u"), *rows])


def _outline(u: AnyInstance, nu: AnyInstance) -> str:
    """Return in one line what ``u`` has that ``nu`` has not."""

    def listing(pairs: Sequence[tuple[str, object]], *, bare_ones: bool = False) -> str:
        return ", ".join(
            name if bare_ones and str(x) == "1" else f"{name} {x}" for name, x in pairs
        )

    parts = [
        f"{label} {listing(list(zip(u.names, new, strict=True)))}"
        for label, new, old in [("weights", u.r, nu.r), ("budgets", u.b, nu.b)]
        if (u.names, repr(new)) != (nu.names, repr(old)) or type(u) is not type(nu)
    ]
    if type(u) is type(nu) or [list(row) for row in u.edges] != [list(row) for row in nu.edges]:
        named = ([(u.names[i], x) for i, x in row.items()] for row in u.edges)
        rows = (f"{{{listing(row, bare_ones=True)}}}" for row in named)
        parts.append(f"arrivals {' '.join(rows)}" if u.m else "no arrivals")
    return printable("; ".join(parts))
