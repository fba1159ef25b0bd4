"""How much a search for the worst case tries, from a rough model of what an evaluation costs.

The model reads no clock, so the same command is cut into the same tasks on every machine.
"""

from math import factorial

from matchproof.algorithms import Algorithm
from matchproof.base.enclosure import DEFAULT_WIDTH
from matchproof.engine.choice.for_benchmarks import Benchmark

_TASK_SECONDS = 1.0
_DEFAULT_SECONDS = 80.0
_HOPELESS = 60
"""A number of vertices at which every cost is past any limit, and still fits a float."""


def evaluation_seconds(
    n: int, m: int, algorithm: Algorithm, benchmark: Benchmark, correlated: bool, shuffled: bool
) -> float:
    """Return the rough processor time for the ratio of one n by m candidate."""
    n, m = min(n, _HOPELESS), min(m, _HOPELESS)
    outcomes = min(2**m, 4) if correlated else 1
    if algorithm.is_plain_score:  # by a kernel
        online = (0.02 if algorithm.g is None else 0.15) * m * n * 2**n
        online += 2 * n * m * callable(algorithm.worth)
    else:
        if algorithm.is_score or algorithm.remember is not None:
            online = 100 + 70 * m * 1.5 ** min(n, m)
        else:  # a rule may read its whole history, so no two runs merge
            online = 100 + 280 * m * 1.3**m
        if algorithm.g is not None:
            steps = algorithm.g.in_steps(DEFAULT_WIDTH).heights
            online *= min(len(steps), 100) ** n or factorial(n) * m ** (n - 1)
    if shuffled:
        online *= 2**m if algorithm.is_score and not algorithm.is_plain_score else factorial(m)
    if not benchmark.kernel:
        offline = 1_000.0
    elif benchmark.kernel == "lp":
        offline = 0.002 * n * m * (n + m) ** 2
    elif benchmark.kernel == "omniscient":
        offline = outcomes * 0.08 * m * 2.0 ** (2 * n)
    elif correlated:
        offline = 0.01 * m * (2 * n + 1) ** m
    else:
        offline = 0.0005 * n * m * 2 ** (n + m * benchmark.ignores_order)
    return float(25 + outcomes * online + offline) * 1e-6


def task_size(cost: float) -> int:
    """Return the evaluations in one task, when each takes ``cost`` seconds."""
    return min(max(int(_TASK_SECONDS / cost) // 500 * 500, 500), 10_000)


def default_tasks(n: int, m: int, cost: float) -> int:
    """Return the number of tasks to run when the user names no budget."""
    affordable = int(_DEFAULT_SECONDS / (cost * task_size(cost)))
    return max(12, min(3 * n * m, affordable))
