"""Estimates for instances past exact reach. They are not enclosures, and decide no verdict."""

from dataclasses import dataclass, field
from math import log, sqrt
from typing import Any

import numpy as np
from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.algorithms.calls import FLOAT_RANGE
from matchproof.base import clock
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, decimal, places_for, to_sympy
from matchproof.base.shown import Shown
from matchproof.engine.benchmarks.relaxation import Relaxation
from matchproof.engine.choice.for_benchmarks import BENCHMARKS, Benchmark
from matchproof.engine.estimates.batches import Batches
from matchproof.engine.estimates.payments import payments
from matchproof.engine.estimates.single_runs import SingleRuns
from matchproof.engine.graph import Graph, graph_of
from matchproof.engine.limits import Guard, capped
from matchproof.engine.options import Options
from matchproof.errors import TooLarge
from matchproof.model import AnyInstance

CONFIDENCE = 0.99

_DEFAULT_SECONDS = 3.0
_DEFAULT_SAMPLES = (200, 10**6)
_GRACE = 3.0
"""The seconds past the limit that the simulation may take, since refusing helps nobody here."""
_MOMENT, _SECONDS_PER_EDGE = 0.3, 1e-6
_EXACT_LP_EDGES = 3_000
_EXACT_OPT_SECONDS, _EXACT_OPT_EDGES = 0.5, 100_000
_FLOAT_ERROR = 1e-9
"""Relative to the most that a run can earn, far more than rounding can move the mean."""


@dataclass(frozen=True, repr=False)
class Estimate(Shown):
    """A simulated value with a confidence interval, beside rigorous bounds on OPT.

    Where OPT is quick to find, both bounds are OPT. If the benchmark is OPT in order, they hold for
    that too. On b-matching and Adwords they are bounds on OPT*.
    """

    mean: float
    low: float
    high: float
    confidence: float
    samples: int
    seed: int
    _opt_lower: fmpq
    _opt_upper: fmpq
    _against: str = "opt"
    benchmark: Enclosure | None = field(default=None, compare=False)
    """The benchmark's own value, unless it is one that the bounds on OPT hold for."""
    cut_short: bool = False
    """Whether the time limit made the bounds weaker than they could be."""
    _opt_method: str = field(default="", compare=False)

    @property
    def opt_lower(self) -> Any:
        """The value of a feasible policy, as a sympy rational."""
        return to_sympy(self._opt_lower)

    @property
    def opt_upper(self) -> Any:
        """The value of a dual of the linear program, as a sympy rational."""
        return to_sympy(self._opt_upper)

    @property
    def ratio(self) -> tuple[float, float] | None:
        """An interval that holds the ratio with the same confidence; None if the benchmark is 0."""
        if (exact := self.benchmark) is not None:
            return (
                (self.low / float(exact.hi), self.high / float(exact.lo)) if exact.lo > 0 else None
            )
        if self._opt_upper == 0:
            return None
        lower, upper = float(self._opt_lower), float(self._opt_upper)
        return self.low / upper, self.high / lower if self.high < lower else 1.0

    def as_json(self) -> dict[str, object]:
        """Return the object that ``--json`` prints."""
        ratio = self.ratio and {"low": repr(self.ratio[0]), "high": repr(self.ratio[1])}
        return {
            "mean": repr(self.mean),
            "low": repr(self.low),
            "high": repr(self.high),
            "confidence": repr(self.confidence),
            "samples": str(self.samples),
            "seed": str(self.seed),
            "opt_lower": str(self._opt_lower),
            "opt_upper": str(self._opt_upper),
            "benchmark": None if self.benchmark is None else self.benchmark.as_json(),
            "ratio": ratio,
            "cut_short": self.cut_short,
        }

    def __repr__(self) -> str:
        sure = f"with {self.confidence:.0%} confidence"
        places = places_for(self._opt_upper or ONE) + 4
        lower, upper = decimal(self._opt_lower, places), decimal(self._opt_upper, places, up=True)
        ratio, exact = "undefined, as OPT is 0", ""
        if self.benchmark is not None:
            ratio = "undefined, as the benchmark is 0"
            known, shown = self.benchmark, str(self.benchmark)
            if not known.is_exact:
                shown = f"from {decimal(known.lo, places)} to {decimal(known.hi, places, up=True)}"
            exact = f"{self._against:10} {shown} ({known.method})\n"
        if self.ratio is not None:
            ratio = f"estimate: from {self.ratio[0]:.4f} to {self.ratio[1]:.4f} {sure}"
        runs = f"{self.samples:,} samples" if self.samples > 1 else "one run, as all are alike"
        how = "a feasible policy; a dual of the LP"
        how += "; both weaker than they could be, as time ran short" * self.cut_short
        opt = f"from {lower} to {upper} ({how})"
        if self._opt_method:
            opt = f"{Enclosure.of(self._opt_lower).with_decimal()} ({self._opt_method})"
        return (
            f"algorithm  estimate: {self.mean:.6g}, from {self.low:.6g} to {self.high:.6g} {sure} "
            f"({runs})\n"
            f"OPT        {opt}\n"
            f"{exact}ratio      {ratio}"
        )


