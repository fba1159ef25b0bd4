"""Leaving the compiled library in a folder, for ``coqc -Q FOLDER Matchproof`` and for editors."""

import json
from pathlib import Path

from matchproof.base.files import write_atomically
from matchproof.errors import BadInput, printable
from matchproof.evidence.coq import assumptions, build, sources

LISTING = ".matchproof-library.json"
"""It lists what was left in the folder. A later run replaces these files, and no others."""

_FORMAT = 1


def export(folder: Path, *, fresh: bool = False) -> list[str]:
    """Put each module's source and compiled form into ``folder``, and return the modules."""
    modules = sources.files()
    files = [name for file in modules.values() for name in (file, f"{file}o")]
    earlier = _left_in(folder)
    if taken := [file for file in files if file not in earlier and (folder / file).exists()]:
        raise BadInput(
            f"{printable(str(folder / taken[0]))} is in the way, and was not left there by "
            "matchproof; choose another folder"
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _list(folder, {*earlier, *files})  # first, so that a run that is cut short can be repeated
        with build.built(modules, fresh=fresh) as workspace:
            for job in assumptions.start_rechecking(workspace):
                job.result()
            for file in files:
                (folder / file).parent.mkdir(exist_ok=True, parents=True)
                write_atomically(folder / file, (workspace.folder / file).read_bytes())
        for file in earlier.difference(files):
            (folder / file).unlink(missing_ok=True)
        _list(folder, set(files))
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise BadInput(f"cannot write into {printable(str(folder))}: {cause}") from None
    return list(modules)


def _list(folder: Path, files: set[str]) -> None:
    write_atomically(folder / LISTING, json.dumps({"format": _FORMAT, "files": sorted(files)}))


def _left_in(folder: Path) -> set[str]:
    try:
        data = json.loads((folder / LISTING).read_bytes())
        inside = folder.resolve()
        return {
            file
            for file in (data["files"] if data["format"] == _FORMAT else ())
            if file.endswith((".v", ".vo")) and (inside / file).resolve().is_relative_to(inside)
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return set()
