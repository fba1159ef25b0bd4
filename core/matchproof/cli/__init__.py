"""The command line. Each module imports the engine only when its command runs."""

import io
import os
import sys
import warnings

import typer

from matchproof.base import clock, progress
from matchproof.base.spelling import SPELL_OUT
from matchproof.cli import (
    check,
    evaluate,
    game,
    guarantee,
    instance,
    prove,
    reduce,
    report,
    search,
    verify,
)
from matchproof.cli.common import Commands, Listing
from matchproof.errors import MatchproofError, TooLarge, with_flags

app = Commands(
    help="Verify properties and check proofs in online bipartite matching with stochastic rewards."
    "\n\nExit status: 0 holds or done; 1 a claim, a proof, a reduction or a certificate failed; "
    "2 bad input or past a limit; 3 undecided."
)
app.command("verify")(verify.verify)
app.command("prove")(prove.prove)
app.command("eval", cls=Listing)(evaluate.evaluate)
app.command("reduce", cls=Listing)(reduce.reduce)
app.command("instance")(instance.instance)
app.add_typer(search.app, name="search")
app.command("game", cls=Listing)(game.game)
app.command("guarantee")(guarantee.guarantee)
app.command("check")(check.check)
app.command("report")(report.report)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"matchproof {version('matchproof')}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Show the version."
    ),
) -> None:
    pass


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    progress.erase()
    print(f"matchproof: warning: {message}", file=sys.stderr)


def _run() -> None:
    try:
        app(prog_name="matchproof")
    except clock.OutOfTime as late:
        raise TooLarge(f"the work {late}; raise the limit with `max_seconds`") from None
    finally:
        clock.stop()


def main() -> None:
    """Run the command line, turning the package's errors into a message and an exit status."""
    # The ladders' many small matrix products are ten times slower on threads of a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    try:
        with progress.shown(), warnings.catch_warnings():
            warnings.showwarning = _show_warning
            _run()
    except MatchproofError as error:
        print(f"matchproof: {with_flags(str(error))}", file=sys.stderr)
        sys.exit(error.exit_status)
    except MemoryError:
        print("matchproof: out of memory; try a smaller instance", file=sys.stderr)
        sys.exit(MatchproofError.exit_status)
