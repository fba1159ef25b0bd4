"""``matchproof guarantee``: both ends of the competitive ratio of Perturbed Greedy."""

from __future__ import annotations

import shlex
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.cli import common
from matchproof.errors import printable

if TYPE_CHECKING:
    from matchproof.api.guarantees import Guarantee

_LONGEST_NAME = 300


def guarantee(
    perturbation: Annotated[
        str | None,
        typer.Option(
            metavar="G",
            help="exp:BETA, linear, squares, steps:V1,V2,... on equal stretches, "
            "steps:V1@L1,V2@L2,... on the lengths L, or your own as FILE.py:FUNCTION, which is "
            "sampled.  [default: exp:1, the paper's]",
        ),
    ] = None,
    benchmark: Annotated[str, typer.Option(metavar="B", help="opt or lp.")] = "opt",
    best: Annotated[
        bool, typer.Option("--best", help="Search for the steps with the highest lower end.")
    ] = False,
    steps: Annotated[
        int | None,
        typer.Option(
            metavar="K",
            min=1,
            help="The most steps for --best.  [default: while another gains 1e-6]",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save both ends as a certificate.")
    ] = None,
    draw: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw g beside its condition: .svg, .pdf or .png."),
    ] = None,
    as_json: common.AsJson = False,
) -> None:
    """Bound the competitive ratio of Perturbed Greedy from both sides."""
    from matchproof.api import guarantees as api
    from matchproof.formats.guarantees import require_checkable

    if draw is not None:
        from matchproof.report.guarantees import require_drawable

        require_drawable(draw)
    common.require_destinations(out, draw)
    with common.running_users_code():
        g = None if perturbation is None else api.chosen(perturbation)
        if out is not None and g is not None:
            require_checkable(g)
        found = api.guarantee(g, benchmark, best=best, steps=steps)
        data, lines = _as_json(found), _as_text(found, best=best)
        if draw is not None:
            from matchproof.report.guarantees import save_picture

            save_picture(found.checked, draw)
            lines.append(printable(f"Wrote the picture to {draw}."))
    if out is not None:
        search = ["--best", *["--steps", str(steps)] * (steps is not None)]
        subject = search if best else ["--perturbation", found.perturbation]
        words = ["matchproof", "guarantee", *subject, "--benchmark", benchmark]
        found.save_certificate(out, command=shlex.join(words))
        accepted = common.check_written(out, data, lines)
        if found.checked.upper != found.ratio.hi:
            root = api.shown_end(found.checked.upper, up=True)
            lines.append(f"Its upper end is that of the ladders, {root}.")
    if as_json:
        common.say_json(data)
    else:
        common.say("\n".join(lines))
    if out is not None and not accepted:
        raise typer.Exit(1)
    if faulty := {x.status for _, _, x in found.ends() if x.fault}:
        raise typer.Exit(1 if "failed" in faulty else 3)


def _as_json(found: Guarantee) -> dict[str, object]:
    return {
        "ratio": found.ratio.as_json(),
        "perturbation": found.perturbation,
        "benchmark": found.benchmark,
        "scale": str(found.checked.scale),
        "theorems": {"lower": asdict(found.lower_theorem), "upper": asdict(found.upper_theorem)},
        "assumes": found.assumes,
    }


def _as_text(found: Guarantee, *, best: bool) -> list[str]:
    name = found.perturbation
    if len(name) > _LONGEST_NAME:
        name = f"{name[:_LONGEST_NAME]}…"
    heading = f"the best steps found: {name}" if best else f"perturbation {name}"
    rows = [(f"  {words}", number, f"({why})") for words, number, why in found.ends()]
    return [
        heading,
        f"competitive ratio against {found.benchmark}, for any weights and probabilities:",
        common.columns(rows),
        *[f"Caution: {found.assumes}."] * bool(found.assumes),
    ]
