"""Options and output that the commands share."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, redirect_stdout
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from matchproof.base import clock, progress
from matchproof.base.spelling import spelt_for
from matchproof.errors import BadInput, TooLarge, printable

if TYPE_CHECKING:
    from matchproof.model import AnyInstance

MAX_SECONDS = 120.0

_CLOSED_PIPE = 141  # as a shell reports it; 1 would say that a claim failed

# Plain help starts faster, and never reads text as markup.
Commands = partial(
    typer.Typer,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


class Listing(TyperCommand):
    """A command whose help lists the algorithms and benchmarks. Only the help loads the tables."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from matchproof.algorithms import ALGORITHMS
        from matchproof.engine.choice.for_benchmarks import BENCHMARKS

        for option in self.params:
            for mark, names in (("{algorithms}", ALGORITHMS), ("{benchmarks}", BENCHMARKS)):
                if text := getattr(option, "help", None):
                    vars(option)["help"] = text.replace(mark, ", ".join(names))
        super().format_help(ctx, formatter)


def _positive(seconds: float) -> float:
    if not seconds > 0:
        raise typer.BadParameter(f"{seconds} is not positive")
    return seconds


def _start_the_clock(context: typer.Context, seconds: float) -> float:
    """Hold the command to a limit that the user gave. Loading the engine is not counted."""
    source = context.get_parameter_source("max_seconds")
    if _positive(seconds) and source is not None and source.name != "DEFAULT":
        import_module("matchproof.api.values")
        clock.start(seconds)
    return seconds


InstanceFile = Annotated[
    str,
    typer.Argument(
        metavar="FILE",
        help="An instance in JSON, CSV, Matrix Market or KONECT; - is standard input.",
    ),
]
AlgorithmName = Annotated[
    str,
    typer.Option(
        "--algorithm",
        metavar="A",
        help="{algorithms}, your own as FILE.py:NAME, or the game's as FILE.json. "
        "Balance ignores weights.",
    ),
]
PerturbationName = Annotated[
    str | None,
    typer.Option(
        "--perturbation",
        metavar="G",
        help="In place of the algorithm's own: exp:BETA for 1 - e^(BETA(y - 1)), linear for 1 - y, "
        "squares, steps:V1,V2,... on equal stretches, or steps:V1@L1,V2@L2,... on the lengths L. "
        "FILE.py:FUNCTION can only be simulated.",
    ),
]
Order = Annotated[
    str, typer.Option("--order", metavar="O", help="The arrivals' order: given or random.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Width = Annotated[
    str | None,
    typer.Option(
        "--width", metavar="W", help="The widest enclosure to accept.  [default: 1e-12 for most]"
    ),
]
MaxSeconds = Annotated[
    float,
    typer.Option(
        "--max-seconds",
        metavar="S",
        callback=_positive,
        help="Refuse any one value that needs more processor time. The command may run longer.",
    ),
]
TimeLimit = Annotated[
    float,
    typer.Option(
        "--max-seconds",
        metavar="S",
        callback=_start_the_clock,
        show_default=False,
        help="Give up after S seconds by the clock, reading included, or at once if the work would "
        f"take longer.  [default: {MAX_SECONDS:g} s of processor time for each value]",
    ),
]
Draw = Annotated[
    Path | None,
    typer.Option("--draw", metavar="FILE", help="Draw the instance: .svg, .pdf, .png or .tex."),
]


def say(text: str) -> None:
    """Print a result. From here on no time limit cuts the command short."""
    clock.stop()
    _print(text)


def _print(text: str) -> None:
    progress.erase()
    try:
        print(text, flush=True)
    except OSError as error:
        # Python flushes once more on its way out, and would report the same fault.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise typer.Exit(_CLOSED_PIPE) from None
        raise BadInput(f"cannot write standard output: {error.strerror}") from None


def read_instance(file: str, *, as_json: bool = False) -> AnyInstance:
    """Return the instance in a file, and say what was read if its format leaves room for doubt."""
    from matchproof.formats.instance_files import read
    from matchproof.formats.text import read_bytes, source_name

    try:
        nu, note = read(read_bytes(file), source_name(file))
    except clock.OutOfTime as late:
        reading = f"reading {printable(source_name(file))}"
        raise TooLarge(f"{reading} {late}; raise the limit with `max_seconds`") from None
    if note and as_json:
        print(f"matchproof: {note}", file=sys.stderr)
    elif note:
        _print(note)
    return nu


def require_destinations(*paths: Path | None, read: Sequence[str] = ()) -> None:
    """Refuse files that cannot be written, or that the command also reads or writes otherwise."""
    from matchproof.base.files import require_writable

    taken = {Path(name).resolve() for name in read}
    for path in filter(None, paths):
        if path.resolve() in taken:
            raise BadInput(f"cannot write {printable(str(path))}: this command names it twice")
        taken.add(path.resolve())
        require_writable(path)


def check_written(out: Path, data: dict[str, object], lines: list[str]) -> bool:
    """Return whether the checker accepts a new certificate, and add its answer to the output."""
    from matchproof.formats.checker import check_file

    progress.say("checking the certificate")
    verdict = check_file(out)
    data["certificate"] = {"file": str(out), **verdict._asdict()}
    outcome = "accepts it." if verdict else f"REJECTS it: {verdict.text}"
    lines.append(printable(f"Wrote the certificate to {out}. The checker {outcome}"))
    return verdict.accepted


def running_users_code() -> AbstractContextManager[object]:
    """Return a context in which printing goes to standard error, and so not into the result."""
    return redirect_stdout(sys.stderr)


def say_json(result: object) -> None:
    """Print the one object of ``--json``."""
    say(json.dumps(result, indent=2))


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Return rows of cells as aligned lines."""
    rows = [[spelt_for(cell, sys.stdout.encoding) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
