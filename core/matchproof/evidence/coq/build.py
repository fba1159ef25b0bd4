"""Compiling Coq files in a scratch folder, with a cache that is keyed by content alone."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from matchproof.base import progress
from matchproof.base.files import write_atomically
from matchproof.engine.limits import cores
from matchproof.errors import BadInput, Rejected, Undecided
from matchproof.evidence.coq import sources

LIBRARY = "Matchproof"
INSTALL = "on Debian or Ubuntu: apt-get install coq libcoq-coquelicot libcoq-interval"

_PATH = ("-Q", ".", LIBRARY)
_MISSING_LIBRARY = re.compile(r"(?:Cannot find|Unable to locate).*?(Coquelicot|Interval)", re.S)
# These would bring in code or text that no digest covers.
_OUTSIDE = re.compile(
    r'\b(Declare\s+ML\s+Module|Add\s+(?:Rec\s+)?(?:LoadPath|ML\s+Path)|(?:Load|Cd)(?=[\s\w]*"))'
)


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
        self._running: set[subprocess.Popen[str]] = set()
        self.version = self.call("coqc", "-print-version").split()[0]
        libraries = Path(self.call("coqc", "-where").strip()).glob("user-contrib/*")
        dated = sorted(f"{path} {path.stat().st_mtime_ns}" for path in libraries)
        self._toolchain = sources.digest(self.version, *dated)

    def call(self, tool: str, *arguments: str) -> str:
        """Return what one of Coq's tools prints. It must succeed."""
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen(  # type: ignore[call-overload]
            [tool, *arguments], cwd=self.folder, encoding="utf-8", errors="replace", **pipes
        ) as process:
            self._running.add(process)
            said: str = process.communicate()[0]
            self._running.discard(process)
        if process.returncode < 0:
            raise Undecided(f"{tool} was ended by signal {-process.returncode}: {arguments[-1]}")
        if process.returncode and (missing := _MISSING_LIBRARY.search(said)):
            raise BadInput(f"Coq's library {missing[1]} is not installed; {INSTALL}")
        if process.returncode:
            raise Rejected(f"{tool} rejects {arguments[-1]}:\n{said.strip()}")
        return said

    def coqc(self, module: str) -> str:
        """Compile a file of this folder, and return what it prints."""
        return self.call("coqc", "-q", "-noglob", "-w", "-all", *_PATH, self._file(module))

    def _file(self, module: str) -> str:
        return self.files.get(module, f"{module}.v")

    def coqchk(self, modules: Iterable[str]) -> str:
        """Recheck these modules, but not those that they require, and return Coq's summary."""
        names = (self._file(module).removesuffix(".v").replace("/", ".") for module in modules)
        each = (word for name in names for word in ("-norec", f"{LIBRARY}.{name}"))
        return self.call("coqchk", "-silent", "-o", "-bytecode-compiler", "yes", *_PATH, *each)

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

    def _entry(self, key: Iterable[str]) -> Path:
        return cache_folder() / sources.digest(self._toolchain, *key)

    def _gather(self, modules: Iterable[str]) -> dict[str, list[str]]:
        """Copy these modules and all that they require, and return what each requires."""
        for file in self.files.values():
            (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / file).touch()  # coqdep knows a module by its file
        requires: dict[str, list[str]] = {}
        waiting = list(modules)
        for module in waiting:
            if module in requires:
                continue
            text = self.sources[module] = sources.read(module, self.files)
            own = self.files[module]
            (self.folder / own).write_bytes(text.encode())
            rule = re.search(r"^\S+\.vo .*?: (.*)", self.call("coqdep", *_PATH, own), re.M)
            files = [Path(file) for file in (rule[1].split()[1:] if rule else ())]
            found = _OUTSIDE.findall(sources.without_comments(text))
            if outside := found + [f"the file {f}" for f in files if f.suffix != ".vo"]:
                raise Rejected(f"proofs/coq/{own} uses {outside[0]}, which no proof may")
            requires[module] = sorted({file.stem for file in files if not file.is_absolute()})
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

    def _build(self, modules: Iterable[str]) -> None:
        requires = self._gather(modules)
        order = TopologicalSorter(requires)
        try:
            order.prepare()
        except CycleError as error:
            raise Rejected(f"these files require each other: {', '.join(error.args[1])}") from None
        started: dict[Future[None], str] = {}
        while order.is_active():
            started |= {
                self.pool.submit(self._compile, m, requires[m]): m for m in order.get_ready()
            }
            now = ", ".join(f"{module}.v" for module in list(started.values())[: cores()])
            progress.note(f"compiling, {len(self.compiled)} of {len(requires)} files done: {now}")
            for done in wait(started, return_when=FIRST_COMPLETED).done:
                done.result()
                order.done(started.pop(done))


@contextmanager
def built(modules: Iterable[str], *, fresh: bool = False) -> Iterator[Workspace]:
    """Yield a workspace in which these modules are compiled. ``fresh`` reads no cache."""
    if missing := [tool for tool in ("coqc", "coqdep", "coqchk") if not shutil.which(tool)]:
        raise BadInput(
            f"replaying the proofs needs Coq, and {missing[0]} is not on PATH; {INSTALL}"
        )
    with tempfile.TemporaryDirectory(prefix="matchproof-coq-") as folder:
        workspace = Workspace(Path(folder), pool := ThreadPoolExecutor(cores()), fresh=fresh)
        try:
            workspace._build(modules)
            yield workspace
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            for process in list(workspace._running):
                process.kill()
            pool.shutdown()
