"""``matchproof check``: certificates to the stand-alone checker, obligations to the solvers."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from matchproof.base import progress
from matchproof.cli.common import AsJson, say, say_json
from matchproof.errors import BadInput, Undecided, printable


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
    verdict = {smt.Verdict.HOLDS: "accepted", smt.Verdict.FAILED: "rejected"}
    return _Result(str(path), verdict.get(found, "undecided"), detail)
