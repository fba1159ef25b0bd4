"""The Coq files as text: their digests, and the theorems of ``Claims.v``. This needs no Coq."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from matchproof.base import locations
from matchproof.errors import Rejected

LIBRARY, MODEL, CLAIMS = "Matchproof", "Model", "Claims"

_THEOREM = re.compile(
    r"\b(?:Theorem|Lemma|Corollary|Example)\s+(\w+)\s*:(.*?)\.\s+Proof\b", re.DOTALL
)
_HEADED = re.compile(r"\(\*\* ([\w.-]+): ((?:(?!\*\)).)*)\*\)\s*Theorem\s+(\w+)", re.DOTALL)
# These would bring in code or text that no digest covers.
_OUTSIDE = re.compile(
    r"\b(Declare\s+ML\s+Module|Add\s+(?:Rec\s+)?(?:LoadPath|ML\s+Path)|Extra\s+Dependency"
    r'|Cd(?=\s*")|Load(?=\s*"|\s+(?:Verbose\b|[\w\']+\s*\.(?:\s|$))))'
)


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
    # Each file that imports Coquelicot would repeat a warning about its coercions.
    options = [f"-Q . {LIBRARY}", "-arg -w -arg -ambiguous-paths", ""]
    return "".join(f"{line}\n" for line in [*options, *sorted(files().values())])


def digest(*parts: str | bytes) -> str:
    """Return a digest that tells these parts from any others."""
    each = (sha256(part.encode() if isinstance(part, str) else part).digest() for part in parts)
    return sha256(b"".join(each)).hexdigest()


def without_comments(source: str) -> str:
    """Return the source as Coq reads it: comments nest, and no bracket counts within a string."""
    kept, depth = [], 0
    for token in re.split(r'("[^"]*"|\(\*|\*\))', source):
        depth += token == "(*"
        kept.append(token if depth == 0 else " " * (token == "(*") + "\n" * token.count("\n"))
        depth -= token == "*)" and depth > 0
    return "".join(kept)


def code(source: str) -> str:
    """Return the source without its comments and with empty strings. Each line keeps its number."""
    emptied = r'"[^"]*"', lambda string: '""' + "\n" * string[0].count("\n")
    return re.sub(*emptied, without_comments(source))


def line_of(found: re.Match[str]) -> int:
    """Return the line on which the first group of a match starts."""
    return found.string.count("\n", 0, found.start(1)) + 1


def require_self_contained(source: str, file: str) -> None:
    """Raise `Rejected` if a file reads anything but the modules that it requires."""
    if found := _OUTSIDE.search(code(source)):
        raise Rejected(f"{file}, line {line_of(found)}: it uses {found[1]}, which no proof may")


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
