"""Checking a user's theorems by the rules that bind ours.

The theorems are read from the compiled modules, not from the text, so the way in which one is
stated does not matter. Each is printed by a file that imports Model.v alone: a user's notation
plays no part there, and a word that they define anew shows with the name of its module.
"""

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from matchproof.base import progress
from matchproof.errors import BadInput, Rejected, printable, quoted
from matchproof.evidence.coq import assumptions, axioms, build, projects, sources
from matchproof.evidence.coq.receipt import Accepted, Stated
from matchproof.evidence.coq.sources import LIBRARY, MODEL
from matchproof.evidence.coq.user_files import CHECKS, Compiled

_IMPORT_MODEL = f"From {LIBRARY} Require Import {MODEL}."
_WIDE = "Set Printing Width 1000000."
_SECONDS_TO_COMPARE = 60


class Theorem(NamedTuple):
    """A theorem that Coq accepted. ``statement`` has every hypothesis, a section's too."""

    file: str
    name: str
    statement: str


@dataclass(frozen=True)
class Checked:
    """The ``theorems`` of some files, and the standard ``axioms`` that any of them may rest on."""

    coq: str
    theorems: tuple[Theorem, ...]
    axioms: tuple[str, ...]
    confirmed: tuple[Accepted, ...]
    """The theorems for which a statement was given."""
    sources: Mapping[Path, str]
    """The digest of each of the user's files that was used."""
    library: Mapping[str, str]
    """The digest of each module of the library that was used."""

    def __repr__(self) -> str:
        names = ", ".join(theorem.name for theorem in self.theorems)
        return f"<Coq {self.coq} accepts {names}>"


class _Constant(NamedTuple):
    file: Path
    name: str
    full_name: str


def check(
    files: Sequence[Path], statements: Mapping[str, Stated] | None = None, *, fresh: bool = False
) -> Checked:
    """Return what Coq accepts of these files, or raise `Rejected` unless it accepts all of them.

    ``statements`` says, by name, what some theorems of the first file must prove.
    """
    if not files:
        raise BadInput("there is no Coq file to check")
    groups: dict[tuple[projects.Binding, ...], list[Path]] = {}
    for file in dict.fromkeys(map(projects.located, files)):
        projects.module_name(file)
        projects.require_checkable(projects.read(file), file)
        groups.setdefault(projects.bindings(file), []).append(file)
    parts = []
    for number, (bindings, group) in enumerate(groups.items()):
        with build.built([], fresh=fresh) as workspace:
            compiled = Compiled(workspace, bindings, group)
            with compiled.in_users_words():
                parts.append(_check(compiled, group, {} if number else statements or {}))
    if not (theorems := tuple(theorem for part in parts for theorem in part.theorems)):
        names = ", ".join(map(projects.shown, files))
        raise Rejected(f"there is no theorem in {names}, so nothing was proved")
    return Checked(
        parts[0].coq,
        theorems,
        tuple(sorted({axiom for part in parts for axiom in part.axioms})),
        parts[0].confirmed,
        {file: digest for part in parts for file, digest in part.sources.items()},
        {module: digest for part in parts for module, digest in part.library.items()},
    )


def _check(compiled: Compiled, files: Sequence[Path], statements: Mapping[str, Stated]) -> Checked:
    workspace = compiled.workspace
    progress.note("checking the statements and axioms, and running coqchk")
    summary = workspace.pool.submit(compiled.coqchk)
    rechecking = assumptions.start_rechecking(workspace)
    constants = _constants(compiled)
    _write_statements(compiled, statements)
    for job in rechecking:
        job.result()
    assumptions.require_none(summary.result(), [LIBRARY, *compiled.full_names.values()])

    of_first = {c.name: c for c in constants if c.file == files[0]}
    if absent := [name for name in statements if name not in of_first]:
        raise Rejected(f"{projects.shown(files[0])} has no theorem {quoted(absent[0])}")
    asked = [of_first[name] for name in statements]
    listed = sorted((c for c in constants if c.file in files), key=lambda c: files.index(c.file))
    _examine(compiled, constants, listed, asked)
    genuine = assumptions.entries(compiled.redirected("genuine"))
    try:
        used = assumptions.standard_axioms("a proof", compiled.redirected("all"), genuine)
    except Rejected:
        _blame(compiled, constants)
        raise

    printed = {c: _statement(compiled.redirected(f"type{k}")) for k, c in enumerate(listed)}
    theorems = [
        Theorem(projects.shown(c.file), c.name, printed[c])
        for k, c in enumerate(listed)
        if c in asked or _is_theorem(c, compiled.texts[c.file], compiled.redirected(f"sort{k}"))
    ]
    confirmed = []
    for k, c in enumerate(asked):
        own = assumptions.standard_axioms(c.name, compiled.redirected(f"confirmed{k}"), genuine)
        confirmed.append(Accepted(c.name, printed[c], own, None, statements[c.name]))
    return Checked(
        workspace.version,
        tuple(theorems),
        used,
        tuple(confirmed),
        {file: sources.digest(text) for file, text in compiled.texts.items()},
        {module: sources.digest(text) for module, text in sorted(workspace.sources.items())},
    )


def _requiring(compiled: Compiled) -> list[str]:
    return [f"Require {name}." for name in compiled.full_names.values()]


