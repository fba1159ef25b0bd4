"""The claims, which are the files of ``verify/``, in the ledger's order."""

from __future__ import annotations

import importlib.util
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matchproof.base.locations import VERIFY
from matchproof.errors import BadInput, Rejected, quoted
from matchproof.evidence.coq import sources

if TYPE_CHECKING:
    from matchproof.claims.paper import PaperClaim


def files() -> dict[str, Path]:
    """Return each claim's file by its id: ``test_lemma_3_1_for_opt.py`` is ``lemma-3.1-for-opt``.

    They are in the order of their theorems in Claims.v, and those without one come last.
    """
    found = {
        re.sub(r"(?<=\d)_(?=\d)", ".", path.stem.removeprefix("test_")).replace("_", "-"): path
        for path in sorted(VERIFY.glob("test_*.py"))
    }
    in_coq: list[str | None] = []
    with suppress(Rejected):  # each proof's own check reports that Claims.v cannot be read
        in_coq = [theorem.claim for theorem in sources.theorems(sources.read(sources.CLAIMS))]
    return {claim: found[claim] for claim in in_coq if claim in found} | found


def ids() -> list[str]:
    """Return the ids of all claims."""
    return list(files())


def file_of(claim: str) -> Path:
    """Return the file in ``verify/`` that states this claim."""
    if claim not in (known := files()):
        raise BadInput(f"unknown claim {quoted(claim)}; choose from {', '.join(known)}")
    return known[claim]


def read(file: Path) -> PaperClaim:
    """Return the claim in a file of ``verify/``."""
    spec: Any = importlib.util.spec_from_file_location(file.stem, file)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    found: PaperClaim = module.claim
    return found


@cache
def load(claim: str) -> PaperClaim:
    """Return a claim by its id."""
    if (found := read(file := file_of(claim))).id != claim:
        raise BadInput(f"the claim in {file.name} must have the id {claim}, not {found.id}")
    return found
