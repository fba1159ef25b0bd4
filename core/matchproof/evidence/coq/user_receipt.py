"""The receipt beside a user's file: which statements Coq accepted. Reading it needs no Coq."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from matchproof.base.files import write_atomically
from matchproof.errors import BadInput, Rejected, printable
from matchproof.evidence.coq import programs, projects, receipt, sources, user_proofs
from matchproof.evidence.coq.receipt import Accepted, Stated

FORMAT = 1


class Confirmation(NamedTuple):
    """Coq's word on a theorem: given just now if ``replayed``, and else read from ``receipt``."""

    theorem: Accepted
    coq: str
    replayed: bool
    receipt: Path


def path(file: Path) -> Path:
    """Return the receipt of a Coq file."""
    return file.with_suffix(".receipt.json")


def mentions(file: Path, theorem: str) -> bool:
    """Return whether the file's receipt has a theorem of this name, or is too damaged to tell."""
    try:
        return any(each.name == theorem for each in _read(file)[1])
    except Rejected:
        return path(file).exists()


def accepted(
    file: Path,
    theorem: str,
    stated: Stated,
    *,
    replay: Literal["if needed", "always", "never"] = "if needed",
) -> Confirmation:
    """Return Coq's word that this theorem of the file proves the statement, or raise `Rejected`.

    A replay stores its result, if the folder can be written.
    """
    file = projects.located(file)
    projects.module_name(file)
    projects.read(file)
    if replay != "always":
        try:
            return _by_receipt(file, theorem, stated)
        except Rejected as stale:
            if replay == "never":
                raise
            try:
                programs.commands()
            except BadInput as no_coq:
                raise Rejected(f"{stale}; {no_coq}") if path(file).exists() else no_coq from None
    checked = user_proofs.check([file], {theorem: stated})
    with suppress(BadInput):
        _store(file, checked)
    return Confirmation(checked.confirmed[0], checked.coq, True, path(file))


def _by_receipt(file: Path, theorem: str, stated: Stated) -> Confirmation:
    content, theorems = _read(file)
    changed = []
    for name, digest in content["sources"].items():
        other = file.parent / name
        if not other.is_file() or sources.digest(projects.read(other)) != digest:
            changed.append(printable(name))
    known = sources.files()
    for module, digest in content["library"].items():
        if module not in known or sources.digest(sources.read(module, known)) != digest:
            changed.append(f"the library's {printable(module)}.v")
    if changed:
        raise Rejected(f"{', '.join(changed)} changed since Coq accepted {projects.shown(file)}")
    for each in theorems:
        if each.name == theorem and each.stated and each.stated.coq == stated.coq:
            return Confirmation(replace(each, stated=stated), content["coq"], False, path(file))
    raise Rejected(
        f"the formula is not the one for which Coq accepted {printable(theorem)}; if it has "
        "changed, so must the theorem"
    )


def _sealed(content: dict[str, Any]) -> dict[str, Any]:
    digest = sources.digest(json.dumps(content, sort_keys=True))
    return {"format": FORMAT, "digest": digest, **content}


def _read(file: Path) -> tuple[dict[str, Any], list[Accepted]]:
    name = projects.shown(path(file))
    try:
        data = json.loads(path(file).read_text("utf-8-sig"))
        if data["format"] != FORMAT:
            raise Rejected(f"{name} has another format than {FORMAT}")
        content = {key: data[key] for key in ("file", "coq", "sources", "library", "theorems")}
        if _sealed(content) == data:
            if content["file"] != file.name or file.name not in content["sources"]:
                raise Rejected(f"{name} is the receipt of another file")
            return content, [receipt.theorem_from(each) for each in content["theorems"]]
    except OSError as error:
        raise Rejected(f"{name} cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise Rejected(f"{name} is damaged, or was edited")


def _store(file: Path, checked: user_proofs.Checked) -> None:
    """Write the receipt. It keeps what was accepted before of the very same sources."""
    relative = {
        Path(os.path.relpath(other, file.parent)).as_posix(): digest
        for other, digest in sorted(checked.sources.items())
    }
    content: dict[str, Any] = {"file": file.name, "coq": checked.coq, "sources": relative}
    content["library"] = dict(checked.library)
    theorems = list(checked.confirmed)
    with suppress(Rejected):
        before, earlier = _read(file)
        if all(before[key] == content[key] for key in ("sources", "library")):
            theorems = [*earlier, *theorems]
    distinct = {(each.name, each.stated.coq): each for each in theorems if each.stated}
    content["theorems"] = [
        asdict(each) | {"axioms": " ".join(each.axioms)} for _, each in sorted(distinct.items())
    ]
    write_atomically(path(file), json.dumps(_sealed(content), indent=2, ensure_ascii=False) + "\n")
