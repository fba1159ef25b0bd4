"""``matchproof game``: the best ratio of any online algorithm, with both witnesses."""

from __future__ import annotations

import shlex
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from matchproof.base.spelling import counted
from matchproof.cli import common
from matchproof.cli.common import AsJson, TimeLimit
from matchproof.errors import BadInput, printable

if TYPE_CHECKING:
    from matchproof.algorithms.moves import Move
    from matchproof.api.game import Game
    from matchproof.model import Instance

_MOST_LISTED = 12
_LONGEST_LINE = 200


def game(
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE]...", help="Instances on the same resources."),
    ] = None,
    benchmark: Annotated[
        str,
        typer.Option(metavar="B", help="{benchmarks}, or your own as FILE.py:FUNCTION."),
    ] = "opt",
    shuffle: Annotated[
        bool,
        typer.Option("--shuffle", help="Add every renaming of the resources of equal weight."),
    ] = False,
    weights: Annotated[
        str | None,
        typer.Option(
            metavar="R1,R2,...", help="In place of files: every graph on these resources."
        ),
    ] = None,
    arrivals: Annotated[
        int | None, typer.Option(metavar="M", min=1, help="The most arrivals of those graphs.")
    ] = None,
    probabilities: Annotated[
        str | None,
        typer.Option(metavar="P1,P2,...", help="What their edges may have.  [default: 1]"),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save the hardest distribution as a certificate."),
    ] = None,
    algorithm_out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.json", help="Save the best algorithm, for --algorithm."),
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show the best algorithm as a table.")
    ] = False,
    max_seconds: TimeLimit = common.MAX_SECONDS,
    as_json: AsJson = False,
) -> None:
    """Find the best ratio of any online algorithm, exactly."""
    from matchproof.api import game as api
    from matchproof.arguments.benchmarks import read_benchmark

    if algorithm_out is not None and algorithm_out.suffix.lower() != ".json":
        raise BadInput(f"--algorithm-out {printable(str(algorithm_out))}: end the name in .json")
    common.require_destinations(out, algorithm_out, read=files or ())
    names = dict.fromkeys(files or ())
    given = {name: common.read_instance(name, as_json=as_json) for name in names}
    with common.running_users_code():
        against = read_benchmark(benchmark)
        if out is not None:
            api.require_checkable(against)
        found = api.game(
            given or None,
            against,
            shuffle=shuffle,
            weights=None if weights is None else weights.split(","),
            arrivals=arrivals,
            probabilities=None if probabilities is None else probabilities.split(","),
            max_seconds=max_seconds,
        )
    data, lines = _as_json(found, benchmark), _as_text(found, benchmark)
    if explain:
        data["moves"] = [_move_as_json(move) for move in found.algorithm.moves]
        lines += ["best algorithm:", textwrap.indent(str(found.algorithm), "  ")]
    if algorithm_out is not None:
        found.save_algorithm(algorithm_out)
        lines.append(printable(f"Wrote the algorithm to {algorithm_out}."))
    if out is not None:
        shape = [
            "--weights",
            weights,
            "--arrivals",
            arrivals,
            "--probabilities",
            probabilities or 1,
        ]
        subject = [Path(name).name for name in given] + ["--shuffle"] * shuffle if given else shape
        words = ["matchproof", "game", *map(str, subject), "--benchmark", benchmark]
        found.save_certificate(out, command=shlex.join(words))
        accepted = common.check_written(out, data, lines)
    if as_json:
        common.say_json(data)
    else:
        common.say("\n".join(lines))
    if out is not None and not accepted:
        raise typer.Exit(1)


def _as_json(found: Game, benchmark: str) -> dict[str, object]:
    from matchproof.base.enclosure import Enclosure
    from matchproof.base.numbers import rational
    from matchproof.formats.instances import to_object

    return {
        "ratio": Enclosure.of(found.ratio).by("linear program").as_json(),
        "benchmark": benchmark,
        "count": found.count,
        "shuffled": found.shuffled,
        "distribution": [
            {"probability": str(rational(chance)), "instance": to_object(nu)}
            for chance, nu in found.distribution
        ],
    }


def _move_as_json(move: Move) -> dict[str, object]:
    from matchproof.base.numbers import rational

    def exact(numbers: Mapping[Any, object]) -> dict[str, str]:
        return {name: str(rational(x)) for name, x in numbers.items() if name is not None}

    return {
        "arrivals": list(map(exact, move.arrivals)),
        "free": move.free,
        "picks": exact(move.picks),
        "passes": str(rational(move.picks.get(None, 0))),
    }


def _as_text(found: Game, benchmark: str) -> list[str]:
    from matchproof.base.enclosure import Enclosure

    renamed = ", up to renaming" * bool(found.shuffled)
    ratio = Enclosure.of(found.ratio).with_decimal()
    groups = " and ".join(", ".join(names) for names in found.shuffled)
    shown = found.distribution[:_MOST_LISTED]
    rows = [(f"  {Enclosure.of(chance)}", _arrivals(nu)) for chance, nu in shown]
    rest = len(found.distribution) - len(shown)
    return [
        f"{counted(found.count, 'instance')}{renamed}",
        f"best online ratio against {printable(benchmark)}: {ratio}",
        f"hardest distribution{printable(f', permuting {groups} at random') * bool(groups)}:",
        common.columns(rows),
        *[f"  and {rest:,} more, which --json lists"] * bool(rest),
    ]


def _arrivals(nu: Instance) -> str:
    from matchproof.algorithms.moves import arrivals_text

    line = arrivals_text(nu.arrivals)
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}…"
