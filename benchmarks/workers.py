"""The speed-up of a search on two workers over one, start-up included.

Run it on a quiet machine: ``python benchmarks/workers.py``.
"""

import argparse
import statistics
import time

from matchproof.search.worst import WorstCase, worst_case

TARGET = 1.8


def timed(workers: int, evaluations: int) -> tuple[float, WorstCase]:
    """Return the wall time and the result of one search on 3 resources by 4 arrivals."""
    start = time.perf_counter()
    result = worst_case(resources=3, arrivals=4, evaluations=evaluations, workers=workers)
    return time.perf_counter() - start, result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--evaluations", type=int, default=2_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    timed(1, 100)  # the first search ever run compiles the kernels
    ratios = []
    for _ in range(options.rounds):
        (one, alone), (two, shared) = (timed(k, options.evaluations) for k in (1, 2))
        if alone.instance != shared.instance:
            raise SystemExit(f"the results differ: {alone} and {shared}")
        ratios.append(one / two)
        print(f"1 worker {one:.1f} s, 2 workers {two:.1f} s: {one / two:.2f} times", flush=True)
    print(f"median speed-up {statistics.median(ratios):.2f} (target {TARGET})")


if __name__ == "__main__":
    main()
