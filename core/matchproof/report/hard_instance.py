"""The paper's hard instance: its bids, and its ratio against n.

``python -m matchproof.report.hard_instance FILE.svg`` draws the ratio's chart on its own.
"""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from matchproof.base import progress
from matchproof.base.enclosure import Enclosure, one_minus_1_over_e
from matchproof.base.files import write_atomically
from matchproof.base.numbers import decimal
from matchproof.claims import paper
from matchproof.engine.ladders import hard
from matchproof.errors import MatchproofError
from matchproof.model.families import EPSILON
from matchproof.notation import exp, real, w, whole
from matchproof.report import charts, figures
from matchproof.report.bounds import BEST, best_bound
from matchproof.report.document import Section, captioned, picture
from matchproof.report.formulas import displayed_quotient, typeset
from matchproof.report.markup import tag

_SIZES = (5, 6, 7, 8, 10, 12, 15, 20, 25, 40, 50, 60, 75, 115, 140)
_WIDTH = fmpq(1, 10**6)


class RatioCurve(NamedTuple):
    """The ratio by n, its limit, and where it passes 1 − 1/e and the paper's bound."""

    ratios: dict[int, Enclosure]
    limit: Enclosure
    crossings: tuple[int, int]


@cache
def curve() -> RatioCurve:
    """Return the hard instance's ratios, with the true w(t)."""

    @cache
    def ratio(n: int) -> Enclosure:
        progress.say(f"the hard instance at n = {n}")
        return hard.ratio(n, width=_WIDTH)

    first = _crossing(lambda n: ratio(n) < one_minus_1_over_e())
    second = _crossing(lambda n: ratio(n) < charts.PAPER_BOUND)
    return RatioCurve(
        {n: ratio(n) for n in (*_SIZES, first, second)}, hard.limit_ratio(), (first, second)
    )


def _crossing(is_below: Callable[[int], bool]) -> int:
    """Return an n at which the ratio is below a level that it is not below at n − 1."""
    high = next(n for n in _SIZES if is_below(n))
    low = max(n for n in _SIZES if n < high)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if is_below(middle) else (middle, high)
    return high


def hard_section(record: fmpq | None) -> Section:
    """Return the section, with a proved ``record`` marked on its chart."""
    ratios, limit, (first, second) = found = curve()
    epsilon, bound = map(figures.number_label, (EPSILON, charts.PAPER_BOUND))
    construction = (
        "It has n sure resources of weight 1, which all 2·n arrivals reach with probability 1, and "
        "one long shot of weight 1/p, where p = 1/n². Arrival t ≤ n reaches the long shot with "
        f"probability p·w(t), so that match is worth w(t) on average. With ε = {epsilon},"
    )
    why = (
        "OPT offers the first n arrivals to the long shot, and keeps the sure resources for the "
        "rest. The bids fall, so Perturbed Greedy mostly spends the sure resources early, and has "
        "little left for the later arrivals."
    )
    levels = (
        f"The ratio passes 1 − 1/e at n = {first}, where it is {ratios[first]}, and {bound} at "
        f"n = {second}, where it is {ratios[second]}. It tends to {decimal(limit.lo, 9)}…"
    )
    n, t = whole("n"), whole("t")
    content = [
        tag("p", typeset(construction)),
        displayed_quotient(w(n, t), 1 - exp(t / (n + 1) - 1), 1 - exp(real("ε") - 1)),
        tag("p", typeset(why)),
        captioned(
            [picture(charts.bids_figure(), "bids", "The bid w(t) falls from above 1 to 0")],
            typeset("The long shot's bid w(t), which follows this curve at every n."),
        ),
        captioned(
            [picture(charts.ratio_figure(*found, record), "ratio", "The ratio against n")],
            typeset(f"Each dot is an enclosure, far narrower than the ink. {levels}"),
        ),
    ]
    return Section("hard-instance", "The hard instance", content)


def save_chart(path: Path) -> None:
    """Write the chart as SVG on a white ground, once the ledger has the bound as proved."""
    if (bound := best_bound(paper.verify([BEST]))) is None:
        raise MatchproofError(f"{BEST} is not proved: see matchproof verify {BEST}")
    with figures.styled():
        figure = charts.ratio_figure(*curve(), bound, size=(6.4, 4.0))
        write_atomically(path, figures.render(figure, "svg"))


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].endswith(".svg"):
        sys.exit("usage: python -m matchproof.report.hard_instance FILE.svg")
    try:
        save_chart(Path(sys.argv[1]))
    except MatchproofError as error:
        sys.exit(str(error))
