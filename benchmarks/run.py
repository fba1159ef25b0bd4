"""Time the package beside its peers, require that their answers agree, and print the table."""

import argparse
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
PAGE = HERE.parent / "docs" / "benchmarks.md"
REPEATED_UNDER = 2.0
"""A timed process shorter than this many seconds runs three times, and the median counts."""
EARLIER = "d56b7ef"
"""A job that starts with this commit runs on its code, from the repository's history."""
COMPILING = {"opt plain 14": "opt plain 13", "alg-1e-12 plain 7": "alg-1e-12 plain 7"}
"""For a long job that loads compiled loops, a job that runs first and compiles them."""


class Result(NamedTuple):
    seconds: float
    peak: int
    ends: tuple[Fraction, ...] = ()
    """Between which the job puts the answer."""
    processor: float = 0
    """The seconds of processor time."""


class Row(NamedTuple):
    """A job is "SOLVER WORKLOAD N" for jobs.py, or one of `COMMANDS`."""

    name: str
    title: str
    job: str
    peer_title: str
    peer: str | None
    speed_up: float | None
    """The target: at least this many times as fast as the peer."""
    witness: str | None = None
    """A job with the same answer, if the peer works on another problem."""
    most_bytes: float | None = float("inf")
    """None stands for the peer's."""


COMMANDS = {
    "help": [str(Path(sys.executable).with_name("matchproof")), "--help"],
    "typer": [sys.executable, "-c", "import typer"],
}
STORM_10 = "Storm exact", "storm-exact plain 10"
DENSE_12 = "OPT, n = 12", "opt plain 12"
DENSE_14 = "OPT, n = 14", "opt plain 14"
# fmt: off
ROWS = [
    Row("opt-8", "OPT, n = 8", "opt plain 8", "Storm exact", "storm-exact plain 8", None),
    Row("opt-10", "OPT, n = 10", "opt plain 10", *STORM_10, 1_000),
    Row("opt-10-floats", "OPT, n = 10", "opt plain 10",
        "Storm in floats", "storm-floats plain 10", 100),
    Row("opt-14", "OPT, n = 14, within 4 GB", "opt plain 14",
        "Storm exact, n = 10", STORM_10[1], 7, "bounds plain 14", 4e9),
    Row("six-digits", "OPT, n = 10, six-digit fractions", "opt six-digits 10",
        "Storm exact, plain n = 10", STORM_10[1], 50, "unrounded six-digits 10"),
    Row("batches", "OPT, 3 resources, 3 batches of 30", "opt batches 30",
        *DENSE_12, 1, "induction batches 30"),
    Row("path", "OPT, a path, n = 60", "opt path 60", *DENSE_12, 1, "recursion path 60"),
    Row("cycle", "OPT, a cycle, n = 60", "opt cycle 60", *DENSE_12, 1, "recursion cycle 60"),
    Row("tree", "OPT, a random tree, n = 30", "opt tree 30", *DENSE_14, 1, "recursion tree 30"),
    Row("band", "OPT, a band of width 3, n = 15", "opt band 15", *DENSE_14, 1, "recursion band 15"),
    Row("ranking", "Ranking, exact, n = 10", "ranking plain 10",
        "OPT, n = 10", "opt plain 10", 1 / 20, "simulate-ranking plain 10"),
    Row("alg-4", "Perturbed Greedy to 1e-12, n = 4", "alg-1e-12 plain 4",
        "simulation", "simulate-alg plain 4", 20),
    Row("alg-5", "Perturbed Greedy to 1e-12, n = 5", "alg-1e-12 plain 5",
        "simulation", "simulate-alg plain 5", 1),
    Row("alg-7", "Perturbed Greedy to 1e-12, n = 7, in no more memory", "alg-1e-12 plain 7",
        f"commit {EARLIER}", f"{EARLIER} alg-1e-12 plain 7", 10, most_bytes=None),
    Row("hard", "The hard instance to 1e-6, n = 300", "alg-1e-6 hard 300",
        "simulation", "simulate-alg hard 300", 1),
    Row("long", "One resource, 20,000 arrivals", "eval one-resource 20000",
        "the same, 2,000 arrivals", "eval one-resource 2000", 1 / 100,
        "product one-resource 20000"),
    Row("help", "`matchproof --help`", "help", "`python -c \"import typer\"`", "typer", 1 / 5),
    Row("estimate", "Estimate with bounds on OPT, n = 1,000", "estimate plain 1000",
        "", None, None, "simulate-alg plain 1000"),
    Row("estimate-sparse", "Estimate from 500 samples, sparse, n = 20,000",
        "simulated-alg sparse 20000", "the same, n = 2,000", "simulated-alg sparse 2000", 1 / 15,
        "plain-runs sparse 20000"),
    Row("balance", "Balance, Mehta and Panigrahi's instance, n = 3, p = 1/1000",
        "balance mehta-panigrahi 1000", "Greedy", "greedy mehta-panigrahi 1000", 1 / 5,
        "plain-balance mehta-panigrahi 1000"),
    Row("own-balance", "A user's Balance on that instance", "own-balance mehta-panigrahi 1000",
        "the built-in", "balance mehta-panigrahi 1000", 1 / 2),
    Row("own-alg", "A user's Perturbed Greedy to 1e-12, n = 6", "own-alg plain 6",
        "the built-in", "alg-1e-12 plain 6", 1 / 2),
    Row("own-balance-simulated", "A user's Balance, 500 samples, sparse, n = 2,000",
        "simulated-own-balance sparse 2000",
        "the built-in", "simulated-balance sparse 2000", 1 / 2),
    Row("own-alg-simulated", "A user's Perturbed Greedy, the same", "simulated-own-alg sparse 2000",
        "the built-in", "simulated-alg sparse 2000", 1 / 2),
]
REACH = [
    Row(f"{workload}-{n}", f"OPT, {title}, n = {n}", f"opt-in-limits {workload} {n}",
        "", None, None, f"bounds {workload} {n}")
    for workload, title, n in [
        ("path", "a path", 200), ("cycle", "a cycle", 200), ("tree", "a random tree", 100),
        ("band", "a band of width 3", 25), ("plain", "dense", 16),
    ]
] + [
    Row("alg-8", "Perturbed Greedy to 1e-12, n = 8", "alg-1e-12 plain 8",
        "", None, None, "simulate-alg plain 8"),
]
"""What ends within the default limits. These rows take long, so they run only when named."""
# fmt: on


