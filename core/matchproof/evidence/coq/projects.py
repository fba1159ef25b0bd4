"""A user's Coq files as text: where they are, what Coq calls them, and what they may not say."""

import os
import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from matchproof.errors import BadInput, Rejected, printable
from matchproof.evidence.coq import sources
from matchproof.evidence.coq.library import LISTING

UNNAMED = "MatchproofUser"
"""The prefix of files that have none of their own. With it, no name passes for a standard one."""

_NAME = r"[^\W\d][\w']*"
_RESERVED = re.compile(r"(Coq|Stdlib|Corelib|Coquelicot|Matchproof(User|Check))(\.|$)")
_THEOREM = "Theorem|Lemma|Fact|Remark|Corollary|Proposition|Property|Example"
# Where a command starts. Elsewhere its word may be a name, as in `Require Example Other`.
_START = (
    r'(?:\A|\.\s)(?:[\s\d:{}+*"-]|#\[[^]]*\]|(?:Local|Global|Program|Polymorphic|Monomorphic'
    r"|Fail|Succeed|Time|Timeout|Instructions|Profile)\b)*+"
)
_UNPROVED = re.compile(rf"{_START}(Admitted|Abort|Admit\s+Obligations|Reset)(?![\w'])")
_HIDING = re.compile(
    rf"\b(Module)\s+(?:Type\b|(?:(?:Import|Export)\b\s*(?:-?\s*\([^)]*\))?\s*)?"
    rf"(?!Import\b|Export\b){_NAME}\s*(?:\(|:(?!=)))"
)
_WRITING = re.compile(r"\b(Redirect|Extraction|Print\s+(?:Sorted\s+)?Universes)(?![\w'])")


@dataclass(frozen=True)
class Binding:
    """A folder of modules, as ``-Q`` or ``-R`` names it to Coq."""

    flag: str
    folder: Path
    prefix: str
    has_subfolders: bool = True

    def files(self) -> Iterator[Path]:
        """Yield the files that Coq finds here, but for a copy of our library."""
        for folder, below, names in os.walk(self.folder):
            below[:] = [
                name
                for name in sorted(below)
                if self.has_subfolders
                and re.fullmatch(_NAME, name)
                and not Path(folder, name, LISTING).exists()
            ]
            yield from (Path(folder, n) for n in sorted(names) if re.fullmatch(rf"{_NAME}\.v", n))

    def full_name(self, file: Path) -> str:
        """Return the name of a file's module."""
        return ".".join([self.prefix, *file.relative_to(self.folder).with_suffix("").parts])


def located(file: Path) -> Path:
    """Return the full path of a file. A link keeps its own name, as it does for Coq."""
    return file.parent.resolve() / file.name


def shown(file: Path) -> str:
    """Return a path as a message gives it: from the current folder, if it lies below that."""
    return printable(
        str(file.relative_to(here) if file.is_relative_to(here := Path.cwd()) else file)
    )


def module_name(file: Path) -> str:
    """Return the name of the module in a file, or raise `BadInput` if Coq allows no such file."""
    if file.suffix != ".v":
        raise BadInput(f"{shown(file)} is no Coq file: its name must end in .v")
    if not re.fullmatch(_NAME, file.stem):
        raise BadInput(
            f"Coq cannot name a module after {shown(file)}: "
            "use letters, digits and _, and start with a letter"
        )
    return file.stem


def read(file: Path) -> str:
    """Return a file's text, the same whichever line ends it has."""
    try:
        return file.read_text("utf-8-sig")
    except OSError as error:
        raise BadInput(f"cannot read {shown(file)}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise BadInput(f"{shown(file)} is not UTF-8") from None


def bindings(file: Path) -> tuple[Binding, ...]:
    """Return where the user's files are: as the nearest ``_CoqProject`` says, or beside this."""
    projects = (f / name for f in file.parents for name in ("_RocqProject", "_CoqProject"))
    project = next((path for path in projects if path.is_file()), None)
    named = tuple(_named_in(project)) if project else ()
    if any(file.is_relative_to(b.folder) and file in b.files() for b in named):
        return named
    return (*named, Binding("-R", file.parent, UNNAMED, has_subfolders=False))


def _named_in(project: Path) -> Iterator[Binding]:
    lexer = shlex.shlex(read(project), posix=True)
    lexer.whitespace_split, lexer.quotes, lexer.escape = True, '"', ""
    try:
        words = list(lexer)
    except ValueError:
        raise BadInput(f"{shown(project)} has a quotation mark that is not closed") from None
    for k, flag in enumerate(words):
        if flag not in ("-Q", "-R") or words[k - 1 : k] == ["-arg"]:
            continue
        if len(words) < k + 3 or not re.fullmatch(rf"({_NAME}(\.{_NAME})*)?", words[k + 2]):
            raise BadInput(f"{shown(project)}: {flag} needs a folder, and then a name for it")
        folder, prefix = (project.parent / words[k + 1]).resolve(), words[k + 2]
        if _RESERVED.match(prefix):
            raise BadInput(f"{shown(project)} calls a folder {prefix}, and that name is taken")
        if prefix.partition(".")[0] != sources.LIBRARY:  # ours is always built from its source
            yield Binding(flag if prefix else "-R", folder, prefix or UNNAMED)


def stated_theorems(text: str) -> list[str]:
    """Return the names that follow ``Theorem`` or one of its synonyms.

    >>> stated_theorems("Lemma a : True. (* Fact b *) Local Theorem c' n : n = 0.")
    ['a', "c'"]
    """
    return re.findall(rf"{_START}(?:{_THEOREM})\s+({_NAME})", sources.code(text))


def require_checkable(text: str, file: Path) -> None:
    """Refuse what would leave a theorem out of the compiled module, or touch other files."""
    sources.require_self_contained(text, shown(file))
    code = sources.code(text)

    def place(found: re.Match[str]) -> str:
        return f"{shown(file)}, line {sources.line_of(found)}"

    if found := _UNPROVED.search(code):
        starts = rf"\b(?:(?:{_THEOREM}|Definition|Fixpoint|Instance|Let)\s+({_NAME})|Goal\b)"
        name = ["", *re.findall(starts, code[: found.start(1)])][-1] or "a goal"
        raise Rejected(f"{place(found)}: {name} is not proved: it ends in {found[1]}")
    if found := _HIDING.search(code):
        raise Rejected(
            f"{place(found)}: a functor or a module type can hide a theorem from the check of "
            "its axioms; use a plain Module or a Section"
        )
    if found := _WRITING.search(code):
        raise Rejected(f"{place(found)}: {found[1]} can write files, which no proof may")
