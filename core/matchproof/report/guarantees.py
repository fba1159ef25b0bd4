"""A perturbation beside its condition, and the table of both ends. Floats only place the ink."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from matchproof.api.guarantees import CONDITIONS, LADDERS, guarantee
from matchproof.base.files import require_writable, write_atomically
from matchproof.base.numbers import decimal
from matchproof.claims.ledger import Entry, Status
from matchproof.engine.guarantees.pieces import pieces_of
from matchproof.engine.guarantees.scales import gains
from matchproof.errors import BadInput, printable
from matchproof.formats.guarantees import RatioInterval
from matchproof.formats.text import StrPath
from matchproof.report import figures
from matchproof.report.document import Section, captioned, picture
from matchproof.report.figures import BLUE, FAINT, INK, ORANGE
from matchproof.report.formulas import typeset
from matchproof.report.ledger import claim_link
from matchproof.report.markup import Html, join, table, tag

_KINDS = (".svg", ".pdf", ".png")
_POINTS, _PLACES = 400, 5
_NAMES = {"opt": "OPT", "lp": "the LP"}
_GAINS = {"opt": "min(1 − g, w)", "lp": "min(1 − g, 1 − e^(−w))"}
_SHOWN = {"Greedy": "steps:1", "The paper's": "exp:1", "Squares": "squares"}
_LEAD = (
    "Each interval holds the competitive ratio of Perturbed Greedy over all weights and "
    "probabilities. Squares is Γ, Γ², Γ⁴, … on stretches of those same lengths, which sum to 1. "
)


def guarantee_figure(stated: RatioInterval) -> Figure:
    """Return the scaled g beside the left side of its condition. Call it in `figures.styled`."""
    figure = Figure(figsize=(7.4, 2.9), layout="constrained")
    over_seeds, over_tau = figure.subplots(1, 2)
    _draw(stated, over_seeds, over_tau)
    return figure


def _draw(stated: RatioInterval, over_seeds: Axes, over_tau: Axes) -> None:
    pieces = pieces_of(stated.g)
    start, end = np.array([(float(p.start), float(p.end)) for p in pieces]).T
    high, low = np.array([[float(stated.scale * x) for x in (p.high, p.low)] for p in pieces]).T
    over_seeds.plot(np.c_[start, end].ravel(), np.c_[high, low].ravel(), color=BLUE, lw=2)
    over_seeds.set(xlabel="y", ylabel="g(y), scaled", xlim=(0, 1), ylim=(0, 1.1 * high[0] or 1))
    lower, upper = float(stated.lower), float(stated.upper)
    reach = 1.15 * max(high[0], lower) or 1
    # The corners, where the least value of steps lies, are at the heights.
    taus = np.union1d(np.linspace(0, reach, _POINTS), high[:: 1 + len(high) // _POINTS])
    middle = (high + low) / 2
    sides = [tau + ((end - start) * gains(middle, tau, stated.benchmark)).sum() for tau in taus]
    over_tau.plot(taus, sides, color=BLUE, lw=2, label="the condition's left side")
    at_most = f"ladders: at most {decimal(stated.upper, _PLACES, up=True)}"
    over_tau.axhline(upper, color=INK, lw=1.2, ls=(0, (1, 1.6)), label=at_most, zorder=3)
    at_least = f"guarantee: {decimal(stated.lower, _PLACES)}"
    over_tau.axhline(lower, color=ORANGE, lw=1.2, label=at_least)
    height = max(*sides, upper) - lower or 1
    over_tau.set(
        xlabel="τ", ylabel=f"condition against {_NAMES[stated.benchmark]}", xlim=(0, reach)
    )
    over_tau.set_ylim(lower - 0.1 * height, lower + 1.6 * height)
    over_tau.legend(loc="upper left", fontsize=9, labelspacing=0.25, borderaxespad=0.2)
    for axes in (over_seeds, over_tau):
        axes.set_axisbelow(True)
        axes.grid(color=FAINT, lw=0.4, alpha=0.6)


def caption(stated: RatioInterval) -> str:
    """Return what the picture shows."""
    return (
        f"The perturbation {figures.name_label(stated.g.name)} at its scale, and the left side of "
        f"its condition: τ plus the mean of {_GAINS[stated.benchmark]}, where w = max(0, 1 − τ/g). "
        "The least value over τ is a guarantee."
    )


def rendered(stated: RatioInterval, kind: str) -> bytes:
    """Return the content of the picture's file."""
    with figures.styled():
        return figures.render(guarantee_figure(stated), kind)


def require_drawable(path: StrPath) -> None:
    """Refuse a destination that `save_picture` would refuse."""
    if Path(path).suffix.lower() not in _KINDS:
        name = printable(str(path))
        raise BadInput(f"cannot draw a guarantee to {name}: end the name in .svg, .pdf or .png")
    require_writable(Path(path))


def save_picture(stated: RatioInterval, path: StrPath) -> None:
    """Write the picture, in the format that the suffix of ``path`` names."""
    require_drawable(path)
    write_atomically(Path(path), rendered(stated, Path(path).suffix.lower()[1:]))


def condition_figure(stated: RatioInterval, anchor: str) -> Html:
    """Return the picture with its caption, for a page."""
    drawn = picture(guarantee_figure(stated), anchor, "A perturbation beside its condition")
    return captioned([drawn], typeset(caption(stated)))


def guarantees_section(ledger: Sequence[Entry]) -> Section | None:
    """Return both ends for some perturbations, if this ledger has their theorems as proved."""
    proved = {e.id for e in ledger if e.passed and e.status is Status.PROVED}
    if not proved >= {*CONDITIONS.values(), LADDERS}:
        return None
    found = {name: [guarantee(g, b).checked for b in CONDITIONS] for name, g in _SHOWN.items()}
    found["Best found for each"] = [guarantee(None, b, best=True).checked for b in CONDITIONS]
    rows = [[name, *(tag("td", _interval(x)) for x in both)] for name, both in found.items()]
    theorems = join(
        "The lower ends rest on ",
        claim_link(CONDITIONS["opt"]),
        " and ",
        claim_link(CONDITIONS["lp"]),
        ", and the upper ends on ",
        claim_link(LADDERS),
        ". Their hypotheses were checked in exact arithmetic.",
    )
    content = [
        tag("p", typeset(_LEAD), theorems),
        table(("Perturbation", "Against OPT", "Against the LP"), rows),
        condition_figure(found["The paper's"][0], "condition-paper"),
        condition_figure(found["Squares"][0], "condition-squares"),
    ]
    return Section("guarantees", "Both ends of the ratio", content)


def _interval(stated: RatioInterval) -> str:
    if stated.lower == stated.upper:
        return str(stated.lower)
    return f"{decimal(stated.lower, _PLACES)} to {decimal(stated.upper, _PLACES, up=True)}"
