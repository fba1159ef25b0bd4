"""Charts of the hard instance and of ladders. Floats only place the ink; none is a result."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from flint import fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from matchproof.base.enclosure import Enclosure, one_minus_1_over_e
from matchproof.base.numbers import decimal
from matchproof.model.families import EPSILON, w
from matchproof.model.ladder import Ladder
from matchproof.report.figures import BLUE, FAINT, INK, MUTED, ORANGE, number_label

PAPER_BOUND = fmpq(624, 1000)

_DASHED, _DOTTED, _DASH_DOT = (0, (5, 2)), (0, (1, 1.6)), (0, (6, 2, 1, 2))
_POINTS = 100


def bids_figure() -> Figure:
    """Return w(t) against t/(n + 1), which is one curve for every n."""
    figure, axes = _chart(4.6, 2.7)
    _label(axes, "t / (n + 1)", "w(t)")
    x, bids = _paper_bids()
    axes.plot(x, bids, color=BLUE, lw=2)
    epsilon = float(EPSILON)
    axes.plot([0, epsilon, epsilon], [1, 1, 0], color=MUTED, lw=1, ls=_DOTTED)
    axes.plot(epsilon, 1, "o", color=BLUE)
    axes.text(epsilon + 0.03, 1.02, f"w = 1 at ε = {number_label(EPSILON)}")
    axes.set(xlim=(0, 1), ylim=(0, 1.15))
    return figure


def ratio_figure(
    ratios: Mapping[int, Enclosure],
    limit: Enclosure,
    crossings: Sequence[int],
    record: fmpq | None,
    size: tuple[float, float] = (4.6, 4.2),
) -> Figure:
    """Return the hard instance's ratio against n, with the ``crossings`` and each level named."""
    figure, axes = _chart(*size)
    _label(axes, "n, the number of sure resources", "ALG / OPT")
    sizes = sorted(ratios)
    axes.plot(sizes, [float(ratios[n]) for n in sizes], "o-", color=BLUE, lw=1.8, ms=3)
    anchor = sizes[1], float(ratios[sizes[1]])
    axes.annotate(
        "the paper's hard instance", anchor, (8, 3), textcoords="offset points", color=BLUE
    )
    for n in crossings:
        point = n, float(ratios[n])
        axes.plot(*point, "o", color=BLUE, mfc="white", ms=7, mew=1.5)
        tick = {"arrowstyle": "-", "color": MUTED, "lw": 0.8, "shrinkB": 4}
        axes.annotate(
            f"n = {n}", point, (0, 28), textcoords="offset points", arrowprops=tick, ha="center"
        )
    threshold = one_minus_1_over_e()
    _level(axes, float(threshold), f"1 − 1/e = {decimal(threshold.lo, 4)}…", INK, _DASHED)
    _level(
        axes, float(PAPER_BOUND), f"the paper's bound, {number_label(PAPER_BOUND)}", INK, _DOTTED
    )
    _level(
        axes, float(limit), f"the true limit, {decimal(limit.lo, 5)}…", BLUE, _DASH_DOT, below=True
    )
    if record is not None:
        _level(axes, float(record), f"the proved bound, {number_label(record)}", ORANGE, "-")
    lowest = min(limit.lo, record or limit.lo)
    ticks = [n for n in (5, 10, 20, 50, 100) if sizes[0] <= n <= sizes[-1]]
    axes.set(xscale="log", xlim=(sizes[0] * 0.93, sizes[-1] * 1.07))
    axes.set_ylim(bottom=float(lowest) - 0.008)
    axes.set_xticks(ticks, list(map(str, ticks)))
    axes.xaxis.set_minor_locator(NullLocator())
    return figure


def ladder_figure(ladder: Ladder) -> Figure:
    """Return a ladder's bids and its sure weights, side by side."""
    figure = Figure(figsize=(7.0, 2.8), layout="constrained")
    _draw_ladder(ladder, figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2), compare=False)
    return figure


def ladder_halves(ladder: Ladder, *, is_record: bool) -> tuple[Figure, Figure]:
    """Return the two sides of `ladder_figure` apart. A record has the paper's ladder beside it."""
    (bids, over_time), (weights, by_share) = _chart(4.0, 2.8), _chart(4.0, 2.8)
    _draw_ladder(ladder, over_time, by_share, compare=is_record)
    return bids, weights


class StepFunction(NamedTuple):
    """A step function on [0, 1], with the words on its axes."""

    heights: list[float]
    ends: list[float]
    across: str
    up: str


def ladder_steps(ladder: Ladder) -> tuple[StepFunction, StepFunction]:
    """Return a ladder's bids over time, and its sure weights by their shares."""
    parts = sorted(zip(ladder.weights, ladder.shares, strict=True), reverse=True)
    unit, stretches = parts[0][0] or ladder.bids[0], len(ladder.bids)

    def heights(values: Iterable[fmpq]) -> list[float]:
        return [float(min(x / unit, fmpq(10) ** 100)) for x in values]  # keeps within a float

    bids = heights(ladder.bids), [j / stretches for j in range(stretches + 1)]
    weights = heights(r for r, _ in parts), [0, *accumulate(float(share) for _, share in parts)]
    return (
        StepFunction(*bids, "part of the first n arrivals", "bid / largest sure weight"),
        StepFunction(*weights, "part of the sure resources", "weight / largest sure weight"),
    )


def _draw_ladder(ladder: Ladder, over_time: Axes, by_share: Axes, *, compare: bool) -> None:
    papers = _paper_bids(), ([0.0, 1.0], [1.0, 1.0])
    for axes, steps, paper in zip((over_time, by_share), ladder_steps(ladder), papers, strict=True):
        axes.stairs(steps.heights, steps.ends, baseline=None, color=ORANGE, lw=2)
        _label(axes, steps.across, steps.up)
        if compare:
            axes.plot(*paper, color=BLUE, lw=1.8, ls=_DASHED)
            axes.legend(["the record", "the paper's"])
        axes.set(xlim=(0, 1), ylim=(0, 1.1 * axes.dataLim.y1 or 1))


def _chart(width: float, height: float) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.add_subplot()


def _label(axes: Axes, across: str, up: str) -> None:
    axes.set(xlabel=across, ylabel=up, axisbelow=True)
    axes.grid(color=FAINT, lw=0.4, alpha=0.6)


def _paper_bids() -> tuple[list[float], list[float]]:
    steps = range(_POINTS + 1)
    return [t / _POINTS for t in steps], [float(w(t, _POINTS - 1)) for t in steps]


def _level(
    axes: Axes,
    y: float,
    label: str,
    colour: str,
    dashes: str | tuple[float, tuple[float, ...]],
    *,
    below: bool = False,
) -> None:
    axes.axhline(y, color=colour, lw=1.2, ls=dashes)
    axes.annotate(
        label,
        (0, y),
        (5, -4 if below else 3),
        xycoords=axes.get_yaxis_transform(),
        textcoords="offset points",
        va="top" if below else "baseline",
        color=colour,
        size=9.5,
    )
