"""Checking one's own Coq files, and getting the library that they build on."""

from os import PathLike
from pathlib import Path

from matchproof.base import progress
from matchproof.errors import BadInput, quoted
from matchproof.evidence.coq import library, user_proofs


def _path(given: object, wanted: str) -> Path:
    if not isinstance(given, str | PathLike) or not str(given) or "\0" in str(given):
        raise BadInput(f"expected the path of {wanted}, not {quoted(given)}")
    return Path(given)


@progress.in_notebook
def prove(*files: str | PathLike[str], fresh: bool = False) -> user_proofs.Checked:
    """Have Coq check these files, and return their ``theorems`` and the ``axioms`` that they use.

    It raises `Rejected` if a theorem is unproved, or rests on an axiom beyond the standard ones.
    ``fresh`` compiles the library anew.
    """
    return user_proofs.check([_path(file, "a Coq file") for file in files], fresh=fresh)


@progress.in_notebook
def coq_library(folder: str | PathLike[str], *, fresh: bool = False) -> list[str]:
    """Leave the compiled library in ``folder``, for ``coqc -Q FOLDER Matchproof``.

    It returns the names of the modules.
    """
    return library.export(_path(folder, "a folder"), fresh=fresh)