def estimate(
    nu: AnyInstance,
    algorithm: Algorithm,
    against: Benchmark,
    options: Options,
    samples: int | None,
    seed: int,
) -> Estimate:
    """Return an estimate of the algorithm's value, by default from a few seconds' samples.

    The interval comes from the empirical Bernstein inequality. It holds for any number of samples
    and any law, so it allows for seeds and outcomes too rare to have come up.
    """
    shuffled, _, max_seconds = options
    instead = "ask for fewer `samples`" if samples else "take a part of the instance"
    guard = Guard(f"simulating {algorithm.name}", nu, max_seconds, instead)
    guard.grace = _GRACE
    guard.watch("preparing the edges")
    graph = graph_of(nu, guard)
    bounded = against.is_policy or (against.is_relaxation and graph.edges > _EXACT_LP_EDGES)
    exact = None if bounded else _benchmark(nu, against, max_seconds)
    paid = payments(graph)
    runs: Batches | SingleRuns
    if algorithm.is_score:
        runs = Batches(nu, graph, algorithm, paid, guard, shuffled)
    else:
        runs = SingleRuns(nu, algorithm, paid, guard, shuffled)
    if samples is None:
        samples = 1 if runs.is_sure else _default_samples(runs, max_seconds)
    else:
        guard.require(max(runs.seconds(capped(samples)), runs.measured * capped(samples)) / 2)
    mean, variance = _moments(runs, samples, seed, guard) if paid.most else (0.0, 0.0)
    margin, odds, count = _FLOAT_ERROR, log(4 / (1 - CONFIDENCE)), capped(samples)
    if not runs.is_sure:
        margin += sqrt(2 * variance * odds / count) + 7 * odds / (3 * (count - 1))
    in_order = against.is_policy and not against.ignores_order
    best = _if_quick(nu, against if in_order else BENCHMARKS["opt"], graph, max_seconds)
    if best is not None and not in_order and (exact is not None or against.is_policy):
        lower, upper, cut_short, method = best.lo, best.hi, False, best.method
    else:
        bounds = _relaxation(graph, guard, max_seconds)
        lower, upper, method = bounds.lower() if best is None else best.lo, bounds.upper(), ""
        if in_order:
            exact = best
        elif exact is None and against.is_relaxation:
            exact = Enclosure(max(lower, bounds.lower_on_lp()), upper).by(
                "a feasible point; a dual"
            )
        cut_short = bounds.cut_short
    most = float(paid.most)
    top = min(most, float(upper)) * (1 + _FLOAT_ERROR)
    mean, margin = mean * most, margin * most
    low, high = max(0.0, mean - margin), min(top, mean + margin)
    mean = min(mean, float(upper))
    simulated = mean, min(low, mean), high, CONFIDENCE, samples, seed
    return Estimate(*simulated, lower, upper, against.name, exact, cut_short, method)


def _if_quick(
    nu: AnyInstance, policy: Benchmark, graph: Graph, max_seconds: float
) -> Enclosure | None:
    """Return the exact value of a best policy, if that takes only a moment."""
    seconds = min(_EXACT_OPT_SECONDS, max_seconds / 4, clock.seconds_left() / 4)
    if graph.edges > _EXACT_OPT_EDGES or seconds <= 0:
        return None
    try:
        return policy.plan(nu, seconds).run()
    except TooLarge:
        return None


def _relaxation(graph: Graph, guard: Guard, max_seconds: float) -> Relaxation:
    """Return the bounds. With no time left they still get a moment, in which they gain the most."""
    moment = _MOMENT + _SECONDS_PER_EDGE * graph.edges
    deadline = max(max_seconds, guard.spent() + moment)
    return Relaxation(graph, lambda: min(deadline - guard.spent(), clock.seconds_left()))


def _benchmark(nu: AnyInstance, against: Benchmark, max_seconds: float) -> Enclosure:
    """Return a benchmark that the bounds on OPT say nothing about."""
    try:
        found = against.plan(nu, max_seconds).run()
    except TooLarge as error:
        raise TooLarge(
            f"`estimate` needs the value of {against.name}, which is past the limits on this "
            "instance; the `benchmark` opt has bounds at any size"
        ) from error
    if found.hi > FLOAT_RANGE or 0 < found.lo < fmpq(1, FLOAT_RANGE):
        raise TooLarge("a simulation needs a benchmark from 1e-300 to 1e300; scale the weights")
    return found


def _default_samples(runs: Batches | SingleRuns, max_seconds: float) -> int:
    """Return a few seconds' samples. A clock has a say only if those would come near the limit."""
    fewest, most = _DEFAULT_SAMPLES
    seconds = min(_DEFAULT_SECONDS, max_seconds / 4)
    samples = max(fewest, min(most, int(most * seconds / runs.seconds(most))))
    allowed = min(max_seconds, clock.seconds_left()) / 3
    while samples > 2 and max(runs.seconds(samples), runs.measured * samples) > allowed:
        if runs.seconds(samples) < 1.2 * runs.seconds(1) and not runs.measured:
            break  # fewer would save nothing
        samples = max(2, samples * 3 // 4)
    return samples


def _moments(
    runs: Batches | SingleRuns, samples: int, random_seed: int, guard: Guard
) -> tuple[float, float]:
    """Return the mean and the sample variance of the payments of that many runs."""
    draw = np.random.default_rng(random_seed)
    if runs.is_sure:
        return float(runs.draw(1, draw)[0]), 0.0
    mean = squares = 0.0
    for done in range(0, samples, runs.batch):
        guard.watch(f"{done:,} of {samples:,} samples")
        paid = runs.draw(size := min(runs.batch, samples - done), draw)
        shift = float(paid.mean()) - mean
        mean += shift * size / (done + size)
        squares += float(paid.var()) * size + shift**2 * done * size / (done + size)
    return mean, squares / (samples - 1)
