"""``matchproof check``: certificates to the stand-alone checker, obligations to the solvers."""

import re
import shlex
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from matchproof.base import progress
from matchproof.cli.common import AsJson, say, say_json
from matchproof.errors import BadInput, Undecided, printable

_KIND = re.compile(r'"kind"\s*:\s*"([^"]*)"')
_OTHER_KINDS = {
    "online-algorithm": ("an algorithm", "eval FILE --algorithm {}"),
    "search-checkpoint": ("the checkpoint of a search", "search ... --checkpoint {}"),
}


class _Result(NamedTuple):
    file: str
    verdict: str
    text: str


def check(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[FILE]...",
            help="Certificates, or stored .smt2 files.  [default: all of proofs/]",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check certificates and replay the SMT files."""
    for path in files or ():
        if not path.exists() and str(path) != "-":
            raise BadInput(f"{printable(str(path))}: there is no such file")
        _require_no_other_kind(path)
    results = []
    for result in _each(files) if files else _all_stored():
        results.append(result)
        if not as_json:
            say(f"{result.verdict}  {printable(result.file)}\n    {result.text}")
    verdicts = [result.verdict for result in results]
    accepted = set(verdicts) == {"accepted"}
    if as_json:
        say_json({"accepted": accepted, "files": [result._asdict() for result in results]})
    else:
        say(", ".join(f"{verdicts.count(v)} {v}" for v in dict.fromkeys(verdicts)))
    if not accepted:
        raise typer.Exit(1 if "rejected" in verdicts else Undecided.exit_status)


def _require_no_other_kind(path: Path) -> None:
    """Refuse a file that is meant for another command, and name that command."""
    from matchproof.formats import loads
    from matchproof.formats.text import decode, read_bytes

    if not path.is_file() or path.suffix == ".smt2":
        return  # standard input can be read only once
    name, data = printable(shlex.quote(str(path))), read_bytes(path)
    found = ("a Coq file", "prove {}") if path.suffix == ".v" else None
    with suppress(BadInput), warnings.catch_warnings(action="ignore"):
        if kind := _KIND.search(decode(data)):
            found = _OTHER_KINDS.get(kind[1])
        elif not found:
            loads(data)
            found = "an instance", "eval {}"
    if found:
        what, command = found[0], found[1].replace("{}", name)
        raise BadInput(f"{name}: is {what}, not a certificate; use it with `matchproof {command}`")


def _all_stored() -> Iterator[_Result]:
    from matchproof.base import locations
    from matchproof.evidence import smt

    certificates = sorted(locations.CERTIFICATES.glob("*.json"))
    if not certificates:
        yield _Result(str(locations.CERTIFICATES), "rejected", "there is no certificate here")
    stored = [*certificates, *(o.path for o in smt.OBLIGATIONS), *smt.stray_files()]
    for result in _each(stored):
        yield result._replace(file=str(Path(result.file).relative_to(locations.PROOFS.parent)))


def _each(paths: list[Path]) -> Iterator[_Result]:
    from matchproof.formats import checker

    for path in progress.track(paths, "checking", len(paths)):
        if path.suffix == ".smt2":
            yield _replayed(path)
        else:
            verdict = checker.check_file(path)
            yield _Result(str(path), "accepted" if verdict.accepted else "rejected", verdict.text)


def _replayed(path: Path) -> _Result:
    from matchproof.evidence import smt

    found, detail = smt.replay(path)
    verdict = {smt.SolverVerdict.HOLDS: "accepted", smt.SolverVerdict.FAILED: "rejected"}
    return _Result(str(path), verdict.get(found, "undecided"), detail)