def _constants(compiled: Compiled) -> list[_Constant]:
    """Return all that the user's modules define, each file's in the order of its text."""
    modules = list(compiled.full_names.items())
    lines = [f'Redirect "names{k}" Print Namespace {name}.' for k, (_, name) in enumerate(modules)]
    compiled.run("Names", [*_requiring(compiled), _WIDE, "Set Printing Depth 1.", *lines])
    constants = []
    for k, (file, module) in enumerate(modules):
        printed = compiled.redirected(f"names{k}").partition(":")[2]
        names = re.findall(r"^([^\s:]+):", printed, re.MULTILINE)
        text = compiled.texts[file]
        short = {name.rpartition(".")[2] for name in names}
        if lost := [name for name in projects.stated_theorems(text) if name not in short]:
            raise Rejected(f"{projects.shown(file)} states {lost[0]}, but Coq has no proof of it")
        code = sources.code(text)
        names.sort(key=lambda name: found.start() if (found := _mention(name, code)) else len(code))
        constants += [_Constant(file, name, f"{module}.{name}") for name in names]
    return constants


def _mention(name: str, code: str) -> re.Match[str] | None:
    return re.search(rf"(?<![\w'.]){re.escape(name.rpartition('.')[2])}(?![\w'])", code)


def _is_theorem(constant: _Constant, text: str, sort: str) -> bool:
    """Say whether the user wrote this as a theorem. Coq adds some, such as rules of induction."""
    short = constant.name.rpartition(".")[2]
    written = short.startswith("Unnamed_thm") or bool(_mention(short, sources.code(text)))
    return (written and sort.strip() == "Prop") or short in projects.stated_theorems(text)


def _write_statements(compiled: Compiled, statements: Mapping[str, Stated]) -> None:
    """Compile the statements, and a use of each standard axiom, out of the user's files' reach."""
    lines = [_IMPORT_MODEL]
    for k, stated in enumerate(statements.values()):
        lines += [f"Definition statement{k} : Prop := ({stated.coq})."]
    short = [name.split(".", 2)[2] for name in axioms.ALLOWED]
    lines += [f"From Coq Require {name.partition('.')[0]}." for name in short]
    lines += [_using("standard", short)]
    try:
        compiled.run("Stated", lines, sees_user=False)
    except Rejected as error:
        said = str(error).partition("\n")[2]
        raise Rejected(f"Coq cannot read the statement in the words of Model.v:\n{said}") from None


def _using(name: str, constants: Sequence[str]) -> str:
    """Return a definition that assumes all that these constants assume."""
    uses = "".join(f"let use{k} := @{each} in " for k, each in enumerate(constants))
    return f"Definition {name} := {uses}I."


def _preamble(compiled: Compiled) -> list[str]:
    return [
        _IMPORT_MODEL,
        f"From {CHECKS} Require Stated.",
        *_requiring(compiled),
        "Set Printing Depth 1000000.",
        _WIDE,
        f'Redirect "genuine" Print Assumptions {CHECKS}.Stated.standard.',
    ]


def _examine(
    compiled: Compiled,
    constants: Sequence[_Constant],
    listed: Sequence[_Constant],
    asked: Sequence[_Constant],
) -> None:
    """Have Coq print what the constants assume, what those ``listed`` state, and its verdicts."""
    lines = _preamble(compiled)
    comparisons = {}
    for k, constant in enumerate(asked):
        proof = f"Definition confirmed{k} : {CHECKS}.Stated.statement{k} := @{constant.full_name}."
        lines += [f"Timeout {_SECONDS_TO_COMPARE} {proof}"]
        comparisons[len(lines)] = constant
    lines += [_using("everything", [constant.full_name for constant in constants])]
    lines += [f'Redirect "confirmed{k}" Print Assumptions confirmed{k}.' for k in range(len(asked))]
    lines += [
        'Redirect "all" Print Assumptions everything.',
        "Set Printing Width 100.",
        "Goal True.",
    ]
    for k, constant in enumerate(listed):
        sort = f"let T := type of @{constant.full_name} in let S := type of T in idtac S"
        lines += [f'Redirect "type{k}" Check @{constant.full_name}.', f'Redirect "sort{k}" {sort}.']
    try:
        compiled.run("Examined", [*lines, "Abort."])
    except Rejected as error:
        place = re.search(r'\.v", line (\d+).*\n((?s:.*))', str(error))
        if not place or (other := comparisons.get(int(place[1]))) is None:
            raise
        said = re.sub(r"\bStated\.statement\d+", "the claim's statement", place[2])
        raise Rejected(
            f"{other.name} in {projects.shown(other.file)} is not the claim's statement\n{said}"
        ) from None


def _blame(compiled: Compiled, constants: Sequence[_Constant]) -> None:
    """Reject the first constant that assumes too much. One by one is slow, so this comes last."""
    lines = [f'Redirect "one{k}" Print Assumptions {c.full_name}.' for k, c in enumerate(constants)]
    compiled.run("Blamed", [*_preamble(compiled), *lines])
    genuine = assumptions.entries(compiled.redirected("genuine"))
    for k, constant in enumerate(constants):
        subject = f"{constant.name} in {projects.shown(constant.file)}"
        assumptions.standard_axioms(subject, compiled.redirected(f"one{k}"), genuine)


def _statement(checked: str) -> str:
    """Return the type in the answer to Check."""
    lines = textwrap.dedent(checked.partition("\n")[2].replace(":", " ", 1)).strip().splitlines()
    return "\n".join(map(printable, lines))
