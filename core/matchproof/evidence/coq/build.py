"""Compiling Coq files in a scratch folder, with a cache that is keyed by content alone."""

import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from matchproof.base import progress
from matchproof.base.files import write_atomically
from matchproof.engine.limits import cores
from matchproof.errors import BadInput, Rejected, Undecided, printable
from matchproof.evidence.coq import programs, sources
from matchproof.evidence.coq.sources import LIBRARY

QUIETLY = ("-q", "-noglob", "-w", "-all")

_PATH = ("-Q", ".", LIBRARY)
_NO_COQUELICOT = re.compile(r"(?:Cannot find|Unable to locate)\D*?\bCoquelicot\b")


def cache_folder() -> Path:
    """Return where compiled files are kept. Deleting it loses only time."""
    if chosen := os.environ.get("MATCHPROOF_CACHE"):
        return Path(chosen).resolve() / "coq"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "matchproof" / "coq"


class Workspace:
    """A scratch folder with some modules, all that they require, and their compiled forms."""

    def __init__(self, folder: Path, pool: ThreadPoolExecutor, *, fresh: bool) -> None:
        self.folder, self.pool, self._fresh = folder, pool, fresh
        self.files = sources.files()
        self.sources: dict[str, str] = {}
        self.compiled: dict[str, str] = {}
        """The digest of each module's compiled form."""
        self.reused: set[str] = set()
        self._commands = programs.commands()
        self._running: set[subprocess.Popen[str]] = set()
        self.version = self.call("coqc", "-print-version").split()[0]
        libraries = Path(self.call("coqc", "-where").strip()).glob("user-contrib/*")
        dated = sorted(f"{path} {path.stat().st_mtime_ns}" for path in libraries)
        self._toolchain = sources.digest(self.version, *dated)
        for file in self.files.values():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).touch()  # coqdep knows a module by its file

    def call(self, tool: str, *arguments: str, within: Path | None = None) -> str:
        """Return what one of Coq's tools prints. It must succeed."""
        with subprocess.Popen(
            [*self._commands[tool], *arguments],
            cwd=within or self.folder,
            encoding="utf-8",
            errors="replace",
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            self._running.add(process)
            said = process.communicate()[0]
            self._running.discard(process)
        if process.returncode < 0:
            raise Undecided(f"{tool} was ended by signal {-process.returncode}: {arguments[-1]}")
        if process.returncode and _NO_COQUELICOT.search(said):
            raise BadInput(f"Coq's library Coquelicot is not installed.\n{programs.INSTALL}")
        if process.returncode:
            shown = "\n".join(map(printable, said.strip().splitlines()))
            raise Rejected(f"{tool} rejects {arguments[-1]}:\n{shown}")
        return said

    def coqc(self, module: str) -> str:
        """Compile a file of this folder, and return what it prints."""
        return self.call("coqc", *QUIETLY, *_PATH, self.files.get(module, f"{module}.v"))

    def coqchk(
        self, names: Iterable[str], path: Sequence[str] = _PATH, within: Path | None = None
    ) -> str:
        """Recheck the modules of these full names, not what they require; return the summary."""
        each = (word for name in names for word in ("-norec", name))
        flags = "-silent", "-o", "-bytecode-compiler", "yes"
        return self.call("coqchk", *flags, *path, *each, within=within)

    def coqdep(
        self, file: str, path: Sequence[str] = _PATH, within: Path | None = None
    ) -> list[Path]:
        """Return the source of each module that a file requires."""
        rule = re.search(
            r"^\S+\.vo .*?: (.*)", self.call("coqdep", *path, file, within=within), re.M
        )
        words = re.split(r"(?<!\\) ", rule[1]) if rule else []
        # Rocq 9 lists its own program too.
        return [Path(word.replace("\\ ", " ")[:-1]) for word in words if word.endswith(".vo")]

    def full_name(self, module: str) -> str:
        """Return a module's name with its folder, such as ``Matchproof.lib.Sums``."""
        return ".".join([LIBRARY, *self.files[module].removesuffix(".v").split("/")])

    def recalled(self, *key: str) -> bytes | None:
        """Return what the cache holds under this key, unless that is damaged."""
        with suppress(OSError):
            seal, _, content = self._entry(key).read_bytes().partition(b"\n")
            if not self._fresh and seal == sources.digest(content, *key).encode():
                return content
        return None

    def keep(self, content: bytes, *key: str) -> None:
        """Put this into the cache, if it can be written."""
        with suppress(OSError, BadInput):
            cache_folder().mkdir(parents=True, exist_ok=True)
            write_atomically(
                self._entry(key), f"{sources.digest(content, *key)}\n".encode() + content
            )

    def build(self, modules: Iterable[str]) -> None:
        """Compile these modules of the library, and all that they require."""
        requires = self._gather(modules)
        self.in_order(
            requires, lambda module: self._compile(module, requires[module]), "{}.v".format
        )

    def in_order(
        self,
        requires: Mapping[str, Sequence[str]],
        compile: Callable[[str], object],
        shown: Callable[[str], str],
    ) -> None:
        """Compile each of these after all that it requires, on every core."""
        order = TopologicalSorter(requires)
        try:
            order.prepare()
        except CycleError as error:
            circle = ", ".join(map(shown, error.args[1][1:]))
            raise Rejected(f"these files require each other in a circle: {circle}") from None
        started: dict[Future[object], str] = {}
        count = 0
        while order.is_active():
            started |= {self.pool.submit(compile, each): each for each in order.get_ready()}
            now = ", ".join(map(shown, list(started.values())[: cores()]))
            progress.note(f"compiling, {count} of {len(requires)} files done: {now}")
            for done in wait(started, return_when=FIRST_COMPLETED).done:
                done.result()
                order.done(started.pop(done))
                count += 1

    def _entry(self, key: Iterable[str]) -> Path:
        return cache_folder() / sources.digest(self._toolchain, *key)

    def _gather(self, modules: Iterable[str]) -> dict[str, list[str]]:
        """Copy these modules and all that they require, and return what each requires."""
        requires: dict[str, list[str]] = {}
        waiting = list(modules)
        for module in waiting:
            if module in requires:
                continue
            text = self.sources[module] = sources.read(module, self.files)
            file = self.files[module]
            sources.require_self_contained(text, f"proofs/coq/{file}")
            (self.folder / file).write_bytes(text.encode())
            requires[module] = sorted({f.stem for f in self.coqdep(file) if not f.is_absolute()})
            waiting += requires[module]
        return requires

    def _compile(self, module: str, requires: Iterable[str]) -> None:
        file = self.files[module]
        key = ("compiled", file, self.sources[module], *map(self.compiled.__getitem__, requires))
        target = self.folder / f"{file}o"
        if content := self.recalled(*key):
            target.write_bytes(content)
            self.reused.add(module)
        else:
            self.coqc(module)
            self.keep(content := target.read_bytes(), *key)
        self.compiled[module] = sources.digest(content)


@contextmanager
def built(modules: Iterable[str], *, fresh: bool = False) -> Iterator[Workspace]:
    """Yield a workspace in which these modules are compiled. ``fresh`` reads no cache.

    Its folder stands alone in a scratch folder, which has room for other files beside it.
    """
    with tempfile.TemporaryDirectory(prefix="matchproof-coq-") as scratch:
        (folder := Path(scratch) / "library").mkdir()
        workspace = Workspace(folder, pool := ThreadPoolExecutor(cores()), fresh=fresh)
        try:
            workspace.build(modules)
            yield workspace
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            for process in list(workspace._running):
                process.kill()
            pool.shutdown()