def earlier(job: list[str], folder: str) -> tuple[list[str], dict[str, str]]:
    """Unpack the earlier commit. Return the command and environment that run its job unlimited."""
    archive = ["git", "archive", EARLIER, "core", "benchmarks"]
    packed = subprocess.run(archive, cwd=HERE.parent, stdout=subprocess.PIPE)
    if packed.returncode != 0:
        sys.exit(f"commit {EARLIER} is needed: run this in a clone with its whole history")
    subprocess.run(["tar", "-x", "-C", folder], input=packed.stdout, check=True)
    script = (
        "import jobs, sys; jobs.SOLVERS[sys.argv[1]].keywords['max_seconds'] = jobs.NO_LIMIT; "
        "jobs.main(*sys.argv[1:])"
    )
    path = os.pathsep.join(f"{folder}/{part}" for part in archive[3:])
    return [sys.executable, "-P", "-c", script, *job], {**os.environ, "PYTHONPATH": path}


def run_once(job: str) -> tuple[Result, float]:
    """Return the job's result from a fresh process, and how long that process lived."""
    command = COMMANDS.get(job) or [sys.executable, str(HERE / "jobs.py"), *job.split()]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryDirectory() as folder:
        environment = None
        if job.startswith(EARLIER):
            command, environment = earlier(job.split()[1:], folder)
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=output, env=environment) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        lived = time.perf_counter() - start
        if process.returncode != 0:
            sys.exit(f"the job '{job}' ended with status {process.returncode}")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        if job in COMMANDS:
            return Result(lived, peak), lived
        output.seek(0)
        report = json.loads(output.read().splitlines()[-1])
    ends = tuple(Fraction(int(p, 16), int(q, 16)) for p, q in report["ends"])
    return Result(report["seconds"], peak, ends, report.get("processor", 0)), lived


