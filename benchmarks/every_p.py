"""Time values in p and a vanishing limit beside the numeric engine, and require that they agree.

`python benchmarks/every_p.py` prints a table, and exits with 1 if a target is missed. Times are
seconds of processor time.
"""

import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from flint import fmpq

from matchproof import Instance, evaluate, family, value
from matchproof.base.in_p.algebraic import rational_between

ALGORITHMS = ("perturbed-greedy", "ranking", "greedy", "balance")
SEEDS = range(5)

Row = tuple[str, float, float, float]
"""A title, the seconds, the target, and the seconds of the numeric engine."""


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def dense(n: int, seed: int, density: float) -> Instance:
    """Return n by n with weights from 1 to 20, where each edge has the probability p."""
    draw = random.Random(seed)
    weights = {i: draw.randint(1, 20) for i in range(n)}
    return Instance(
        weights, [{i: "p" for i in range(n) if draw.random() < density} for _ in weights]
    )


def in_p(nu: Instance, algorithm: str) -> tuple[float, float]:
    """Return the seconds for every p, and those for one p in each piece, which must agree."""
    found, seconds = timed(partial(evaluate, nu, algorithm))
    numeric = 0.0
    for piece in found.ratio.pieces:
        p = piece.end.lo if piece.start == piece.end else rational_between(piece.start, piece.end)
        direct, spent = timed(partial(evaluate, nu.at(p), algorithm))
        own, numeric = found.at(p).ratio, numeric + spent
        if own.hi < direct.ratio.lo or direct.ratio.hi < own.lo:
            sys.exit(f"{algorithm} at p = {p}: {own} in p, but {direct.ratio} with numbers")
    return seconds, numeric


def vanishing(n: int) -> tuple[float, float]:
    """Return the seconds for Ranking's limit with bounds on OPT, and those of a second method.

    On the triangle the free resources are alike, so water filling must give the same closed form.
    """
    nu = family("triangle", n)
    found, seconds = timed(partial(evaluate, nu, "ranking", vanishing=True))
    other, spent = timed(partial(value, nu, "balance", vanishing=True))
    if found.closed_forms["algorithm"] != other:
        sys.exit(f"the triangle of {n}: the limits of Ranking and Balance differ")
    return seconds, spent


def rows() -> Iterator[Row]:
    evaluate(dense(3, 0, 0.7).at(fmpq(1, 2)))  # the libraries load before the clock starts
    for algorithm in ALGORITHMS:
        instances = [dense(6, seed, density) for seed in SEEDS for density in (0.7, 0.9)]
        seconds, numeric = max(in_p(nu, algorithm) for nu in instances)
        yield f"{algorithm} and OPT in p, the slowest of ten dense 6 by 6", seconds, 10, numeric
    seconds, other = vanishing(8)
    yield "Ranking's limit on the triangle of 8, with bounds on OPT", seconds, 60, other


def main() -> int:
    missed = False
    print("| Work | Seconds | Target | Seconds of its witness |\n|---|---|---|---|")
    for title, seconds, target, witness in rows():
        print(f"| {title} | {seconds:.2f} | {target} | {witness:.2f} |", flush=True)
        missed |= seconds > target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
