"""The Coq files as text: their digests, and the theorems of ``Claims.v``. This needs no Coq."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from matchproof.base import locations
from matchproof.errors import Rejected

CLAIMS = "Claims"

_THEOREM = re.compile(
    r"\b(?:Theorem|Lemma|Corollary|Example)\s+(\w+)\s*:(.*?)\.\s+Proof\b", re.DOTALL
)
_HEADED = re.compile(r"\(\*\* ([\w.-]+): ((?:(?!\*\)).)*)\*\)\s*Theorem\s+(\w+)", re.DOTALL)


@dataclass(frozen=True)
class Theorem:
    """A theorem of ``Claims.v``. That of a claim stands under the claim's id and ledger line."""

    name: str
    statement: str
    claim: str | None
    line: str | None


def folder() -> Path:
    """Return the folder of the Coq files."""
    return locations.PROOFS / "coq"


def files() -> dict[str, str]:
    """Return each module's file within `folder`, such as ``lib/Sums.v`` for ``Sums``."""
    found: dict[str, str] = {}
    for path in sorted(folder().rglob("*.v")):
        file = path.relative_to(folder()).as_posix()
        if found.setdefault(path.stem, file) != file:
            raise Rejected(f"proofs/coq has two modules of one name: {found[path.stem]} and {file}")
    return found


def read(module: str, known: Mapping[str, str] | None = None) -> str:
    """Return a module's text, the same whichever line ends the checkout has."""
    file = (known or files()).get(module, f"{module}.v")
    try:
        return (folder() / file).read_text("utf-8-sig")
    except OSError as error:
        raise Rejected(f"proofs/coq/{file} cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise Rejected(f"proofs/coq/{file} is not UTF-8") from None


def project_file() -> str:
    """Return what ``_CoqProject`` must say. Coq 8.16 takes no folder there, so it lists files."""
    return "-Q . Matchproof\n\n" + "".join(f"{file}\n" for file in sorted(files().values()))


def digest(*parts: str | bytes) -> str:
    """Return a digest that tells these parts from any others."""
    each = (sha256(part.encode() if isinstance(part, str) else part).digest() for part in parts)
    return sha256(b"".join(each)).hexdigest()


def without_comments(source: str) -> str:
    """Return the source as Coq reads it: comments nest, and no bracket counts within a string."""
    kept, depth = [], 0
    for token in re.split(r'("[^"]*"|\(\*|\*\))', source):
        depth += token == "(*"
        kept.append(token if depth == 0 else " " * (token == "(*"))
        depth -= token == "*)" and depth > 0
    return "".join(kept)


def theorems(source: str) -> list[Theorem]:
    """Return the theorems in the text of ``Claims.v``.

    >>> theorems("(** c-1: All is well. *) Theorem c_1 : True. Proof. exact I. Qed.")
    [Theorem(name='c_1', statement='True', claim='c-1', line='All is well.')]
    """
    heads = {name: (id, " ".join(line.split())) for id, line, name in _HEADED.findall(source)}
    return [
        Theorem(name, statement.strip(), *heads.get(name, (None, None)))
        for name, statement in _THEOREM.findall(without_comments(source))
    ]