@cache
def first_run(job: str) -> tuple[Result, float]:
    print(f"running {job}", file=sys.stderr, flush=True)
    if job in COMPILING:
        run_once(COMPILING[job])
    return run_once(job)


@cache
def measure(job: str) -> Result:
    result, lived = first_run(job)
    if lived < REPEATED_UNDER:
        result = sorted([result, run_once(job)[0], run_once(job)[0]])[1]
    return result


def require_agreement(job: str, other: str) -> None:
    (low, high), (other_low, other_high) = first_run(job)[0].ends, first_run(other)[0].ends
    if high < other_low or other_high < low:
        sys.exit(f"'{job}' and '{other}' disagree: {float(low)!r} against {float(other_low)!r}")


def figure(number: float) -> str:
    return f"{float(f'{number:.3g}'):,.0f}" if number >= 100 else f"{number:.2g}"


def cost(result: Result) -> str:
    return f"{figure(result.seconds)} s, {figure(result.peak / 1e6)} MB"


def speed(ratio: float) -> str:
    return f"{figure(ratio)}× as fast" if ratio >= 1 else f"{figure(1 / ratio)}× the time"


def line(row: Row) -> tuple[str, bool]:
    """Return the row of the table, and whether it meets its target."""
    ours = measure(row.job)
    if row.job not in COMMANDS and (witness := row.witness or row.peer):
        require_agreement(row.job, witness)
    if row.peer is None:
        return f"| {row.title} | {cost(ours)} | | | | none |", True
    theirs = measure(row.peer)
    if row.peer.startswith("storm") and row.witness:
        require_agreement("opt " + row.peer.split(maxsplit=1)[1], row.peer)
    ratio = theirs.seconds / ours.seconds
    met = ratio >= (row.speed_up or 0) and ours.peak <= (row.most_bytes or theirs.peak)
    target = "none"
    if row.speed_up is not None:
        target = f"{speed(row.speed_up)}: {'met' if met else 'missed'}"
    cells = [row.title, cost(ours), row.peer_title, cost(theirs), speed(ratio), target]
    return f"| {' | '.join(cells)} |", met


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "stormpy"))
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB; "
        f"Python {platform.python_version()}, {libraries}."
    )


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    usual, long = ([row.name for row in rows] for rows in (ROWS, REACH))
    names = usual + long
    text = f"by default {', '.join(usual)}; also {', '.join(long)}"
    parser.add_argument("rows", nargs="*", metavar="ROW", help=text)
    parser.add_argument("--write", action="store_true", help=f"put the table in docs/{PAGE.name}")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.rows if name not in names]:
        parser.error(f"unknown row {unknown[0]!r}; choose from {', '.join(names)}")
    if options.write and options.rows:
        parser.error("--write needs all rows")
    load = os.getloadavg()[0]
    lines = [line(row) for row in ROWS + REACH if row.name in (options.rows or usual)]
    header = ["| Job | Cost | Compared with | Its cost | Ratio | Target |", "|---" * 6 + "|"]
    footer = f"{hardware()} Load average at the start: {load:.1f}."
    table = "\n".join([*header, *(text for text, _ in lines), "", footer])
    print(table)
    if options.write:
        before, _, after = PAGE.read_text(encoding="utf-8").split("<!-- table -->")
        PAGE.write_text(f"{before}<!-- table -->\n{table}\n<!-- table -->{after}", encoding="utf-8")
    return 0 if all(met for _, met in lines) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
