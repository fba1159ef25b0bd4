"""Times algorithms on sparse graphs, and a few other targets: python benchmarks/sparse.py

Every cost is processor time, from a fresh process that keeps to the default limits.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
from run import PAGE, Result, figure, hardware, run_once
from workloads import WORKLOADS

from matchproof import Instance, load, save

PERTURBATIONS = ["exp:1", "exp:20", "linear", "squares", "steps:4,3,2,1", "ranking"]
GRAPHS = {
    "path 200": "A path of 200",
    "tree 1000": "A random tree of 1,000",
    "cycle 100": "A cycle of 100",
    "tree+3 100": "A tree of 100 with three more edges",
    "path+3 100": "A path of 100 with three more edges",
}
SIZES = [100, 200, 500, 1000]
WIDTH, MOST_BYTES = 1e-12, 1e9
MARK = "<!-- sparse -->"

missed: list[str] = []


@cache
def measure(job: str) -> Result:
    """Return the median of three runs, or the one run of a job that takes over a second."""
    print(f"running {job}", file=sys.stderr, flush=True)
    runs = [run_once(job)[0]]
    runs += [run_once(job)[0] for _ in range(2 * (runs[0].processor < 1))]
    result = sorted(runs, key=lambda run: run.processor)[len(runs) // 2]
    if result.ends[1] - result.ends[0] > WIDTH or result.peak > MOST_BYTES:
        missed.append(job)
    return result


def cost(result: Result) -> str:
    return f"{figure(result.processor)} s, {figure(result.peak / 1e6)} MB"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def simulated(nu: Instance, seconds: float) -> tuple[float, float]:
    """Return the mean and the standard error of that much processor time of vectorised runs.

    Each match is paid p·r, which varies less than the rewards do.
    """
    r = np.array([float(x) for x in nu.r])
    rows = [(list(row), np.array([float(p) for p in row.values()])) for row in nu.edges]
    draw, runs, paid = np.random.default_rng(0), np.arange(2_000), []
    start = time.process_time()
    while time.process_time() - start < seconds:
        g, total = -np.expm1(draw.random((nu.n, len(runs))) - 1), np.zeros(len(runs))
        for near, p in rows:
            offers = g[near] * (p * r[near])[:, None]
            best = offers.argmax(axis=0)
            chance, taken = p[best] * (offers[best, runs] > 0), np.take(near, best)
            total += chance * r[taken]
            g[taken, runs] *= draw.random(len(runs)) >= chance
        paid.append(total)
    every = np.concatenate(paid)
    return float(every.mean()), float(every.std() / len(every) ** 0.5)


def reach() -> str:
    rows = [
        [title, *[f"{figure(measure(f'{g} {graph}').processor)} s" for g in PERTURBATIONS]]
        for graph, title in GRAPHS.items()
    ]
    return table(["Graph", *[f"`{g}`" for g in PERTURBATIONS]], rows)


def growth() -> str:
    # All are measured first, since a process starts with the peak memory of its parent.
    results = {(w, n): measure(f"exp:1 {w} {n}") for w in ("tree", "path") for n in SIZES}
    rows = []
    for (workload, n), result in results.items():
        mean, error = simulated(WORKLOADS[workload](n), result.processor)
        low, high = result.ends
        if abs(mean - low) > 5 * error:
            sys.exit(f"on {workload} {n}, the simulation gives {mean}, not {float(low)}")
        widths = f"{float(high - low):.0e}", f"{2 * 2.5758 * error:.2g}"
        rows.append([f"A {workload} of {n:,}", cost(result), *widths])
    return table(["Graph", "Cost", "Width", "Simulation's width in that time"], rows)


def reading_seconds(nu: Instance) -> float:
    with tempfile.TemporaryDirectory() as folder:
        save(nu, file := Path(folder, "instance.json"))
        start = time.process_time()
        load(file)
        return time.process_time() - start


def comparisons() -> Iterator[tuple[str, str, str, float, float | None]]:
    """Yield a title and a job, what it is compared with, that one's seconds, and the target."""
    for n in (4, 5, 6):
        score = measure(f"exp:1 plain {n}")
        for solver, what, target in [
            ("rule", "Perturbed Greedy as a rule", 3),
            ("rule-with-history", "A rule that reads its history too", None),
        ]:
            low, high = measure(job := f"{solver} plain {n}").ends
            if high < score.ends[0] or score.ends[1] < low:
                sys.exit(f"'{job}' disagrees with the score")
            yield f"{what}, dense, n = {n}", job, "the score", score.processor, target
    reading = reading_seconds(WORKLOADS["one-path"](60_000))
    title = "Greedy, 60,000 arrivals with 3 sure edges each"
    yield title, "greedy one-path 60000", "reading its JSON file", reading, 1


def others() -> str:
    rows = []
    for title, job, peer, seconds, target in comparisons():
        ratio, verdict = measure(job).processor / seconds, "none"
        if target is not None:
            verdict = f"{target}×: {'met' if ratio <= target else 'missed'}"
            missed.extend([job] * (ratio > target))
        times = f"{figure(measure(job).processor)} s", f"{peer}, {figure(seconds)} s"
        rows.append([title, *times, f"{figure(ratio)}×", verdict])
    return table(["Job", "Cost", "Compared with", "Ratio", "Target"], rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help=f"put the tables in docs/{PAGE.name}")
    options = parser.parse_args()
    text = "\n\n".join([reach(), growth(), others(), hardware()])
    print(text, *[f"missed: {job}" for job in missed], sep="\n")
    if options.write:
        before, _, after = PAGE.read_text(encoding="utf-8").split(MARK)
        PAGE.write_text(f"{before}{MARK}\n{text}\n{MARK}{after}", encoding="utf-8")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
