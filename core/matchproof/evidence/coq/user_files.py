"""Compiling a user's files, in copies beside the library, so that their folder stays untouched."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from matchproof.errors import BadInput, Rejected
from matchproof.evidence.coq import build, projects
from matchproof.evidence.coq.build import Workspace
from matchproof.evidence.coq.projects import UNNAMED, Binding
from matchproof.evidence.coq.sources import LIBRARY, MODEL

CHECKS = "MatchproofCheck"
"""The prefix of the files that `Compiled.run` writes."""


class Compiled:
    """Some files of a user, and those that they require, compiled against the library."""

    def __init__(self, workspace: Workspace, bindings: Sequence[Binding], files: Sequence[Path]):
        self.workspace, self._root = workspace, workspace.folder.parent
        self.texts: dict[Path, str] = {}
        self.full_names: dict[Path, str] = {}
        self._our_path = ["-Q", workspace.folder.name, LIBRARY, "-Q", "checks", CHECKS]
        self._path = list(self._our_path)
        self._copies: dict[str, tuple[Binding, Path]] = {}
        (self._root / "checks").mkdir()
        for number, binding in enumerate(bindings):
            self._lay_out(binding, f"user-{number}")
        requires, ours = self._gather(files)
        workspace.build([MODEL, *sorted(ours)])
        with self.in_users_words():
            workspace.in_order(requires, self._coqc, self._shown)

    def run(self, name: str, lines: Sequence[str], *, sees_user: bool = True) -> None:
        """Compile these lines as the module ``name`` of `CHECKS`."""
        (self._root / "checks" / f"{name}.v").write_bytes("\n".join([*lines, ""]).encode())
        self._coqc(f"checks/{name}.v", sees_user=sees_user)

    def redirected(self, name: str) -> str:
        """Return what a line with ``Redirect "name"`` printed."""
        return (self._root / f"{name}.out").read_text("utf-8", errors="replace")

    def coqchk(self) -> str:
        """Recheck the user's modules, and return the summary."""
        return self.workspace.coqchk(self.full_names.values(), self._path, self._root)

    @contextmanager
    def in_users_words(self) -> Iterator[None]:
        """Have a rejection name the user's files and modules, not their copies."""
        try:
            yield
        except Rejected as error:
            message = str(error).replace(f"{UNNAMED}.", "")
            for copy in self._copies:
                message = message.replace(f"./{copy}", copy).replace(copy, self._shown(copy))
            raise Rejected(message) from None

    def _shown(self, copy: str) -> str:
        return projects.shown(self._copies[copy][1])

    def _coqc(self, file: str, *, sees_user: bool = True) -> None:
        path = self._path if sees_user else self._our_path
        self.workspace.call("coqc", *build.QUIETLY, *path, file, within=self._root)

    def _lay_out(self, binding: Binding, folder: str) -> None:
        """Make an empty file for each module here, since coqdep knows a module by its file."""
        (self._root / folder).mkdir()
        self._path += [binding.flag, folder, binding.prefix]
        for file in binding.files():
            copy = f"{folder}/{file.relative_to(binding.folder).as_posix()}"
            self._copies[copy] = binding, file
            (self._root / copy).parent.mkdir(parents=True, exist_ok=True)
            (self._root / copy).touch()

    def _gather(self, files: Sequence[Path]) -> tuple[dict[str, list[str]], set[str]]:
        """Copy the files, and return what each requires of the user's, and all of ours."""
        copy_of = {file: copy for copy, (_, file) in self._copies.items()}
        requires: dict[str, list[str]] = {}
        ours: set[str] = set()
        if unseen := [file for file in files if file not in copy_of]:
            raise BadInput(f"cannot find {projects.shown(unseen[0])}, spelt so, in its folder")
        waiting = [copy_of[file] for file in files]
        for copy in waiting:
            if copy in requires:
                continue
            binding, file = self._copies[copy]
            name = binding.full_name(file)
            if file in self.full_names or name in self.full_names.values():
                raise BadInput(f"the module in {projects.shown(file)} has two names, or shares one")
            self.texts[file], self.full_names[file] = projects.read(file), name
            projects.require_checkable(self.texts[file], file)
            (self._root / copy).write_bytes(self.texts[file].encode())
            with self.in_users_words():
                needed = self.workspace.coqdep(copy, self._path, self._root)
            ours |= {f.stem for f in needed if f.parts[0] == self.workspace.folder.name}
            requires[copy] = [f.as_posix() for f in needed if f.as_posix() in self._copies]
            waiting += requires[copy]
        return requires, ours
